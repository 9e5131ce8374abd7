"""The `assert_...` methods of mocks."""

from __future__ import annotations

from ._calls import _Call, _CallList, parts_of, spell_call

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class History:
    """The calls of a mock, or its awaits, and the questions that can be asked of them."""

    def __init__(self, mock: Any, records: list, noun: str = "call") -> None:
        self.mock, self.records, self.noun = mock, records, noun
        self.name = mock._mock_state.name or "mock"

    def _canonical(self, record: Any) -> Any:
        """With a known signature, it makes no difference how an argument was passed."""
        if not isinstance(record, tuple):
            return record
        name, args, keywords = parts_of(record)
        callee = self.mock
        for step in name.replace("()", "").split(".") if name else ():
            callee = hasattr(callee, "_mock_state") and callee._mock_state.children.get(step)
        signature = hasattr(callee, "_mock_state") and callee._mock_state.signature
        try:
            bound = signature and signature.bind(*args, **keywords)
        except TypeError:
            return record
        return _Call((*record[:-2], bound.args, bound.kwargs)) if bound else record

    def _spell(self, record: Any) -> str:
        return spell_call(self.name, *parts_of(record)[1:])

    def count_is(self, is_right: bool, wanted: str) -> None:
        if is_right:
            return
        if self.noun == "await":
            raise AssertionError(f"Expected {self.name} to {wanted}. "
                                 f"Awaited {len(self.records)} times.")
        calls = f"\nCalls: {self.mock.mock_calls!r}." if self.mock.mock_calls else ""
        raise AssertionError(f"Expected '{self.name}' to {wanted}. "
                             f"Called {len(self.records)} times.{calls}")

    def last_is(self, args: tuple, keywords: dict) -> None:
        expected = _Call((args, keywords))
        if not self.records or self._canonical(self.records[-1]) != self._canonical(expected):
            actual = self._spell(self.records[-1]) if self.records else f"not {self.noun}ed."
            raise AssertionError(f"expected {self.noun} not found.\n"
                                 f"Expected: {self._spell(expected)}\n  Actual: {actual}")

    def includes(self, args: tuple, keywords: dict) -> None:
        expected = _Call((args, keywords))
        if self._canonical(expected) not in map(self._canonical, self.records):
            raise AssertionError(f"{self._spell(expected)} {self.noun} not found")

    def has(self, expected: Any, in_any_order: bool) -> None:
        wanted, left = [_CallList(map(self._canonical, each)) for each in (expected, self.records)]
        if not in_any_order and wanted not in left:
            raise AssertionError(f"{self.noun.capitalize()}s not found.\n"
                                 f"Expected: {_CallList(expected)!r}\n  Actual: {self.records!r}")
        missing = []
        for record in wanted:
            left.remove(record) if record in left else missing.append(record)
        if missing and in_any_order:
            raise AssertionError(f"{self.name!r} does not contain all of {tuple(missing)!r} in its "
                                 f"{self.noun} list, found {list(left)!r} instead")


class CallChecks:
    def _mock_history(self: Any) -> History:
        return History(self, self.call_args_list)

    def assert_called(self: Any) -> None:
        if not self.called:
            raise AssertionError(f"Expected '{self._mock_history().name}' to have been called.")

    def assert_not_called(self: Any) -> None:
        self._mock_history().count_is(self.call_count == 0, "not have been called")

    def assert_called_once(self: Any) -> None:
        self._mock_history().count_is(self.call_count == 1, "have been called once")

    def assert_called_with(self, /, *args: Any, **keywords: Any) -> None:
        self._mock_history().last_is(args, keywords)

    def assert_called_once_with(self: Any, /, *args: Any, **keywords: Any) -> None:
        self._mock_history().count_is(self.call_count == 1, "be called once")
        self.assert_called_with(*args, **keywords)

    def assert_any_call(self, /, *args: Any, **keywords: Any) -> None:
        self._mock_history().includes(args, keywords)

    def assert_has_calls(self: Any, calls: Any, any_order: bool = False) -> None:
        History(self, self.mock_calls).has(calls, any_order)


class AwaitChecks:
    await_count = property(lambda self: len(self.await_args_list))
    await_args = property(lambda self: self.await_args_list[-1] if self.await_args_list else None)

    def _mock_awaits(self: Any) -> History:
        return History(self, self.await_args_list, "await")

    def assert_awaited(self) -> None:
        if not self.await_count:
            raise AssertionError(f"Expected {self._mock_awaits().name} to have been awaited.")

    def assert_not_awaited(self) -> None:
        self._mock_awaits().count_is(self.await_count == 0, "not have been awaited")

    def assert_awaited_once(self) -> None:
        self._mock_awaits().count_is(self.await_count == 1, "have been awaited once")

    def assert_awaited_with(self, /, *args: Any, **keywords: Any) -> None:
        self._mock_awaits().last_is(args, keywords)

    def assert_awaited_once_with(self, /, *args: Any, **keywords: Any) -> None:
        self.assert_awaited_once()
        self.assert_awaited_with(*args, **keywords)

    def assert_any_await(self, /, *args: Any, **keywords: Any) -> None:
        self._mock_awaits().includes(args, keywords)

    def assert_has_awaits(self, calls: Any, any_order: bool = False) -> None:
        self._mock_awaits().has(calls, any_order)
