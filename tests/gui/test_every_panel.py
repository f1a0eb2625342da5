"""What must hold for the panel of every method."""

import pytest

from fisatpy.files.inputs import example_inputs
from fisatpy.gui.analysis_actions import add_method
from fisatpy.methods import TOPICS, catalogue
from fisatpy.model.commands import Batch, Run
from fisatpy.model.input_commands import AddExample
from tests.gui.driving import click_tab, nameless, panel, settle
from tests.support import example_result


def show_example(window, kind):
    document = window.document
    add = AddExample(kind.name, example_inputs(kind))
    analysis = add.apply(document.project).next_id - 1
    assert document.do("Try", Batch((add, Run(analysis, example_result(kind)))))
    document.select(analysis)
    settle()
    return panel(window, "analysis")


@pytest.mark.parametrize("topic", sorted({kind.topic for kind in catalogue()}, key=TOPICS.index))
def test_each_example_draws_all_its_pages(window, topic):
    for kind in (kind for kind in catalogue() if kind.topic == topic):
        shown = show_example(window, kind)
        tabs = shown.pages.tabs
        titles = [tabs.tabText(i) for i in range(tabs.count())]
        assert len(set(titles)) == len(titles), kind.name
        for title in titles:
            if len(titles) > 1:
                click_tab(tabs, title)
            slot = shown.pages.slots[0]
            assert slot.currentWidget() is not slot.message, kind.name
            assert not slot.grab().isNull()
        assert nameless(shown) == [], kind.name
        assert (window.width(), window.height()) == (1366, 745), kind.name
        window.document.undo()


def test_each_method_says_what_it_needs_when_added_to_nothing(window):
    for kind in catalogue():
        add_method(window.document, kind)
        shown = panel(window, "analysis")
        if any(parameter.required for parameter in kind.parameters.values()):
            assert shown.pages.slots[0].message.text().startswith(("Choose", "Enter")), kind.name
        window.document.undo()
