"""How well the integrated model fits, and how far its answer leans on any one thing."""

import numpy as np

from fisatpy.messages import msg, verbatim
from fisatpy.methods.integrated.evidence import Gathered
from fisatpy.model.caution import warn
from fisatpy.model.result import Column, Table
from fisatpy.progress import Progress, part_of
from fisatpy.science.arrays import Array
from fisatpy.science.integrated.evidence import Evidence
from fisatpy.science.integrated.fit import Fit, pulled, without_years_after
from fisatpy.science.integrated.misfit import CATCH_SD
from fisatpy.science.integrated.status import Draws, yearly_spr

_PEELS = 3


def lengths_table(fit: Fit, names: list[str], unit: str) -> Table:
    cases, misfit = fit.best[None], fit.misfit
    stock, fleets = fit.model.stock(cases), fit.model.evidence.fleets
    found = zip(
        names,
        fleets,
        misfit.shares(cases, stock),
        misfit.length_residuals(cases, stock),
        strict=True,
    )
    labels, blocks = [], []
    for name, fleet, shares, residuals in found:
        fitted = shares[0] * fleet.counts.sum(axis=1, keepdims=True)
        years = np.where(fleet.years, fleet.years, np.nan)[:, None]
        cells = np.broadcast_arrays(
            years, fleet.limits[:-1], fleet.limits[1:], fleet.counts, fitted, residuals[0]
        )
        blocks.append(np.reshape(cells, (len(cells), -1)))
        labels += [verbatim(name)] * fitted.size
    year, lower, upper, count, fitted, residual = np.hstack(blocks)
    columns = (
        Column("fleet", "Fleet", (*labels,)),
        Column("year", "Year", year),
        Column("lower", "From", lower, unit),
        Column("upper", "To", upper, unit),
        Column("count", "Count", count),
        Column("fitted", "Fitted count", fitted.round(6)),
        Column("residual", "Residual", residual.round(6)),
    )
    return Table("lengths", "Fit to lengths", columns)


def _series_names(gathered: Gathered) -> tuple[list[str], list[str]]:
    def of(fleets: tuple[int, ...]) -> list[str]:
        return [gathered.names[i] for i in fleets]

    catches = [
        msg("Catches of fleet {names}", names=of(s.fleets)) for s in gathered.evidence.catches
    ]
    indices = [
        msg("Effort of fleet {names}", names=of(s.fleets))
        if s.is_effort
        else msg("Index {number}, of fleet {names}", number=i + 1, names=of(s.fleets))
        for i, s in enumerate(gathered.evidence.indices)
    ]
    return [*catches], [*indices]


def series_table(fit: Fit, gathered: Gathered) -> Table:
    misfit, stock, evidence = fit.misfit, fit.model.stock(fit.best[None]), gathered.evidence
    catch_names, index_names = _series_names(gathered)
    labels, blocks = [], []
    for i, (name, series) in enumerate(
        zip(catch_names + index_names, evidence.catches + evidence.indices, strict=True)
    ):
        is_catch = i < len(catch_names)
        ratios = misfit.ln_ratios(stock, series, is_catch=is_catch)[0]
        ln_scale = (misfit.catch_ratios(stock) if is_catch else ratios).mean()
        fitted = misfit.expected(stock, series, is_catch=is_catch)[0] * np.exp(ln_scale)
        blocks.append([series.years, series.amounts, fitted, ratios - ln_scale])
        labels += [name] * len(ratios)
    year, observed, fitted, residual = np.hstack(blocks)
    columns = (
        Column("series", "Series", (*labels,)),
        Column("year", "Year", year),
        Column("observed", "Observed", observed),
        Column("fitted", "Fitted", fitted),
        Column("residual", "ln (observed/fitted)", residual),
    )
    return Table("series", "Fit to yearly data", columns)


def pulls_table(fit: Fit, gathered: Gathered) -> Table:
    names: list[str] = [msg("Lengths of fleet {name}", name=name) for name in gathered.names]
    names += _series_names(gathered)[1] + [msg("Catches")] * bool(gathered.evidence.catches)
    spr = yearly_spr(fit, np.vstack([fit.best, pulled(fit)]))[
        :, fit.misfit.rows(gathered.wanted)
    ].mean(axis=1)
    change = Column(
        "spr_change", "Change in SPR if it counted double", (spr[1:] - spr[0])[: len(names)]
    )
    return Table(
        "pulls", "Which data pull which way", (Column("source", "Data", (*names,)), change)
    )


def retrospective_table(fit: Fit, progress: Progress) -> Table | None:
    """Each of the last years' SPR as it looked at the time, and as it looks with all the data."""
    evidence = fit.model.evidence
    years = evidence.length_years[1:-1][-_PEELS:]
    if not len(years):
        return None
    rows, then = fit.misfit.rows(years), np.full(len(years), np.nan)
    for i, year in enumerate(years):
        peeled = without_years_after(
            fit, year, part_of(progress, i / len(years), (i + 1) / len(years))
        )
        if peeled.converged:
            then[i] = yearly_spr(peeled, peeled.best[None])[0, rows[i]]
    now = yearly_spr(fit, fit.best[None])[0, rows]
    if abs(shift := np.nan_to_num(then - now).mean()) > 0.1:
        warn(
            "retrospective-pattern",
            "Later data have changed the last years' SPR by {shift:+.2f} on average, so the newest "
            "may change too. Check whether the gear or the sampling has changed.",
            shift=-shift,
        )
    columns = (
        Column("last_year", "Last year of data", years.astype(float)),
        Column("spr_then", "Its SPR as it looked then", then),
        Column("spr_now", "Its SPR with all the data", now),
    )
    return Table("retrospective", "Retrospective", columns)


def biology_table(fit: Fit, draws: Draws) -> Table:
    names = ("linf", "k", "m", "maturity_l50")
    low, fitted, high = np.quantile(
        [draws.overall[name] for name in names], [0.025, 0.5, 0.975], axis=1
    )
    columns = (
        Column("input", "Input", ("L∞", "K", "M", msg("Maturity L50"))),
        Column(
            "given",
            "Given",
            np.array([getattr(fit.model.evidence.biology, name) for name in names]),
        ),
        Column("fitted", "After the fit", fitted),
        Column("low", "95% low", low),
        Column("high", "95% high", high),
    )
    return Table("biology", "Growth and M", columns)


def warn_of_misfit(fit: Fit, gathered: Gathered) -> None:
    cases, evidence = fit.best[None], gathered.evidence
    stock = fit.model.stock(cases)
    for name, fleet, shares in zip(
        gathered.names, evidence.fleets, fit.misfit.shares(cases, stock), strict=True
    ):
        fitted: Array = fleet.counts.sum(axis=1) @ shares[0]
        if (misplaced := abs(fitted - fleet.counts.sum(axis=0)).sum() / fitted.sum() / 2) > 0.15:
            warn(
                "lengths-not-fitted",
                "The model puts {misplaced:.0%} of the fish of fleet {name} in the wrong "
                "class. Mixed "
                "gears, one season or wrong growth may be the cause: look at the fit.",
                misplaced=misplaced,
                name=name,
            )
    if abs(fit.model.part(cases, "traits")[0, :3]).max() > 2.5:
        warn(
            "biology-disputed",
            "The data fit only with growth or M far from what was given. Look at the table “Growth "
            "and M”, and check those values and whether the gear misses large fish.",
        )
    if evidence.catches:
        ratios = fit.misfit.catch_ratios(stock)[0]
        excess, years = ratios - ratios.mean(), np.concatenate([s.years for s in evidence.catches])
        if excess.max() > 3 * CATCH_SD:
            warn(
                "catch-too-large",
                "The catch of {year} is {times:.2g} times what the model can take from "
                "this stock in "
                "that year. Check the figure and its unit.",
                year=int(years[excess.argmax()]),
                times=np.exp(excess.max()),
            )
    if len(fit.model.years) == 1:
        warn(
            "steady-state",
            "With one year of data, the model takes fishing and year classes to have been steady. "
            "Add other years' lengths or catches if you have them.",
        )


def warn_if_one_gear_stands_for_all(evidence: Evidence) -> None:
    """For a stock that seems fished too hard. Other gears would take the catch from larger fish."""
    if [fleet.is_domed for fleet in evidence.fleets] == [True]:
        warn(
            "one-gear-for-all",
            "All fishing is taken to be by this gear, which misses large fish. If other gears take "
            "much of the catch as larger fish, SPR is too low: add their lengths and catches.",
        )
