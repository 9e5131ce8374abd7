"""Exception groups, and the two steps of `except*` that take them apart and rejoin them."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__name__ = "builtins"  # What is defined here belongs to the public module.


class BaseExceptionGroup(BaseException):
    """A combination of multiple unrelated exceptions."""

    __slots__ = ("_message", "_exceptions")

    def __new__(cls, *args: Any, **keywords: Any) -> Any:
        message, members = _check_arguments(args)
        if all(isinstance(member, Exception) for member in members):
            if cls is BaseExceptionGroup:
                cls = ExceptionGroup
        elif cls is ExceptionGroup:
            raise TypeError("Cannot nest BaseExceptions in an ExceptionGroup")
        elif issubclass(cls, Exception):
            raise TypeError(f"Cannot nest BaseExceptions in '{cls.__name__}'")
        group: Any = BaseException.__new__(cls, *args)
        group._message = message
        group._exceptions = members
        return group

    def __class_getitem__(cls, item: Any) -> Any:
        from _generic_alias import GenericAlias
        return GenericAlias(cls, item)

    @property
    def message(self: Any) -> str:
        return self._message

    @property
    def exceptions(self: Any) -> tuple:
        return self._exceptions

    def __str__(self: Any) -> str:
        count = len(self._exceptions)
        return f"{self._message} ({count} sub-exception{'s' if count > 1 else ''})"

    def derive(self: Any, exceptions: Any, /) -> Any:
        """Return a group with this one's message and those members."""
        return BaseExceptionGroup(self._message, exceptions)

    def split(self, condition: Any, /) -> tuple:
        """Return the part of the group that meets the condition, and the rest."""
        return _partition(self, _as_predicate(condition), True)

    def subgroup(self, condition: Any, /) -> Any:
        """Return the part of the group that meets the condition, or None."""
        return _partition(self, _as_predicate(condition), False)[0]


class ExceptionGroup(BaseExceptionGroup, Exception):
    pass


def _check_arguments(args: tuple) -> tuple[str, tuple]:
    if len(args) != 2:
        raise TypeError(f"BaseExceptionGroup.__new__() takes exactly 2 arguments "
                        f"({len(args)} given)")
    message, members = args
    if not isinstance(message, str):
        found = "None" if message is None else type(message).__name__
        raise TypeError(f"BaseExceptionGroup.__new__() argument 1 must be str, not {found}")
    if isinstance(members, dict) or not hasattr(type(members), "__getitem__"):
        raise TypeError("second argument (exceptions) must be a sequence")
    members = tuple(members)
    if not members:
        raise ValueError("second argument (exceptions) must be a non-empty sequence")
    for index, member in enumerate(members):
        if not isinstance(member, BaseException):
            raise ValueError(f"Item {index} of second argument (exceptions) is not an exception")
    return message, members


def _is_exception_class(candidate: Any) -> bool:
    return isinstance(candidate, type) and issubclass(candidate, BaseException)


def _as_predicate(condition: Any) -> Callable:
    if callable(condition) and not isinstance(condition, type):
        return condition
    classes = condition if type(condition) is tuple else (condition,)
    if not all(map(_is_exception_class, classes)):
        raise TypeError("expected an exception type, a tuple of exception types, "
                        "or a callable (other than a class)")
    return lambda exception: any(base in classes for base in type(exception).__mro__)


def _partition(exception: Any, predicate: Callable, wants_rest: bool) -> tuple:
    if predicate(exception):
        return exception, None
    if not isinstance(exception, BaseExceptionGroup):
        return None, exception if wants_rest else None
    parts = [_partition(member, predicate, wants_rest) for member in exception.exceptions]
    return (_regroup(exception, [matched for matched, _ in parts]),
            _regroup(exception, [rest for _, rest in parts]))


def _regroup(original: Any, members: list) -> Any:
    """Make a group of some members that carries the history of the original."""
    members = [member for member in members if member is not None]
    if not members:
        return None
    group: Any = original.derive(members)
    if not isinstance(group, BaseExceptionGroup):
        raise TypeError("derive must return an instance of BaseExceptionGroup")
    group.__traceback__ = original.__traceback__
    group.__context__ = original.__context__
    group.__cause__ = original.__cause__
    notes: Any = getattr(original, "__notes__", None)
    if hasattr(type(notes), "__getitem__") and not isinstance(notes, dict):
        group.__notes__ = list(notes)
    return group


def match_star(exception: Any, types: Any) -> tuple:
    """Divide what is still unhandled into the part for one `except*` clause and the rest."""
    classes = types if isinstance(types, tuple) else (types,)
    if not all(map(_is_exception_class, classes)):
        raise TypeError("catching classes that do not inherit from BaseException is not allowed")
    if any(issubclass(each, BaseExceptionGroup) for each in classes):
        raise TypeError("catching ExceptionGroup with except* is not allowed. "
                        "Use except instead.")
    if exception is None:
        return None, None
    is_group = isinstance(exception, BaseExceptionGroup)
    if any(base in classes for base in type(exception).__mro__):
        return exception if is_group else BaseExceptionGroup("", (exception,)), None
    if not is_group:
        return None, exception
    parts = exception.split(types)
    method = f"{type(exception).__name__}.split"
    if type(parts) is not tuple:
        raise TypeError(f"{method} must return a tuple, not {type(parts).__name__}")
    if len(parts) < 2:
        raise TypeError(f"{method} must return a 2-tuple, got tuple of size {len(parts)}")
    return parts[:2]


def _leaves(exception: Any) -> Iterator:
    if isinstance(exception, BaseExceptionGroup):
        for member in exception.exceptions:
            yield from _leaves(member)
    else:
        yield exception


def _is_passed_on(exception: Any, original: Any) -> bool:
    """A part that was left over, or re-raised by a bare `raise`, has gained no history."""
    return (exception.__traceback__ is original.__traceback__
            and exception.__cause__ is original.__cause__
            and exception.__context__ is original.__context__)


def combine_raised(original: Any, outcomes: list) -> Any:
    """Return what a `try` with `except*` clauses raises at its end, or None."""
    outcomes = [outcome for outcome in outcomes if outcome is not None]
    if not isinstance(original, BaseExceptionGroup):
        return outcomes[0] if outcomes else None
    raised = [outcome for outcome in outcomes if not _is_passed_on(outcome, original)]
    survivors = {id(leaf) for outcome in outcomes if _is_passed_on(outcome, original)
                 for leaf in _leaves(outcome)}
    if survivors:
        raised.append(_partition(original, lambda part: id(part) in survivors, False)[0])
    if len(raised) > 1:
        return BaseExceptionGroup("", raised)
    return raised[0] if raised else None
