"""The cohort fit with ages, tags, a species and published growth.

Most samples here have lost their dates, so that the lengths cannot help.
"""

import datetime as dt
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import fisatpy
from fisatpy.errors import FisatError
from tests.benchmarks.stocks import aged_fish, random_stock, tagged_fish
from tests.methods.test_cohort_fit import assert_covers
from tests.support import codes, table

SEEDS = range(8)


@cache
def stock_of(seed):
    return random_stock(seed, months=(6, 6))


def undated(data):
    return replace(data, samples=tuple(replace(sample, date=None) for sample in data.samples))


def fit(*tables, seed=0, **settings):
    return fisatpy.run("cohort-fit", undated(stock_of(seed)[1]), *tables, **settings)


def rate_errors(make_table):
    """Over the seeds, ln(estimate / truth) of the growth rate, and whether each is covered."""
    errors, covered = [], []
    for seed in SEEDS:
        stock, data = stock_of(seed)
        result = fit(make_table(stock, data, seed), seed=seed)
        true = stock.curve.k * (stock.curve.linf - result["at_length"])
        low, high = result.value("growth_rate").interval
        errors.append(np.log(result["growth_rate"] / true))
        covered.append(low < true < high)
    return np.array(errors), covered


def in_rings(stock, data, seed):
    ages = aged_fish(stock, data, seed, count=80)
    return table(age=np.floor(ages.numbers("age")), length=ages.numbers("length"))


@pytest.mark.validates(
    "cohort-fit",
    "40 aged or tagged fish from each of 8 simulated stocks, with undated lengths",
    "The growth rate within 10% in the median, and inside its interval on at least 7",
)
@pytest.mark.parametrize(
    "make_table",
    [aged_fish, lambda *given: aged_fish(*given, by_size=True), tagged_fish],
    ids=["random", "chosen by size", "tags"],
)
def test_aged_or_tagged_fish_give_the_growth_rate(make_table):
    errors, covered = rate_errors(make_table)

    assert np.median(np.abs(errors)) < 0.1
    assert sum(covered) >= 7


def test_counts_of_rings_give_it_more_roughly_and_the_interval_says_so():
    errors, covered = rate_errors(in_rings)

    assert np.median(np.abs(errors)) < 0.2
    assert sum(covered) >= 7


@pytest.mark.parametrize("seed", range(3))
def test_a_table_of_mean_lengths_at_age_gives_its_own_curve(seed):
    curve, ages = stock_of(seed)[0].curve, np.arange(1.0, 7)

    result = fit(table(age=ages, length=curve.linf * (1 - np.exp(-curve.k * ages))), seed=seed)

    assert (result["linf"], result["k"]) == pytest.approx((curve.linf, curve.k), rel=0.15)
    assert_covers(result, linf=curve.linf, k=curve.k)


def test_ages_give_t0_and_are_drawn_with_the_curve():
    result = fit(aged_fish(*stock_of(0), 0, count=300))

    assert result["t0"] == pytest.approx(0, abs=0.15)
    labels = [layer.label for layer in result.figure("length_at_age").layers]
    assert labels == ["95% band", "Aged fish", "Growth"]
    assert result["growth_grade"] == 3 and len(result.conclusions) == 1


def test_a_hump_of_old_fish_puts_linf_below_the_largest():
    def old(stock):
        return {"curve": replace(stock.curve, k=0.4), "m": 0.07, "f": 0.02, "growth_cv": 0.08}

    stock, data = random_stock(3, old, months=(6, 6))

    result = fisatpy.run("cohort-fit", undated(data), aged_fish(stock, data, 1, count=100))

    assert result["linf"] < 0.9 * data.longest
    assert result["linf"] == pytest.approx(stock.curve.linf, rel=0.05)
    assert_covers(result, k=0.4, z=0.09)


def test_units_in_headings_and_dates_change_nothing():
    ages, tags = aged_fish(*stock_of(0), 0), tagged_fish(*stock_of(0), 0)
    days, start = np.round(tags.numbers("days")), dt.date(2020, 1, 1)
    sizes = {"l1": tags.numbers("l1"), "l2": tags.numbers("l2")}
    ends = {"release date": [start] * 40, "recapture date": [start + dt.timedelta(d) for d in days]}
    other = {"Age (months)": 12 * ages.numbers("age"), "TL (mm)": 10 * ages.numbers("length")}

    plain, dressed = (
        fit(ages, table(**sizes, days=days)),
        fit(table(**other), table(**sizes, **ends)),
    )

    assert plain.table("evidence")["source"][1:] == ("With the aged fish", "With the tags")
    assert dressed["k"] == pytest.approx(plain["k"], rel=0.005)


def test_an_unread_otolith_is_left_out_and_said_to_be():
    ages = aged_fish(*stock_of(0), 0)
    gap = table(age=[*ages.columns["age"], None], length=[*ages.columns["length"], 30])

    result = fit(gap)

    assert result["k"] == fit(ages)["k"] and "rows-left-out" in codes(result)


def test_published_growth_counts_by_its_error():
    linf = stock_of(0)[0].curve.linf
    sure, vague = (
        fit(published_linf=linf, published_k=0.9, published_ln_linf_se=se, published_ln_k_se=se)
        for se in (0.02, 1)
    )

    assert (sure["linf"], sure["k"]) == pytest.approx((linf, 0.9), rel=0.01)
    assert sure["ln_k_se"] == pytest.approx(0.02, abs=0.01) and sure["growth_grade"] == 3
    assert vague["k"] < 0.7 and vague["growth_grade"] == 1


def test_sources_that_disagree_are_named():
    stock, data = stock_of(0)
    too_fast = {"published_linf": stock.curve.linf, "published_k": 5 * stock.curve.k}

    result = fit(aged_fish(stock, data, 0), **too_fast)

    said = [c.message for c in result.cautions if c.code == "evidence-conflicts"]
    assert any("published growth" in text and "aged fish" in text for text in said)


def test_the_species_and_the_oldest_age_move_and_narrow_the_estimate():
    unknown, slow, fast = (fit(species=s) for s in (None, "Lutjanus sebae", "Euthynnus affinis"))

    assert slow["k"] < 0.6 * fast["k"]
    assert max(slow["ln_k_se"], fast["ln_k_se"]) < 0.7 * unknown["ln_k_se"]
    assert fit(oldest_age=40)["z"] < 0.3 * fit(oldest_age=4)["z"]
    named = replace(undated(stock_of(0)[1]), species="Lutjanus sebae")
    assert fisatpy.run("cohort-fit", named)["k"] == slow["k"]


def test_a_length_beyond_linf_has_no_growth():
    rate = fit(at_length=1000).value("growth_rate")

    assert rate.number == 0 and rate.interval[0] == 0


LENGTHS = [25, 32, 40, 45, 50]


@pytest.mark.parametrize(
    ("columns", "settings", "words"),
    [
        ({"age": [1, 2, -3, 4, 5], "length": LENGTHS}, {}, "Row 3 under “age” holds “-3”"),
        ({"age": [2019, 2018, 2017, 2016, 2015], "length": LENGTHS}, {}, "cannot be over 150"),
        (
            {"age": [12, 24, 36, 48, 60], "length": LENGTHS},
            {"species": "Euthynnus affinis"},
            "months",
        ),
        ({"age": [5, 4, 3, 2, 1], "length": LENGTHS}, {}, "older of the aged fish are the shorter"),
        ({"age": [2] * 5, "length": LENGTHS}, {}, "same age"),
        ({"age": [1, 2], "length": [25, 32]}, {}, "at least 3 complete rows"),
        ({"age": [1, 2, 3, 4, 9], "length": LENGTHS}, {"oldest_age": 5}, "is 9 years old"),
        ({"age": [1, 2, 3], "length": [250, 320, 400]}, {}, "another unit"),
        ({"l1": [250, 320, 400], "l2": [300, 350, 420], "days": [200] * 3}, {}, "another unit"),
        ({"l1": [2.5, 3.2, 4], "l2": [3, 3.5, 4.2], "days": [200] * 3}, {}, "another unit"),
        ({"l1": [25, 32, 40], "l2": [30, 35, 42], "dt": [200] * 3}, {}, "days, months or years"),
        ({"l1": [30, 35, 42], "l2": [25, 32, 40], "days": [200] * 3}, {}, "not swapped"),
        ({"year": [1, 2, 3], "catch": [4, 5, 6]}, {}, "No column was recognised"),
        ({}, {"species": "Stolephorus indicus"}, "whether the lengths are in cm or mm"),
        ({}, {"species": "Euthynnus affinis", "oldest_age": 120}, "cannot be 120 years"),
        ({}, {"published_linf": 630, "published_k": 0.4}, "Check its unit"),
    ],
)
def test_impossible_evidence_gets_a_plain_message(columns, settings, words):
    with pytest.raises(FisatError, match=words):
        fit(*([table(**columns)] if columns else []), **settings)


@pytest.mark.validates(
    "cohort-fit",
    "North Sea cod, Gulf menhaden and bigeye tuna, with 40 of their aged fish",
    "The growth rate from all their ages is inside its interval",
)
@pytest.mark.parametrize(
    ("name", "species", "unit", "median", "linf", "k"),
    [
        ("ns_cod", "Gadus morhua", "cm", 15.5, 159.9, 0.128),
        ("menhaden_1966", "Brevoortia patronus", "mm", 160, 291.1, 0.2513),
        ("bigeye_seine", "Thunnus obesus", "cm", 51, 153.7, 0.3686),
    ],
)
def test_real_stocks(shared, name, species, unit, median, linf, k):
    folder = shared / "real" / "growth"
    ages = fisatpy.read_table(folder / f"{name}_ages.csv")
    every = [ages.numbers("age"), ages.numbers("length")]
    age, length = np.random.default_rng(0).choice(every, 40, False, axis=1)
    data = fisatpy.read_lengths(folder / f"{name}.csv", unit=unit)

    result = fisatpy.run(
        "cohort-fit", data, table(age=age, length=length), species=species, at_length=median
    )

    assert_covers(result, growth_rate=k * (linf - median))
    assert result["growth_grade"] == 3


@pytest.mark.parametrize(
    ("name", "unit", "median", "rate"),
    [("ns_sprat", "cm", 11.75, 2.389), ("menhaden_2006", "mm", 171, 24.28)],
)
def test_hundreds_of_aged_fish_do_not_bend_the_curve(shared, name, unit, median, rate):
    folder = shared / "real" / "growth"
    data = undated(fisatpy.read_lengths(folder / f"{name}.csv", unit=unit))
    ages = fisatpy.read_table(folder / f"{name}_ages.csv")

    result = fisatpy.run("cohort-fit", data, ages, at_length=median)

    assert result["growth_rate"] == pytest.approx(rate, rel=0.2)
