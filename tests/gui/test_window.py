import threading
from graphlib import TopologicalSorter

import grimp
import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from fisatpy import estimates, save_project
from fisatpy.gui.dialogs.method_search import MethodSearch
from fisatpy.gui.look import choose_scheme
from fisatpy.gui.samples import SAMPLE_STOCKS
from fisatpy.model.commands import Fit, Hold, Rename
from tests.gui.driving import (
    LEFT,
    answer_question,
    choose,
    click,
    click_cell,
    click_tool,
    finish_jobs,
    message_shown,
    open_window,
    panel,
    settle,
    type_into,
)
from tests.support import STOCK, chained, goatfish, step


def test_published_samples_open_fully_assessed(window):
    for stock in SAMPLE_STOCKS[1:]:
        click(window.start_screen.buttons[stock.name])
        assert estimates(window.document.project)["e_max"] > 0
        assert panel(window, "growth").pages.slots[0].figure.isVisible()
        click_tool(window, window.menus.undo)


def test_arrow_keys_move_the_curve_from_the_figure_and_the_fields(assessed):
    growth = panel(assessed, "growth")
    figure = growth.pages.slots[0].figure
    QTest.keyClick(figure, Qt.Key.Key_Up)
    QTest.keyClick(figure, Qt.Key.Key_Right)
    QTest.keyClick(growth.form.fields["growth-curve", "k"].entry, Qt.Key.Key_Down)
    curve = step(assessed.document.project, "growth-curve").result
    assert (curve["linf"], curve["anchor"], curve["k"]) == (32.16, 0.01, 0.79)


def test_a_bad_number_is_explained_and_the_field_shows_what_is_in_use(assessed):
    entry = panel(assessed, "growth").form.fields["growth-curve", "k"].entry
    type_into(entry, "-1")
    assert "K is -1. It must be at least" in assessed.banner.label.text() and entry.text() == "0.8"


def test_undo_works_while_a_field_has_the_keyboard(assessed):
    entry = panel(assessed, "growth").form.fields["growth-curve", "k"].entry
    type_into(entry, "0.5")
    QTest.keyClick(entry, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert estimates(assessed.document.project)["k"] == 0.8


def test_a_typed_value_can_be_linked_again(assessed):
    curve, linked = panel(assessed, "catch-curve"), estimates(assessed.document.project)["m"]
    field = curve.form.fields["exploitation", "m"]
    type_into(field.entry, "9")
    assert "Z (2" in curve.notes.toPlainText() and assessed.workspace.estimates.tiles[4].doubtful
    field.fill_sources(sources := QMenu(field))
    choose(sources, "From Pauly's M")
    assert estimates(assessed.document.project)["m"] == linked


def test_too_few_points_leave_the_figure_to_put_it_right_on(assessed):
    curve = panel(assessed, "catch-curve")
    type_into(curve.form.fields["catch-curve", "last"].entry, "12")
    assert curve.pages.slots[0].figure.isVisible()
    assert "at least three points" in curve.notes.toPlainText()
    assert "Waiting for" in panel(assessed, "yield").pages.slots[0].message.text()
    assert "Terminal F was taken as equal to M" in panel(assessed, "vpa").notes.toPlainText()


def test_the_tree_and_the_history_follow_clicks(assessed):
    document, tree = assessed.document, panel(assessed, "project").tree
    [row] = tree.findItems("Length-structured VPA", Qt.MatchFlag.MatchRecursive)
    click(tree.viewport(), tree.visualItemRect(row).center())
    assert assessed.workspace.panels["vpa"].pages.slots
    QTest.keyClick(tree, Qt.Key.Key_Delete)
    assert not document.project.analyses_of(STOCK, "length-vpa")
    click_cell(panel(assessed, "history").list, 1)
    assert document.project.analyses_of(STOCK, "length-vpa")
    tree.topLevelItem(0).setText(0, "<b>x</b> & y")
    settle()
    assert document.data_set.name == "<b>x</b> & y"
    assert "&lt;b&gt;" in tree.topLevelItem(0).toolTip(0)


def test_figures_and_tables_export(assessed, pick_file, tmp_path):
    menu = panel(assessed, "vpa").pages.export_menu
    for name, entry in (("chart.svg", "Save figure"), ("classes", "Save table")):
        pick_file(tmp_path / name)
        choose(menu, entry)
    assert "<svg" in (tmp_path / "chart.svg").read_text()
    assert openpyxl.load_workbook(tmp_path / "classes.xlsx").active["A1"].value == "Midlength (cm)"
    choose(menu, "Copy table")
    assert QApplication.clipboard().text().startswith("Midlength (cm)\tCatch")


def test_a_damaged_project_leaves_the_open_one_alone(assessed, pick_file, tmp_path):
    before = assessed.document.project
    (tmp_path / "bad.fisatpy").write_bytes(b"PK\3\4 cut short")
    pick_file(tmp_path / "bad.fisatpy")
    click_tool(assessed, assessed.menus.open_project)
    finish_jobs(assessed)
    assert "is damaged" in message_shown(assessed) and assessed.document.project is before


def test_a_dropped_project_opens(window, tmp_path):
    save_project(chained(goatfish(), 23.1, 0.59), tmp_path / "a.fisatpy")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(tmp_path / "a.fisatpy"))])
    plain = Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, dropped, LEFT, plain))
    settle()
    finish_jobs(window)
    assert window.document.path == tmp_path / "a.fisatpy"


def test_closing_asks_about_unsaved_work(assessed):
    answer_question("Cancel")
    assert not assessed.close() and assessed.isVisible()


def test_the_layout_is_remembered_and_can_be_reset(assessed):
    assessed.workspace.docks["history"].close()
    assessed.workspace.remember_layout()
    again = open_window()
    assert again.workspace.docks["history"].isHidden()
    again.close()
    choose(assessed.menus.view, "Reset the layout")
    assert assessed.workspace.docks["history"].isVisible()


def test_figures_follow_the_colour_scheme(assessed):
    figure = panel(assessed, "growth").pages.slots[0].figure
    for scheme, is_dark in (("dark", True), ("light", False)):
        choose_scheme(scheme)
        settle()
        assert (figure.grab().toImage().pixelColor(1, 1).lightness() < 128) is is_dark


def test_a_method_is_found_by_typing_and_comes_linked(assessed):
    click_tool(assessed, assessed.menus.find)
    search = assessed.findChild(MethodSearch)
    QTest.keyClicks(search.search, "elefan score of")
    assert "L∞" in search.about.text()
    click(search.add_button)
    assert assessed.document.selected.result.provenance.parameters["linf"] == 32


@pytest.mark.parametrize("interruption", ["cancel", "edit", "undo"])
def test_a_superseded_fit_never_arrives(assessed, interruption):
    document = assessed.document
    document.do("Rename", Rename(STOCK, "Other"))
    document.fit("Fit", Fit("elefan", STOCK))
    {
        "cancel": document.jobs.cancel,
        "edit": lambda: document.do("Window", Hold(STOCK, {"window": 7})),
        "undo": document.undo,
    }[interruption]()
    finish_jobs(assessed)
    document.jobs.stop()
    settle()
    assert not document.project.analyses_of(STOCK, "elefan")


def test_work_runs_off_the_windows_thread_and_answers_on_it(window):
    threads = []
    window.document.jobs.start(
        "Work",
        lambda progress: threading.get_ident(),
        lambda worker: threads.extend([worker, threading.get_ident()]),
    )
    finish_jobs(window)
    assert threads[0] != threads[1] == threading.get_ident()


def test_the_strip_marks_an_estimate_whose_source_has_a_caution(assessed):
    strip = assessed.workspace.estimates
    assert not strip.tiles[0].doubtful
    assessed.document.do("Set", Hold(assessed.document.stock, {"linf": 20}))
    assert strip.tiles[0].unit == "cm ▲" and "longer than L∞" in strip.tiles[0].tip


def test_no_modules_of_the_window_import_each_other_in_a_circle():
    graph = grimp.build_graph("fisatpy", cache_dir=None)
    modules = graph.find_descendants("fisatpy.gui")
    order = TopologicalSorter({m: graph.find_modules_directly_imported_by(m) for m in modules})
    assert modules <= set(order.static_order())
