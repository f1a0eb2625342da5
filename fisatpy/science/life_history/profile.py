"""A taxon's fitted coefficients, and the traits that follow from them for one stock."""

from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.life_history.traits import Trait, Traits, conditioned

TEMPERATURE = len(Trait)
_LENGTHS = [Trait.LINF, Trait.MATURITY]
# A typed temperature is a rough figure, and often that of the surface rather than of the habitat.
_TEMPERATURE_SE = 0.15
_REACH = 2.0  # standard deviations


@dataclass(frozen=True)
class Profile:
    """A joint normal distribution of the `Trait`s, and then of the temperature in tens of °C.

    In the place of ln a stands the plumpness, ln(W/L³) at half of L∞, which hardly depends on b.
    """

    mean: Array
    covariance: Array

    @property
    def temperatures(self) -> tuple[float, float]:
        """The range, in °C, within which the taxon's stocks are expected to live."""
        reach = _REACH * np.sqrt(self.covariance[TEMPERATURE, TEMPERATURE] + _TEMPERATURE_SE**2)
        return 10 * (self.mean[TEMPERATURE] - reach), 10 * (self.mean[TEMPERATURE] + reach)

    def at(self, temperature: float) -> "Profile":
        """Given the temperature in °C. One beyond the taxon's range acts as the range's end."""
        within = float(np.clip(temperature, *self.temperatures)) / 10
        return Profile(
            *conditioned(self.mean, self.covariance, TEMPERATURE, within, _TEMPERATURE_SE)
        )

    def traits(self, ln_ratio: float = 0.0, ratio_se: float = 0.0) -> Traits:
        """The traits in another kind of length, which is exp(`ln_ratio`) times the profile's own.

        ln a = plumpness − (b − 3) ln(L∞/2) − b `ln_ratio`, in g and cm. The errors are carried
        through to first order.
        """
        size = len(Trait)
        mean, covariance = self.mean[:size].copy(), self.covariance[:size, :size]
        slopes, by_ratio = np.eye(size), np.zeros(size)
        if np.isfinite(b := mean[Trait.LW_B]):
            middle = mean[Trait.LINF] - np.log(2)
            mean[Trait.LW_A] -= (b - 3) * middle + b * ln_ratio
            slopes[Trait.LW_A, [Trait.LINF, Trait.LW_B]] = 3 - b, -middle - ln_ratio
            by_ratio[Trait.LW_A] = -b
        mean[_LENGTHS] += ln_ratio
        by_ratio[_LENGTHS] = np.isfinite(mean[_LENGTHS])
        return Traits(
            mean, slopes @ covariance @ slopes.T + ratio_se**2 * np.outer(by_ratio, by_ratio)
        )
