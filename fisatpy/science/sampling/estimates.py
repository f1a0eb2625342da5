"""Estimates that add up over independent strata, and their 95% intervals."""

from dataclasses import dataclass

import numpy as np
import scipy

from fisatpy.science.arrays import Array, Indices, Mask, Numbers
from fisatpy.science.groups import sums


@dataclass(frozen=True)
class Estimates:
    """Sizes with their variances, and the degrees of freedom of those. All have one shape."""

    size: Array
    variance: Array
    freedom: Array

    def __getitem__(self, where: int | Mask | tuple[int | slice, ...]) -> "Estimates":
        return Estimates(self.size[where], self.variance[where], self.freedom[where])

    def times(self, factor: Numbers) -> "Estimates":
        return Estimates(self.size * factor, self.variance * np.square(factor), self.freedom)

    def added(self, group: Indices, count: int) -> "Estimates":
        """Add up rows by group, with Satterthwaite's df = (sum of v)^2/sum(v^2/df)."""
        variance = sums(self.variance, group, count)
        shares = self.variance / np.where(variance > 0, variance, 1)[group]
        spread = sums(shares**2 / self.freedom, group, count)
        freedom = 1 / np.where(spread > 0, spread, 1)
        return Estimates(sums(self.size, group, count), variance, freedom)

    def total(self) -> "Estimates":
        return self.added(np.zeros(len(self.size), np.intp), 1)[0]

    @property
    def se(self) -> Array:
        return np.sqrt(self.variance)

    @property
    def cv(self) -> Array:
        return self.se / np.where(self.size > 0, self.size, np.nan)

    @property
    def t(self) -> Array:
        return np.asarray(scipy.special.stdtrit(self.freedom, 0.975))

    def symmetric_interval(self) -> tuple[Array, Array]:
        margin = self.t * self.se
        return self.size - margin, self.size + margin

    def skewed_interval(self) -> tuple[Array, Array]:
        """For totals of catches, whose standard error runs low just when the total does.

        With u = (estimate - truth)/se and skewness g, u + g u^2/3 + g^2 u^3/27 + g/6 is nearly
        Student's t. Taking g = 2 CV, as for a gamma variable, the limits are
        estimate * (2.5 - 1.5 cbrt(1 + 2 CV (+/-t - CV/3))).
        """
        cv = np.nan_to_num(self.cv)
        low, high = (2.5 - 1.5 * np.cbrt(1 + 2 * cv * (t - cv / 3)) for t in (self.t, -self.t))
        return self.size * np.maximum(low, 0), self.size * high
