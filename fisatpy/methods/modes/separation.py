"""The four ways to separate a sample into normal components."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.modes.figures import Separation, colour_of
from fisatpy.methods.modes.pointing import ByPointing, Mark, OneSample, marks_parameter, suggestion
from fisatpy.model.figure import Layer, Line, Points, Rule, bars
from fisatpy.model.method import Change, method
from fisatpy.model.parameters import table
from fisatpy.model.tables import TableData
from fisatpy.model.units import convert
from fisatpy.science.arrays import Array
from fisatpy.science.modes.components import (
    Component,
    bhattacharya,
    log_differences,
    parabola,
    peel,
    probability_paper,
    probits,
)
from fisatpy.science.modes.mixture import fit_mixture
from fisatpy.science.modes.suggesting import MOST_COMPONENTS, normal_runs

_NO_CURVE = (
    "a run gives no component. It needs three or more classes with fish that rise and fall like a "
    "peak. Move its ends, or click it to remove it."
)


@method
class ByRuns(ByPointing):
    """Components are taken off from the left, each from a run of classes that holds no other."""

    marks_name, mark_size = "runs", 2
    click_hint = "Click a peak to add or remove its component."
    drag_hint = "Click a point to take it into a run or out of it, or drag the run's ends."
    estimator: ClassVar["staticmethod[[Array, Array], Component | None]"]
    plot_label: ClassVar[str]

    runs: tuple[float, ...] = marks_parameter("Runs", "its first and last midlength", 2)

    @staticmethod
    def plotted(sample: OneSample, counts: Array) -> tuple[Array, Array]:
        """The points that these counts give in the plot above the histogram."""
        raise NotImplementedError

    @classmethod
    def separate(cls, sample: OneSample, marks: tuple[Mark, ...]) -> Separation:
        left, rows, width = sample.counts, np.arange(len(sample.counts)), sample.data.width
        components: list[Component] = []
        used: list[Layer] = []
        (x, unused), remains = cls.plotted(sample, left), left
        for first, last in ((sample.row(a), sample.row(b)) for a, b in marks):
            inside = np.where((rows >= first) & (rows <= last), left, 0)
            component, left = peel(cls.estimator, sample.limits, left, (first, last))
            y = cls.plotted(sample, inside)[1]
            shown, colour = np.isfinite(y), colour_of(len(components)) if component else "ink"
            used.append(Points(x[shown], y[shown], colour=colour))
            if component:
                components.append(component)
                fitted = cls.plotted(sample, component.expected(sample.limits))[1]
                used.append(Line(x[shown], fitted[shown], colour=colour))
                unused = np.where(x > sample.midlengths[last], cls.plotted(sample, left)[1], unused)
                remains = left
        known = np.isfinite(unused)
        return Separation(
            (*components,),
            (bars(sample.midlengths, remains, 0.9 * width, label="Left over", colour="yellow"),),
            (Points(x[known], unused[known], hollow=True, colour="ink", size=6), *used),
            cls.plot_label,
            _NO_CURVE if len(components) < len(marks) else "",
        )

    def suggest(self, sample: OneSample) -> Iterable[Mark]:
        return (tuple(sample.midlengths[list(run)].tolist()) for run, _ in suggestion(sample))

    def new_mark(self, sample: OneSample, x: float) -> Mark | None:
        """The clearest run around the click, or else five classes, short of the runs beside it."""
        row, free = sample.row(x), sample.counts.copy()
        for a, b in self.marks(sample):
            free[sample.row(a) : sample.row(b) + 1] = 0
        first, last, _, clearness = normal_runs(free, sample.counts)
        around = (first <= row) & (last >= row)
        if around.any():
            best = (clearness * around).argmax()
            ends = [int(first[best]), int(last[best])]
        else:
            empty = np.array([-1, *np.flatnonzero(free == 0), len(free)])
            ends = [
                max(row - 2, empty[empty < row].max() + 1),
                min(row + 2, empty[empty > row].min() - 1),
            ]
        return tuple(sample.midlengths[ends].tolist()) if free[row] else None

    def point_clicked(self, x: float) -> Change:
        """A run's end point is taken out of it, and a point up to three beyond is taken in."""
        sample, marks = self._shown, self.marks(self._shown)
        at = self.plotted(sample, sample.counts)[0]
        point = float(at[np.abs(at - x).argmin()]) if len(at) else x
        # A log difference stands between two classes, so it brings both.
        width = self.data.width
        half = abs(point - sample.midlengths[sample.row(point)])
        gaps = {
            (index, end): side * (point + side * half - mark[end]) / width
            for index, mark in enumerate(marks)
            for end, side in enumerate((-1, 1))
        }
        (index, end), gap = min(gaps.items(), key=lambda g: abs(g[1]), default=((0, 0), np.inf))
        if gap > 3.5:
            return self.toggled(x)
        step = (2 * end - 1) * width * (round(gap) or -1)
        return self._dragged(index, end, marks[index][end] + step)

    def moved(self, marks: tuple[Mark, ...], index: int, end: int, x: float) -> Mark:
        """An end stays two classes from the other, and out of the next run."""
        (first, last), width = marks[index], self.data.width
        if end == 0:
            lowest = marks[index - 1][1] + width if index else 0
            return self.snapped(max(min(x, last - 2 * width), lowest)), last
        highest = marks[index + 1][0] - width if index + 1 < len(marks) else np.inf
        return first, self.snapped(min(max(x, first + 2 * width), highest))


@method
class Bhattacharya(ByRuns):
    """Separate each sample into age groups, from the straight runs of its log differences."""

    name = "bhattacharya"
    title = "Bhattacharya's method"
    estimator = staticmethod(bhattacharya)
    plot_label = "Difference of ln count"

    @staticmethod
    def plotted(sample: OneSample, counts: Array) -> tuple[Array, Array]:
        return sample.limits[1:-1], log_differences(counts)


@method
class Parabola(ByRuns):
    """Separate each sample into age groups, from the parabolas in its log counts."""

    name = "parabola"
    title = "Parabola method"
    estimator = staticmethod(parabola)
    plot_label = "ln count"

    @staticmethod
    def plotted(sample: OneSample, counts: Array) -> tuple[Array, Array]:
        return sample.midlengths, np.log(np.where(counts > 0, counts, np.nan))


def _with_the_rest(sample: OneSample) -> list[Component]:
    """The suggested components, and one for any fish beyond either end, which would widen them."""
    components, x = [component for _, component in suggestion(sample)], sample.midlengths
    for end, side in ((components[-1], 1), (components[0], -1)) if components else ():
        beyond = side * (x - end.mean) > 2 * end.sd
        rest = np.maximum(sample.counts - end.expected(sample.limits), 0) * beyond
        if rest.sum() > 0.015 * sample.counts.sum() and len(components) < MOST_COMPONENTS:
            components.append(Component(np.average(x, weights=rest), end.sd, rest.sum()))
    return sorted(components, key=lambda component: component.mean)


@method
class ProbabilityPaper(ByPointing):
    """Separate each sample into age groups, by cutting its cumulative plot where it flattens."""

    name = "probability-paper"
    title = "Probability paper"
    marks_name = "cuts"
    click_hint = "Click between two peaks to add or remove a cut."
    drag_hint = "Drag a cut by its handle."

    cuts: tuple[float, ...] = marks_parameter("Cuts", "a class limit")

    @classmethod
    def separate(cls, sample: OneSample, marks: tuple[Mark, ...]) -> Separation:
        limits, whole = sample.limits, probits(sample.counts)
        cuts = [0, *(int(np.abs(limits - cut).argmin()) for (cut,) in marks), len(limits) - 1]
        components: list[Component] = []
        above: list[Layer] = [Line(limits[1:], whole, colour="ink", width=1, label="Whole sample")]
        for start, end in pairwise(cuts):
            edges, counts = limits[start : end + 1], sample.counts[start:end]
            if component := probability_paper(edges, counts):
                y, colour = probits(counts), colour_of(len(components))
                x, y = edges[1:][np.isfinite(y)], y[np.isfinite(y)]
                line = Line(x, (x - component.mean) / component.sd, colour=colour)
                above += [Points(x, y, colour=colour, size=6), line]
                components.append(component)
        trouble = "a part has under three classes with fish. Move or remove a cut."
        rules = tuple(Rule(limits[cut], colour="ink") for cut in cuts[1:-1])
        return Separation(
            (*components,), rules, (*above,), "Probit", trouble * (len(components) <= len(marks))
        )

    def suggest(self, sample: OneSample) -> Iterable[Mark]:
        """As many of each one's sds from either of two neighbours."""
        pairs = pairwise(_with_the_rest(sample))
        return sorted(
            {(self.snapped((a.mean * b.sd + b.mean * a.sd) / (a.sd + b.sd)),) for a, b in pairs}
        )

    def new_mark(self, sample: OneSample, x: float) -> Mark | None:
        """A cut may lie among empty classes, but needs fish on both sides."""
        cut, filled = self.snapped(x), sample.midlengths[sample.counts > 0]
        return (cut,) if (filled < cut).any() and (filled > cut).any() else None

    def snapped(self, x: float) -> float:
        inner = self.data.limits[1:-1]
        return float(inner[np.abs(inner - x).argmin()])


@method
class Normsep(ByPointing):
    """Separate each sample into normal age groups by maximum likelihood, from starting means."""

    name = "normsep"
    title = "Maximum-likelihood separation (NORMSEP)"
    reference = "Normal mixture by maximum likelihood, standard form"
    marks_name = "starts"
    click_hint = "Click a peak to add or remove a starting mean."
    drag_hint = "Drag one by its handle."

    modes: TableData | None = table(
        "Start from", default=None, link="modes", help="The components that another method found."
    )
    starts: tuple[float, ...] = marks_parameter("Starting means", "a length")

    @classmethod
    def separate(cls, sample: OneSample, marks: tuple[Mark, ...]) -> Separation:
        starts, limits = [start for (start,) in marks], sample.limits
        rules: list[Layer] = [Rule(start, colour="grey") for start in starts]
        found = fit_mixture(limits, sample.counts, starts) if starts and sample.counts.any() else []
        if not found:
            trouble = "the fit did not converge. Remove a starting mean, or move one."
            return Separation((), (*rules,), trouble=trouble if found is None else "")
        total = np.sum([component.expected(limits) for component in found], axis=0)
        fitted = Points(sample.midlengths, total, colour="ink", size=4, label="Fitted count")
        return Separation((*found,), (*rules, fitted))

    @cached_property
    def _given(self) -> tuple[Array, Array]:
        """The sample numbers and means of the components to start from."""
        if self.modes is None:
            return np.empty(0), np.empty(0)
        if not self.modes.columns.keys() >= {"sample", "mean"}:
            raise FisatError(
                "“Start from” needs the columns sample and mean. Choose other components, or none."
            )
        scale = convert(1, self.modes.units.get("mean", self.data.unit), self.data.unit)
        return self.modes.numbers("sample"), self.modes.numbers("mean", above=0) * scale

    def suggest(self, sample: OneSample) -> Iterable[Mark]:
        numbers, means = self._given
        given = sorted(means[numbers == sample.number].tolist())
        if not given:
            return [(float(f"{c.mean:.4g}"),) for c in _with_the_rest(sample)]
        rest = [
            c.mean
            for c in _with_the_rest(sample)
            if not given[0] - 2 * c.sd <= c.mean <= given[-1] + 2 * c.sd
        ]
        return [(float(f"{mean:.4g}"),) for mean in sorted((given + rest)[:MOST_COMPONENTS])]
