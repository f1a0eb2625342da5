"""A Z that was fitted together with growth, and so is valid only with that growth."""

from dataclasses import replace

from fisatpy.model.links.sources import estimates, holder
from fisatpy.model.project import Analysis, Link, Project


def released_z(before: Project, project: Project, analysis: Analysis) -> list[Analysis]:
    """The holder of Z, linked to its other source if the fit's growth has just been overruled.

    With another growth curve, the fit's Z would give a wrong F and E.
    """
    fit, held = analysis, holder(project, analysis.stock, "z")
    if held is None or not _takes(project, fit, "z"):
        return []
    if not _takes(before, fit, "linf", "k") or _takes(project, fit, "linf", "k"):
        return []
    barred = {fit.id, *project.downstream([held.id])}
    others = (a for a in project.analyses_of(fit.stock) if a.id not in barred and estimates(a, "z"))
    link = next((Link(other.id, "z") for other in others), None)
    return [replace(held, settings=held.settings | {"z": link})]


def _takes(project: Project, fit: Analysis, *names: str) -> bool:
    """Whether the stock's current values of these names are the fit's best ones."""
    for name in names:
        held = holder(project, fit.stock, name)
        link = held.settings.get(name) if held else None
        if not (isinstance(link, Link) and link.source == fit.id and link.row == 0):
            return False
    return True
