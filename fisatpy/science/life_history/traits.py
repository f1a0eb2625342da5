"""The life history of a stock, as a joint normal distribution."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from fisatpy.science.arrays import Array


class Trait(IntEnum):
    """Natural logarithms of values in cm, g and years. Only LW_B is not a logarithm."""

    LINF = 0
    K = 1
    M = 2
    OLDEST_AGE = 3
    MATURITY = 4
    LW_A = 5
    LW_B = 6


@dataclass(frozen=True)
class Traits:
    """A mean and a covariance, both indexed by `Trait`.

    Where nothing is known of a trait its mean is NaN, and it is correlated with no other. That
    happens only to the maturity and the weight of invertebrates.
    """

    mean: Array
    covariance: Array

    def knows(self, trait: Trait) -> bool:
        return bool(np.isfinite(self.mean[trait]))

    def se(self, trait: Trait) -> float:
        return float(np.sqrt(max(self.covariance[trait, trait], 0.0)))

    def correlation(self, first: Trait, second: Trait) -> float:
        scale = self.se(first) * self.se(second)
        return float(self.covariance[first, second] / scale) if scale else 0.0

    def surprise(self, trait: Trait, value: float, se: float) -> float:
        """How many standard deviations an observation lies above what was expected."""
        return float((value - self.mean[trait]) / np.hypot(self.se(trait), se))

    def given(self, trait: Trait, value: float, se: float) -> "Traits":
        """The traits once one has been observed, on its own scale, with this standard error."""
        if self.knows(trait):
            return Traits(*conditioned(self.mean, self.covariance, trait, value, se))
        mean, covariance = self.mean.copy(), self.covariance.copy()
        mean[trait], covariance[trait, trait] = value, se**2
        return Traits(mean, covariance)

    def centred(self, trait: Trait, value: float) -> "Traits":
        """The same distribution, but for this trait's mean."""
        return Traits(np.where(np.arange(len(Trait)) == trait, value, self.mean), self.covariance)


def length_at_age(traits: Traits, ages: Array) -> tuple[Array, Array]:
    """The mean of ln L at each age above zero, in cm and years, and its standard deviation.

    ln L = ln L∞ + ln(1 − exp(−K t)), whose slope in ln K is K t / (exp(K t) − 1).
    """
    growth = [Trait.LINF, Trait.K]
    scaled = np.exp(traits.mean[Trait.K]) * ages
    reached = -np.expm1(-scaled)
    slopes = np.array([np.ones(len(ages)), scaled * np.exp(-scaled) / reached])
    variance = np.einsum("it,ij,jt->t", slopes, traits.covariance[np.ix_(growth, growth)], slopes)
    return traits.mean[Trait.LINF] + np.log(reached), np.sqrt(variance)


def conditioned(
    mean: Array, covariance: Array, index: int, value: float, se: float
) -> tuple[Array, Array]:
    """A normal distribution after y = x[i] + N(0, se²) is seen.

    With g = C[i] / (C[i, i] + se²), the mean moves by g (y − m[i]), and C loses g C[i]'.
    """
    variance = covariance[index, index] + se**2
    if variance <= 0:
        return mean, covariance
    gain = covariance[index] / variance
    return mean + gain * (value - mean[index]), covariance - np.outer(gain, covariance[index])
