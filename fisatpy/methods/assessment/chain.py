"""The standard assessment, as a chain of ordinary linked analyses."""

from dataclasses import dataclass, field

from fisatpy.methods.growth.curve import GrowthCurve
from fisatpy.model.commands import AddAnalysis, AddData, Batch, Configure, Hold
from fisatpy.model.lengths import LengthData
from fisatpy.model.project import Link, Project, Setting
from fisatpy.model.result import Typed

Steps = dict[str, dict[str, tuple[str, str]]]

CHAIN: Steps = {
    "restructure": {},
    "growth-curve": {},
    "catch-curve": {},
    "pauly-m": {},
    "exploitation": {"z": ("catch-curve", "z"), "m": ("pauly-m", "m")},
    "left-arm-selection": {
        "first_full": ("catch-curve", "first_full_length"),
        "full_count": ("catch-curve", "first_full_count"),
    },
    "gear-selection": {"lc": ("left-arm-selection", "lc"), "l75": ("left-arm-selection", "l75")},
    "length-vpa": {"terminal_f": ("exploitation", "f")},
    "relative-yield": {
        "m_over_k": ("exploitation", "m_over_k"),
        "e": ("exploitation", "e"),
        "lc_over_linf": ("gear-selection", "lc_over_linf"),
        "range_over_linf": ("gear-selection", "range_over_linf"),
    },
}
"""Each step, with the (step, value) that its parameters take. Held values link by themselves."""

STATUS_STEPS: Steps = {
    "data-quality": {},
    "spawning-potential": {},
    "length-indicators": {},
    "stock-status": {},
    "integrated": {},
}
"""What an assessment adds to the chain. The last gives the status, and the others check it."""

GROWTH_FITS = ("cohort-fit", "elefan")
"""The automatic growth fits. The first is the default."""

GROWTH = GrowthCurve.holds
"""What a growth fit passes on in the window, where the catch curve goes on giving Z and Lc."""


@dataclass(frozen=True)
class AddChain:
    """Give a stock whichever steps of the chain it lacks."""

    stock: int
    further: Steps = field(default_factory=dict)

    def apply(self, project: Project) -> Project:
        ids: dict[str, int] = {}
        for step, sources in (CHAIN | self.further).items():
            if existing := project.analyses_of(self.stock, step):
                ids[step] = existing[0].id
                continue
            ids[step] = project.next_id
            links: dict[str, Setting] = {n: Link(ids[s], key) for n, (s, key) in sources.items()}
            project = AddAnalysis(step, self.stock, links).apply(project)
        return project


@dataclass(frozen=True)
class AddStock:
    """Add length data with the whole chain, and whatever is known of the stock beforehand."""

    name: str
    data: LengthData
    temperature: float | None = None
    held: dict[str, Typed] = field(default_factory=dict)

    def apply(self, project: Project) -> Project:
        stock = project.next_id
        project = Batch((AddData(self.name, self.data), AddChain(stock))).apply(project)
        natural = project.analyses_of(stock, "pauly-m")[0]
        known = Configure(natural.id, {"temperature": self.temperature}), Hold(stock, self.held)
        return Batch(known).apply(project)
