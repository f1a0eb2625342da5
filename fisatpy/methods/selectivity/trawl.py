"""Trawl selection from experiments at sea."""

from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.selectivity.curves import OnLengthClasses, mesh_parameter, selection_factor
from fisatpy.methods.selectivity.retention import FITS, OnRetention, chosen_classes
from fisatpy.methods.shared.picked_line import OnPickedPoints
from fisatpy.model.caution import warn
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, column, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import LENGTH
from fisatpy.progress import Progress
from fisatpy.science.selectivity.ogive import Ogive, likeliest_ogive


def _with_gear(result: Result, mesh: float | None, unit: str, *more: Value) -> Result:
    """An experiment's curve is the gear's alone, so it is passed on under that name too."""
    if result.problem:
        return result
    lc, l75 = result["lc"], result["l75"]
    factor = [] if mesh is None else [selection_factor(lc, mesh, unit)]
    gear = Value("gear_l50", "Gear L50", lc, unit), Value("gear_l75", "Gear L75", l75, unit)
    return replace(result, values=(*result.values, *factor, *gear, *more))


@method
class CoveredCodend(OnRetention, OnPickedPoints, OnLengthClasses):
    """Estimate a trawl's selection from the fish in its codend and in a fine cover around it."""

    name = "covered-codend"
    title = "Covered codend"
    example = Example({"table": "selectivity.xlsx#Covered codend"}, {"mesh": 15})

    fit: str = choice("Fit by", {"likelihood": "Likelihood", **FITS}, default="likelihood")
    mesh: float | None = mesh_parameter("Mesh tested", default=None)
    codend: str | None = column("In codend", "cod end", "retained")
    cover: str | None = column("In cover", "escaped")

    def compute(self, progress: Progress) -> Result:
        lengths, kept, escaped = self.midlengths(), self.catches("codend"), self.catches("cover")
        retained = kept / (kept + escaped)
        classes, ogive = chosen_classes(self, lengths, retained), None
        if self.fit == "likelihood" and len(classes.chosen) >= 2:
            rows = np.isin(lengths, classes.chosen)
            ogive = likeliest_ogive(lengths[rows], kept[rows], escaped[rows])
        result = self.curve_result(lengths, retained, classes, ogive)
        return _with_gear(result, self.mesh, self.unit)


@method
class AlternateHauls(OnRetention, OnPickedPoints, OnLengthClasses):
    """Estimate a trawl's selection by comparing its catch with that of a much smaller mesh."""

    name = "alternate-hauls"
    title = "Alternate hauls or trouser trawl"
    example = Example({"table": "selectivity.xlsx#Alternate hauls"}, {"full_from": 68, "mesh": 30})

    mesh: float | None = mesh_parameter("Mesh tested", default=None)
    small_mesh: str | None = column("Small mesh", "small", "fine", "control")
    large_mesh: str | None = column("Large mesh", "large", "test")
    full_from: float = number(
        "Fully retained from",
        LENGTH,
        above=0,
        help="The midlength from which both meshes keep every fish. It sets their relative power.",
    )

    def compute(self, progress: Progress) -> Result:
        lengths = self.midlengths()
        small, large = self.catches("small_mesh"), self.catches("large_mesh")
        full = lengths >= self.full_from - 1e-7
        if not (small[full].any() and large[full].any()):
            raise FisatError(
                "Both meshes need a catch at {full_from:g} {unit} or more, to compare their power. "
                "Lower “Fully retained from”.",
                full_from=self.full_from,
                unit=self.unit,
            )
        scale = small[full].sum() / large[full].sum()
        retained = np.where(small > 0, scale * large / small, np.nan)
        # A fully retained class is 1 but for chance, and its logit would swamp the others.
        last = max(int(full.argmax()) - 1, 0) if self.fit == "regression" else -1
        result = self.curve_result(lengths, retained, chosen_classes(self, lengths, retained, last))
        if not result.problem and Ogive(result["lc"], result["l75"]).at(lengths[full][0]) < 0.9:
            warn(
                "not-fully-retained",
                "The curve is still below 90% at {length:g} {unit}, which makes Lc too low. Raise "
                "“Fully retained from”.",
                length=self.full_from,
                unit=self.unit,
            )
        power = Value("scale", "Small/large catch when full", scale)
        return _with_gear(result, self.mesh, self.unit, power)
