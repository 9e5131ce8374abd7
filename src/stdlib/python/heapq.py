"""Priority queues kept in plain lists, where `heap[0]` is always the smallest item."""

from _heapq import (  # type: ignore[attr-defined]
    heapify, heapify_max, heappop, heappop_max, heappush, heappush_max, heappushpop,
    heappushpop_max, heapreplace, heapreplace_max,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any
    Key = Callable[[Any], Any] | None

__all__ = [
    "heappush", "heappop", "heapify", "heapreplace", "heappushpop", "heappush_max", "heappop_max",
    "heapify_max", "heapreplace_max", "heappushpop_max", "nlargest", "nsmallest", "merge",
]


def merge(*iterables: "Iterable[Any]", key: "Key" = None, reverse: bool = False) -> "Iterator[Any]":
    """Lazily merges sorted iterables into one sorted stream."""
    push, pop, replace = heappush, heappop, heapreplace
    if reverse:
        push, pop, replace = heappush_max, heappop_max, heapreplace_max
    # The front item of each source. Its turn settles ties in favour of the earlier source.
    fronts: "list[tuple[Any, int, Any, Iterator[Any]]]" = []
    for number, source in enumerate(iter(iterable) for iterable in iterables):
        for item in source:
            turn = -number if reverse else number
            push(fronts, (item if key is None else key(item), turn, item, source))
            break
    while fronts:
        _, turn, item, source = fronts[0]
        yield item
        if len(fronts) == 1:
            yield from source
            return
        for item in source:
            replace(fronts, (item if key is None else key(item), turn, item, source))
            break
        else:
            pop(fronts)


def _best(count: int, iterable: "Iterable[Any]", key: "Key", largest: bool) -> "list[Any]":
    """Gathers the items that might be among the best, and weeds them whenever they pile up."""
    if count <= 0:
        return []
    if hasattr(iterable, "__len__") and len(iterable) <= 4 * count:  # type: ignore[arg-type]
        return sorted(iterable, key=key, reverse=largest)[:count]

    def weed() -> None:
        kept.sort(key=lambda pair: pair[0], reverse=largest)
        del kept[count:]

    kept: "list[tuple[Any, Any]]" = []
    has_bar = False
    bar: "Any" = None
    for item in iterable:
        rank = item if key is None else key(item)
        if has_bar and not (bar < rank if largest else rank < bar):
            continue
        kept.append((rank, item))
        if len(kept) > 2 * count + 8:
            weed()
            has_bar, bar = True, kept[-1][0]
    weed()
    return [item for _, item in kept]


def nsmallest(n: int, iterable: "Iterable[Any]", key: "Key" = None) -> "list[Any]":
    """Gives `sorted(iterable, key=key)[:n]`, without holding all of the items."""
    return _best(n, iterable, key, largest=False)


def nlargest(n: int, iterable: "Iterable[Any]", key: "Key" = None) -> "list[Any]":
    """Gives `sorted(iterable, key=key, reverse=True)[:n]`, without holding all of the items."""
    return _best(n, iterable, key, largest=True)
