"""Quick estimates of yield, and the logistic stock behind them."""

import numpy as np

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import Prose
from fisatpy.methods.shared.plain_figures import named_bars
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Line, Rule
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.production import potential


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
        values = self._fished() if self.state == "fished" else self._unfished()
        sizes = {"": np.array([value.number for value in values])}
        figure = named_bars("yields", "Yields", "Yield (t/yr)", [v.label for v in values], sizes)
        if self.state == "unfished" and self.adult_weight:
            rate = potential.intrinsic_rate(self.adult_weight)
            values.append(Value("intrinsic_rate", "Rate r", rate, PER_YEAR))
        warn(
            "rough-estimate",
            "These are first approximations, and often too high. Build up a fishery in steps, "
            "watching its catch rates.",
        )
        f = max((self.catch or 0) / self.biomass, (self.z or 0) - (self.m or 0))
        if self.state == "fished" and self.m and f > self.m:
            warn(
                "heavily-fished",
                "F exceeds M, and these formulas hold only for light fishing. Use a production "
                "model or yield per recruit.",
            )
        return Result((*values,), figures=(figure,))

    def _gulland(self, name: str, label: Prose, mortality: float) -> Value:
        size = potential.gulland_yield(mortality, self.biomass, self.fraction)
        return Value(name, label, size, "t/yr")

    def _unfished(self) -> list[Value]:
        yields = [self._gulland("yield_gulland", "Yield by Gulland", self.m)] if self.m else []
        if self.adult_weight:
            size = potential.pauly_yield(self.adult_weight, self.biomass)
            yields.append(Value("yield_pauly", "Yield by Pauly", size, "t/yr"))
        if not yields:
            raise MissingSetting("Enter M or the adult weight.")
        return yields

    def _fished(self) -> list[Value]:
        z, m = self.z, self.m
        if z and m and z < m:
            raise FisatError("Z ({z:.3g}) is below M ({m:.3g}). Correct or empty one.", z=z, m=m)
        yields = [self._gulland("yield_from_z", "Yield from Z", z)] if z else []
        if m and self.catch is not None:
            f = self.catch / self.biomass
            yields.append(self._gulland("yield_cadima", "Yield by Cadima", m + f))
        if not yields:
            raise MissingSetting("Enter Z, or both M and the present catch.")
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
        r, capacity = self.intrinsic_rate, self.carrying_capacity
        time, msy = np.linspace(0, self.years, 200), r * capacity / 4
        path = potential.logistic_biomass(time, self.start, r, capacity, self.catch)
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
        if self.start < lower:
            warn(
                "collapse",
                "The stock cannot replace this catch, and will collapse. Lower the catch.",
            )
        axes = Axis("Years from now", 0, self.years), Axis("Biomass (t)", low=0)
        figure = Figure("biomass", "Biomass", *axes, (*rules, Line(time, path)))
        return Result((*values,), figures=(figure,))
