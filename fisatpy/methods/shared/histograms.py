"""Plain histograms of length data."""

from fisatpy.messages import msg, verbatim
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.model.figure import Axis, Figure, bars
from fisatpy.model.lengths import LengthData


def histogram(data: LengthData, sample: int | None = None) -> Figure:
    """One sample, by its column, or else the sum of the counts in use."""
    if sample is None:
        title, counts = msg("All samples in use"), data.counts_in_use.sum(axis=1)
    else:
        title, counts = verbatim(data.samples[sample].label), data.counts[:, sample]
    layer = bars(
        data.midlengths,
        counts,
        0.9 * data.width,
        label=title,
        colour="blue" if sample is None else "sky",
    )
    x = length_axis(data, float(data.limits[0]), float(data.limits[-1]))
    return Figure("histogram", title, x, Axis("Count", low=0), (layer,))
