"""Kernel density estimation: a smooth distribution from a sample."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from math import atan, cos, cosh, exp, inf, pi, sin, sqrt, tau

from ._exact import StatisticsError
from ._normal import standard_cdf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__name__ = "statistics"  # What is defined here belongs to the public module.

# The density and the cumulative probability of each kernel, and how far from zero it reaches.
_KERNELS: dict[str, tuple] = {
    "normal": (lambda t: exp(-t * t / 2) / sqrt(tau), standard_cdf, inf),
    "logistic": (lambda t: 0.5 / (1 + cosh(t)), lambda t: 1 / (1 + exp(-t)), inf),
    "sigmoid": (lambda t: 1 / (pi * cosh(t)), lambda t: 2 / pi * atan(exp(t)), inf),
    "rectangular": (lambda t: 0.5, lambda t: (t + 1) / 2, 1),
    "triangular": (lambda t: 1 - abs(t), lambda t: 0.5 + t - t * abs(t) / 2, 1),
    "parabolic": (lambda t: 0.75 * (1 - t * t), lambda t: 0.5 + (3 * t - t ** 3) / 4, 1),
    "quartic": (lambda t: 15 / 16 * (1 - t * t) ** 2,
                lambda t: 0.5 + (15 * t - 10 * t ** 3 + 3 * t ** 5) / 16, 1),
    "triweight": (lambda t: 35 / 32 * (1 - t * t) ** 3,
                  lambda t: 0.5 + (35 * t - 35 * t ** 3 + 21 * t ** 5 - 5 * t ** 7) / 32, 1),
    "cosine": (lambda t: pi / 4 * cos(pi * t / 2), lambda t: (1 + sin(pi * t / 2)) / 2, 1),
}
_SYNONYMS = {"gauss": "normal", "uniform": "rectangular", "epanechnikov": "parabolic",
             "biweight": "quartic"}


def _checked_kernel(data: Any, h: float, kernel: str) -> tuple:
    if not len(data):
        raise StatisticsError("Empty data sequence")
    if not isinstance(data[0], (int, float)):
        raise TypeError("Data sequence must contain ints or floats")
    if h <= 0.0:
        raise StatisticsError(f"Bandwidth h must be positive, not {h=!r}")
    if _SYNONYMS.get(kernel, kernel) not in _KERNELS:
        raise StatisticsError(f"Unknown kernel name: {kernel!r}")
    return _KERNELS[_SYNONYMS.get(kernel, kernel)]


def kde(data: Any, h: float, kernel: str = "normal", *, cumulative: bool = False) -> Callable:
    """Return the estimated density of a sample as a function, smoothed over a bandwidth h."""
    density, probability, reach = _checked_kernel(data, h, kernel)
    ordered: list = []

    def estimate(x: float) -> float:
        if len(ordered) != len(data):
            ordered[:] = sorted(data)
        first, last = bisect_left(ordered, x - h * reach), bisect_right(ordered, x + h * reach)
        offsets = [(x - point) / h for point in ordered[first:last]]
        if cumulative:
            return sum(map(probability, offsets), first) / len(data)
        return sum(map(density, offsets)) / (len(data) * h)
    estimate.__name__ = "cdf" if cumulative else "pdf"
    estimate.__doc__ = f"{'CDF' if cumulative else 'PDF'} estimate with {h=!r} and {kernel=!r}"
    return estimate


def _invert(probability: Callable, reach: float, p: float) -> float:
    low, high = -min(reach, 64.0), min(reach, 64.0)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if probability(middle) < p else (low, middle)
    return high


def kde_random(data: Any, h: float, kernel: str = "normal", *, seed: Any = None) -> Callable:
    """Return a function that draws from the density that `kde` estimates."""
    from random import Random
    _, probability, reach = _checked_kernel(data, h, kernel)
    source = Random(seed)

    def draw() -> float:
        return source.choice(data) + h * _invert(probability, reach, source.random())
    draw.__doc__ = f"Random KDE selection with {h=!r} and {kernel=!r}"
    return draw
