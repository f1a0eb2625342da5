import datetime as dt
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fisatpy import FisatError, read_lengths, read_table, run
from fisatpy.errors import ProgramFault
from fisatpy.files.records import converter
from fisatpy.locations import SAMPLES
from fisatpy.methods import catalogue
from fisatpy.methods.assessment.chain import AddStock
from fisatpy.methods.growth.increments import GullandHolt
from fisatpy.model.commands import (
    AddAnalysis,
    AddData,
    Configure,
    Hold,
    Remove,
    Rename,
    UseDownstream,
)
from fisatpy.model.project import Link, Project
from fisatpy.science.dates import decimal_year
from fisatpy.science.growth.vbgf import Curve
from tests.support import (
    SIX_DIGITS,
    STOCK,
    case,
    case_lengths,
    chained,
    codes,
    example_settings,
    goatfish,
    monthly,
    step,
    table,
)


def sheet(name):
    return read_table(SAMPLES / "growth.xlsx", sheet=name)


def tags(given):
    keys = ("length_at_tagging_cm", "length_at_recapture_cm", "days_at_large")
    return table(**{key: given[key] for key in keys})


def check_line(result, expected):
    n, slope, intercept = result["points"], result["slope"], result["intercept"]
    found = result.as_dict()["values"] | {
        "n": n,
        "linf_cm": result["linf"],
        "k_per_year": result["k"],
        "r2": result["r"] ** 2,
        "abs_r": abs(result["r"]),
        "se_slope": result["slope_se"],
        "se_intercept": result["intercept_se"],
        "t_slope": slope / result["slope_se"],
        "t_intercept": intercept / result["intercept_se"],
    }
    expected = {k: v for k, v in expected.items() if k not in ("adj_r2", "residual_se")}
    assert {name: found[name] for name in expected} == approx(expected, rel=SIX_DIGITS)


@pytest.mark.validates("ford-walford", "Pauly 1983, Table 3; CMFRI 2016, section 4.1", "6 digits")
@pytest.mark.parametrize(
    "name", ["ford_walford_yellowfin", "ford_walford_cohort", "chapman_cohort"]
)
def test_ford_walford_and_chapman(name):
    given, expected = case(name)
    plot = "chapman" if "chapman" in name else "walford"
    check_line(run("ford-walford", table(**given), plot=plot), expected)


@pytest.mark.validates("gulland-holt", "Pauly 1983, Tables 4 and 6; CMFRI 2016", "6 digits")
def test_gulland_holt_from_ages_and_from_tags():
    given, expected = case("gulland_holt_cohort")
    check_line(run("gulland-holt", table(**given)), expected)
    given, expected = case("gulland_holt_surgeonfish")
    yearly = {name: 365 * expected[name] for name in ("intercept", "slope", "se_slope")}
    assert expected.pop("k_per_day") == -expected["slope"]
    check_line(run("gulland-holt", tags(given)), expected | yearly)


@pytest.mark.validates("growth-indices", "Pauly 1983, Table 6 and equation 17", "6 digits")
def test_slipmouth_growth_and_t0():
    given, expected = case("gulland_holt_t0_slipmouth")
    mean, gain = np.array(given["mean_length_cm"]), np.array(given["increment_cm_per_month"])
    fit = run("gulland-holt", table(l1=mean - gain / 2, l2=mean + gain / 2, months=[1] * 13))
    indices = run("growth-indices", linf=10 * fit["linf"], k=fit["k"], unit="mm")
    assert indices["t0"] == approx(expected.pop("t0_years"), rel=SIX_DIGITS)
    assert (indices["longevity"], indices["phi_prime"]) == approx((3 / fit["k"], fit["phi_prime"]))
    assert expected.pop("k_per_month") == -expected["slope"]
    check_line(fit, expected | {n: 12 * expected[n] for n in ("intercept", "slope", "se_slope")})


@pytest.mark.validates("gulland-holt-forced", "Pauly 1983, Table 5", "6 digits")
def test_forced_gulland_holt():
    given, expected = case("gulland_holt_forced_parrotfish")
    fit, free = run("gulland-holt-forced", tags(given), linf=50), run("gulland-holt", tags(given))
    assert fit.table("points")["rate"] / 365 == approx(
        expected["growth_cm_per_day"], rel=SIX_DIGITS
    )
    assert (fit["k"], free["linf"], free["k"]) == approx(
        [expected[name] for name in ("k_per_year", "free_linf_cm", "free_k_per_year")],
        rel=SIX_DIGITS,
    )
    assert "poor-fit" in codes(free)


def test_gulland_holt_intervals_cover_the_truth():
    rng, mean, covered = np.random.default_rng(1), np.linspace(10, 35, 12), 0
    for _ in range(200):
        gain = (0.5 * (40 - mean) + rng.normal(0, 1.5, 12)) / 12
        fit = run("gulland-holt", table(l1=mean - gain / 2, l2=mean + gain / 2, months=[1] * 12))
        low, high = fit.value("linf").interval
        covered += low < 40 < high
    assert 182 <= covered <= 198


def exact_tags(curve):
    released = [dt.date(2021, month, 3) for month in range(1, 13)]
    caught = [day + dt.timedelta(60 + 170 * (i % 4)) for i, day in enumerate(released)]
    start, end = (np.array([decimal_year(day) for day in days]) for days in (released, caught))
    born = 2018.3 + np.arange(12) % 3
    lengths = {"l1": curve.length(born, start), "l2": curve.length(born, end)}
    return table(**lengths, release_date=released, recapture_date=caught)


@pytest.mark.validates("munro", "exact increments of a known curve", "1e-5")
@pytest.mark.validates("fabens", "exact increments of a known curve", "1e-5")
@pytest.mark.parametrize("method", ["munro", "fabens"])
def test_increments_of_any_duration_give_back_their_curve(method):
    fit = run(method, exact_tags(Curve(60, 0.5)))
    assert (fit["linf"], fit["k"], fit["anchor"]) == approx((60, 0.5, 0.3), rel=1e-5)


@pytest.mark.validates("appeldoorn", "exact increments of a known seasonal curve", "1e-5")
def test_appeldoorn_gives_back_the_seasons():
    fit = run("appeldoorn", exact_tags(Curve(60, 0.5, 0, 0.7, 0.85)))
    found = [fit[name] for name in ("linf", "k", "anchor", "amplitude", "winter_point")]
    assert found == approx([60, 0.5, 0.3, 0.7, 0.85], rel=1e-5)
    noisy = run("appeldoorn", sheet("Simulated tags"))
    for name, truth in (("linf", 60), ("k", 0.5), ("amplitude", 0.6)):
        assert noisy.value(name).interval[0] < truth < noisy.value(name).interval[1]


def test_appeldoorn_does_not_invent_seasons():
    exact = exact_tags(Curve(60, 0.5))
    with pytest.raises(FisatError, match="no seasons"):
        run("appeldoorn", exact)
    measured = exact.numbers("l2") + np.random.default_rng(0).normal(0, 0.3, 12)
    noisy = replace(exact, columns=exact.columns | {"l2": tuple(measured.tolist())})
    assert "no-seasonality" in codes(run("appeldoorn", noisy))


@pytest.mark.parametrize(
    "method", ["gulland-holt", "ford-walford", "munro", "fabens", "length-at-age"]
)
@pytest.mark.parametrize(
    "lengths", [[5, 8, 13, 20, 29, 40], [5, 10, 15, 20, 25, 30], [9] * 6, [40, 30, 24, 20, 18, 17]]
)
def test_growth_that_is_not_von_bertalanffy_gives_no_number(method, lengths):
    with pytest.raises(FisatError) as refusal:
        run(method, table(age=range(1, 7), length=lengths))
    assert refusal.type is FisatError


def test_times_and_lengths_follow_their_units():
    plain = table(l1=[100, 200, 300], l2=[150, 235, 318], elapsed=[6, 6, 6])
    with pytest.raises(FisatError, match="Time unit"):
        run("gulland-holt", plain)
    guessed = run("gulland-holt", plain, time_unit="months")
    stated = run(
        "gulland-holt", replace(plain, units={"l1": "mm", "l2": "mm", "elapsed": "months"})
    )
    assert "unit-assumed" in codes(guessed) - codes(stated)
    assert (stated.value("linf").unit, stated["k"]) == ("mm", guessed["k"])
    assert stated["phi_prime"] == approx(guessed["phi_prime"] - 2)


def test_ford_walford_refuses_unequal_intervals():
    with pytest.raises(FisatError, match="must be equal"):
        run("ford-walford", sheet("Surgeonfish tags"))


def test_a_click_leaves_a_point_out_and_another_brings_it_back():
    plot = GullandHolt(table=sheet("Surgeonfish tags"))
    at = "points", 13.2, 0.8 / 48 * 365
    without = replace(plot, **plot.click(plot.run(), *at).settings)
    assert without.left_out == approx((12.8, 13.6, 48 / 365), rel=1e-5)
    assert without.run()["points"] == 10
    assert without.click(without.run(), *at).settings == {"left_out": ()}


def test_a_point_stays_left_out_when_the_rows_change():
    def weights(lengths, odd=900):
        grams = [odd if length == 20 else 0.01 * length**3 for length in lengths]
        return table(**{"Length (cm)": lengths, "Weight (g)": grams})

    for lengths in ([10, 15, 20, 25, 30], [8, 9, 10, 15, 20, 25, 30]):
        assert run("length-weight", weights(lengths), left_out=[20, 900])["lw_b"] == approx(3)
    corrected = run("length-weight", weights([10, 15, 20, 25], odd=80), left_out=[20, 900])
    assert corrected["points"] == 4 and codes(corrected) == {"points-changed"}


@pytest.mark.validates("length-at-age", "CMFRI 2016, section 4.2; exact curves", "1e-4")
def test_croaker_length_at_age():
    expected, data = case("vbgf_fit_croaker")[1], sheet("Croaker at age")
    fit, walford = run("length-at-age", data), run("ford-walford", data)
    assert fit.table("points")["fitted"] == approx(expected.pop("fitted_length_mm"), rel=1e-4)
    found = [fit[name] for name in ("linf", "k", "t0", "rss", "linf_se", "k_se", "t0_se")]
    assert [*found, walford["linf"], walford["k"]] == approx(list(expected.values()), rel=1e-4)
    assert fit.value("linf").unit == "mm" and "poor-fit" in codes(fit)


def test_the_other_curves_give_back_their_parameters():
    t = np.arange(0.4, 6, 0.15)

    def swing(t):
        return 0.6 * 0.5 * np.sin(2 * np.pi * (t - 0.2)) / (2 * np.pi)

    lengths = 50 * (1 - np.exp(-(0.5 * (t + 0.1) + swing(t) - swing(-0.1))))
    fit = run("length-at-age", table(age=t, length=lengths), model="seasonal", birthday=0.5)
    found = [fit[name] for name in ("linf", "k", "t0", "amplitude", "winter_point", "anchor")]
    assert found == approx([50, 0.5, -0.1, 0.6, 0.2, 0.4], rel=1e-5)

    lengths = 50 * (1 - np.exp(-0.9 * 0.6 * (t + 0.3))) ** (1 / 0.6)
    fit = run("length-at-age", table(age=t, length=lengths), model="generalised", d=0.6)
    assert [v.number for v in fit.values[:3]] == approx([50, 0.9, -0.3], rel=1e-5)
    assert "k" not in fit

    lengths = 50 * np.exp(-np.exp(-0.8 * (t - 1.2)))
    fit = run("length-at-age", table(age=t, length=lengths), model="gompertz")
    assert [v.number for v in fit.values[:3]] == approx([50, 0.8, 1.2], rel=1e-5)

    with pytest.raises(FisatError, match="times of year"):
        run("length-at-age", sheet("Croaker at age"), model="seasonal")


@pytest.mark.validates("bertalanffy-plot", "exact lengths of a known curve", "1e-6")
def test_the_bertalanffy_plot_gives_back_k_and_t0():
    months = np.arange(6, 60, 6)
    data = table(
        age_months=[*months, 90], length_mm=[*(400 * -np.expm1(-0.7 * (months / 12 + 0.2))), 410]
    )
    fit = run("bertalanffy-plot", replace(data, units={"length_mm": "mm"}), linf=40)
    assert (fit["linf"], fit["k"], fit["t0"]) == approx((400, 0.7, -0.2))
    assert "fish-beyond-linf" in codes(fit)


@pytest.mark.validates("length-weight", "Pauly 1983, Table 2", "6 digits")
@pytest.mark.parametrize(("units", "scales"), [(("cm", "g"), (1, 1)), (("mm", "kg"), (10, 0.001))])
def test_length_weight_is_for_grams_and_cm_whatever_the_table(units, scales):
    given, expected = case("length_weight_threadfin_bream")
    lengths, weights = (np.array(v) * s for v, s in zip(given.values(), scales, strict=True))
    data = table(total_length=lengths, weight=weights)
    fit = run("length-weight", replace(data, units=dict(zip(data.columns, units, strict=True))))
    found = [fit[name] for name in ("lw_a", "lw_b", "lw_b_se", "r2", "isometry_t", "isometry_p")]
    names = ("a_g_cm", "b", "se_b", "r2", "t_b_equals_3", "p_b_equals_3")
    assert found == approx([expected[name] for name in names], rel=SIX_DIGITS)
    assert not fit.cautions


def test_length_weight_names_a_wrong_row_and_doubts_a_wrong_unit():
    lengths = np.arange(100.0, 300, 10)
    weights = 1e-5 * lengths**3 * np.where(lengths == 190, 10, 1)
    fit = run("length-weight", table(length=lengths, weight=weights))
    assert {"outliers", "odd-condition", "unit-assumed"} <= codes(fit)
    assert any("curve: 10." in caution.message for caution in fit.cautions)


def test_length_weight_feeds_the_vpa():
    project = chained(goatfish(), 23.1, 0.59)
    weights, fit = project.next_id, project.next_id + 1
    project = AddData("Weights", sheet("Length and weight")).apply(project)
    project = AddAnalysis("length-weight", STOCK, {"table": Link(weights)}).apply(project)
    taken = step(UseDownstream(fit).apply(project), "length-vpa").result.provenance.parameters
    assert (taken["lw_a"], taken["lw_b"]) == approx((0.0106963, 3.05735), rel=SIX_DIGITS)


@pytest.mark.validates("powell-wetherall", "CMFRI 2016, Table 5; TropFishR 1.6.5", "6 digits")
@pytest.mark.parametrize(("i", "year"), list(enumerate([1960, 1970, 1980])))
def test_powell_wetherall(i, year):
    given, expected = case("powell_wetherall_three_years")
    data = case_lengths(given, f"count_{year}")
    plain, weighted = (run("powell-wetherall", data, first=0, last=99, weighted=w) for w in (0, 1))
    excess = expected.pop(f"mean_excess_length_{year}_cm")
    assert plain.table("points")["mean_excess"] == approx(excess, rel=SIX_DIGITS)
    found = [plain[name] for name in ("points", "intercept", "slope", "linf", "z_over_k")]
    wanted = [values[i] for name, values in expected.items() if "excess" not in name]
    assert [*found, weighted["linf"], weighted["z_over_k"]] == approx(wanted, rel=SIX_DIGITS)


def test_powell_wetherall_matches_tropfishr(shared, peer_results):
    peer = peer_results["powell_wetherall"]
    first, last, weighted = peer["input"].values()
    data = read_lengths(shared / "peers" / peer["data"])
    fit = run("powell-wetherall", data, first=first, last=last, weighted=weighted)
    assert (fit["linf"], fit["z_over_k"]) == approx(
        (peer["linf"], peer["z_over_k"]), rel=SIX_DIGITS
    )


@pytest.mark.validates("maximum-length", "simulated Gumbel maxima", "interval covers 91-99%")
def test_the_maximum_length_interval_covers_the_true_quantile():
    rng, truth, covered = np.random.default_rng(2), 30 - 2 * math.log(-math.log(12 / 13)), 0
    for _ in range(200):
        counts = np.zeros((400, 12))
        counts[0] = counts[(5 * rng.gumbel(30, 2, 12)).astype(int), np.arange(12)] = 1
        low, high = run("maximum-length", monthly(0, 0.2, counts)).value("lmax").interval
        covered += low < truth < high
    assert 182 <= covered <= 198


@pytest.mark.validates("linf-from-lmax", "the closed forms of Pauly 1983", "1e-6")
def test_linf_from_lmax_and_k_from_phi_prime():
    guess = run("linf-from-lmax", lmax=190, unit="mm", phi_prime=math.log10(0.25 * 40**2))
    assert (guess["linf"], guess["k"]) == approx((200, 1))


@pytest.mark.validates("compare-growth", "the estimates of the analyses that it lists", "exactly")
def test_the_comparison_follows_the_analyses_and_chooses_among_them():
    project = chained(goatfish(), 23.1, 0.59)
    view, first, second = range(project.next_id, project.next_id + 3)
    project = AddAnalysis("compare-growth", STOCK).apply(project)
    for guess in ({"lmax": 19, "phi_prime": 2.5}, {"lmax": 237.5, "unit": "mm", "phi_prime": 2.4}):
        project = AddAnalysis("linf-from-lmax", STOCK, guess).apply(project)

    def listed(column):
        return list(project.analyses[view].result.table("comparison")[column])

    assert listed("linf") == approx([20, 25, 23.1])
    assert "estimates-disagree" in codes(project.analyses[view].result)
    project = UseDownstream(view, "comparison", 1).apply(project)
    project = Rename(second, "Mine").apply(Remove(first).apply(project))
    assert listed("name") == ["Mine", "Growth curve set by hand"]
    assert listed("note") == ["in use, has cautions", ""]
    project = Configure(second, {"lmax": 285}).apply(project)
    assert listed("linf") == approx([30, 23.1])
    assert step(project, "catch-curve").result.provenance.parameters["linf"] == approx(30)


@pytest.mark.validates("given-growth", "the curve that it keeps", "exactly")
def test_the_latest_curve_set_by_hand_is_kept_and_can_be_gone_back_to(simulated):
    project = chained(simulated, 30, 1)
    guess, kept = project.next_id, project.next_id + 1
    project = AddAnalysis("linf-from-lmax", STOCK, {"lmax": 38, "phi_prime": 3}).apply(project)
    for by_hand in ({"anchor": 0.2}, {"k": 0.7, "amplitude": 0.5, "second_anchor": 0.6}):
        project = Hold(STOCK, by_hand).apply(project)
        mine = step(project, "growth-curve").result
        project = UseDownstream(guess).apply(project)
        assert [a.id for a in project.analyses_of(STOCK, "given-growth")] == [kept]
        assert project.analyses[kept].result.values == mine.values
    back = UseDownstream(kept).apply(Hold(STOCK, {"k": 2}).apply(project))
    assert step(back, "growth-curve").result.values == mine.values


def test_an_linf_alone_reaches_the_k_scan(simulated):
    project = AddStock("Stock", simulated, 28).apply(Project())
    plot = project.next_id
    project = UseDownstream(plot).apply(AddAnalysis("powell-wetherall", STOCK).apply(project))
    assert not step(AddAnalysis("elefan-k-scan", STOCK).apply(project), "elefan-k-scan").problem
    assert "not set" in step(project, "catch-curve").problem


def test_units_typed_into_headings_count():
    typed = table(**{"Length (mm)": [100, 200, 300], "Weight (kg)": [0.01, 0.08, 0.27]})
    assert run("length-weight", typed)["lw_a"] == approx(0.01)


@pytest.mark.parametrize(
    "kind",
    [k for k in catalogue() if hasattr(k, "points") or k.name == "compare-growth"],
    ids=lambda k: k.name,
)
def test_a_bad_table_gives_a_result_or_a_plain_message(kind):
    settings = example_settings(kind)
    good = settings["table"].columns
    spoilers = [lambda c, n=n: c[:n] for n in (0, 1, 2, 3)] + [
        lambda c: c[:1] * 8,
        lambda c: c[::-1],
    ]
    tables = [{name: spoil(cells) for name, cells in good.items()} for spoil in spoilers]
    for name, cells in good.items():
        for bad in (0.0, -1.0, "x", None, 1e-300, 1e300):
            tables += [good | {name: (bad, *cells[1:])}, good | {name: (bad,) * len(cells)}]
    for columns in tables:
        try:
            result = kind.create(
                settings | {"table": replace(settings["table"], columns=columns)}
            ).run()
            json.dumps(converter().unstructure(result), allow_nan=False)
        except FisatError as error:
            assert not isinstance(error, ProgramFault) and "nan" not in str(error).split(), columns
