"""The mocks themselves. Each has a class of its own, so that it can have its own `__len__`."""

from __future__ import annotations

import inspect

from ._calls import DEFAULT, _Call, _CallList, joined
from ._checks import AwaitChecks, CallChecks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__name__ = "unittest.mock"  # What is defined here belongs to the public module.


def _dunders(names: str) -> set[str]:
    return {f"__{name}__" for name in names.split()}


_ARITHMETIC = "add sub mul matmul truediv floordiv mod lshift rshift and xor or pow".split()
_ASYNC_SPECIALS = _dunders("aenter aexit anext")
# A MagicMock has these from the start. The others only work once they are assigned.
_READY_SPECIALS = _ASYNC_SPECIALS | _dunders(
    "lt gt le ge eq ne getitem setitem delitem len contains iter hash str sizeof enter exit divmod "
    "rdivmod neg pos abs invert complex int float index round trunc floor ceil bool next fspath "
    "aiter " + " ".join([side + name for name in _ARITHMETIC for side in ("", "r", "i")]))
_SPECIALS = _READY_SPECIALS | _dunders(
    "get set delete reversed missing reduce reduce_ex getinitargs getnewargs getnewargs_ex "
    "getstate setstate getformat repr dir subclasses format")
_UNSUPPORTED = _dunders("getattr setattr init new prepare instancecheck subclasscheck del")
_USUAL_RESULTS = {
    "__lt__": NotImplemented, "__gt__": NotImplemented, "__le__": NotImplemented,
    "__ge__": NotImplemented, "__int__": 1, "__index__": 1, "__float__": 1.0, "__complex__": 1j,
    "__bool__": True, "__contains__": False, "__len__": 0, "__exit__": False, "__aexit__": False,
}
_RECORDS = ("called", "call_count", "call_args", "call_args_list", "mock_calls", "method_calls")
_DELETED: Any = object()


class InvalidSpecError(Exception):
    """A mock was offered as the spec of another."""


def is_mock(value: Any) -> bool:
    return issubclass(type(value), NonCallableMock)


def is_async(value: Any) -> bool:
    """Is this a coroutine function, even inside `classmethod` or `staticmethod`?"""
    is_wrapped = isinstance(value, (classmethod, staticmethod))
    return inspect.iscoroutinefunction(value.__func__ if is_wrapped else value)


def _is_exception(value: Any) -> bool:
    return isinstance(value, BaseException) \
        or isinstance(value, type) and issubclass(value, BaseException)


class _State:
    """All that a mock knows, kept apart so that the mock's own attributes are the test's."""

    name: Any = None
    parent: Any = None
    step = ""  # How the parent leads here: an attribute's name, or `()`.
    wrapped: Any = None
    spec: Any = None
    spec_class: Any = None
    allowed: Any = None
    signature: Any = None
    make_child: Any = None
    side_effect: Any = None
    result: Any = DEFAULT
    is_strict = is_sealed = is_unsafe = checks_calls = False

    def __init__(self) -> None:
        self.children: dict = {}


def _lineage(mock: Any) -> Iterator:
    """Yield the mock and each ancestor, with the path from there to the mock."""
    path = ""
    while mock is not None:
        yield mock, path
        mock, path = mock._mock_state.parent, joined(mock._mock_state.step, path)


def _full_name(mock: Any) -> str:
    root, path = list(_lineage(mock))[-1]
    return joined(root._mock_state.name or "mock", path)


def _adopt(parent: Any, child: Any, step: str) -> bool:
    """Make a mock that has no name or parent of its own a child."""
    if not is_mock(child) or child._mock_state.name or child._mock_state.parent is not None \
            or any(ancestor is child for ancestor, _ in _lineage(parent)):
        return False
    vars(child._mock_state).update(parent=parent, step=step, name=None if step == "()" else step)
    return True


def _new_child(parent: Any, step: str, **options: Any) -> Any:
    state = parent._mock_state
    if state.is_sealed:
        raise AttributeError(joined(_full_name(parent), step))
    is_awaited = step in _ASYNC_SPECIALS or is_async(inspect.getattr_static(state.spec, step, None))
    child = state.make_child and state.make_child(step, options)
    if child is None:
        child = AsyncMock(**options) if is_awaited else parent._get_child_mock(**options)
    _adopt(parent, child, step)
    return child


class NonCallableMock(CallChecks):
    """A mock that has any attribute, but cannot be called."""

    def __new__(cls, spec: Any = None, *args: Any, **options: Any) -> Any:
        spec = options.get("spec_set") or spec
        is_awaited = not issubclass(cls, AwaitChecks) and not is_mock(spec) and is_async(spec)
        bases: tuple = (_Awaited, cls) if is_awaited else (cls,)
        own_class = type(cls.__name__, bases,
                         {"__doc__": cls.__doc__, "__module__": cls.__module__})
        mock: Any = object.__new__(own_class)
        vars(mock)["_mock_state"] = _State()
        return mock

    def __init__(self, spec: Any = None, wraps: Any = None, name: Any = None, spec_set: Any = None,
                 *, unsafe: bool = False, **attributes: Any) -> None:
        vars(self._mock_state).update(wrapped=wraps, name=name, is_unsafe=unsafe)
        self._mock_forget()
        self.mock_add_spec(spec if spec_set is None else spec_set, spec_set is not None)
        self.configure_mock(**attributes)

    def _mock_forget(self) -> None:
        vars(self).update(zip(_RECORDS, (False, 0, None, _CallList(), _CallList(), _CallList())))

    def mock_add_spec(self, spec: Any, spec_set: bool = False) -> None:
        """Allow only the attributes of an object, or those in a list, to be read or even set."""
        if is_mock(spec):
            raise InvalidSpecError(f"Cannot spec a Mock object. [object={spec!r}]")
        state = self._mock_state
        state.is_strict, state.allowed = spec_set, spec
        if spec is not None and type(spec) not in (list, tuple):
            state.spec, state.spec_class = spec, spec if isinstance(spec, type) else type(spec)
            state.allowed = [*dir(spec), *getattr(spec, "__dataclass_fields__", ())]
            try:
                state.signature = inspect.signature(spec)
            except (TypeError, ValueError):
                state.signature = None

    def configure_mock(self, /, **attributes: Any) -> None:
        """Set attributes, those of children too: `**{"method.return_value": 3}`."""
        for path in sorted(attributes, key=lambda path: path.count(".")):
            *steps, last = path.split(".")
            owner = self
            for step in steps:
                owner = getattr(owner, step)
            setattr(owner, last, attributes[path])

    def attach_mock(self, mock: Any, attribute: str) -> None:
        """Make another mock a child of this one, so that its calls are recorded here too."""
        vars(mock._mock_state).update(parent=None, name=None)
        setattr(self, attribute, mock)

    def reset_mock(self, visited: Any = None, *, return_value: bool = False,
                   side_effect: bool = False) -> None:
        """Forget the calls of this mock and its children."""
        visited = set() if visited is None else visited
        if id(self) in visited:
            return
        visited.add(id(self))
        state = self._mock_state
        self._mock_forget()
        if return_value and state.step not in _READY_SPECIALS:
            state.result = DEFAULT
        if side_effect:
            state.side_effect = None
        for child in filter(is_mock, (*state.children.values(), state.result)):
            child.reset_mock(visited, return_value=return_value, side_effect=side_effect)

    def _get_child_mock(self, /, **options: Any) -> Any:
        kind = type(self).__bases__[-1]
        if not issubclass(kind, Mock):
            kind = MagicMock if issubclass(kind, NonCallableMagicMock) else Mock
        return kind(**options)

    @property
    def return_value(self) -> Any:
        state = self._mock_state
        if state.result is DEFAULT and state.wrapped is None:
            state.result = _new_child(self, "()")
        return state.result

    @return_value.setter
    def return_value(self, value: Any) -> None:
        self._mock_state.result = value
        _adopt(self, value, "()")

    @property
    def side_effect(self) -> Any:
        return self._mock_state.side_effect

    @side_effect.setter
    def side_effect(self, effect: Any) -> None:
        is_series = not callable(effect) and hasattr(effect, "__iter__")
        self._mock_state.side_effect = iter(effect) if is_series else effect

    __class__: Any = property(lambda self: self._mock_state.spec_class or type(self))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_mock_"):
            raise AttributeError(name)
        state = self._mock_state
        if state.allowed is not None and (name not in state.allowed or name in _SPECIALS):
            raise AttributeError(f"Mock object has no attribute {name!r}")
        if state.allowed is None and name.startswith("__") and name.endswith("__") \
                or state.children.get(name) is _DELETED:
            raise AttributeError(name)
        is_slip = name.startswith(("assert", "assret", "asert", "aseert", "assrt")) \
            or hasattr(CallChecks, "assert_" + name)
        if is_slip and state.allowed is None and not state.is_unsafe:
            raise AttributeError(f"{name!r} is not a valid assertion. Use a spec for the mock if "
                                 f"{name!r} is meant to be an attribute.")
        if name not in state.children:
            wrapped = None if state.wrapped is None else getattr(state.wrapped, name)
            state.children[name] = _new_child(self, name, wraps=wrapped)
        return state.children[name]

    def __setattr__(self, name: str, value: Any) -> None:
        state = self._mock_state
        if name in ("return_value", "side_effect", *_RECORDS):
            return object.__setattr__(self, name, value)
        if name == "__class__":
            state.spec_class = value
            return
        if name in _UNSUPPORTED:
            raise AttributeError(f"Attempting to set unsupported magic method {name!r}.")
        if state.allowed is not None and name not in state.allowed \
                and (state.is_strict or name in _SPECIALS):
            raise AttributeError(f"Mock object has no attribute {name!r}")
        if state.is_sealed and not hasattr(self, name):
            raise AttributeError(f"Cannot set {joined(_full_name(self), name)}")
        state.children.pop(name, None)
        if not isinstance(value, PropertyMock) and _adopt(self, value, name):
            state.children[name] = value
        if name not in _SPECIALS:
            return object.__setattr__(self, name, value)
        is_plain = callable(value) and not is_mock(value)
        setattr(type(self), name, (lambda *args: value(*args)) if is_plain else value)

    def __delattr__(self, name: str) -> None:
        if self._mock_state.children.get(name) is _DELETED:
            raise AttributeError(name)
        if name in _SPECIALS and name in vars(type(self)):
            delattr(type(self), name)
        vars(self).pop(name, None)
        self._mock_state.children[name] = _DELETED

    def __dir__(self) -> list[str]:
        state = self._mock_state
        own = [name for name in (*dir(type(self)), *vars(self)) if not name.startswith("_")]
        return sorted({name for name in (*own, *(state.allowed or ()), *state.children)
                       if state.children.get(name) is not _DELETED})

    def __repr__(self) -> str:
        state, name = self._mock_state, _full_name(self)
        details = f" name={name!r}" * (name != "mock")
        if state.spec_class is not None:
            details += f" spec{'_set' * state.is_strict}={state.spec_class.__name__!r}"
        return f"<{type(self).__name__}{details} id='{id(self)}'>"


class Mock(NonCallableMock):
    """A mock that can be called. It gives its `return_value`, unless a `side_effect` decides."""

    def __init__(self, spec: Any = None, side_effect: Any = None, return_value: Any = DEFAULT,
                 *args: Any, **options: Any) -> None:
        self.side_effect, self.return_value = side_effect, return_value
        super().__init__(spec, *args, **options)

    def __call__(self, /, *args: Any, **keywords: Any) -> Any:
        if self._mock_state.checks_calls and self._mock_state.signature:
            self._mock_state.signature.bind(*args, **keywords)
        record = _Call((args, keywords))
        vars(self).update(called=True, call_count=self.call_count + 1, call_args=record)
        self.call_args_list.append(record)
        for ancestor, path in _lineage(self):
            ancestor.mock_calls.append(_Call((path, args, keywords)))
            if path and "()" not in path and not path.endswith("__"):
                ancestor.method_calls.append(_Call((path, args, keywords)))
        return self._mock_answer(args, keywords)

    def _mock_effect(self, args: tuple, keywords: dict) -> Any:
        effect = self.side_effect
        if effect is None:
            return DEFAULT
        if callable(effect) and not _is_exception(effect):
            return effect(*args, **keywords)
        if _is_exception(outcome := effect if _is_exception(effect) else next(effect)):
            raise outcome
        return outcome

    def _mock_result(self, args: tuple, keywords: dict) -> Any:
        result = self.return_value
        return self._mock_state.wrapped(*args, **keywords) if result is DEFAULT else result

    def _mock_answer(self, args: tuple, keywords: dict) -> Any:
        outcome = self._mock_effect(args, keywords)
        return self._mock_result(args, keywords) if outcome is DEFAULT else outcome


class _Awaited(AwaitChecks):
    """Makes a mock answer with a coroutine."""

    _is_coroutine_marker = staticmethod(getattr(inspect, "markcoroutinefunction"))

    def _mock_forget(self: Any) -> None:
        NonCallableMock._mock_forget(self)
        vars(self)["await_args_list"] = _CallList()

    async def _mock_answer(self: Any, args: tuple, keywords: dict) -> Any:
        self.await_args_list.append(_Call((args, keywords)))
        try:
            outcome = self._mock_effect(args, keywords)
        except StopIteration:
            raise StopAsyncIteration from None
        if inspect.iscoroutinefunction(self.side_effect):
            outcome = await outcome
        if outcome is not DEFAULT:
            return outcome
        outcome = self._mock_result(args, keywords)
        is_passed_on = self.return_value is DEFAULT and inspect.iscoroutine(outcome)
        return await outcome if is_passed_on else outcome


async def _one_by_one(items: Any) -> Any:
    for item in items:
        yield item


class _Special:
    """Makes the mock for a special method when that is first used."""

    def __init__(self, mock: Any, name: str) -> None:
        self.mock, self.name = mock, name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        mock, name = self.mock, self.name
        method = AsyncMock() if name in _ASYNC_SPECIALS \
            else MagicMock() if isinstance(mock, AsyncMock) else mock._get_child_mock()
        state = method._mock_state
        _adopt(mock, method, name)
        if name in ("__hash__", "__str__", "__sizeof__"):
            state.result = getattr(object, name)(mock)
        elif name == "__fspath__":
            state.result = f"{type(mock).__name__}/{_full_name(mock)}/{id(mock)}"
        elif name in ("__eq__", "__ne__"):
            state.side_effect = lambda other: DEFAULT if state.result is not DEFAULT \
                else name == "__eq__" if other is mock else NotImplemented
        elif name in ("__iter__", "__aiter__"):
            start: Any = iter if name == "__iter__" else _one_by_one
            state.side_effect = lambda: start(() if state.result is DEFAULT else state.result)
        else:
            state.result = _USUAL_RESULTS.get(name, DEFAULT)
        mock._mock_state.children[name] = method
        setattr(type(mock), name, method)
        return method


class NonCallableMagicMock(NonCallableMock):
    """A mock that also has the special methods, but cannot be called."""

    def mock_add_spec(self, spec: Any, spec_set: bool = False) -> None:
        super().mock_add_spec(spec, spec_set)
        allowed, own_class = self._mock_state.allowed, type(self)
        for name in _READY_SPECIALS:
            if allowed is not None and name not in allowed:
                if name in vars(own_class):
                    delattr(own_class, name)
            elif vars(own_class).get(name) is None:
                setattr(own_class, name, _Special(self, name))


class MagicMock(Mock, NonCallableMagicMock):
    """A mock that can be called, and has the special methods."""


class AsyncMock(_Awaited, MagicMock):
    """A mock of a coroutine function."""

    def _get_child_mock(self, /, **options: Any) -> Any:
        return (AsyncMock if self._mock_state.allowed is None else MagicMock)(**options)


class PropertyMock(Mock):
    """A mock to put on a class, where reading it is a call and so is assigning to it."""

    def _get_child_mock(self, /, **options: Any) -> Any:
        return MagicMock(**options)

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self()

    def __set__(self, instance: Any, value: Any) -> None:
        self(value)


def seal(mock: Any) -> None:
    """Stop a mock and its children from growing new attributes."""
    state = mock._mock_state
    state.is_sealed = True
    for child in filter(is_mock, (*state.children.values(), state.result)):
        if child._mock_state.parent is mock:
            seal(child)
