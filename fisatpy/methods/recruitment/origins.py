"""Dated samples traced back along a growth curve that may be seasonal."""

from fisatpy.errors import FisatError
from fisatpy.model.lengths import LengthData
from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import Curve
from fisatpy.science.recruitment.origins import origins

_MOST_CELLS = 500_000


def traced_back(data: LengthData, curve: Curve) -> tuple[Array, Array]:
    """The origins of the class limits below Linf, and the counts between those limits."""
    limits = data.limits[: len(data.limits) - data.plus_group]
    limits = limits[limits < curve.linf]
    counts = data.used.counts[: max(len(limits) - 1, 0)]
    if not counts.any():
        raise FisatError(
            "No class with fish ends below L∞ ({linf:.4g} {unit}). Check L∞ and its unit.",
            linf=curve.linf,
            unit=data.unit,
        )
    if counts.size > _MOST_CELLS:
        raise FisatError("There are too many classes and samples. Pool the samples by month.")
    starts = origins(limits, data.times, curve)
    if (starts[:-1] - starts[1:]).min() < 1e-7 or (data.times - starts).max() > 2000:
        raise FisatError("With this L∞ and K the fish have no credible ages. Check both.")
    return starts, counts
