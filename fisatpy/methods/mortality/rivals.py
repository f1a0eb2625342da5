"""Several estimators of one rate, side by side."""

import numpy as np

from fisatpy.model.result import Column, Table
from fisatpy.model.units import PER_YEAR

Found = dict[str, float | str]
"""By estimator: its rate, or a sentence that says why it has none."""


def rivals_table(rate: str, labels: dict[str, str], found: Found, *more: Column) -> Table:
    """Every estimator keeps its row, even without a rate, since links go by row."""
    cells = [found[key] for key in labels]
    rates = np.array([np.nan if isinstance(cell, str) else cell for cell in cells])
    columns = (
        Column("estimator", "Estimator", tuple(labels.values())),
        Column(rate, "Z" if rate == "z" else "M", rates, PER_YEAR),
        *more,
        Column("note", "Note", tuple(cell if isinstance(cell, str) else "" for cell in cells)),
    )
    return Table("estimators", "Side by side", columns, alternatives=True)
