"""The doubt in a fitted curve, drawn around each cohort's line."""

from dataclasses import replace

import numpy as np

from fisatpy.methods.growth.timeline import Timeline
from fisatpy.model.figure import Band, Figure
from fisatpy.model.lengths import LengthData
from fisatpy.model.result import Result
from fisatpy.science.growth.vbgf import Curve, oldest_age

_SHAPE = ("linf", "k", "anchor", "amplitude", "winter_point")


def with_band(figure: Figure, data: LengthData, curve: Result, fit: Result) -> Figure:
    """The figure of a growth curve, over the fit's 95% band if the curve is still the fit's."""
    band = next((table for table in fit.tables if table.name == "band"), None)
    if band is None or not data.is_dated or any(curve.get(n) != fit.get(n) for n in _SHAPE):
        return figure
    timeline = Timeline.of(data)
    lifespan = min(curve.get("max_age") or float(oldest_age(curve["k"])), band["age"][-1])
    anchors = tuple(curve[name] for name in ("anchor", "second_anchor") if name in curve)
    births, times = timeline.cohort_times(anchors, lifespan, steps=40)
    # The band knows no seasons, so it is read at the time that the cohort has spent growing.
    shape = Curve(*(curve[name] for name in _SHAPE))
    low, high = (
        np.interp(shape.growing_time(births, times), band["age"], band[end])
        for end in ("low", "high")
    )
    layer = Band(times.ravel(), low.ravel(), high.ravel(), label="95% band", colour="sky")
    return replace(figure, layers=(layer, *figure.layers))
