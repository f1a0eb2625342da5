"""The integrated model as the source of an assessment's status. All the data are simulated."""

import json
from dataclasses import replace

import pytest
from pytest import approx

import fisatpy
from fisatpy.cli.main import main
from fisatpy.locations import SAMPLES
from fisatpy.methods.assessment.known import Known
from fisatpy.methods.assessment.procedure import assessed
from fisatpy.methods.assessment.status import status_of
from fisatpy.model.commands import Configure, Remove
from fisatpy.model.recompute import command_of
from tests.benchmarks.stocks import aged_fish, random_stock
from tests.files.saved_projects import FOLDER
from tests.support import STOCK, codes, goatfish, step

BOOK = SAMPLES / "integrated.xlsx"
BIOLOGY = {"linf": 50, "k": 0.4, "m": 0.6, "maturity_l50": 28, "large_fish": "caught"}
HEAVY = {"linf": 23.1, "k": 0.59, "oldest_age": 6, "large_fish": "caught", "draws": 100}


@pytest.fixture(scope="module")
def heavy():
    return fisatpy.assess(goatfish(), maturity_l50=15, **HEAVY)


def check_one_story(values, intervals):
    assert values["z"] == approx(values["f"] + values["m"])
    assert values["e"] == approx(values["f"] / values["z"])
    assert values["f_over_m"] == approx(values["f"] / values["m"], rel=1e-4)
    assert all(intervals[n][0] < values[n] < intervals[n][1] for n in ("z", "m", "f", "e", "spr"))


def test_the_headlines_are_the_models_and_agree(heavy):
    found, model = fisatpy.estimates(heavy), step(heavy, "integrated").result
    check_one_story(found.as_dict()["values"], found.as_dict()["intervals"])
    for name in ("spr", "f", "e", "f_01", "chance_spr_below_target"):
        assert found[name] == approx(model[name])
        assert found.value(name).interval == model.value(name).interval
    assert found.verdict == "too-hard" and found.conclusions == model.conclusions
    assert found.table("status")["estimate"][3] == round(model["spr"], 2)
    assert "depletion" not in found and found.table("advice").row_count


def test_catches_give_depletion_for_the_years_wanted(capsys):
    options = [f"--{name.replace('_', '-')}={said}" for name, said in BIOLOGY.items()]
    lengths = fisatpy.read_lengths(BOOK, sheet="Lengths")
    year = lengths.samples[-1].date.year - 1
    options += [f"--catch={BOOK}#Catches", f"--years={year}", "--linf-male=45", "--draws=100"]
    assert main(["assess", str(BOOK), "--sheet=Lengths", *options, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    catch = fisatpy.read_table(BOOK, sheet="Catches")
    alone = fisatpy.run("integrated", lengths, catch, years=str(year), linf_male=45, **BIOLOGY)
    values = printed["values"]
    assert [values[n] for n in ("spr", "depletion")] == approx([alone["spr"], alone["depletion"]])
    check_one_story(values, printed["intervals"])
    assert values["m"] == 0.6 and printed["verdict"] in ("too-hard", "not-too-hard", "cannot-tell")
    levels = [caution["level"] for caution in printed["cautions"]]
    assert "note" in levels and levels == sorted(levels, key=["serious", "note"].index)


def test_poor_growth_gives_no_verdict_and_no_advice():
    project = fisatpy.assess(goatfish(), maturity_l50=15, ln_k_se=0.1, **HEAVY)
    assert fisatpy.estimates(project).verdict == "too-hard"
    fit = step(project, "cohort-fit")
    poor = (replace(v, number=1) if v.name == "growth_grade" else v for v in fit.result.values)
    fit = replace(fit, result=replace(fit.result, values=(*poor,)))
    found = fisatpy.estimates(project.with_item(fit))
    assert found.verdict == "cannot-tell" and "Growth is too little known" in found.conclusions[1]
    assert "advice" not in found.as_dict()["tables"]


def test_cross_checks_that_fail_stop_nothing_and_lose_no_input(heavy):
    broken = Configure(step(heavy, "catch-curve").id, {"first": 18, "last": 19}).apply(heavy)
    assert step(broken, "exploitation").trouble
    fit = replace(step(broken, "spawning-potential"), result=None, problem="It failed.")
    for project in (broken, broken.with_item(fit)):
        assert command_of(project, step(project, "integrated")).maturity_l50 == 15
    found = fisatpy.estimates(assessed(broken, STOCK, Known(growth="keep")))
    assert (found.verdict, found["spr"]) == ("too-hard", fisatpy.estimates(heavy)["spr"])
    assert {c.level for c in found.cautions if c.code == "analysis-failed"} == {"note"}


def test_a_project_without_the_model_has_its_classic_status_until_assessed_again(heavy):
    old = Remove(step(heavy, "integrated").id).apply(heavy)
    found = fisatpy.estimates(old)
    assert found.conclusions == step(old, "stock-status").result.conclusions and not found.verdict
    assert found["e"] == step(old, "exploitation").result["e"]
    again = assessed(old, STOCK, Known(growth="keep", large_fish="caught"))
    assert fisatpy.estimates(again).values == fisatpy.estimates(heavy).values


@pytest.mark.parametrize("file", sorted(FOLDER.glob("format-*.fisatpy")), ids=lambda f: f.stem)
def test_a_saved_projects_status_is_its_own(file):
    project = fisatpy.open_project(file)
    saved = step(project, "stock-status")
    assert saved.result.conclusions
    current = {i: replace(a, outdated=False) for i, a in project.analyses.items()}
    assert status_of(replace(project, analyses=current), STOCK) is saved.result


def test_a_real_sheet_gets_few_serious_cautions(shared):
    data = fisatpy.read_lengths(shared / "sheets/seatrout_field_rows.csv", unit="mm")
    found = fisatpy.estimates(fisatpy.assess(data, draws=100))
    assert sum(c.level == "serious" for c in found.cautions) <= 3 < len(codes(found))


def test_the_z_of_aged_fish_reaches_the_model_and_moves_its_own():
    stock, data = random_stock(0, months=(4, 4))
    project = fisatpy.assess(data, ages=aged_fish(stock, data, 0), draws=100)
    model, fit = (step(project, name) for name in ("integrated", "cohort-fit"))
    command = command_of(project, model)

    higher = replace(command, aged_z=2 * fit.result["z"], ln_aged_z_se=0.05).run()

    assert command.aged_z == fit.result["z"]
    assert command.ln_aged_z_se == pytest.approx(fit.result["ln_z_se"], rel=0.1)
    assert higher["z"] == pytest.approx(2 * fit.result["z"], rel=0.15)
    assert higher["spr"] < model.result["spr"]
