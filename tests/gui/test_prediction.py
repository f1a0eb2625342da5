"""What would a larger mesh do to yield and value? Asked of an assessed stock, with the mouse."""

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from pytest import approx

from fisatpy.methods.assessment.chain import AddStock
from fisatpy.model.commands import AddData
from tests.gui.driving import LEFT, choose, click, click_tab, drag, handle, panel, settle, type_into
from tests.support import STOCK, goatfish, step, table


def add_prediction(window):
    window.document.do("Open", AddStock("Goatfish", goatfish(), 28, {"linf": 23.1, "k": 0.59}))
    window.document.select(STOCK)
    settle()
    methods = window.menus.methods
    methods.aboutToShow.emit()
    choose(
        next(a.menu() for a in methods.actions() if a.text() == "Prediction"),
        "Thompson-Bell by length",
    )
    return panel(window, "analysis")


def fields_of(shown):
    return {name: field for (_, name), field in shown.form.fields.items()}


def result(window):
    return step(window.document.project, "thompson-bell").result


def test_the_mesh_slider_shows_the_change_in_yield_and_value(window):
    shown = add_prediction(window)
    fields = fields_of(shown)
    type_into(fields["price"].entry, "2,5")
    assert fields["price"].entry.text() == "2.5"

    slider, steps_before, seen = fields["mesh"].slider, window.document.history.position, []
    grip = QPoint(slider.width() // 4 + 3, slider.height() // 2)
    QTest.mousePress(slider, LEFT, pos=grip)
    for moved in (6, 12, 18):
        QTest.mouseMove(slider, grip + QPoint(moved, 0))
        settle()
        seen.append(result(window)["biomass_change"])
    QTest.mouseRelease(slider, LEFT, pos=grip + QPoint(18, 0))

    assert 0 < seen[0] < seen[1] < seen[2]
    assert [(tile.name, tile.unit) for tile in shown.readout.tiles[:2]] == [
        ("Yield change", "%"),
        ("Value change", "%"),
    ]
    assert result(window)["value_change"] == approx(result(window)["yield_change"])
    assert window.document.history.position == steps_before + 1
    window.document.undo()
    assert result(window)["yield_change"] == 0


def test_grades_are_typed_and_the_mesh_dragged_without_leaving_the_panel(window):
    shown = add_prediction(window)
    fields = fields_of(shown)
    type_into(fields["price"].entry, "1; 2; 4")
    type_into(fields["price_lengths"].entry, "14; 17")
    click_tab(shown.pages.tabs, "Mesh")
    figure = shown.pages.slots[0].figure
    drag(figure, handle(figure, "mesh"), (1.2, 0))
    tried = result(window).provenance.parameters
    assert (tried["effort"], tried["mesh"]) == approx((1, 1.2), abs=0.02)
    assert result(window)["trial_lc"] == approx(tried["mesh"] * tried["lc"])
    assert result(window)["value_change"] > result(window)["yield_change"] + 5


def test_prices_that_rise_with_size_reward_a_larger_mesh(window):
    shown = add_prediction(window)
    window.document.do("Import", AddData("Market", table(Length=[0, 14, 17], Price=[1, 2, 4])))
    prices = fields_of(shown)["prices"].list
    click(prices)
    view = prices.view()
    row = view.visualRect(view.model().index(prices.findText("Market"), 0)).center()
    QTest.mouseMove(view.viewport(), row)
    click(view.viewport(), row)

    click_tab(shown.pages.tabs, "Isopleths")
    figure = shown.pages.slots[0].figure
    drag(figure, handle(figure, "trial"), (1, 1.2))
    assert result(window).provenance.parameters["mesh"] == approx(1.2, abs=0.02)
    assert result(window)["value_change"] > result(window)["yield_change"] + 5
