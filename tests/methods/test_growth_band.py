import numpy as np
from pytest import approx

import fisatpy
from fisatpy.methods.growth.band import with_band
from fisatpy.model.figure import Band, Line
from fisatpy.model.result import Column, Result, Table

AGES = np.linspace(0, 6, 601)
LENGTHS = 32 * (1 - np.exp(-0.8 * AGES))


def banded(data, k, amplitude=0):
    """The figure of a curve of this K, given a fit of K 0.8 whose band is 10% either way."""
    fitted, curve = (
        fisatpy.run("growth-curve", data, linf=32, k=x, anchor=0.3, amplitude=amplitude)
        for x in (0.8, k)
    )
    columns = {"age": AGES, "low": 0.9 * LENGTHS, "high": 1.1 * LENGTHS}
    band = Table("band", "Band", tuple(Column(n, n, cells) for n, cells in columns.items()))
    return with_band(curve.figures[0], data, curve, Result(fitted.values, (band,)))


def test_each_cohort_has_the_band_of_its_own_age(simulated):
    band = banded(simulated, 0.8).layers[0]
    starts = np.flatnonzero(np.isnan(np.append(np.nan, band.x[:-1])))
    ages = -np.log(1 - band.low / 0.9 / 32) / 0.8
    births = (band.x - ages)[starts]
    assert births == approx(2024.3 - np.arange(len(starts))[::-1], abs=1e-3) and len(starts) > 3
    assert band.high[starts] == approx(band.low[starts] * 1.1 / 0.9)


def test_the_band_follows_a_seasonal_curve(simulated):
    band, *others = banded(simulated, 0.8, amplitude=1).layers
    line = next(layer for layer in others if isinstance(layer, Line))
    youngest = [slice(np.flatnonzero(np.isnan(x))[-2] + 1, -1) for x in (band.x, line.x)]
    drawn = np.interp(band.x[youngest[0]], line.x[youngest[1]], line.y[youngest[1]])
    assert band.low[youngest[0]] / 0.9 == approx(drawn, abs=0.2)


def test_another_curve_has_no_band(simulated):
    assert not any(isinstance(layer, Band) for layer in banded(simulated, 0.7).layers)
