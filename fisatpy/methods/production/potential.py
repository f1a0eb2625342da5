"""Quick estimates of yield, and the logistic stock behind them."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.shared.plain_figures import named_bars
from fisatpy.model.caution import Caution
from fisatpy.model.figure import Axis, Figure, Line, Rule
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.production.potential import (
    gulland_yield,
    intrinsic_rate,
    logistic_biomass,
    pauly_yield,
)


@method
class PotentialYield(Method):
    """Make a first guess at the yearly yield that a stock of known biomass could give."""

    name = "potential-yield"
    title = "Potential yield"
    topic = "Production models"
    reference = "Pauly 1983"
    example = Example(settings={"biomass": 60000.0, "m": 1.0, "z": 1.4, "catch": 15000.0})

    biomass: float = number("Biomass", "t", above=0, link="biomass")
    state: str = choice(
        "The stock is", {"fished": "Fished", "unfished": "Unfished"}, default="fished"
    )
    m: float | None = number("M", PER_YEAR, default=None, above=0, high=100, link="m")
    z: float | None = number("Z", PER_YEAR, default=None, above=0, high=1000, link="z")
    catch: float | None = number("Present catch", "t/yr", default=None, low=0)
    adult_weight: float | None = number(
        "Adult weight", "g", default=None, above=0, help="The mean. Used for an unfished stock."
    )
    fraction: float = number("Fraction x", default=0.5, above=0, high=1, step=0.05)

    def compute(self, progress: Progress) -> Result:
        yields = self._fished() if self.state == "fished" else self._unfished()
        if not yields:
            needs = (
                "Z, or both M and the present catch"
                if self.state == "fished"
                else "M or the adult weight"
            )
            raise FisatError(f"Enter {needs}.")
        values = [Value(f"yield_{name}", label, x, "t/yr") for name, (label, x) in yields.items()]
        sizes = {"": np.array([value.number for value in values])}
        figure = named_bars("yields", "Yields", "Yield (t/yr)", [v.label for v in values], sizes)
        if "pauly" in yields and self.adult_weight:
            values.append(
                Value("intrinsic_rate", "Rate r", intrinsic_rate(self.adult_weight), PER_YEAR)
            )
        message = (
            "These are first approximations, and often too high. Build up a fishery in steps, "
            "watching its catch rates."
        )
        cautions = [Caution("rough-estimate", message)]
        f = max((self.catch or 0) / self.biomass, (self.z or 0) - (self.m or 0))
        if self.state == "fished" and self.m and f > self.m:
            message = (
                "F exceeds M, and these formulas hold only for light fishing. Use a production "
                "model or yield per recruit."
            )
            cautions.append(Caution("heavily-fished", message))
        return Result((*values,), figures=(figure,), cautions=(*cautions,))

    def _unfished(self) -> dict[str, tuple[str, float]]:
        yields = {}
        if self.m:
            yields["gulland"] = (
                "Yield by Gulland",
                gulland_yield(self.m, self.biomass, self.fraction),
            )
        if self.adult_weight:
            yields["pauly"] = "Yield by Pauly", pauly_yield(self.adult_weight, self.biomass)
        return yields

    def _fished(self) -> dict[str, tuple[str, float]]:
        if self.z and self.m and self.z < self.m:
            raise FisatError(f"Z ({self.z:.3g}) is below M ({self.m:.3g}). Correct or empty one.")
        yields = {}
        if self.z:
            yields["from_z"] = "Yield from Z", gulland_yield(self.z, self.biomass, self.fraction)
        if self.m and self.catch is not None:
            z = self.m + self.catch / self.biomass
            yields["cadima"] = "Yield by Cadima", gulland_yield(z, self.biomass, self.fraction)
        return yields


@method
class LogisticGrowth(Method):
    """Follow a stock that grows logistically under a fixed yearly catch."""

    name = "logistic-growth"
    title = "Logistic stock growth"
    topic = "Production models"
    reference = "CMFRI 2016"
    example = Example(
        settings={
            "intrinsic_rate": 0.8,
            "carrying_capacity": 1000.0,
            "start": 300.0,
            "catch": 150.0,
        }
    )

    intrinsic_rate: float = number("Rate r", PER_YEAR, above=0, high=30, step=0.05)
    carrying_capacity: float = number("Unfished biomass", "t", above=0)
    start: float = number("Biomass now", "t", above=0, link="biomass")
    catch: float = number("Catch", "t/yr", default=0.0, low=0)
    years: float = number("Years ahead", default=20.0, above=0, high=500)

    def compute(self, progress: Progress) -> Result:
        r, capacity, time = (
            self.intrinsic_rate,
            self.carrying_capacity,
            np.linspace(0, self.years, 200),
        )
        path, msy = logistic_biomass(time, self.start, r, capacity, self.catch), r * capacity / 4
        values = [
            Value("msy", "MSY", msy, "t/yr"),
            Value("f_msy", "F at MSY", r / 2, PER_YEAR),
            Value("last_biomass", "Biomass at the end", path[-1], "t"),
        ]
        lower, rules = np.inf, []
        if self.catch <= msy:
            lower, upper = capacity / 2 * (1 + np.array([-1, 1]) * np.sqrt(1 - self.catch / msy))
            values += [
                Value("stable_biomass", "Stable level", upper, "t"),
                Value("unstable_biomass", "Unstable level", lower, "t"),
            ]
            rules = [Rule(v.number, v.label, vertical=False, colour="ink") for v in values[-2:]]
        message = "The stock cannot replace this catch, and will collapse. Lower the catch."
        axes = Axis("Years from now", 0, self.years), Axis("Biomass (t)", low=0)
        return Result(
            (*values,),
            figures=(Figure("biomass", "Biomass", *axes, (*rules, Line(time, path))),),
            cautions=(Caution("collapse", message),) if self.start < lower else (),
        )
