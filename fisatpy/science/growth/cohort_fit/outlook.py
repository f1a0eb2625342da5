"""What follows from the belief: its grade, its rivals, its band, and what ageing would add."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.ages import A, AgedFish, ageing_error
from fisatpy.science.growth.cohort_fit.belief import Source, Weighing
from fisatpy.science.growth.cohort_fit.curvature import Curvature
from fisatpy.science.growth.cohort_fit.parameters import P
from fisatpy.science.growth.cohort_fit.peaks import COHORT_BIRTHDAY_SD
from fisatpy.science.growth.cohort_fit.plane import Belief
from fisatpy.science.growth.cohort_fit.search import BAND_SD, support

GOOD_REACH, FAIR_REACH = 1.5, 2.0
"""The factor on either side of the growth rate that its interval may reach, for each grade."""
_LEAST_RIVAL = 0.02
_LENGTH_CV = 0.1


class Grade(IntEnum):
    POOR = 1
    FAIR = 2
    GOOD = 3


def grade(belief: Belief) -> Grade:
    reach = math.inf if belief.is_on_edge else math.exp(belief.rate_reach)
    return Grade(1 + (reach <= FAIR_REACH) + (reach <= GOOD_REACH))


def rivals(weighing: Weighing) -> list[tuple[Curvature, float]]:
    """Optima of the lengths away from the estimate, each with the belief that is nearest to it."""
    peaks, belief = weighing.found.peaks, weighing.belief
    if peaks is None or Source.LENGTHS not in weighing.likelihoods:
        return []
    rates, kept = [belief.centre[1]], []
    for top in sorted(peaks.tops, key=support, reverse=True):
        rate, band = top.mixture.vector[P.LN_RATE], top.mixture.model.held[P.LN_RATE][0]
        is_own = abs(rate - band) < BAND_SD and top.covariance[1, 1] < (0.7 * BAND_SD) ** 2
        if is_own and min(abs(rate - other) for other in rates) > 2.5 * BAND_SD:
            rates.append(rate)
            kept.append(top)
    nearest = np.abs(belief.of(belief.plane.ln_rate)[:, None] - rates).argmin(axis=1)
    shares = np.bincount(nearest, belief.weights, len(rates))[1:].tolist()
    pairs = sorted(zip(kept, shares, strict=True), key=lambda pair: -pair[1])
    return [pair for pair in pairs if pair[1] >= _LEAST_RIVAL]


@dataclass(frozen=True)
class Pivot:
    """The point through which all the curves pass, give or take `sd` in its length.

    `age` counts from the estimated curve's length zero. Lengths are in the samples' scale.
    """

    age: float
    length: float
    sd: float


def pivot(weighing: Weighing, shown: Curvature) -> Pivot:
    """Where the aged fish or the peaks tie the curve down, or else its start."""
    belief, length, sd = weighing.belief, 0.0, 0.0
    if weighing.found.ages:
        level, variance = belief.plane.given(weighing.plausible(weighing.found.ages), A.LEVEL)
        length, sd = min(belief.at_centre(level), 0.995 * belief.linf), math.sqrt(variance)
    elif Source.LENGTHS in weighing.likelihoods:
        length = belief.plane.median
        timing = math.sqrt(shown.covariance[P.ANCHOR, P.ANCHOR] + COHORT_BIRTHDAY_SD**2)
        sd = math.exp(belief.centre[1]) * timing
    return Pivot(-math.log1p(-length / belief.linf) / belief.k, length, sd)


def t0(at: Pivot, fish: AgedFish) -> float:
    return fish.youngest - at.age


def band(belief: Belief, at: Pivot, ages: Array) -> Array:
    """The two ends of the 95% band of mean length at these ages, counted as the pivot's is."""
    # Evenly spaced draws, with the pivot's own error spread over them by the golden ratio.
    count = 2000
    chosen = np.searchsorted(np.cumsum(belief.weights), (np.arange(count) + 0.5) / count)
    linf, k = (belief.of(v)[chosen, None] for v in (belief.plane.linf, np.exp(belief.plane.ln_k)))
    errors = math.sqrt(12) * (np.arange(count)[:, None] * 0.618034 % 1 - 0.5)
    lengths = linf - (linf - at.length - at.sd * errors) * np.exp(
        np.minimum(k * (at.age - ages), 9)
    )
    return np.asarray(np.quantile(np.maximum(lengths, 0), [0.025, 0.975], axis=0))


def after_ageing(weighing: Weighing, count: int) -> Belief:
    """The belief if so many more fish, of all the sizes caught, were aged and bore it out.

    That is the information of a regression of length on age, in ln gap, ln rate and birth length.
    """
    belief, samples = weighing.belief, weighing.found.samples
    gap, k = math.exp(belief.centre[0]), belief.k
    largest = min(1, 0.95 * belief.linf)
    lengths = np.linspace(min(max(samples.quantile(0.02), 0.1), largest / 2), largest, count)
    left = (belief.linf - lengths) / belief.linf
    by_ln_k = -belief.linf * left * np.log(left)
    slopes = np.array([gap * (1 - left) - by_ln_k, by_ln_k, left]) / (_LENGTH_CV * lengths)
    information = slopes @ slopes.T + np.diag([1e-3, 1e-3, (0.15 * belief.linf) ** -2])
    covariance = np.linalg.inv(information)[:2, :2] + ageing_error(count)
    return belief.times(belief.plane.density(np.log([gap, gap * k]), covariance, 10))
