"""Selection from the F at length of a cohort analysis."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.selectivity.curves import OnLengthClasses
from fisatpy.methods.selectivity.retention import OnRetention, chosen_classes
from fisatpy.methods.shared.picked_line import OnPickedPoints
from fisatpy.model.caution import warn
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import column, number, table
from fisatpy.model.result import Result
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import LENGTH
from fisatpy.progress import Progress


@method
class VpaSelection(OnRetention, OnPickedPoints, OnLengthClasses):
    """Estimate the fishery's selection, for any gear, from the F at length of a VPA."""

    name = "vpa-selection"
    title = "Selection from VPA"
    example = Example({"table": "selectivity.xlsx#F at length"}, {"linf": 37.07})

    table: TableReader = table("VPA table", link="classes")
    f: str | None = column("F", "fishing mortality")
    full_from: float | None = number(
        "Fully caught from",
        LENGTH,
        default=None,
        blank="highest F",
        above=0,
        help="Divide by the mean F from this midlength up, which is steadier than the highest F.",
    )

    def compute(self, progress: Progress) -> Result:
        lengths, f = self.midlengths(), self.table.read("f", low=0)
        top = int(f.argmax())
        full = f[[top]] if self.full_from is None else f[lengths >= self.full_from - 1e-7]
        if not full.any():
            raise FisatError("F is zero in every fully caught class. Check the column and lengths.")
        selection = f / full.mean()
        classes = chosen_classes(self, lengths, selection, top if self.full_from is None else -1)
        result = self.curve_result(lengths, selection, classes)
        if top < len(f) - 1 and np.median(selection[top + 1 :]) < 0.7:
            warn(
                "dome-shaped",
                "F falls well below its peak in the large classes. If the peak is chance, set "
                "“Fully caught from”. If the gear misses large fish, use the table and not Lc.",
            )
        if self.full_from is None and top >= len(f) - 2:
            warn(
                "rests-on-terminal-f",
                "F is highest in the last classes, where it rests on the terminal F that was "
                "assumed. Set “Fully caught from”, or try other terminal values.",
            )
        return result
