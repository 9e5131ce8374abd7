"""Docstrings and text files as tests for unittest."""

from __future__ import annotations

import sys
import unittest

from . import _flags as flags
from . import _test_from_file
from ._finder import DocTestFinder
from ._runner import DebugRunner, DocTestRunner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "doctest"  # What is defined here belongs to the public module.

_report_flags = 0


def set_unittest_reportflags(new_flags: int) -> int:
    """Set the reporting flags of tests that have none of their own, and return the old ones."""
    global _report_flags
    if new_flags & ~flags.REPORTING_FLAGS:
        raise ValueError("Only reporting flags allowed", new_flags)
    old_flags, _report_flags = _report_flags, new_flags
    return old_flags


class DocTestCase(unittest.TestCase):
    def __init__(self, test: Any, optionflags: int = 0, setUp: Any = None, tearDown: Any = None,
                 checker: Any = None) -> None:
        super().__init__()
        self._dt_test, self._flags, self._checker = test, optionflags, checker
        self._before, self._after = setUp, tearDown

    def setUp(self) -> None:
        self._fresh_globals = self._dt_test.globs.copy()
        if self._before is not None:
            self._before(self._dt_test)

    def tearDown(self) -> None:
        if self._after is not None:
            self._after(self._dt_test)
        self._dt_test.globs.clear()
        self._dt_test.globs.update(self._fresh_globals)

    def runTest(self) -> None:
        options = self._flags | (0 if self._flags & flags.REPORTING_FLAGS else _report_flags)
        runner = DocTestRunner(self._checker, False, options)
        runner.DIVIDER = "-" * 70
        report: list[str] = []
        results = runner.run(self._dt_test, out=report.append, clear_globs=False)
        if results.skipped == results.attempted:
            self.skipTest("all examples were skipped")
        if results.failed:
            self.fail(self.format_failure("".join(report)))

    def debug(self) -> None:
        self.setUp()
        DebugRunner(self._checker, False, self._flags).run(self._dt_test, clear_globs=False)
        self.tearDown()

    def format_failure(self, err: str) -> str:
        test = self._dt_test
        line = "unknown line number" if test.lineno is None else test.lineno
        return (f"Failed doctest test for {test.name}\n"
                f'  File "{test.filename}", line {line}, in {test.name.rpartition(".")[2]}\n\n'
                + err.rstrip("\n"))

    def id(self) -> str:
        return self._dt_test.name

    def shortDescription(self) -> str:
        return f"Doctest: {self._dt_test.name}"

    def __repr__(self) -> str:
        owner, _, name = self._dt_test.name.rpartition(".")
        return f"{name} ({owner})"

    def __str__(self) -> str:
        return repr(self)

    def __eq__(self, other: Any) -> Any:
        return self._dt_test == other._dt_test if type(self) is type(other) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._dt_test)


class DocFileCase(DocTestCase):
    def id(self) -> str:
        return self._dt_test.name.replace(".", "_")

    def __repr__(self) -> str:
        return self._dt_test.filename


def DocTestSuite(module: Any = None, globs: Any = None, extraglobs: Any = None,
                 test_finder: Any = None, **options: Any) -> unittest.TestSuite:
    """Return a suite of a module's docstrings; by default, of the calling module's."""
    if module is None:
        module = sys.modules[sys._getframe(1).f_globals["__name__"]]
    elif isinstance(module, str):
        module = __import__(module, fromlist=["__name__"])
    tests = (test_finder or DocTestFinder()).find(module, globs=globs, extraglobs=extraglobs)
    return unittest.TestSuite([DocTestCase(test, **options) for test in tests if test.examples])


def DocFileSuite(*paths: str, module_relative: bool = True, package: Any = None, globs: Any = None,
                 parser: Any = None, encoding: Any = None, **options: Any) -> unittest.TestSuite:
    """Return a suite of text files."""
    suite = unittest.TestSuite()
    for path in paths:
        test = _test_from_file(path, module_relative, package, sys._getframe(1), parser, encoding,
                               dict(globs or {}))
        test.globs.setdefault("__file__", test.filename)
        suite.addTest(DocFileCase(test, **options))
    return suite
