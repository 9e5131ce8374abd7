"""Measures of where the middle of some data is."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter

from ._exact import StatisticsError, Sums

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "statistics"  # What is defined here belongs to the public module.


def mean(data: Any) -> Any:
    """Return the arithmetic mean, rounded only once."""
    sums = Sums(data)
    if not sums.count:
        raise StatisticsError("mean requires at least one data point")
    return sums.as_kind(sums.total() / sums.count)


def fmean(data: Any, weights: Any = None) -> float:
    """Return the arithmetic mean as a float, which is quicker."""
    data = list(data)
    if weights is None:
        if not data:
            raise StatisticsError("fmean requires at least one data point")
        return math.fsum(data) / len(data)
    if len(weights := list(weights)) != len(data):
        raise StatisticsError("data and weights must be the same length")
    if not (whole := math.fsum(weights)):
        raise StatisticsError("sum of weights must be non-zero")
    return math.sumprod(data, weights) / whole  # type: ignore[attr-defined]


def geometric_mean(data: Any) -> float:
    """Return the nth root of the product of n numbers."""
    data = list(data)
    if not data:
        raise StatisticsError("Must have a non-empty dataset")
    for number in data:
        if number < 0:
            raise StatisticsError("No negative inputs allowed", number)
    logarithms = math.fsum([math.log(number) for number in data if number != 0])
    if 0 in data:
        return 0.0 if logarithms < math.inf else math.nan
    return math.exp(logarithms / len(data))


def harmonic_mean(data: Any, weights: Any = None) -> Any:
    """Return the reciprocal of the mean of the reciprocals: the right average of rates."""
    data = list(data)
    if not data:
        raise StatisticsError("harmonic_mean requires at least one data point")
    shares = [1] * len(data) if weights is None else list(weights)
    if len(shares) != len(data):
        raise StatisticsError("Number of weights does not match data size")
    if any(number == number and number < 0 for number in (*data, *shares)):
        raise StatisticsError("harmonic mean does not support negative values")
    if len(data) == 1 and weights is None:
        return data[0]
    try:
        sums = Sums([share / number if share else 0 for share, number in zip(shares, data)])
    except ZeroDivisionError:
        return 0
    if sums.total() == 0:
        raise StatisticsError("Weighted sum must be positive")
    return sums.as_kind((sum(shares) if sums.unbounded else Sums(shares).total()) / sums.total())


def _in_order(data: Any) -> list:
    if not (ordered := sorted(data)):
        raise StatisticsError("no median for empty data")
    return ordered


def median(data: Any) -> Any:
    """Return the middle value, or the mean of the middle two."""
    ordered = _in_order(data)
    half, is_odd = divmod(len(ordered), 2)
    return ordered[half] if is_odd else (ordered[half - 1] + ordered[half]) / 2


def median_low(data: Any) -> Any:
    """Return the middle value, or the lesser of the middle two."""
    return (ordered := _in_order(data))[(len(ordered) - 1) // 2]


def median_high(data: Any) -> Any:
    """Return the middle value, or the greater of the middle two."""
    return (ordered := _in_order(data))[len(ordered) // 2]


def median_grouped(data: Any, interval: Any = 1.0) -> float:
    """Estimate the median of data that were rounded to the centres of bins that wide."""
    ordered = _in_order(data)
    centre = ordered[len(ordered) // 2]
    if isinstance(centre, (str, bytes)) or isinstance(interval, (str, bytes)):
        raise TypeError("Value cannot be converted to a float")
    below, through = bisect_left(ordered, centre), bisect_right(ordered, centre)
    width = float(interval)
    return float(centre) - width / 2 + width * (len(ordered) / 2 - below) / (through - below)


def multimode(data: Any) -> list:
    """Return all the commonest values, in order of first appearance."""
    counts = Counter(iter(data))
    most = max(counts.values(), default=0)
    return [value for value, count in counts.items() if count == most]


def mode(data: Any) -> Any:
    """Return the commonest value; of several, the first to appear."""
    if not (modes := multimode(data)):
        raise StatisticsError("no mode for empty data")
    return modes[0]


def quantiles(data: Any, *, n: int = 4, method: str = "exclusive") -> list:
    """Return the n - 1 points that cut the data into equally likely intervals."""
    if n < 1:
        raise StatisticsError("n must be at least 1")
    ordered = sorted(data)
    if not ordered:
        raise StatisticsError("must have at least one data point")
    if len(ordered) == 1:
        return ordered * (n - 1)
    if method not in ("exclusive", "inclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    margin = method == "exclusive"  # The population is taken to reach beyond each end.
    cuts = []
    for step in range(1, n):
        position = step * (len(ordered) - 1 + 2 * margin) - margin * n  # In nths of an index.
        index = min(max(position // n, 0), len(ordered) - 2)
        beyond = position - index * n
        cuts.append((ordered[index] * (n - beyond) + ordered[index + 1] * beyond) / n)
    return cuts
