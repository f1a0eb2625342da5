"""The layers of figures that set length samples along a time axis, under growth curves."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fisatpy.messages import Prose
from fisatpy.model.figure import Axis, Boxes, Colour, Line
from fisatpy.model.lengths import LengthData
from fisatpy.model.units import titled
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.growth.vbgf import Curve, oldest_age


@dataclass(frozen=True)
class Timeline:
    """Where each sample in use stands on the x axis, and how far its bars may reach."""

    data: LengthData
    positions: Array
    reach: float
    start: float
    end: float

    @classmethod
    @lru_cache(maxsize=8)
    def of(cls, data: LengthData) -> "Timeline":
        """A true time axis of over a year or, if a sample lacks its date, the samples in a row."""
        if not data.is_dated:
            count = len(data.used.samples)
            return cls(data, np.arange(float(count)), 0.9, -0.6, count)
        times = data.times
        gaps = np.diff(np.unique(times))
        reach = min(0.9 * float(np.quantile(gaps, 0.25)), 0.9) if len(gaps) else 0.3
        start, end = times.min() - 0.7 * reach, times.max() + 1.1 * reach
        padding = max(1.15 - (end - start), 0) / 2
        return cls(data, times, reach, float(start - padding), float(end + padding))

    @property
    def axis(self) -> Axis:
        if self.data.is_dated:
            return Axis("Date of sample", self.start, self.end, kind="time")
        names = tuple(sample.label for sample in self.data.used.samples)
        return Axis("Sample", self.start, self.end, names=names)

    @cached_property
    def count_bars(self) -> Array:
        """The signed length of each class's bar, each sample scaled to its own largest count."""
        counts = self.data.used.counts
        return counts / counts.max(axis=0) * self.reach

    def score_bars(self, scores: Array) -> Array:
        """The same for restructured scores, on one scale for all samples."""
        return scores / max(float(np.ptp(scores)), 1e-9) * self.reach * 1.2

    def boxes(self, bars: Array, shown: Mask, colour: Colour, label: Prose = "") -> Boxes:
        rows, columns = np.nonzero(shown & (bars != 0))
        x, limits = self.positions[columns], self.data.limits
        return Boxes(
            x, limits[rows], x + bars[rows, columns], limits[rows + 1], label=label, colour=colour
        )

    def histograms(self) -> Boxes:
        """All the counts in grey, as a background."""
        bars = self.count_bars
        return self.boxes(bars, bars > 0, "grey")

    def cohort_times(
        self, anchors: tuple[float, ...], lifespan: float, steps: int
    ) -> tuple[Array, Array]:
        """A row for each cohort in view: its birth, and its times on the axis, ending in a gap."""
        years = np.arange(math.floor(self.start - lifespan), math.ceil(self.end))
        births = (years[:, None] + np.array(anchors)).reshape(-1, 1)
        first, last = np.maximum(births, self.start), np.minimum(births + lifespan, self.end)
        visible = (first < last)[:, 0]
        times = first + (last - first) * np.append(np.linspace(0, 1, steps), np.nan)
        return births[visible], times[visible]

    def cohorts(
        self,
        curve: Curve,
        max_age: float | None = None,
        colour: Colour = "ink",
        *,
        dashed: bool = False,
    ) -> Line:
        """Every cohort's growth curve across the axis, as one line with gaps."""
        lifespan = float(oldest_age(curve.k)) if max_age is None else max_age
        span = min(self.end - self.start, lifespan)
        steps = int(np.clip(span * (16 if curve.amplitude else 4 + 4 * curve.k), 12, 160))
        births, times = self.cohort_times(curve.anchors, lifespan, steps)
        lengths = curve.length(births, times)
        return Line(times.ravel(), lengths.ravel(), colour=colour, dashed=dashed, width=1.5)


def length_axis(data: LengthData, low: float | None = None, high: float | None = None) -> Axis:
    return Axis(titled(data.length_name, data.unit), low, high)
