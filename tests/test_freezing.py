"""What the frozen program needs is on the build's lists. packaging/check.py tries a real build."""

import importlib
import pkgutil
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.utils import canonicalize_name

import fisatpy
from fisatpy.locations import MANUAL, RESOURCES, SAMPLES
from fisatpy.methods import catalogue

ROOT = RESOURCES.parent
SOURCE = "\n".join(path.read_text("utf-8") for path in (ROOT / "fisatpy").rglob("*.py"))


@pytest.fixture
def bundle(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    names = ("contents", "packages", "tools", "notices")
    return SimpleNamespace(**{name: importlib.import_module(f"bundle.{name}") for name in names})


def test_every_module_is_frozen_and_can_be_found_by_name(bundle):
    frozen = {name for name in bundle.contents.hidden_imports() if name.startswith("fisatpy.")}
    assert frozen == {module.name for module in pkgutil.walk_packages(fisatpy.__path__, "fisatpy.")}
    assert {kind.__module__ for kind in catalogue()} <= frozen


def test_every_part_of_scipy_and_qt_that_is_used_is_frozen(bundle):
    used = set(re.findall(r"\b(?:scipy\.[a-z]\w+|PySide6\.Qt\w+)", SOURCE))
    assert {"scipy.optimize", "PySide6.QtSvg"} <= used <= set(bundle.contents.hidden_imports())


def test_every_imported_package_is_a_pinned_dependency(bundle):
    imported = set(re.findall(r"(?m)^ *(?:from|import) (\w+)[\w.]*(?: import | as |$)", SOURCE))
    assert not imported & set(bundle.contents.UNUSED)
    wanted = {line.partition("==")[0] for line in bundle.packages.requirements()}
    owners = packages_distributions()
    for name in imported - sys.stdlib_module_names - {"fisatpy", "shiboken6"}:
        assert wanted & set(map(canonicalize_name, owners[name])), name


def test_resources_and_samples_go_where_the_program_looks(bundle):
    placed = {f"{folder}/{Path(file).name}" for file, folder in bundle.contents.data_files()}
    examples = (file.partition("#")[0] for k in catalogue() for file in k.example.files.values())
    needed = {*MANUAL.rglob("*.*"), *RESOURCES.glob("icons/*"), *(SAMPLES / f for f in examples)}
    assert {f"fisatpy/_bundled/{path.relative_to(ROOT).as_posix()}" for path in needed} <= placed

    build = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]
    in_wheel = set(build["targets"]["wheel"]["force-include"].values())
    assert in_wheel == {"/".join(name.split("/")[:3]) for name in placed}


@pytest.mark.parametrize(
    ("dependency", "message"),
    [("New_Thing>=1", "new-thing has no pinned version"), ("numpy>=99", "numpy>=99 is needed")],
)
def test_a_dependency_without_a_fitting_pin_stops_the_build(bundle, dependency, message):
    with pytest.raises(SystemExit, match=message):
        bundle.packages.pinned([dependency])


def test_a_download_that_has_changed_stops_the_build(bundle, tmp_path):
    checksum = "0" * 64
    (bundle.tools.emptied(tmp_path / checksum[:12]) / "python.tar.gz").write_text("changed")
    with pytest.raises(SystemExit, match="not the file that was pinned"):
        bundle.packages.download("unused==1", checksum, tmp_path)


def test_a_package_without_a_licence_stops_the_build(bundle, tmp_path):
    record = bundle.tools.emptied(tmp_path / "thing-1.dist-info")
    (record / "METADATA").write_text("Name: thing\nVersion: 1\n")
    with pytest.raises(SystemExit, match="thing has no licence"):
        bundle.notices.write_notices(tmp_path, tmp_path, {})

    (record / "LICENSE").write_text("Use it freely.")
    (record / "RECORD").write_text("thing-1.dist-info/LICENSE,,\n")
    bundle.notices.write_notices(tmp_path, tmp_path, {})
    notices = (tmp_path / bundle.notices.NOTICES).read_text("utf-8")
    assert "Use it freely." in notices and "GNU LESSER GENERAL PUBLIC LICENSE" in notices
    assert "FishBase" in notices and "non-commercial" in notices
