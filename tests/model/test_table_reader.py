"""The reader that a method is handed for a table."""

from dataclasses import replace

import numpy as np
import pytest

from fisatpy.errors import FisatError
from fisatpy.methods.biology.diet import Diet
from tests.support import table

STOMACHS = table(stomach=["a", "a", "b", "c"], prey=["x", "y", "X", "y"], other=["z"] * 4)


def test_it_follows_the_settings_of_a_changed_command():
    command = Diet.create({"table": STOMACHS})
    assert command.table.column("prey") == "prey"
    assert replace(command, prey="other").table.column("prey") == "other"
    assert command.provenance().inputs == {"table": STOMACHS.digest}


def test_a_group_may_give_its_number_on_any_of_its_rows():
    reader, group = Diet(table=STOMACHS).table, np.array([0, 0, 1, 3])
    found = reader.one_each("prey", np.array([np.nan, 2, np.nan, 5]), group, "Enter one.")
    np.testing.assert_array_equal(found, [2, np.nan, np.nan, 5])
    with pytest.raises(FisatError, match=r"Row 2 under “prey” holds “y”\. Enter one\."):
        reader.one_each("prey", np.array([1.0, 2, 3, 4]), group, "Enter one.")


def test_a_name_that_the_other_table_lacks_is_refused():
    reader = Diet(table=STOMACHS).table
    assert reader.look_up("prey", ["Y", "x"], reader).tolist() == [1, 0, 1, 0]
    with pytest.raises(FisatError, match=r"Row 2 .* a name that is in “Stomach contents”"):
        reader.look_up("prey", ["x"], reader)
