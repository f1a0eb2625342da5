import csv
import datetime as dt
import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fisatpy import FisatError, read_lengths, run
from fisatpy.methods.growth.curve import GrowthCurve
from fisatpy.science.dates import calendar_date, decimal_year
from fisatpy.science.growth.elefan_score import Scorer
from fisatpy.science.growth.peaks_and_troughs import restructure
from fisatpy.science.growth.vbgf import Curve, TwoCohortCurve
from tests.plain_scorer import plain_esp
from tests.support import codes, goatfish, monthly, one_sample


@pytest.mark.validates("restructure", "TropFishR 1.6.5, three data sets", "1e-8")
@pytest.mark.parametrize(("name", "window"), [("alba", 5), ("alba", 7), ("synLFQ7", 5)])
def test_restructuring_matches_tropfishr(shared, name, window):
    path = shared / "peers" / f"{name}_restructured_{window}.csv"
    expected = np.loadtxt(path, delimiter=",", skiprows=1)
    scores = run("restructure", read_lengths(shared / "peers" / f"{name}.csv"), window=window)
    found = np.column_stack([column.cells for column in scores.table("scores").columns])
    assert found == approx(expected, abs=1e-8)


@pytest.mark.validates("elefan-score", "TropFishR 1.6.5, 200 curves", "1e-8")
def test_all_scores_match_tropfishr(shared):
    rows = list(csv.DictReader((shared / "peers" / "elefan_scores.csv").read_text().splitlines()))
    data = {
        name: read_lengths(shared / "peers" / f"{name}.csv") for name in {r["data"] for r in rows}
    }
    assert len(rows) == 200
    for row in rows:
        expected = {name: float(row.pop(name)) for name in ("esp", "asp", "rn")}
        found = run("elefan-score", data[row.pop("data")], **row).as_dict()["values"]
        # The file holds ten significant digits, so above 100 only a relative 1e-8 has meaning.
        assert found == approx(expected, abs=1e-8, rel=1e-9)


def test_restructuring_worked_by_hand():
    # Quotients 3/5, 2 and 3/5 have the mean 16/15, giving -7/16, 7/8 and -7/16. The last becomes 0,
    # and the first is then scaled to balance the peak.
    scores = restructure(np.array([[0.0], [1], [4], [1], [0]]), 3)
    assert scores[:, 0] == approx([0, -7 / 8, 7 / 8, 0, 0])


def test_a_peak_is_halved_for_each_empty_neighbour():
    # Quotients 3, 0 and 3 have the mean 2, so each peak scores 1/2 before two halvings.
    assert restructure(np.array([[5.0], [0], [5]]), 3)[[0, 2], 0] == approx([1 / 8, 1 / 8])


def test_a_peak_hit_by_two_cohorts_counts_its_top_once():
    scores = np.array([[-1.0], [0.2], [0.9], [0.4]])
    scorer = Scorer(scores, np.array([0.0, 10, 20, 30, 40]), np.array([2000.5]), max_age=2)
    # At ages 0.5 and 1.5 the cohorts measure 15.7 and 31.1.
    assert scorer.esp(np.array([astuple(Curve(40, 1))])) == approx([0.9])


@given(
    st.integers(0, 10_000),
    st.builds(
        Curve,
        st.floats(12.01, 60),
        st.floats(0.1, 4),
        st.floats(0, 0.99),
        st.floats(0, 1),
        st.floats(0, 1),
    ),
    st.sampled_from([None, 0.7, 3.5]),
    st.none() | st.floats(0, 0.99),
)
def test_the_fast_scorer_agrees_with_a_plain_loop(seed, curve, max_age, second_anchor):
    if second_anchor is not None:
        curve = TwoCohortCurve(*astuple(curve), second_anchor)
    rng = np.random.default_rng(seed)
    data = monthly(3.1, 1.5, rng.poisson(rng.gamma(0.8, 8, (25, 7))))
    scores = restructure(data.used.counts, 5)
    others = [astuple(replace(curve, k=k)) for k in (0.15, 2.5)]
    found = Scorer(scores, data.limits, data.times, max_age).esp(
        np.array([astuple(curve), *others])
    )
    assert found[0] == approx(plain_esp(scores, data.limits, data.times, curve, max_age))


@pytest.mark.validates("elefan", "TropFishR's simulated synLFQ5", "10% in L∞ and K")
def test_the_search_recovers_synlfq5(shared):
    fit = run("elefan", read_lengths(shared / "peers" / "synLFQ5.csv"), window=11)
    assert (fit["linf"], fit["k"]) == approx((80, 0.5), rel=0.1)


def test_the_search_lists_distinct_rivals_best_first_and_repeats_itself(simulated):
    fit = run("elefan", simulated, seed=3)
    optima = fit.table("optima")
    assert optima.row_count >= 3
    assert list(optima["rn"]) == sorted(optima["rn"], reverse=True)
    assert fit["rn"] >= run("elefan-score", simulated, linf=32, k=0.8, anchor=0.3)["rn"]
    assert fit["phi_prime"] == approx(math.log10(0.8 * 32**2), abs=0.1)
    assert fit == run("elefan", simulated, seed=3)


@pytest.mark.validates("elefan-refine", "simulated samples", "never scores below its start")
def test_refining_stays_near_and_improves(simulated):
    start = {"linf": 30, "k": 0.95, "anchor": 0.35}
    fit = run("elefan-refine", simulated, **start)
    assert fit["rn"] > run("elefan-score", simulated, **start)["rn"]
    assert (fit["linf"], fit["k"]) == approx((32, 0.8), rel=0.2)
    assert fit["amplitude"] == 0


def test_a_search_that_ends_on_a_bound_says_so(simulated):
    fit = run("elefan", simulated, linf_min=32, linf_max=32, k_min=0.66, k_max=0.67)
    assert "at-bound" in codes(fit)


@pytest.mark.validates("growth-curve", "the closed form: the curve meets a dragged handle", "0.5%")
@pytest.mark.parametrize("amplitude", [0, 0.8])
def test_the_curve_follows_the_k_handle(simulated, amplitude):
    growth = GrowthCurve(data=simulated, linf=32, k=0.8, anchor=0.3, amplitude=amplitude)
    result = growth.run()
    handle = next(h for h in result.figure("curve").handles if h.name == "k")
    k = growth.drag(result, "k", handle.x + 0.1, handle.y + 4).settings["k"]
    births = np.arange(2020, 2025) + 0.3
    lengths = replace(growth.curve, k=k).length(births, handle.x + 0.1)
    assert np.abs(lengths / (handle.y + 4) - 1).min() < 0.005


def test_a_starting_guess_is_drawn_but_not_passed_on(simulated):
    result = GrowthCurve(data=simulated).run()
    assert result.figures and "not set" in result.problem and "linf" not in result


def test_an_undated_sample_is_refused_by_name():
    with pytest.raises(FisatError, match="“Sample” has no date"):
        run("elefan", goatfish())


def test_a_single_sample_gets_a_caution():
    data = one_sample(6, 1, goatfish().pooled, date=dt.date(2020, 6, 1))
    assert "single-sample" in codes(run("elefan-score", data, linf=23, k=0.6))


def test_an_even_window_is_refused(simulated):
    with pytest.raises(FisatError, match="Use 5 or 7"):
        run("restructure", simulated, window=6)


def test_linf_in_the_wrong_unit_gets_a_caution(simulated):
    assert "linf-too-high" in codes(run("elefan-score", simulated, linf=320, k=0.8))
    assert "linf-too-low" in codes(run("elefan-score", simulated, linf=3.2, k=0.8))


@given(st.dates(dt.date(1900, 1, 1), dt.date(2100, 1, 1)))
def test_decimal_years_turn_back_into_their_dates(date):
    assert calendar_date(decimal_year(date)) == date
