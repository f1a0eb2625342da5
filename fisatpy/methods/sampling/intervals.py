"""Estimates with their intervals, as values, columns and bars."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fisatpy.messages import Prose
from fisatpy.methods.shared.plain_figures import named_bars, whiskers
from fisatpy.model.figure import Figure
from fisatpy.model.result import Column, Value
from fisatpy.science.arrays import Array
from fisatpy.science.sampling.estimates import Estimates

Limits = tuple[Array, Array]


def value_of(name: str, label: Prose, estimate: Estimates, unit: str, limits: Limits) -> Value:
    return Value(name, label, float(estimate.size), unit, (float(limits[0]), float(limits[1])))


def columns_of(
    name: str, label: Prose, estimates: Estimates, unit: str, limits: Limits
) -> tuple[Column, ...]:
    return (
        Column(name, label, estimates.size.ravel(), unit),
        Column("se", "SE", estimates.se.ravel(), unit),
        Column("low", "95% from", limits[0].ravel(), unit),
        Column("high", "95% to", limits[1].ravel(), unit),
    )


def bars_with_limits(
    name: str, title: Prose, quantity: Prose, names: Sequence[str], sizes: Array, limits: Limits
) -> Figure:
    figure = named_bars(name, title, quantity, names, {"": sizes})
    shown = [names.index(label) for label in figure.y.names]
    y = np.arange(len(shown), dtype=float)
    strokes = whiskers(y, limits[0][shown], limits[1][shown], level=True)
    return replace(figure, layers=(*figure.layers, strokes))
