"""The figures of the stock's status: bands around its curves, and the spread of its draws."""

from collections.abc import Callable, Mapping

import numpy as np

from fisatpy.messages import Prose, msg
from fisatpy.methods.growth.timeline import length_axis
from fisatpy.methods.shared.plain_figures import named_bars
from fisatpy.methods.status.spawning_potential import SPR_LIMIT, SPR_TARGET
from fisatpy.model.figure import Axis, Band, Colour, Figure, Layer, Line, Rule, bars
from fisatpy.model.lengths import LengthData
from fisatpy.model.result import Table
from fisatpy.science.arrays import Array
from fisatpy.science.growth.vbgf import length_at
from fisatpy.science.prediction.relative_yield import knife_edge
from fisatpy.science.status.draws import Drawn

_Curve = Callable[[Mapping[str, Array]], Array]
_E_AXIS = Axis("Exploitation rate E", 0, 1)


def status_figures(data: LengthData, drawn: Mapping[str, Drawn]) -> list[Figure]:
    marks = [
        Rule(drawn["e_50"].value, "E0.5", colour="ink"),
        Rule(drawn["e_max"].value, "Emax", colour="ink"),
    ]
    figures = [_spread("e", "Draws of E", _E_AXIS, drawn["e"], marks)]
    if "spr" in drawn:
        marks = [Rule(SPR_LIMIT, "Limit", colour="ink"), Rule(SPR_TARGET, "Target", colour="ink")]
        axis = Axis("Spawning potential ratio", 0, 1)
        figures.append(_spread("spr", "Draws of SPR", axis, drawn["spr"], marks))
    return [*figures, _growth(data, drawn), _survival(drawn), *_per_recruit(drawn)]


def _spread(name: str, title: Prose, axis: Axis, drawn: Drawn, marks: list[Rule]) -> Figure:
    counts, limits = np.histogram(drawn.draws, 25, (0, 1))
    layers = (
        bars(limits[:-1] + 0.02, counts / len(drawn.draws), 0.037, colour="sky"),
        *marks,
        Rule(drawn.value, "Estimate", colour="red"),
    )
    return Figure(name, title, axis, Axis("Share of draws", low=0), layers)


def _banded(
    x: Array, curve: _Curve, drawn: Mapping[str, Drawn], colour: Colour = "blue", label: Prose = ""
) -> tuple[Layer, Layer]:
    central = curve({name: np.array([each.value]) for name, each in drawn.items()})
    curves = curve({name: each.draws[:, None] for name, each in drawn.items()})
    low, high = np.quantile(curves, [0.025, 0.975], axis=0)
    band = Band(x, low, high, colour=colour, label="" if label else "95% band")
    return band, Line(x, central, colour=colour, label=label)


def _growth(data: LengthData, drawn: Mapping[str, Drawn]) -> Figure:
    ages = np.linspace(0, 3 / drawn["k"].value, 60)
    layers = _banded(ages, lambda d: length_at(ages, d["linf"], d["k"]), drawn)
    return Figure("growth", "Growth", Axis("Relative age (yr)", 0), length_axis(data, 0), layers)


def _survival(drawn: Mapping[str, Drawn]) -> Figure:
    years = np.linspace(0, 3 / min(drawn["m"].value, drawn["z"].value), 60)
    layers = (
        *_banded(years, lambda d: np.exp(-d["m"] * years), drawn, "orange", "Unfished (M)"),
        *_banded(years, lambda d: np.exp(-d["z"] * years), drawn, "blue", "Now (Z)"),
    )
    x, y = Axis("Years after full selection", 0), Axis("Share surviving", 0, 1.02)
    return Figure("survival", "Survival", x, y, layers)


def _per_recruit(drawn: Mapping[str, Drawn]) -> list[Figure]:
    e = np.linspace(0, 1, 51)

    def curves(d: Mapping[str, Array]) -> tuple[Array, Array]:
        return knife_edge(e, d["lc"] / d["linf"], d["m"] / d["k"])

    def yields(d: Mapping[str, Array]) -> Array:
        each = curves(d)[0]
        return np.asarray(each / each.max(axis=-1, keepdims=True))

    def biomass(d: Mapping[str, Array]) -> Array:
        each = curves(d)[1]
        return np.asarray(each / each[..., :1])

    ends, top = np.maximum(drawn["e"].interval, 0), 1.04
    present = (
        Band(ends, np.zeros(2), np.full(2, top), colour="orange", label="E's interval"),
        Rule(drawn["e"].value, "Present E", colour="red"),
    )

    def figure(name: str, title: str, label: str, curve: _Curve) -> Figure:
        layers = (*present, *_banded(e, curve, drawn))
        return Figure(name, title, _E_AXIS, Axis(label, 0, top), layers)

    return [
        figure("yield", msg("Yield"), msg("Share of the highest yield"), yields),
        figure("biomass", msg("Biomass"), msg("Share of unfished biomass"), biomass),
    ]


def influence_figure(table: Table) -> Figure:
    series = {column.label: table[column.name] for column in table.columns[1:]}
    return named_bars("influence", table.title, "Share of the uncertainty", table["input"], series)
