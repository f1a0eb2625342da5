"""A simulated fishery with lengths, catches and an index."""

import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

_SIMULATOR = Path(__file__).parents[2] / "tests" / "benchmarks" / "fished_stocks.py"


def workbooks(case: Callable[[str], dict[str, Any]]) -> dict[str, dict[str, list[list[Any]]]]:
    simulate = runpy.run_path(str(_SIMULATOR))["simulate"]
    fishery = simulate(4, 1, 15, 5, index=True, errors=(0, 0, 0), life=(50, 0.4, 0.6), f_over_m=2)
    data, catch, index = (fishery.settings[name] for name in ("data", "catch", "index"))
    classes = zip(data.midlengths.tolist(), data.counts.tolist(), strict=True)
    about = [
        "About these data",
        "They are simulated, and describe no real stock.",
        f"L∞ 50 cm, K 0.4, M 0.6, maturity L50 {fishery.settings['maturity_l50']:.0f} cm.",
        f"The largest fish are {fishery.settings['large_fish']} by the gear.",
        f"In the last three years the true SPR is {fishery.spr[-3:].mean():.2f}, and spawners are "
        f"{fishery.depletion[-3:].mean():.2f} of their unfished weight.",
    ]

    def yearly(heading: str, columns: dict[str, Any], name: str) -> list[list[Any]]:
        rows = zip(columns["year"], columns[name], strict=True)
        return [["Year", heading], *([int(year), round(amount / 1000, 1)] for year, amount in rows)]

    sheets = {
        "Lengths": [
            ["Midlength (cm)", *(sample.date for sample in data.samples)],
            *([length, *counts] for length, counts in classes),
        ],
        "Catches": yearly("Catch (t)", catch.columns, "catch"),
        "Index": yearly("Index", index.columns, "index"),
        "About": [[line] for line in about],
    }
    return {"integrated.xlsx": sheets}
