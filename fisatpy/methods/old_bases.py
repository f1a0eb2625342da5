"""Helpers that `warn` replaces. Use them in no new method."""

from fisatpy.messages import show_number
from fisatpy.model.caution import Caution
from fisatpy.model.lengths import LengthData


def even_growth_cautions(amplitude: float | None) -> list[Caution]:
    if not amplitude:
        return []
    message = (
        f"Growth is seasonal (C = {amplitude:.2f}), but this method takes it as even "
        "through the year. Treat the result as approximate."
    )
    return [Caution("seasonal-growth-ignored", message)]


def cut_off_cautions(data: LengthData, effect: str) -> list[Caution]:
    """For a method that needs the largest fish. `effect` says what their loss does to it."""
    included = [sample.included for sample in data.samples]
    count = data.counts[data.midlengths > data.longest][:, included].sum()
    if count == 0:
        return []
    message = (
        f"The classes left out above {data.longest:g} {data.unit} hold {show_number(count)} fish, "
        f"which {effect}. Include them, unless they are errors."
    )
    return [Caution("largest-classes-left-out", message)]
