"""Where an assessment takes M, maturity and weight from: the species, or else Pauly's equation."""

from fisatpy.errors import FisatError
from fisatpy.methods.assessment.known import Known
from fisatpy.methods.assessment.stock_facts import LIFE_HISTORY, lengths_of
from fisatpy.methods.species.knowledge import converts, find_taxon
from fisatpy.model.commands import AddAnalysis, Configure, Remove
from fisatpy.model.lengths import LengthData
from fisatpy.model.links.sources import current_estimate
from fisatpy.model.project import Analysis, Link, Project, Setting
from fisatpy.model.result import offered
from fisatpy.model.units import convert

_FROM_THE_SPECIES = {"spawning-potential": ("maturity_l50",), "length-vpa": ("lw_a", "lw_b")}
_LATEST_MATURITY = 0.95


class NoSourceOfM(FisatError):
    """Nothing is known from which natural mortality could be found."""


def _step(project: Project, stock: int, method: str) -> Analysis | None:
    return next(iter(project.analyses_of(stock, method)), None)


def _comes_from(setting: Setting, analysis: Analysis | None) -> bool:
    return analysis is not None and isinstance(setting, Link) and setting.source == analysis.id


def with_life_history(project: Project, stock: int, is_wanted: bool) -> Project:
    """It follows the stock's growth, so that M and maturity suit the curve in use."""
    life = _step(project, stock, LIFE_HISTORY)
    if is_wanted and life is None:
        curve = project.analyses_of(stock, "growth-curve")[0].id
        linf = Link(curve, "linf") if _has_known_lengths(lengths_of(project, stock)) else None
        return AddAnalysis(LIFE_HISTORY, stock, {"linf": linf, "k": Link(curve, "k")}).apply(
            project
        )
    if is_wanted or life is None or life.settings.get("species"):
        return project
    return Remove(life.id).apply(_unlinked(project, stock, life))


def _has_known_lengths(data: LengthData) -> bool:
    """A shrimp may be measured by its carapace, and be on record by its whole length."""
    return not data.species or converts(find_taxon(data.species), data.length_type)


def _unlinked(project: Project, stock: int, source: Analysis) -> Project:
    for taker in project.analyses_of(stock):
        if taken := [name for name, s in taker.settings.items() if _comes_from(s, source)]:
            project = Configure(taker.id, dict.fromkeys(taken)).apply(project)
    return project


def _usable_pauly(project: Project, stock: int) -> Analysis | None:
    pauly = _step(project, stock, "pauly-m")
    return pauly if pauly and pauly.settings.get("temperature") is not None else None


def with_source_of_m(before: Project, project: Project, stock: int) -> Project:
    """The life history's M, or else Pauly's. A choice that the user made `before` stands."""
    holder, life = (
        project.analyses_of(stock, "exploitation")[0],
        _step(project, stock, LIFE_HISTORY),
    )
    now, pauly = holder.settings.get("m"), _usable_pauly(project, stock)
    if _comes_from(now, _step(project, stock, "pauly-m")):
        was_chosen = life is None or {life.id, holder.id} <= before.analyses.keys()
        stands = pauly is not None and was_chosen
    else:
        stands = now.source in project.analyses if isinstance(now, Link) else now is not None
    if stands:
        return project
    if (source := life or pauly) is None:
        raise NoSourceOfM(
            "Natural mortality cannot be found from lengths alone. Give the species, the oldest "
            "age, the water's temperature, or M itself."
        )
    return Configure(holder.id, {"m": Link(source.id, "m")}).apply(project)


def check_life_history(project: Project, stock: int, known: Known) -> None:
    """Refuse an oldest age that the species cannot reach."""
    life = _step(project, stock, LIFE_HISTORY)
    if life and life.trouble and known.oldest_age is not None:
        alone = _without_growth(project, life).analyses[life.id]
        if alone.trouble:
            raise FisatError(alone.trouble)


def _without_growth(project: Project, life: Analysis) -> Project:
    return Configure(life.id, {"linf": None, "k": None}).apply(project)


def with_answering_life_history(project: Project, stock: int, known: Known) -> Project:
    """Deal with growth that the species is not known to have.

    A fit has weighed the species already, so it stands. Growth and a species that were both typed
    are refused. A species that only the sheet names gives way to Pauly's M, and its step says why.
    """
    life = _step(project, stock, LIFE_HISTORY)
    if life is None or not life.trouble:
        return project
    if known.uses_evidence_fit:
        return _without_growth(project, life)
    if known.species:
        raise FisatError(life.trouble)
    if (pauly := _usable_pauly(project, stock)) is None:
        return project
    project = _unlinked(project, stock, life)
    holder = project.analyses_of(stock, "exploitation")[0]
    is_free = holder.settings.get("m") is None
    return Configure(holder.id, {"m": Link(pauly.id, "m")} if is_free else {}).apply(project)


def with_species_traits(project: Project, stock: int) -> Project:
    """Maturity and weight that nobody has given are those of the species."""
    life, data = _step(project, stock, LIFE_HISTORY), lengths_of(project, stock)
    if life is None or not (data.species and _has_known_lengths(data)):
        return project
    values, linf = offered(life.result), current_estimate(project, stock, "linf")
    if linf and (mature := values.get("maturity_l50")):
        share = convert(mature.number, mature.unit, linf.value.unit) / linf.value.number
        if not 1 / 8 < share < _LATEST_MATURITY:
            values = {name: value for name, value in values.items() if value is not mature}
    for method, names in _FROM_THE_SPECIES.items():
        taker = project.analyses_of(stock, method)[0]
        if all(name in values and taker.settings.get(name) is None for name in names):
            project = Configure(taker.id, {n: Link(life.id, n) for n in names}).apply(project)
    return project


def without_idle_pauly(project: Project, stock: int) -> Project:
    """With no temperature it would wait for ever, and be reported as a failure."""
    pauly = project.analyses_of(stock, "pauly-m")[0]
    is_needed = _usable_pauly(project, stock) or len(project.downstream([pauly.id])) > 1
    return project if is_needed else Remove(pauly.id).apply(project)
