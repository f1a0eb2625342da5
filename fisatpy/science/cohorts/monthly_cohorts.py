"""Cutting monthly catches at length into monthly cohorts."""

import numpy as np

from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import Curve


def cohort_limits(curve: Curve, times: Array, ages: int, longest: float) -> Array:
    """The lengths that part fish aged 0, 1, 2... months (rows) at each time (columns).

    The last of the `ages` bands is a plus group, which ends at `longest` (Pauly 1984a).
    """
    limits = curve.length(times - np.arange(ages)[:, None] / 12, times)
    return np.vstack([limits, np.maximum(limits[-1], longest)])


def regroup(counts: Array, limits: Array, new_limits: Array) -> Array:
    """Share the fish between `limits` among `new_limits`, in proportion to their overlap."""
    overlap = np.minimum(new_limits[1:, None], limits[1:]) - np.maximum(
        new_limits[:-1, None], limits[:-1]
    )
    widths = np.diff(limits)
    density = np.divide(counts, widths, out=np.zeros(len(counts)), where=widths > 0)
    return np.maximum(overlap, 0) @ density
