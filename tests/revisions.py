"""The numbers that each method's example gave, with the revision that gave them.

`python -m tests.revisions` records new methods and raised revisions. Run it for each release.
"""

import json
from pathlib import Path

import numpy as np

from fisatpy.methods import catalogue
from tests.support import example_result

RECORD = Path(__file__).with_name("revisions.txt")


def numbers(result):
    """Its values, their intervals' widths, and the size of each column of numbers."""
    found = {value.name: value.number for value in result.values}
    found |= {f"{v.name} interval": np.ptp(v.interval) for v in result.values if v.interval}
    for table in result.tables:
        for column in table.columns[:12]:
            if isinstance(column.cells, np.ndarray):
                sizes = np.abs(column.cells[np.isfinite(column.cells)])
                found[f"{table.name}.{column.name}"] = sizes.sum()
    if result.lengths:
        found["lengths"] = result.lengths.midlengths @ result.lengths.pooled
    return {name: float(f"{number:.5g}") for name, number in found.items()}


def recorded():
    """(revision, numbers) by method."""
    lines = RECORD.read_text("utf-8").splitlines() if RECORD.exists() else []
    return {name: json.loads(rest) for name, rest in (line.split(": ", 1) for line in lines)}


if __name__ == "__main__":
    every = recorded()
    for kind in catalogue():
        if kind.revision > every.get(kind.name, [0])[0]:
            every[kind.name] = [kind.revision, numbers(example_result(kind))]
    lines = (f"{name}: {json.dumps(every[name])}\n" for name in sorted(every))
    RECORD.write_text("".join(lines), "utf-8")
