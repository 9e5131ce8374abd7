"""Mocks that are shaped like something: any object, or `open`."""

from __future__ import annotations

import inspect
from io import BytesIO, StringIO
from types import MethodType

from ._calls import DEFAULT
from ._mocks import AsyncMock, InvalidSpecError, MagicMock, NonCallableMagicMock, is_async, is_mock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "unittest.mock"  # What is defined here belongs to the public module.


def _without_first(signature: Any) -> Any:
    parameters = list(signature.parameters.values())
    is_variadic = parameters and parameters[0].kind == inspect.Parameter.VAR_POSITIONAL
    return signature if is_variadic else signature.replace(parameters=parameters[1:])


def _child_for(spec: Any, step: str, is_strict: bool, is_class: bool, options: dict) -> Any:
    if step == "()":
        return create_autospec(spec, is_strict, True) if is_class else None
    child = _shaped_like(getattr(spec, step, None), is_strict, False, options)
    state = child._mock_state
    if isinstance(spec, type) and inspect.isfunction(inspect.getattr_static(spec, step, None)):
        state.signature = state.signature and _without_first(state.signature)
    return child


def _shaped_like(spec: Any, is_strict: bool, is_instance: bool, options: dict) -> Any:
    if spec is None or inspect.isdatadescriptor(spec):
        return (NonCallableMagicMock if spec is None else MagicMock)(**options)
    spec = type(spec) if type(spec) in (list, tuple) else spec
    is_instance &= isinstance(spec, type)
    is_callable = any("__call__" in vars(base) for base in spec.__mro__) if is_instance \
        else callable(spec)
    mock = (AsyncMock if is_async(spec) else MagicMock if is_callable else NonCallableMagicMock)(
        **{"spec_set" if is_strict else "spec": spec}, name=options.pop("name", None),
        wraps=options.pop("wraps", None))
    state = mock._mock_state
    state.checks_calls = True
    if is_instance and is_callable:
        state.signature = _without_first(inspect.signature(spec.__call__))
    is_class = isinstance(spec, type) and not is_instance
    state.make_child = lambda step, extras: _child_for(spec, step, is_strict, is_class, extras)
    if inspect.isroutine(spec):
        vars(mock).update(__name__=getattr(spec, "__name__", "mock"), __signature__=state.signature)
    mock.configure_mock(**options)
    return mock


def create_autospec(spec: Any, spec_set: bool = False, instance: bool = False,
                    **options: Any) -> Any:
    """Return a mock with the attributes of an object, whose calls must fit its signatures."""
    if is_mock(spec):
        raise InvalidSpecError(f"Cannot autospec a Mock object. [object={spec!r}]")
    is_function = inspect.isfunction(spec)
    if isinstance(spec, (staticmethod, classmethod)):
        spec = spec.__get__(None, object)
    mock = _shaped_like(spec, spec_set, instance, options)
    if is_function:  # On a class it must bind, as the function would.
        type(mock).__get__ = lambda self, receiver, owner=None: \
            self if receiver is None else MethodType(self, receiver)
    return mock


def mock_open(mock: Any = None, read_data: Any = "") -> Any:
    """Return a mock for `open`. Each file that it gives reads `read_data` from the start."""
    contents: Any = BytesIO(read_data) if isinstance(read_data, bytes) else StringIO(read_data)
    handle = MagicMock(spec=[*dir(contents), "name", "mode"])
    handle.__enter__.return_value = handle
    handle.write.return_value = None

    def reader(name: str) -> Callable:
        method = getattr(handle, name)
        method.return_value = None
        return lambda *args: getattr(contents, name)(*args) if method.return_value is None \
            else DEFAULT

    def leave(*exception: Any) -> None:
        handle.close()

    def reopen(*args: Any, **keywords: Any) -> Any:
        contents.seek(0)
        return DEFAULT

    for name in ("read", "readline", "readlines", "__iter__", "__next__"):
        getattr(handle, name).side_effect = reader(name)
    handle.__exit__.side_effect = leave
    mock = MagicMock(name="open") if mock is None else mock
    mock.side_effect, mock.return_value = reopen, handle
    return mock
