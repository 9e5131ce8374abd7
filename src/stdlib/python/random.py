"""Pseudo-random numbers. For a given seed, every function gives the numbers that CPython does.

That fixes each method's algorithm, and the order of its draws and of its arithmetic. The generator
and the commonest methods are native, in `_random.Random`.
"""

import _random
import math
from bisect import bisect_right
from itertools import accumulate, repeat
from operator import index

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, NoReturn

__all__ = [  # noqa: F822
    "Random", "SystemRandom", "betavariate", "binomialvariate", "choice", "choices", "expovariate",
    "gammavariate", "gauss", "getrandbits", "getstate", "lognormvariate", "normalvariate",
    "paretovariate", "randbytes", "randint", "random", "randrange", "sample", "seed", "setstate",
    "shuffle", "triangular", "uniform", "vonmisesvariate", "weibullvariate",
]

_FRACTION_BITS = 53


def _legacy_seed(text: "str | bytes") -> int:
    """The hash that Python 2 gave a string."""
    codes = list(map(ord, text)) if isinstance(text, str) else list(text)
    state = codes[0] << 7 if codes else 0
    for code in codes:
        state = (state * 1000003 ^ code) % 2**64
    return state ^ len(codes)


def _is_sequence(value: object) -> bool:
    if isinstance(value, (list, tuple, range, str)):
        return True
    from collections.abc import Sequence
    return isinstance(value, Sequence)


class Random(_random.Random):
    """A generator with a state of its own. A subclass may replace `random` or `getrandbits`."""

    VERSION = 3

    def __init__(self, x: "Any" = None) -> None:
        self.seed(x)
        # `gauss` makes its numbers two at a time.
        self.gauss_next: float | None = None

    def __init_subclass__(cls, /, **keywords: "Any") -> None:
        # Integers come from whichever source of numbers was defined most recently.
        sources = {"_randbelow", "getrandbits", "random"}
        defined = next(filter(None, (sources & vars(base).keys() for base in cls.__mro__)))
        if "_randbelow" not in defined:
            by_bits = "getrandbits" in defined
            chosen = cls._randbelow_with_getrandbits if by_bits else cls._randbelow_by_fractions
            setattr(cls, "_randbelow", chosen)

    _randbelow_with_getrandbits = getattr(_random.Random, "_randbelow")

    def _randbelow_by_fractions(self, bound: int) -> int:
        span = 1 << _FRACTION_BITS
        if bound >= span:
            import warnings
            warnings.warn("Underlying random() generator does not supply \nenough bits to choose "
                          "from a population range this large.\nTo remove the range limitation, "
                          "add a getrandbits() method.")
            return math.floor(self.random() * bound)
        # The last, partial turn through the range would favour its small numbers.
        fair = (span - span % bound) / span
        while (fraction := self.random()) >= fair:
            pass
        return math.floor(fraction * span) % bound

    def seed(self, a: "Any" = None, version: int = 2) -> None:
        """Starts again from a number, a string or bytes; or, given None, unpredictably."""
        if version == 1 and isinstance(a, (str, bytes)):
            a = _legacy_seed(a)
        elif version == 2 and isinstance(a, (str, bytes, bytearray)):
            from hashlib import sha512
            data = a.encode() if isinstance(a, str) else bytes(a)
            a = int.from_bytes(data + sha512(data).digest())
        elif a is not None and not isinstance(a, (int, float, str, bytes, bytearray)):
            raise TypeError("The only supported seed types are:\n"
                            "None, int, float, str, bytes, and bytearray.")
        super().seed(a)
        self.gauss_next = None

    def getstate(self) -> "Any":
        """Gives a value from which `setstate` can resume."""
        return self.VERSION, super().getstate(), self.gauss_next

    def setstate(self, state: "Any") -> None:
        """Resumes from a value that `getstate` gave."""
        if state[0] not in (2, 3):
            raise ValueError(f"state with version {state[0]} passed to Random.setstate() "
                             f"of version {self.VERSION}")
        version, words, self.gauss_next = state
        super().setstate(words if version == 3 else tuple(index(word) % 2**32 for word in words))

    def __getstate__(self) -> "Any":
        return self.getstate()

    def __setstate__(self, state: "Any") -> None:
        self.setstate(state)

    def __reduce__(self) -> "Any":
        return type(self), (), self.getstate()

    def randbytes(self, n: int) -> bytes:
        """Draws n bytes."""
        return self.getrandbits(8 * n).to_bytes(n, "little")

    def sample(self, population: "Sequence[Any]", k: int, *,
               counts: "Iterable[int] | None" = None) -> "list[Any]":
        """Picks k items from different places. `counts` says how often each is repeated."""
        if not _is_sequence(population):
            raise TypeError("Population must be a sequence.  For dicts or sets, use sorted(d).")
        size = len(population)
        if counts is None:
            return [population[place] for place in self._distinct_places(size, k)]
        ends = list(accumulate(counts))
        if len(ends) != size:
            raise ValueError("The number of counts does not match the population")
        total = ends.pop() if ends else 0
        if not isinstance(total, int):
            raise TypeError("Counts must be integers")
        if total < 0:
            raise ValueError("Counts must be non-negative")
        return [population[bisect_right(ends, place)] for place in self._distinct_places(total, k)]

    def _distinct_places(self, size: int, count: int) -> "list[int]":
        if not 0 <= count <= size:
            raise ValueError("Sample larger than population or is negative")
        below = getattr(self, "_randbelow")
        # A few of many are drawn until they differ; many of a few are dealt from a pack.
        most_dealt = 21 + (4 ** math.ceil(math.log(3 * count, 4)) if count > 5 else 0)
        if size > most_dealt:
            drawn: dict[int, None] = {}
            wanted = index(count)
            while len(drawn) < wanted:
                drawn[below(size)] = None
            return list(drawn)
        pack = list(range(size))
        for left in range(size, size - count, -1):
            place = below(left)
            pack[place], pack[left - 1] = pack[left - 1], pack[place]
        return pack[size - count:][::-1]

    def choices(self, population: "Sequence[Any]", weights: "Any" = None, *,
                cum_weights: "Any" = None, k: int = 1) -> "list[Any]":
        """Picks k items, each time from the whole population, evenly or by weight."""
        draw = self.random
        size = len(population)
        if weights is None and cum_weights is None:
            return [population[math.floor(draw() * size)] for _ in repeat(None, k)]
        if cum_weights is None:
            if isinstance(weights, int):
                raise TypeError(f"The number of choices must be a keyword argument: k={weights!r}")
            cum_weights = list(accumulate(weights))
        elif weights is not None:
            raise TypeError("Cannot specify both weights and cumulative weights")
        if len(cum_weights) != size:
            raise ValueError("The number of weights does not match the population")
        total = cum_weights[-1] + 0.0
        if total <= 0.0:
            raise ValueError("Total of weights must be greater than zero")
        if not math.isfinite(total):
            raise ValueError("Total of weights must be finite")
        return [population[bisect_right(cum_weights, draw() * total, 0, size - 1)]
                for _ in repeat(None, k)]

    def triangular(self, low: float = 0.0, high: float = 1.0, mode: float | None = None) -> float:
        """Draws a float between the bounds, most likely near the mode."""
        fraction = self.random()
        if mode is not None and high == low:
            return low
        peak = 0.5 if mode is None else (mode - low) / (high - low)
        if fraction > peak:
            return high + (low - high) * math.sqrt((1.0 - fraction) * (1.0 - peak))
        return low + (high - low) * math.sqrt(fraction * peak)

    def normalvariate(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """Draws from a normal distribution, by Kinderman and Monahan's ratio of uniforms."""
        width = 4 * math.exp(-0.5) / math.sqrt(2.0)
        while True:
            across = width * (self.random() - 0.5)
            height = 1.0 - self.random()
            ratio = across / height
            if ratio * ratio / 4.0 <= -math.log(height):
                return mu + ratio * sigma

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """Draws from a normal distribution, by the Box-Muller transform."""
        deviate, self.gauss_next = self.gauss_next, None
        if deviate is None:
            angle = self.random() * math.tau
            radius = math.sqrt(-2.0 * math.log(1.0 - self.random()))
            deviate, self.gauss_next = math.cos(angle) * radius, math.sin(angle) * radius
        return mu + deviate * sigma

    def lognormvariate(self, mu: float, sigma: float) -> float:
        """Draws a number whose logarithm is normally distributed."""
        return math.exp(self.normalvariate(mu, sigma))

    def expovariate(self, lambd: float = 1.0) -> float:
        """Draws from the exponential distribution whose mean is `1 / lambd`."""
        return -math.log(1.0 - self.random()) / lambd

    def paretovariate(self, alpha: float) -> float:
        """Draws from the Pareto distribution with this shape."""
        return math.pow(1.0 - self.random(), -1.0 / alpha)

    def weibullvariate(self, alpha: float, beta: float) -> float:
        """Draws from the Weibull distribution with this scale and shape."""
        return alpha * math.pow(-math.log(1.0 - self.random()), 1.0 / beta)

    def vonmisesvariate(self, mu: float, kappa: float) -> float:
        """Draws an angle around `mu` with concentration `kappa`, by Best and Fisher's method."""
        if kappa <= 1e-6:
            return math.tau * self.random()
        spread = 0.5 / kappa
        envelope = spread + math.sqrt(1.0 + spread * spread)
        while True:
            cosine = math.cos(math.pi * self.random())
            slack = cosine / (envelope + cosine)
            test = self.random()
            if test < 1.0 - slack * slack or test <= (1.0 - slack) * math.exp(slack):
                break
        inverse = 1.0 / envelope
        offset = math.acos((inverse + cosine) / (1.0 + inverse * cosine))
        return (mu + offset if self.random() > 0.5 else mu - offset) % math.tau

    def gammavariate(self, alpha: float, beta: float) -> float:
        """Draws from the gamma distribution with this shape and scale."""
        if alpha <= 0.0 or beta <= 0.0:
            raise ValueError("gammavariate: alpha and beta must be > 0.0")
        if alpha == 1.0:
            return -math.log(1.0 - self.random()) * beta
        return (self._peaked_gamma(alpha) if alpha > 1.0 else self._falling_gamma(alpha)) * beta

    def _peaked_gamma(self, shape: float) -> float:
        """Cheng's algorithm GB."""
        root = math.sqrt(2.0 * shape - 1.0)
        while True:
            first = self.random()
            if not 1e-7 < first < 0.9999999:
                continue
            area = first * first * (1.0 - self.random())
            logistic = math.log(first / (1.0 - first)) / root
            candidate = shape * math.exp(logistic)
            level = shape - math.log(4.0) + (shape + root) * logistic - candidate
            if level + (1.0 + math.log(4.5)) - 4.5 * area >= 0.0 or level >= math.log(area):
                return candidate

    def _falling_gamma(self, shape: float) -> float:
        """Ahrens and Dieter's algorithm GS."""
        total = (math.e + shape) / math.e
        while True:
            point = total * self.random()
            if point <= 1.0:
                candidate = math.pow(point, 1.0 / shape)
                chance = math.exp(-candidate)
            else:
                candidate = -math.log((total - point) / shape)
                chance = math.pow(candidate, shape - 1.0)
            if self.random() <= chance:
                return candidate

    def betavariate(self, alpha: float, beta: float) -> float:
        """Draws from the beta distribution, between 0 and 1."""
        share = self.gammavariate(alpha, 1.0)
        return share / (share + self.gammavariate(beta, 1.0)) if share else 0.0

    def binomialvariate(self, n: int = 1, p: float = 0.5) -> int:
        """Counts the successes in n trials, each with probability p."""
        if n < 0:
            raise ValueError("n must be non-negative")
        if p < 0.0 or p > 1.0:
            raise ValueError("p must be in the range 0.0 <= p <= 1.0")
        if p in (0.0, 1.0):
            return n if p else 0
        if n == 1:
            return int(self.random() < p)
        if p > 0.5:
            return n - self.binomialvariate(n, 1.0 - p)
        return self._sparse_binomial(n, p) if n * p < 10.0 else self._dense_binomial(n, p)

    def _sparse_binomial(self, trials: int, chance: float) -> int:
        """Devroye's method, which draws the gaps between the successes."""
        rate = math.log2(1.0 - chance)
        successes = 0
        while rate:
            if fraction := self.random():
                trials -= math.floor(math.log2(fraction) / rate) + 1
                if trials < 0:
                    break
                successes += 1
        return successes

    def _dense_binomial(self, trials: int, chance: float) -> int:
        """Hörmann's transformed rejection with squeeze, BTRS."""
        deviation = math.sqrt(trials * chance * (1.0 - chance))
        slope = 1.15 + 2.53 * deviation
        tail = -0.0873 + 0.0248 * slope + 0.01 * chance
        mode = math.floor((trials + 1) * chance)
        while True:
            offset = self.random() - 0.5
            margin = 0.5 - abs(offset)
            count = math.floor((2.0 * tail / margin + slope) * offset + (trials * chance + 0.5))
            if not 0 <= count <= trials:
                continue
            height = self.random()
            if margin >= 0.07 and height <= 0.92 - 4.2 / slope:
                return count
            height *= (2.83 + 5.1 / slope) * deviation / (tail / (margin * margin) + slope)
            level = (math.lgamma(mode + 1) + math.lgamma(trials - mode + 1)
                     - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
                     + (count - mode) * math.log(chance / (1.0 - chance)))
            if math.log(height) <= level:
                return count


class SystemRandom(Random):
    """A generator that asks the operating system each time, and so cannot be seeded."""

    def randbytes(self, n: int) -> bytes:
        from posix import urandom
        return urandom(n)

    def getrandbits(self, k: int) -> int:
        if index(k) < 0:
            raise ValueError("number of bits must be non-negative")
        return int.from_bytes(self.randbytes((k + 7) // 8)) >> -k % 8

    def random(self) -> float:
        return math.ldexp(self.getrandbits(_FRACTION_BITS), -_FRACTION_BITS)

    def seed(self, *arguments: "Any", **keywords: "Any") -> None:
        """Does nothing."""

    def getstate(self, *arguments: "Any") -> "NoReturn":
        raise NotImplementedError("System entropy source does not have state.")

    setstate = getstate  # type: ignore[assignment]


# The module's functions are the methods of one shared generator.
_inst = Random()
globals().update({name: getattr(_inst, name) for name in __all__ if name.islower()})
