"""The figures, columns and cautions that several cohort analyses have in common."""

from collections.abc import Sequence

import numpy as np

from fisatpy.messages import Prose, msg
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Heatmap, Line, bars
from fisatpy.model.result import Column, Table
from fisatpy.model.units import PER_YEAR
from fisatpy.science.arrays import Array, Numbers
from fisatpy.science.cohorts.length_vpa import Cohort

F_AXIS = Axis("F (/yr)", low=0)


def year_axis(years: Array) -> Axis:
    """For positions counted from the first year, so that no tick falls between two years."""
    return Axis("Year", names=tuple(f"{year:g}" for year in years))


def fates_figure(axis: Axis, x: Array, width: float, catches: Array, cohort: Cohort) -> Figure:
    """What becomes of the fish that reach each class, with F."""
    passing, natural = cohort.survivors - cohort.deaths, cohort.deaths - catches
    width *= 0.85
    layers = (
        bars(x, passing, width, label="Survivors", colour="sky"),
        bars(x, natural, width, base=passing, label="Natural deaths", colour="grey"),
        bars(x, catches, width, base=passing + natural, label="Catch", colour="orange"),
        Line(x, cohort.f, label="F", colour="ink", right=True),
    )
    y = Axis("Number of fish", low=0)
    return Figure("classes", "Numbers and F", axis, y, layers, y_right=F_AXIS)


def recruits_figure(name: str, axis: Axis, x: Array, width: float, periods: Table) -> Figure:
    layers = (
        bars(x, periods["recruits"], width, label="Recruits", colour="sky"),
        Line(x, periods["mean_f"], label="Mean F", colour="ink", right=True),
    )
    return Figure(name, "Recruits and F", axis, Axis("Recruits", low=0), layers, y_right=F_AXIS)


def f_map(time: Axis, size: Axis, times: Array, sizes: Array, f: Array) -> Figure:
    return Figure("f", "Map of F", time, size, (Heatmap(times, sizes, f.T, label="F (/yr)"),))


def step_columns(m: Array, dt: Array) -> list[Column]:
    """With F, all that a prediction needs of mortality and growth. A plus group's Δt is empty."""
    return [
        Column("m", "M", m, PER_YEAR),
        Column("dt", "Δt", np.where(np.isfinite(dt), dt, np.nan), "yr"),
    ]


def matrix_table(
    name: str, title: Prose, rows: Column, periods: Sequence[str], cells: Array
) -> Table:
    columns = (Column(period, period, cells[:, i]) for i, period in enumerate(periods))
    return Table(name, title, (rows, *columns))


def warn_if_approximation_poor(author: Prose, f: Array, m: Array, dt: Numbers) -> None:
    """Pope's limits, F Δt below 1.2 and M Δt below 0.3 (Sommani 1987)."""
    if ((m * dt > 0.3) | (f * dt > 1.2)).any():
        warn(
            "approximation-poor",
            "Mortality within a class is too high for {author}'s approximation. Use the exact "
            "solution.",
            author=msg(author),
        )
