"""A trawl catch of which only some boxes were sorted."""

from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.preparation.new_data import Preparation, added_together
from fisatpy.methods.preparation.sample_tables import OnSampleTable, SampleRows
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, bars
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import column, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import KILOGRAMS
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Numbers
from fisatpy.science.preparation.raised_numbers import catch_per_hour

_MOST_BARS = 15


def _check_boxes(boxes: Numbers, sorted_boxes: Numbers) -> None:
    shares = np.atleast_1d(sorted_boxes / boxes)
    if shares.max() > 1:
        raise FisatError(
            "More boxes were sorted than were filled. Count the sorted ones among all the boxes."
        )
    if shares.min() < 1 / 6:
        warn(
            "few-boxes-sorted",
            "As few as one box in {boxes:.3g} was sorted, so scarce species and sizes are poorly "
            "estimated. Aim at one in five, picked at random.",
            boxes=1 / shares.min(),
        )


@method
class DeckLengths(OnSampleTable, Preparation):
    """Turn the fish measured from the sorted boxes of each haul into numbers per hour."""

    name = "deck-lengths"
    title = "Deck subsampling: lengths"
    reference = "Pauly 1983"
    example = Example({"data": "preparation.xlsx#Deck", "table": "preparation.xlsx#Boxes"})

    haul: str | None = column("Haul", "tow", "station", help="Samples of one haul are added.")
    boxes: str | None = column("All boxes", "all boxes", "total boxes", "boxes filled")
    sorted_boxes: str | None = column("Sorted boxes", "boxes sorted")
    hours: str | None = column("Hours towed", "duration")

    def compute(self, progress: Progress) -> Result:
        self.table.check_distinct("boxes", "sorted_boxes", "hours")
        rows = SampleRows(self.table, self.before)
        boxes, sorted_boxes, hours = map(rows.numbers, ("boxes", "sorted_boxes", "hours"))
        if self.table.unit_of("hours").lower().startswith("min"):
            hours = hours / 60
        _check_boxes(boxes, sorted_boxes)
        if hours.max() > 12:
            warn(
                "long-tow",
                "A tow lasted {hours:g} hours. If those are minutes, divide by 60.",
                hours=hours.max(),
            )
        counts = catch_per_hour(self.before.counts, boxes, sorted_boxes, hours)
        rows.check_own_rows()
        new = added_together(replace(self.before, counts=counts), rows.groups("haul"))
        return self.prepared(new)


@method
class DeckCatch(Method):
    """Work out each species' catch per hour from the boxes of a haul that were sorted."""

    name = "deck-catch"
    title = "Deck subsampling: species"
    topic = "Data preparation"
    reference = "Pauly 1983"
    example = Example(
        {"table": "preparation.xlsx#Species"}, {"boxes": 10.0, "sorted_boxes": 2.0, "hours": 0.5}
    )

    table: TableReader = table("Table of species")
    species: str | None = column("Species", "taxon", "name")
    sorted_weight: str | None = column("Weight sorted", "weight sorted")
    sorted_count: str | None = column("Number sorted", "sorted number", "number sorted")
    large_weight: str | None = column("Weight set aside", "weight set aside")
    large_count: str | None = column("Number set aside", "large number", "number set aside")
    boxes: float = number("All boxes", above=0, high=1e5, help="Those sorted, and the rest.")
    sorted_boxes: float = number("Sorted boxes", above=0, high=1e5)
    hours: float = number("Tow duration", "h", above=0, high=24)

    def compute(self, progress: Progress) -> Result:
        self.table.check_distinct("sorted_weight", "sorted_count", "large_weight", "large_count")
        _check_boxes(self.boxes, self.sorted_boxes)
        names = tuple(self.table.data.texts(self.table.column("species")))
        raising = (self.boxes, self.sorted_boxes, self.hours)
        sorted_weight = self.table.read("sorted_weight", KILOGRAMS, low=0, blank=0)
        large_weight = 0 * sorted_weight
        if self.table.has("large_weight"):
            large_weight = self.table.read("large_weight", KILOGRAMS, low=0, blank=0)
        weight = catch_per_hour(sorted_weight, *raising, large_weight)
        if not weight.any():
            raise FisatError("The table has no catch. Enter the weight of each species.")
        if self.table.optional_column("large_weight") is None:
            warn(
                "no-large-fish",
                "No column of fish set aside was found. If there were any, add or choose it.",
            )
        sorted_count = self._counts("sorted_count", sorted_weight)
        count = catch_per_hour(sorted_count, *raising, self._counts("large_count", large_weight))
        columns = (
            Column("species", "Species", names),
            Column("weight_per_hour", "Weight", weight, "kg/h"),
            Column("count_per_hour", "Number", count, "/h"),
        )
        return Result(
            values=(Value("weight_per_hour", "Catch per hour", weight.sum(), "kg/h"),),
            tables=(Table("species", "Catch per hour", columns),),
            figures=(_figure(names, weight, large_weight / self.hours),),
        )

    def _counts(self, role: str, weights: Array) -> Array:
        """Fish that were weighed but not counted are an unknown number, not none."""
        unstated, name = np.where(weights > 0, np.nan, 0), self.table.optional_column(role)
        counts = self.table.data.numbers(name, low=0, blank=np.nan) if name else unstated
        unweighed = (counts > 0) & (weights == 0)
        self.table.refuse(role, unweighed, "Enter the weight of these fish beside it.")
        return np.where(np.isnan(counts), unstated, counts)


def _figure(names: tuple[str, ...], weight: Array, large: Array) -> Figure:
    order = np.argsort(-weight, kind="stable")[:_MOST_BARS]
    x, boxed = np.arange(len(order), dtype=float), (weight - large)[order]
    layers = (
        bars(x, boxed, 0.7, label="From the boxes"),
        bars(x, large[order], 0.7, base=boxed, label="Set aside", colour="orange"),
    )
    species = Axis("Species", names=tuple(names[i] for i in order))
    return Figure("species", "The main species", species, Axis("Catch (kg/h)", low=0), layers)
