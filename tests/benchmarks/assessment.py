"""The whole assessment: how accurate it is, how long it takes, and how it shares the cores.

python -m tests.benchmarks.assessment accuracy [STOCKS] [FIRST_SEED]
python -m tests.benchmarks.assessment speed
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

import fisatpy
from fisatpy.files.workbook import write_workbook
from fisatpy.locations import SAMPLES
from fisatpy.methods.assessment.status import cross_checks_of
from fisatpy.methods.assessment.stock_facts import Tell
from fisatpy.model.commands import updating
from fisatpy.model.result import Result
from fisatpy.parallel import core_count, parallel_map
from tests.benchmarks.stocks import random_stock

TEMPERATURE = 27


def one_stock(seed, progress):
    """(estimate, low, high, truth) of each quantity."""
    stock, data = random_stock(seed)
    project = fisatpy.assess(data, temperature=TEMPERATURE)
    alone, classic = fisatpy.estimates(project), cross_checks_of(project, 1) or Result()
    project = Tell(1, {"m": stock.m, "ln_m_se": 0}).apply(project)
    told = fisatpy.estimates(updating(project, progress).apply(project))
    cases = {
        "Z": (alone, "z", stock.z),
        "Z, classic": (classic, "z", stock.z),
        "Lc": (alone, "lc", stock.lc),
        "E, with Then's M": (alone, "e", stock.f / stock.z),
        "E, with the true M": (told, "e", stock.f / stock.z),
    }
    gap = (np.nan, np.nan)
    return {
        label: (r[name], *(r.value(name).interval or gap), truth) if name in r else (*gap, *gap)
        for label, (r, name, truth) in cases.items()
    }


def accuracy(stocks="100", first_seed="70000"):
    from tests.benchmarks.assessment import one_stock  # the workers cannot import __main__

    found = parallel_map(one_stock, range(int(first_seed), int(first_seed) + int(stocks)))
    for label in found[0]:
        value, low, high, truth = np.array([each[label] for each in found]).T
        error = np.nan_to_num(value / truth - 1, nan=np.inf)
        print(
            f"{label}: median error {np.median(abs(error)):.1%}, bias {np.median(error):+.1%}, "
            f"coverage {np.mean((low <= truth) & (truth <= high)):.0%}, "
            f"no interval for {np.isnan(low).sum()}"
        )


def assess(sheet, folder, *options, cores=None):
    """The seconds that the command takes, and the peak MB of all its processes together."""
    command = [sys.executable, "-m", "fisatpy", "assess", sheet, "--out", folder, "--overwrite"]
    began, peak = time.perf_counter(), 0
    process = psutil.Popen([*command, "--temperature", "27", *options], stdout=subprocess.DEVNULL)
    if cores:
        process.cpu_affinity(process.cpu_affinity()[:cores])
    while process.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children())))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - began, peak / 2**20


def landing_site(path, species):
    rows = [["Species", "Date", "Midlength (cm)", "Count"]]
    for seed in range(species):
        _, data = random_stock(seed)
        for row, column in np.argwhere(data.counts):
            cells = data.samples[column].date, data.midlengths[row], data.counts[row, column]
            rows.append([f"Simulated {seed + 1}", *cells])
    write_workbook(path, {"Landings": rows})


def speed():
    with tempfile.TemporaryDirectory() as folder:
        seconds, memory = assess(SAMPLES / "simulated_monthly.xlsx", folder)
        print(f"One stock, 1,000 draws and all outputs: {seconds:.1f} s, {memory:.0f} MB")
        landing_site(sheet := Path(folder) / "site.xlsx", 30)
        one, _ = assess(sheet, folder, "--split", "Species", cores=1)
        every, memory = assess(sheet, folder, "--split", "Species")
        print(
            f"30 stocks: {every:.0f} s on {core_count()} cores, {one / every:.2f} x as fast as on "
            f"one, {memory:.0f} MB"
        )


if __name__ == "__main__":
    {"accuracy": accuracy, "speed": speed}[sys.argv[1]](*sys.argv[2:])
