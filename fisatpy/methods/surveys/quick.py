"""Biomass from a mean catch rate, or from a fishery's yield."""

import numpy as np

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import Prose
from fisatpy.methods.shared.plain_figures import curve
from fisatpy.methods.surveys.hauls import retained_parameter, spread_parameter
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Points
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.surveys.tows import swept_area


def _inverse_figure(label: Prose, x: float, biomass: float, low: float, high: float) -> Figure:
    """How the biomass hangs on a quantity that it is divided by."""
    line = curve(lambda other: biomass * x / other, low, high, "With other values", "grey")
    point = Points(np.array([x]), np.array([biomass]), size=11, label="This estimate")
    return Figure("biomass", "Biomass", Axis(label), Axis("Biomass (t)", low=0), (line, point))


@method
class SweptArea(Method):
    """Raise one mean catch rate to the biomass of a trawling ground."""

    name = "swept-area"
    title = "Swept area from a catch rate"
    topic = "Surveys"
    reference = "Pauly 1983"
    example = Example(settings={"catch_rate": 43.9, "area": 28740.8, "speed": 2.5, "headrope": 24})

    catch_rate: float = number("Catch rate", "kg/h", above=0)
    area: float = number("Area", "km²", above=0)
    speed: float = number("Speed", "knots", low=0.1, high=10, step=0.1)
    headrope: float = number("Headrope", "m", low=0.1, high=1000)
    spread_fraction: float = spread_parameter()
    retained_fraction: float = retained_parameter()

    def compute(self, progress: Progress) -> Result:
        swept = float(swept_area(self.speed, self.headrope, self.spread_fraction))
        retained = self.retained_fraction
        density = self.catch_rate / 1000 / swept / retained
        values = (
            Value("biomass", "Biomass", density * self.area, "t"),
            Value("density", "Density", density, "t/km²"),
            Value("swept_area", "Swept area", swept, "km²/h"),
        )
        warn(
            "rough-estimate",
            "One catch rate gives no interval, and the biomass rests on two guessed fractions. "
            "If you have the hauls, use Trawl survey biomass.",
        )
        figure = _inverse_figure("Retained fraction", retained, values[0].number, retained / 2, 1)
        return Result(values, figures=(figure,))


@method
class BiomassFromYield(Method):
    """Find mean biomass from the yearly catch and F, or F from the catch and a biomass."""

    name = "biomass-from-yield"
    title = "Biomass or F from yield"
    topic = "Surveys"
    reference = "Pauly 1983"
    example = Example(settings={"catch": 12000.0, "f": 1.5})

    catch: float = number("Catch", "t/yr", above=0)
    find: str = choice("Find", {"biomass": "Biomass", "f": "F"}, default="biomass")
    f: float | None = number("F", PER_YEAR, default=None, above=0, high=100, link="f")
    biomass: float | None = number("Biomass", "t", default=None, above=0, link="biomass")

    def compute(self, progress: Progress) -> Result:
        known = self.f if self.find == "biomass" else self.biomass
        if known is None:
            label = self.parameters["f" if self.find == "biomass" else "biomass"].label
            raise MissingSetting("Enter or link “{label}”.", label=label)
        found = self.catch / known
        if self.find == "biomass":
            f, value = known, Value("biomass", "Mean biomass", found, "t")
        else:
            f, value = found, Value("f", "F", found, PER_YEAR)
        if not 1e-6 < f <= 100:
            raise FisatError("F would be {f:.3g} a year. Give catch and biomass in tonnes.", f=f)
        figure = _inverse_figure("F (/yr)", f, self.catch / f, f / 2, 2 * f)
        return Result((value,), figures=(figure,))
