"""The figures and tables of a Thompson-Bell prediction."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fisatpy.messages import Prose, msg, sentences, verbatim
from fisatpy.methods.prediction import sliders
from fisatpy.methods.prediction.sliders import LEAST_MESH, MOST_EFFORT, MOST_MESH
from fisatpy.model.figure import SERIES, Axis, Figure, Handle, Layer, Line, Points, Rule
from fisatpy.model.result import Column, Table
from fisatpy.science.arrays import Array, Numbers
from fisatpy.science.prediction.fishery import Fishery, totals
from fisatpy.science.prediction.thompson_bell import Outcome

EFFORTS = np.linspace(0, MOST_EFFORT, 81)
_MESHES = np.linspace(LEAST_MESH, MOST_MESH, 41)
_EFFORT_AXIS = Axis("Effort (× present)", 0, MOST_EFFORT)
_MESH_AXIS = Axis("Mesh (× present)", LEAST_MESH, MOST_MESH)
_CHANGE_AXIS = Axis("Change from the present (%)")
_NO_CHANGE = Rule(0, vertical=False, colour="grey")
_QUANTITIES = (
    ("yield", msg("Yield"), "t"),
    ("value", msg("Value"), ""),
    ("biomass", msg("Biomass"), "t"),
)
_TRIALS = (msg("Trial yield"), msg("Trial value"))
_HINTS = {
    "effort": msg("Drag the handle or the slider to try another effort."),
    "mesh": msg("Drag the handle or the slider to try another mesh."),
}


@dataclass(frozen=True)
class Forecast:
    """A fishery under a trial effort and mesh. Totals are yield, value and biomass, in order.

    Unless it `is_weighed`, weights are known only up to a factor, so it shows changes alone.
    """

    fishery: Fishery
    species: list[str]
    fleets: list[str]
    effort: float
    mesh: float
    cost: float | None
    years: int
    is_weighed: bool

    @cached_property
    def present(self) -> Array:
        return totals(self.fishery.present())[:, 0]

    @cached_property
    def trial(self) -> Array:
        return self.fishery.totals(self.effort, self.mesh)[:, 0]

    @cached_property
    def _curves(self) -> list[Outcome]:
        return self.fishery.outcomes(EFFORTS, self.mesh)

    @cached_property
    def _path(self) -> Array:
        return self.fishery.path(self.effort, self.mesh, self.years)

    @property
    def is_priced(self) -> bool:
        return bool(self.present[1] > 0)

    @property
    def has_mesh(self) -> bool:
        return all(stock.selection for stock in self.fishery.stocks)

    def profit(self, effort: Numbers) -> Array:
        """Each fleet's cost is the same share of its present value, and follows its effort."""
        values_now = np.sum([outcome.values[0] for outcome in self.fishery.present()], axis=0)
        costs = self.fishery.efforts(effort) @ values_now * (self.cost or 0) / 100
        return self.fishery.totals(effort, self.mesh)[1] - costs

    def figures(self, mapped: str) -> list[Figure]:
        lines = self._lines(EFFORTS, totals(self._curves))
        if self.mesh != 1:
            lines += self._lines(EFFORTS, self.fishery.totals(EFFORTS, 1), present_mesh=True)
        figures = [self._changes("effort", "Effort", _EFFORT_AXIS, lines, self.effort)]
        if self.has_mesh:
            against_mesh = self.fishery.isopleths(np.array([self.effort]), _MESHES)[:, 0]
            lines = self._lines(_MESHES, against_mesh)
            figures.append(self._changes("mesh", "Mesh", _MESH_AXIS, lines, self.mesh))
            figures.append(self._isopleths(1 if mapped == "value" and self.is_priced else 0))
        if self.is_weighed:
            figures.append(self._tonnes())
        path = self._lines(np.arange(self.years + 1.0), self._path, biomass=True)
        axis = Axis("Year after the change", 0, self.years)
        if self.years < 10:
            # Named, or ticks would fall between the years.
            axis = replace(axis, names=tuple(map(str, range(self.years + 1))))
        return [*figures, Figure("path", "Years", axis, _CHANGE_AXIS, (*path, _NO_CHANGE))]

    def tables(self) -> list[Table]:
        catch = np.sum([outcome.catches.sum(axis=1) for outcome in self._curves], axis=0)
        curves = (
            Column("effort", "Effort ×", EFFORTS),
            *self._columns(totals(self._curves)),
            Column("catch", "Catch", catch, "fish"),
        )
        path = (Column("year", "Year", np.arange(self.years + 1.0)), *self._columns(self._path))
        tables = [Table("curves", "Curves", curves), Table("path", "Path", path)]
        return [*tables, self._shares()] if len(self.species) * len(self.fleets) > 1 else tables

    def _shown(self, count: int = 3) -> list[int]:
        return [i for i in range(count) if i != 1 or self.is_priced]

    def _columns(self, rows: Array) -> list[Column]:
        if not self.is_weighed:
            return [_change_column(i, rows[i], self.present[i]) for i in self._shown()]
        return [Column(*_QUANTITIES[i][:2], rows[i], _QUANTITIES[i][2]) for i in self._shown()]

    def _lines(
        self, x: Array, rows: Array, *, present_mesh: bool = False, biomass: bool = False
    ) -> list[Layer]:
        lines: list[Layer] = []
        for i in self._shown(2 + biomass):
            # With one price the two curves coincide, so yield is drawn wider to show beneath value.
            label, width = _QUANTITIES[i][1], 2 if i else 4
            if present_mesh:
                label, width = msg("{quantity}, present mesh", quantity=label), 1
            change = 100 * (rows[i] / self.present[i] - 1)
            lines.append(Line(x, change, present_mesh, width, label=label, colour=SERIES[i]))
        return lines

    def _changes(
        self, name: str, title: Prose, axis: Axis, lines: list[Layer], at: float
    ) -> Figure:
        shown = self._shown(2)
        change = 100 * (self.trial[shown] / self.present[shown] - 1)
        trial = Points(np.full(len(shown), at), change, label="Trial", colour="red")
        layers = (*lines, _NO_CHANGE, Rule(1, "Present", colour="ink"), trial)
        handle = Handle(name, at, float(change[0]), "Try")
        hint = sentences(_HINTS[name], "" if self.is_priced else "Enter prices to see value too.")
        return Figure(name, title, axis, _CHANGE_AXIS, layers, handles=(handle,), hint=hint)

    def _isopleths(self, quantity: int) -> Figure:
        efforts = np.linspace(0, MOST_EFFORT, sliders.ISOPLETH_STEPS)
        meshes = np.linspace(LEAST_MESH, MOST_MESH, sliders.ISOPLETH_STEPS)
        z = 100 * self.fishery.isopleths(efforts, meshes)[quantity] / self.present[quantity]
        label = msg("{quantity} (% of present)", quantity=_QUANTITIES[quantity][1])
        layers = sliders.isopleth_map(efforts, meshes, z, label), sliders.present_marker(1, 1)
        handle = Handle("trial", self.effort, self.mesh, "Try")
        hint = msg("Drag the handle to try another effort and mesh.")
        return Figure(
            "isopleths", "Isopleths", _EFFORT_AXIS, _MESH_AXIS, layers, handles=(handle,), hint=hint
        )

    def _tonnes(self) -> Figure:
        yields = np.array([outcome.yields for outcome in self._curves])
        parts = [(msg("Yield"), yields.sum(axis=(0, 2)))]
        if len(self.species) > 1:
            parts += zip(self.species, yields.sum(axis=2), strict=True)
        if len(self.fleets) > 1:
            parts += zip(self.fleets, yields.sum(axis=0).T, strict=True)
        lines = [
            Line(EFFORTS, y, label=verbatim(name), colour=SERIES[i % len(SERIES)])
            for i, (name, y) in enumerate(parts)
        ]
        at_sea = totals(self._curves)[2]
        biomass = Line(EFFORTS, at_sea, label="Biomass", colour="grey", dashed=True, right=True)
        layers = (*lines, biomass, Rule(self.effort, "Trial", colour="ink"))
        left, right = Axis("Yield (t)", low=0), Axis("Biomass (t)", low=0)
        return Figure("tonnes", "Tonnes", _EFFORT_AXIS, left, layers, y_right=right)

    def _shares(self) -> Table:
        columns = [
            Column("species", "Species", tuple(name for name in self.species for _ in self.fleets)),
            Column("fleet", "Fleet", tuple(self.fleets * len(self.species))),
        ]
        both = self.fishery.present(), self.fishery.outcomes(self.effort, self.mesh)
        for i in self._shown(2):
            name, label, unit = _QUANTITIES[i]
            now, trial = (np.ravel([(o.yields, o.values)[i] for o in each]) for each in both)
            if self.is_weighed:
                label = msg("{quantity} now", quantity=label)
                columns.append(Column(f"present_{name}", label, now, unit))
                columns.append(Column(name, _TRIALS[i], trial, unit))
            columns.append(_change_column(i, trial, now))
        return Table("shares", "Shares", (*columns[len(self.species) == 1 :],))


def _change_column(quantity: int, trial: Array, now: Numbers) -> Column:
    name, label, _ = _QUANTITIES[quantity]
    change = np.round(100 * (trial / np.where(now > 0, now, np.nan) - 1), 9) + 0.0
    return Column(f"{name}_change", msg("{quantity} change", quantity=label), change, "%")
