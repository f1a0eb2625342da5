"""Annual surplus production, for one stock or several."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.production.series import OnCatches
from fisatpy.methods.shared.plain_figures import curve, scatter
from fisatpy.methods.shared.table_words import yearless
from fisatpy.model.figure import Axis, Figure
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import column, number
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import titled
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.groups import crossed
from fisatpy.science.production.equilibrium import annual_surplus, fit_surplus


@method
class SurplusProduction(OnCatches):
    """Estimate MSY from yearly biomass and catch, stock by stock and for all together."""

    name = "surplus-production"
    title = "Annual surplus production"
    topic = "Production models"
    reference = "CMFRI 2016"
    example = Example({"table": "production.xlsx#Two stocks"})

    biomass: str | None = column("Biomass", help="At the start of the year, in the unit of catch.")
    year: str | None = column("Year")
    stock: str | None = column("Stock", "species")
    exponent: float = number("Exponent v", default=2.0, low=1.05, high=6, step=0.1)
    delta: float = number("Catch factor δ", default=1.0, above=0, high=3, advanced=True)

    def compute(self, progress: Progress) -> Result:
        names, years, biomass, catch = self._by_year()
        if len(names) > 1:
            names = (*names, "All together")
            biomass, catch = (np.column_stack([x, x.sum(axis=1)]) for x in (biomass, catch))
        points = [annual_surplus(b, y, self.delta) for b, y in zip(biomass.T, catch.T, strict=True)]
        # Only a year whose successor is also in the table has a surplus.
        known = [np.isfinite(surplus) & (np.diff(years) == 1) for _, surplus in points]
        fits = [
            fit_surplus(mean[use], surplus[use], self.exponent) if use.sum() > 2 else None
            for (mean, surplus), use in zip(points, known, strict=True)
        ]
        (mean, surplus), use, fit = points[-1], known[-1], fits[-1]
        trouble = (
            "has no peak against biomass, or fewer than three years. Add successive years of "
            "both high and low biomass."
        )
        if fit is None:
            raise FisatError(f"The surplus of “{names[-1]}” {trouble}")
        if failed := [name for name, each in zip(names, fits, strict=True) if each is None]:
            self.caution("no-peak", f"The surplus of {listed(failed)} {trouble}")
        self.need_peak_inside(fit.biomass_msy, mean[use], "biomass")
        unit = self.unit_of("biomass") or self.unit_of("catch")
        labels = {
            "msy": "MSY",
            "biomass_msy": "Biomass at MSY",
            "carrying_capacity": "Unfished biomass",
        }
        stocks = [
            Column(name, label, np.array([getattr(each, name, np.nan) for each in fits]), unit)
            for name, label in labels.items()
        ]
        yearly = (
            Column("year", "Year", years[:-1][use]),
            Column("mean_biomass", "Mean biomass", mean[use], unit),
            Column("surplus", "Surplus", surplus[use], unit),
        )
        axes = Axis(titled("Mean biomass", unit), low=0), Axis(titled("Surplus", unit))
        layers = (curve(fit.at, 0, fit.carrying_capacity), scatter(mean[use], surplus[use]))
        return Result(
            tuple(Value(name, label, getattr(fit, name), unit) for name, label in labels.items()),
            (
                Table("stocks", "Stocks", (Column("stock", "Stock", names), *stocks)),
                Table("years", "Years", yearly),
            ),
            (Figure("surplus", "Surplus", *axes, layers),),
        )

    def _by_year(self) -> tuple[tuple[str, ...], Array, Array, Array]:
        """The stocks and years, then biomass and catch with years down and stocks across."""
        units = {self.unit_of("biomass"), self.unit_of("catch")} - {""}
        if len(set(map(yearless, units))) > 1:
            raise FisatError(f"Biomass and catch are in {listed(sorted(units))}. Use one unit.")
        names, stock = self.read_groups("stock", "The stock")
        years, year = np.unique(self.read("year"), return_inverse=True)
        if len(names) > 500 or len(years) > 500:
            raise FisatError("There are over 500 stocks or years. Check the columns chosen.")
        firsts, places = crossed(stock, year)
        self.refuse(
            "year", firsts[places] != np.arange(len(year)), "Enter each year once for a stock."
        )
        biomass, catch = np.full((2, len(years), len(names)), np.nan)
        biomass[year, stock] = self.read("biomass", above=0, blank=np.nan)
        catch[year, stock] = self.read_catch(low=0, blank=np.nan)
        return names, years, biomass, catch
