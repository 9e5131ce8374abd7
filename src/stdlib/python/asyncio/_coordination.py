"""Locks, events and queues for tasks."""

from __future__ import annotations

import queue
from collections import deque

from ._loop import get_running_loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "asyncio"  # What is defined here belongs to the public module.

__all__ = ["BoundedSemaphore", "Condition", "Event", "LifoQueue", "Lock", "PriorityQueue", "Queue",
           "QueueEmpty", "QueueFull", "QueueShutDown", "Semaphore"]


class _Waiters(deque):
    """Tasks that wait their turn."""

    async def join(self) -> None:
        self.append(signal := get_running_loop().create_future())
        try:
            await signal
        except BaseException:
            if signal.done() and not signal.cancelled():
                self.wake()  # It was woken and then cancelled, so the turn goes to the next.
            raise
        finally:
            self.remove(signal)

    def wake(self, count: int = 1) -> None:
        for signal in [signal for signal in self if not signal.done()][:count]:
            signal.set_result(None)

    def wake_all(self) -> None:
        self.wake(len(self))


class Event:
    def __init__(self) -> None:
        self._is_set, self._waiters = False, _Waiters()

    def is_set(self) -> bool:
        return self._is_set

    def set(self) -> None:
        self._is_set = True
        self._waiters.wake_all()

    def clear(self) -> None:
        self._is_set = False

    async def wait(self) -> bool:
        if not self._is_set:
            await self._waiters.join()
        return True


class Semaphore:
    def __init__(self, value: int = 1) -> None:
        if value < 0:
            raise ValueError("Semaphore initial value must be >= 0")
        self._value = self._capacity = value
        self._waiters = _Waiters()

    def locked(self) -> bool:
        """What is free goes first to those who are already waiting."""
        return self._value <= sum(not signal.cancelled() for signal in self._waiters)

    async def acquire(self) -> bool:
        if self.locked():
            await self._waiters.join()
        self._value -= 1
        return True

    def release(self) -> None:
        self._value += 1
        self._waiters.wake()

    async def __aenter__(self) -> None:
        await self.acquire()

    async def __aexit__(self, *exception: Any) -> None:
        self.release()


class BoundedSemaphore(Semaphore):
    def release(self) -> None:
        if self._value >= self._capacity:
            raise ValueError("BoundedSemaphore released too many times")
        super().release()


class Lock(Semaphore):
    def __init__(self) -> None:
        super().__init__()

    def release(self) -> None:
        if self._value:
            raise RuntimeError("Lock is not acquired.")
        super().release()


class Condition:
    def __init__(self, lock: Any = None) -> None:
        lock = lock or Lock()
        self.locked, self.acquire, self.release = lock.locked, lock.acquire, lock.release
        self._waiters = _Waiters()

    __aenter__: Any = Semaphore.__aenter__
    __aexit__: Any = Semaphore.__aexit__

    async def wait(self) -> bool:
        self.release()
        try:
            await self._waiters.join()
        finally:
            await self.acquire()
        return True

    async def wait_for(self, predicate: Callable) -> Any:
        while not (result := predicate()):
            await self.wait()
        return result

    def notify(self, n: int = 1) -> None:
        if not self.locked():
            raise RuntimeError("cannot notify on un-acquired lock")
        self._waiters.wake(n)

    def notify_all(self) -> None:
        self.notify(len(self._waiters))


class QueueEmpty(Exception):
    pass


class QueueFull(Exception):
    pass


class QueueShutDown(Exception):
    pass


class Queue(queue.Queue):
    """A queue whose `get` and `put` wait for other tasks."""

    is_shutdown: bool

    def __init__(self, maxsize: int = 0) -> None:
        super().__init__(maxsize)
        self._getters, self._putters, self._joiners = _Waiters(), _Waiters(), _Waiters()

    def put_nowait(self, item: Any) -> None:
        if self.is_shutdown or self.full():
            raise QueueShutDown if self.is_shutdown else QueueFull
        super().put(item)
        self._getters.wake()

    def get_nowait(self) -> Any:
        if self.empty():
            raise QueueShutDown if self.is_shutdown else QueueEmpty
        self._putters.wake()
        return self._get()

    async def put(self, item: Any) -> None:  # type: ignore[override]
        while self.full() and not self.is_shutdown:
            await self._putters.join()
        self.put_nowait(item)

    async def get(self) -> Any:  # type: ignore[override]
        while self.empty() and not self.is_shutdown:
            await self._getters.join()
        return self.get_nowait()

    def task_done(self) -> None:
        super().task_done()
        if not self.unfinished_tasks:
            self._joiners.wake_all()

    async def join(self) -> None:  # type: ignore[override]
        while self.unfinished_tasks:
            await self._joiners.join()

    def shutdown(self, immediate: bool = False) -> None:
        super().shutdown(immediate)  # type: ignore[misc]
        for waiters in (self._getters, self._putters, self._joiners):
            waiters.wake_all()


class LifoQueue(Queue, queue.LifoQueue):
    pass


class PriorityQueue(Queue, queue.PriorityQueue):
    pass
