"""The normal distribution."""

from __future__ import annotations

from math import erfc, exp, hypot, log, sqrt, tau

from ._exact import StatisticsError, Sums

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "statistics"  # What is defined here belongs to the public module.


def standard_cdf(z: float) -> float:
    return 0.5 * erfc(-z / sqrt(2.0))


def standard_quantile(p: float) -> float:
    """Invert `standard_cdf` by Newton's method on its logarithm, which is concave."""
    if p >= 0.5:
        return -standard_quantile(1.0 - p) if p > 0.5 else 0.0
    z = max(-sqrt(-2.0 * log(p)), -37.5)
    for _ in range(100):
        below = standard_cdf(z)
        step = log(below / p) * below * sqrt(tau) / exp(-z * z / 2.0)
        z -= step
        if abs(step) <= 1e-15 * max(abs(z), 1.0):
            break
    return z


class NormalDist:
    """A normal distribution, with a mean and a standard deviation."""

    __slots__ = ("_mu", "_sigma")

    def __init__(self, mu: float = 0.0, sigma: float = 1.0) -> None:
        if sigma < 0:
            raise StatisticsError("sigma must be non-negative")
        self._mu, self._sigma = float(mu), float(sigma)

    @classmethod
    def from_samples(cls, data: Any) -> Any:
        """Return the distribution with the mean and deviation of a sample."""
        sums = Sums(data)
        if sums.count < 2:
            raise StatisticsError("stdev requires at least two data points")
        return cls(sums.total() / sums.count,
                   sums.root(sums.squared_deviations() / (sums.count - 1)))

    mean = median = mode = property(lambda self: self._mu)
    stdev = property(lambda self: self._sigma)
    variance = property(lambda self: self._sigma * self._sigma)

    def _require_spread(self, method: str) -> None:
        if not self._sigma:
            raise StatisticsError(f"{method}() not defined when sigma is zero")

    def samples(self, n: int, *, seed: Any = None) -> list[float]:
        """Return n random values."""
        import random
        draw = random.random if seed is None else random.Random(seed).random
        return [self.inv_cdf(draw()) for _ in range(n)]

    def pdf(self, x: float) -> float:
        """Return the density at x."""
        self._require_spread("pdf")
        offset = x - self._mu
        return exp(offset * offset / (-2.0 * self.variance)) / sqrt(tau * self.variance)

    def cdf(self, x: float) -> float:
        """Return the probability of a value no greater than x."""
        self._require_spread("cdf")
        return 0.5 * erfc((self._mu - x) / (self._sigma * sqrt(2.0)))

    def inv_cdf(self, p: float) -> float:
        """Return the x at which `cdf` is p."""
        if p <= 0.0 or p >= 1.0:
            raise StatisticsError("p must be in the range 0.0 < p < 1.0")
        return self._mu + standard_quantile(p) * self._sigma

    def quantiles(self, n: int = 4) -> list[float]:
        """Return the n - 1 points that cut it into equally likely intervals."""
        return [self.inv_cdf(step / n) for step in range(1, n)]

    def zscore(self, x: float) -> float:
        """Return how many deviations x is above the mean."""
        self._require_spread("zscore")
        return (x - self._mu) / self._sigma

    def overlap(self, other: NormalDist) -> float:
        """Return the area that lies under both densities."""
        if not isinstance(other, NormalDist):
            raise TypeError("Expected another NormalDist instance")
        narrow, wide = sorted((self, other), key=lambda each: (each._sigma, each._mu))
        narrow._require_spread("overlap")
        gap, excess = wide._mu - narrow._mu, wide.variance - narrow.variance
        if not excess:
            return 2.0 * standard_cdf(-abs(gap) / (2.0 * narrow._sigma))
        # The densities cross twice. Between the crossings the wide one is the lower.
        middle = narrow._mu - gap * narrow.variance / excess
        reach = narrow._sigma * wide._sigma / excess \
            * sqrt(gap * gap + excess * log(wide.variance / narrow.variance))
        masses = [each.cdf(middle + reach) - each.cdf(middle - reach) for each in (narrow, wide)]
        return 1.0 - masses[0] + masses[1]

    def __add__(self, other: Any) -> NormalDist:
        if isinstance(other, NormalDist):
            return NormalDist(self._mu + other._mu, hypot(self._sigma, other._sigma))
        return NormalDist(self._mu + other, self._sigma)

    def __sub__(self, other: Any) -> NormalDist:
        return self + -other

    def __rsub__(self, other: Any) -> NormalDist:
        return -self + other

    def __mul__(self, factor: float) -> NormalDist:
        return NormalDist(self._mu * factor, self._sigma * abs(factor))

    def __truediv__(self, divisor: float) -> NormalDist:
        return NormalDist(self._mu / divisor, self._sigma / abs(divisor))

    __radd__, __rmul__ = __add__, __mul__

    def __pos__(self) -> NormalDist:
        return NormalDist(self._mu, self._sigma)

    def __neg__(self) -> NormalDist:
        return NormalDist(-self._mu, self._sigma)

    def __getstate__(self) -> tuple:
        return self._mu, self._sigma

    def __setstate__(self, state: tuple) -> None:
        self._mu, self._sigma = state

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, NormalDist):
            return NotImplemented
        return self._mu == other._mu and self._sigma == other._sigma

    def __hash__(self) -> int:
        return hash((self._mu, self._sigma))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mu={self._mu!r}, sigma={self._sigma!r})"
