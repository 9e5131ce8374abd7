"""Running the examples in docstrings, and checking what they print."""

from __future__ import annotations

import sys

from ._checker import OutputChecker
from ._examples import DocTest, DocTestParser, Example
from ._finder import DocTestFinder
from ._flags import *  # noqa: F401, F403
from ._runner import DebugRunner, DocTestFailure, DocTestRunner, TestResults, UnexpectedException
from ._flags import __all__ as _flag_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = [
    "DebugRunner", "DocTest", "DocTestFailure", "DocTestFinder", "DocTestParser", "DocTestRunner",
    "Example", "OutputChecker", "TestResults", "UnexpectedException", "run_docstring_examples",
    "script_from_examples", "testfile", "testmod", "testsource",
]
__all__ += _flag_names


def __getattr__(name: str) -> Any:
    # These need unittest, which a plain `testmod()` should not have to load.
    if name not in ("DocTestSuite", "DocFileSuite", "DocTestCase", "set_unittest_reportflags"):
        raise AttributeError(f"module 'doctest' has no attribute '{name}'")
    return getattr(__import__("doctest._suites", fromlist=[name]), name)


def _run_all(tests: list, verbose: Any, report: bool, optionflags: int, raises: bool) -> Any:
    runner = (DebugRunner if raises else DocTestRunner)(verbose=verbose, optionflags=optionflags)
    for test in tests:
        runner.run(test)
    if report:
        runner.summarize()
    return TestResults(runner.failures, runner.tries, skipped=runner.skips)


def testmod(m: Any = None, name: Any = None, globs: Any = None, verbose: Any = None,
            report: bool = True, optionflags: int = 0, extraglobs: Any = None,
            raise_on_error: bool = False, exclude_empty: bool = False) -> Any:
    """Check the docstrings of a module, by default the main one. Return (failed, attempted)."""
    module = sys.modules["__main__"] if m is None else m
    if not isinstance(module, type(sys)):
        raise TypeError(f"testmod: module required; {module!r}")
    tests = DocTestFinder(exclude_empty=exclude_empty).find(module, name, None, globs, extraglobs)
    return _run_all(tests, verbose, report, optionflags, raise_on_error)


def _test_from_file(filename: str, module_relative: bool, package: Any, caller: Any, parser: Any,
                    encoding: Any, globs: dict, name: Any = None) -> DocTest:
    from os import path
    if package and not module_relative:
        raise ValueError("Package may only be specified for module-relative paths.")
    if module_relative:
        if filename.startswith("/"):
            raise ValueError("Module-relative files may not have absolute paths")
        if isinstance(package, str):
            package = __import__(package, fromlist=["__name__"])
        scope = vars(package) if package else caller.f_globals
        filename = path.join(path.dirname(scope.get("__file__") or sys.argv[0]), filename)
    with open(filename, encoding=encoding) as file:
        text = file.read()
    return (parser or DocTestParser()).get_doctest(text, globs, name or path.basename(filename),
                                                   filename, 0)


def testfile(filename: str, module_relative: bool = True, name: Any = None, package: Any = None,
             globs: Any = None, verbose: Any = None, report: bool = True, optionflags: int = 0,
             extraglobs: Any = None, raise_on_error: bool = False, parser: Any = None,
             encoding: Any = None) -> Any:
    """Check the examples in a text file. Return (failed, attempted)."""
    scope = {"__name__": "__main__", **(globs or {}), **(extraglobs or {})}
    test = _test_from_file(filename, module_relative, package, sys._getframe(1), parser, encoding,
                           scope, name)
    return _run_all([test], verbose, report, optionflags, raise_on_error)


def run_docstring_examples(f: Any, globs: dict, verbose: bool = False, name: str = "NoName",
                           compileflags: Any = None, optionflags: int = 0) -> None:
    """Check the docstring of one object."""
    runner = DocTestRunner(verbose=verbose, optionflags=optionflags)
    for test in DocTestFinder(verbose=verbose, recurse=False).find(f, name, globs=globs):
        runner.run(test, compileflags)


def script_from_examples(s: str) -> str:
    """Turn text with examples into a program, with the rest as comments."""
    lines = []
    for piece in DocTestParser().parse(s):
        if isinstance(piece, str):
            lines += [f"# {line}".rstrip() for line in piece.split("\n")[:-1]]
            continue
        lines.append(piece.source[:-1])
        if piece.want:
            lines += ["# Expected:", *["## " + line for line in piece.want.split("\n")[:-1]]]
    while lines[:1] == ["#"]:
        del lines[0]
    while lines[-1:] == ["#"]:
        del lines[-1]
    return "\n".join(lines) + "\n"


def testsource(module: Any, name: str) -> str:
    """Return one docstring of a module as a program."""
    if isinstance(module, str):
        module = __import__(module, fromlist=["__name__"])
    for test in DocTestFinder().find(module):
        if test.name == name:
            return script_from_examples(test.docstring)
    raise ValueError(name, "not found in tests")
