"""Collections of tests, and the fixtures of the classes and modules that they come from."""

from __future__ import annotations

import sys

from .case import SkipTest, TestCase, doModuleCleanups
from .util import strclass

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator


class BaseTestSuite:
    """Tests to be run in order, without class or module fixtures."""

    def __init__(self, tests: Any = ()) -> None:
        self._tests: list = []
        self.addTests(tests)

    def __repr__(self) -> str:
        return f"<{strclass(type(self))} tests={list(self)}>"

    def __eq__(self, other: Any) -> Any:
        return list(self) == list(other) if isinstance(other, type(self)) else NotImplemented

    def __iter__(self) -> Iterator:
        return iter(self._tests)

    def countTestCases(self) -> int:
        return sum(test.countTestCases() for test in self)

    def addTest(self, test: Any) -> None:
        if not callable(test):
            raise TypeError(f"{test!r} is not callable")
        if isinstance(test, type) and issubclass(test, (TestCase, BaseTestSuite)):
            raise TypeError("TestCases and TestSuites must be instantiated before passing them "
                            "to addTest()")
        self._tests.append(test)

    def addTests(self, tests: Any) -> None:
        if isinstance(tests, str):
            raise TypeError("tests must be an iterable of tests, not a string")
        for test in tests:
            self.addTest(test)

    def run(self, result: Any) -> Any:
        for test in self:
            if not result.shouldStop:
                test(result)
        return result

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        return self.run(*args, **keywords)

    def debug(self) -> None:
        for test in self:
            test.debug()


class _ErrorHolder:
    """Stands in a result for a fixture that failed."""

    failureException = None

    def __init__(self, description: str) -> None:
        self.description = description

    def id(self) -> str:
        return self.description

    __str__ = id

    def shortDescription(self) -> None:
        return None

    def __repr__(self) -> str:
        return f"<ErrorHolder description={self.description!r}>"


class _Fixtures:
    """Tracks the class and module that are set up, as a run moves from test to test.

    Without a result to tell, as when debugging, exceptions go through.
    """

    def __init__(self, result: Any) -> None:
        self.result = result
        self.cls: Any = None
        self.module: str | None = None
        self.is_class_ready = self.is_module_ready = False

    def _report(self, label: str, details: tuple) -> None:
        if self.result is None:
            raise details[1]
        if isinstance(details[1], SkipTest):
            self.result.addSkip(_ErrorHolder(label), str(details[1]))
        else:
            self.result.addError(_ErrorHolder(label), details)

    def _attempt(self, fixture: Any, label: str) -> bool:
        try:
            if fixture is not None:
                fixture()
        except Exception:
            self._report(label, sys.exc_info())
            return False
        return True

    def _step(self, name: str) -> bool:
        """Run the fixture of that name, with its output buffered as a test's would be."""
        getattr(self.result, "_setupStdout", tuple)()
        try:
            return self._class_step(name) if name.endswith("Class") else self._module_step(name)
        finally:
            getattr(self.result, "_restoreStdout", tuple)()

    def _class_step(self, name: str) -> bool:
        label = f"{name} ({strclass(self.cls)})"
        succeeded = self._attempt(getattr(self.cls, name, None), label)
        if name == "tearDownClass" or not succeeded:
            self._attempt(getattr(self.cls, "doClassCleanups", None), label)
            for details in vars(self.cls).get("tearDown_exceptions", ()):
                self._report(label, details)
        return succeeded

    def _module_step(self, name: str) -> bool:
        label = f"{name} ({self.module})"
        succeeded = self._attempt(getattr(sys.modules.get(self.module or ""), name, None), label)
        if name == "tearDownModule" or not succeeded:
            self._attempt(doModuleCleanups, label)
        return succeeded

    def move_to(self, cls: Any) -> bool:
        """Get ready for a test of that class, or for none, and say whether it can run."""
        is_skipped = getattr(cls, "__unittest_skip__", False)
        if cls is not self.cls:
            if self.is_class_ready:
                self._step("tearDownClass")
            if (module := cls and cls.__module__) != self.module:
                if self.is_module_ready:
                    self._step("tearDownModule")
                self.module = module
                self.is_module_ready = cls is not None and self._step("setUpModule")
            self.cls = cls
            self.is_class_ready = self.is_module_ready and not is_skipped \
                and self._step("setUpClass")
        return self.is_class_ready or self.is_module_ready and is_skipped


class TestSuite(BaseTestSuite):
    """Tests to be run in order, with `setUpClass`, `setUpModule` and their counterparts."""

    def run(self, result: Any) -> Any:
        is_outermost = getattr(result, "_fixtures", None) is None
        if is_outermost:
            result._fixtures = _Fixtures(result)
        for test in self:
            if result.shouldStop:
                break
            if hasattr(test, "__iter__") or result._fixtures.move_to(type(test)):
                test(result)
        if is_outermost:
            result._fixtures.move_to(None)
            result._fixtures = None
        return result

    def debug(self) -> None:
        fixtures = _Fixtures(None)
        pending = list(self)[::-1]
        while pending:
            if hasattr(test := pending.pop(), "__iter__"):
                pending += list(test)[::-1]
            elif fixtures.move_to(type(test)):
                test.debug()
        fixtures.move_to(None)
