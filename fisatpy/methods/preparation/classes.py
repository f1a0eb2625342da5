"""Changing the length classes: their width, their unit and the way fish are measured."""

import math
from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import listed
from fisatpy.methods.preparation.new_data import MONTHLY, Preparation
from fisatpy.model.caution import warn
from fisatpy.model.lengths import LENGTH_NAMES, LENGTH_TYPES, LengthData
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, number
from fisatpy.model.result import Result, Value
from fisatpy.model.units import LENGTH, convert
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array
from fisatpy.science.preparation.classes import class_shares, width_for_size

_FEWEST_CLASSES, _MOST_CLASSES = 10, 20
_FISH_PER_CLASS = 10
_TYPES = {kind: LENGTH_NAMES[kind] for kind in LENGTH_TYPES[1:]}


@method
class Regroup(Preparation):
    """Put the fish into wider length classes, with advice on the width."""

    name = "regroup"
    title = "Regroup into wider classes"
    reference = "Pauly 1984a"
    example = Example(MONTHLY, {"width": 2.0})

    width: float | None = number(
        "New class width", LENGTH, default=None, above=0, high=1e4, blank="up to 20 classes"
    )
    start: float | None = number(
        "A class starts at",
        LENGTH,
        default=None,
        low=0,
        high=1e5,
        blank="first limit",
        help="The lower limit of any one of the new classes.",
    )

    def compute(self, progress: Progress) -> Result:
        old, unit = self.before, self.data.unit
        advised = round(old.width * math.ceil(_span(old) / _MOST_CLASSES), 9)
        width = self.width or advised
        if width < old.width * (1 - 1e-9):
            raise FisatError(
                "Classes of {width:g} {unit} cannot be made narrower. Give a width of at least "
                "that, or import the measurements again.",
                width=old.width,
                unit=unit,
            )
        limits = self._limits(width)
        shares = class_shares(old.limits, limits)
        if old.plus_group:
            # Its fish have no upper limit, so the class in which it starts becomes the plus group.
            last = int(np.argmax(shares[:, -1] > 0))
            shares = np.vstack([shares[:last], shares[last:].sum(axis=0)])
        spoiled = np.flatnonzero(shares[:, list(old.left_out)].any(axis=1))
        new = replace(
            old,
            lower_limit=float(limits[0]),
            width=width,
            counts=shares @ old.counts,
            left_out=tuple(spoiled.tolist()),
        )
        for_size = convert(width_for_size(convert(old.longest, unit, "cm")), "cm", unit)
        values = (
            Value("class_width", "Class width", width, unit),
            Value("class_count", "Classes spanned", _span(new)),
            Value("width_for_20_classes", "Width for up to 20 classes", advised, unit),
            Value("width_for_size", "Usual width at this size", for_size, unit),
        )
        self._check(new, shares)
        return self.prepared(new, values)

    def _limits(self, width: float) -> Array:
        low, high = self.data.limits[[0, -1]]
        start = low if self.start is None else self.start
        first = math.floor((low - start) / width + 1e-7)
        last = max(math.ceil((high - start) / width - 1e-7), first + 1)
        return np.round(start + width * np.arange(first, last + 1.0), 9)

    def _check(self, new: LengthData, shares: Array) -> None:
        classes = _span(new)
        if ((shares > 0) & (shares < 1)).any():
            warn(
                "classes-split",
                "The new limits cut through old classes, whose fish were shared in proportion. To "
                "avoid that, use a multiple of {width:g} {unit} that starts on an old limit.",
                width=self.data.width,
                unit=new.unit,
            )
        if classes < _FEWEST_CLASSES:
            warn(
                "few-classes",
                "The fish span only {classes} of the new classes, which can hide modes. Aim at "
                "{fewest} to {most}, with a narrower width if the data allow.",
                classes=classes,
                fewest=_FEWEST_CLASSES,
                most=_MOST_CLASSES,
            )
        wanted = _FISH_PER_CLASS * min(classes, _MOST_CLASSES)
        totals = zip(new.samples, new.counts.sum(axis=0), strict=True)
        if small := [sample.label for sample, total in totals if total < wanted]:
            warn(
                "small-samples",
                "Modes in samples of under {wanted} fish may be chance: {names}. Pool samples, or "
                "measure more fish.",
                wanted=wanted,
                names=listed(small),
            )


def _span(data: LengthData) -> int:
    """How many classes there are from the shortest fish to the longest."""
    return int(np.ptp(np.flatnonzero(data.pooled))) + 1


@method
class ConvertLengths(Preparation):
    """Change the unit of the lengths, or turn one length type into another by a straight line."""

    name = "convert-lengths"
    title = "Convert the unit or length type"
    reference = "Pauly 1984a"
    example = Example(MONTHLY, {"to_type": "fork", "slope": 0.9, "intercept": 0.2})

    to_unit: str = choice("New unit", {"same": "Unchanged", "cm": "cm", "mm": "mm"}, default="same")
    to_type: str = choice("New length type", {"same": "Unchanged", **_TYPES}, default="same")
    slope: float | None = number(
        "Slope",
        default=None,
        low=0.01,
        high=100,
        step=0.01,
        blank="none",
        help="New length = intercept + slope × old length.",
    )
    intercept: float = number(
        "Intercept", LENGTH, default=0.0, low=-1e4, high=1e4, help="In the unit of the old data."
    )

    def compute(self, progress: Progress) -> Result:
        old, slope = self.before, self.slope or 1.0
        unit = old.unit if self.to_unit == "same" else self.to_unit
        kind = old.length_type if self.to_type == "same" else self.to_type
        self._check_line(kind)
        lower = self.intercept + slope * old.lower_limit
        if lower + slope * old.width / 2 < 0:
            raise FisatError("The line gives lengths below zero. Check the intercept and its unit.")
        new = replace(
            old,
            lower_limit=round(convert(lower, old.unit, unit), 9),
            width=round(convert(slope * old.width, old.unit, unit), 9),
            unit=unit,
            length_type=kind,
        )
        width = Value("class_width", "Class width", new.width, unit)
        return self.prepared(new, [width])

    def _check_line(self, kind: str) -> None:
        if kind == self.data.length_type:
            if self.slope not in (None, 1) or self.intercept:
                raise FisatError("Choose the new length type that the slope and intercept give.")
            return
        name = LENGTH_NAMES[kind]
        if self.slope is None:
            raise MissingSetting("Enter the slope of the line that gives “{kind}”.", kind=name)
        warn(
            "length-type-converted",
            "The new data are of “{kind}”. L∞, Lc and the length-weight constants are not "
            "converted with them: estimate those again from the new data.",
            kind=name,
        )
