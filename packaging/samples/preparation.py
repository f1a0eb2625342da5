"""The examples of the preparation methods."""

import datetime as dt
from collections.abc import Callable
from typing import Any

import numpy as np

from fisatpy.science.preparation.raised_numbers import class_weights

Sheets = dict[str, list[list[Any]]]

_LIMITS = np.arange(8.0, 29.0)


def workbooks(case: Callable[[str], dict[str, Any]]) -> dict[str, Sheets]:
    haul, strata = case("raising_sample_to_catch"), case("pooling_two_strata")
    one, two = haul["input"], strata["input"]
    about = [
        "About these data",
        f"Haul and Catch: {haul['source']}",
        f"Strata and Biomass: {strata['source']}",
        "For those, W = 0.0082 L^3.15, in g and cm.",
        "Landings, Fleets, Deck, Boxes and Species are simulated. They describe no real stock.",
    ]
    sheets: Sheets = {
        "Haul": _lengths(one["mid_length_cm"], {"Count": one["count"]}),
        "Catch": [["Sample", "Catch (kg/h)"], ["Sample 1", one["catch_g_per_h"] / 1000]],
        "Strata": _lengths(
            two["mid_length_cm"],
            {"Inshore": two["count_stratum1"], "Offshore": two["count_stratum2"]},
        ),
        "Biomass": [
            ["Sample", "Stratum", "Biomass (t)"],
            ["Inshore", "Stratum 1", two["biomass_t"][0]],
            ["Offshore", "Stratum 2", two["biomass_t"][1]],
        ],
        **_landings(),
        **_deck(),
        "About": [[line] for line in about],
    }
    return {"preparation.xlsx": sheets}


def _lengths(midlengths: list[float], samples: dict[Any, list[int]]) -> list[list[Any]]:
    rows = zip(midlengths, *samples.values(), strict=True)
    return [["Midlength (cm)", *samples], *map(list, rows)]


def _measured(seed: int, mean: float, fish: int) -> list[int]:
    return np.histogram(np.random.default_rng(seed).normal(mean, 2, fish), _LIMITS)[0].tolist()


def _landings() -> Sheets:
    samples: dict[dt.date, list[int]] = {}
    fleets: list[list[Any]] = [
        ["Date", "Gear", "Catch rate (kg/day)", "Effort (days)", "Boats", "Sample weight (kg)"]
    ]
    for month in (1, 2, 3):
        for gear, day, mean, rate, boats in (("Trawl", 14, 13, 60, 12), ("Gillnet", 20, 20, 9, 45)):
            date = dt.date(2024, month, day)
            samples[date] = _measured(month * day, mean + 0.7 * month, 200)
            weight = round(float(class_weights(_LIMITS, 0.0082, 3.15) @ samples[date]) / 1000, 1)
            fleets.append([date, gear, rate + 2 * month, 21 - month, boats, weight])
    return {"Landings": _lengths((_LIMITS[:-1] + 0.5).tolist(), samples), "Fleets": fleets}


def _deck() -> Sheets:
    samples = {"Boxed": _measured(1, 14, 150), "Large fish": _measured(2, 24, 60)}
    return {
        "Deck": _lengths((_LIMITS[:-1] + 0.5).tolist(), samples),
        "Boxes": [
            ["Sample", "Haul", "All boxes", "Sorted boxes", "Hours"],
            ["Boxed", "Haul 1", 10, 2, 0.5],
            ["Large fish", "Haul 1", 1, 1, 0.5],
        ],
        "Species": [
            ["Species", "Sorted weight (kg)", "Sorted count", "Large weight (kg)", "Large count"],
            ["Ponyfish", 21.5, 1430, None, None],
            ["Goatfish", 5.2, 150, 10.9, 60],
            ["Lizardfish", 8.1, 92, 6.4, 11],
            ["Snapper", None, None, 18.0, 7],
        ],
    }
