"""What a stock's analyses come to: its current estimates, its status and its cautions."""

import math
from dataclasses import replace

import numpy as np

from fisatpy.messages import msg
from fisatpy.methods.assessment.stock_facts import EVIDENCE_FIT
from fisatpy.methods.status.stock_status import LABELS, unit_of
from fisatpy.model.caution import Caution
from fisatpy.model.lengths import LengthData
from fisatpy.model.links.sources import Estimate, current_estimate, holder
from fisatpy.model.project import Analysis, DataSet, Link, Project
from fisatpy.model.result import Column, Result, Table, Value, offered
from fisatpy.model.units import convert

HEADLINES = {n: LABELS[n] for n in ("linf", "k", "z", "m", "f", "e", "lc", "e_max", "e_01", "e_50")}
"""The values that sum up an assessment, with their labels."""


def status_of(project: Project, stock: int | None) -> Result | None:
    """The stock's status, if it has been found and is up to date."""
    found = project.analyses_of(stock, "stock-status")
    return next(
        (a.result for a in found if not a.trouble and not project.outdated_under(a.id)), None
    )


def fit_in_use(project: Project, stock: int | None) -> Result | None:
    """The cohort fit, if the stock's L∞ and K are its best ones and it is up to date."""
    curve = holder(project, stock, "linf")
    linf, k = (curve.settings.get(name) if curve else None for name in ("linf", "k"))
    if not (isinstance(linf, Link) and linf.row == 0 and k == replace(linf, key="k")):
        return None
    fit = project.analyses.get(linf.source)
    return fit.result if fit and fit.method == EVIDENCE_FIT and not fit.outdated else None


def growth_findings(project: Project, stock: int) -> tuple[str, ...]:
    """The species, the grade of the growth in use, and what would help most."""
    fit, species = fit_in_use(project, stock), _species(project, stock)
    named = (msg("The fish are taken to be {name}.", name=species),) if species else ()
    return (*named, *(fit.conclusions if fit else ()))


def growth_values(project: Project, stock: int) -> list[Value]:
    values = offered(fit_in_use(project, stock))
    return [values[n] for n in ("growth_rate", "at_length", "growth_grade") if n in values]


def _species(project: Project, stock: int) -> str:
    data = project.data_sets[stock].data
    return data.species if isinstance(data, LengthData) else ""


def estimate_of(project: Project, stock: int | None, name: str) -> Estimate | None:
    """A current estimate, with the interval of the whole chain where that is known."""
    estimate = current_estimate(project, stock, name)
    carried = offered(status_of(project, stock)).get(name)
    if estimate and carried and math.isclose(carried.number, estimate.value.number, rel_tol=1e-3):
        return replace(estimate, value=replace(estimate.value, interval=carried.interval))
    return estimate


def sourced_estimates(project: Project, stock: int) -> list[Estimate]:
    return [e for name in (*HEADLINES, "spr") if (e := estimate_of(project, stock, name))]


def in_order(project: Project, stock: int) -> list[Analysis]:
    """A fit is added after the steps that come to rest on it, and is read before them."""
    return sorted(project.analyses_of(stock), key=lambda a: len(project.upstream(a.id)))


def origin_of(estimate: Estimate) -> str:
    origin = estimate.origin
    return msg("{origin} (out of date)", origin=origin) if estimate.outdated else origin


def made_by(analysis: Analysis) -> str:
    """The program that worked a result out, which need not be the one that shows it."""
    made = analysis.result.provenance if analysis.result else None
    return f"FiSATpy {made.version}" if made else ""


def noted_cautions(project: Project, stock: int) -> dict[Caution, str]:
    """Every caution and problem, each once, with the name of where it first arose."""
    data = project.data_sets[stock].data
    noted = dict.fromkeys(
        data.cautions if isinstance(data, LengthData) else (), msg("Reading the sheet")
    )
    for fit in project.analyses_of(stock, EVIDENCE_FIT):
        for table in filter(None, map(project.data_sets.get, sorted(fit.sources - {stock}))):
            noted |= dict.fromkeys(table.data.cautions, msg("Reading “{name}”", name=table.name))
    for analysis in in_order(project, stock):
        sources = (project.analyses.get(source) for source in analysis.sources)
        if analysis.problem and any(s and s.stock == stock and s.trouble for s in sources):
            # It only waits for an analysis whose problem is noted.
            continue
        for caution in _cautions_of(analysis):
            noted.setdefault(caution, analysis.name)
    return noted


def _cautions_of(analysis: Analysis) -> list[Caution]:
    name, own = analysis.name, list(analysis.cautions)
    if why := analysis.trouble:
        failed = msg("“{name}” has no result. {why}", name=name, why=why)
        return [Caution("analysis-failed", failed), *own]
    if analysis.outdated:
        outdated = msg("“{name}” is out of date. Run it again.", name=name)
        return [Caution("out-of-date", outdated), *own]
    return own


def summary(project: Project, stock: int) -> Result:
    """A stock's current estimates, its status, its VPA table, and every caution on the way."""
    status = status_of(project, stock) or Result()
    vpa = [a.result for a in project.analyses_of(stock, "length-vpa") if a.result]
    failed = [a.trouble for a in project.analyses_of(stock, "stock-status") if a.problem]
    chances = (value for value in status.values if value.name.startswith("chance_"))
    verdict = status.conclusions or tuple(msg("No verdict. {why}", why=why) for why in failed[:1])
    estimates = (estimate.value for estimate in sourced_estimates(project, stock))
    return Result(
        values=(*estimates, *growth_values(project, stock), *chances),
        tables=(*(t for t in status.tables if t.name == "status"), *(vpa[0].tables if vpa else ())),
        cautions=tuple(noted_cautions(project, stock)),
        # Readers take the first conclusion for the verdict, so nothing stands there without one.
        conclusions=(*verdict, *growth_findings(project, stock)) if verdict else (),
    )


_COMPARED = ("linf", "k", "growth_grade", "z", "m", "f", "lc", "e", "e_50", "e_max", "spr")
_LABELS = LABELS | {
    "growth_grade": msg("Growth grade, 3 is best"),
    "chance_e_over_e_50": msg("Chance that E is over E0.5"),
}


def stocks_with_lengths(project: Project) -> list[DataSet]:
    return [d for d in project.data_sets.values() if isinstance(d.data, LengthData)]


def comparison(project: Project, unread: dict[str, str] | None = None) -> Table:
    """A row for each stock, with lengths in cm. `unread` are stocks with no data, and why."""
    unread = unread or {}
    stocks = stocks_with_lengths(project)
    summaries = [summary(project, stock.id) for stock in stocks]
    gaps = [math.nan] * len(unread)

    def numbers(name: str, label: str, cells: list[float], unit: str = "") -> Column:
        return Column(name, label, np.array([*cells, *gaps], dtype=float), unit)

    verdicts = (_verdict(project, *pair) for pair in zip(stocks, summaries, strict=True))
    columns = [
        Column("stock", "Stock", (*(stock.name for stock in stocks), *unread)),
        numbers("fish", msg("Fish"), [_fish(stock) for stock in stocks]),
    ]
    for name in (*_COMPARED, "chance_e_over_e_50"):
        label, unit = _LABELS[name], unit_of(name, "cm")
        cells = [_numbers(offered(each).get(name), unit) for each in summaries]
        columns.append(numbers(name, label, [cell[0] for cell in cells], unit))
        if name in ("e", "spr"):
            columns.append(
                numbers(
                    f"{name}_low", msg("{label} from", label=label), [cell[1] for cell in cells]
                )
            )
            columns.append(
                numbers(f"{name}_high", msg("{label} to", label=label), [cell[2] for cell in cells])
            )
    columns.append(numbers("cautions", msg("Cautions"), [len(each.cautions) for each in summaries]))
    species = (_species(project, stock.id) for stock in stocks)
    columns.append(Column("species", "Species", (*species, *[""] * len(unread))))
    columns.append(Column("verdict", "Verdict", (*verdicts, *unread.values())))
    return Table("stocks", "Stocks", (*columns,))


def _fish(stock: DataSet) -> float:
    return float(stock.data.counts_in_use.sum()) if isinstance(stock.data, LengthData) else math.nan


def _numbers(value: Value | None, unit: str) -> list[float]:
    if value is None:
        return [math.nan] * 3
    return [
        convert(n, value.unit, unit) for n in (value.number, *(value.interval or [math.nan] * 2))
    ]


def _verdict(project: Project, stock: DataSet, summed_up: Result) -> str:
    if summed_up.conclusions:
        return summed_up.conclusions[0]
    analyses = project.analyses_of(stock.id)
    if any(analysis.outdated for analysis in analyses):
        return msg("Out of date. Update the analyses.")
    # The newest is the one at which an assessment stopped.
    return next((a.trouble for a in reversed(analyses) if a.trouble), msg("Not assessed yet."))
