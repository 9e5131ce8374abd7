"""Waiting for several things at once, and for no longer than a limit."""

from __future__ import annotations

from ._coordination import Queue
from ._futures import CancelledError, Future, current_task, ensure_future, iscoroutine
from ._loop import get_running_loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "asyncio"  # What is defined here belongs to the public module.

__all__ = ["ALL_COMPLETED", "FIRST_COMPLETED", "FIRST_EXCEPTION", "TaskGroup", "Timeout",
           "as_completed", "gather", "shield", "timeout", "timeout_at", "wait", "wait_for"]

ALL_COMPLETED, FIRST_COMPLETED = "ALL_COMPLETED", "FIRST_COMPLETED"
FIRST_EXCEPTION = "FIRST_EXCEPTION"


def _has_failed(future: Any) -> bool:
    return not future.cancelled() and future._exception is not None


class _Gathering(Future):
    def __init__(self, children: list, keeps_exceptions: bool) -> None:
        super().__init__(loop=children[0].get_loop() if children else None)
        self._children, self._keeps_exceptions = children, keeps_exceptions
        self._pending = dict.fromkeys(children)
        self._was_cancelled = False
        for child in self._pending:
            child.add_done_callback(self._collect)
        if not children:
            self.set_result([])

    def _collect(self, child: Any) -> None:
        del self._pending[child]
        exception = child._retrieve()
        if self.done():
            return
        if exception is not None and not self._keeps_exceptions:
            self.set_exception(exception)
        elif not self._pending and self._was_cancelled:
            self.set_exception(CancelledError())
        elif not self._pending:
            self.set_result([each._result if each._exception is None else each._exception
                             for each in self._children])

    def cancel(self, msg: Any = None) -> bool:
        is_heeded = not self.done() and any([child.cancel(msg) for child in self._pending])
        self._was_cancelled |= is_heeded
        return is_heeded


def gather(*awaitables: Any, return_exceptions: bool = False) -> Future:
    """Run them all, and give their results as a list in the same order."""
    futures = {each: ensure_future(each) for each in dict.fromkeys(awaitables)}
    return _Gathering([futures[each] for each in awaitables], return_exceptions)


def shield(awaitable: Any) -> Future:
    """Return a future for the same result, whose cancellation does not reach the original."""
    inner = ensure_future(awaitable)
    outer = inner.get_loop().create_future()
    inner.add_done_callback(
        lambda done: outer.done() or outer._settle(done._result, done._retrieve(), done._state))
    return outer


async def wait(fs: Any, *, timeout: Any = None, return_when: str = ALL_COMPLETED) -> tuple:
    """Wait for futures, and return those that are done and those that are not."""
    futures = set(fs)
    if not futures:
        raise ValueError("Set of Tasks/Futures is empty.")
    if any(map(iscoroutine, futures)):
        raise TypeError("Passing coroutines is forbidden, use tasks explicitly.")
    signal, pending = get_running_loop().create_future(), set(futures)

    def notice(future: Any) -> None:
        pending.discard(future)
        if not pending or return_when == FIRST_COMPLETED \
                or return_when == FIRST_EXCEPTION and _has_failed(future):
            signal._wake()
    for future in futures:
        future.add_done_callback(notice)
    timer = timeout is not None and signal.get_loop().call_later(timeout, signal._wake)
    try:
        await signal
    finally:
        if timer:
            timer.cancel()
    done = {future for future in futures if future.done()}
    return done, futures - done


class as_completed:
    """Iterates over awaitables in the order in which they finish."""

    def __init__(self, fs: Any, *, timeout: Any = None) -> None:
        futures = list(map(ensure_future, dict.fromkeys(fs)))
        self._left, self._finished = len(futures), Queue()
        self._deadline = None if timeout is None else get_running_loop().time() + timeout
        for future in futures:
            future.add_done_callback(self._finished.put_nowait)

    async def _take(self, wants_result: bool) -> Any:
        async with Timeout(self._deadline):
            future = await self._finished.get()
        return future.result() if wants_result else future

    def __iter__(self) -> Iterator:
        return (self._take(True) for _ in range(self._left))

    async def __aiter__(self) -> Any:
        for _ in range(self._left):
            yield await self._take(False)


class Timeout:
    """An `async with` block that is cancelled at a deadline, and then raises TimeoutError."""

    def __init__(self, when: float | None) -> None:
        self._when = when
        self._timer: Any = None
        self._has_expired = False

    def when(self) -> float | None:
        return self._when

    def expired(self) -> bool:
        return self._has_expired

    def reschedule(self, when: float | None) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._when = when
        self._timer = None if when is None else get_running_loop().call_at(when, self._expire)

    def _expire(self) -> None:
        self._has_expired = True
        self._task.cancel()

    async def __aenter__(self) -> Timeout:
        self._task = current_task()
        self._earlier_requests = self._task.cancelling()
        self.reschedule(self._when)
        return self

    async def __aexit__(self, kind: Any, error: Any, traceback: Any) -> None:
        if self._timer is not None:
            self._timer.cancel()
        if self._has_expired and self._task.uncancel() <= self._earlier_requests \
                and isinstance(error, CancelledError):
            raise TimeoutError from error


timeout_at = Timeout


def timeout(delay: float | None) -> Timeout:
    return Timeout(None if delay is None else get_running_loop().time() + delay)


async def wait_for(fut: Any, timeout: float | None) -> Any:
    """Await something, but cancel it and raise TimeoutError after that many seconds."""
    async with Timeout(None if timeout is None else get_running_loop().time() + timeout):
        return await fut


class TaskGroup:
    """An `async with` block that waits for its tasks. If one fails, the rest are cancelled."""

    def __init__(self) -> None:
        self._tasks: dict = {}
        self._errors: list = []
        self._parent: Any = None
        self._is_exiting = self._is_aborting = self._has_cancelled_parent = False

    async def __aenter__(self) -> TaskGroup:
        self._parent = current_task()
        return self

    def create_task(self, coro: Any, **options: Any) -> Any:
        problem = "has not been entered" if self._parent is None else \
            "is finished" if self._is_exiting and not self._tasks else \
            "is shutting down" if self._is_aborting else None
        if problem:
            coro.close()
            raise RuntimeError(f"TaskGroup {self!r} {problem}")
        task = self._parent.get_loop().create_task(coro, **options)
        self._tasks[task] = None
        task.add_done_callback(self._notice)
        return task

    def _abort(self) -> None:
        self._is_aborting = True
        for task in self._tasks:
            task.cancel()

    def _notice(self, task: Any) -> None:
        del self._tasks[task]
        if not _has_failed(task):
            return
        self._errors.append(task._retrieve())
        if not self._is_aborting:
            self._abort()
            self._has_cancelled_parent = not self._is_exiting and self._parent.cancel()

    async def __aexit__(self, kind: Any, error: Any, traceback: Any) -> None:
        self._is_exiting = True
        cancellation = error if isinstance(error, CancelledError) else None
        if error is not None and not self._is_aborting:
            self._abort()
        while self._tasks:
            try:
                await wait(self._tasks)
            except CancelledError as raised:
                cancellation = raised
                self._abort()
        if self._has_cancelled_parent:
            self._parent.uncancel()
        errors = self._errors + [error] * (kind is not None and kind is not CancelledError)
        for each in errors:
            if isinstance(each, (KeyboardInterrupt, SystemExit)):
                raise each
        if errors:
            raise BaseExceptionGroup("unhandled errors in a TaskGroup", errors) from None
        if cancellation is not None:
            raise cancellation
