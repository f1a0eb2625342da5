"""What the moving peaks say of growth, and how far to believe them.

Clean samples are taken nearly at their word. In uneven ones the odds between rival rates mean
little, the rate of each rival is less sure, and it tends to be too fast.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.curvature import Curvature
from fisatpy.science.growth.cohort_fit.parameters import GAP_SD, P, usual_ln_gap
from fisatpy.science.growth.cohort_fit.plane import RATE_STEP, Bump, Plane
from fisatpy.science.growth.cohort_fit.samples import Samples
from fisatpy.science.growth.cohort_fit.search import BAND_SD, LN_KS, support

# Samples whose own availability has this sd are halfway from clean to messy.
_HALF_MESSY = 0.2
# With this sd of birthdays, in years, the cohorts begin to run into each other.
_HALF_CONTINUOUS = 0.24
# Year classes differ a little in size at age, and in birthday (years), even in clean samples.
_COHORT_SIZE_CV, COHORT_BIRTHDAY_SD = 0.01, 0.02
# Akaike's charge for the three parameters that move peaks: K, the anchor and the sd of birthdays.
_PRICE_OF_MOVEMENT = 6
# Of messy samples, the share of what they say of Linf that is ignored.
_LINF_IGNORED = 0.6
# Mess is seldom worth more ln odds than this, so what lies beyond is only halved.
_DECISIVE = 15
# The chance that the peaks are no cohorts at all, in clean and in messy samples.
_FALSE_IF_CLEAN, _FALSE_IF_MESSY = 1e-4, 0.003
# Peaks tell something if a range of rates from 1 to e holds this share of the likelihood.
_LEAST_FOCUS = 0.4


@dataclass(frozen=True)
class Trust:
    """What real stocks taught about messy samples.

    The ln odds between rates are divided by `temper`. Each rate is too fast by `excess` in its
    logarithm, give or take as much again: some stocks have no excess at all.
    """

    temper: float = 10.0
    excess: float = 0.2


class Peaks:
    """The bands of a search, as evidence."""

    def __init__(self, tops: list[Curvature]) -> None:
        self.tops, self.best = tops, max(tops, key=support)
        self.samples: Samples = self.best.mixture.model.samples
        self._bumps = [_bump(top) for top in tops]

    @cached_property
    def mess(self) -> float:
        """From 0, for samples that meet the model, to 1."""
        return 1 / (1 + (_HALF_MESSY / self.best.mixture.model.unevenness.passing) ** 4)

    @cached_property
    def doubt(self) -> float:
        """The mess, or more if the dates are close together or births go on all year."""
        brevity = math.exp(-((self.samples.span / 0.15) ** 2))
        pulse_sd = math.exp(self.best.mixture.vector[P.LN_PULSE_SD])
        return max(self.mess, brevity, 1 / (1 + (_HALF_CONTINUOUS / pulse_sd) ** 8))

    @cached_property
    def do_move(self) -> bool:
        """Whether the fit beats giving every sample the shape of their total."""
        mixture = self.best.mixture
        gaps = scipy.special.rel_entr(self.samples.shares, self.samples.pooled).sum(axis=1)
        gain = 2 * mixture.model.worth @ gaps - mixture.deviance - np.sum(mixture.passing**2)
        return bool(gain > _PRICE_OF_MOVEMENT)

    def bumps(self, trust: Trust) -> list[Bump]:
        """One for each of `tops`, with its odds tempered as the samples' mess calls for."""
        heed, bumps = 1 / (1 + (trust.temper - 1) * self.doubt), []
        for top, bump in zip(self.tops, self._bumps, strict=True):
            behind = support(self.best) - bump.ln_weight
            # Bands that ran to one optimum must not count again when the odds are tempered.
            off_centre = (bump.mean[1] - top.mixture.model.held[P.LN_RATE][0]) / BAND_SD
            # Nor is an unlikely Linf any likelier for the mess.
            oddness = (bump.mean[0] - usual_ln_gap(self.samples.median)) / GAP_SD
            untempered = off_centre**2 + oddness**2 + max(behind - _DECISIVE, 0)
            lost = heed * behind + (1 - heed) * untempered / 2
            bumps.append(replace(bump, ln_weight=-lost))
        return bumps

    def _density(self, plane: Plane, bump: Bump, trust: Trust) -> Array:
        mess, usual = self.mess, usual_ln_gap(plane.median)
        kept = 1 - _LINF_IGNORED * mess**2
        mean = np.array([usual + kept * (bump.mean[0] - usual), bump.mean[1] - trust.excess * mess])
        doubt = np.diag([(1 - kept**2) * GAP_SD**2, (trust.excess * self.doubt) ** 2])
        return plane.density(
            mean, bump.covariance[:2, :2] * np.outer([kept, 1], [kept, 1]) + doubt, 12
        )

    def likelihood(self, plane: Plane, trust: Trust) -> Array | None:
        """Over the plane, with what the sizes say of Linf. None if the peaks tell nothing."""
        bumps = self.bumps(trust)
        weights = scipy.special.softmax([bump.ln_weight for bump in bumps])
        pairs = zip(weights, bumps, strict=True)
        total = sum(w * self._density(plane, b, trust) for w, b in pairs if w > 1e-4)
        by_rate = np.asarray(total).sum(axis=0)
        focus = np.convolve(by_rate, np.ones(round(1 / RATE_STEP))).max() / by_rate.sum()
        if not self.do_move or focus < _LEAST_FOCUS:
            return None
        false = _FALSE_IF_CLEAN + _FALSE_IF_MESSY * self.doubt
        return np.asarray((1 - false) * total + false * sizes_alone(plane) / np.ptp(LN_KS))


def sizes_alone(plane: Plane) -> Array:
    """The density of ln gap when nothing is known but the sizes caught.

    Its long tails let ages or the species show that the samples hold only young fish.
    """
    scores = (plane.ln_gap - usual_ln_gap(plane.median)) / GAP_SD
    heights = np.exp(-(scores**2) / 2) + 0.01 * np.exp(-(scores**2) / 12)
    return np.asarray(heights / (GAP_SD * math.sqrt(math.tau)))


def _bump(top: Curvature) -> Bump:
    """Its own covariance, plus the pull of differences among cohorts that were not fitted."""
    mixture, model = top.mixture, top.mixture.model
    pace = model.k(mixture.vector) * (model.linf(mixture.vector) - mixture.mean)
    covariance = top.covariance[:3, :3]
    for shift in (_COHORT_SIZE_CV * mixture.mean, COHORT_BIRTHDAY_SD * pace):
        pull = top.pull(mixture.mean_jacobian(shift))[:3]
        covariance = covariance + pull @ pull.T
    return Bump(support(top), mixture.vector[:3], covariance)
