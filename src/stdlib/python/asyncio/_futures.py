"""Results that are still to come, and the tasks that work them out."""

from __future__ import annotations

from contextvars import copy_context
from functools import _subscript  # type: ignore[attr-defined]
from itertools import count

from ._loop import get_event_loop, get_running_loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "asyncio"  # What is defined here belongs to the public module.

__all__ = ["CancelledError", "Future", "InvalidStateError", "Task", "all_tasks", "create_task",
           "current_task", "ensure_future", "iscoroutine", "iscoroutinefunction", "isfuture",
           "sleep"]

_task_numbers = count(1)


class CancelledError(BaseException):
    """A future or a task was cancelled."""

    __module__ = "asyncio.exceptions"


class InvalidStateError(Exception):
    """A future is not ready for that."""

    __module__ = "asyncio.exceptions"


class Future:
    """A result that can be awaited."""

    __class_getitem__: Any = classmethod(_subscript)

    def __init__(self, *, loop: Any = None) -> None:
        self._loop = loop or get_event_loop()
        self._state = "pending"
        self._result: Any = None
        self._exception: Any = None
        self._callbacks: list[tuple] = []

    def __repr__(self) -> str:
        outcome = f" exception={self._exception!r}" if self._exception is not None \
            else f" result={self._result!r}"
        return f"<{type(self).__name__} {self._state}{outcome * (self._state == 'finished')}>"

    def get_loop(self) -> Any:
        return self._loop

    def done(self) -> bool:
        return self._state != "pending"

    def cancelled(self) -> bool:
        return self._state == "cancelled"

    def exception(self) -> Any:
        if not self.done():
            raise InvalidStateError("Exception is not set.")
        if self.cancelled():
            raise self._exception
        return self._retrieve()

    def result(self) -> Any:
        if not self.done():
            raise InvalidStateError("Result is not set.")
        if self._exception is not None:
            raise self._retrieve()
        return self._result

    def _retrieve(self) -> Any:
        """Return the exception, which somebody has now seen."""
        self._loop._unnoticed.pop(self, None)
        return self._exception

    def add_done_callback(self, fn: Callable, *, context: Any = None) -> None:
        if self.done():
            self._loop.call_soon(fn, self, context=context)
        else:
            self._callbacks.append((fn, copy_context() if context is None else context))

    def remove_done_callback(self, fn: Callable) -> int:
        before = len(self._callbacks)
        self._callbacks = [entry for entry in self._callbacks if entry[0] != fn]
        return before - len(self._callbacks)

    def _settle(self, result: Any, exception: Any, state: str = "finished") -> None:
        if self.done():
            raise InvalidStateError("invalid state")
        self._result, self._exception, self._state = result, exception, state
        if isinstance(exception, Exception):
            self._loop._unnoticed[self] = None
        for callback, context in self._callbacks:
            self._loop.call_soon(callback, self, context=context)
        self._callbacks = []

    def _wake(self, result: Any = None) -> None:
        if not self.done():
            self._settle(result, None)

    def set_result(self, result: Any) -> None:
        self._settle(result, None)

    def set_exception(self, exception: Any) -> None:
        self._settle(None, exception() if isinstance(exception, type) else exception)

    def cancel(self, msg: Any = None) -> bool:
        if self.done():
            return False
        self._settle(None, _cancellation(msg), "cancelled")
        return True

    def __await__(self) -> Any:
        if not self.done():
            yield self
        return self.result()

    __iter__ = __await__


def _cancellation(message: Any) -> CancelledError:
    return CancelledError() if message is None else CancelledError(message)


class Task(Future):
    """A coroutine that the loop runs, a step at a time, from one `await` to the next."""

    def __init__(self, coro: Any, *, loop: Any = None, name: Any = None,
                 context: Any = None) -> None:
        if not iscoroutine(coro):
            raise TypeError(f"a coroutine was expected, got {coro!r}")
        super().__init__(loop=loop)
        self._coroutine, self._context = coro, copy_context() if context is None else context
        self._name = f"Task-{next(_task_numbers)}" if name is None else str(name)
        self._awaited: Any = None
        self._to_throw: BaseException | None = None
        self._cancel_requests = 0
        self._loop._tasks[self] = None
        self._loop.call_soon(self._step, context=self._context)

    def __repr__(self) -> str:
        return f"<Task {self._state} name={self._name!r}>"

    def get_coro(self) -> Any:
        return self._coroutine

    def get_context(self) -> Any:
        return self._context

    def get_name(self) -> str:
        return self._name

    def set_name(self, value: Any) -> None:
        self._name = str(value)

    def cancel(self, msg: Any = None) -> bool:
        """Have CancelledError raised where the coroutine is waiting."""
        if self.done():
            return False
        self._cancel_requests += 1
        if self._awaited is None or not self._awaited.cancel(msg):
            self._to_throw = _cancellation(msg)
        return True

    def cancelling(self) -> int:
        return self._cancel_requests

    def uncancel(self) -> int:
        self._cancel_requests = max(self._cancel_requests - 1, 0)
        if not self._cancel_requests:
            self._to_throw = None
        return self._cancel_requests

    def _step(self, awaited: Any = None) -> None:
        error, self._to_throw, self._awaited = self._to_throw, None, None
        self._loop._current_task = self
        try:
            wanted = self._coroutine.send(None) if error is None else self._coroutine.throw(error)
        except StopIteration as stop:
            self._finish(self._to_throw, stop.value)
        except BaseException as raised:
            self._finish(raised)
            if isinstance(raised, (KeyboardInterrupt, SystemExit)):
                raise
        else:
            self._wait_for(wanted)
        finally:
            self._loop._current_task = None

    def _finish(self, error: Any, result: Any = None) -> None:
        del self._loop._tasks[self]
        state = "cancelled" if isinstance(error, CancelledError) else "finished"
        self._settle(result, error, state)

    def _wait_for(self, wanted: Any) -> None:
        if isfuture(wanted) and wanted is not self:
            self._awaited = wanted
            wanted.add_done_callback(self._step, context=self._context)
            if self._to_throw is not None and wanted.cancel(*self._to_throw.args):
                self._to_throw = None
            return
        if wanted is not None:
            self._to_throw = RuntimeError(f"Task got bad yield: {wanted!r}")
        self._loop.call_soon(self._step, context=self._context)


def isfuture(obj: Any) -> bool:
    return isinstance(obj, Future)


def iscoroutine(obj: Any) -> bool:
    return all(hasattr(type(obj), name) for name in ("__await__", "send", "throw"))


def iscoroutinefunction(func: Any) -> bool:
    import inspect
    return inspect.iscoroutinefunction(func)


def create_task(coro: Any, **options: Any) -> Task:
    """Start a coroutine running beside this one."""
    return get_running_loop().create_task(coro, **options)


def ensure_future(awaitable: Any, *, loop: Any = None) -> Any:
    """Return a future as it is, and anything else that can be awaited as a task."""
    async def awaiting() -> Any:
        return await awaitable
    if isfuture(awaitable):
        return awaitable
    if not hasattr(awaitable, "__await__"):
        raise TypeError("An asyncio.Future, a coroutine or an awaitable is required")
    return (loop or get_event_loop()).create_task(awaitable if iscoroutine(awaitable)
                                                  else awaiting())


def current_task(loop: Any = None) -> Any:
    return (loop or get_running_loop())._current_task


def all_tasks(loop: Any = None) -> set:
    return set((loop or get_running_loop())._tasks)


class _Pause:
    def __await__(self) -> Any:
        yield


async def sleep(delay: float, result: Any = None) -> Any:
    """Let other tasks run for that many seconds."""
    if delay <= 0:
        await _Pause()
        return result
    alarm = get_running_loop().create_future()
    timer = alarm.get_loop().call_later(delay, alarm._wake, result)
    try:
        return await alarm
    finally:
        timer.cancel()
