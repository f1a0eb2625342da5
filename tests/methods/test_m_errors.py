"""The error that each equation for M reports is the one that it makes on measured stocks."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import curve_fit

from fisatpy import run
from fisatpy.science.mortality import natural
from tests.support import goatfish

CASES = Path(__file__).parents[1] / "cases"
STOCKS = pd.read_csv(CASES / "measured_m.csv", comment="#").eval("linf = linf_mm / 10")
SIZES = pd.read_csv(CASES / "measured_m_at_length.csv", comment="#")
PREDICTED = {
    "pauly": natural.pauly_m(STOCKS.linf, STOCKS.k, STOCKS.temperature),
    "pauly-schooling": 0.8 * natural.pauly_m(STOCKS.linf, STOCKS.k, STOCKS.temperature),
    "then-growth": natural.then_growth_m(STOCKS.linf, STOCKS.k),
    "then-age": natural.then_age_m(STOCKS.oldest_age),
    "hamel-cope": natural.hamel_cope_m(STOCKS.oldest_age),
    "hoenig": natural.hoenig_m(STOCKS.oldest_age),
    "hoenig-fish": natural.hoenig_fish_m(STOCKS.oldest_age),
}


def errors(estimator):
    return np.log(STOCKS.m / PREDICTED[estimator]).dropna()


def test_the_stocks_give_back_the_equations_that_were_fitted_to_them():
    grown = STOCKS.dropna(subset="k")
    found, _ = curve_fit(
        lambda x, a, b, c: a * x[0] ** b * x[1] ** c, (grown.k, grown.linf), grown.m
    )
    assert found[:2] == approx([4.118, 0.73], abs=5e-4) and found[2] == approx(-0.33, abs=5e-3)
    # The published fit is met without the pygmy goby, whose M is near 50.
    aged = STOCKS.dropna(subset="oldest_age").query("m < 40")
    found, _ = curve_fit(lambda age, a, b: a * age**b, aged.oldest_age, aged.m)
    assert found == approx([4.899, -0.916], abs=5e-4)


@pytest.mark.validates("natural-mortality", "Its errors on Then et al. 2015's stocks", "2 decimals")
@pytest.mark.parametrize("estimator", PREDICTED)
def test_the_stated_error_is_the_measured_one(estimator):
    stock = {"linf": 20, "k": 1, "temperature": 28, "oldest_age": 3}
    result = run("natural-mortality", estimator=estimator, **stock)
    assert result["ln_m_se"] == round(errors(estimator).std(), 2)
    table = result.table("estimators")
    assert table["ln_m_se"][table["m"] == result["m"]] == [result["ln_m_se"]]


@pytest.mark.validates("m-at-length", "Its error on Gislason et al. 2010's data", "2 decimals")
def test_gislasons_error():
    found = np.log(SIZES.m / natural.gislason_m(SIZES.length, SIZES.linf, SIZES.k))
    assert len(found) == 168 and abs(found.mean()) < 0.03
    assert run("m-at-length", goatfish(), linf=23.1, k=0.59)["ln_m_se"] == round(found.std(), 2)


def test_an_equation_of_unknown_error_states_none():
    assert "ln_m_se" not in run("natural-mortality", estimator="rikhter-efanov", maturity_age=2)


@pytest.mark.validates("pauly-m", "Its error on 218 stocks of Then et al. 2015", "2 decimals")
def test_paulys_error():
    found = errors("pauly")
    assert run("pauly-m", linf=20, k=1, temperature=28)["ln_m_se"] == round(found.std(), 2)
    warm = found[STOCKS.temperature >= 22]
    assert (len(found), len(warm), round(np.exp(-warm.mean()), 1)) == (218, 69, 1.9)
