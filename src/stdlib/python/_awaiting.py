"""What the builtin `anext` needs when it is given a default."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Awaitable


async def await_or_default(promise: Awaitable[object], default: object) -> object:
    try:
        return await promise
    except StopAsyncIteration:
        return default
