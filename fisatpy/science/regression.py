"""The straight line by ordinary least squares."""

import math
from dataclasses import dataclass

import scipy

from fisatpy.errors import FisatError
from fisatpy.science.arrays import Array, Numbers


@dataclass(frozen=True)
class StraightLine:
    """y = intercept + slope x, fitted to `n` points."""

    intercept: float
    slope: float
    r: float
    se_intercept: float
    se_slope: float
    residual_variance: float
    n: int

    def at(self, x: Numbers) -> Numbers:
        return self.intercept + self.slope * x

    @property
    def slope_margin(self) -> float:
        """Half the width of the slope's 95% interval."""
        return student_t(self.n - 2) * self.se_slope


def student_t(degrees_of_freedom: float, level: float = 0.95) -> float:
    """The two-sided critical value of Student's t."""
    return float(scipy.special.stdtrit(degrees_of_freedom, (1 + level) / 2))


def fit_line(x: Array, y: Array) -> StraightLine:
    """Regress y on x: b = Sxy/Sxx, s2 = RSS/(n - 2), se(b) = sqrt(s2/Sxx) (Pauly 1983)."""
    n = len(x)
    if n < 3:
        raise FisatError("A line needs at least three points, and has {n}. Choose more.", n=n)
    mean_x, mean_y = float(x.sum()) / n, float(y.sum()) / n
    dx, dy = x - mean_x, y - mean_y
    sxx, syy, sxy = float(dx @ dx), float(dy @ dy), float(dx @ dy)
    if sxx <= 1e-24 * n * mean_x**2:
        raise FisatError("All the points have the same x value. A line needs a range of values.")
    slope = sxy / sxx
    residuals = dy - slope * dx
    variance = float(residuals @ residuals) / (n - 2)
    return StraightLine(
        intercept=mean_y - slope * mean_x,
        slope=slope,
        r=sxy / math.sqrt(sxx * syy) if syy > 0 else 0.0,
        se_intercept=math.sqrt(variance * (1 / n + mean_x**2 / sxx)),
        se_slope=math.sqrt(variance / sxx),
        residual_variance=variance,
        n=n,
    )
