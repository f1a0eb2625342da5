"""The sample stocks of the start screen."""

from dataclasses import dataclass, field

from fisatpy.messages import Prose, Worded


@dataclass(frozen=True)
class SampleStock(Worded):
    """A file of sample_files/, with the published settings that its lengths cannot give."""

    file: str
    name: Prose
    about: Prose
    temperature: float | None = None
    held: dict[str, float] = field(default_factory=dict)


SAMPLE_STOCKS = (
    SampleStock(
        "simulated_monthly.xlsx",
        "Monthly series (simulated)",
        "Twelve samples, for fitting growth and all that follows",
        27,
    ),
    SampleStock(
        "goatfish.xlsx",
        "Goatfish",
        "Manila Bay, with its published growth (Pauly 1983)",
        28,
        {"linf": 23.1, "k": 0.59},
    ),
    SampleStock(
        "threadfin_bream.xlsx",
        "Threadfin bream",
        "Manila Bay, with its published growth (Pauly 1983)",
        28,
        {"linf": 29.2, "k": 0.607},
    ),
    SampleStock(
        "lizardfish.xlsx",
        "Lizardfish",
        "Gulf of Thailand, with its published growth and M (Sommani 1987)",
        held={"linf": 37.07, "k": 1.4148, "m": 1.4148},
    ),
)
