"""Handlers that rotate files, hold records back, or put them in a queue."""

from __future__ import annotations

import copy
import os
from logging import ERROR, FileHandler, Handler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["BufferingHandler", "MemoryHandler", "QueueHandler", "RotatingFileHandler"]


class RotatingFileHandler(FileHandler):
    """Starts a new file before one passes `maxBytes`. The old ones become NAME.1, NAME.2..."""

    stream: Any
    namer: Any = None
    rotator: Any = None

    def __init__(self, filename: Any, mode: str = "a", maxBytes: int = 0, backupCount: int = 0,
                 encoding: Any = None, delay: bool = False, errors: Any = None) -> None:
        super().__init__(filename, "a" if maxBytes > 0 else mode, encoding, delay, errors)
        self.maxBytes, self.backupCount = maxBytes, backupCount

    def rotation_filename(self, default_name: str) -> str:
        return self.namer(default_name) if callable(self.namer) else default_name

    def rotate(self, source: str, dest: str) -> None:
        if callable(self.rotator):
            self.rotator(source, dest)
        elif os.path.exists(source):
            os.replace(source, dest)

    def shouldRollover(self, record: Any) -> bool:
        if self.maxBytes <= 0 or not os.path.isfile(self.baseFilename):
            return False
        size = os.path.getsize(self.baseFilename)
        return size > 0 and size + len(self.format(record)) + 1 >= self.maxBytes

    def doRollover(self) -> None:
        stream, self.stream = self.stream, None
        if stream is not None:
            stream.close()
        backups = [self.rotation_filename(f"{self.baseFilename}.{number}")
                   for number in range(self.backupCount, 0, -1)]
        for older, newer in zip(backups, backups[1:]):
            if os.path.exists(newer):
                os.replace(newer, older)
        if backups:
            self.rotate(self.baseFilename, backups[-1])
        self.stream = None if self.delay else self._open()

    def emit(self, record: Any) -> None:
        try:
            if self.shouldRollover(record):
                self.doRollover()
            super().emit(record)
        except Exception:
            self.handleError(record)


class BufferingHandler(Handler):
    """Collects records, and calls `flush` when it has `capacity` of them."""

    def __init__(self, capacity: int) -> None:
        super().__init__()
        self.capacity = capacity
        self.buffer: list = []

    def shouldFlush(self, record: Any) -> bool:
        return len(self.buffer) >= self.capacity

    def emit(self, record: Any) -> None:
        self.buffer.append(record)
        if self.shouldFlush(record):
            self.flush()

    def flush(self) -> None:
        self.buffer.clear()

    def close(self) -> None:
        self.flush()
        super().close()


class MemoryHandler(BufferingHandler):
    """Passes its records to a target when it is full, or when a severe one comes."""

    def __init__(self, capacity: int, flushLevel: int = ERROR, target: Any = None,
                 flushOnClose: bool = True) -> None:
        super().__init__(capacity)
        self.flushLevel, self.target, self.flushOnClose = flushLevel, target, flushOnClose

    def setTarget(self, target: Any) -> None:
        self.target = target

    def shouldFlush(self, record: Any) -> bool:
        return record.levelno >= self.flushLevel or super().shouldFlush(record)

    def flush(self) -> None:
        while self.target is not None and self.buffer:
            self.target.handle(self.buffer.pop(0))

    def close(self) -> None:
        if self.flushOnClose:
            self.flush()
        self.target = None
        super().close()


class QueueHandler(Handler):
    """Puts each record in a queue, already formatted."""

    def __init__(self, queue: Any) -> None:
        super().__init__()
        self.queue = queue

    def prepare(self, record: Any) -> Any:
        text, record = self.format(record), copy.copy(record)
        vars(record).update(message=text, msg=text, args=None, exc_info=None, exc_text=None,
                            stack_info=None)
        return record

    def enqueue(self, record: Any) -> None:
        self.queue.put_nowait(record)

    def emit(self, record: Any) -> None:
        try:
            self.enqueue(self.prepare(record))
        except Exception:
            self.handleError(record)
