"""From the means of components to growth increments: across samples, or within one."""

from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.increment_table import increments_table
from fisatpy.methods.growth.measurements import OnMeasurements, nearest
from fisatpy.methods.growth.timeline import Timeline
from fisatpy.methods.shared.table_times import decimal_years
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Layer, Line, Points
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Change, Example, method
from fisatpy.model.parameters import choice, column, integer, lengths, number, numbers, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import convert
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.growth.increments import Increments, successive
from fisatpy.science.modes.suggesting import suggested_links

Pair = tuple[int, int]

_SPOTS = 7
_HINT = (
    "Click a mean, then the same cohort in later samples. Click a line to remove it, "
    "or an empty place to end a chain."
)


@method
class OnModes(OnMeasurements):
    """The inputs of a method that reads the components found in samples."""

    topic = "Modal analysis"
    reference = "Pauly 1983"
    example = Example({"table": "growth.xlsx#Simulated modes"})

    table: TableData = table("Components", link="modes")
    mean: str | None = column("Mean length", "mean length", "length", "mode", advanced=True)

    @property
    def working_unit(self) -> str:
        return self.unit_of(self.column("mean"))

    @cached_property
    def means(self) -> Array:
        if not 2 <= self.table.row_count <= 2000:
            raise FisatError(
                f"This takes 2 to 2000 means, and the table has {self.table.row_count}. "
                "Separate the samples into components first."
            )
        return self.lengths_in(self.column("mean"), self.working_unit)


@method
class LinkMeans(OnModes):
    """Follow each cohort's mean length from sample to sample, to get growth increments."""

    name = "link-means"
    title = "Linking of means"

    time: str | None = column("Date", "date", advanced=True)
    suggested: str = choice(
        "Suggested links",
        {"shown": "to be checked", "accepted": "accepted", "none": "none"},
        default="shown",
    )
    data: LengthData | None = lengths("Draw over", default=None, advanced=True)
    links: tuple[float, ...] = numbers(
        "Links",
        default=(),
        advanced=True,
        help="For each, the decimal year and length in cm of one mean, then of a later one.",
    )
    selected: tuple[float, ...] = numbers(
        "Selected mean", default=(), advanced=True, help="The decimal year and length in cm."
    )

    @cached_property
    def times(self) -> Array:
        name = self.column("time")
        if not all(self.table.columns[name]):
            raise FisatError(
                "Some means have no date. Give every sample a date, or use Petersen's method."
            )
        return decimal_years(self.table, name)

    @cached_property
    def _sds(self) -> Array:
        if "sd" not in self.table.columns:
            return 0.08 * self.means
        return self.lengths_in("sd", self.working_unit)

    def _place(self, index: int) -> tuple[float, float]:
        """How a mean is remembered: not by its row, which changes as components come and go."""
        in_cm = convert(self.means[index], self.working_unit, "cm")
        return round(float(self.times[index]), 4), float(f"{in_cm:.5g}")

    def _index(self, time: float, in_cm: float) -> int | None:
        """The mean of that day that is within one sd of the length."""
        gaps = np.abs(self.means - convert(in_cm, "cm", self.working_unit))
        fits = (np.abs(self.times - time) < 0.001) & (gaps < self._sds)
        return int(np.where(fits, gaps, np.inf).argmin()) if fits.any() else None

    @cached_property
    def _drawn(self) -> list[Pair | None]:
        """The user's links, with None for any whose means have gone."""
        if len(self.links) % 4 or len(self.selected) not in (0, 2):
            raise FisatError(
                "“Links” needs four numbers for each link, and “Selected mean” two. Correct or "
                "empty them."
            )
        ends = [
            (self._index(*row[:2]), self._index(*row[2:]))
            for row in np.reshape(self.links, (-1, 4))
        ]
        return [
            None if i is None or j is None or self.times[j] <= self.times[i] else (i, j)
            for i, j in ends
        ]

    @cached_property
    def _suggested(self) -> list[Pair]:
        drawn = [pair for pair in self._drawn if pair]
        if self.suggested == "none":
            return []
        pairs = suggested_links(self.times, self.means, self._sds)
        return [(i, j) for i, j in pairs if not any(i == a or j == b for a, b in drawn)]

    @property
    def _pairs(self) -> list[Pair]:
        return list(dict.fromkeys([*self._suggested, *(pair for pair in self._drawn if pair)]))

    def compute(self, progress: Progress) -> Result:
        means, times, pairs = self.means, self.times, self._pairs
        if not pairs:
            return Result(
                figures=(self._figure(),), problem="There are no links yet. Click two means."
            )
        early, late = np.array(pairs).T
        increments = Increments(means[early], means[late], times[late] - times[early], times[early])
        cautions = self.unit_cautions(self.column("mean")) + self._selection_cautions(means[early])
        if self._suggested and self.suggested == "shown":
            message = (
                "The dashed links are only suggested. If each stays within one cohort, set "
                "“Suggested links” to accepted."
            )
            cautions.append(Caution("suggested-links", message))
        if lost := self._drawn.count(None):
            message = (
                f"Links whose means have moved or gone are left out ({lost}). Draw them again."
            )
            cautions.append(Caution("links-lost", message))
        return Result(
            values=(Value("links", "Links", len(pairs)),),
            tables=(increments_table(increments, self.working_unit),),
            figures=(self._figure(),),
            cautions=(*cautions,),
            leads_to="gulland-holt",
        )

    def _selection_cautions(self, starts: Array) -> list[Caution]:
        """Gear takes only the larger fish of a young cohort, which then seems to grow slowly."""
        if self.data is None:
            return []
        pooled, unit = self.data.pooled, self.working_unit
        common = self.data.midlengths[(pooled >= 0.75 * pooled.max()).argmax()]
        common = convert(common, self.data.unit, unit)
        if starts.min() >= common:
            return []
        message = (
            f"Fish under about {common:.3g} {unit} may not be fully caught, and links that start "
            "there make K too low. See whether K changes without them."
        )
        return [Caution("partly-caught", message)]

    def _figure(self) -> Figure:
        times, means, unit = self.times, self.means, self.working_unit
        layers: list[Layer] = []
        if self.data and self.data.is_dated and self.data.unit == unit:
            layers.append(Timeline.of(self.data).histograms())
        drawn = [pair for pair in self._drawn if pair]
        for pairs, dashed in ((drawn, False), (self._suggested, self.suggested == "shown")):
            ends = np.array(pairs, dtype=int).reshape(-1, 2)
            x, y = (
                np.column_stack([v[ends], np.full(len(ends), np.nan)]).ravel()
                for v in (times, means)
            )
            layers.append(Line(x, y, colour="red", dashed=dashed))
        layers.append(Points(times, means, size=9, label="Mean"))
        if self.selected and (index := self._index(*self.selected)) is not None:
            layers.append(
                Points(times[[index]], means[[index]], colour="ink", size=13, label="Link from")
            )
        axes = Axis("Date of sample", kind="time"), Axis(f"Mean length ({unit})")
        return Figure("means", "Means", *axes, (*layers,), clickable=True, hint=_HINT)

    def click(self, result: Result, figure: str, x: float, y: float) -> Change:
        times, means, pairs = self.times, self.means, self._pairs
        # Spots along each line's middle third compete with the means for the click.
        ends, along = np.array(pairs, dtype=int).reshape(-1, 2), np.linspace(0.35, 0.65, _SPOTS)
        xs, ys = (np.append(v, v[ends] @ [1 - along, along]) for v in (times, means))
        hit = nearest(xs, ys, (x, y), (np.ptp(times), means.max()))
        start = self._index(*self.selected) if self.selected else None
        if hit is None or hit == start:
            return Change({"selected": ()})
        if hit >= len(means):
            return self._with_links(
                [p for p in pairs if p != pairs[(hit - len(means)) // _SPOTS]], ()
            )
        # A much smaller mean is of another cohort, so it starts a new chain.
        if (
            start is None
            or times[hit] <= times[start]
            or means[hit] < means[start] - self._sds[start]
        ):
            return Change({"selected": self._place(hit)})
        kept = [(i, j) for i, j in pairs if i != start and j != hit]
        return self._with_links([*kept, (start, hit)], self._place(hit))

    def _with_links(self, pairs: list[Pair], selected: tuple[float, ...]) -> Change:
        """The first change accepts the other suggestions, so that a removed link stays away."""
        links = tuple(number for pair in pairs for end in pair for number in self._place(end))
        return Change({"links": links, "selected": selected, "suggested": "none"})


@method
class Petersen(OnModes):
    """Read the successive means of one sample as age groups a fixed time apart."""

    name = "petersen"
    title = "Petersen's method"

    sample: int | None = integer("Sample", default=None, blank="most means", low=1, sample_every=1)
    interval: float = number("Time between groups", "yr", default=1.0, low=0.01, high=10)
    first_age: float = number(
        "Age of the first", "yr", default=1.0, low=0, high=100, help="It affects t₀, not L∞ or K."
    )

    def compute(self, progress: Progress) -> Result:
        means, unit = self.means, self.working_unit
        named = self.table.matching(["sample"])
        samples = self.table.numbers(named[0]) if named else np.ones(len(means))
        distinct, counts = np.unique(samples, return_counts=True)
        sample = self.sample or distinct[counts.argmax()]
        means = np.sort(means[samples == sample])
        if len(means) < 2:
            raise FisatError(f"Sample {sample:g} has fewer than two means. Choose another sample.")
        ages = self.first_age + self.interval * np.arange(len(means))
        cautions = self.unit_cautions(self.column("mean"))
        if (np.diff(means, 2) > 0).any():
            message = (
                "A step in length is larger than the one before. An age group may be missing or "
                "split: check the components."
            )
            cautions.append(Caution("uneven-steps", message))
        columns = Column("age", "Age", ages, "yr"), Column("length", "Length", means, unit)
        axes = Axis("Assumed age (yr)", low=0), Axis(f"Mean length ({unit})", low=0)
        return Result(
            values=(
                Value("sample", "Sample", sample),
                Value("age_groups", "Age groups", len(means)),
            ),
            tables=(
                Table("ages", "Lengths at age", columns),
                increments_table(successive(ages, means), unit),
            ),
            figures=(
                Figure("ages", "Age groups", *axes, (Line(ages, means), Points(ages, means))),
            ),
            cautions=(*cautions,),
            leads_to="ford-walford",
        )
