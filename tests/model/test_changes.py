from fisatpy.model.changes import changes
from fisatpy.model.commands import Hold
from tests.support import STOCK, chained


def test_changes_too_small_to_show_share_one_row(simulated):
    before = chained(simulated, 32.21, 0.8)
    table = changes(before, Hold(STOCK, {"linf": 32.22, "k": 0.9}).apply(before))
    rows = [
        what
        for where, what in zip(table["where"], table["what"], strict=True)
        if where == "Growth curve"
    ]
    assert "K (/yr)" in rows and rows[-1].startswith("Too little to show: L∞")
