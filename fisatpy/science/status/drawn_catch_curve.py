"""Carrying one draw of growth, mortality and lengths through the catch curve to Z and Lc.

The stock's Z and Lc may come from any method. So a draw does not replace them: it changes them in
the proportion by which it changes the catch curve's own.
"""

from dataclasses import dataclass

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import age_at
from fisatpy.science.mortality.catch_curve import NEAR_LINF, catch_points, falling_limb
from fisatpy.science.regression import StraightLine, fit_line
from fisatpy.science.selectivity.left_arm import available_with_rising_mortality
from fisatpy.science.selectivity.ogive import closest_ogive


@dataclass(frozen=True)
class Limb:
    """The classes of a catch curve's falling limb, from midlength `first` to `last`.

    `nearest` is how close to Linf a class may end, as a share of it.
    """

    limits: Array
    first: float
    last: float
    nearest: float

    @classmethod
    def of(
        cls, limits: Array, counts: Array, linf: float, first: float | None, last: float | None
    ) -> "Limb | None":
        """An end that is not given is chosen as the catch curve chooses it."""
        points = catch_points(limits, counts, linf, 1.0)
        if len(points.ages) < 3:
            return None
        ends = falling_limb(
            points.log_rates, points.counts, points.upper_limits <= NEAR_LINF * linf
        )
        first, last = first or points.midlengths[ends[0]], last or points.midlengths[ends[1]]
        return cls(limits, first, last, max(NEAR_LINF, (last + (limits[1] - limits[0]) / 2) / linf))

    def line(self, counts: Array, linf: float, k: float) -> StraightLine | None:
        """None unless three points or more are left, and they fall."""
        points = catch_points(self.limits, counts, linf, k)
        used = (points.midlengths > self.first - 1e-7) & (points.midlengths < self.last + 1e-7)
        used &= points.upper_limits <= self.nearest * linf + 1e-7
        line = fit_line(points.ages[used], points.log_rates[used]) if used.sum() >= 3 else None
        return line if line and line.slope < 0 else None

    def z(self, counts: Array, linf: float, k: float) -> float:
        line = self.line(counts, linf, k)
        return -line.slope if line else np.nan

    def lc(self, counts: Array, linf: float, k: float, z: float, m: float) -> float:
        """From the left arm, with mortality rising from M to Z. NaN if it gives no curve."""
        midlengths = (self.limits[:-1] + self.limits[1:]) / 2
        full, line = int(np.abs(midlengths - self.first).argmin()), self.line(counts, linf, k)
        if line is None or not counts[: full + 1].any() or self.limits[full + 1] >= linf:
            return np.nan
        arm = slice(int(np.flatnonzero(counts)[0]), full + 1)
        ages = age_at(midlengths[arm], linf, k)
        dt = np.diff(age_at(self.limits[full : full + 2], linf, k))[0]
        full_count = float(dt * np.exp(line.at(ages[-1])))
        available = available_with_rising_mortality(full_count, np.diff(ages), min(m, z), z)
        ogive = closest_ogive(midlengths[arm], counts[arm] / available)
        return ogive.l50 if ogive else np.nan
