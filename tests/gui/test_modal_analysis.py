"""From length samples to the stock's growth curve, by the mouse alone."""

from dataclasses import replace

from pytest import approx

from fisatpy.files.project_file import open_project, save_project
from fisatpy.gui.analysis_actions import add_method
from fisatpy.methods.assessment.chain import AddStock
from fisatpy.methods.shared.table_times import decimal_years
from fisatpy.model.commands import Configure
from fisatpy.model.method import find_method
from tests.gui.driving import (
    click,
    click_cell,
    click_point,
    click_tab,
    drag,
    finish_jobs,
    handle,
    panel,
    settle,
)
from tests.support import codes, step


def add(window, method):
    add_method(window.document, find_method(method))
    settle()
    return panel(window, "analysis")


def answer(window, method):
    return step(window.document.project, method).result


def test_bhattacharya_to_linked_means_to_growth_in_millimetres(window, simulated, tmp_path):
    document = window.document
    data = replace(simulated, lower_limit=40, width=10, unit="mm")
    document.do("Add", AddStock("Stock", data, 27), select=True)

    figure = add(window, "bhattacharya").pages.slots[0].figure
    suggested = answer(window, "bhattacharya")
    first = suggested["mean_1"]
    click_point(figure, first, 20)
    assert answer(window, "bhattacharya")["components"] == suggested["components"] - 1
    click_point(figure, first, 20)
    assert answer(window, "bhattacharya")["mean_1"] == approx(first, rel=0.02)
    before, (x, y) = answer(window, "bhattacharya"), handle(figure, "0 1")
    drag(figure, (x, y), (x - 10, y))
    assert handle(figure, "0 1")[0] == x - 10
    assert answer(window, "bhattacharya")["mean_1"] != before["mean_1"]
    document.undo()
    assert answer(window, "bhattacharya") is before
    squares = next(p for p in figure.figure.layers if getattr(p, "shape", "") == "square")
    click_point(figure, squares.x[4], squares.y[4])
    assert step(document.project, "bhattacharya").settings["sample"] == 5

    shown = panel(window, "analysis")
    click_tab(shown.pages.tabs, "Estimates")
    click(shown.next_button)
    assert shown.pages.tabs.currentIndex() == 0
    assert "suggested-links" in codes(answer(window, "link-means"))
    document.do("Start afresh", Configure(document.analysis().id, {"suggested": "none"}))
    modes = before.table("modes")
    for birth in (2023.3, 2024.3):
        for time in data.times[[0, 2, 4, 7, 9, 11]]:
            means = modes["mean"][decimal_years(modes.as_data(), "date") == time]
            expected = 320 * (1 - 2.718 ** (-0.8 * (time - birth)))
            if abs(means - expected).min() < 15:
                click_point(
                    shown.pages.slots[0].figure, time, means[abs(means - expected).argmin()]
                )
    assert answer(window, "link-means")["links"] == 5 + 2

    click(shown.next_button)
    click(shown.use_button)
    curve = answer(window, "growth-curve")
    assert (curve["linf"], curve["k"]) == (approx(320, rel=0.1), approx(0.8, rel=0.2))
    assert curve["k"] == answer(window, "gulland-holt")["k"]
    assert answer(window, "catch-curve")["z"] == approx(2.4, rel=0.25)

    document.select(step(document.project, "bhattacharya").id)
    click(shown.next_button)
    assert document.analysis() is step(document.project, "link-means")

    save_project(document.project, tmp_path / "modes.fisatpy")
    assert open_project(tmp_path / "modes.fisatpy") == document.project


def test_the_surface_and_the_comparison_set_the_curve(window, simulated):
    window.document.do("Add", AddStock("Stock", simulated, 27), select=True)
    shown = add(window, "elefan-surface")
    click(shown.run_button)
    finish_jobs(window)
    click_point(shown.pages.slots[0].figure, 30, 1.5)
    curve = answer(window, "growth-curve")
    assert (curve["linf"], curve["k"]) == approx((30, 1.5), rel=0.02)

    click(shown.use_button)
    surface = answer(window, "elefan-surface")
    assert answer(window, "growth-curve")["k"] == surface["k"]

    click(panel(window, "growth").compare_button)
    click_point(shown.pages.slots[0].figure, curve["linf"], curve["k"])
    assert answer(window, "growth-curve").values == curve.values
    click_tab(shown.pages.tabs, "Estimates")
    click_cell(shown.pages.slots[0].table, 0)
    assert answer(window, "growth-curve")["k"] == surface["k"]


def test_powell_wetherall_leads_to_a_k_scan_before_growth_is_set(window, simulated):
    window.document.do("Add", AddStock("Stock", simulated, 27), select=True)
    shown = add(window, "powell-wetherall")
    click(shown.next_button)
    click(shown.run_button)
    finish_jobs(window)
    click(shown.use_button)
    curve = answer(window, "growth-curve")
    assert curve["linf"] == answer(window, "powell-wetherall")["linf"]
    assert curve["k"] == answer(window, "elefan-k-scan")["k"]
