import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
import scipy
from pytest import approx

import fisatpy
from fisatpy.methods.status import verdict
from fisatpy.science.growth.vbgf import Curve
from fisatpy.science.status.draws import Drawn, influence, resampled
from tests.benchmarks.stocks import random_stock
from tests.support import codes, monthly

TRUTH = {"linf": 32, "k": 0.8, "z": 2.4, "m": 1.5, "lc": 11}
EXACT = dict.fromkeys(("ln_linf_se", "ln_k_se", "ln_z_se", "ln_m_se", "ln_maturity_l50_se"), 0)


def status(data, **settings):
    return fisatpy.run("stock-status", data, **TRUTH | EXACT | {"draws": 200} | settings)


@pytest.mark.validates("stock-status", "The lognormal quantiles of Z and E, in closed form", "3%")
def test_an_error_in_z_alone_gives_the_closed_form_intervals(simulated):
    result = status(simulated, ln_z_se=0.1, draws=1000)
    z = 2.4 * np.exp(np.array([-0.196, 0.196]))
    assert result.value("z").interval == approx(z, rel=0.03)
    assert 1 - np.array(result.value("e").interval) == approx(1.5 / z, rel=0.03)
    above = scipy.stats.norm.sf(np.log(1.5 / (1 - result["e_50"]) / 2.4) / 0.1)
    assert result["chance_e_over_e_50"] == approx(above, abs=0.04)
    assert result.value("k").interval == approx((0.8, 0.8))
    shares = result.table("influence")
    assert shares["input"][shares["e"].argmax()].startswith("The lengths")


def test_z_from_the_catch_curve_and_m_from_an_equation_follow_k(simulated):
    result = status(simulated, ln_k_se=0.3, z_power_of_k=1, m_power_of_k=1)
    k, z, m = (np.array(result.value(n).interval) / result[n] for n in ("k", "z", "m"))
    assert z == approx(k, rel=0.1) and m == approx(k)
    assert np.ptp(result.value("e").interval) < 0.2


def test_the_same_seed_gives_the_same_answer_in_either_unit(simulated):
    errors = {"ln_linf_se": 0.03, "ln_m_se": 0.3, "draws": 100}
    first, again, other = (status(simulated, seed=seed, **errors) for seed in (1, 1, 2))
    assert first == again and first.value("e") != other.value("e")
    in_mm = replace(simulated, lower_limit=40.0, width=10.0, unit="mm")
    scaled = status(in_mm, linf=320, lc=110, maturity_l50=None, seed=1, **errors)
    assert scaled.value("e_50").interval == approx(first.value("e_50").interval, rel=1e-4)
    assert scaled.value("spr").interval == approx(first.value("spr").interval, rel=1e-3)


@pytest.mark.parametrize(
    ("f_over_m", "said"), [(0.1, "not fished too hard"), (3, "is fished too hard")]
)
def test_the_verdict_on_simulated_stocks(f_over_m, said):
    stock, data = random_stock(3, lambda stock: {"f": f_over_m * stock.m, "year_class_sd": 0})
    given = {"linf": stock.curve.linf, "k": stock.curve.k, "z": stock.z, "m": stock.m}
    result = status(data, lc=stock.lc, ln_m_se=0.05, draws=100, **given)
    assert said in result.conclusions[0]


@pytest.mark.parametrize(
    ("chances", "said"),
    [
        (
            (0.99, 0.99, 0.99),
            "The stock is fished too hard, going by spawning potential and mean length.",
        ),
        (
            (0.5, 0.9, 0.5),
            "The stock is probably fished too hard, going by spawning potential. Nothing can",
        ),
        ((0.9, 0.1, 0.9), "The methods disagree."),
        ((0.78, 0.3, 0.01), "These data cannot tell"),
        ((0.99, 0.6, 0.1), "These data cannot tell"),
        ((1, 0.1, 0.1), "The stock is probably not fished too hard"),
        (
            (0.01, 0.01, 0.01),
            "The stock is not fished too hard, going by spawning potential.",
        ),
        ((0.7, 0.5, 0.3), "These data cannot tell"),
    ],
)
def test_the_verdict_claims_no_more_than_the_chances(chances, said):
    names = ("e_over_e_50", "spr_below_target", "mean_length_low")
    tests = {
        n: verdict.Test(n, Drawn(0, np.zeros(1)), 0, c) for n, c in zip(names, chances, strict=True)
    }
    assert verdict.verdict(tests).startswith(said)


def test_z_below_m_gives_no_verdict_from_e(simulated):
    result = status(simulated, m=3, draws=100)
    assert "z-below-m" in codes(result) and "below M" in result.conclusions[1]
    assert result.conclusions[0].startswith("No verdict")
    assert set(result.table("status")["reading"]) == {"Not judged"}
    assert not any("chance" in words for words in result.conclusions)


def test_poor_data_are_named_with_the_verdict(simulated):
    one = replace(simulated, counts=simulated.counts[:, :1], samples=simulated.samples[:1])
    assert "months covered" in status(one, draws=100).conclusions[0]
    assert "Poor" not in status(simulated, draws=100).conclusions[0]


def test_lc_is_not_exact_where_the_left_arm_gives_no_curve(simulated):
    peak = int(simulated.pooled.argmax())
    cut = replace(simulated, counts=simulated.counts[peak:], lower_limit=simulated.limits[peak])
    cut = replace(cut, counts=np.vstack([cut.counts[:1] // 20, cut.counts[1:]]))
    low, high = (
        status(cut, lc=cut.limits[1], first=cut.midlengths[0], draws=100).value("lc").interval
    )
    assert low < high


def test_large_fish_that_are_left_out_do_not_pass_for_heavy_fishing(simulated):
    large = tuple(np.flatnonzero(simulated.midlengths > 22).tolist())
    whole, cut = (status(replace(simulated, left_out=rows), draws=100) for rows in ((), large))
    assert cut["spr"] == approx(whole["spr"], abs=0.08)
    assert "classes-left-out" in codes(cut) and "chance_mean_length_low" not in cut


def test_yearly_samples_are_not_said_to_lack_months(simulated):
    years = [replace(s, date=dt.date(2000 + i, 7, 1)) for i, s in enumerate(simulated.samples)]
    assert "few-months" not in codes(
        fisatpy.run("data-quality", replace(simulated, samples=(*years,)))
    )


def test_years_of_heavier_fishing_show(simulated):
    counts = np.zeros((80, 24))
    for year, by in enumerate((0.3, 2)):
        change = {"curve": Curve(40, 0.6, 0.3), "m": 1, "f": by, "lc": 12, "l75": 13}
        _, drawn = random_stock(5, lambda _, change=change: change, months=(12, 12))
        first = round(drawn.lower_limit / drawn.width)
        counts[first : first + len(drawn.counts), 12 * year : 12 * year + 12] = drawn.counts
    data = monthly(0, drawn.width, counts)
    years = status(data, linf=40, k=0.6, z=2, m=1, lc=12, draws=100).table("years")
    assert list(years["year"]) == [2020, 2021]
    assert years["e"][0] < years["e"][1] and years["spr"][0] > years["spr"][1]


def test_a_wide_error_in_m_leaves_the_draws_centred_on_the_estimate(simulated):
    result = status(simulated, m=2.4 * (1 - 0.315), ln_m_se=0.85, draws=400)
    assert result["e"] == approx(result["e_50"], abs=0.01)
    assert result["chance_e_over_e_50"] == approx(0.5, abs=0.08)
    assert result.value("e").interval[0] == 0


def test_resampling_keeps_the_weights_and_has_the_binomial_variance():
    pooled = resampled(np.array([[30, 0], [70, 1e6]]), 4000, np.random.default_rng(1))
    assert pooled.mean(axis=0) == approx([30, 1e6 + 70], rel=0.01)
    assert pooled[:, 0].var() == approx(21, rel=0.1)


def test_influence_is_the_share_of_variance():
    a, b = np.random.default_rng(1).standard_normal((2, 5000, 1))
    assert influence((2 * a + b).ravel(), {"a": a, "b": b}) == approx(
        {"a": 0.8, "b": 0.2}, abs=0.02
    )
