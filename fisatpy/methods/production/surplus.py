"""Annual surplus production, for one stock or several."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed, msg
from fisatpy.methods.production.series import catch_column, read_catch, warn_if_extrapolated
from fisatpy.methods.shared.plain_figures import curve, scatter
from fisatpy.methods.shared.table_words import yearless
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import column, number, table
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import titled
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.production.equilibrium import annual_surplus, fit_surplus


@method
class SurplusProduction(Method):
    """Estimate MSY from yearly biomass and catch, stock by stock and for all together."""

    name = "surplus-production"
    title = "Annual surplus production"
    topic = "Production models"
    reference = "CMFRI 2016"
    example = Example({"table": "production.xlsx#Two stocks"})

    table: TableReader = table("Catches")
    catch: str | None = catch_column()
    biomass: str | None = column("Biomass", help="At the start of the year, in the unit of catch.")
    year: str | None = column("Year")
    stock: str | None = column("Stock", "species")
    exponent: float = number("Exponent v", default=2.0, low=1.05, high=6, step=0.1)
    delta: float = number("Catch factor δ", default=1.0, above=0, high=3, advanced=True)

    def compute(self, progress: Progress) -> Result:
        names, years, biomass, catch = self._by_year()
        if len(names) > 1:
            names = (*names, msg("All together"))
            biomass, catch = (np.column_stack([x, x.sum(axis=1)]) for x in (biomass, catch))
        points = [annual_surplus(b, y, self.delta) for b, y in zip(biomass.T, catch.T, strict=True)]
        # Only a year whose successor is also in the table has a surplus.
        known = [np.isfinite(surplus) & (np.diff(years) == 1) for _, surplus in points]
        fits = [
            fit_surplus(mean[use], surplus[use], self.exponent) if use.sum() > 2 else None
            for (mean, surplus), use in zip(points, known, strict=True)
        ]
        (mean, surplus), use, fit = points[-1], known[-1], fits[-1]
        if failed := [name for name, each in zip(names, fits, strict=True) if each is None]:
            message = msg(
                "The surplus of {names} has no peak against biomass, or fewer than three years. "
                "Add successive years of both high and low biomass.",
                names=listed(failed if fit else names[-1:]),
            )
            warn("no-peak", message)
        if fit is None:
            raise FisatError(message)
        warn_if_extrapolated(fit.biomass_msy, mean[use], "Biomass")
        unit = self.table.unit_of("biomass") or self.table.unit_of("catch")
        values = (
            Value("msy", "MSY", fit.msy, unit),
            Value("biomass_msy", "Biomass at MSY", fit.biomass_msy, unit),
            Value("carrying_capacity", "Unfished biomass", fit.carrying_capacity, unit),
        )
        stocks = [Column("stock", "Stock", names)] + [
            Column(v.name, v.label, np.array([getattr(f, v.name, np.nan) for f in fits]), unit)
            for v in values
        ]
        yearly = (
            Column("year", "Year", years[:-1][use]),
            Column("mean_biomass", "Mean biomass", mean[use], unit),
            Column("surplus", "Surplus", surplus[use], unit),
        )
        axes = Axis(titled("Mean biomass", unit), low=0), Axis(titled("Surplus", unit))
        layers = (curve(fit.at, 0, fit.carrying_capacity), scatter(mean[use], surplus[use]))
        tables = Table("stocks", "Stocks", (*stocks,)), Table("years", "Years", yearly)
        return Result(values, tables, (Figure("surplus", "Surplus", *axes, layers),))

    def _by_year(self) -> tuple[tuple[str, ...], Array, Array, Array]:
        """The stocks and years, then biomass and catch with years down and stocks across."""
        import pandas as pd

        units = {self.table.unit_of("biomass"), self.table.unit_of("catch")} - {""}
        if len(set(map(yearless, units))) > 1:
            raise FisatError(
                "Biomass and catch are in {names}. Use one unit.", names=listed(sorted(units))
            )
        names, stock = self.table.read_groups("stock", msg("The stock"))
        rows = pd.DataFrame({"stock": stock, "year": self.table.read("year")})
        if rows.nunique().max() > 500:
            raise FisatError("There are over 500 stocks or years. Check the columns chosen.")
        self.table.refuse("year", rows.duplicated(), "Enter each year once for a stock.")
        rows["biomass"] = self.table.read("biomass", above=0, blank=np.nan)
        rows["catch"] = read_catch(self.table, low=0, blank=np.nan)
        wide = rows.pivot(index="year", columns="stock")
        return names, wide.index.to_numpy(), wide.biomass.to_numpy(), wide.catch.to_numpy()
