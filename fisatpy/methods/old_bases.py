"""Helpers that `warn` replaces. Use them in no new method."""

from fisatpy.model.caution import Caution


def even_growth_cautions(amplitude: float | None) -> list[Caution]:
    if not amplitude:
        return []
    message = (
        f"Growth is seasonal (C = {amplitude:.2f}), but this method takes it as even "
        "through the year. Treat the result as approximate."
    )
    return [Caution("seasonal-growth-ignored", message)]
