"""What must hold for every method. A new one is tested here without a word being added."""

import json
import re

import pytest

from fisatpy.errors import FisatError, ProgramFault
from fisatpy.files.manual import section_of
from fisatpy.files.records import converter
from fisatpy.methods import catalogue
from fisatpy.model.result import Result
from tests.revisions import numbers, recorded
from tests.support import example_result, example_settings
from tests.surface import method_names, program_names, promised
from tests.validation import PAGE, checks, page

every_method = pytest.mark.parametrize("kind", catalogue(), ids=lambda kind: kind.name)


@every_method
def test_it_is_fully_declared(kind):
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", kind.name)
    assert kind.title and kind.reference and kind.summary().endswith(".")
    assert all(parameter.label for parameter in kind.parameters.values())
    assert set(kind.holds) <= kind.parameters.keys()


@every_method
def test_it_has_a_manual_section(kind):
    section = section_of(kind.name)
    assert section is not None and section.heading == kind.title


def test_every_method_is_validated():
    assert checks().keys() == {kind.name for kind in catalogue()}
    assert PAGE.read_text("utf-8") == page(), "run: python -m tests.validation"


def test_no_method_function_or_flag_that_was_offered_is_gone():
    offered = promised()
    assert offered.pop("fisatpy") <= set(program_names())
    assert offered.keys() == {kind.name for kind in catalogue()}, "run: python -m tests.surface"


@every_method
def test_its_example_gives_a_result_that_survives_saving(kind):
    result = example_result(kind)

    assert not result.problem
    assert promised()[kind.name] <= set(method_names(kind))
    assert result.values or result.tables or result.lengths
    for named in (result.values, result.tables, result.figures):
        assert len({thing.name for thing in named}) == len(named)
    for table in result.tables:
        assert {len(column.cells) for column in table.columns} == {table.row_count}
    json.dumps(result.as_dict(), allow_nan=False)
    saved = json.dumps(converter().unstructure(result), allow_nan=False)
    assert converter().structure(json.loads(saved), Result) == result


@every_method
def test_its_numbers_do_not_change_without_a_new_revision(kind):
    """If only the example changed, remove its line and run: python -m tests.revisions"""
    revision, old = recorded().get(kind.name, (0, {}))
    assert kind.revision >= revision
    if kind.revision == revision:
        now = numbers(example_result(kind))
        # Searches stop at slightly different points on different machines.
        close = pytest.approx(old, rel=0.02 if kind.slow else 1e-3, abs=1e-6)
        assert {name: now.get(name) for name in old} == close, "raise the method's revision"


@pytest.mark.parametrize("kind", [k for k in catalogue() if not k.slow], ids=lambda k: k.name)
def test_an_extreme_number_gives_a_result_or_a_plain_message(kind):
    faults = []
    for name in (name for name, p in kind.parameters.items() if p.kind in ("number", "integer")):
        for extreme in (0, -1, 1e-9, 1, 1e9):
            try:
                result = kind.create(example_settings(kind) | {name: extreme}).run()
                json.dumps(converter().unstructure(result), allow_nan=False)
            except ProgramFault:
                faults.append(f"{name}={extreme}")
            except FisatError as error:
                assert not re.search(r"\bnan\b", str(error))
    assert faults == []
