from dataclasses import replace

import pytest
from pytest import approx

from fisatpy import FisatError, estimates
from fisatpy.model.commands import (
    AddAnalysis,
    AddData,
    Batch,
    Configure,
    Hold,
    Remove,
    ReplaceData,
    Run,
    UseDownstream,
)
from fisatpy.model.history import History
from fisatpy.model.links.sources import current_estimate
from fisatpy.model.project import Link, Project
from tests.support import SIX_DIGITS, STOCK, case, chained, codes, goatfish, step, table


@pytest.fixture(scope="module")
def project():
    return chained(goatfish(), 23.1, 0.59)


@pytest.fixture(scope="module")
def fitted(simulated):
    project = chained(simulated, 30, 1)
    fit = project.next_id
    return Batch((AddAnalysis("elefan", STOCK), Run(fit), UseDownstream(fit))).apply(project)


def test_the_chain_gives_paulys_goatfish_with_nothing_retyped(project):
    _, expected = case("catch_curve_goatfish")
    project = Configure(step(project, "catch-curve").id, {"last": 19.5}).apply(project)
    assert estimates(project)["e"] == approx(expected["exploitation_ratio"], rel=SIX_DIGITS)
    assert not any(analysis.trouble for analysis in project.analyses.values())


def test_a_change_flows_down_and_shares_the_rest(project):
    faster = Hold(STOCK, {"k": 1.18}).apply(project)
    assert estimates(faster)["z"] == approx(2 * estimates(project)["z"])
    assert step(faster, "length-vpa").result != step(project, "length-vpa").result
    assert step(faster, "restructure") is step(project, "restructure")


def test_estimates_say_where_they_came_from(project):
    origins = {n: current_estimate(project, STOCK, n).origin for n in ("linf", "m", "z")}
    assert origins == {"linf": "set by hand", "m": "Pauly's M", "z": "Length-converted catch curve"}
    assert current_estimate(project, STOCK, "z").value.interval


def test_z_below_m_still_gives_a_vpa_and_yield_curve(project):
    odd = Hold(STOCK, {"m": 5}).apply(project)
    assert {"z-below-m", "terminal-f-assumed"} <= codes(estimates(odd))
    assert "relative_yield" not in step(odd, "relative-yield").result
    assert "e_max" in estimates(odd)


def test_a_failure_is_named_downstream_and_harms_nothing_else(project):
    broken = Configure(step(project, "pauly-m").id, {"temperature": None}).apply(project)
    assert (
        step(broken, "length-vpa").problem == "Waiting for “Pauly's M”. Enter “Water temperature”."
    )
    assert step(broken, "length-vpa").result is None
    assert estimates(broken).as_dict()["values"].keys() == {"linf", "k", "z"}
    assert step(broken, "catch-curve") is step(project, "catch-curve")


def test_a_removed_source_leaves_a_plain_message(project):
    broken = Remove(step(project, "catch-curve").id).apply(project)
    assert "has been removed" in step(broken, "exploitation").problem
    assert Remove(STOCK).apply(project).analyses == {}


def test_a_loop_is_refused(project):
    loop = {"k": Link(step(project, "exploitation").id, "m")}
    with pytest.raises(FisatError, match="its own answer"):
        Configure(step(project, "growth-curve").id, loop).apply(project)


def test_a_link_converts_units(project):
    in_mm = replace(goatfish(), lower_limit=60, width=10, unit="mm")
    other, growth = project.next_id, step(project, "growth-curve").id
    borrowed = AddAnalysis("catch-curve", other, {"linf": Link(growth, "linf"), "k": 0.59})
    both = Batch((AddData("In mm", in_mm), borrowed)).apply(project)
    assert step(both, "catch-curve", other).result["z"] == approx(estimates(project)["z"])


def test_another_estimate_can_drive_the_chain(project):
    second = project.next_id
    added = AddAnalysis("catch-curve", STOCK, {"first": 15.5}).apply(project)
    assert estimates(added)["z"] == estimates(project)["z"]
    used = UseDownstream(second).apply(added)
    assert estimates(used)["z"] == used.analyses[second].result["z"]
    assert step(used, "left-arm-selection").result.provenance.parameters["first_full"] == 15.5


def test_a_slow_fit_goes_out_of_date_and_comes_back(fitted, simulated):
    assert estimates(fitted)["k"] == step(fitted, "elefan").result["k"]
    edited = ReplaceData(STOCK, replace(simulated, counts=simulated.counts + 1)).apply(fitted)
    assert step(edited, "elefan").outdated and "out-of-date" in codes(estimates(edited))
    assert current_estimate(edited, STOCK, "e").outdated
    assert ReplaceData(STOCK, simulated).apply(edited) == fitted


def test_a_rival_optimum_can_drive_the_chain(fitted):
    search = step(fitted, "elefan")
    rival = UseDownstream(search.id, "optima", 2).apply(fitted)
    assert estimates(rival)["k"] == search.result.table("optima")["k"][2]
    assert current_estimate(rival, STOCK, "k").origin == "ELEFAN search, no. 3"


def test_a_fit_that_began_from_the_curve_can_replace_it(fitted):
    refined = fitted.next_id
    start = Hold(STOCK, {"linf": 30, "k": 0.95})
    steps = (start, AddAnalysis("elefan-refine", STOCK), Run(refined), UseDownstream(refined))
    project = Batch(steps).apply(fitted)
    assert current_estimate(project, STOCK, "k").origin == "ELEFAN refinement"
    assert not project.outdated_under(step(project, "relative-yield").id)


def test_one_gesture_is_one_step_and_undo_is_exact(project):
    history = History(project)
    for k in (0.6, 0.7, 0.8):
        history.do("Drag K", Hold(STOCK, {"k": k}), gesture="drag")
    history.end_gesture()
    history.do("Drag K", Hold(STOCK, {"k": 0.9}), gesture="drag")
    history.do("No change", Hold(STOCK, {"k": 0.9}))
    assert [s.label for s in history.steps] == ["New project", "Drag K", "Drag K"]
    history.go_to(0)
    assert history.project is project
    history.do("Type L∞", Hold(STOCK, {"linf": 24}))
    assert len(history.steps) == 2


def test_a_refused_change_leaves_no_step(project):
    history = History(project)
    with pytest.raises(FisatError, match="K is -1"):
        history.do("Type K", Hold(STOCK, {"k": -1}))
    assert len(history.steps) == 1


def test_an_optional_table_is_not_taken_from_the_data_in_hand():
    project = AddData("Tags", table(length=[10, 20])).apply(Project())
    added = AddAnalysis("length-vpa", STOCK).apply(project)
    assert step(added, "length-vpa").settings["m_at_length"] is None
