"""A choice made for a sample stays with it when the editor removes another."""

from dataclasses import replace

import pytest

from fisatpy import FisatError
from fisatpy.model import length_edits
from fisatpy.model.commands import AddAnalysis, AddData, Batch, ReplaceData
from fisatpy.model.project import Link, Project
from fisatpy.model.recompute import command_of


def with_method(data, method, **settings):
    return Batch((AddData("Stock", data), AddAnalysis(method, 1, settings))).apply(Project())


def without(project, *columns):
    data = length_edits.without_samples(project.data_sets[1].data, columns)
    return ReplaceData(1, data).apply(project)


def forced_point(project):
    return command_of(project, project.analyses[2]).through


@pytest.fixture
def forced(simulated):
    return with_method(simulated, "elefan", through_sample=5, through_length=15.5)


def test_a_forced_curve_keeps_its_date(forced):
    assert forced_point(without(forced, 0, 2, 7)) == forced_point(forced)


def test_a_curve_forced_through_a_removed_sample_asks_for_another(forced):
    with pytest.raises(FisatError, match="Through sample"):
        forced_point(without(forced, 4))


def test_renaming_and_adding_samples_moves_nothing(forced, simulated):
    data = length_edits.with_samples_added(
        length_edits.with_sample_changed(simulated, [4], label="A"), 2
    )
    assert ReplaceData(1, data).apply(forced).analyses[2].settings["through_sample"] == 5


def rows_of(project, label):
    modes = project.analyses[2].result.table("modes")
    return modes["mean"][[own == label for own in modes["label"]]].tolist()


@pytest.mark.parametrize(
    ("method", "marks"),
    [
        ("bhattacharya", {"runs": (2, 0, 0, 4, 14.5, 19.5)}),
        ("probability-paper", {"cuts": (2, 0, 4, 14)}),
        ("normsep", {"starts": (2, 0, 4, 17.5)}),
    ],
)
def test_marks_on_undated_samples_follow_them(simulated, method, marks):
    undated = replace(simulated, samples=tuple(replace(s, date=None) for s in simulated.samples))
    marked, label = with_method(undated, method, **marks), undated.samples[3].label
    assert rows_of(marked, label) != rows_of(with_method(undated, method), label)
    for column in (0, 1):
        assert rows_of(without(marked, column), label) == rows_of(marked, label)


def test_petersens_sample_is_followed_through_the_table_of_means(simulated):
    add = AddAnalysis("petersen", 1, {"table": Link(2, "modes"), "sample": 9})
    project = add.apply(with_method(simulated, "bhattacharya"))
    before, after = (p.analyses[3].result for p in (project, without(project, 0)))
    assert after["sample"] == 8 and after.table("ages") == before.table("ages")
