import numpy as np
import pytest

import fisatpy
from fisatpy.errors import FisatError

ALIKE = {"growth_cv": 0, "year_class_sd": 0}


def drawn(**settings):
    return fisatpy.run("simulate-lengths", **settings).lengths


@pytest.mark.validates(
    "simulate-lengths",
    "Beverton and Holt's mean length, under even recruitment and knife-edge selection",
    "0.5%",
)
def test_the_mean_length_is_beverton_and_holts():
    data = drawn(**ALIKE, pulse_sd=10, lc=10, l75=10.01, width=0.2, fish=3000)

    mean = np.average(data.midlengths, weights=data.pooled)

    assert mean == pytest.approx((0.8 * 30 + 2.3 * 10) / (0.8 + 2.3), rel=0.005)


def test_the_modes_lie_on_the_growth_curve():
    data = drawn(**ALIKE, pulse_sd=0.01, samples=1, width=0.2, fish=1000)

    age = (data.times[0] - 0.3) % 1

    assert data.midlengths[data.pooled.argmax()] == pytest.approx(
        -30 * np.expm1(-0.8 * age), abs=0.2
    )


def test_a_dome_hides_the_large_fish():
    domed, plain = drawn(dome_length=18), drawn()

    assert domed.pooled[domed.midlengths > 22].sum() < plain.pooled[plain.midlengths > 22].sum() / 4


def test_the_scheme_is_as_asked_and_the_seed_settles_the_fish():
    data = drawn(samples=5, months_apart=3, fish=77, unit="mm")

    assert data.counts.sum(axis=0).tolist() == [77] * 5
    assert np.diff(data.times) == pytest.approx(0.25, abs=0.01)
    assert data.unit == "mm" and data.cautions[0].code == "simulated-data"
    assert data == drawn(samples=5, months_apart=3, fish=77, unit="mm")
    assert data != drawn(samples=5, months_apart=3, fish=77, unit="mm", seed=2)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"lc": 90, "l75": 90.1}, "Hardly any fish"),
        ({"lc": 10, "l75": 9}, "above Lc"),
        ({"width": 1e-6}, "class width"),
    ],
)
def test_an_impossible_stock_gets_a_plain_message(settings, words):
    with pytest.raises(FisatError, match=words):
        drawn(**settings)


def means_and_sds(**settings):
    data = fisatpy.run("simulate-lengths", year_class_sd=0, pulse_sd=10, **settings).lengths
    shares = data.counts / data.counts.sum(axis=0)
    means = data.midlengths @ shares
    return means, np.sqrt(data.midlengths**2 @ shares - means**2)


def test_a_sample_from_one_school_holds_fish_of_like_size():
    (plain_means, plain_sds), (means, sds) = means_and_sds(), means_and_sds(schools=1)

    assert sds.mean() < 0.6 * plain_sds.mean() and means.std() > 5 * plain_means.std()


def test_large_fish_are_away_at_the_season_of_births():
    means, _ = means_and_sds(migration=1, anchor=0.04, fish=1000)

    assert means[0] < means[6] - 1


def test_sexes_of_different_size_spread_the_old_fish_about_the_same_mean():
    old = {"m": 0.05, "f": 0, "samples": 1, "fish": 3000}
    (mean, sd), (mixed_mean, mixed_sd) = means_and_sds(**old), means_and_sds(male_ratio=0.6, **old)

    assert mixed_mean == pytest.approx(mean, rel=0.03)
    assert mixed_sd == pytest.approx(np.hypot(sd, 0.25 * mean), rel=0.1)
