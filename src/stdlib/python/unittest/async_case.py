"""Test cases whose methods may be coroutines."""

from __future__ import annotations

import asyncio
from contextvars import copy_context
from inspect import isawaitable

from .case import TestCase
from .util import strclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


class IsolatedAsyncioTestCase(TestCase):
    """Runs each test in an event loop of its own."""

    _runner: Any = None

    async def asyncSetUp(self) -> None:
        """Runs after `setUp`."""

    async def asyncTearDown(self) -> None:
        """Runs before `tearDown`."""

    def addAsyncCleanup(self, func: Any, /, *args: Any, **keywords: Any) -> None:
        self.addCleanup(func, *args, **keywords)

    async def enterAsyncContext(self, cm: Any) -> Any:
        if not hasattr(type(cm), "__aenter__") or not hasattr(type(cm), "__aexit__"):
            raise TypeError(f"'{strclass(type(cm))}' object does not support the asynchronous "
                            "context manager protocol")
        result = await type(cm).__aenter__(cm)
        self.addCleanup(type(cm).__aexit__, cm, None, None, None)
        return result

    def _call(self, part: Callable, /, *args: Any, **keywords: Any) -> Any:
        asyncio.set_event_loop(self._runner.get_loop())
        result = self._context.run(part, *args, **keywords)
        return self._runner.run(result, context=self._context) if isawaitable(result) else result

    def _set_up(self) -> None:
        self._context = copy_context()
        self._call(self.setUp)
        self._call(self.asyncSetUp)

    def _tear_down(self) -> None:
        self._call(self.asyncTearDown)
        self._call(self.tearDown)

    def run(self, result: Any = None) -> Any:
        with asyncio.Runner() as self._runner:
            return super().run(result)

    def debug(self) -> None:
        with asyncio.Runner() as self._runner:
            super().debug()
