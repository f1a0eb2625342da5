"""What is known before the fit: the life history of the species, and any published growth."""

import math
from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.cohort_fit.parameters import usual_ln_gap
from fisatpy.science.growth.cohort_fit.plane import Plane, bell
from fisatpy.science.life_history.traits import Trait, Traits

# The errors of Linf and K in one study offset each other.
_PUBLISHED_CORRELATION = -0.6
# Z is about twice M, with this sd in its logarithm: from hardly fished to F of four times M.
_Z_OVER_M, _Z_OVER_M_SD = 2.0, 0.45
# An unnamed animal may be no usual fish, but a shrimp, a squid or a tuna, and grow far faster.
_SHORT_LIVED, _SHORT_LIVED_EXCESS = 0.06, 1.5


@dataclass(frozen=True)
class Published:
    """Linf in the samples' unit and K, either of which may be unknown, and the SEs of their ln."""

    linf: float | None
    k: float | None
    ln_linf_se: float
    ln_k_se: float

    def likelihood(self, plane: Plane, scale: float) -> Array:
        # No sharper than the plane can hold.
        linf_se, k_se = max(self.ln_linf_se, 0.01), max(self.ln_k_se, 0.015)
        a = np.log(plane.linf * scale / self.linf) / linf_se if self.linf else 0 * plane.linf
        b = (plane.ln_k - math.log(self.k)) / k_se if self.k else 0 * plane.ln_k
        r = _PUBLISHED_CORRELATION if self.linf and self.k else 0
        return bell((a * a - 2 * r * a * b + b * b) / (1 - r * r), 30, 2)


class Species:
    """A life history laid over the plane. `centimetres` is the samples' scale in cm."""

    def __init__(self, traits: Traits, plane: Plane, centimetres: float, is_named: bool) -> None:
        self._traits, self._plane, self._is_named = traits, plane, is_named
        self._larger = np.log(plane.linf * centimetres) - traits.mean[Trait.LINF]

    def prior(self) -> Array:
        """Over the plane. Its long tails let good data overrule it.

        Among studies of one stock, a higher Linf comes with a lower K that leaves the rate of the
        common sizes as it was. So the rate moves with Linf only half as much as among stocks.
        """
        plane, (linf, k) = self._plane, self._traits.covariance[:2, :2]
        slope = linf[Trait.K] / linf[Trait.LINF]
        rates = self._traits.mean[Trait.K] + slope * self._larger + plane.ln_gap
        usual = np.interp(usual_ln_gap(plane.median), plane.ln_gap[:, 0], rates[:, 0])
        faster, variance = plane.ln_rate - (rates + usual) / 2, k[Trait.K] - slope * k[Trait.LINF]
        squares = faster**2 / variance
        of_rate = bell(squares, math.inf) + 0.01 * bell(squares / 4, 4)
        if not self._is_named:
            of_rate += _SHORT_LIVED * bell((faster - _SHORT_LIVED_EXCESS) ** 2, math.inf)
        return np.asarray(bell(self._larger**2 / linf[Trait.LINF], 4) * of_rate)

    def ln_z(self) -> tuple[Array, float]:
        """The mean over the plane and the variance of ln Z, from the M that goes with a curve."""
        mean, covariance = self._traits.mean, self._traits.covariance
        by_linf, by_k = slopes = np.linalg.solve(covariance[:2, :2], covariance[:2, Trait.M])
        ln_m = mean[Trait.M] + by_linf * self._larger + by_k * (self._plane.ln_k - mean[Trait.K])
        variance = covariance[Trait.M, Trait.M] - slopes @ covariance[:2, Trait.M]
        return ln_m + math.log(_Z_OVER_M), float(variance) + _Z_OVER_M_SD**2
