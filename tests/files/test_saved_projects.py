"""A project saved by any release opens whole."""

import io
import json
import zipfile
from dataclasses import replace

import pytest

from fisatpy import estimates, open_project, results, save_project
from fisatpy.files.project_file import FORMAT_VERSION, project_bytes
from fisatpy.model.commands import AddData, Hold, Rename, updating
from fisatpy.model.method import find_method
from fisatpy.model.project import Project
from fisatpy.progress import no_progress
from fisatpy.reports.blocks import Text
from fisatpy.reports.contents import compose
from tests.files.saved_projects import CURRENT, FOLDER, contents
from tests.support import STOCK, chained, codes, goatfish, step

NAME = "ปลาทู <b>"

every_version = pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))


@every_version
def test_it_opens_whole_and_its_links_still_work(version):
    path = FOLDER / f"format-{version}.fisatpy"
    project = open_project(path)
    assert contents(project) == json.loads(path.with_suffix(".json").read_text())
    slow, fast = (estimates(Hold(STOCK, {"k": k}).apply(project), NAME) for k in (0.5, 1))
    assert fast["z"] == pytest.approx(2 * slow["z"])


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        found = {name: archive.read(name) for name in archive.namelist()}
    found = {
        name: json.loads(text) if name.endswith(".json") else text for name, text in found.items()
    }
    del found["project.json"]["saved_by"]
    return found


def test_what_is_saved_does_not_change_without_a_new_format_version():
    assert members(project_bytes(open_project(CURRENT))) == members(CURRENT.read_bytes())


def test_a_result_of_an_older_revision_is_readable_and_cautioned():
    project = open_project(FOLDER / "format-1.fisatpy")
    fit = step(project, "cohort-fit")
    read = results(project, NAME)[fit.name]
    assert read.values == fit.result.values and fit.wants_update
    assert "other-revision" in codes(read) & codes(estimates(project, NAME))
    assert "FiSATpy 0.1.0" in read.cautions[0].message
    assert "other-revision" not in codes(results(project, NAME)["Growth curve"])


def test_the_report_names_the_version_that_made_the_results():
    report = compose(open_project(FOLDER / "format-1.fisatpy"), STOCK)
    texts = [block.text for block in report.blocks if isinstance(block, Text)]
    assert "results from FiSATpy 0.1.0" in texts[1] and "Made with" not in texts[1]
    assert "FiSATpy 0.1.0 worked this out. This version does it differently." in texts


def test_a_corrected_quick_method_keeps_its_result_until_updated(tmp_path, monkeypatch):
    save_project(chained(goatfish(), 23.1, 0.59), tmp_path / "old.fisatpy")
    kind = find_method("pauly-m")
    compute = kind.compute
    monkeypatch.setattr(kind, "revision", kind.revision + 1)
    monkeypatch.setattr(kind, "compute", lambda m, p: compute(replace(m, temperature=20), p))

    old = Rename(STOCK, "Goatfish").apply(open_project(tmp_path / "old.fisatpy"))
    new = updating(old, no_progress).project
    assert [a.method for a in old.analyses.values() if a.wants_update] == ["pauly-m"]
    assert "other-revision" in codes(estimates(old)) - codes(estimates(new))
    assert estimates(new)["m"] < estimates(old)["m"] and estimates(new)["e"] > estimates(old)["e"]
    assert not any(a.wants_update for a in new.analyses.values())


def test_the_species_is_saved_and_only_then_changes_the_digest(tmp_path):
    old = open_project(FOLDER / "format-1.fisatpy")
    data = old.data_sets[STOCK].data
    assert data.digest == step(old, "cohort-fit").result.provenance.inputs["data"]
    named = replace(data, species="Upeneus")
    save_project(AddData("Named", named).apply(Project()), tmp_path / "named.fisatpy")
    assert open_project(tmp_path / "named.fisatpy").data_sets[STOCK].data.used.species == "Upeneus"
    assert named.digest != data.digest
