"""The parameters of the cohort model, with their weak priors and their bounds.

Lengths are in units of the samples' scale, and times in years.
"""

import math
from enum import Enum, IntEnum

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.samples import Samples

YEAR_CLASS_SD = 0.6
"""The prior spread of ln(recruits) among cohorts."""
USUAL_GAP, GAP_SD = 1.25, 0.55
"""Linf lies so many times as far above the median length as the samples' scale does, and this is
the sd of the logarithm. Long-lived fish crowd at their Linf, and heavily fished ones fall short."""


class P(IntEnum):
    """Positions in a vector of parameters. The cohorts' ln(strength) and the waves follow.

    Lengths tell the growth of the common sizes far better than they tell Linf or K. So the fit
    works with the gap from the median length up to Linf, and the rate K x gap at that length.
    """

    LN_GAP = 0
    LN_RATE = 1
    LN_Z_OVER_K = 2
    ANCHOR = 3
    LN_PULSE_SD = 4
    LN_LINF_CV = 5
    LN_K_CV = 6
    LN_L50 = 7
    LN_SELECTION_WIDTH = 8
    LN_STRAYS = 9
    LINF_SKEW = 10
    SECOND_DELAY = 11
    LN_SECOND_RATIO = 12
    SEASON_SINE = 13
    SEASON_COSINE = 14
    DOME = 15


class Extra(Enum):
    """The parts of the model that are fitted only on request, with their parameters."""

    SECOND_PULSE = (P.SECOND_DELAY, P.LN_SECOND_RATIO)
    SEASONS = (P.SEASON_SINE, P.SEASON_COSINE)
    DOME = (P.DOME,)


def usual_ln_gap(median: float) -> float:
    return math.log(USUAL_GAP * (1 - median))


def priors(samples: Samples) -> Array:
    """Four rows: the mode and sd of each parameter's normal prior, and its two bounds."""
    small = max(samples.quantile(0.15), 0.05)
    room = 1 - samples.median
    rows = {
        P.LN_GAP: _lognormal(USUAL_GAP * room, GAP_SD, 0.1 * room, 10 * room),
        P.LN_RATE: _lognormal(0.3, 2, 0.003, 30),
        P.LN_Z_OVER_K: _lognormal(2.5, 0.8, 0.1, 30),
        # About its start. This sd has the density of a birthday that may be any day of the year.
        P.ANCHOR: (0, 0.4, -1, 1),
        P.LN_PULSE_SD: _lognormal(0.16, 0.8, 0.005, 0.5),
        P.LN_LINF_CV: _lognormal(0.08, 0.4, 0.01, 0.3),
        P.LN_K_CV: _lognormal(0.06, 0.6, 0.005, 0.35),
        P.LN_L50: _lognormal(small, 0.5, 0.01, 1.2),
        P.LN_SELECTION_WIDTH: _lognormal(0.04, 0.8, 0.003, 0.4),
        P.LN_STRAYS: _lognormal(0.001, 1.5, 0.0001, 0.1),
        # Skewness over cv: 0 if Linf is normal among fish, and 3 if it is lognormal.
        P.LINF_SKEW: (1.5, 1.5, -3, 6),
        P.SECOND_DELAY: (0.5, 0.2, 0.15, 0.85),
        P.LN_SECOND_RATIO: _lognormal(1, 1.2, 0.02, 50),
        P.SEASON_SINE: (0, 0.4, -1.5, 1.5),
        P.SEASON_COSINE: (0, 0.4, -1.5, 1.5),
        P.DOME: (0, 6, 0, 60),
    }
    return np.array([rows[parameter] for parameter in P]).T


def _lognormal(median: float, sd: float, low: float, high: float) -> tuple[float, ...]:
    return math.log(median), sd, math.log(low), math.log(high)
