import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fisatpy import FisatError, read_table, run
from fisatpy.locations import SAMPLES
from tests.benchmarks.interval_coverage import survey_coverage
from tests.support import SIX_DIGITS, case, codes, table

SWEPT = 1.852 * 0.010
"""In km2, by a headrope of 20 m in one nautical mile."""
STRATA = table(stratum=["a", "b"], **{"area (km2)": [100, 300]})


def survey(strata=STRATA, settings=None, **changes):
    columns = {
        "haul": [1, 2, 3, 4],
        "stratum": ["a", "a", "b", "B"],
        "distance (nm)": [1] * 4,
        "bream (kg)": [10, 14, 4, 6],
    }
    hauls = table(**{name: cells for name, cells in (columns | changes).items() if cells})
    return run("trawl-survey", hauls, strata, **{"headrope": 20} | (settings or {}))


def one_stratum(catches, **settings):
    """Its area is such that the biomass in t is the mean catch in kg."""
    hauls, strata = (
        table(distance=[1] * len(catches), catch=catches),
        table(name="a", area=[500 * SWEPT]),
    )
    return run("trawl-survey", hauls, strata, headrope=20, **settings)


@pytest.mark.validates("trawl-survey", "Pauly 1984a, Tables 3 and 4", "6 digits")
def test_the_means_of_threadfin_bream():
    given, expected = case("survey_log_mean_nemipterus")
    logged, plain = (one_stratum(given["catch_kg_per_h"], mean=m) for m in ("log", "arithmetic"))
    assert logged["biomass"] == approx(expected["corrected_mean_kg_per_h"], rel=SIX_DIGITS)
    assert logged["se"] ** 2 == approx(expected["variance_of_corrected_mean"], rel=SIX_DIGITS)
    assert plain["biomass"] == approx(expected["arithmetic_mean_kg_per_h"], rel=SIX_DIGITS)
    assert plain["se"] ** 2 == approx(expected["variance_of_arithmetic_mean"], rel=SIX_DIGITS)
    assert plain.table("species")["smith"][0] == approx(sum(given["catch_kg_per_h"]) / 51)
    assert plain.table("species")["log"][0] == approx(logged["biomass"])
    assert "biased-mean" in codes(logged) - codes(plain)


def test_with_no_zero_catch_the_log_mean_adds_nothing():
    assert one_stratum([1, math.e**2], mean="log")["biomass"] == approx(math.e**2)


@pytest.mark.validates("trawl-survey", "Pauly 1984a, Tables 5 and 6", "6 digits")
def test_two_strata():
    given, expected = case("survey_biomass_two_strata")
    # Sixteen hauls a stratum, with the published mean and variance of the mean.
    spread = np.sqrt(np.array(given["variance_of_mean_kg2_per_h2"]) * 15)
    catch = np.array(given["mean_catch_kg_per_h"])[:, None] + np.outer(spread, [-1, 1] * 8)
    miles = given["swept_area_km2_per_h"] / SWEPT
    hauls = table(stratum=np.repeat([1, 2], 16), distance=[miles] * 32, catch=catch.ravel())
    strata = table(stratum=[1, 2], area=given["stratum_area_km2"])
    result = run("trawl-survey", hauls, strata, headrope=20, interval="symmetric")
    assert result.table("strata")["biomass"] == approx(expected["biomass_t"], rel=SIX_DIGITS)
    assert result["biomass"] == approx(expected["total_biomass_t"], rel=SIX_DIGITS)
    assert result["se"] == approx(expected["se_t"], rel=SIX_DIGITS)
    assert result.value("biomass").interval == approx(expected["ci95_t"], rel=SIX_DIGITS)


def test_few_hauls_take_students_t():
    result = survey(settings={"interval": "symmetric"})
    assert result.value("biomass").interval[1] == approx(
        result["biomass"] + 4.302653 * result["se"]
    )


@pytest.mark.validates("trawl-survey", "Pennington's series, summed term by term", "6 digits")
def test_penningtons_mean():
    catches = [0, 0, 0.4, 3, 7, 55, 1.2]
    logs, n, m = np.log(catches[2:]), 7, 5

    def g(u):
        return 1 + sum(
            (m - 1) ** (2 * j - 1)
            * u**j
            / m**j
            / math.prod(range(m + 1, m + 2 * j - 2, 2))
            / math.factorial(j)
            for j in range(1, 30)
        )

    y, s2, result = logs.mean(), logs.var(ddof=1), one_stratum(catches, mean="pennington")
    spread = m / n * g(s2 / 2) ** 2 - (m - 1) / (n - 1) * g(s2 * (m - 2) / (m - 1))
    assert result["biomass"] == approx(m / n * np.exp(y) * g(s2 / 2))
    assert result["se"] ** 2 == approx(m / n * np.exp(2 * y) * spread)
    lone = one_stratum([0, 0, 0, 8], mean="pennington")
    assert (lone["biomass"], lone["se"]) == approx((2, 2))
    assert one_stratum([0, 0], mean="pennington").value("biomass").interval == (0, 0)


@pytest.mark.validates("trawl-survey", "simulated surveys: coverage of the interval", "92 to 98%")
@pytest.mark.parametrize("catches", ["even", "skewed"])
def test_the_interval_covers(catches):
    assert 0.92 < survey_coverage(catches, 10, 1000) < 0.98


def test_both_layouts_of_the_sample_agree():
    wide, listed, strata = (
        read_table(SAMPLES / "surveys.xlsx", sheet=s)
        for s in ("Hauls", "Hauls as a list", "Strata")
    )
    first, second = (run("trawl-survey", hauls, strata) for hauls in (wide, listed))
    assert codes(first) == codes(second) == {"all-species"}
    assert codes(run("trawl-survey", wide, strata, species="all species")) == set()
    assert first.table("species")["species"] == second.table("species")["species"]
    assert first.table("details")["biomass"] == approx(second.table("details")["biomass"], rel=1e-3)


def test_a_species_missing_from_a_listed_haul_is_a_zero():
    hauls = table(
        haul=[1, 1, 2, 3],
        distance=[1, None, 2, 1],
        species=["bream", "squid", "Bream", None],
        catch=[6, 3, 6, None],
    )
    strata = table(name="a", area=[500 * SWEPT])
    result = run("trawl-survey", hauls, strata, headrope=20, species="SQUID")
    assert result.table("species")["biomass"] == approx([3, 1, 4])
    assert (result["biomass"], result["hauls"]) == approx((1, 3))


def test_only_catches_count_as_species():
    others = {"depth": [9] * 4, "Total (kg)": [99] * 4, "Other species (g)": [1000] * 4}
    result = survey(**others, **{"Crew": [5] * 4})
    assert result.table("species")["species"] == ("bream", "Other species", "All species")
    assert result["biomass"] == approx((13 * 100 + 6 * 300) / 500 / SWEPT)
    assert "columns-left-out" in codes(result)
    bare = survey(**{"bream (kg)": None, "Long tom": [1] * 4, "Depth": [9] * 4, "Station": [7] * 4})
    assert bare.table("species")["species"] == ("Long tom", "All species")


def test_each_haul_takes_the_best_distance_that_it_has():
    columns = {
        "distance (nm)": [2, None, None, None],
        "start lat": [None, 59.99, None, None],
        "end lat": [None, 60.01, None, None],
        "start lon": [None, 179.98, None, None],
        "end lon": [None, -179.99, None, None],
        "duration (min)": [30] * 4,
        "speed (knots)": [3] * 4,
        "course": [None, None, 10, None],
        "current speed (knots)": [None, None, 4, None],
        "current direction": [None, None, 100, None],
    }
    assert survey(**columns).table("hauls")["distance"] == approx([2, 1.5, 2.5, 1.5])
    by_speed = survey(settings={"distance_from": "speed"}, **columns)
    assert by_speed.table("hauls")["distance"] == approx([1.5] * 4)


@pytest.mark.parametrize("heading", ["bream (kg/h)", "bream (kg per hour)"])
def test_a_catch_rate_is_not_taken_for_a_catch(heading):
    rates = {"bream (kg)": None, heading: [20, 28, 8, 12], "minutes": [30] * 4}
    assert survey(**rates)["biomass"] == approx(survey()["biomass"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stratum": "aaab"}, r"“b” \(row 2 of the strata\) has only one haul.*Merge it"),
        (
            {"stratum": "aabc"},
            "Row 4 under “stratum” holds “c”. Enter a name that is in “Strata”",
        ),
        ({"distance (nm)": [1, 0, 1, 1]}, "Row 2 under “distance.*Enter a number above 0"),
        ({"distance (nm)": None, "speed": [3] * 4, "duration": [1, 1, 0, 1]}, "Row 3 under “dur"),
        ({"distance (nm)": [1, 1, None, 1]}, "haul in row 3 has no distance. Give"),
        ({"haul": [1, 1, 3, 4]}, "Row 2 under “haul”"),
        ({"bream (kg)": [1, "some", 1, 1]}, "Row 2 under “bream"),
        ({"bream (kg)": None}, "No catches were found"),
        ({"settings": {"headrope": None}}, "Enter “Headrope”"),
        ({"settings": {"species": "cod"}}, "no species “cod”"),
    ],
)
def test_a_faulty_survey_names_the_row_and_the_cure(changes, message):
    with pytest.raises(FisatError, match=message):
        survey(**changes)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"strata": table(stratum="cab", area=[1, 100, 300])}, "stratum-not-sampled"),
        ({"year": [2020, 2021] * 2}, "several-surveys"),
        ({"duration (h)": [30] * 4}, "odd-tow"),
        ({"bream (kg)": [0, 0, 0, 90]}, "imprecise"),
        ({"bream (kg)": [10, 14, None, 6]}, "blank-haul"),
    ],
)
def test_cautions(changes, code):
    assert code in codes(survey(**changes)) - codes(survey())


@pytest.mark.validates("swept-area", "CMFRI 2016, chapter 7, recomputed", "6 digits")
def test_saurashtra():
    given, expected = case("swept_area_saurashtra")
    settings = {"catch_rate": given["catch_kg_per_h"], "headrope": given["headrope_m"]}
    settings["area"] = given["squares"] * given["square_area_km2"]
    result = run("swept-area", speed=given["speed_km_per_h"] / 1.852, **settings)
    assert result["biomass"] == approx(expected["biomass_t"], rel=SIX_DIGITS)
    assert result["density"] == approx(expected["density_t_per_km2"], rel=SIX_DIGITS)
    stated = run("swept-area", speed=given["speed_knots_as_stated"], **settings)
    assert stated["biomass"] == approx(expected["biomass_at_2_5_knots_t"], rel=SIX_DIGITS)


@pytest.mark.validates("biomass-from-yield", "the closed form Y = F B", "6 digits")
def test_biomass_from_yield():
    assert run("biomass-from-yield", catch=600, f=1.5)["biomass"] == approx(400)
    assert run("biomass-from-yield", catch=600, biomass=400, find="f")["f"] == approx(1.5)


@pytest.mark.validates("haul-plan", "the closed forms, and the survey's own error", "6 digits")
def test_haul_plan():
    strata = replace(table(stratum="ab", area=[100, 300], sd=[9, 1]), units={"sd": "t/km2"})
    plan = run("haul-plan", strata, days=10)
    assert (plan["hauls_per_day"], plan["hauls"]) == approx((4.8, 40))
    assert list(plan.table("allocation")["proportional"]) == [10, 30]
    assert list(plan.table("allocation")["neyman"]) == [30, 10]
    done = survey()
    assert run("haul-plan", done.table("strata").as_data(), days=1)["se_equal"] == approx(
        done["se"]
    )
    with pytest.raises(FisatError, match="Plan at least 4"):
        run("haul-plan", strata, days=1, hours=6)
