"""Finding tests in classes, modules and folders."""

from __future__ import annotations

import sys
from functools import cmp_to_key

from .case import FunctionTestCase, SkipTest, TestCase
from .suite import BaseTestSuite, TestSuite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator, NoReturn


class _FailedTest(TestCase):
    """Stands for something that could not be loaded, and raises its exception when run."""

    def __init__(self, method_name: str, exception: BaseException) -> None:
        def reraise() -> NoReturn:
            raise exception
        setattr(self, method_name, reraise)
        super().__init__(method_name)


class ModuleSkipped(_FailedTest):
    pass


def _is_case_class(candidate: Any) -> bool:
    return isinstance(candidate, type) and issubclass(candidate, TestCase) \
        and candidate not in (TestCase, FunctionTestCase)


def _import(name: str) -> Any:
    __import__(name)
    return sys.modules[name]


class TestLoader:
    """Makes suites."""

    testMethodPrefix = "test"
    sortTestMethodsUsing: Any = staticmethod(lambda one, other: (one > other) - (one < other))
    testNamePatterns: Any = None
    suiteClass: Any = TestSuite

    def __init__(self) -> None:
        self.errors: list[str] = []
        self._top: Any = None
        self._open_packages: set[str] = set()

    def _failure(self, name: str, heading: str, exception: Any = None) -> Any:
        """Return a suite that reports the exception being handled."""
        import traceback
        if isinstance(current := sys.exc_info()[1], SkipTest):
            return self.suiteClass([ModuleSkipped(name, current)])
        self.errors.append(f"{heading}\n{traceback.format_exc()}")
        return self.suiteClass([_FailedTest(name, exception or ImportError(self.errors[-1]))])

    def _import_failure(self, name: str) -> Any:
        return self._failure(name, f"Failed to import test module: {name}")

    def getTestCaseNames(self, testCaseClass: type) -> list[str]:
        names = [name for name in dir(testCaseClass) if name.startswith(self.testMethodPrefix)
                 and callable(getattr(testCaseClass, name))]
        if self.testNamePatterns is not None:
            from fnmatch import fnmatchcase
            owner = f"{testCaseClass.__module__}.{testCaseClass.__qualname__}."
            names = [name for name in names
                     if any(fnmatchcase(owner + name, each) for each in self.testNamePatterns)]
        if self.sortTestMethodsUsing:
            names.sort(key=cmp_to_key(self.sortTestMethodsUsing))
        return names

    def loadTestsFromTestCase(self, testCaseClass: Any) -> Any:
        if issubclass(testCaseClass, TestSuite):
            raise TypeError("Test cases should not be derived from TestSuite. "
                            "Maybe you meant to derive from TestCase?")
        names = self.getTestCaseNames(testCaseClass)
        if not names and hasattr(testCaseClass, "runTest") and _is_case_class(testCaseClass):
            names = ["runTest"]
        return self.suiteClass(map(testCaseClass, names))

    def loadTestsFromModule(self, module: Any, *, pattern: Any = None) -> Any:
        members = [getattr(module, name) for name in dir(module)]
        tests = self.suiteClass(list(map(self.loadTestsFromTestCase,
                                         filter(_is_case_class, members))))
        try:
            return getattr(module, "load_tests", lambda *_: tests)(self, tests, pattern)
        except Exception as error:
            return self._failure(module.__name__, "Failed to call load_tests:", error)

    def loadTestsFromName(self, name: str, module: Any = None) -> Any:
        """Load a module, class, method, suite or function that makes one, by dotted name."""
        parts = name.split(".")
        owner, target = None, module
        for count, part in enumerate(parts, 1):
            is_importable = module is None and (target is None or hasattr(target, "__path__"))
            try:
                owner, target = target, (
                    _import(".".join(parts[:count])) if is_importable and (
                        target is None or not hasattr(target, part)) else getattr(target, part))
            except ImportError:
                return self._import_failure(part)
            except AttributeError as error:
                return self._failure(part, "Failed to access attribute:", error)
        return self._load_object(target, owner, parts[-1])

    def _load_object(self, target: Any, owner: Any, name: str) -> Any:
        if isinstance(target, type(sys)):
            return self.loadTestsFromModule(target)
        if _is_case_class(target):
            return self.loadTestsFromTestCase(target)
        if isinstance(target, BaseTestSuite):
            return target
        if _is_case_class(owner) and hasattr(getattr(owner(name), name), "__self__"):
            return self.suiteClass([owner(name)])
        if not callable(target):
            raise TypeError(f"don't know how to make test from: {target}")
        made = target()
        if not isinstance(made, (BaseTestSuite, TestCase)):
            raise TypeError(f"calling {target} returned {made}, not a test")
        return made if isinstance(made, BaseTestSuite) else self.suiteClass([made])

    def loadTestsFromNames(self, names: Any, module: Any = None) -> Any:
        return self.suiteClass([self.loadTestsFromName(name, module) for name in names])

    def discover(self, start_dir: Any, pattern: str = "test*.py", top_level_dir: Any = None) -> Any:
        """Load the modules that match a pattern, from a folder and the packages in it."""
        from os import path
        outer_top, top = self._top, top_level_dir or self._top
        start = path.abspath(start_dir)
        if not path.isdir(start):
            start, top = _package_folder(start_dir, top)
        self._top = path.abspath(top or start)
        if self._top not in sys.path:
            sys.path.insert(0, self._top)
        try:
            if start != self._top and not path.isfile(path.join(start, "__init__.py")):
                raise ImportError(f"Start directory is not importable: {start!r}")
            return self.suiteClass(list(self._search(start, pattern)))
        finally:
            self._top = outer_top

    def _search(self, place: str, pattern: str) -> Iterator:
        from fnmatch import fnmatch
        from os import listdir, path
        name = path.relpath(place, self._top).removesuffix(".py").replace("/", ".")
        is_folder = path.isdir(place)
        if is_folder:
            is_module = path.isfile(path.join(place, "__init__.py"))
        else:
            is_module = place.endswith(".py") and name.rpartition(".")[2].isidentifier() \
                and fnmatch(path.basename(place), pattern)
        if place != self._top and name not in self._open_packages:
            if not is_module:
                return
            try:
                module = _import(name)
            except (Exception, SystemExit):
                yield self._import_failure(name)
                return
            _check_origin(module, place)
            self._open_packages.add(name)  # Its `load_tests` may well call `discover` on it.
            try:
                tests = self.loadTestsFromModule(module, pattern=pattern)
            finally:
                self._open_packages.discard(name)
            yield tests
            if hasattr(module, "load_tests"):
                return
        for entry in sorted(listdir(place)) if is_folder else ():
            yield from self._search(path.join(place, entry), pattern)


def _check_origin(module: Any, place: str) -> None:
    """Refuse to run a module of the same name that was found somewhere else."""
    from os import path
    found = path.realpath(getattr(module, "__file__", None) or place)
    if place.endswith(".py") and found != path.realpath(place):
        raise ImportError(f"{path.basename(place)[:-3]!r} module incorrectly imported from "
                          f"{path.dirname(found)!r}. Expected {path.dirname(place)!r}. "
                          "Is this module globally installed?")


def _package_folder(name: str, top: Any) -> tuple[str, str]:
    """Return the folder of a package given by dotted name, and the folder it is imported from."""
    from os import path
    try:
        folder = path.dirname(path.abspath(_import(name).__file__))
    except (ImportError, AttributeError, TypeError, ValueError):
        raise ImportError(f"Start directory is not importable: {name!r}") from None
    return folder, top or path.normpath(folder + "/.." * len(name.split(".")))


defaultTestLoader = TestLoader()
