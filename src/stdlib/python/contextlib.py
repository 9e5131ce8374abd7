"""Ways to make and combine context managers."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from functools import _subscript, wraps  # type: ignore[attr-defined]
from types import MethodType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "asynccontextmanager", "contextmanager", "closing", "nullcontext", "AbstractContextManager",
    "AbstractAsyncContextManager", "AsyncExitStack", "ContextDecorator", "ExitStack",
    "redirect_stdout", "redirect_stderr", "suppress", "aclosing", "chdir",
]


def _has_methods(candidate: type, *names: str) -> Any:
    found = all(getattr(candidate, name, None) is not None for name in names)
    return found or NotImplemented


class AbstractContextManager(ABC):
    """Anything that `with` accepts."""

    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    def __enter__(self) -> Any:
        return self

    @abstractmethod
    def __exit__(self, exc_type: Any, exc_value: Any, traceback: Any) -> Any:
        return None

    @classmethod
    def __subclasshook__(cls, candidate: type) -> Any:
        if cls is not AbstractContextManager:
            return NotImplemented
        return _has_methods(candidate, "__enter__", "__exit__")


class AbstractAsyncContextManager(ABC):
    """Anything that `async with` accepts."""

    __slots__ = ()
    __class_getitem__: Any = classmethod(_subscript)

    async def __aenter__(self) -> Any:
        return self

    @abstractmethod
    async def __aexit__(self, exc_type: Any, exc_value: Any, traceback: Any) -> Any:
        return None

    @classmethod
    def __subclasshook__(cls, candidate: type) -> Any:
        if cls is not AbstractAsyncContextManager:
            return NotImplemented
        return _has_methods(candidate, "__aenter__", "__aexit__")


class ContextDecorator:
    """Lets a context manager decorate a function, to surround each call."""

    def _recreate_cm(self) -> Any:
        return self

    def __call__(self, func: Any) -> Any:
        @wraps(func)
        def call(*args: Any, **keywords: Any) -> Any:
            with self._recreate_cm():
                return func(*args, **keywords)
        return call


class AsyncContextDecorator:
    """Lets an asynchronous context manager decorate a coroutine function."""

    def _recreate_cm(self) -> Any:
        return self

    def __call__(self, func: Any) -> Any:
        @wraps(func)
        async def call(*args: Any, **keywords: Any) -> Any:
            async with self._recreate_cm():
                return await func(*args, **keywords)
        return call


class _DrivenByGenerator:
    def __init__(self, func: Any, args: tuple, kwds: dict) -> None:
        self.gen = func(*args, **kwds)
        self._recipe: Any = func, args, kwds
        self.__doc__ = getattr(func, "__doc__", None) or type(self).__doc__

    def _recreate_cm(self) -> Any:
        return type(self)(*self._recipe)


def _is_same_failure(raised: BaseException, thrown: BaseException, traceback: Any) -> bool:
    """Did the generator merely let the exception through? If so, erase the detour."""
    is_converted = isinstance(thrown, (StopIteration, StopAsyncIteration)) \
        and isinstance(raised, RuntimeError) and raised.__cause__ is thrown
    if raised is not thrown and not is_converted:
        return False
    thrown.__traceback__ = traceback
    return True


class _GeneratorContextManager(_DrivenByGenerator, AbstractContextManager, ContextDecorator):
    """A context manager made from a generator."""

    def __enter__(self) -> Any:
        del self._recipe
        for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        if kind is not None and error is None:
            error = kind()
        try:
            next(self.gen) if kind is None else self.gen.throw(error)
        except StopIteration as stop:
            return kind is not None and stop is not error
        except BaseException as raised:
            if _is_same_failure(raised, error, traceback):
                return False
            raise
        try:
            raise RuntimeError("generator didn't stop" + " after throw()" * (kind is not None))
        finally:
            self.gen.close()


class _AsyncGeneratorContextManager(_DrivenByGenerator, AbstractAsyncContextManager,
                                    AsyncContextDecorator):
    """An asynchronous context manager made from an asynchronous generator."""

    async def __aenter__(self) -> Any:
        del self._recipe
        async for value in self.gen:
            return value
        raise RuntimeError("generator didn't yield")

    async def __aexit__(self, kind: Any, error: Any, traceback: Any) -> bool:
        if kind is not None and error is None:
            error = kind()
        try:
            await (anext(self.gen) if kind is None else self.gen.athrow(error))
        except StopAsyncIteration as stop:
            return kind is not None and stop is not error
        except BaseException as raised:
            if _is_same_failure(raised, error, traceback):
                return False
            raise
        try:
            raise RuntimeError("generator didn't stop" + " after athrow()" * (kind is not None))
        finally:
            await self.gen.aclose()


def contextmanager(func: Any) -> Any:
    """Make a context manager of a generator: the `with` block runs at its one `yield`."""
    return wraps(func)(lambda *args, **keywords: _GeneratorContextManager(func, args, keywords))


def asynccontextmanager(func: Any) -> Any:
    """Like `contextmanager`, for `async with`."""
    return wraps(func)(
        lambda *args, **keywords: _AsyncGeneratorContextManager(func, args, keywords))


class closing(AbstractContextManager):
    """Calls the thing's `close` on exit."""

    def __init__(self, thing: Any) -> None:
        self.thing = thing

    def __enter__(self) -> Any:
        return self.thing

    def __exit__(self, *exception: Any) -> None:
        self.thing.close()


class aclosing(AbstractAsyncContextManager):
    """Awaits the thing's `aclose` on exit."""

    def __init__(self, thing: Any) -> None:
        self.thing = thing

    async def __aenter__(self) -> Any:
        return self.thing

    async def __aexit__(self, *exception: Any) -> None:
        await self.thing.aclose()


class nullcontext(AbstractContextManager, AbstractAsyncContextManager):
    """Does nothing."""

    def __init__(self, enter_result: Any = None) -> None:
        self.enter_result = enter_result

    def __enter__(self) -> Any:
        return self.enter_result

    def __exit__(self, *exception: Any) -> None:
        pass

    async def __aenter__(self) -> Any:
        return self.enter_result

    async def __aexit__(self, *exception: Any) -> None:
        pass


class redirect_stdout(AbstractContextManager):
    """Sends what is printed to another file meanwhile."""

    _stream = "stdout"

    def __init__(self, new_target: Any) -> None:
        self._target = new_target
        self._replaced: list = []

    def __enter__(self) -> Any:
        self._replaced.append(getattr(sys, self._stream))
        setattr(sys, self._stream, self._target)
        return self._target

    def __exit__(self, *exception: Any) -> None:
        setattr(sys, self._stream, self._replaced.pop())


class redirect_stderr(redirect_stdout):
    """Sends standard error to another file meanwhile."""

    _stream = "stderr"


class chdir(AbstractContextManager):
    """Works in another folder meanwhile."""

    def __init__(self, path: Any) -> None:
        self.path = path
        self._left: list[str] = []

    def __enter__(self) -> None:
        import posix
        self._left.append(posix.getcwd())
        posix.chdir(self.path)

    def __exit__(self, *exception: Any) -> None:
        import posix
        posix.chdir(self._left.pop())


class suppress(AbstractContextManager):
    """Ignores exceptions of those classes, inside groups too."""

    def __init__(self, *exceptions: Any) -> None:
        self._ignored = exceptions

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> Any:
        if kind is None or issubclass(kind, self._ignored):
            return kind and True
        if not hasattr(error, "split") or not isinstance(error, BaseExceptionGroup):
            return False
        rest = error.split(self._ignored)[1]
        if rest is not None:
            raise rest
        return True


class _Unwinding:
    """The exception in flight while a stack's exits run, as nested `with` blocks would have it."""

    def __init__(self, exception: tuple) -> None:
        self.exception = exception
        self.arrived_with_error = exception[0] is not None
        self.is_replaced = False
        self.ambient = sys.exc_info()[1]

    def settle(self, is_suppressed: Any) -> None:
        if is_suppressed:
            self.exception, self.is_replaced = (None, None, None), False

    def replace(self, error: BaseException) -> None:
        # Python chained the error to what was being handled when the unwinding began. It should
        # be chained to what was in flight when it was raised.
        previous = self.exception[1]
        link = error
        while link.__context__ is not None and link.__context__ is not previous:
            if link.__context__ is self.ambient:
                link.__context__ = previous if link is not previous else self.ambient
                break
            link = link.__context__
        self.exception, self.is_replaced = (type(error), error, error.__traceback__), True

    def finish(self) -> bool:
        error = self.exception[1]
        if not self.is_replaced:
            return self.arrived_with_error and self.exception[0] is None
        context = error.__context__
        try:
            raise error
        finally:
            error.__context__ = context


def _protocol(manager: Any, enter: str, exit: str, noun: str) -> tuple:
    kind = type(manager)
    if not hasattr(kind, enter) or not hasattr(kind, exit):
        raise TypeError(f"'{kind.__module__}.{kind.__qualname__}' object does not support the "
                        f"{noun} protocol")
    return getattr(kind, enter), _bound_exit(manager, exit)


def _bound_exit(target: Any, name: str) -> Any:
    method = getattr(type(target), name, None)
    return target if method is None else MethodType(method, target)


class _Exits:
    """A stack of (is synchronous, exit function)."""

    def __init__(self) -> None:
        self._exit_callbacks: list[tuple] = []

    def pop_all(self) -> Any:
        """Move everything to a new stack, and return that."""
        heir = type(self)()
        heir._exit_callbacks, self._exit_callbacks = self._exit_callbacks, []
        return heir

    def push(self, exit: Any) -> Any:
        """Add a manager's `__exit__`, or a function like one."""
        self._exit_callbacks.append((True, _bound_exit(exit, "__exit__")))
        return exit

    def enter_context(self, cm: Any) -> Any:
        """Enter a context manager now, and exit it with the stack."""
        enter, exit = _protocol(cm, "__enter__", "__exit__", "context manager")
        result = enter(cm)
        self._exit_callbacks.append((True, exit))
        return result

    def callback(self, callback: Any, /, *args: Any, **keywords: Any) -> Any:
        """Add a call, which cannot suppress an exception."""
        def exit(*exception: Any) -> None:
            callback(*args, **keywords)
        vars(exit)["__wrapped__"] = callback
        self._exit_callbacks.append((True, exit))
        return callback


class ExitStack(_Exits, AbstractContextManager):
    """Holds any number of context managers and callbacks, and unwinds them last to first."""

    def __exit__(self, *exception: Any) -> bool:
        state = _Unwinding(exception)
        while self._exit_callbacks:
            try:
                state.settle(self._exit_callbacks.pop()[1](*state.exception))
            except BaseException as error:
                state.replace(error)
        return state.finish()

    def close(self) -> None:
        self.__exit__(None, None, None)


class AsyncExitStack(_Exits, AbstractAsyncContextManager):
    """An `ExitStack` that also holds asynchronous managers and callbacks."""

    async def enter_async_context(self, cm: Any) -> Any:
        enter, exit = _protocol(cm, "__aenter__", "__aexit__", "asynchronous context manager")
        result = await enter(cm)
        self._exit_callbacks.append((False, exit))
        return result

    def push_async_exit(self, exit: Any) -> Any:
        self._exit_callbacks.append((False, _bound_exit(exit, "__aexit__")))
        return exit

    def push_async_callback(self, callback: Any, /, *args: Any, **keywords: Any) -> Any:
        async def exit(*exception: Any) -> None:
            await callback(*args, **keywords)
        vars(exit)["__wrapped__"] = callback
        self._exit_callbacks.append((False, exit))
        return callback

    async def __aexit__(self, *exception: Any) -> bool:
        state = _Unwinding(exception)
        while self._exit_callbacks:
            is_synchronous, exit = self._exit_callbacks.pop()
            try:
                result = exit(*state.exception)
                state.settle(result if is_synchronous else await result)
            except BaseException as error:
                state.replace(error)
        return state.finish()

    async def aclose(self) -> None:
        await self.__aexit__(None, None, None)
