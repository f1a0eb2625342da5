"""The report and the command line, run in the pseudo-language, show no unmarked text."""

import io
import json
import re
from dataclasses import replace

import docx
import openpyxl
import pytest

import fisatpy
from fisatpy.cli import self_test
from fisatpy.cli.checks import without_qt
from fisatpy.cli.main import COMMANDS, main
from fisatpy.files.manual import references
from fisatpy.files.sheets import ROLES
from fisatpy.files.workbook import write_workbook
from fisatpy.locations import SAMPLES
from fisatpy.messages import in_language
from fisatpy.methods import catalogue
from fisatpy.model.commands import Configure, Hold
from fisatpy.reports.blocks import PictureRow, Text
from fisatpy.reports.contents import compose
from fisatpy.reports.tables import comparison_sheets, stock_sheets
from fisatpy.reports.word import word_bytes
from tests.language.pseudo import Pseudo, fault_of, faults_in, words_in
from tests.support import STOCK

GOATFISH = SAMPLES / "goatfish.xlsx"
OWN = words_in("goatfish.xlsx", "Lengths", "Upeneus moluccensis")
KNOWN = "--temperature", "28", "--linf", "23.1", "--k", "0.59", "--draws", "100"


def faults(texts, own_words=frozenset()):
    return sorted({fault_of(text, OWN | own_words) for text in texts} - {""})


@pytest.fixture(scope="module", params=["given growth", "fitted", "out of date", "failed"])
def project(request):
    if request.param == "fitted":
        data = fisatpy.read_lengths(GOATFISH)
        return fisatpy.assess(data, species="Upeneus moluccensis", draws=100)
    project = without_qt.goatfish_project()
    if request.param == "failed":
        pauly = project.analyses_of(STOCK, "pauly-m")[0]
        return Configure(pauly.id, {"temperature": None}).apply(project)
    return Hold(STOCK, {"k": 0.3}).apply(project) if request.param == "out of date" else project


def test_the_report(project):
    with in_language(Pseudo()):
        report = compose(project, STOCK)
        word = docx.Document(io.BytesIO(word_bytes(replace(report, blocks=()), {})))
    texts = [report.title, word.sections[0].footer.paragraphs[0].text]
    for block in report.blocks:
        if isinstance(block, PictureRow):
            texts += [picture.caption for picture in block.pictures]
        else:
            texts += [block.text] if isinstance(block, Text) else sum(block.rows, block.headings)
    # Citations stay as they were published.
    cited = (*references().values(), *(kind.reference for kind in catalogue()))
    for citation in sorted(cited, key=len, reverse=True):
        texts = [text.replace(citation, "") for text in texts]
    assert len(texts) > 100 and faults(texts) == []
    assert faults_in([picture.figure for picture in report.pictures], OWN) == []


def test_the_reports_workbook(project, tmp_path):
    with in_language(Pseudo()):
        sheets = [*stock_sheets(project, STOCK), *comparison_sheets(project)]
        write_workbook(tmp_path / "a.xlsx", sheets)
    # The data keep English headings, by which the sheet is read again.
    sheets = [s for s in openpyxl.load_workbook(tmp_path / "a.xlsx") if s.title != "⟦Ðáţá⟧"]
    cells = [cell for sheet in sheets for row in (*sheet.values, [sheet.title]) for cell in row]
    texts = [cell for cell in cells if isinstance(cell, str)]
    assert len(texts) > 100 and faults(texts) == []


def printed(capsys, *words):
    with in_language(Pseudo()):
        try:
            main([*map(str, words)])
        except SystemExit as stop:
            assert stop.code == 0
    return "".join(capsys.readouterr())


@pytest.mark.parametrize(
    "words",
    [
        ["inspect", GOATFISH],
        ["run", "catch-curve", GOATFISH, "linf=23.1", "k=0.59"],
        ["run", "data-quality", GOATFISH],
        ["assess", GOATFISH, *KNOWN],
        ["assess", GOATFISH],
        ["assess", GOATFISH, "--out", GOATFISH],
        ["inspect", GOATFISH, "--where", "x"],
        ["run", "catch-curv"],
        ["run", "catch-curve"],
        ["run", "catch-curve", GOATFISH],
    ],
    ids=lambda words: " ".join(getattr(word, "name", word) for word in words),
)
def test_a_command_and_its_refusals(words, capsys):
    text = printed(capsys, *words)
    # Flags, the names of values and the codes of cautions are for scripts, and never change.
    bare = re.sub(r"(?m)--[\w-]+|^\w+  |\([a-z-]+\):|\w+=\w*", "", text)
    assert "⟦" in text and faults(bare.splitlines(), words_in(*words, "curve")) == []


def test_the_list_of_methods(capsys):
    lines = printed(capsys, "methods").splitlines()
    said = [line.split(": ", 1)[-1] for line in lines if not line.startswith("    ")]
    assert len(said) > len(catalogue()) and faults(said) == []


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_the_help(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    usage, _, text = printed(capsys, *command, "--help").partition("\n\n")
    own = words_in(usage, *COMMANDS, *ROLES)
    of_argparse = "positional arguments, options, show this help message and exit"
    own |= words_in(of_argparse, "show program's version number")
    assert "⟦" in text and faults(re.split(r"\s{2,}", text), own) == []


def test_the_self_test(capsys, monkeypatch):
    first = dict([next(iter(self_test.CHECKS.items()))])
    monkeypatch.setattr(self_test, "CHECKS", first)
    _, line, outcome = printed(capsys, "self-test").splitlines()
    assert faults([*line.split(": "), outcome]) == []


def test_json_is_the_same_in_every_language(capsys):
    words = ["assess", str(GOATFISH), *KNOWN, "--json"]
    main(words)
    assert json.loads(capsys.readouterr().out) == json.loads(printed(capsys, *words))
