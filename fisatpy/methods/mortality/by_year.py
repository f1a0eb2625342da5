"""Any estimate of Z, for all years pooled, for one year, or for each year in turn."""

from collections import Counter
from dataclasses import replace
from typing import Self

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.shared.inputs import OnLengthsAndGrowth
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Band, Figure, Line, Points
from fisatpy.model.method import Method, method
from fisatpy.model.parameters import flag, integer
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.progress import Progress

_MOST_YEARS = 200


@method
class ByYear(Method):
    year: int | None = integer(
        "Year", default=None, blank="all pooled", low=1, high=9999, advanced=True
    )
    by_year: bool = flag(
        "Compare years", default=False, advanced=True, help="Also give each calendar year's Z."
    )

    def estimate(self) -> Result:
        """The result for all the data at hand."""
        raise NotImplementedError

    def years(self) -> list[int]:
        raise NotImplementedError

    def in_year(self, year: int) -> Self:
        """The same command on one year's data."""
        raise NotImplementedError

    def year_cautions(self, year: int) -> list[Caution]:
        """Why one year's data may not stand for that year."""
        return []

    def compute(self, progress: Progress) -> Result:
        result = self.estimate() if self.year is None else self._one_year(self.year)
        return self._with_each_year(result) if self.by_year else result

    def _alone(self, year: int) -> Result:
        result = self.in_year(year).estimate()
        return replace(result, cautions=(*self.year_cautions(year), *result.cautions))

    def _one_year(self, year: int) -> Result:
        years = self.years()
        if year not in years:
            raise FisatError(
                f"There are no data for {year}. Choose one of: {listed([*map(str, years)])}."
            )
        result = self._alone(year)
        if len(years) == 1:
            return result
        message = (
            f"This estimate is for {year} alone, while other analyses use every year. To assess "
            "that year throughout, leave the other years out of the data set."
        )
        return replace(result, cautions=(*result.cautions, Caution("one-year-only", message)))

    def _with_each_year(self, result: Result) -> Result:
        years = self.years()
        if len(years) > _MOST_YEARS:
            raise FisatError(f"The data hold {len(years)} different years. Check the dates.")
        found, notes = zip(*map(self._z_and_notes, years), strict=True)
        known = next((z for z in found if z), None)
        if known is None:
            raise FisatError(f"No year gives an estimate by itself. {years[0]}: {notes[0]}")
        rates = np.array([z.number if z else np.nan for z in found])
        low, high = np.array([(z and z.interval) or (np.nan, np.nan) for z in found]).T
        labels = tuple(map(str, years))
        columns = (
            Column("year", "Year", labels),
            Column(known.name, known.label, rates, known.unit),
            Column("low", "95% from", low, known.unit),
            Column("high", "95% to", high, known.unit),
            Column("notes", "Cautions", notes),
        )
        x = np.arange(float(len(years)))
        layers = (Band(x, low, high, colour="sky"), Line(x, rates), Points(x, rates))
        axes = Axis("Year", names=labels), Axis(columns[1].heading, low=0)
        return replace(
            result,
            tables=(Table("years", "Years", columns, alternatives=True), *result.tables),
            figures=(*result.figures, Figure("years", "Trend", *axes, layers)),
        )

    def _z_and_notes(self, year: int) -> tuple[Value | None, str]:
        try:
            result = self._alone(year)
        except FisatError as error:
            return None, str(error)
        values = {value.name: value for value in result.values}
        notes = result.problem or " ".join(caution.message for caution in result.cautions)
        return values.get("z") or values.get("z_over_k"), notes


@method
class OnYearsOfLengths(ByYear, OnLengthsAndGrowth):
    def years(self) -> list[int]:
        return np.unique(self.data.times.astype(int)).tolist()

    def in_year(self, year: int) -> Self:
        used, keep = self.data.used, np.flatnonzero(self.data.times.astype(int) == year)
        samples = tuple(used.samples[i] for i in keep)
        return replace(self, data=replace(used, counts=used.counts[:, keep], samples=samples))

    def year_cautions(self, year: int) -> list[Caution]:
        months = {(s.date.year, s.date.month) for s in self.data.used.samples if s.date}
        sampled = Counter(sample_year for sample_year, _ in months)
        if sampled[year] >= 2 / 3 * max(sampled.values()):
            return []
        message = (
            f"{year} has samples in {sampled[year]} month(s), against {max(sampled.values())} in "
            "another year. Its Z may reflect the season: do not read it as a trend."
        )
        return [Caution("year-incomplete", message)]
