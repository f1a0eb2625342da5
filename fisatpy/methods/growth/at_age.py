"""Growth from fish of known age."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.increments import amplitude_value, line_values, season_cautions
from fisatpy.methods.growth.measurements import (
    OnPoints,
    growth_values,
    precision_cautions,
    stated_time_unit,
    time_unit_parameter,
    unit_assumed,
)
from fisatpy.methods.shared.inputs import linf_parameter
from fisatpy.methods.shared.table_times import YEARS
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Line
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.tables import TableData
from fisatpy.model.units import PER_YEAR, convert
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.growth.curve_fitting import CurveFit, bertalanffy, fit_at_age, gompertz
from fisatpy.science.growth.vbgf import age_at
from fisatpy.science.regression import fit_line


@method
class OnAges(OnPoints):
    """The inputs of a method that reads lengths at age: of single fish, or means."""

    topic = "Growth from tags and ages"
    reference = "CMFRI 2016"

    table: TableData = table("Lengths at age", link="ages")
    age: str | None = column("Age")
    length: str | None = column("Length")
    time_unit: str = time_unit_parameter()

    @property
    def working_unit(self) -> str:
        return self.unit_of(self.column("length"))

    @cached_property
    def ages(self) -> Array:
        name = self.column("age")
        unit = stated_time_unit(self.table, name, self.time_unit) or "years"
        ages = self.table.numbers(name, low=0) * YEARS[unit]
        if (ages > 600).any():
            raise self.table.refusal(name, int(ages.argmax()), f"Enter an age in {unit}.")
        return ages

    @cached_property
    def lengths(self) -> Array:
        return self.lengths_in(self.column("length"), self.working_unit)

    def measurements(self) -> Array:
        return np.column_stack([self.ages, self.lengths * convert(1, self.working_unit, "cm")])

    def table_cautions(self) -> list[Caution]:
        cautions, name = self.unit_cautions(self.column("length")), self.column("age")
        if not stated_time_unit(self.table, name, self.time_unit):
            cautions.append(unit_assumed(name, "years", "Time unit"))
        return cautions


@method
class BertalanffyPlot(OnAges):
    """Estimate K and t₀ from lengths at age, for an L∞ that is known."""

    name = "bertalanffy-plot"
    title = plot_title = "Von Bertalanffy plot"
    example = Example({"table": "growth.xlsx#Yellowfin at age"}, {"linf": 185})

    linf: float = linf_parameter()

    @property
    def _linf(self) -> float:
        return convert(self.linf, self.length_unit, self.working_unit)

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        below = self.lengths < self._linf
        if len(below) and below.sum() < min(3, len(below)):
            raise FisatError(
                f"Too few lengths are below L∞ ({self.linf:.4g} {self.length_unit}). "
                "Check it and its unit."
            )
        logs = age_at(np.where(below, self.lengths, np.nan), self._linf, 1)
        return Axis("Age (yr)"), self.ages, Axis("−ln(1 − L/L∞)"), logs

    def fit(self, used: Mask) -> Result:
        logs, cautions = self.plotted()[3], self.table_cautions()
        if beyond := int(np.isnan(logs[used]).sum()):
            message = (
                f"Lengths at or above L∞ are left out ({beyond}), which makes K too low. Fit the "
                "whole curve instead."
            )
            cautions.append(Caution("fish-beyond-linf", message))
        used = used & ~np.isnan(logs)
        line = fit_line(self.ages[used], logs[used])
        if line.r <= 1e-9:
            raise FisatError("Length does not rise with age, so there is no K. Check the table.")
        k, t0 = line.slope, -line.intercept / line.slope
        interval = k - line.slope_margin, k + line.slope_margin
        growth = growth_values(self._linf, k, self.working_unit, None, interval)
        ends = np.array([t0, self.ages.max()])
        return Result(
            values=(*growth, Value("t0", "t₀", t0, "yr"), *line_values(line)),
            figures=(self.figure(Line(ends, np.asarray(line.at(ends)), colour="red")),),
            cautions=(*precision_cautions(growth[0], growth[1], self.lengths.max()), *cautions),
        )


@method
class LengthAtAge(OnAges):
    """Fit a growth curve to lengths at age, by least squares."""

    name = "length-at-age"
    title = "Length-at-age fit"
    plot_title = "Length at age"
    example = Example({"table": "growth.xlsx#Croaker at age"})

    model: str = choice(
        "Curve",
        {
            "ordinary": "von Bertalanffy",
            "seasonal": "seasonal",
            "generalised": "generalised",
            "gompertz": "Gompertz",
        },
        default="ordinary",
    )
    d: float | None = number(
        "D",
        default=None,
        low=0.05,
        high=3,
        step=0.05,
        help="The surface factor of the generalised curve.",
    )
    birthday: float | None = number(
        "Birthday",
        "yr",
        default=None,
        blank="unknown",
        low=0,
        high=1,
        help="The time of year from which ages are counted, as a fraction. It dates the seasons.",
    )

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        return (
            Axis("Age (yr)", low=0),
            self.ages,
            Axis(f"Length ({self.working_unit})", low=0),
            self.lengths,
        )

    def _curve(self) -> Callable[[Array, Array], Array]:
        if self.model != "generalised":
            return gompertz if self.model == "gompertz" else bertalanffy
        if self.d is None:
            raise FisatError("Enter “D” for the generalised curve.")
        return partial(bertalanffy, d=self.d)

    def fit(self, used: Mask) -> Result:
        ages, lengths, seasonal = self.ages[used], self.lengths[used], self.model == "seasonal"
        if len(np.unique(ages)) < 3 or fit_line(ages, lengths).r <= 1e-9:
            raise FisatError(
                "A curve needs lengths that rise over three or more ages. Check the table."
            )
        if seasonal and len(np.unique(np.round(12 * ages) % 12)) < 3:
            raise FisatError(
                "Seasons need fish from at least three times of year, with ages in fractions of a "
                "year. Fit the ordinary curve."
            )
        curve, unit = self._curve(), self.working_unit
        fit = fit_at_age(partial(curve, ages), ages, lengths, seasonal=seasonal)
        values, smooth = self._values(fit), np.linspace(0, 1.05 * ages.max(), 300)
        columns = (
            Column("age", "Age", ages, "yr"),
            Column("length", "Length", lengths, unit),
            Column("fitted", "Fitted", fit.fitted, unit),
        )
        return Result(
            values=(*values, Value("rss", "Sum of squares", fit.rss, f"{unit}²")),
            tables=(Table("points", "Points used", columns),),
            figures=(self.figure(Line(smooth, curve(smooth, fit.estimates), colour="red")),),
            cautions=(
                *precision_cautions(values[0], values[1], lengths.max()),
                *(self._season_cautions(fit) if seasonal else ()),
                *self.table_cautions(),
            ),
        )

    def _values(self, fit: CurveFit) -> list[Value]:
        """Only a von Bertalanffy L∞ and K get the names that the analyses downstream take."""
        names = {
            "gompertz": [
                ("gompertz_linf", "Asymptote"),
                ("gompertz_g", "g"),
                ("inflexion_age", "Inflexion"),
            ],
            "generalised": [
                ("generalised_linf", "L∞"),
                ("generalised_k", "K"),
                ("generalised_t0", "t₀"),
            ],
        }.get(self.model, [("linf", "L∞"), ("k", "K"), ("t0", "t₀")])
        units = (self.working_unit, PER_YEAR, "yr")
        values, errors = [], []
        for i, ((name, label), unit) in enumerate(zip(names, units, strict=True)):
            values.append(Value(name, label, fit.estimates[i], unit, fit.interval(i)))
            errors.append(Value(f"{name}_se", f"SE of {label}", fit.errors[i], unit))
        if self.model in ("gompertz", "generalised"):
            return values + errors
        linf, k, t0, *season = fit.estimates
        values.append(growth_values(linf, k, units[0])[2])
        if season:
            values.append(amplitude_value(fit))
        if self.birthday is not None:
            values.append(Value("anchor", "Anchor", (self.birthday + t0) % 1, "yr"))
            values += [
                Value("winter_point", "Winter point", (self.birthday + w) % 1, "yr")
                for w in season[1:]
            ]
        return values + errors

    def _season_cautions(self, fit: CurveFit) -> list[Caution]:
        message = (
            f"Growth is slowest {fit.estimates[4] % 1:.2f} of a year after each birthday. "
            "Enter “Birthday” to get the winter point, before using this curve downstream."
        )
        undated = [Caution("seasons-undated", message)] if self.birthday is None else []
        return season_cautions(fit) + undated
