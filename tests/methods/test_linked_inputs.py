"""What a linked analysis takes unasked is right for it, or brings a caution."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fisatpy import run
from fisatpy.methods.assessment.chain import AddStock
from fisatpy.model.commands import AddAnalysis, Configure, Hold
from fisatpy.model.project import Project
from tests.support import chained, codes, goatfish, step


@pytest.mark.parametrize(
    ("name", "settings"),
    [("yield-per-recruit", {"winf": 120}), ("relative-yield", {}), ("thompson-bell", {})],
)
def test_a_prediction_says_when_it_ignores_seasonal_growth(name, settings):
    project = AddAnalysis(name, 1, settings).apply(chained(goatfish(), 23.1, 0.59))
    assert "seasonal-growth-ignored" not in codes(step(project, name).result)
    project = Hold(1, {"amplitude": 0.6}).apply(project)
    assert "seasonal-growth-ignored" in codes(step(project, name).result)


@pytest.mark.parametrize("name", ["simplified-catch-curve", "jones-van-zalinge"])
def test_z_over_k_does_not_wait_for_k(name):
    project = AddStock("Goatfish", goatfish(), held={"linf": 23.1}).apply(Project())
    found = step(AddAnalysis(name, 1).apply(project), name).result
    assert found["z_over_k"] == run(name, goatfish(), linf=23.1)["z_over_k"]


def test_a_typed_first_full_class_does_not_take_another_classs_fitted_count():
    project = chained(goatfish(), 23.1, 0.59)
    arm = step(project, "left-arm-selection")
    fitted = step(project, "catch-curve").result["first_full_count"]
    assert arm.result.table("selection")["available"][-1] == approx(fitted)
    typed = step(Configure(arm.id, {"first_full": 12.5}).apply(project), "left-arm-selection")
    assert typed.result.table("selection")["probability"][-1] == 1


def test_months_dated_by_the_rule_of_thumb_for_t0_bring_a_caution(simulated):
    project = chained(simulated, 32, 0.8)
    for name in ("growth-indices", "recruitment-pattern"):
        project = AddAnalysis(name, 1).apply(project)
    assert "months-rest-on-t0" in codes(step(project, "recruitment-pattern").result)


@pytest.mark.parametrize(
    ("name", "settings", "value", "direction"),
    [
        ("mean-length-z", {"linf": 32, "k": 0.8, "first_full": 14.5}, "z", 1),
        ("jones-van-zalinge", {"linf": 32, "k": 0.8, "last": 20.5}, "z", 1),
        ("length-vpa", {"linf": 32, "k": 0.8, "m": 1.5}, "mean_f", 1),
        ("powell-wetherall", {}, "linf", -1),
        ("maximum-length", {}, "lmax", -1),
    ],
)
def test_leaving_out_the_largest_classes_brings_a_caution(
    simulated, name, settings, value, direction
):
    largest = tuple(np.flatnonzero(simulated.midlengths > 30).tolist())
    whole, cut = (
        run(name, replace(simulated, left_out=rows), **settings) for rows in ((), largest)
    )
    assert "largest-classes-left-out" in codes(cut) - codes(whole)
    assert direction * (cut[value] - whole[value]) > 0
