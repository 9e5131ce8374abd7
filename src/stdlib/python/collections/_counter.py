"""A dict that counts things."""

from __future__ import annotations

from _collections import _count_elements
from operator import itemgetter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator, NoReturn

__name__ = "collections"  # What is defined here belongs to the public module.

_count_of = itemgetter(1)


def _is_mapping(source: Any) -> bool:
    if isinstance(source, (str, list, tuple, dict)):
        return isinstance(source, dict)
    from collections.abc import Mapping
    return isinstance(source, Mapping)


class Counter(dict):
    """A multiset: maps each element to how often it occurs, and a missing one to zero."""

    def __init__(self, iterable: Any = None, /, **counts: Any) -> None:
        super().__init__()
        self.update(iterable, **counts)

    def __missing__(self, element: Any) -> int:
        return 0

    def total(self) -> Any:
        """Return the sum of the counts."""
        return sum(self.values())

    def most_common(self, n: int | None = None) -> list:
        """Return the n commonest (element, count) pairs, or all; ties keep their order."""
        if n is None:
            return sorted(self.items(), key=_count_of, reverse=True)
        import heapq
        return heapq.nlargest(n, self.items(), key=_count_of)

    def elements(self) -> Iterator:
        """Iterate over the elements, repeating each as often as it is counted."""
        from itertools import chain, repeat
        return chain.from_iterable(repeat(element, count) for element, count in self.items())

    @classmethod
    def fromkeys(cls, iterable: Any, v: Any = None) -> NoReturn:
        raise NotImplementedError("Counter.fromkeys() is undefined.  "
                                  "Use Counter(iterable) instead.")

    def update(self, iterable: Any = None, /, **counts: Any) -> None:
        """Add the counts of a mapping, or count the elements of an iterable."""
        if iterable is None:
            pass
        elif not _is_mapping(iterable):
            _count_elements(self, iterable)
        elif not self:
            super().update(iterable)
        else:
            for element, count in iterable.items():
                self[element] = count + self.get(element, 0)
        if counts:
            self.update(counts)

    def subtract(self, iterable: Any = None, /, **counts: Any) -> None:
        """Take counts away. They may become zero or negative."""
        for source in (iterable, counts):
            if source is not None:
                pairs = source.items() if _is_mapping(source) else ((each, 1) for each in source)
                for element, count in pairs:
                    self[element] = self.get(element, 0) - count

    def copy(self) -> Any:
        return type(self)(self)

    def __reduce__(self) -> tuple:
        return type(self), (dict(self),)

    def __delitem__(self, element: Any) -> None:
        self.pop(element, None)

    def __repr__(self) -> str:
        try:
            entries = dict(self.most_common())
        except TypeError:
            entries = dict(self)
        return f"{type(self).__name__}({entries or ''})"

    def _pairs(self, other: Counter) -> Iterator:
        """Yield each element of either counter with both its counts."""
        for element, count in self.items():
            yield element, count, other[element]
        for element, count in other.items():
            if element not in self:
                yield element, 0, count

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return dict.__eq__(self, other) or all(a == b for _, a, b in self._pairs(other))

    def __ne__(self, other: Any) -> Any:
        return not self == other if isinstance(other, Counter) else NotImplemented

    def __le__(self, other: Any) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return all(mine <= theirs for _, mine, theirs in self._pairs(other))

    def __ge__(self, other: Any) -> Any:
        return Counter.__le__(other, self) if isinstance(other, Counter) else NotImplemented

    def __lt__(self, other: Any) -> Any:
        return self <= other and self != other if isinstance(other, Counter) else NotImplemented

    def __gt__(self, other: Any) -> Any:
        return self >= other and self != other if isinstance(other, Counter) else NotImplemented

    def _combined(self, other: Any, combine: Callable) -> Any:
        """Combine the counts pair by pair, and keep the positive results."""
        if not isinstance(other, Counter):
            return NotImplemented
        return Counter({element: count for element, mine, theirs in self._pairs(other)
                        if (count := combine(mine, theirs)) > 0})

    def _absorb(self, other: Any, combine: Callable, elements: Any) -> Any:
        for element in elements:
            self[element] = combine(self[element], other[element])
        for element in [element for element, count in self.items() if not count > 0]:
            del self[element]
        return self

    def __add__(self, other: Any) -> Any:
        return self._combined(other, lambda mine, theirs: mine + theirs)

    def __sub__(self, other: Any) -> Any:
        return self._combined(other, lambda mine, theirs: mine - theirs)

    def __or__(self, other: Any) -> Any:
        return self._combined(other, max)

    def __and__(self, other: Any) -> Any:
        return self._combined(other, min)

    def __pos__(self) -> Counter:
        return Counter({element: count for element, count in self.items() if count > 0})

    def __neg__(self) -> Counter:
        return Counter({element: 0 - count for element, count in self.items() if count < 0})

    def __iadd__(self, other: Any) -> Any:
        return self._absorb(other, lambda mine, theirs: mine + theirs, other.keys())

    def __isub__(self, other: Any) -> Any:
        return self._absorb(other, lambda mine, theirs: mine - theirs, other.keys())

    def __ior__(self, other: Any) -> Any:
        return self._absorb(other, max, other.keys())

    def __iand__(self, other: Any) -> Any:
        return self._absorb(other, min, self)
