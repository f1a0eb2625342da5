"""Simulated fisheries for testing the integrated model, with which this shares no code.

It differs from that model on purpose. Time runs in months, recruits come in a season, each fish
keeps its own L∞ for life, year classes are correlated, and a dome is a falling logistic curve.
"""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from fisatpy.model.lengths import LengthData, Sample
from fisatpy.model.tables import TableData

LAST_YEAR = 2023
_HISTORIES = ([0.1, 0.5, 0.8, 1], [0.2, 1, 1, 1], [0.2, 1.2, 1.8, 1], [0.6, 0.5, 0.6, 1])


@dataclass
class Fishery:
    """`settings` are what a biologist would enter. `spr` and `depletion` are true, by year."""

    settings: dict
    spr: np.ndarray
    depletion: np.ndarray
    biomass: np.ndarray


def _rising(length, half, width):
    return 1 / (1 + np.exp(-np.clip((length - half) / width, -50, 50)))


def _table(**columns):
    return TableData({name: tuple(cells) for name, cells in columns.items()})


def simulate(
    seed,
    fleets=2,
    years=25,
    sampled=8,
    *,
    index=False,
    errors=(0.05, 0.1, 0.2),
    life=None,
    f_over_m=None,
):
    """`errors` are those of ln L∞, ln K and ln M as they are entered. `life` is the true three."""
    rng = np.random.default_rng(seed)
    k = rng.uniform(0.15, 0.7)
    linf, k, m = life or (rng.uniform(30, 90), k, k * rng.uniform(1, 2))
    l50, steepness = linf * rng.uniform(0.5, 0.62), rng.uniform(0.65, 0.95)
    spread = np.linspace(-2.5, 2.5, 11)
    kinds = np.exp(-(spread**2) / 2) / np.exp(-(spread**2) / 2).sum()
    ages = (np.arange(int(12 * 7 / m)) + 0.5) / 12
    length = np.outer(1 - np.exp(-k * ages), linf * (1 + rng.uniform(0.08, 0.12) * spread))
    weight = 1e-5 * length**3
    eggs = weight * _rising(length, l50, 0.05 * l50)

    domed = rng.random(fleets) < 0.5
    gears = []
    for has_dome in domed:
        half = linf * rng.uniform(0.3, 0.55)
        gear = _rising(length, half, half * rng.uniform(0.05, 0.1))
        if has_dome:
            gear = gear * (1 - _rising(length, linf * rng.uniform(0.72, 0.95), 0.08 * linf))
        gears.append(gear / gear.max())
    gears = np.array(gears)
    level = m * (f_over_m or np.exp(rng.uniform(np.log(0.25), np.log(2.5))))
    f = np.array([
        np.interp(np.linspace(0, 3, years), range(4), _HISTORIES[rng.integers(4)]) * level * share
        for share in rng.dirichlet(np.full(fleets, 4))
    ]).T * rng.lognormal(0, 0.12, (years, fleets))  # fmt: skip

    def per_recruit(fishing):
        deaths = (m + np.tensordot(fishing, gears, 1)) / 12
        return kinds * np.exp(deaths - deaths.cumsum(axis=0))

    unfished = (per_recruit(np.zeros(fleets)) * eggs).sum()
    season = np.exp(np.cos(2 * np.pi * (np.arange(12) - rng.integers(12)) / 12))
    fish, share, luck, past = 1e5 * per_recruit(np.zeros(fleets)), 1.0, 0.0, []
    for fishing in [f[0]] * 15 + list(f):
        luck = 0.4 * luck + rng.normal(0, 0.45)
        born = (
            4e5
            * steepness
            * share
            / (1 - steepness + (5 * steepness - 1) * share)
            * np.exp(luck - 0.12)
        )
        z, present = m + np.tensordot(fishing, gears, 1), 0
        for month in season / season.mean():
            fish = np.vstack([born * month * kinds, fish[:-1]])
            present = present + fish * (1 - np.exp(-z / 12)) / z
            fish = fish * np.exp(-z / 12)
        share = (present * eggs).sum() / (1e5 * unfished)
        past.append((present, share))
    present, depletion = (np.array(each) for each in zip(*past[-years:], strict=True))

    calendar = np.arange(LAST_YEAR - years + 1, LAST_YEAR + 1)
    reach = np.einsum("yag,fag->yf", present, gears * weight)
    entered = np.array([linf, k, m]) * rng.lognormal(0, errors)
    settings = dict(zip(("linf", "k", "m"), entered, strict=True))
    settings |= dict(zip(("ln_linf_se", "ln_k_se", "ln_m_se"), errors, strict=True))
    settings |= {"linf_k_correlation": 0, "maturity_l50": l50}
    settings["catch"] = _table(
        year=np.repeat(calendar, fleets).astype(float).tolist(),
        fleet=[str(i + 1) for i in range(fleets)] * years,
        catch=(f * reach * rng.lognormal(0, 0.1, f.shape)).ravel().tolist(),
    )
    if index:
        seen = (reach[:, 0] * rng.lognormal(0, 0.2, years))[years // 2 :]
        late = calendar[years // 2 :].astype(float).tolist()
        settings["index"] = _table(year=late, fleet=["1"] * len(late), index=seen.tolist())
    samples = tuple(Sample(str(year), dt.date(year, 7, 1)) for year in calendar[-sampled:])
    for i, prefix in enumerate(("", "second_", "third_")[:fleets]):
        width = max(1, round(linf / (30 - 7 * i)))
        limits, counts = np.arange(0, 1.4 * linf, width), []
        for numbers in present[-sampled:]:
            caught = (numbers * gears[i]).ravel()
            drawn = rng.choice(length.ravel(), 4000, p=caught / caught.sum())
            shares = np.histogram(drawn * rng.normal(1, 0.02, 4000), limits)[0] / 4000
            # Fish come in schools, so 1000 of them tell no more than some 130 would.
            counts.append(rng.multinomial(1000, rng.dirichlet(150 * shares + 1e-6)))
        settings[f"{prefix}data"] = LengthData(
            0.0, float(width), np.array(counts, float).T, samples
        )
        settings[f"{prefix}large_fish"] = "missed" if domed[i] else "caught"
    spr = np.array([(per_recruit(fishing) * eggs).sum() / unfished for fishing in f])
    return Fishery(settings, spr, depletion, (present * weight).sum(axis=(1, 2)))
