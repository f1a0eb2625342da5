"""An optimum's parameters in the terms that biologists use."""

import math
from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array, settled
from fisatpy.science.growth.cohort_fit.cohorts import season_divisor
from fisatpy.science.growth.cohort_fit.mixture import Mixture
from fisatpy.science.growth.cohort_fit.parameters import Extra, P
from fisatpy.science.growth.vbgf import Curve
from fisatpy.science.selectivity.ogive import Ogive


@dataclass(frozen=True)
class Estimates:
    """Lengths are in the data's unit. The curve's anchor is that of the stronger pulse.

    `pulses` are the (anchor, share of recruits) of each, stronger first.
    """

    curve: Curve
    z: float
    selection: Ogive
    pulses: tuple[tuple[float, float], ...]
    pulse_sd: float
    linf_cv: float

    @classmethod
    def of(cls, mixture: Mixture) -> "Estimates":
        p, scale = mixture.vector.tolist(), mixture.model.samples.scale
        pulses = [(p[P.ANCHOR] % 1, 1.0)]
        if Extra.SECOND_PULSE in mixture.model.extras:
            first = 1 / (1 + math.exp(p[P.LN_SECOND_RATIO]))
            pulses = [(p[P.ANCHOR] % 1, first), ((p[P.ANCHOR] + p[P.SECOND_DELAY]) % 1, 1 - first)]
            pulses.sort(key=lambda pulse: -pulse[1])
        sine, cosine = p[P.SEASON_SINE], p[P.SEASON_COSINE]
        swing = np.hypot(sine, cosine)
        winter_point = (0.5 - math.atan2(cosine, sine) / math.tau) % 1
        season = float(swing / season_divisor(swing)), winter_point
        l50, width = scale * math.exp(p[P.LN_L50]), scale * math.exp(p[P.LN_SELECTION_WIDTH])
        linf, k = scale * mixture.model.linf(mixture.vector), mixture.model.k(mixture.vector)
        if Extra.SEASONS not in mixture.model.extras:
            season = 0.0, 0.5
        return cls(
            Curve(*map(settled, (float(linf), float(k), pulses[0][0], *season))),
            settled(float(k) * math.exp(p[P.LN_Z_OVER_K])),
            Ogive(settled(l50), settled(l50 + math.log(3) * width)),
            tuple(pulses),
            math.exp(p[P.LN_PULSE_SD]),
            math.exp(p[P.LN_LINF_CV]),
        )

    def births(self, times: Array) -> Array:
        """The share of a year's recruits born per year, at each fraction of the year."""
        anchors, shares = np.array(self.pulses).T
        gaps = (times[:, None, None] - anchors + np.arange(-2, 3)[:, None]) / self.pulse_sd
        density = np.exp(-(gaps**2) / 2).sum(axis=1) / (self.pulse_sd * math.sqrt(math.tau))
        return np.asarray(density @ shares)
