"""All growth curves as a plane, and beliefs as weights over it.

Down the plane runs the logarithm of the gap from the median length up to Linf. Across it runs that
of the growth rate at the median length. Lengths are in units of the samples' scale.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from fisatpy.science.arrays import Array, Numbers

GAP_STEP, RATE_STEP = 0.03, 0.015
_BIN = 0.002


@dataclass(frozen=True)
class Bump:
    """A normal approximation to one part of a likelihood, with ln of its weight.

    Its first two variables are the plane's. The third, if it has one, is ln(Z/K).
    """

    ln_weight: float
    mean: Array
    covariance: Array


@dataclass(frozen=True)
class Plane:
    median: float

    @cached_property
    def ln_gap(self) -> Array:
        return (math.log(1 - self.median) + np.arange(-2.4, 2.8, GAP_STEP))[:, None]

    @cached_property
    def ln_rate(self) -> Array:
        return math.log(1 - self.median) + np.arange(-4.8, 3.9, RATE_STEP)[None]

    @property
    def linf(self) -> Array:
        return np.asarray(self.median + np.exp(self.ln_gap))

    @cached_property
    def ln_k(self) -> Array:
        return self.ln_rate - self.ln_gap

    def ln_rate_at(self, length: float) -> Array:
        """ln K (Linf - L). Curves that never reach the length get a rate of almost nothing."""
        return np.asarray(self.ln_k + np.log(np.maximum(self.linf - length, 1e-3)))

    def density(self, mean: Array, covariance: Array, freedom: float = math.inf) -> Array:
        """Of a normal distribution over the plane, or else of Student's. It is never sharper than
        the plane can hold."""
        covariance = covariance[:2, :2] + np.diag([GAP_STEP, RATE_STEP]) ** 2 / 4
        down, across = self.ln_gap - mean[0], self.ln_rate - mean[1]
        (a, b), (_, c) = np.linalg.inv(covariance)
        squares = a * down**2 + across * (2 * b * down + c * across)
        return bell(squares, freedom, 2) / (math.tau * math.sqrt(np.linalg.det(covariance)))

    def given(self, bumps: list[Bump], index: int) -> tuple[Array, float]:
        """The mean over the plane, and the variance, of a further variable of these bumps."""
        weights = scipy.special.softmax([bump.ln_weight for bump in bumps])
        mean = weights @ [bump.mean for bump in bumps]
        spreads = [b.covariance + np.outer(b.mean - mean, b.mean - mean) for b in bumps]
        spread = np.average(spreads, axis=0, weights=weights)
        down, across = slopes = np.linalg.solve(spread[:2, :2], spread[:2, index])
        line = mean[index] + down * (self.ln_gap - mean[0]) + across * (self.ln_rate - mean[1])
        return line, max(float(spread[index, index] - slopes @ spread[:2, index]), 0)


def bell(squares: Array, freedom: float, dimensions: int = 1) -> Array:
    """The height, from 1 at the centre, of Student's density at these squared scores."""
    if math.isinf(freedom):
        return np.asarray(np.exp(-np.minimum(squares, 1200) / 2))
    return np.asarray(np.exp(-(freedom + dimensions) / 2 * np.log1p(squares / freedom)))


class Belief:
    """A probability for each curve of the plane."""

    def __init__(self, plane: Plane, odds: Array) -> None:
        self.plane, self.odds = plane, odds / odds.max()
        self._matters = self.odds > 1e-6
        self.weights = self.odds[self._matters] / self.odds[self._matters].sum()

    def times(self, likelihood: Array) -> "Belief":
        return Belief(self.plane, self.odds * likelihood + 1e-300)

    def of(self, values: Numbers) -> Array:
        """Values over the plane, for just those curves that `weights` are of."""
        return np.broadcast_to(values, self.odds.shape)[self._matters]

    @cached_property
    def centre(self) -> tuple[float, float]:
        """The medians of ln gap and ln rate."""
        return (
            _median(self.plane.ln_gap[:, 0], self.odds.sum(axis=1)),
            _median(self.plane.ln_rate[0], self.odds.sum(axis=0)),
        )

    @property
    def linf(self) -> float:
        return self.plane.median + math.exp(self.centre[0])

    @property
    def k(self) -> float:
        return math.exp(self.centre[1] - self.centre[0])

    def at_centre(self, values: Array) -> float:
        """Values over the plane, interpolated at the centre."""
        place = np.subtract(self.centre, (self.plane.ln_gap[0, 0], self.plane.ln_rate[0, 0]))
        whole, cell = np.broadcast_to(values, self.odds.shape), place / (GAP_STEP, RATE_STEP)
        return float(
            scipy.ndimage.map_coordinates(whole, cell[:, None], order=1, mode="nearest")[0]
        )

    def reach(self, values: Array, about: float, sd: float = 0) -> float:
        """How far on either side of `about` 95% of the belief in some logarithm lies.

        `sd` is the doubt in it that is left even when the curve is known.
        """
        gaps = np.clip(self.of(values) - about, -8, 8)
        middle = round(10 / _BIN)
        shares = np.bincount(
            np.rint(gaps / _BIN).astype(int) + middle, self.weights, 2 * middle + 1
        )
        shares = scipy.ndimage.gaussian_filter1d(shares, max(sd / _BIN, 2), mode="constant")
        within = np.cumsum(shares[middle:] + shares[middle::-1]) - shares[middle]
        return float(np.interp(0.95, within, _BIN * (np.arange(middle + 1) + 0.5)))

    def quantile(self, values: Array, share: float) -> float:
        return float(
            np.quantile(self.of(values), share, weights=self.weights, method="inverted_cdf")
        )

    @cached_property
    def rate_reach(self) -> float:
        return self.reach(self.plane.ln_rate, self.centre[1])

    @cached_property
    def k_reach(self) -> float:
        return self.reach(self.plane.ln_k, math.log(self.k))

    @property
    def is_on_edge(self) -> bool:
        return bool(max(self.odds[[0, -1]].max(), self.odds[:, [0, -1]].max()) > 0.5)


def _median(values: Array, weights: Array) -> float:
    below = np.cumsum(weights) - weights / 2
    return float(np.interp(weights.sum() / 2, below, values))
