"""Averages, spreads and relations of numeric data."""

from ._averages import (fmean, geometric_mean, harmonic_mean, mean, median, median_grouped,
                        median_high, median_low, mode, multimode, quantiles)
from ._density import kde, kde_random
from ._exact import StatisticsError
from ._normal import NormalDist
from ._spread import (LinearRegression, correlation, covariance, linear_regression,  # noqa: F401
                      pstdev, pvariance, stdev, variance)

__all__ = [
    "NormalDist", "StatisticsError", "correlation", "covariance", "fmean", "geometric_mean",
    "harmonic_mean", "kde", "kde_random", "linear_regression", "mean", "median", "median_grouped",
    "median_high", "median_low", "mode", "multimode", "pstdev", "pvariance", "quantiles", "stdev",
    "variance",
]
