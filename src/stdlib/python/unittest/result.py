"""The record of how each test went."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class TestResult:
    """Collects outcomes. Its lists hold (test, text) pairs."""

    _stdout_buffer: Any = None
    _stderr_buffer: Any = None
    _shows_captured = False

    def __init__(self, stream: Any = None, descriptions: Any = None, verbosity: Any = None) -> None:
        self.failures: list = []
        self.errors: list = []
        self.skipped: list = []
        self.expectedFailures: list = []
        self.unexpectedSuccesses: list = []
        self.collectedDurations: list = []
        self.testsRun = 0
        self.shouldStop = self.failfast = self.buffer = self.tb_locals = False
        self._original_stdout, self._original_stderr = sys.stdout, sys.stderr

    def startTestRun(self) -> None:
        """Called before the first test."""

    def stopTestRun(self) -> None:
        """Called after the last test."""

    def printErrors(self) -> None:
        """Called by a runner at the end."""

    def startTest(self, test: Any) -> None:
        self.testsRun += 1
        self._setupStdout()

    def stopTest(self, test: Any) -> None:
        self._restoreStdout()

    def _setupStdout(self) -> None:
        self._shows_captured = False
        if self.buffer:
            from io import StringIO
            self._stdout_buffer, self._stderr_buffer = StringIO(), StringIO()
            sys.stdout, sys.stderr = self._stdout_buffer, self._stderr_buffer

    def _captured(self) -> list[str]:
        buffers = self._stdout_buffer, self._stderr_buffer
        texts = [buffer.getvalue() for buffer in buffers if buffer is not None]
        return [text and f"\n{name}:\n{text}" + "\n" * (text[-1] != "\n")
                for name, text in zip(("Stdout", "Stderr"), texts)]

    def _restoreStdout(self) -> None:
        if self._stdout_buffer is not None:
            sys.stdout, sys.stderr = self._original_stdout, self._original_stderr
            for stream, text in zip((sys.stdout, sys.stderr), self._captured()):
                stream.write(text if self._shows_captured else "")
            self._stdout_buffer = self._stderr_buffer = None

    def _exc_info_to_string(self, err: tuple, test: Any) -> str:
        from traceback import TracebackException
        report = TracebackException(*err, capture_locals=self.tb_locals, compact=True)
        return "".join([*report.format(), *self._captured()])

    def _add_problem(self, problems: list, test: Any, details: tuple) -> None:
        problems.append((test, self._exc_info_to_string(details, test)))
        self._shows_captured = True
        if self.failfast:
            self.stop()

    def addSuccess(self, test: Any) -> None:
        """Successes are only counted."""

    def addError(self, test: Any, err: tuple) -> None:
        self._add_problem(self.errors, test, err)

    def addFailure(self, test: Any, err: tuple) -> None:
        self._add_problem(self.failures, test, err)

    def addSubTest(self, test: Any, subtest: Any, err: Any) -> None:
        if err is not None:
            is_failure = issubclass(err[0], test.failureException)
            self._add_problem(self.failures if is_failure else self.errors, subtest, err)

    def addSkip(self, test: Any, reason: str) -> None:
        self.skipped.append((test, reason))

    def addExpectedFailure(self, test: Any, err: tuple) -> None:
        self.expectedFailures.append((test, self._exc_info_to_string(err, test)))

    def addUnexpectedSuccess(self, test: Any) -> None:
        self.unexpectedSuccesses.append(test)
        if self.failfast:
            self.stop()

    def addDuration(self, test: Any, elapsed: float) -> None:
        self.collectedDurations.append((str(test), elapsed))

    def wasSuccessful(self) -> bool:
        return not (self.failures or self.errors or self.unexpectedSuccesses)

    def stop(self) -> None:
        self.shouldStop = True

    def __repr__(self) -> str:
        return (f"<{type(self).__module__}.{type(self).__qualname__} run={self.testsRun} "
                f"errors={len(self.errors)} failures={len(self.failures)}>")
