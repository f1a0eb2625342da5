"""A logistic curve through the share retained at each length, however that was measured."""

from dataclasses import replace

import numpy as np

from fisatpy.messages import msg
from fisatpy.methods.selectivity.curves import (
    OnLengthClasses,
    optional_linf_parameter,
    selection_figure,
    selection_values,
)
from fisatpy.methods.shared.picked_line import (
    OnPickedPoints,
    picked_line,
    picked_line_figure,
    too_few_points,
)
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, column, table
from fisatpy.model.picker import Picker
from fisatpy.model.result import Column, Result, Table
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import titled
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.selectivity.ogive import Ogive, closest_ogive, length_at_half, ogive_of_line

FITS = {
    "least-squares": msg("Least squares"),
    "regression": msg("Line through logits"),
    "interpolation": msg("Interpolation"),
}


def chosen_classes(
    command: OnPickedPoints, lengths: Array, retained: Array, usual_last: int = -1
) -> Picker:
    """`retained` is NaN for a class that says nothing, and `usual_last` indexes `lengths`."""
    known = np.isfinite(retained)
    last = max(int((lengths[known] <= lengths[usual_last]).sum()) - 1, 0)
    return command.picker(lengths[known], retained[known], lengths[known], (0, last))


@method
class OnRetention(Method):
    reference = "CMFRI 2016"

    linf: float | None = optional_linf_parameter()
    fit: str = choice("Fit by", FITS, default="least-squares")

    def curve_result(
        self, lengths: Array, retained: Array, classes: Picker, ogive: Ogive | None = None
    ) -> Result:
        """The curve through the chosen `classes`. Give `ogive` if the fit is none of `FITS`."""
        x, y, unit = classes.x[classes.mask], classes.y[classes.mask], self.length_unit
        axis, figures, problem = Axis(titled("Length", unit)), [], ""
        if self.fit == "least-squares":
            ogive = closest_ogive(x, y)
        elif self.fit == "interpolation" and len(x):
            l50, l75 = (length_at_half(x, y, share) for share in (0.5, 0.75))
            ogive = Ogive(l50, l75) if l50 and l75 else None
        elif self.fit == "regression":
            logits = _logits(classes)
            line = picked_line(logits)
            ogive = ogive_of_line(line.intercept, line.slope) if line else None
            problem = "" if line else too_few_points(logits)
            figures.append(picked_line_figure("Logits", axis, Axis("ln(1/S − 1)"), logits, line))
        if ogive is None or not 0 < ogive.l50 < ogive.l75:
            ogive = None
            problem = problem or msg(
                "The chosen classes do not rise through 50% retained, so they give no Lc. Check "
                "the columns and the points, or fit the curve another way."
            )
        curve = selection_figure(axis, lengths, retained, ogive.l50 if ogive else None, ogive)
        points = picked_line_figure("", axis, axis, classes, None)
        layers = (*points.layers, *curve.layers[1:])
        figures.insert(0, replace(curve, layers=layers, picker=classes, hint=points.hint))
        if ogive is None:
            return Result(figures=(*figures,), problem=problem)
        columns = (
            Column("midlength", "Midlength", lengths, unit),
            Column("probability", "Probability", retained),
            Column("fitted", "Fitted", ogive.at(lengths)),
        )
        _warn_if_doubtful(x, y, ogive)
        tables = (Table("selection", "Selection", columns),)
        return Result((*selection_values(ogive, unit, self.linf),), tables, (*figures,))


def _logits(classes: Picker) -> Picker:
    inside = (classes.y > 0) & (classes.y < 1)
    x = classes.x[inside]
    return Picker(x, np.log(1 / classes.y[inside] - 1), x, classes.x[inside & classes.mask])


def _warn_if_doubtful(lengths: Array, retained: Array, ogive: Ogive) -> None:
    if not lengths[0] <= ogive.l50 <= lengths[-1]:
        warn(
            "lc-extrapolated",
            "Lc lies outside the lengths used, so it is a guess. Measure a wider range of sizes.",
        )
    if np.sqrt(np.mean((ogive.at(lengths) - np.minimum(retained, 1)) ** 2)) > 0.12:
        warn(
            "poor-fit",
            "The points lie far from the curve, so Lc is doubtful. Check them, or pool classes.",
        )


@method
class SelectionOgive(OnRetention, OnPickedPoints, OnLengthClasses):
    """Smooth any probabilities of capture by length with a logistic curve."""

    name = "selection-ogive"
    title = "Logistic curve through probabilities"
    example = Example({"table": "selectivity.xlsx#Probabilities"})

    table: TableReader = table(link="selection")
    probability: str | None = column("Probability", "retained", "retention", "selection")

    def compute(self, progress: Progress) -> Result:
        lengths, retained = self.midlengths(), self.table.read("probability", low=0, blank=np.nan)
        # Those from a catch curve can exceed 1 by chance, though not tenfold.
        self.table.refuse(
            "probability", retained > 10, "Enter a probability from 0 to 1, not a percentage."
        )
        if (retained > 1.5).any():
            warn(
                "probability-above-one",
                "A probability of {highest:.2g} is far above 1, so Lc is doubtful. Check where the "
                "probabilities came from.",
                highest=np.nanmax(retained),
            )
        return self.curve_result(lengths, retained, chosen_classes(self, lengths, retained))
