"""How fast ELEFAN scores and resamples, against the plain-loop scorer and against one core.

Run as `python -m tests.benchmarks.elefan [FILE]`. The scorer is timed on the file's samples, or
else on a simulated stock. The bootstrap is timed on the simulated monthly example.
"""

import sys
import time
from dataclasses import astuple

import numpy as np

from fisatpy import read_lengths, run
from fisatpy.locations import SAMPLES
from fisatpy.methods.growth.elefan import Elefan
from fisatpy.parallel import core_count
from fisatpy.science.growth.vbgf import curve_of
from tests.benchmarks.stocks import random_stock
from tests.plain_scorer import plain_esp

CURVES, PLAIN_CURVES, RESAMPLES = 60_000, 200, 200


def timed(work, clock=time.process_time):
    start = clock()
    answer = work()
    return clock() - start, answer


def scorer_speed_up(data, seasonal):
    """On curves scattered as the search scatters them. Both scorers must give the same scores."""
    search = Elefan(data=data, seasonal=seasonal)
    bounds = search.bounds_over(*search.linf_range)
    scorer, (low, high) = search.scorer(None), bounds.corners
    curves = bounds.curves(np.random.default_rng(1).uniform(low, high, (CURVES, len(low))))
    fast = min(timed(lambda: scorer.esp(curves))[0] for _ in range(5)) / CURVES
    few = [curve_of(row) for row in curves[:PLAIN_CURVES]]
    plain, scores = timed(
        lambda: [plain_esp(search.scores, data.limits, data.times, c) for c in few]
    )
    np.testing.assert_allclose(scorer.esp(np.array(list(map(astuple, few)))), scores, atol=1e-9)
    plain /= PLAIN_CURVES
    kind = "seasonal" if seasonal else "ordinary"
    print(f"One {kind} curve: {1e6 * fast:.2f} µs, in plain loops {1e6 * plain:.0f} µs")
    return plain / fast


def bootstrap_is_repeatable():
    data = read_lengths(SAMPLES / "simulated_monthly.xlsx")

    def bootstrap(cores):
        return run("elefan-bootstrap", data, resamples=RESAMPLES, cores=cores).as_dict()

    processor = time.process_time()
    alone, first = timed(lambda: bootstrap(1), time.perf_counter)
    processor = time.process_time() - processor
    print(f"{RESAMPLES} resamples on one core: {alone:.1f} s, of which {processor:.1f} s computing")
    shared, second = timed(lambda: bootstrap(None), time.perf_counter)
    print(f"On {core_count()} cores: {shared:.1f} s, which is {alone / shared:.2f} times as fast")
    print(f"The same answer on both: {first == second}")
    return first == second


def main(file=None):
    data = read_lengths(file) if file else random_stock(1)[1]
    print("{} classes in {} samples".format(*data.used.counts.shape))
    speed_up = min(scorer_speed_up(data, seasonal) for seasonal in (False, True))
    print(f"Speed over the plain loops: {speed_up:.0f} times (at least 100)")
    return int(not bootstrap_is_repeatable() or speed_up < 100)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
