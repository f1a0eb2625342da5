"""Raising samples to the catch that they came from."""

from collections import Counter
from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed, msg
from fisatpy.methods.preparation.new_data import Preparation, added_together, frequencies, pooled_by
from fisatpy.methods.preparation.sample_tables import OnSampleTable, SampleRows
from fisatpy.methods.preparation.weights import (
    HAUL,
    LENGTH_WEIGHT,
    kilograms_by_class,
    lw_a_parameter,
    lw_b_parameter,
    weight_columns,
)
from fisatpy.methods.shared.table_words import efforts_named, efforts_under
from fisatpy.model.caution import warn
from fisatpy.model.lengths import LengthData
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, column
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import plain_unit
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array

_EFFORTS = {"hour": msg("hours"), "day": msg("days"), "trip": msg("trips"), "haul": msg("hauls")}


@method
class RaisesToCatch(Method):
    """A method that raises each sample by the weight of its catch over its own weight."""

    catch: str | None = column("Catch", "catch weight", "landings", "yield")
    sample_weight: str | None = column(
        "Sample weight",
        "weight of sample",
        "sampled weight",
        help="Where it is empty, the weight comes from the lengths, with a and b.",
    )
    lw_a: float | None = lw_a_parameter(optional=True)
    lw_b: float | None = lw_b_parameter(optional=True)

    def raised(self, rows: SampleRows, catches: Array) -> tuple[LengthData, Table]:
        """The samples raised to catches in kg, and the working."""
        rows.check_own_rows()
        data, weights = rows.data, self._sample_weights(rows)
        factors = catches / weights
        if light := [s.label for s, f in zip(data.samples, factors, strict=True) if f < 0.999]:
            warn(
                "catch-below-sample",
                "The catch weighs less than the sample for {names}. Unless it is a catch per hour, "
                "check both weights and their units.",
                names=listed(light),
            )
        columns = (
            *weight_columns(data, weights),
            Column("catch", "Catch", catches, "kg"),
            Column("raising_factor", "Raising factor", factors),
            Column("raised_count", "Fish caught", factors * data.counts.sum(axis=0)),
        )
        return replace(data, counts=data.counts * factors), Table("samples", "Raising", columns)

    def _sample_weights(self, rows: SampleRows) -> Array:
        data = rows.data
        weighed = np.full(len(data.samples), np.nan)
        if rows.table.has("sample_weight"):
            weighed = rows.kilograms("sample_weight", may_be_blank=True)
        unweighed = [s.label for s, w in zip(data.samples, weighed, strict=True) if np.isnan(w)]
        if not unweighed:
            return weighed
        if self.lw_a is None or self.lw_b is None:
            raise FisatError(
                "Sample {names} has no weight. Enter it in the table, or enter the length-weight a "
                "and b.",
                names=listed(unweighed),
            )
        from_lengths = kilograms_by_class(data, self.lw_a, self.lw_b) @ data.counts
        return np.where(np.isnan(weighed), from_lengths, weighed)


@method
class RaiseToCatch(RaisesToCatch, OnSampleTable, Preparation):
    """Scale each sample up to the haul or landing that it was taken from."""

    name = "raise-to-catch"
    title = "Raise samples to the catch"
    reference = "Pauly 1984a"
    example = Example({**HAUL, "table": "preparation.xlsx#Catch"}, {**LENGTH_WEIGHT})

    def compute(self, progress: Progress) -> Result:
        self.table.check_distinct("sample", "catch", "sample_weight")
        rows = SampleRows(self.table, self.before)
        new, working = self.raised(rows, rows.kilograms("catch"))
        factor = new.counts.sum() / self.before.counts.sum()
        overall = Value("raising_factor", "Overall raising factor", factor)
        return self.prepared(new, [overall], [working])


@method
class CatchAtLength(RaisesToCatch, OnSampleTable, Preparation):
    """Raise the sample of each gear and month to that fleet's catch, and add them together."""

    name = "catch-at-length"
    title = "Catch at length over gears and months"
    reference = "Pauly 1984a"
    example = Example({"data": "preparation.xlsx#Landings", "table": "preparation.xlsx#Fleets"})

    gear: str | None = column("Gear", "fleet")
    catch_rate: str | None = column(
        "Catch rate", "cpue", "catch per", help="Used with the effort, if there is no total catch."
    )
    effort: str | None = column(
        "Effort", "days", "trips", help="The mean for one boat, or else the whole fleet's."
    )
    boats: str | None = column("Boats", "vessels", "units", help="How many there are in the fleet.")
    by: str = choice(
        "Add up by", {"month": "Month", "year": "Year", "all": "All samples"}, default="month"
    )

    def compute(self, progress: Progress) -> Result:
        rows = SampleRows(self.table, self.before)
        catches = self._catches(rows)
        raised, working = self.raised(rows, catches)
        tables = [working]
        if self.table.has("gear"):
            gears = rows.groups("gear")
            tables.append(frequencies("gears", "By gear", added_together(raised, gears)))
            self._check_coverage(gears)
        total = Value("catch_weight", "Catch", catches.sum() / 1000, "t")
        return self.prepared(pooled_by(raised, self.by), [total], tables)

    def _catches(self, rows: SampleRows) -> Array:
        has_rate = self.table.has("catch_rate")
        if not has_rate or self.table.has("catch"):
            self.table.check_distinct("sample", "catch", "catch_rate", "sample_weight")
            name = self.table.column("catch")
            if not self.catch and "/" in plain_unit(self.table.unit_of("catch")):
                raise FisatError(
                    "“{name}” looks like a rate. Choose it as “Catch rate”, or as “Catch” if it is "
                    "the whole fleet's.",
                    name=name,
                )
            if self.table.has("boats") or has_rate:
                warn(
                    "catch-taken-as-total",
                    "“{name}” was taken as the whole fleet's catch, so rates, effort and boats "
                    "were not used. If it is only that of the boats watched, remove the column.",
                    name=name,
                )
            return rows.kilograms("catch")
        self.table.check_distinct("sample", "catch_rate", "effort", "boats", "sample_weight")
        self._check_effort_unit()
        catches = rows.kilograms("catch_rate") * rows.numbers("effort")
        if self.table.has("boats"):
            return catches * rows.numbers("boats")
        warn(
            "effort-taken-as-total",
            "No column of boats was found, so the effort was taken as the whole fleet's. If it is "
            "one boat's, add or choose that column.",
        )
        return catches

    def _check_effort_unit(self) -> None:
        per = efforts_under(self.table, "catch_rate")
        rate, effort = self.table.column("catch_rate"), self.table.column("effort")
        given = efforts_named(plain_unit(self.table.unit_of("effort") or effort).partition("/")[0])
        if per and given and not per & given:
            raise FisatError(
                "“{rate}” is for effort in {per}, but “{effort}” counts {given}. Give both in one "
                "unit of effort.",
                rate=rate,
                per=_EFFORTS[min(per)],
                effort=effort,
                given=_EFFORTS[min(given)],
            )

    def _check_coverage(self, gears: list[str]) -> None:
        """A gear that has no sample in a month is a hole, and one with two may count twice."""
        pairs = zip(gears, self.before.samples, strict=True)
        times = Counter((gear, f"{s.date:%Y-%m}") for gear, s in pairs if s.date)
        months = sorted({month for _, month in times})
        every = [(gear, month) for gear in dict.fromkeys(gears) for month in months]
        if holes := [" ".join(pair) for pair in every if pair not in times]:
            warn(
                "gear-month-missing",
                "There is no sample for {names}. If that gear fished then, its catch is missing: "
                "add it to a neighbouring month's.",
                names=listed(holes),
            )
        if twice := [" ".join(pair) for pair, count in times.items() if count > 1]:
            warn(
                "gear-month-repeated",
                "There are several samples for {names}, and their catches were added. If each row "
                "has the whole month's catch, pool those samples first.",
                names=listed(twice),
            )
