"""Running tests with a report in text."""

from __future__ import annotations

import sys
import time
import warnings

from .case import _SubTest
from .result import TestResult

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _WritelnDecorator:
    def __init__(self, stream: Any) -> None:
        self.stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "stream"), name)

    def writeln(self, arg: str | None = None) -> None:
        self.stream.write(f"{arg or ''}\n")


class TextTestResult(TestResult):
    """Prints a character or a line for each test, and the details at the end."""

    separator1 = "=" * 70
    separator2 = "-" * 70

    def __init__(self, stream: Any, descriptions: Any, verbosity: int, *,
                 durations: int | None = None) -> None:
        super().__init__(stream, descriptions, verbosity)
        self.stream, self.descriptions, self.durations = stream, descriptions, durations
        self.showAll, self.dots = verbosity > 1, verbosity == 1
        self._is_line_open = False

    def getDescription(self, test: Any) -> str:
        summary = self.descriptions and test.shortDescription()
        return f"{test}\n{summary}" if summary else str(test)

    def _write(self, text: str) -> None:
        self.stream.write(text)
        self.stream.flush()

    def _announce(self, test: Any, word: str, character: str) -> None:
        if self.dots:
            self._write(character)
        if not self.showAll:
            return
        is_subtest = isinstance(test, _SubTest)
        if is_subtest or not self._is_line_open:
            margin = "\n" * self._is_line_open + "  " * is_subtest
            self._write(f"{margin}{self.getDescription(test)} ... ")
        self._write(word + "\n")
        self._is_line_open = False

    def startTest(self, test: Any) -> None:
        super().startTest(test)
        if self.showAll:
            self._write(f"{self.getDescription(test)} ... ")
            self._is_line_open = True

    def addSuccess(self, test: Any) -> None:
        super().addSuccess(test)
        self._announce(test, "ok", ".")

    def addError(self, test: Any, err: tuple) -> None:
        super().addError(test, err)
        self._announce(test, "ERROR", "E")

    def addFailure(self, test: Any, err: tuple) -> None:
        super().addFailure(test, err)
        self._announce(test, "FAIL", "F")

    def addSubTest(self, test: Any, subtest: Any, err: Any) -> None:
        super().addSubTest(test, subtest, err)
        if err is not None:
            word = "FAIL" if issubclass(err[0], subtest.failureException) else "ERROR"
            self._announce(subtest, word, word[0])

    def addSkip(self, test: Any, reason: str) -> None:
        super().addSkip(test, reason)
        self._announce(test, f"skipped {reason!r}", "s")

    def addExpectedFailure(self, test: Any, err: tuple) -> None:
        super().addExpectedFailure(test, err)
        self._announce(test, "expected failure", "x")

    def addUnexpectedSuccess(self, test: Any) -> None:
        super().addUnexpectedSuccess(test)
        self._announce(test, "unexpected success", "u")

    def printErrors(self) -> None:
        self._write("\n" if self.dots or self.showAll else "")
        self.printErrorList("ERROR", self.errors)
        self.printErrorList("FAIL", self.failures)
        if self.unexpectedSuccesses:
            self._write(self.separator1 + "\n")
        for test in self.unexpectedSuccesses:
            self._write(f"UNEXPECTED SUCCESS: {self.getDescription(test)}\n")

    def printErrorList(self, flavour: str, errors: list) -> None:
        for test, text in errors:
            self._write(f"{self.separator1}\n{flavour}: {self.getDescription(test)}\n"
                        f"{self.separator2}\n{text}\n")


def _verdict(result: Any) -> str:
    counts = {"failures": result.failures, "errors": result.errors, "skipped": result.skipped,
              "expected failures": result.expectedFailures,
              "unexpected successes": result.unexpectedSuccesses}
    details = ", ".join([f"{name}={len(tests)}" for name, tests in counts.items() if tests])
    word = "OK" if result.testsRun or result.skipped else "NO TESTS RAN"
    return (word if result.wasSuccessful() else "FAILED") + (details and f" ({details})")


class TextTestRunner:
    """Runs a test or a suite, and reports on standard error."""

    resultclass: Any = TextTestResult

    def __init__(self, stream: Any = None, descriptions: bool = True, verbosity: int = 1,
                 failfast: bool = False, buffer: bool = False, resultclass: Any = None,
                 warnings: Any = None, *, tb_locals: bool = False, durations: Any = None) -> None:
        self.stream = _WritelnDecorator(sys.stderr if stream is None else stream)
        self.descriptions, self.verbosity, self.warnings = descriptions, verbosity, warnings
        self.failfast, self.buffer = failfast, buffer
        self.tb_locals, self.durations = tb_locals, durations
        self.resultclass = resultclass or self.resultclass

    def _makeResult(self) -> Any:
        return self.resultclass(self.stream, self.descriptions, self.verbosity)

    def _print_durations(self, durations: list) -> None:
        slowest = sorted(durations, key=lambda entry: -entry[1])[:self.durations or None]
        shown = [entry for entry in slowest if self.verbosity > 1 or entry[1] >= 0.001]
        self.stream.writeln("Slowest test durations\n" + TextTestResult.separator2)
        for name, seconds in shown:
            self.stream.writeln(f"{f'{seconds:.3f}s':10} {name}")
        self.stream.writeln("\n(durations < 0.001s were hidden; use -v to show these durations)"
                            if len(shown) < len(slowest) else "")

    def run(self, test: Any) -> Any:
        result = self._makeResult()
        result.failfast, result.buffer = self.failfast, self.buffer
        result.tb_locals = self.tb_locals
        with warnings.catch_warnings(action=self.warnings or None):
            started = time.perf_counter()
            getattr(result, "startTestRun", tuple)()
            try:
                test(result)
            finally:
                getattr(result, "stopTestRun", tuple)()
            seconds = time.perf_counter() - started
        result.printErrors()
        if self.durations is not None and result.collectedDurations:
            self._print_durations(result.collectedDurations)
        if hasattr(result, "separator2"):
            self.stream.writeln(result.separator2)
        count = result.testsRun
        self.stream.writeln(f"Ran {count} test{'s' * (count != 1)} in {seconds:.3f}s\n")
        self.stream.writeln(_verdict(result))
        self.stream.flush()
        return result
