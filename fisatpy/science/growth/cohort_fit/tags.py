"""What tagged fish tell of growth.

A fish tagged at L1 is expected to grow by (Linf' - L1)(1 - exp(-K dt)), as in Fabens's method. But
fish differ in their own Linf', and those that are large when tagged tend to have a large one:

    Linf' = Linf + slope (L1 - mean L1),   with the sd  cv Linf

Without that slope, Linf would come out too high and K too low. Both lengths have a measuring error.
"""

import math
from dataclasses import dataclass

import numpy as np

from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.bands import bumps_of
from fisatpy.science.growth.cohort_fit.plane import Bump
from fisatpy.science.growth.cohort_fit.samples import Samples

# So many tags pin the curve down far better than tagged fish stand for the others.
_MOST_TAGS = 2000


@dataclass(frozen=True)
class TaggedFish:
    first: Array
    second: Array
    years: Array


def tag_bumps(fish: TaggedFish, samples: Samples, progress: Progress) -> list[Bump]:
    chosen = np.argsort(fish.years, kind="stable")[:: math.ceil(len(fish.years) / _MOST_TAGS)]
    first, second = fish.first[chosen] / samples.scale, fish.second[chosen] / samples.scale
    years = fish.years[chosen]

    def ln_likelihood(rows: Array) -> Array:
        ln_gap, ln_rate, ln_cv, ln_error, slope = rows.T[:, :, None]
        linf, grown = samples.median + np.exp(ln_gap), -np.expm1(-np.exp(ln_rate - ln_gap) * years)
        expected = first + (linf + slope * (first - first.mean()) - first) * grown
        sd = np.hypot(np.exp(ln_cv) * linf * grown, np.exp(ln_error))
        # Student's, with 5 degrees of freedom: some tags are always misread.
        squares = ((second - expected) / sd) ** 2
        return np.asarray(-(3 * np.log1p(squares / 5) + np.log(sd)).sum(axis=1))

    rate = max(float((second - first).sum() / years.sum()), 0.01)
    priors = [(math.log(rate), 3), (math.log(0.1), 0.7), (math.log(0.015), 0.8), (0.15, 0.12)]
    bumps = bumps_of(ln_likelihood, np.array(priors), samples.median, progress)
    return [Bump(bump.ln_weight, bump.mean[:2], bump.covariance[:2, :2]) for bump in bumps]
