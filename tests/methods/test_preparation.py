import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fisatpy
from fisatpy.errors import FisatError, ProgramFault
from fisatpy.methods import catalogue
from fisatpy.model.commands import AddAnalysis
from fisatpy.model.lengths import LengthData, Sample
from fisatpy.model.method import find_method
from fisatpy.model.project import Link
from fisatpy.model.tables import TableData
from fisatpy.science.preparation.raised_numbers import raised_to_weight
from tests.support import (
    SIX_DIGITS,
    STOCK,
    case,
    chained,
    codes,
    example_result,
    example_settings,
    goatfish,
    monthly,
    one_sample,
    step,
    table,
)

LW = {"lw_a": 0.0082, "lw_b": 3.15}


def counts(result):
    return result.lengths.counts.T.tolist()


def dated(columns):
    """Length data from {(label, ISO date): counts}."""
    samples = tuple(Sample(label, dt.date.fromisoformat(day)) for label, day in columns)
    return LengthData(10, 1, np.array(list(columns.values()), float).T, samples)


def rows(*records, names):
    return table(**dict(zip(names.split(","), zip(*records, strict=True), strict=True)))


@pytest.mark.validates("regroup", "the same simulated fish, binned directly", "exact")
def test_regrouping_equals_measuring_in_the_wider_classes():
    fish = np.random.default_rng(1).uniform(7, 40, 900)
    fine = one_sample(7, 0.5, np.histogram(fish, np.arange(7, 40.1, 0.5))[0])

    result = fisatpy.run("regroup", fine, width=2, start=10)

    assert counts(result) == [np.histogram(fish, np.arange(6, 41, 2))[0].tolist()]
    assert result.lengths.lower_limit == 6 and codes(result) == set()
    advice = fisatpy.run("regroup", fine)
    assert (advice["class_width"], advice["class_count"], advice["width_for_size"]) == (2, 17, 1)


def test_a_width_that_cuts_classes_shares_their_fish_and_says_so():
    result = fisatpy.run("regroup", one_sample(10, 1, [2, 4, 6]), width=1.5)

    assert counts(result) == [[4, 8]]
    assert codes(result) == {"classes-split", "few-classes", "small-samples"}
    with pytest.raises(FisatError, match="narrower"):
        fisatpy.run("regroup", one_sample(10, 1, [2, 4, 6]), width=0.5)


def test_regrouping_never_splits_a_plus_group_or_revives_a_left_out_class():
    data = replace(one_sample(10, 1, [1, 2, 3, 4, 50]), plus_group=True, left_out=(0,))

    new = fisatpy.run("regroup", data, width=1.5).lengths

    assert new.counts[:, 0].tolist() == [2, 4, 54] and new.plus_group and new.left_out == (0,)


@given(st.floats(0.1, 3), st.floats(0, 50), st.booleans())
def test_regrouping_keeps_every_fish(width, start, plus_group):
    data = replace(one_sample(10.3, 0.1, np.arange(1, 38)), plus_group=plus_group)

    assert fisatpy.run("regroup", data, width=width, start=start)["total"] == approx(703)


@pytest.mark.validates("convert-lengths", "class limits worked from the line", "exact")
def test_conversion_moves_the_limits_and_keeps_the_counts():
    data = one_sample(10, 1, [2, 4, 6])

    new = fisatpy.run(
        "convert-lengths", data, to_unit="mm", to_type="total", slope=1.2, intercept=0.5
    ).lengths

    assert new.limits.tolist() == [125, 137, 149, 161]
    assert (new.unit, new.length_type, new.pooled.tolist()) == ("mm", "total", [2, 4, 6])
    for half_said in ({"to_type": "fork"}, {"slope": 1.2}):
        with pytest.raises(FisatError, match="slope"):
            fisatpy.run("convert-lengths", data, **half_said)


@pytest.mark.validates("pool-samples", "sums and mean dates worked directly", "exact")
def test_pooling_by_period():
    data = dated(
        {("c", "2024-02-29"): [5, 5], ("a", "2023-02-01"): [1, 2], ("b", "2023-02-21"): [0, 1]}
    )

    months = fisatpy.run("pool-samples", data).lengths

    assert months.counts.T.tolist() == [[1, 3], [5, 5]]
    assert months.samples[0] == Sample("2023-02", dt.date(2023, 2, 6))
    assert counts(fisatpy.run("pool-samples", data, by="calendar-month")) == [[6, 8]]
    equal = fisatpy.run("pool-samples", data, by="year", equal_weight=True)
    assert counts(equal)[0] == approx([100 / 3, 500 / 3])
    with pytest.raises(FisatError, match="“Sample” has no date"):
        fisatpy.run("pool-samples", one_sample(10, 1, [1, 2]))


@pytest.mark.validates("percentages", "shares worked directly", "exact")
def test_percentages_pass_over_empty_samples():
    result = fisatpy.run("percentages", monthly(10, 1, [[1, 0, 30], [3, 0, 30]]))

    assert counts(result) == [[25, 75], [50, 50]]


@pytest.mark.validates("smooth-lengths", "SciPy's uniform filter", "1e-6")
def test_smoothing_is_a_running_mean_that_keeps_the_total(simulated):
    from scipy.ndimage import uniform_filter1d

    new = fisatpy.run("smooth-lengths", simulated, span=5).lengths

    assert new.counts == approx(uniform_filter1d(simulated.counts, 5, axis=0), abs=1e-9)
    assert new.counts.sum(axis=0) == approx(simulated.counts.sum(axis=0))
    odd = replace(one_sample(10, 1, [90, 3, 0, 6, 70]), plus_group=True, left_out=(0,))
    assert counts(fisatpy.run("smooth-lengths", odd)) == [[90, 2, 3, 4, 70]]


@pytest.mark.validates("correct-selection", "a known population behind a logistic gear", "1e-6")
def test_correcting_recovers_what_met_the_gear():
    lengths = np.arange(5.5, 20)
    at_sea = 1000 * np.exp(-0.2 * lengths)
    caught = at_sea / (1 + 3 ** (-(lengths - 10) / 1.5))

    result = fisatpy.run("correct-selection", one_sample(5, 1, caught), lc=10, l75=11.5)

    assert result.lengths.pooled == approx([0, 0, *at_sea[2:]])
    assert "barely-retained" in codes(result)


def test_the_correction_links_to_the_stocks_selection_and_feeds_other_analyses():
    project = AddAnalysis("correct-selection", STOCK).apply(chained(goatfish(), 23.1, 0.59))
    corrected = step(project, "correct-selection")
    project = AddAnalysis("percentages", STOCK, {"data": Link(corrected.id)}).apply(project)

    selection = step(project, "left-arm-selection").result
    assert corrected.result.provenance.parameters["l75"] == selection["l75"]
    assert step(project, "percentages").result["total"] == approx(100)
    assert project.data_sets[STOCK].data == goatfish()


@pytest.mark.validates("sample-weight", "Pauly 1984a, table 1, recomputed", "1e-5")
@pytest.mark.parametrize(("unit", "scale"), [("cm", 1), ("mm", 10)])
def test_sample_weight(unit, scale):
    sample, expected = case("raising_sample_to_catch")

    result = fisatpy.run(
        "sample-weight", one_sample(14 * scale, scale, sample["count"], unit), **LW
    )

    assert 1000 * result["sample_weight"] == approx(expected["sample_weight_g"], SIX_DIGITS)
    assert result["mean_weight"] == approx(expected["mean_fish_weight_g"], SIX_DIGITS)
    weights = result.table("classes")["mean_weight"]
    assert weights == approx(expected["class_mean_weight_g"], SIX_DIGITS)
    assert codes(result) == set()


def test_doubtful_weights_are_flagged():
    data = replace(one_sample(10, 1, [1, 2, 3]), plus_group=True, left_out=(0,))

    assert codes(fisatpy.run("sample-weight", data, lw_a=1e-5, lw_b=3)) == {
        "unlikely-weight",
        "plus-group-weight",
        "left-out-classes-weighed",
    }


@pytest.mark.validates("raise-to-catch", "Pauly 1984a, table 1, recomputed", "1e-5")
def test_raising_to_the_catch():
    expected, result = (
        case("raising_sample_to_catch")[1],
        example_result(find_method("raise-to-catch")),
    )

    assert result["raising_factor"] == approx(expected["raising_factor"], SIX_DIGITS)
    assert counts(result)[0] == approx(expected["raised_count"], SIX_DIGITS)
    assert result["total"] == approx(expected["raised_total"], SIX_DIGITS)


TWO = dated({("A", "2024-01-10"): [1, 3], ("B", "2024-01-20"): [2, 2]})
WEIGHTS = "Sample,Catch (t),Sample weight (g)"


def test_samples_are_found_by_label_or_date_and_units_are_converted():
    catches = rows((dt.date(2024, 1, 20), 1, 500), (" a", 2, 4000), ("C", 9, 1), names=WEIGHTS)

    result = fisatpy.run("raise-to-catch", TWO, catches)

    assert counts(result) == [[500, 1500], [4000, 4000]]
    assert codes(result) == {"rows-without-sample"}
    month = rows((dt.date(2024, 1, 15), 1, 1000), names=WEIGHTS)
    pooled = fisatpy.run("pool-samples", dated({("A", "2024-01-10"): [1, 3]})).lengths
    assert fisatpy.run("raise-to-catch", pooled, month)["raising_factor"] == 1000


@pytest.mark.parametrize(
    ("records", "names", "message"),
    [
        ([("A", 1, 1)], WEIGHTS, "no row for sample “B”"),
        ([("A", 1, 1), ("B", 1, 1), ("b", 1, 1)], WEIGHTS, "Rows 2 and 3"),
        ([("A", 1, 1), ("B", 1, None)], WEIGHTS, "“B” has no weight"),
        ([("A", 1, 1), ("B", None, 1)], WEIGHTS, "Row 2 under “Catch"),
        (
            [("A", 1, 1), ("B", 1, 1)],
            "Sample,Catch (1000 t),Sample weight",
            "is in 1000 t. Give it in",
        ),
    ],
)
def test_a_faulty_table_of_samples_is_refused(records, names, message):
    with pytest.raises(FisatError, match=message):
        fisatpy.run("raise-to-catch", TWO, rows(*records, names=names))


def test_one_catch_is_never_counted_twice():
    data = dated({("A", "2024-01-10"): [1, 3], ("B", "2024-01-10"): [2, 2]})

    with pytest.raises(FisatError, match="both fit row 1"):
        fisatpy.run("raise-to-catch", data, rows((dt.date(2024, 1, 10), 1, 1), names=WEIGHTS))


def test_the_strata_formula_with_the_published_class_weights():
    strata, expected = case("pooling_two_strata")
    both = np.array([strata["count_stratum1"], strata["count_stratum2"]], float).T

    millions = raised_to_weight(
        both, np.array(strata["class_mean_weight_g"]), np.array(strata["biomass_t"])
    )

    assert millions[:, 0] == approx(expected["millions_stratum1"], SIX_DIGITS)
    assert millions[:, 1] == approx(expected["millions_stratum2"], SIX_DIGITS)
    assert millions.sum(axis=1) == approx(expected["millions_pooled"], SIX_DIGITS)


@pytest.mark.validates("pool-strata", "Pauly 1984a, table 2, with its weights unrounded", "1e-9")
def test_pooling_strata_differs_from_the_publication_only_by_its_rounded_weights():
    strata = case("pooling_two_strata")[0]
    at_limits = 0.0082 * np.arange(14, 24) ** 3.15
    weights = (at_limits[:-1] + at_limits[1:]) / 2
    both = np.array([strata["count_stratum1"], strata["count_stratum2"]])

    pooled = example_result(find_method("pool-strata")).lengths.pooled

    assert weights == approx(strata["class_mean_weight_g"], abs=0.055)
    assert pooled == approx(1e6 * (strata["biomass_t"] / (both @ weights)) @ both, 1e-9)


# The publication's class weights are rounded to 0.1 g, which is up to 0.05 in a mean of 65 g.
ROUNDED_WEIGHTS = 8e-4


@pytest.mark.validates("pool-strata", "Pauly 1984a, table 2, whose weights are rounded", "0.08%")
def test_pooling_strata():
    expected, result = case("pooling_two_strata")[1], example_result(find_method("pool-strata"))
    strata = result.table("strata")

    assert result.lengths.pooled / 1e6 == approx(expected["millions_pooled"], ROUNDED_WEIGHTS)
    assert 1000 * strata["sample_weight"] == approx(expected["sample_weight_g"], ROUNDED_WEIGHTS)
    by_stratum = expected["total_millions_by_stratum"]
    assert strata["raised_count"] / 1e6 == approx(by_stratum, ROUNDED_WEIGHTS)


@pytest.mark.validates("raise-to-biomass", "Pauly 1984a, table 2, first stratum", "0.08%")
def test_raising_to_a_biomass():
    millions = example_result(find_method("raise-to-biomass")).lengths.pooled / 1e6

    assert millions == approx(case("pooling_two_strata")[1]["millions_stratum1"], ROUNDED_WEIGHTS)


def test_a_stratum_has_one_biomass_however_many_samples():
    def pooled(second):
        strata = rows(("A", "Bay", 5), ("B", "bay", second), names="Sample,Stratum,Biomass (t)")
        return fisatpy.run("pool-strata", TWO, strata, **LW)["total"]

    whole = fisatpy.run("raise-to-biomass", TWO, biomass=5, **LW)["total"]
    assert [pooled(5), pooled(None)] == approx([whole, whole])
    with pytest.raises(FisatError, match="“Bay” has 2 figures"):
        pooled(6)


@pytest.mark.validates("catch-at-length", "two gears worked directly from the formula", "1e-6")
def test_catch_at_length():
    fleets = rows(
        ("A", "Trawl", 50, 20, 3, 2),
        ("B", "Net", 4, 10, 5, 1),
        names="Sample,Gear,Catch rate (kg/day),Effort,Boats,Sample weight (kg)",
    )
    totals = rows(("A", 3, 2000), ("B", 0.2, 1000), names=WEIGHTS)

    result = fisatpy.run("catch-at-length", TWO, fleets)

    assert counts(result) == [[1900, 4900]] == counts(fisatpy.run("catch-at-length", TWO, totals))
    assert result["catch_weight"] == approx(3.2) and codes(result) == set()
    assert result.table("gears")["sample_2"].tolist() == [400, 400]


def test_a_catch_column_wins_over_its_parts_unless_it_is_empty():
    def raised(catch):
        names = "Sample,Catch (kg),Catch rate (kg/day),Effort,Boats,Sample weight (kg)"
        fleets = rows(("A", catch, 5, 2, 3, 1), ("B", catch, 5, 2, 3, 1), names=names)
        result = fisatpy.run("catch-at-length", TWO, fleets)
        return result["total"], codes(result)

    assert [raised(10), raised(None)] == [(80, {"catch-taken-as-total"}), (240, set())]


def test_a_rate_is_not_taken_for_a_catch_or_an_effort():
    for rate, message in (
        ("Catch per unit effort", "No column.*Effort"),
        ("CPUE and effort", "both"),
        ("Catch (kg/day)", "like a rate"),
    ):
        fleets = rows(("A", 5, 1), ("B", 5, 1), names=f"Sample,{rate},Sample weight")
        with pytest.raises(FisatError, match=message):
            fisatpy.run("catch-at-length", TWO, fleets)


@pytest.mark.parametrize(
    "headings", ["Catch rate (kg/h),Effort (days)", "Catch per trip (kg),Days"]
)
def test_a_rate_is_never_multiplied_by_another_unit_of_effort(headings):
    fleets = rows(("A", 5, 2, 1), ("B", 5, 2, 1), names=f"Sample,{headings},Sample weight")
    with pytest.raises(FisatError, match=r"counts days\. Give both in one unit"):
        fisatpy.run("catch-at-length", TWO, fleets)


def test_a_guessed_catch_column_brings_a_caution():
    catches = rows(("A", 9, 1), ("B", 9, 1), names="Sample,Shrimp catch (kg),Sample weight (kg)")

    result = fisatpy.run("raise-to-catch", TWO, catches)

    assert codes(result) == {"column-assumed"} and result.lengths.cautions == result.cautions


def test_a_gear_without_a_sample_in_a_month_is_flagged():
    settings = example_settings(find_method("catch-at-length"))
    data = settings["data"]
    fewer = replace(data, samples=(replace(data.samples[0], included=False), *data.samples[1:]))

    result = fisatpy.run("catch-at-length", fewer, settings["table"])

    assert codes(result) == {"gear-month-missing", "rows-without-sample"}


@pytest.mark.validates("deck-lengths", "a haul worked directly from the formula", "exact")
def test_deck_lengths():
    boxes = rows(
        ("A", 7, 10, 2, 30),
        ("B", 7, 1, 1, 30),
        names="Sample,Haul,Boxes,Sorted boxes,Duration (min)",
    )

    assert counts(fisatpy.run("deck-lengths", TWO, boxes)) == [[14, 34]]
    by_haul = rows(("A", 4, 2, 1), ("B", 1, 1, 1), names="Haul,Boxes,Sorted boxes,Hours")
    assert counts(fisatpy.run("deck-lengths", TWO, by_haul)) == [[2, 6], [2, 2]]
    assert codes(example_result(find_method("deck-lengths"))) == set()


@pytest.mark.validates("deck-catch", "a haul worked directly from the formula", "1e-6")
def test_deck_catch():
    kind = find_method("deck-catch")
    species = example_result(kind).table("species")

    assert species["weight_per_hour"] == approx([215, 73.8, 93.8, 36])
    assert species["count_per_hour"] == approx([14300, 1620, 942, 14])
    with pytest.raises(FisatError, match="More boxes"):
        kind.create(example_settings(kind) | {"sorted_boxes": 11}).run()
    unweighed = rows(("a", 2, 9), ("b", None, 5), names="Species,Sorted weight,Sorted count")
    with pytest.raises(FisatError, match=r"Row 2 .* the weight of these fish"):
        fisatpy.run("deck-catch", unweighed, boxes=2, sorted_boxes=1, hours=1)


def odd_inputs(data):
    if isinstance(data, TableData):
        yield TableData(dict.fromkeys(data.columns, ()))
        for name in data.columns:
            for cell in (None, 0.0, -1.0, "x", 1e300):
                yield replace(data, columns=data.columns | {name: (cell,) * data.row_count})
    else:
        yield from (replace(data, counts=data.counts * scale) for scale in (0, 1e-300, 1e12))
        yield replace(data, counts=data.counts[3:4] + 1, plus_group=True)
        yield replace(data, lower_limit=-0.5, left_out=(1, 4))


@pytest.mark.parametrize(
    "kind", [k for k in catalogue() if k.topic == "Data preparation"], ids=lambda k: k.name
)
def test_odd_data_give_a_result_or_a_plain_message(kind):
    settings = example_settings(kind)
    for name in kind.example.files:
        for data in odd_inputs(settings[name]):
            try:
                kind.create(settings | {name: data}).run()
            except FisatError as error:
                assert not isinstance(error, ProgramFault) and " nan" not in str(error)
