from dataclasses import replace

import pytest

from fisatpy import read_lengths
from fisatpy.files.data_export import export_to_excel
from fisatpy.files.sheets import load_workbook, split_by
from tests.files.sheets.helpers import codes, lines
from tests.support import goatfish

COUNTS = "Length (cm),Count / 10,4 / 11,9 / 12,7 / 13,2"
MACKEREL, SNAPPER = "Rastrelliger kanagurta", "Lutjanus kasmira"


def listed(*species):
    rows = (f"{name},{length},{length % 3 + 1}" for name in species for length in range(10, 15))
    return " / ".join(["Species,Length (cm),Count", *rows])


def written(folder, name, text):
    (folder / name).write_text(lines(text), "utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("name", "text", "species"),
    [
        ("a.csv", listed(MACKEREL), MACKEREL),
        ("a.csv", listed("Kembung"), "Kembung"),
        ("a.csv", listed(MACKEREL, SNAPPER), ""),
        ("lutjanus_kasmira.csv", listed(MACKEREL), MACKEREL),
        ("lutjanus_kasmira.csv", listed("LK"), SNAPPER),
        ("LUTJANUS-KASMIRA 2021.csv", COUNTS, SNAPPER),
        ("lutjanus_kasmira.csv", f"Lengths of {MACKEREL} (Cuvier), /  / {COUNTS}", MACKEREL),
        ("a.csv", f"{MACKEREL} and {SNAPPER}, /  / {COUNTS}", ""),
        ("mola.csv", f"Landed at Barbus Point, /  / {COUNTS}", ""),
        ("a.csv", f"Species:,Lutjanidae /  / {COUNTS}", "Lutjanidae"),
    ],
)
def test_the_species_is_what_the_sheet_says(tmp_path, name, text, species):
    assert read_lengths(written(tmp_path, name, text)).species == species


def test_a_filter_or_a_split_chooses_the_species_whatever_the_file_is_called(tmp_path):
    path = written(tmp_path, "lutjanus_kasmira.csv", listed(MACKEREL, "Kembung"))
    assert read_lengths(path, where={"Species": MACKEREL}).species == MACKEREL
    parts = split_by(load_workbook(path), "Species")
    assert [data.species for data in parts.values()] == [MACKEREL, "Kembung"]


@pytest.mark.parametrize("species", [SNAPPER, "Upeneus", "ปลาทู", ""])
def test_an_export_keeps_the_species(tmp_path, species):
    export_to_excel(tmp_path / "out.xlsx", replace(goatfish(), species=species))
    again = read_lengths(tmp_path / "out.xlsx")
    assert (again.species, codes(again)) == (species, {"undated-sample"})
    assert (again.counts == goatfish().counts).all()
