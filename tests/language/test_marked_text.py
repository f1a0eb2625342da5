"""All text for users is marked, in whole sentences, and each method has the one plain shape."""

from functools import cache

import pytest

from fisatpy.messages import msg
from fisatpy.methods import catalogue
from fisatpy.model.result import Value
from tests.language import source_check, templates
from tests.language.pseudo import faults_in, method_faults
from tests.language.source_check import source_faults
from tests.support import shape_faults

every_method = pytest.mark.parametrize("kind", catalogue(), ids=lambda kind: kind.name)


def test_the_source_has_no_unmarked_or_spliced_text():
    paths = templates.source_files()
    assert [fault for path in paths for fault in source_faults(path)] == []


@every_method
def test_all_that_a_method_says_can_be_translated(kind):
    assert method_faults(kind) == []


@every_method
def test_a_method_has_one_compute_and_at_most_two_levels(kind):
    assert shape_faults(kind) == []


def test_the_pseudo_language_shows_what_is_unmarked_or_spliced():
    label = msg("Stage")
    clause = msg("out of date: update it to see its changes")
    assert not faults_in(msg("{label} must be a number.", label=label))
    assert faults_in(Value("mean", f"{label}, mean", 1.0))
    assert faults_in(label.lower())
    assert faults_in(msg("{label} must be a number.", label=clause))[0].startswith("spliced")


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('words = "Too few fish"', "unmarked"),
        ('FisatError(f"Only {n} fish.")', "one literal"),
        ('FisatError("Only {n} fish.", count=1)', "no argument"),
        ('FisatError("Only {n.real} fish.", n=1)', "placeholder"),
        ('FisatError("Check the row(s).")', "plural"),
        ('words = msg("Mean") + ending', "spliced"),
        ("analysis.problem.startswith(start)", "compared"),
    ],
)
def test_the_source_check_finds(line, fault, tmp_path, monkeypatch):
    (tmp_path / "fisatpy").mkdir()
    (tmp_path / "fisatpy" / "errors.py").write_text(line + "\n", "utf-8")
    monkeypatch.setattr(templates, "ROOT", tmp_path)
    monkeypatch.setattr(source_check, "ROOT", tmp_path)
    for name in ("tree_of", "slots", "_methods_taking_prose"):
        fresh = cache(getattr(templates, name).__wrapped__)
        monkeypatch.setattr(templates, name, fresh)
        monkeypatch.setattr(source_check, name, fresh, raising=False)
    assert fault in source_faults("fisatpy/errors.py")[0]
