"""Growth from increments: tagged fish, linked means, or mean lengths at successive ages."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.growth.increment_table import OnIncrements
from fisatpy.methods.growth.measurements import Interval
from fisatpy.methods.shared.inputs import linf_parameter
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Line, Points, Rule
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice
from fisatpy.model.result import Result, Value
from fisatpy.model.units import PER_YEAR, convert
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.growth.curve_fitting import CurveFit, fit_increments, grown
from fisatpy.science.growth.increments import (
    Increments,
    crossing_interval,
    forced_k,
    k_variation,
    munro_linf,
    munro_trials,
    pair_ks,
)
from fisatpy.science.growth.vbgf import Curve
from fisatpy.science.regression import StraightLine, fit_line

_SURGEONFISH = Example({"table": "growth.xlsx#Surgeonfish tags"})
_SIMULATED = Example({"table": "growth.xlsx#Simulated tags"})


def line_values(line: StraightLine) -> tuple[Value, ...]:
    return (
        Value("r", "r", line.r),
        Value("intercept", "Intercept", line.intercept),
        Value("slope", "Slope", line.slope),
        Value("intercept_se", "SE of intercept", line.se_intercept),
        Value("slope_se", "SE of slope", line.se_slope),
    )


def _falling_line(x: Array, growth: Array) -> tuple[StraightLine, float, Interval]:
    """Growth regressed on length, with the Linf at which it stops and that Linf's interval."""
    line = fit_line(x, growth)
    if line.slope * np.ptp(x) >= -1e-9 * np.abs(growth).max() or line.intercept <= 0:
        raise FisatError(
            "Growth does not slow with length among these points, so they give no L∞ or K. "
            "Check them, or add a wider range of lengths."
        )
    return line, -line.intercept / line.slope, crossing_interval(line, float(x.mean()))


def _long_interval_cautions(pairs: Increments, k: float) -> list[Caution]:
    # The plot's slope is (2/d) tanh(K d/2), which falls 5% short of K at K d = 0.8.
    if k * pairs.years.mean() < 0.75:
        return []
    message = (
        "The intervals are long for such fast growth, so this K is too low. Use Fabens's method."
    )
    return [Caution("long-intervals", message)]


@method
class GullandHolt(OnIncrements):
    """Estimate L∞ and K from how the growth rate falls with length."""

    name = "gulland-holt"
    title = "Gulland-Holt plot"
    reference = "Pauly 1983"
    example = _SURGEONFISH

    def fit(self, used: Mask) -> Result:
        pairs = self.growing(used)
        line, linf, linf_interval = _falling_line(pairs.mean_lengths, pairs.rates)
        k = -line.slope
        intervals = linf_interval, (k - line.slope_margin, k + line.slope_margin)
        cautions = _long_interval_cautions(pairs, k)
        return self.result_of(Curve(linf, k), intervals, line_values(line), cautions)


@method
class ForcedGullandHolt(OnIncrements):
    """Estimate K for a known L∞, from increments too few or too alike for a free line."""

    name = "gulland-holt-forced"
    title = "Gulland-Holt plot, forced"
    reference = "Pauly 1983"
    example = Example({"table": "growth.xlsx#Parrotfish tags"}, {"linf": 50})

    linf: float = linf_parameter()

    def fit(self, used: Mask) -> Result:
        pairs, unit = self.growing(used), self.working_unit
        linf, mean = convert(self.linf, self.length_unit, unit), pairs.mean_lengths.mean()
        if linf <= mean:
            raise FisatError(
                f"L∞ ({linf:.4g} {unit}) must be above the mean length ({mean:.4g} {unit}). "
                "Check it and its unit."
            )
        k = forced_k(pairs, linf)
        return self.result_of(Curve(linf, k), cautions=_long_interval_cautions(pairs, k))


@method
class FordWalford(OnIncrements):
    """Estimate L∞ and K from lengths that are a constant time apart."""

    name = "ford-walford"
    title = "Ford-Walford and Chapman plots"
    plot_title = "Successive lengths"
    reference = "Pauly 1983"
    example = Example({"table": "growth.xlsx#Yellowfin at age"})

    plot: str = choice(
        "Plot",
        {"walford": "Ford-Walford", "chapman": "Chapman"},
        default="walford",
        help="Both give the same L∞ and K.",
    )

    def plotted(self) -> tuple[Axis, Array, Axis, Array]:
        pairs, unit = self.increments, self.working_unit
        x = Axis(f"Length ({unit})")
        if self.plot == "walford":
            return x, pairs.first, Axis(f"Next length ({unit})"), pairs.second
        return x, pairs.first, Axis(f"Increment ({unit})"), pairs.second - pairs.first

    def fit(self, used: Mask) -> Result:
        pairs = self.growing(used)
        years = float(pairs.years.mean())
        # Calendar months differ by this much.
        if np.ptp(pairs.years) > 0.11 * years:
            raise FisatError(
                f"The intervals run from {pairs.years.min():.3g} to {pairs.years.max():.3g} years, "
                "and must be equal. Leave the odd ones out, or use the Gulland-Holt plot."
            )
        line, linf, linf_interval = _falling_line(pairs.first, pairs.second - pairs.first)
        if line.slope <= -1 + 1e-9:
            raise FisatError(
                "Longer fish do not end up longer, so there is no K. Check the lengths."
            )
        k, k_interval = -math.log1p(line.slope) / years, None
        if line.slope - line.slope_margin > -1:
            low, high = -np.log1p(line.slope + line.slope_margin * np.array([1, -1])) / years
            k_interval = low, high
        shown = fit_line(pairs.first, self.plotted()[3][used])
        cautions = [] if k_interval else [_OPEN_ENDED]
        return self.result_of(
            Curve(linf, k), (linf_interval, k_interval), line_values(shown), cautions
        )

    def curve_line(self, curve: Curve) -> Line:
        ends = np.array([self.increments.first.min(), curve.linf])
        years = self.increments.years[self.used].mean()
        after = grown(ends, np.zeros(2), np.full(2, years), np.array([curve.linf, curve.k]))
        return Line(ends, after if self.plot == "walford" else after - ends, colour="red")


_OPEN_ENDED = Caution("poor-fit", "The points scatter so much that K has no upper limit. Add more.")


@method
class Munro(OnIncrements):
    """Find the L∞ at which the K of the separate increments agree best."""

    name = "munro"
    title = "Munro's method"
    reference = "Munro's method, standard form"
    example = _SIMULATED

    def fit(self, used: Mask) -> Result:
        pairs = self.growing(used)
        if len(pairs.years) < 3:
            raise FisatError("This needs at least three increments. Add more.")
        linf, trials = munro_linf(pairs), munro_trials(pairs)
        shown = trials[trials < 2 * linf]
        layers = (
            Line(shown, np.array([100 * k_variation(pairs, trial) for trial in shown])),
            Rule(linf, "L∞", colour="red"),
        )
        x = Axis(f"Trial L∞ ({self.working_unit})")
        figure = Figure("variation", "Variation of K", x, Axis("CV of K (%)"), layers)
        variation, cautions = k_variation(pairs, linf), []
        if variation > 0.5:
            message = (
                "K differs widely between the increments, so L∞ is poorly determined. Compare "
                "with Fabens's method."
            )
            cautions.append(Caution("poor-fit", message))
        curve = Curve(linf, float(pair_ks(pairs, linf).mean()))
        values = [Value("k_cv", "CV of K", 100 * variation, "%")]
        return self.result_of(curve, values=values, cautions=cautions, figures=[figure])


@method
class Fabens(OnIncrements):
    """Fit L∞ and K to increments of any duration, by least squares."""

    name = "fabens"
    title = "Fabens's method"
    reference = "Fabens's method, standard form"
    example = _SIMULATED

    def fit(self, used: Mask) -> Result:
        pairs = self.growing(used)
        model = partial(grown, pairs.first, np.zeros(len(pairs.years)), pairs.years)
        fit = fit_increments(model, pairs.second)
        return self._result(pairs, fit, Curve(*fit.estimates), [])

    def _result(self, pairs: Increments, fit: CurveFit, curve: Curve, more: list[Value]) -> Result:
        unit = self.working_unit
        layers = (
            Points(pairs.first, pairs.second - fit.fitted),
            Rule(0, vertical=False, colour="ink"),
        )
        axes = Axis(f"First length ({unit})"), Axis(f"Observed − fitted length ({unit})")
        values = (
            *more,
            Value("linf_se", "SE of L∞", fit.errors[0], unit),
            Value("k_se", "SE of K", fit.errors[1], PER_YEAR),
        )
        figures = [Figure("residuals", "Residuals", *axes, layers)]
        return self.result_of(curve, (fit.interval(0), fit.interval(1)), values, figures=figures)


@method
class Appeldoorn(Fabens):
    """Fit seasonal growth to dated increments, by least squares."""

    name = "appeldoorn"
    title = "Appeldoorn's method"
    reference = "Appeldoorn's method, standard form"

    def fit(self, used: Mask) -> Result:
        pairs = self.growing(used)
        if pairs.starts is None:
            raise FisatError(
                "Seasonal growth needs the date of each first length. Choose “First date”, under "
                "“More settings”."
            )
        model = partial(grown, pairs.first, pairs.starts % 1, pairs.years)
        fit = fit_increments(model, pairs.second, seasonal=True)
        linf, k, amplitude, winter_point = fit.estimates
        curve = Curve(linf, k, 0, amplitude, winter_point % 1)
        values = [
            amplitude_value(fit),
            Value("winter_point", "Winter point", curve.winter_point, "yr"),
        ]
        result = self._result(pairs, fit, curve, values)
        return replace(result, cautions=(*result.cautions, *season_cautions(fit)))


def amplitude_value(fit: CurveFit) -> Value:
    low, high = fit.interval(len(fit.estimates) - 2)
    return Value("amplitude", "C", fit.estimates[-2], interval=(max(low, 0), min(high, 1)))


def season_cautions(fit: CurveFit) -> list[Caution]:
    if fit.interval(len(fit.estimates) - 2)[0] > 0:
        return []
    message = "C may well be zero, so these data do not show seasons. Fit the ordinary curve."
    return [Caution("no-seasonality", message)]
