"""How close the cohort fit comes to growth and Z from ages, on real stocks.

    python -m tests.benchmarks.real_growth FOLDER [--draws 5] [--each]

FOLDER holds truth.csv, and for each stock NAME.csv and NAME_ages.csv. Errors are factors in the
growth rate at the median length. The two constants of `Trust` were calibrated on these stocks, so
here each species is scored with the values that best predict all the other species.
"""

import argparse
import csv
import itertools
import math
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil

import fisatpy
from fisatpy.methods.growth.cohort_fit import CohortFit
from fisatpy.progress import no_progress
from fisatpy.science.growth.cohort_fit.ages import age_bumps
from fisatpy.science.growth.cohort_fit.belief import Weighing
from fisatpy.science.growth.cohort_fit.fit import findings
from fisatpy.science.growth.cohort_fit.outlook import Grade, after_ageing, grade
from fisatpy.science.growth.cohort_fit.peaks import Trust
from tests.support import table

TRUSTS = [Trust(*t) for t in itertools.product((3, 10, 30), (0.1, 0.15, 0.2, 0.25, 0.3))]
GIVEN = ("Lengths only", "And the temperature", "And the species", "And 40 aged fish")


class RealStock:
    def __init__(self, folder, row, draws):
        self.name, self.species = row["name"], row["species"]
        self.linf, self.k, self.z, self.median, self.temperature = (
            float(row[name] or "nan") for name in ("linf", "k", "z", "median_length", "temperature")
        )
        kind = row["length_type"].split()[0]
        self.data = fisatpy.read_lengths(
            folder / f"{self.name}.csv",
            unit=row["unit"],
            length_type=kind if kind in ("total", "fork", "standard") else None,
        )
        self.data = replace(self.data, species="")
        ages = fisatpy.read_table(folder / f"{self.name}_ages.csv")
        every = np.array([ages.numbers("age"), ages.numbers("length")])
        drawn = (np.random.default_rng(i).choice(every, 40, False, axis=1) for i in range(draws))
        self.tables = [table(age=age, length=length) for age, length in drawn]
        self.named = {"species": self.species, "temperature": self.temperature}

    def find(self):
        """The slow search does not depend on the other evidence, so it is done once."""
        alone = findings(CohortFit(data=self.data).evidence(), no_progress)

        def given(**settings):
            evidence = CohortFit(data=self.data, **settings).evidence()
            found = replace(alone, traits=evidence.traits, is_named=evidence.is_named)
            if evidence.aged is None:
                return found
            return replace(
                found, aged=evidence.aged, ages=age_bumps(evidence.aged, found.samples, no_progress)
            )

        aged = [given(table=drawn, **self.named) for drawn in self.tables]
        found = [alone], [given(temperature=self.temperature)], [given(**self.named)], aged
        self.found = dict(zip(GIVEN, found, strict=True))

    def misses(self, weighing):
        """ln(rate / true rate) over the plane, and at the estimate."""
        scale, belief = weighing.found.samples.scale, weighing.belief
        truth = math.log(self.k * (self.linf - self.median) / scale)
        estimate = math.log(belief.k * (belief.linf - self.median / scale))
        return weighing.plane.ln_rate_at(self.median / scale) - truth, estimate - truth

    def ln_density_of_truth(self, trust):
        weighing = Weighing(self.found["And the species"][0], trust)
        misses = weighing.belief.of(self.misses(weighing)[0])
        return math.log(weighing.belief.weights @ np.exp(-((misses / 0.06) ** 2) / 2))

    def scored(self, found, trust):
        weighing = Weighing(found, trust)
        belief, (misses, miss) = weighing.belief, self.misses(weighing)
        _, k_reach, z_reach = 1.96 * weighing.errors()[0]
        return {
            "miss": miss,
            "reach": belief.reach(misses, miss),
            "z": math.log(weighing.z / self.z),
            "z reach": z_reach,
            "k": math.log(belief.k / self.k),
            "k reach": k_reach,
            "foreseen": after_ageing(weighing, 40).k_reach,
            "grade": grade(belief),
        }


def summary(rows, stocks):
    """Counts are out of `stocks`, averaged over the draws of aged fish."""
    column = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    errors, has_z = np.abs(column["miss"]), np.isfinite(column["z"])
    cells = (
        f"{np.exp(np.median(errors)):.2f}",
        f"{stocks * np.mean(errors > math.log(2)):.3g}",
        f"{stocks * np.mean(errors < column['reach']):.3g}",
        f"{np.exp(np.median(column['reach'])):.2f}",
        f"{np.exp(np.median(np.abs(column['z'][has_z]))):.2f}",
        f"{np.mean((np.abs(column['z']) < column['z reach'])[has_z]):.0%}",
        f"{np.exp(np.median(np.abs(column['k']))):.2f}",
        f"{np.mean(np.abs(column['k']) < column['k reach']):.0%}",
    )
    return " | ".join(cells)


def report(stocks, trusts, each):
    print("| Given | Error | Twofold | Covers | Reach | Z | Z covered | K | K covered |")
    scores = {}
    for given in GIVEN:
        by_stock = [
            [stock.scored(found, trust) for found in stock.found[given]]
            for stock, trust in zip(stocks, trusts, strict=True)
        ]
        scores[given] = list(itertools.chain(*by_stock))
        print(f"| {given} | {summary(scores[given], len(stocks))} |")
        for stock, (row, *_) in zip(stocks, by_stock, strict=True) if each else ():
            print(f"    {stock.name:22}", np.exp([row["miss"], row["reach"], row["z"]]).round(2))
    rows = [*scores[GIVEN[0]], *scores[GIVEN[2]]]
    print("By grade, of the fits with lengths only or with the species (twofold, covers of all):")
    for graded in reversed(Grade):
        chosen = [row for row in rows if row["grade"] is graded]
        print(f"| {graded.name} ({len(chosen)}) | {summary(chosen, len(chosen))} |")
    foreseen = np.exp(np.median([row["foreseen"] for row in scores[GIVEN[2]]]))
    reached = np.exp(np.median([row["k reach"] for row in scores[GIVEN[3]]]))
    print(f"K's reach with 40 aged fish: foreseen {foreseen:.2f}, reached {reached:.2f}")


def timed(stocks):
    seconds, most = [], 0
    for stock in stocks:
        start = time.process_time()
        fisatpy.run("cohort-fit", stock.data, stock.tables[0], **stock.named)
        seconds.append(time.process_time() - start)
        most = max(most, psutil.Process().memory_info().rss)
    print(f"A whole fit: {np.median(seconds):.1f} s, at most {max(seconds):.1f} s, {most >> 20} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--draws", type=int, default=5)
    parser.add_argument("--each", action="store_true", help="list every stock")
    parser.add_argument("--time", action="store_true", help="only time the whole fit")
    given = parser.parse_args()
    with (given.folder / "truth.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["scored"] == "yes"]
    stocks = [RealStock(given.folder, row, given.draws) for row in rows]
    if given.time:
        timed(stocks)
        raise SystemExit
    np.seterr(all="ignore")
    for stock in stocks:
        stock.find()
    fits = np.array([[stock.ln_density_of_truth(trust) for trust in TRUSTS] for stock in stocks])
    species = np.array([stock.species for stock in stocks])
    print("Best on all stocks:", TRUSTS[fits.sum(axis=0).argmax()], "Shipped:", Trust())
    print("With each species left out of the calibration:")
    report(stocks, [TRUSTS[fits[species != s].sum(axis=0).argmax()] for s in species], given.each)
    print("With the shipped constants:")
    report(stocks, [Trust()] * len(stocks), each=False)
