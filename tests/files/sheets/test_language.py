"""What the reader says can be translated, and what it must read again is not."""

import random

import openpyxl

from fisatpy.errors import FisatError
from fisatpy.files import sheets
from fisatpy.files.data_export import export_to_excel
from fisatpy.files.records import converter
from fisatpy.files.workbook import VALUE_HEADINGS, clipboard_text, write_workbook
from fisatpy.messages import in_language, msg, tr
from fisatpy.model.caution import Caution
from tests.files.sheets.helpers import lines
from tests.files.sheets.test_fuzzing import OPTIONS, TEXTS, with_cells_changed
from tests.language.pseudo import Pseudo, faults_in, words_in

# Values of options, which are typed as they are, and names that the reader gives to cells.
NOT_TRANSLATED = "sheet-per-sample Heading Column Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


def all_said(text, options):
    try:
        return sheets.interpret(sheets.workbook_from_text(text, "x"), options).data.cautions
    except FisatError as error:
        return (Caution("refused", str(error)),)


def test_cautions_and_refusals_can_be_translated_even_after_saving():
    rng, records = random.Random(0), converter()
    spoiled = [(with_cells_changed(text, rng), rng.choice(OPTIONS)) for text in TEXTS * 2]
    codes = set()
    for text, options in [*((text, {}) for text in TEXTS), *spoiled]:
        said = all_said(text, sheets.ReadOptions(**options))
        reopened = records.structure(records.unstructure(said), list[Caution])
        assert faults_in(reopened, words_in(text, NOT_TRANSLATED)) == []
        codes |= {caution.code for caution in said}
    assert len(codes) > 20


def test_a_workbook_and_the_clipboard_are_in_the_users_language(tmp_path):
    with in_language(Pseudo()):
        write_workbook(tmp_path / "a.xlsx", {msg("Estimates"): [VALUE_HEADINGS, ["Value"]]})
        copied, title, first = clipboard_text([VALUE_HEADINGS]), tr("Estimates"), tr("Estimate")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")[title]
    assert sheet["A1"].value == copied.split("\t")[0] == first != "Estimate"
    assert sheet["A2"].value == "Value"


def test_a_data_set_exported_in_another_language_opens_again(read, tmp_path):
    data = read(lines("Fork length (mm),2021-01-15,2021-02-15 / 10,1,4 / 20,2,5 / 30,3,6")).data
    with in_language(Pseudo()):
        export_to_excel(tmp_path / "a.xlsx", data)
    again = sheets.read_lengths(tmp_path / "a.xlsx")
    assert (again.samples, again.unit, again.length_type) == (data.samples, "mm", "fork")
    assert again.counts.tolist() == data.counts.tolist()
