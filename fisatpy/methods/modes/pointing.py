"""What the methods share that separate each sample into components, at marks set by pointing."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.restructure import MONTHLY_SERIES
from fisatpy.methods.growth.timeline import Timeline
from fisatpy.methods.modes.figures import (
    HISTOGRAM,
    STRIP,
    Separation,
    all_samples_figure,
    modes_table,
    sample_figure,
    strip_positions,
)
from fisatpy.model.caution import Caution
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Change, Example, Method, method
from fisatpy.model.parameters import integer, lengths, numbers
from fisatpy.model.result import Result, Value
from fisatpy.model.units import LENGTH
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.dates import decimal_year
from fisatpy.science.modes.components import Component, Run, separation_indices
from fisatpy.science.modes.suggesting import MOST_COMPONENTS, suggested_runs

Mark = tuple[float, ...]
"""The one or two lengths that stand for a component, or for a cut between components."""

_MOST_SAMPLES, _MOST_CLASSES = 120, 400


def marks_parameter(label: str, each: str, size: int = 1) -> Any:
    help = f"For each, the number of its sample, then {each}. Other samples get a suggestion."
    return numbers(
        label, LENGTH, default=(), low=0, high=1e6, advanced=True, sample_every=size + 1, help=help
    )


@dataclass(frozen=True)
class OneSample:
    """The sample of this number, counted from 1. A plus group has no place in a component."""

    data: LengthData
    number: int

    @property
    def counts(self) -> Array:
        return self.data.counts_in_use[: len(self.limits) - 1, self.number - 1]

    @property
    def limits(self) -> Array:
        return self.data.limits[: len(self.data.limits) - self.data.plus_group]

    @property
    def midlengths(self) -> Array:
        return self.data.midlengths[: len(self.limits) - 1]

    def row(self, length: float) -> int:
        return int(np.abs(self.midlengths - length).argmin())


@lru_cache(maxsize=4 * _MOST_SAMPLES)
def suggestion(sample: OneSample) -> list[tuple[Run, Component]]:
    return suggested_runs(sample.limits, sample.counts)


@lru_cache(maxsize=8 * _MOST_SAMPLES)
def _separation(
    separate: Callable[..., Separation], sample: OneSample, marks: tuple[Mark, ...]
) -> Separation:
    """A gesture changes one sample, so the others are not worked out again."""
    return separate(sample, marks)


@method
class ByPointing(Method):
    """Separates every sample, and shows one. All that the mouse does is kept in one parameter."""

    topic = "Modal analysis"
    reference = "CMFRI 2016"
    example = Example(MONTHLY_SERIES)
    marks_name: ClassVar[str]
    mark_size: ClassVar[int] = 1
    click_hint: ClassVar[str]
    drag_hint: ClassVar[str]

    data: LengthData = lengths()
    sample: int | None = integer(
        "Sample shown",
        default=None,
        blank="first",
        low=1,
        sample_every=1,
        help="Its number, counted from 1.",
    )
    marked_dates: tuple[float, ...] = numbers(
        "Dates when marked",
        default=(),
        advanced=True,
        sample_every=2,
        help="Pairs of a sample's number and decimal year, by which choices follow their sample.",
    )

    @classmethod
    def separate(cls, sample: OneSample, marks: tuple[Mark, ...]) -> Separation:
        raise NotImplementedError

    def suggest(self, sample: OneSample) -> Iterable[Mark]:
        raise NotImplementedError

    def new_mark(self, sample: OneSample, x: float) -> Mark | None:
        """The mark for a click, or None if it is far from any fish."""
        row = sample.row(x)
        return (self.snapped(x),) if sample.counts[max(row - 1, 0) : row + 2].any() else None

    def snapped(self, x: float) -> float:
        return float(self.data.midlengths[self._shown.row(x)])

    def moved(self, marks: tuple[Mark, ...], index: int, end: int, x: float) -> Mark:
        return (self.snapped(x),)

    @cached_property
    def _numbers(self) -> list[int]:
        """The samples in use."""
        classes, samples = self.data.used.counts.shape
        if not 4 <= classes <= _MOST_CLASSES or samples > _MOST_SAMPLES:
            raise FisatError(
                f"Modal analysis takes 4 to {_MOST_CLASSES} classes and up to {_MOST_SAMPLES} "
                f"samples, and these data have {classes} and {samples}. Regroup or pool them."
            )
        return (np.flatnonzero(self.data.counts_in_use.any(axis=0)) + 1).tolist()

    @property
    def _shown(self) -> OneSample:
        return OneSample(self.data, min(self._numbers, key=lambda n: abs(n - (self.sample or 1))))

    @cached_property
    def _chosen(self) -> dict[int, tuple[Mark, ...]]:
        """The user's marks by sample. A mark of zeros says that a sample is to have none."""
        typed, size = getattr(self, self.marks_name), self.mark_size + 1
        rows = [typed[i : i + size] for i in range(0, len(typed), size)]
        label = self.parameters[self.marks_name].label
        if len(typed) % size or any(row[0] % 1 or row[0] < 1 for row in rows):
            raise FisatError(
                f"“{label}” needs {size} numbers for each, the first being the number of a sample. "
                "Correct it, or empty it to start again."
            )
        chosen: dict[int, tuple[Mark, ...]] = {}
        for then, *mark in sorted(set(rows)):
            number = self._number_now(int(then))
            chosen[number] = chosen.get(number, ()) + ((*mark,),) * any(mark)
        if any(len(marks) > MOST_COMPONENTS for marks in chosen.values()):
            raise FisatError(f"“{label}” may hold {MOST_COMPONENTS} for a sample. Remove some.")
        return chosen

    @cached_property
    def _dates(self) -> dict[int, float]:
        samples = enumerate(self.data.samples, 1)
        return {number: round(decimal_year(s.date), 3) for number, s in samples if s.date}

    def _number_now(self, then: int) -> int:
        """Where a marked sample stands, now that others may have come or gone. Negative if gone."""
        date = dict(zip(self.marked_dates[::2], self.marked_dates[1::2], strict=False)).get(then)
        if date is None:
            return then if then <= len(self.data.samples) else -then
        same_day = (number for number, own in self._dates.items() if own == date)
        return min(same_day, key=lambda number: abs(number - then), default=-then)

    def marks(self, sample: OneSample) -> tuple[Mark, ...]:
        chosen = self._chosen.get(sample.number)
        return tuple(self.suggest(sample)) if chosen is None else chosen

    def compute(self, progress: Progress) -> Result:
        samples, shown = [OneSample(self.data, n) for n in self._numbers], self._shown
        found = {s.number: _separation(self.separate, s, self.marks(s)) for s in samples}
        components = {number: separation.components for number, separation in found.items()}
        figures = [
            sample_figure(
                self.data,
                self._numbers,
                shown.number,
                found[shown.number],
                self.marks(shown),
                f"{self.click_hint} {self.drag_hint}",
            )
        ]
        if len(samples) > 1:
            figures.append(all_samples_figure(self.data, components, shown.number, self.click_hint))
        if not any(components.values()):
            problem = next((s.trouble for s in found.values() if s.trouble), "click on a peak.")
            return Result(figures=(*figures,), problem=f"There is no component yet: {problem}")
        means = enumerate(components[shown.number], 1)
        return Result(
            values=(
                *(Value(f"mean_{i}", f"Mean {i}", c.mean, self.data.unit) for i, c in means),
                Value("components", "Means in all samples", sum(map(len, components.values()))),
            ),
            tables=(modes_table(self.data, components),),
            figures=(*figures,),
            cautions=(*self._cautions(found),),
            leads_to="link-means" if self.data.is_dated and len(samples) > 1 else "petersen",
        )

    def _cautions(self, found: dict[int, Separation]) -> list[Caution]:
        cautions = []
        for trouble in dict.fromkeys(s.trouble for s in found.values() if s.trouble):
            which = _listed(n for n, s in found.items() if s.trouble == trouble)
            cautions.append(Caution("no-component", f"{which}: {trouble}"))
        if merged := [n for n, s in found.items() if (separation_indices(s.components) < 2).any()]:
            message = (
                "a separation index is below 2, so those components may not be age groups. Do "
                "not rely on their means."
            )
            cautions.append(Caution("poor-separation", f"{_listed(merged)}: {message}"))
        if gone := [-number for number in self._chosen if number < 0]:
            message = (
                "there are choices, but the sample is gone or has another date. Undated samples "
                "are known only by their numbers: check their choices."
            )
            cautions.append(Caution("samples-changed", f"{_listed(sorted(gone))}: {message}"))
        return cautions

    def click(self, result: Result, figure: str, x: float, y: float) -> Change:
        if figure == "samples":
            # A sample's bars run rightwards from it.
            timeline = Timeline.of(self.data)
            number = self._nearest_sample(timeline.positions + timeline.reach / 3, x)
            toggled = replace(self, sample=number).toggled(y)
            return Change({"sample": number, **toggled.settings})
        if len(self._numbers) > 1 and y > STRIP * (result.figure(figure).y.high or 0):
            strip = strip_positions(self.data, len(self._numbers))
            return Change({"sample": self._nearest_sample(strip, x)})
        is_above = y > HISTOGRAM * (result.figure(figure).y.high or 0)
        return self.point_clicked(x) if is_above else self.toggled(x)

    def point_clicked(self, x: float) -> Change:
        """Answer a click among the points above the histogram."""
        return self.toggled(x)

    def toggled(self, x: float) -> Change:
        """Remove the shown sample's mark at this length, or else add one there."""
        marks, reach = self.marks(self._shown), self.data.width / 2
        reach = max(reach, np.ptp(self.data.limits) / 60) if self.mark_size == 1 else reach
        if hit := [mark for mark in marks if mark[0] - reach <= x <= mark[-1] + reach]:
            return self._with_marks(mark for mark in marks if mark != hit[0])
        mark = self.new_mark(self._shown, x)
        return self._with_marks([*marks, mark][:MOST_COMPONENTS]) if mark else Change()

    def _nearest_sample(self, positions: Array, x: float) -> int:
        return self._numbers[int(np.abs(positions - x).argmin())]

    def drag(self, result: Result, handle: str, x: float, y: float) -> Change:
        index, end = map(int, handle.split())
        return self._dragged(index, end, x)

    def _dragged(self, index: int, end: int, x: float) -> Change:
        marks = self.marks(self._shown)
        return self._with_marks(
            [*marks[:index], self.moved(marks, index, end, x), *marks[index + 1 :]]
        )

    def nudge(self, result: Result, right: int, up: int, shift: bool) -> Change:
        index = self._numbers.index(self._shown.number) + right
        return Change(
            {"sample": self._numbers[index]} if right and 0 <= index < len(self._numbers) else {}
        )

    def _with_marks(self, marks: Iterable[Mark]) -> Change:
        chosen = {number: own for number, own in self._chosen.items() if number > 0}
        chosen |= {self._shown.number: tuple(sorted(marks))}
        none = ((0.0,) * self.mark_size,)
        flat = (x for n in sorted(chosen) for mark in chosen[n] or none for x in (float(n), *mark))
        dates = (x for n in sorted(chosen) if n in self._dates for x in (float(n), self._dates[n]))
        return Change({self.marks_name: tuple(flat), "marked_dates": tuple(dates)})


def _listed(samples: Iterable[int]) -> str:
    names = list(map(str, samples))
    return (
        f"Sample{'s' * (len(names) > 1)} {', '.join(names[:12])}{' and more' * (len(names) > 12)}"
    )
