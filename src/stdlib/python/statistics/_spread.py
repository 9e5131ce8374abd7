"""Measures of how data vary, alone and together."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import namedtuple
from fractions import Fraction

from ._exact import StatisticsError, Sums

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "statistics"  # What is defined here belongs to the public module.

LinearRegression = namedtuple("LinearRegression", "slope intercept")
_dot: Any = getattr(math, "sumprod")


def _mean_square(data: Any, centre: Any, name: str) -> tuple[Sums, Any]:
    sums = Sums(data)
    is_sample = not name.startswith("p")
    if sums.count <= is_sample:
        least = "two data points" if is_sample else "one data point"
        raise StatisticsError(f"{name} requires at least {least}")
    return sums, sums.squared_deviations(centre) / (sums.count - is_sample)


def variance(data: Any, xbar: Any = None) -> Any:
    """Return the variance of a sample."""
    return Sums.as_kind(*_mean_square(data, xbar, "variance"))


def pvariance(data: Any, mu: Any = None) -> Any:
    """Return the variance of a whole population."""
    return Sums.as_kind(*_mean_square(data, mu, "pvariance"))


def stdev(data: Any, xbar: Any = None) -> Any:
    """Return the standard deviation of a sample."""
    return Sums.root(*_mean_square(data, xbar, "stdev"))


def pstdev(data: Any, mu: Any = None) -> Any:
    """Return the standard deviation of a whole population."""
    return Sums.root(*_mean_square(data, mu, "pstdev"))


def _check_pairs(x: Any, y: Any, name: str) -> None:
    if len(x) != len(y):
        raise StatisticsError(f"{name} requires that both inputs have same number of data points")
    if len(x) < 2:
        raise StatisticsError(f"{name} requires at least two data points")


def _centre(data: Any) -> float:
    return math.fsum(data) / len(data)


def _centred(data: Any) -> list[float]:
    centre = _centre(data)
    return [number - centre for number in data]


def _ranks(data: Any) -> list[float]:
    """Tied values share the mean of their ranks."""
    ordered = sorted(data)
    return [(bisect_left(ordered, each) + bisect_right(ordered, each) + 1) / 2 for each in data]


def covariance(x: Any, y: Any, /) -> float:
    """Return the covariance of two samples."""
    _check_pairs(x, y, "covariance")
    return _dot(_centred(x), _centred(y)) / (len(x) - 1)


def correlation(x: Any, y: Any, /, *, method: str = "linear") -> float:
    """Return Pearson's correlation, or with `method="ranked"` Spearman's."""
    _check_pairs(x, y, "correlation")
    if method not in ("linear", "ranked"):
        raise ValueError(f"Unknown method: {method!r}")
    x, y = [_centred(_ranks(data) if method == "ranked" else data) for data in (x, y)]
    spreads = _dot(x, x), _dot(y, y)
    if not all(spreads):
        raise StatisticsError("at least one of the inputs is constant")
    if not all(map(math.isfinite, spreads)):
        return math.nan
    return _dot(x, y) / Sums(()).root(Fraction(spreads[0]) * Fraction(spreads[1]))


def linear_regression(x: Any, y: Any, /, *, proportional: bool = False) -> LinearRegression:
    """Return the line of least squares; if `proportional`, the best one through the origin."""
    _check_pairs(x, y, "linear regression")
    across, up = (x, y) if proportional else (_centred(x), _centred(y))
    if not (spread := _dot(across, across)):
        raise StatisticsError("x is constant")
    slope = float(_dot(across, up) / spread)
    return LinearRegression(slope, 0.0 if proportional else _centre(y) - slope * _centre(x))
