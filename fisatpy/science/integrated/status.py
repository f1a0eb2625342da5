"""The stock's status in every draw, and what other ways of fishing would do."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.integrated.fit import Fit
from fisatpy.science.integrated.model import Stock

EFFORT_KEPT = np.arange(20, 0, -1) / 20
MONTHS_CLOSED = np.arange(12)
SIZES_OVER_LINF = np.arange(6, 37) / 40
_PAIRS, _BLOCK = 300, 100
_F_OVER_M = np.append(0, np.geomspace(0.05, 20, 40))


@dataclass(frozen=True)
class Draws:
    """Every array has a row for each draw, and none is dropped.

    `yearly` ones are [draw, year]. `overall` holds their means over the years wanted, and the
    reference points. `options` are [draw, amount, (SPR, yield at first, yield later)], with each
    yield as a share of today's. `causes` are the parameters that each measurement would settle.
    """

    yearly: dict[str, Array]
    overall: dict[str, Array]
    options: dict[str, Array]
    causes: dict[str, Array]

    @classmethod
    def of(
        cls, fits: list[tuple[Fit, float]], years: Indices, seed: int, progress: Progress
    ) -> Self:
        rng = np.random.default_rng(seed)
        blocks: list[list[dict[str, Array]]] = []
        for fit, chance in fits:
            cases = fit.draws(round(_PAIRS * chance), rng)
            for start in range(0, len(cases), _BLOCK):
                progress(min(1, len(blocks) * _BLOCK / (2 * _PAIRS)))
                blocks.append(_block(fit, cases[start : start + _BLOCK], fit.misfit.rows(years)))
        joined = [
            {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
            for parts in zip(*blocks, strict=True)
        ]
        return cls(*joined)

    def doubt_shares(self) -> dict[str, float]:
        """The share of SPR's variance that each cause explains, by regression on its ranks."""
        ranks = self.overall["spr"].argsort().argsort().astype(float)
        ranks -= ranks.mean()
        shares = {}
        for name, cause in self.causes.items():
            x = cause - cause.mean(axis=0)
            shares[name] = float((x @ np.linalg.lstsq(x, ranks)[0]).var() / ranks.var())
        return shares


def yearly_spr(fit: Fit, cases: Array) -> Array:
    stock = fit.model.stock(cases)
    return stock.life.spr(stock.f_at_age)


def _block(fit: Fit, cases: Array, rows: Indices) -> list[dict[str, Array]]:
    model, stock = fit.model, fit.model.stock(cases)
    life, m = stock.life, stock.traits[:, 2:3]
    f = stock.f_at_age.max(axis=(2, 3))
    yearly = {"spr": life.spr(stock.f_at_age), "f": f, "f_over_m": f / m, "e": f / (f + m)}
    by_cell = stock.f[:, rows].mean(axis=1, keepdims=True) @ stock.selection
    points, most_yield = _reference_points(stock, by_cell)
    if model.evidence.catches:
        scale = np.exp(fit.misfit.catch_ratios(stock).mean(axis=1, keepdims=True))
        if len(model.years) == 1:
            scale = scale / life.steady_recruits(yearly["spr"]).clip(0.02)
        recruits = life.steady_recruits(yearly["spr"]).clip(0.02) if len(model.years) == 1 else 1
        yearly["depletion"] = recruits * life.spawning(stock.numbers) / life.unfished
        yearly["biomass"] = recruits * scale * (stock.at_length @ life.weights)
        points["msy"] = scale[:, 0] * most_yield
    overall = {name: cells[:, rows].mean(axis=1) for name, cells in yearly.items()} | points
    overall["e"] = overall["f_over_m"] / (1 + overall["f_over_m"])
    overall["z"] = overall["f"] + m[:, 0]
    overall |= dict(zip(("linf", "k", "m", "maturity_l50"), stock.traits.T, strict=True))
    ln_traits, domes = np.log(stock.traits), np.array(model.domes)
    causes = {
        "growth": ln_traits[:, :2],
        "m": ln_traits[:, 2:3],
        "maturity": ln_traits[:, 3:],
        "dome": np.hstack([model.part(cases, "dome") * domes, np.tile(domes, (len(cases), 1))]),
    }
    return [yearly, overall, _options(stock, by_cell, model.evidence.biology.linf), causes]


def _reference_points(stock: Stock, by_cell: Array) -> tuple[dict[str, Array], Array]:
    """F0.1, where yield per recruit has a tenth of its first slope, and the most steady yield."""
    life, m = stock.life, stock.traits[:, 2:3]
    f, landed = life.by_age(by_cell), life.by_age(by_cell * life.weights)
    tried = _F_OVER_M * m
    times = tried / f.max(axis=(2, 3))
    numbers = life.per_recruit(times[..., None, None] * f)
    per_recruit = times * (numbers * landed).sum(axis=(2, 3))
    first_slope = (numbers[:, :1] * landed).sum(axis=(2, 3))
    slopes = np.minimum.accumulate(np.diff(per_recruit) / np.diff(times) / first_slope, axis=1)
    between = (tried[:, 1:] + tried[:, :-1]) / 2
    f_01 = [np.interp(-0.1, -slope, at) for slope, at in zip(slopes, between, strict=True)]
    steady = per_recruit * life.steady_recruits(life.spawning(numbers) / life.unfished)
    today = (life.per_recruit(f) * landed).sum(axis=(1, 2, 3))
    return {"f_01": np.array(f_01), "yield_per_recruit": today}, steady.max(axis=1)


def _options(stock: Stock, by_cell: Array, linf: float) -> dict[str, Array]:
    life, grid = stock.life, stock.life.grid
    f, landed = life.by_age(by_cell), life.by_age(by_cell * life.weights)
    today = life.per_recruit(f)
    now = (today * landed).sum(axis=(2, 3))

    def outcome(new_f: Array, new_landed: Array) -> Array:
        later = life.per_recruit(new_f)
        yields = [(numbers * new_landed).sum(axis=(2, 3)) / now for numbers in (today, later)]
        return np.stack([life.spawning(later) / life.unfished, *yields], axis=2)

    effort, season = EFFORT_KEPT[:, None, None], 1 - MONTHS_CLOSED[:, None, None] / 12
    kept = by_cell * ((grid.limits[1:] - linf * SIZES_OVER_LINF[:, None]) / grid.limits[1]).clip(
        0, 1
    )
    return {
        "effort": outcome(effort * f, effort * landed),
        "size": outcome(life.by_age(kept), life.by_age(kept * life.weights)),
        "season": outcome(season * f, season * landed),
    }
