"""What the Thompson-Bell methods share: the trial, its reference points and its cautions."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.prediction.forecast import EFFORTS, Forecast
from fisatpy.methods.prediction.sliders import MOST_EFFORT, OnSliders, change_value, slid_to
from fisatpy.methods.prediction.stocks import Classes
from fisatpy.methods.shared.table_lengths import unit_parameter
from fisatpy.model.caution import Caution
from fisatpy.model.method import Change, method
from fisatpy.model.parameters import choice, integer, number, numbers, text
from fisatpy.model.result import Result, Value
from fisatpy.science.arrays import Array, Mask, Numbers
from fisatpy.science.prediction.fishery import Fishery, peak
from fisatpy.science.prediction.thompson_bell import Stock

_MOST_FLEETS = 20
_MOST_SPECIES = 30


@method
class Scenario(OnSliders):
    """The inputs and result of a Thompson-Bell prediction."""

    cost: float | None = number(
        "Cost",
        "% of value",
        default=None,
        low=0,
        high=1000,
        help="What fishing costs now, as a share of what the catch fetches now. It gives MEY.",
    )
    fleet: str = text(
        "Fleet to change", default="", blank="all", help="The fleet that the sliders act on."
    )
    fleet_efforts: tuple[float, ...] = numbers(
        "Effort by fleet ×",
        default=(),
        blank="present",
        low=0,
        high=100,
        advanced=True,
        help="One multiple for each fleet, in the table's order.",
    )
    years: int = integer("Years to follow", default=10, low=1, high=50, advanced=True)
    isopleths: str = choice(
        "Isopleths of", {"yield": "Yield", "value": "Value"}, default="yield", advanced=True
    )
    unit: str = unit_parameter(advanced=True)

    def drag(self, result: Result, handle: str, x: float, y: float) -> Change:
        tried = {"effort": (x, self.mesh), "mesh": (self.effort, x), "trial": (x, y)}
        return slid_to(*tried[handle])

    def predict(
        self,
        species: list[Classes],
        stocks: list[Stock],
        cautions: list[Caution],
        open_share: Numbers = 1.0,
    ) -> Result:
        fleets = fleets_of(species)
        fishery = Fishery(stocks, self._changed(fleets), self._base_efforts(fleets), open_share)
        names, is_weighed = [s.name for s in species], all(s.is_weighed for s in species)
        forecast = Forecast(fishery, names, fleets, self.effort, self.mesh, self.years, is_weighed)
        if not 0 < forecast.present[0] < 1e30:
            raise FisatError(
                "The classes give no usable yield at present. Check F, the weights and the "
                "recruits."
            )
        if self.mesh != 1 and not forecast.has_mesh:
            raise FisatError(
                "A change of mesh needs the length of each class, and the present Lc and L75 of "
                "every species. Enter them, or set the mesh back to 1."
            )
        if self.cost is not None and not forecast.is_priced:
            raise FisatError(
                "A cost needs a price to set against it. Enter a price, or clear the cost."
            )
        peaks, peak_cautions = self._peaks(forecast)
        classes = [species[0].table(stocks[0], self.unit)] if len(species) == 1 else []
        return Result(
            values=(*self._values(forecast, peaks),),
            tables=(*forecast.tables(), *classes),
            figures=(*forecast.figures(self.isopleths),),
            cautions=(*cautions, *peak_cautions, *self._cautions(forecast)),
        )

    def _changed(self, fleets: list[str]) -> Mask:
        wanted = self.fleet.strip().casefold()
        changed = np.array([wanted in ("", name.casefold()) for name in fleets])
        if not changed.any():
            raise FisatError(
                f"There is no fleet “{self.fleet}”. Leave it empty, or type one of: "
                f"{', '.join(fleets)}."
            )
        return changed

    def _base_efforts(self, fleets: list[str]) -> Array:
        if len(self.fleet_efforts) not in (0, len(fleets)):
            raise FisatError(f"Give one effort for each fleet ({', '.join(fleets)}), or none.")
        return np.array(self.fleet_efforts or [1.0] * len(fleets))

    def _profit(self, fishery: Fishery, effort: Numbers) -> Array:
        """Each fleet's cost is the same share of its present value, and follows its effort."""
        values_now = np.sum([outcome.values[0] for outcome in fishery.present()], axis=0)
        costs = fishery.efforts(effort) @ values_now * (self.cost or 0) / 100
        return fishery.totals(effort, self.mesh)[1] - costs

    def _values(self, forecast: Forecast, peaks: list[Value]) -> list[Value]:
        trial, present = forecast.trial, forecast.present
        changes = [
            change_value("yield", "Yield", trial[0], present[0]),
            change_value("biomass", "Biomass", trial[2], present[2]),
        ]
        amounts = [
            Value("yield", "Trial yield", trial[0], "t"),
            Value("trial_biomass", "Trial biomass", trial[2], "t"),
        ]
        if forecast.is_priced:
            changes.insert(1, change_value("value", "Value", trial[1], present[1]))
            amounts.append(Value("value", "Trial value", trial[1]))
        if self.cost is not None:
            amounts.append(
                Value("profit", "Trial profit", self._profit(forecast.fishery, self.effort)[0])
            )
        stock, *others = forecast.fishery.stocks
        if stock.selection and not others:
            lc = self.mesh * stock.selection[1].l50
            changes.append(Value("trial_lc", "Trial Lc", lc, self.unit))
        return [*changes, *peaks, *(amounts if forecast.is_weighed else ())]

    def _peaks(self, forecast: Forecast) -> tuple[list[Value], list[Caution]]:
        """The efforts that do best with the trial mesh."""
        fishery = forecast.fishery
        curves = [("msy", "MSY", "t", lambda x: fishery.totals(x, self.mesh)[0])]
        if forecast.is_priced:
            curves.append(("max_value", "Top value", "", lambda x: fishery.totals(x, self.mesh)[1]))
        if self.cost is not None:
            curves.append(("mey", "MEY", "", lambda x: self._profit(fishery, x)))
        values, rising = [], []
        for name, label, unit, curve in curves:
            if top := peak(curve, EFFORTS):
                values.append(Value(f"effort_factor_{name}", f"{label} at effort", top[0], "×"))
                if forecast.is_weighed:
                    values.append(Value(name, label, top[1], unit))
            else:
                rising.append(label)
        cautions = []
        if rising:
            message = (
                f"No {' or '.join(rising).replace('Top', 'top')}: the curve still rises at "
                f"{MOST_EFFORT:g} times the present effort."
            )
            cautions.append(Caution("no-maximum", message))
        invites_more = rising or any(v.number > 1 for v in values if v.unit == "×")
        if invites_more or forecast.trial[2] < 0.999 * forecast.present[2]:
            message = "Fishing harder may lower recruitment, which is held constant here."
            cautions.append(Caution("recruitment-constant", f"{message} Watch the biomass."))
        return values, cautions

    def _cautions(self, forecast: Forecast) -> list[Caution]:
        cautions, fishery = [], forecast.fishery
        if self.mesh < 1:
            message = (
                "A smaller mesh catches fish that the present catch says little about. Treat the "
                "result as rough."
            )
            cautions.append(Caution("smaller-mesh", message))
        trials = [
            (stock, fishery.fishing(stock, self.effort, self.mesh)) for stock in fishery.stocks
        ]
        if any(s.jones and not s.survival(f)[:-1].all() for s, f in trials):
            message = (
                "At this effort Jones's approximation leaves a class with no survivors. Use the "
                "exact solution, in the VPA too."
            )
            cautions.append(Caution("approximation-poor", message))
        in_plus_groups = sum(
            (f * s.mean_numbers(f) * s.tonnes)[-1] for s, f in trials if np.isinf(s.dt[-1])
        )
        if in_plus_groups > forecast.trial[0] / 3:
            message = (
                "Over a third of the trial's yield comes from the plus group, whose weight is "
                "only a guess. Treat the result as rough."
            )
            cautions.append(Caution("plus-group-large", message))
        if any(
            np.isfinite(s.dt[-1])
            and s.survivors(f)[-1] * s.tonnes[-1] > (s.mean_numbers(f) * f) @ s.tonnes / 3
            for s, f in trials
        ):
            message = (
                "Many fish outlive the last class and are lost to the prediction. If they can "
                "still be caught, make it a plus group."
            )
            cautions.append(Caution("survivors-ignored", message))
        return cautions


def fleets_of(species: list[Classes]) -> list[str]:
    fleets = list(dict.fromkeys(fleet for each in species for fleet in each.fleets))
    if len(fleets) > _MOST_FLEETS or len(species) > _MOST_SPECIES:
        raise FisatError(
            f"A prediction takes up to {_MOST_SPECIES} species and {_MOST_FLEETS} fleets. Group "
            "the smaller ones."
        )
    return fleets
