"""Simulated stocks of the kind that tropical length surveys meet, each with its truth.

stock, data = random_stock(seed)
stock.curve.linf, stock.curve.k, stock.z, stock.m, stock.f, stock.lc
"""

import datetime as dt
from dataclasses import replace

import numpy as np

from fisatpy.model.lengths import LengthData, Sample
from fisatpy.science.dates import decimal_year
from fisatpy.science.growth.simulation import Population, Stock, simulate
from fisatpy.science.growth.vbgf import Curve
from tests.support import table


def random_stock(
    seed, change=lambda stock: {}, fish=(150, 600), months=(12, 18), classes=30, patchiness=0
):
    """A stock and its monthly samples, in cm. `change(stock)` gives fields to replace first.

    `patchiness` is the sd of ln(availability) among sizes, which schools and mixed gears cause.
    """
    rng = np.random.default_rng(seed)
    linf, k = rng.uniform(16, 90), np.exp(rng.uniform(*np.log([0.25, 1.6])))
    m, lc = k * rng.uniform(1.2, 2), linf * rng.uniform(0.2, 0.5)
    stock = Stock(
        Curve(linf, k, anchor=rng.random()),
        m=m,
        f=m * rng.uniform(0.3, 1.3),
        lc=lc,
        l75=lc + linf * rng.uniform(0.015, 0.05),
        growth_cv=rng.uniform(0.04, 0.08),
        pulse_sd=rng.uniform(0.04, 0.12),
        year_class_sd=0.4,
        second_share=rng.uniform(0.2, 0.5) * (rng.random() < 0.25),
        second_delay=rng.uniform(0.35, 0.65),
    )
    stock = replace(stock, **change(stock))
    first, count = rng.integers(12), rng.integers(months[0], months[1] + 1)
    dates = [dt.date(2020 + i // 12, i % 12 + 1, 15) for i in range(first, first + count)]
    sizes = rng.integers(fish[0], fish[1] + 1, count).tolist()
    width = float(f"{linf / classes:.2g}")
    times = np.array([decimal_year(date) for date in dates])
    if patchiness:
        lower_limit, counts = simulate(stock, times, [5 * n for n in sizes], width, rng)
        counts = _patchy(counts, sizes, patchiness, classes / 8, rng)
    else:
        lower_limit, counts = simulate(stock, times, sizes, width, rng)
    samples = tuple(Sample(str(date), date) for date in dates)
    return stock, LengthData(lower_limit, width, counts, samples)


def aged_fish(stock, data, seed, count=40, by_size=False):
    """A table of ages. `by_size` takes fish evenly over the range of lengths, as stations do."""
    rng = np.random.default_rng(seed)
    population = Population(stock, data.times, rng)
    catches = [population.catch(time, 150) for time in data.times]
    ages, lengths = (np.concatenate([getattr(c, n) for c in catches]) for n in ("ages", "lengths"))
    odds = np.ones(len(ages))
    if by_size:
        classes = (8 * (lengths - lengths.min()) / np.ptp(lengths)).astype(int).clip(0, 7)
        odds = 1 / np.bincount(classes)[classes]
    chosen = rng.choice(len(ages), count, replace=False, p=odds / odds.sum())
    return table(age=ages[chosen], length=lengths[chosen])


def tagged_fish(stock, data, seed, count=40):
    """A table of tags: fish at large for up to 1.5/M, and measured with an error of 1% of Linf."""
    rng = np.random.default_rng(seed)
    fish = Population(stock, data.times, rng).catch(data.times[0], count)
    years = rng.uniform(0.1, 1.5, count) / stock.m
    second = fish.linfs - (fish.linfs - fish.lengths) * np.exp(-fish.ks * years)
    errors = rng.normal(0, 0.01 * stock.curve.linf, (2, count))
    return table(l1=fish.lengths + errors[0], l2=second + errors[1], days=365.25 * years)


def _patchy(counts, sizes, sd, reach, rng):
    """Subsamples that favour runs of classes: half the variance is lasting, half each month's."""
    rows = np.arange(len(counts))
    values, vectors = np.linalg.eigh(np.exp(-(((rows[:, None] - rows) / reach) ** 2) / 2))
    waves = vectors * np.sqrt(values.clip(0)) @ rng.normal(size=(len(rows), len(sizes) + 1))
    odds = counts * np.exp(sd * (waves[:, :1] + waves[:, 1:]) / np.sqrt(2))
    return rng.multinomial(sizes, (odds / odds.sum(axis=0)).T).T.astype(float)
