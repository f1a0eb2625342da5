"""The model behind the coefficients, against a closed form and simulated truth."""

import importlib
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fisatpy.locations import RESOURCES

DRIFT = np.array([[0.09, -0.06], [-0.06, 0.09]])
STOCKS = np.array([[0.02, -0.02], [-0.02, 0.06]])
BIAS = 0.3


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(RESOURCES.parent / "packaging")
    names = ("nested", "models", "records")
    return SimpleNamespace(**{n: importlib.import_module(f"life_history.{n}") for n in names})


def simulated(nested, seed, species):
    """Four studies a species, half of them biased in the second trait, and a fifth missing."""
    random, numbers = np.random.default_rng(seed), np.arange(species)
    tree = nested.Tree(
        pd.DataFrame({r: numbers // 3 ** (4 - i) for i, r in enumerate(nested.RANKS)})
    )
    truth = np.zeros((1, 2))
    for parents in tree.parents:
        truth = truth[parents] + random.multivariate_normal([0, 0], DRIFT, len(parents))
    of = np.repeat(numbers, 4)
    tails = np.sqrt(nested.TAILS / random.chisquare(nested.TAILS, (len(of), 1)))
    values = truth[of] + tails * random.multivariate_normal([0, 0], STOCKS, len(of))
    biased = np.arange(0, len(of), 2)
    values[biased, 1] += BIAS + 0.2 * tails[biased, 0] * random.normal(size=len(biased))
    values[random.random(values.shape) < 0.2] = np.nan
    sources = {"biased": nested.Source(biased, [1], np.array([[0.01]]))}
    loadings, start = np.tile(np.eye(2), (len(of), 1, 1)), 0.04 * np.eye(2)
    prior = np.zeros(2), np.ones(2)
    return nested.Model(tree, of, values, loadings, sources, *prior, [start] * 5, start), truth


def test_the_two_passes_give_the_exact_posterior(script):
    model, _ = simulated(script.nested, 1, 30)
    model = replace(model, drift=[DRIFT] * 5, stocks=STOCKS, sources={})
    prior = np.kron(np.ones((30, 30)), np.eye(2))
    for level in range(5):
        taxa = model.tree.ancestors(np.arange(30), level)
        prior += np.kron(np.equal.outer(taxa, taxa), DRIFT)
    seen = ~np.isnan(model.values.ravel())
    design = np.kron(np.eye(30)[model.species], np.eye(2))[seen]
    noise = np.kron(np.eye(len(model.species)), STOCKS)[np.ix_(seen, seen)]
    gain = prior @ design.T @ np.linalg.inv(design @ prior @ design.T + noise)
    found = script.nested.posterior(model)
    assert found.means[-1].ravel() == approx(gain @ model.values.ravel()[seen])
    assert found.covariances[-1][7] == approx((prior - gain @ design @ prior)[14:16, 14:16])


def test_bias_and_covariances_are_recovered_and_intervals_hold(script):
    models = []
    for seed in range(8):
        model, truth = simulated(script.nested, seed, 900)
        models.append(model := script.nested.fitted(model, 40))
        assert model.sources["biased"].bias == approx([BIAS], abs=0.04)
        found = script.nested.posterior(model)
        errors = np.sqrt(np.diagonal(found.covariances[-1], axis1=1, axis2=2))
        assert 0.9 < np.mean(np.abs(found.means[-1] - truth) < 1.96 * errors) < 0.98
    # The t distribution is fitted by weights, which makes the stocks' variance a tenth too large.
    assert np.mean([model.stocks for model in models], 0) == approx(STOCKS, rel=0.15)
    assert np.mean([model.drift[-1] for model in models], 0) == approx(DRIFT, rel=0.15)


def test_records_are_screened_and_a_reference_counts_once(script):
    plain = {
        **dict.fromkeys(["data_ref", "M", "Lm", "tmax", "temperature"], np.nan),
        **dict.fromkeys(["growth_method", "m_class", "m_doubtful", "m_method"], ""),
        **{"species": "Aus bus", "environment": "open waters", "questionable": "unchecked"},
        **{"growth_data": "otoliths", "m_within_3pct_of_pauly": 0, "Linf": 30.0},
    }
    changes = [
        {"ref": 1, "K": 0.2},
        {"ref": 1, "K": 0.8},
        {"ref": 2, "K": 0.8, "growth_data": ""},  # a review's copy
        {"ref": 3, "K": 0.9, "environment": "captivity"},
        {"ref": 4, "K": 1.0, "questionable": "doubtful"},
        {"ref": 5, "K": 1.1, "Linf": 300.0},  # in mm
        {"ref": 6, "K": 0.5, "M": 1.0, "m_class": "non_independent"},
        {"ref": 7, "K": 0.6, "M": 0.7, "m_class": "direct", "growth_data": "length-frequencies"},
    ]
    growth = script.records.believed(pd.DataFrame([plain | change for change in changes]))
    studies = script.models.invertebrate_studies(growth, pd.Series(0.0, growth.index))
    assert list(studies.study) == [1, 6, 7] and list(studies.kind) == ["aged", "aged", "lengths"]
    assert list(np.exp(studies.k)) == approx([0.4, 0.5, 0.6])
    assert list(np.exp(studies.m.dropna())) == approx([0.7])
