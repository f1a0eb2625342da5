"""Thompson and Bell's prediction for one species, by length and by age."""

from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.cohorts import columns as read
from fisatpy.methods.old_bases import even_growth_cautions
from fisatpy.methods.prediction.one_species import OneSpecies
from fisatpy.methods.prediction.scenario import fleets_of
from fisatpy.methods.prediction.stocks import Classes
from fisatpy.methods.shared.inputs import ignored_amplitude_parameter
from fisatpy.model.caution import Caution
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column, integer, number, numbers
from fisatpy.model.parameters import table as table_input
from fisatpy.model.result import Result
from fisatpy.model.tables import TableData
from fisatpy.model.units import LENGTH, PER_YEAR, convert
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import time_in_classes
from fisatpy.science.prediction.thompson_bell import open_shares


@method
class ThompsonBell(OneSpecies):
    """Predict what another effort or mesh size would do to yield, value and biomass."""

    name = "thompson-bell"
    title = "Thompson-Bell by length"
    topic = "Prediction"
    reference = "Thompson and Bell, in CMFRI 2016"
    example = Example(
        {"table": "prediction.xlsx#Snapper", "prices": "prediction.xlsx#Prices"},
        {"lc": 18.0, "l75": 20.0, "mesh": 1.3, "cost": 50.0},
    )

    prices: TableData | None = table_input(
        "Price table",
        default=None,
        help="Each price per kg holds from its length up to the next.",
    )
    fleet_catches: TableData | None = table_input(
        "Catch by fleet",
        default=None,
        advanced=True,
        help="Midlengths, and a column of numbers for each fleet.",
    )
    from_length: str | None = column(
        "Its lengths", "length", "midlength", of="prices", advanced=True
    )
    price_per_kg: str | None = column("Its prices", "price", of="prices", advanced=True)
    linf: float | None = number(
        "L∞",
        LENGTH,
        default=None,
        above=0,
        advanced=True,
        link="linf",
        help="For a table without Δt or weights.",
    )
    k: float | None = number(
        "K", PER_YEAR, default=None, above=0, high=30, advanced=True, help="For a table without Δt."
    )
    lw_a: float | None = number(
        "Weight a",
        "g, cm",
        default=None,
        above=0,
        advanced=True,
        help="For a table without weights.",
    )
    lw_b: float | None = number("Weight b", default=None, low=1, high=5, advanced=True)
    amplitude: float | None = ignored_amplitude_parameter()
    solution: str = choice(
        "Survival",
        {"automatic": "As in the VPA", "exact": "Exact", "jones": "Jones's"},
        default="automatic",
        advanced=True,
    )

    def compute(self, progress: Progress) -> Result:
        classes = self.classes("midlength")
        known = classes.known
        if "dt" not in known or self.k is not None:
            known["dt"] = self._steps(known)
        if "weight" not in known or self.lw_a or self.lw_b:
            known["weight"], classes.is_weighed = self._weights(known), self.lw_a is not None
        cautions = self.scale_cautions(classes) if classes.is_weighed else [self._unweighed()]
        cautions += self.typed_prices(known)
        if self.prices is not None:
            starts = self._lengths(self.prices, self.column("from_length"))
            prices = read.prices(self.prices, self.column("price_per_kg"))
            cautions += self.set_prices(known, starts, prices)
        if self.fleet_catches is not None:
            classes.fleets = self._split(self.fleet_catches, classes)
        stock = classes.stock(fleets_of([classes]))
        if self.solution != "automatic":
            stock = replace(stock, jones=self.solution == "jones")
        return self.predict([classes], [stock], cautions + even_growth_cautions(self.amplitude))

    def _lower_limits(self, lengths: Array, linf: float) -> Array:
        widths = np.diff(lengths)
        if not np.allclose(widths, widths[0]):
            raise FisatError(
                "The midlengths must rise in equal steps. Add the classes that are missing."
            )
        limits = lengths - widths[0] / 2
        if limits[-1] >= linf:
            raise FisatError(
                f"The class at {lengths[limits >= linf][0]:g} {self.unit} starts beyond L∞ "
                f"({linf:g}), so no fish would reach it. End the table sooner, or check L∞."
            )
        return limits

    def _steps(self, known: dict[str, Array]) -> Array:
        if "dt" in known:
            raise FisatError("The table has its own Δt. Clear “K” here, and change it in the VPA.")
        if self.linf is None or self.k is None:
            raise FisatError("The table has no Δt. Enter L∞ and K under More settings.")
        limits = self._lower_limits(known["midlength"], self.linf)
        return np.append(time_in_classes(limits, self.linf, self.k), np.inf)

    def _weights(self, known: dict[str, Array]) -> Array:
        if "weight" in known:
            raise FisatError("The table has its own weights. Clear Weight a and b here.")
        if self.lw_a and not self.lw_b:
            raise FisatError("Weight a needs its Weight b. Enter both, or neither.")
        lengths = known["midlength"].copy()
        if np.isinf(known["dt"][-1]):
            if self.linf is None:
                raise FisatError(
                    "The classes have no weights. Enter Weight a and b in the VPA, or L∞ here, "
                    "under More settings."
                )
            lengths[-1] = (self._lower_limits(lengths, self.linf)[-1] + self.linf) / 2
        return (self.lw_a or 1) * (lengths * convert(1, self.unit, "cm")) ** (self.lw_b or 3)

    def _unweighed(self) -> Caution:
        message = (
            f"Weight is taken as length to the power {self.lw_b or 3:g}. For tonnes, enter Weight "
            "a and b in the VPA."
        )
        return Caution("weights-assumed", message)

    def _lengths(self, data: TableData, name: str) -> Array:
        """A further table's lengths, which are in the unit of the classes unless it says."""
        classes = read.unit_of(self.table, read.headed(self.table, "midlength", "length") or "")
        unit = classes if classes in ("cm", "mm") else self.unit
        return read.rising_lengths(data, name, unit) * convert(1, unit, self.unit)

    def _split(self, catches: TableData, classes: Classes) -> dict[str, Array]:
        """Share F among the fleets as they share each class's catch."""
        size, lengths = read.headed(catches, "midlength", "length"), classes.known["midlength"]
        names = [
            name
            for name in catches.columns
            if name != size and read.bare(name).casefold() != "total"
        ]
        if size is None or not names:
            raise FisatError(
                "“Catch by fleet” needs a column headed Midlength, and one of numbers for each "
                "fleet."
            )
        own = self._lengths(catches, size)
        rows = np.isclose(lengths[:, None], own)
        rows[-1] |= (own > lengths[-1]) & np.isinf(classes.known["dt"][-1])
        caught = np.array([rows @ catches.numbers(name, low=0, blank=0) for name in names])
        f, total = np.sum([*classes.fleets.values()], axis=0), caught.sum(axis=0)
        if (lacking := (f > 0) & (total == 0)).any():
            raise FisatError(
                f"“Catch by fleet” has no fish at {lengths[lacking][0]:g} {self.unit}. Give it "
                "the same classes as the VPA."
            )
        return dict(
            zip(map(read.bare, names), f * caught / np.where(total > 0, total, 1), strict=True)
        )


@method
class ThompsonBellByAge(OneSpecies):
    """Predict yield, value and biomass by age, under another effort, mesh or closed season."""

    name = "thompson-bell-age"
    title = "Thompson-Bell by age"
    topic = "Prediction"
    reference = "Thompson and Bell, in CMFRI 2016"
    example = Example(
        {"table": "prediction.xlsx#Shrimp"},
        {"fleet": "artisanal", "closed_months": (2.0, 3.0), "years": 4},
    )

    closed_months: tuple[float, ...] = numbers(
        "Closed months",
        default=(),
        blank="none",
        low=1,
        high=12,
        help="Such as 6; 7 for June and July.",
    )
    first_month: int = integer(
        "Month of first age",
        default=1,
        low=1,
        high=12,
        help="The month in which fish reach the table's first age.",
    )

    def compute(self, progress: Progress) -> Result:
        classes = self.classes("age")
        cautions = self.scale_cautions(classes) + self.typed_prices(classes.known)
        if "weight" not in classes.known:
            raise FisatError(
                "The ages have no weights. Add a column headed “Weight (g)” to your table, or to "
                "the catches that the VPA reads."
            )
        if any(month % 1 for month in self.closed_months):
            raise FisatError(
                "Closed months are whole numbers from 1 to 12. Part them with semicolons, as in "
                "6; 7."
            )
        stock = classes.stock(fleets_of([classes]))
        closed = np.isin((np.arange(12) + self.first_month - 1) % 12 + 1, self.closed_months)
        if closed.any() and stock.dt[:-1].max() > 0.26:
            message = (
                "With ages this far apart, a closed season acts only as a cut in effort. Use "
                "monthly ages to see what its timing does."
            )
            cautions.append(Caution("season-averaged", message))
        return self.predict([classes], [stock], cautions, open_shares(stock.dt, closed))
