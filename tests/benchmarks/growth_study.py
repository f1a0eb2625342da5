"""How close the cohort fit comes to the truth on simulated stocks, and what breaks it.

    python -m tests.benchmarks.growth_study [--stocks 100] [--seed 7300000] [scenario ...]

Prints a row of the manual's table for each scenario. The others than `ordinary` get a fifth as
many stocks. Seeds below 10000 were used in developing the fit, so a fair study starts above them.
"""

import argparse
import time
from collections import Counter
from dataclasses import replace

import numpy as np

import fisatpy
from tests.benchmarks.stocks import random_stock

SCENARIOS = {
    "ordinary": {},
    "continuous": {"change": lambda s: {"pulse_sd": 10}},
    "dome": {"change": lambda s: {"dome_length": s.lc + 0.3 * s.curve.linf}},
    "small": {"fish": (20, 60)},
    "short": {"months": (3, 4)},
    "overfished": {"change": lambda s: {"f": 3 * s.m}},
    "patchy": {"patchiness": 0.7},
    "uneven-growth": {"change": lambda s: {"year_growth_cv": 0.03}},
    "seasonal": {"change": lambda s: {"curve": replace(s.curve, amplitude=0.6)}},
    "schools": {"change": lambda s: {"schools": 4}},
    "migration": {"change": lambda s: {"migration": 0.9}},
    "sexes": {"change": lambda s: {"male_ratio": 0.75}},
    "long-lived": {
        "change": lambda s: {"curve": replace(s.curve, k=0.3), "m": 0.08, "f": 0.04},
    },
    "short-lived": {
        "change": lambda s: {"curve": replace(s.curve, k=4), "m": 5, "f": 2, "pulse_sd": 0.04},
    },
}
HEADINGS = "Stocks | Error in L∞ | in K | in Z | Graded good | Intervals cover L∞ | K | Z"


def trial(seed, scenario):
    """One stock's relative errors, which intervals cover the truth, its cautions and the time."""
    stock, data = random_stock(seed, **SCENARIOS[scenario])
    truth = {"linf": stock.curve.linf, "k": stock.curve.k, "z": stock.z}
    start = time.process_time()
    result = _attempt("cohort-fit", data)
    seconds = time.process_time() - start
    if result is None:
        return {"errors": [np.inf] * 3, "covered": [False] * 3, "cautions": {"refused"}}
    intervals = {name: result.value(name).interval for name in truth}
    row = {
        "errors": [abs(result[name] / truth[name] - 1) for name in truth],
        "covered": [low <= truth[name] <= high for name, (low, high) in intervals.items()],
        "cautions": {caution.code for caution in result.cautions},
        "grade": result["growth_grade"],
    }
    if scenario == "ordinary":
        row["seconds"] = seconds
        curve = _attempt("catch-curve", data, linf=result["linf"], k=result["k"])
        row["catch curve"] = abs(curve["z"] / stock.z - 1) if curve else np.inf
    return row


def _attempt(method, data, **settings):
    try:
        return fisatpy.run(method, data, **settings)
    except fisatpy.FisatError:
        return None


def report(scenario, rows):
    def column(name):
        return np.array([row[name] for row in rows if name in row])

    cells = (
        f"{scenario} ({len(rows)})",
        *(f"{error:.1%}" for error in np.median(column("errors"), axis=0)),
        f"{np.mean(column('grade') == 3):.0%}",
        *(f"{share:.0%}" for share in column("covered").mean(axis=0)),
    )
    print(f"| {' | '.join(cells)} |")
    print("    cautions:", dict(Counter(code for row in rows for code in row["cautions"])))
    print("    stocks with any:", sum(bool(row["cautions"]) for row in rows), flush=True)
    if scenario == "ordinary":
        print(f"    {column('seconds').mean():.2f} s of CPU a stock")
        print(f"    catch curve's error in Z: {np.median(column('catch curve')):.1%}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", help=", ".join(SCENARIOS))
    parser.add_argument("--stocks", type=int, default=100)
    parser.add_argument("--seed", type=int, default=7_300_000)
    given = parser.parse_args()
    print(f"| {HEADINGS} |")
    for scenario in given.scenarios or SCENARIOS:
        count = given.stocks if scenario == "ordinary" else given.stocks // 5
        report(scenario, [trial(given.seed + i, scenario) for i in range(count)])
