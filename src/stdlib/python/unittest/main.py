"""The command line of `unittest.main()` and `-m unittest`."""

from __future__ import annotations

import sys

from .loader import defaultTestLoader
from .runner import TextTestRunner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NO_TESTS_STATUS = 5


def _as_module_name(name: str) -> str:
    from os import path
    if not name.endswith(".py") or not path.isfile(name) or path.relpath(name).startswith(".."):
        return name
    return path.relpath(name)[:-3].replace("/", ".")


def _as_pattern(text: str) -> str:
    return text if "*" in text else f"*{text}*"


class TestProgram:
    """Loads the tests of a module, or those that the arguments name, runs them and exits."""

    def __init__(self, module: Any = "__main__", defaultTest: Any = None, argv: Any = None,
                 testRunner: Any = None, testLoader: Any = defaultTestLoader, exit: bool = True,
                 verbosity: int = 1, failfast: Any = None, catchbreak: Any = None,
                 buffer: Any = None, warnings: Any = None, *, tb_locals: bool = False,
                 durations: Any = None) -> None:
        self.module = __import__(module, fromlist=["__name__"]) if isinstance(module, str) \
            else module
        self.defaultTest, self.testRunner, self.testLoader = defaultTest, testRunner, testLoader
        self.exit, self.verbosity, self.failfast, self.buffer = exit, verbosity, failfast, buffer
        self.catchbreak, self.tb_locals, self.durations = catchbreak, tb_locals, durations
        self.warnings = warnings or "default"
        self.testNamePatterns = None
        self.tests: list[str] = []
        self.start, self.pattern, self.top = ".", "test*.py", None
        argv = sys.argv if argv is None else argv
        self.progName = argv[0].rpartition("/")[2]
        self.parseArgs(argv)
        self.runTests()

    def _parser(self, is_discovery: bool) -> Any:
        import argparse
        parser = argparse.ArgumentParser(self.progName + " discover" * is_discovery)
        add = parser.add_argument
        add("-v", "--verbose", dest="verbosity", action="store_const", const=2,
            help="name each test")
        add("-q", "--quiet", dest="verbosity", action="store_const", const=0,
            help="print only failures and totals")
        add("--locals", dest="tb_locals", action="store_true", help="show locals in tracebacks")
        add("--durations", type=int, metavar="N", help="list the N slowest tests (0 for all)")
        add("-f", "--failfast", action="store_true", help="stop at the first failure")
        add("-b", "--buffer", action="store_true", help="show output only of tests that fail")
        add("-k", dest="testNamePatterns", action="append", type=_as_pattern, metavar="TEXT",
            help="run only tests whose names have this text")
        if not is_discovery:
            add("tests", nargs="*", help="modules, classes and methods to run")
            return parser
        add("-s", "--start-directory", dest="start", help="where to look (.)")
        add("-p", "--pattern", help="the names of test files (test*.py)")
        add("-t", "--top-level-directory", dest="top", help="where imports start from")
        for name in ("start", "pattern", "top"):
            add(name, nargs="?", default=argparse.SUPPRESS, help=argparse.SUPPRESS)
        return parser

    def parseArgs(self, argv: list[str]) -> None:
        is_discovery = self.module is None and argv[1:2] == ["discover"]
        if argv[1:]:
            self._parser(is_discovery).parse_args(argv[1 + is_discovery:], self)
        default = (self.defaultTest,) if isinstance(self.defaultTest, str) else self.defaultTest
        self.testNames = list(map(_as_module_name, self.tests)) or default
        self.createTests()

    def createTests(self) -> None:
        loader = self.testLoader
        if self.testNamePatterns:
            loader.testNamePatterns = self.testNamePatterns
        if self.testNames:
            self.test = loader.loadTestsFromNames(self.testNames, self.module)
        elif self.module is None:
            self.test = loader.discover(self.start, self.pattern, self.top)
        else:
            self.test = loader.loadTestsFromModule(self.module)

    def _runner(self) -> Any:
        runner = self.testRunner or TextTestRunner
        if not isinstance(runner, type):
            return runner
        names = ("verbosity", "failfast", "buffer", "warnings", "tb_locals", "durations")
        for accepted in (names, names[:4]):  # A runner of the program's own may take fewer.
            try:
                return runner(**{name: getattr(self, name) for name in accepted})
            except TypeError:
                continue
        return runner()

    def runTests(self) -> None:
        result = self.result = self._runner().run(self.test)
        if self.exit:
            if not result.wasSuccessful():
                sys.exit(1)
            sys.exit(0 if result.testsRun or result.skipped else _NO_TESTS_STATUS)


main = TestProgram
