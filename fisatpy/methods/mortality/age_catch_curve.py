"""Z from numbers at age."""

import math
from dataclasses import replace
from typing import Self

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.mortality.by_year import ByYear
from fisatpy.methods.mortality.falling_limb import (
    limb_problem,
    precision_cautions,
    rising_limb_cautions,
    z_values,
)
from fisatpy.methods.mortality.rivals import Found, rivals_table
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.shared.inputs import first_parameter, last_parameter, left_out_parameter
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
    used_column,
)
from fisatpy.methods.shared.table_times import years_in_unit
from fisatpy.model.figure import Axis
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column, flag, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import PER_YEAR
from fisatpy.science.arrays import Array
from fisatpy.science.mortality.catch_curve import falling_limb
from fisatpy.science.mortality.survival import heincke_survival, robson_chapman_survival

_ESTIMATORS = {"line": "Catch curve", "heincke": "Heincke", "robson-chapman": "Robson-Chapman"}


@method
class OnAges(ReadsTables):
    table: TableData = table()
    age: str | None = column("Age", "age group", "time", help="In years, unless its heading says.")

    def ages(self) -> Array:
        """In years, whether the heading says years, months, weeks or days."""
        return self.read("age", low=0) * years_in_unit(self.table, self.column("age"))


@method
class AgeCatchCurve(OnPickedPoints, ByYear, OnAges):
    """Estimate total mortality from numbers at age: by a line, Heincke and Robson-Chapman."""

    name = "age-catch-curve"
    title = "Catch curve by age"
    topic = "Total mortality"
    reference = "Pauly 1983; CMFRI 2016"
    example = Example({"table": "mortality.xlsx#Numbers at age"})

    first: float | None = first_parameter("yr")
    last: float | None = last_parameter("yr")
    left_out: tuple[float, ...] = left_out_parameter("yr")
    number: str | None = column("Number", "numbers", "count", "catch", "frequency", "cpue", "n")
    sampling_year: str | None = column("Sampling year", "year", help="Only to tell years apart.")
    estimator: str = choice("Z from", _ESTIMATORS, default="line")
    plus_group: bool = flag("Plus group", default=False, help="The last age holds older fish too.")

    def _year_of_rows(self) -> Array:
        return np.floor(self.read("sampling_year", above=0))

    def years(self) -> list[int]:
        return [int(year) for year in np.unique(self._year_of_rows())]

    def in_year(self, year: int) -> Self:
        name, keep = self.column("number"), self._year_of_rows() == year
        cells = tuple((self.table.numbers(name, low=0) * keep).tolist())
        return replace(self, table=replace(self.table, columns=self.table.columns | {name: cells}))

    def estimate(self) -> Result:
        ages, numbers = self._numbers_at_age()
        filled = numbers > 0
        filled[-1] &= not self.plus_group
        if not filled.any():
            raise FisatError("No age below the plus group has any fish. Check the numbers.")
        x, y = ages[filled], np.log(numbers[filled])
        picker = self.picker(x, y, x, falling_limb(y, numbers[filled], filled[filled]))
        line = picked_line(picker)
        figure = picked_line_figure("Catch curve", Axis("Age (yr)"), Axis("ln N"), picker, line)
        if not len(picker.chosen):
            return Result(figures=(figure,), problem=limb_problem(picker, line))
        full = ages >= picker.chosen[0]
        found = self._by_survival(ages[full], numbers[full])
        found["line"] = -line.slope if line and line.slope < 0 else limb_problem(picker, line)
        count = Column("count", "Number", numbers[filled])
        tables = (
            rivals_table("z", _ESTIMATORS, found),
            Table("points", "Points", (Column("age", "Age", x, "yr"), count, used_column(picker))),
        )
        if isinstance(z := found[self.estimator], str):
            return Result(tables=tables, figures=(figure,), problem=z)
        values: tuple[Value, ...] = (Value("z", "Z", z, PER_YEAR),)
        cautions = rising_limb_cautions(picker.chosen[0], x[y.argmax()])
        if line and self.estimator == "line":
            values = z_values(line)
            cautions += precision_cautions("Z", z, line.slope_margin)
        values += (Value("survival", "Yearly survival", math.exp(-z)),)
        return Result(values, tables, (figure,), (*cautions,))

    def _numbers_at_age(self) -> tuple[Array, Array]:
        """Rows of the same age are added up."""
        ages, rows = np.unique(self.ages(), return_inverse=True)
        numbers = np.bincount(rows, self.read("number", low=0)).astype(float)
        if not (2 <= len(ages) <= 500 and numbers.any()):
            raise FisatError("The table needs numbers of fish at 2 to 500 different ages.")
        return ages, numbers

    def _by_survival(self, ages: Array, numbers: Array) -> Found:
        """Both use every age from the first point up, as they assume that none is cut off."""
        keys = ("heincke", "robson-chapman")
        if not numbers[1:].any():
            return dict.fromkeys(keys, "This needs fish older than the first point. Start sooner.")
        steps, step = np.arange(float(len(ages))), float(np.diff(ages).mean())
        if np.abs(np.diff(ages) / step - 1).max() > 0.1:
            return dict.fromkeys(keys, "This needs evenly spaced ages. Enter 0 for an empty age.")
        found: Found = {"heincke": -math.log(heincke_survival(numbers)) / step}
        survival = robson_chapman_survival(steps, numbers)
        if self.plus_group or (numbers % 1).any() or not 0 < survival < 1:
            found["robson-chapman"] = "Robson-Chapman needs actual counts, with no plus group."
        else:
            found["robson-chapman"] = -math.log(survival) / step
        return found
