"""Ecopath's mass balance, and the equilibrium under another harvest."""

from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed, msg, sentences
from fisatpy.methods.ecosystem.web_tables import Names, OnFoodWeb, solved_web
from fisatpy.methods.shared.plain_figures import named_bars
from fisatpy.methods.shared.table_words import place_of
from fisatpy.model.caution import warn
from fisatpy.model.figure import Axis, Figure, Layer, Line, Notes, Points, Rule
from fisatpy.model.method import method
from fisatpy.model.parameters import number, text
from fisatpy.model.result import Column, Result, Table, Value
from fisatpy.model.units import PER_YEAR
from fisatpy.progress import Progress
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.ecosystem.food_web import FoodWeb


def _unbalanced(web: FoodWeb) -> Mask:
    starved = web.detritus & np.isnan(web.efficiency) & web.flows.any(axis=1)
    return np.asarray((web.efficiency > 1 + 1e-9) | starved)


@method
class Ecopath(OnFoodWeb):
    """Balance a food web, finding each group's missing biomass or ecotrophic efficiency."""

    name = "ecopath"
    title = "Ecopath mass balance"
    topic = "Ecosystem"
    reference = "Pauly 1984a"

    def compute(self, progress: Progress) -> Result:
        names, web, levels = solved_web(self)
        (unit, flow), flows = self.units(), web.flows
        respiration = np.where(
            web.q_over_b > 0, web.consumption * (1 - web.unassimilated) - web.production, 0
        )
        _warn_if_unbalanced(names, web, respiration)
        groups = (
            Column("group", "Group", names),
            Column("trophic_level", "Trophic level", levels),
            Column("biomass", "Biomass", web.biomass, unit),
            Column("p_over_b", "P/B", web.p_over_b, PER_YEAR),
            Column("q_over_b", "Q/B", web.q_over_b, PER_YEAR),
            Column("ee", "EE", web.efficiency),
            Column("production", "Production", web.production, flow),
            Column("consumption", "Food eaten", web.consumption, flow),
            Column("catch", "Catch", web.catch, flow),
            Column("fishing_mortality", "F", web.catch / web.biomass, PER_YEAR),
            Column("predation_mortality", "Predation M", flows.sum(axis=1) / web.biomass, PER_YEAR),
            Column("respiration", "Respiration", respiration, flow),
            Column("to_detritus", "To detritus", web.to_detritus, flow),
        )
        predator, prey = np.nonzero(flows.T)
        links = (
            Column("predator", "Predator", tuple(names[j] for j in predator)),
            Column("prey", "Prey", tuple(names[i] for i in prey)),
            Column("flow", "Eaten", flows[prey, predator], flow),
        )
        primary = web.production[web.q_over_b == 0].sum()
        values = [
            Value("unbalanced_groups", "Unbalanced groups", _unbalanced(web).sum()),
            Value("living_biomass", "Living biomass", web.biomass[~web.detritus].sum(), unit),
            Value("primary_production", "Primary production", primary, flow),
            Value("total_catch", "Total catch", web.catch.sum(), flow),
        ]
        if web.catch.any():
            level = np.average(levels, weights=web.catch)
            values.append(Value("catch_trophic_level", "Trophic level of catch", level))
        series = {"": np.nan_to_num(web.efficiency)}
        efficiency = named_bars("ee", "Efficiency", "Ecotrophic efficiency", names, series)
        efficiency = replace(
            efficiency, layers=(*efficiency.layers, Rule(1, "Limit", colour="red"))
        )
        tables = Table("groups", "Groups", groups), Table("flows", "Flows", links)
        return Result((*values,), tables, (_diagram(names, web, levels), efficiency))


def _warn_if_unbalanced(names: Names, web: FoodWeb, respiration: Array) -> None:
    flows = web.flows
    for i in np.flatnonzero(_unbalanced(web)):
        j = int(np.argmax(flows[i]))
        taker = msg("“{predator}” eats most ({amount:.3g}).", predator=names[j], amount=flows[i, j])
        if web.catch[i] > flows[i, j]:
            taker = msg("The catch takes most ({amount:.3g}).", amount=web.catch[i])
        trouble = msg(
            "“{group}” (row {row}) does not balance: it produces {made:.3g} a year, and loses "
            "{lost:.3g}.",
            group=names[i],
            row=i + 1,
            made=web.to_detritus.sum() if web.detritus[i] else web.production[i],
            lost=flows[i].sum() + web.catch[i],
        )
        cure = msg("To balance it, raise its biomass or P/B, or lower what is taken.")
        if web.detritus[i]:
            cure = msg("To balance it, lower what is taken.")
        warn("not-balanced", sentences(trouble, taker, cure))
    if wasteless := [names[i] for i in np.flatnonzero(respiration < 0)]:
        warn(
            "negative-respiration",
            "Production exceeds assimilated food in {groups}. Raise Q/B, or lower P/B.",
            groups=listed(wasteless),
        )


def _diagram(names: Names, web: FoodWeb, levels: Array) -> Figure:
    """Groups at the height of their trophic level, joined to their prey."""
    x, tiers = np.zeros(len(names)), np.round(levels * 2)
    for tier in np.unique(tiers):
        members = np.flatnonzero(tiers == tier)
        # Tiers are shifted by turns, so that a link seldom passes behind a group.
        x[members] = (np.arange(len(members)) + 0.5 + 0.15 * (tier % 3 - 1)) / len(members)
    layers: list[Layer] = []
    for low, high, width, label in (
        (0, 0.1, 0.5, msg("Under 10% of diet")),
        (0.1, 0.4, 1.3, msg("10 to 40%")),
        (0.4, 2, 2.6, msg("40% or more")),
    ):
        prey, predator = np.nonzero((web.diet > 0) & (web.diet >= low) & (web.diet < high))
        gaps = np.full(len(prey), np.nan)
        across, up = (np.column_stack([at[prey], at[predator], gaps]).ravel() for at in (x, levels))
        if len(prey):
            layers.append(Line(across, up, width=width, colour="sky", label=label))
    wrong = _unbalanced(web)
    layers.append(Points(x[~wrong], levels[~wrong], size=12))
    if wrong.any():
        at = x[wrong], levels[wrong]
        layers.append(Points(*at, size=12, colour="red", shape="square", label="Not balanced"))
    layers.append(Notes(x, levels, names, colour="ink"))
    y = Axis("Trophic level", 0.8, levels.max() + 0.4)
    return Figure("web", "Food web", Axis("", 0, 1, kind="hidden"), y, (*layers,))


@method
class EcopathHarvest(OnFoodWeb):
    """Find where a balanced food web would settle under more or less fishing."""

    name = "ecopath-harvest"
    title = "Food web under another harvest"
    topic = "Ecosystem"
    reference = "Ecopath as in Pauly 1984a, with foraging-arena feeding"

    f_factor: float = number("F factor", default=1.5, low=0, high=5, step=0.1, slider=True)
    fished_group: str = text("Applied to", default="", blank="all groups")
    vulnerability: float = number(
        "Vulnerability",
        default=2.0,
        low=1.01,
        high=10,
        step=0.1,
        help="The most by which a predator can multiply its prey's death rate.",
    )

    def compute(self, progress: Progress) -> Result:
        names, web, _ = solved_web(self)
        if wrong := [names[i] for i in np.flatnonzero(_unbalanced(web))]:
            raise FisatError(
                "The web does not balance at {groups}. Put that right in Ecopath mass balance "
                "first.",
                groups=listed(wrong),
            )
        changed = web.catch > 0
        if self.fished_group.strip():
            place = place_of(names, "There is no group “{name}”.", name=self.fished_group)
            changed &= np.arange(len(names)) == place
        if not changed.any():
            raise FisatError("There is no catch to change. Enter one, or choose a fished group.")
        catch = web.catch * np.where(changed, self.f_factor, 1)
        ratio = web.relative_biomass(np.nan_to_num(catch / web.biomass), self.vulnerability)
        if lost := [names[i] for i in np.flatnonzero(ratio < 1e-6)]:
            warn(
                "group-lost",
                "This fishing wipes out {groups}. Try a lower F factor.",
                groups=listed(lost),
            )
        warn(
            "vulnerability-assumed",
            "The answer rests on the vulnerability, which the balance cannot give. Try values "
            "from 1.2 to 5, and trust only the changes that they share.",
        )
        (unit, flow), change = self.units(), 100 * (ratio - 1)
        columns = (
            Column("group", "Group", names),
            Column("biomass", "Biomass now", web.biomass, unit),
            Column("new_biomass", "New biomass", web.biomass * ratio, unit),
            Column("change", "Change", change, "%"),
            Column("catch", "Catch now", web.catch, flow),
            Column("new_catch", "New catch", catch * ratio, flow),
        )
        values = (
            Value("total_catch", "Catch now", web.catch.sum(), flow),
            Value("new_catch", "New catch", float(catch @ ratio), flow),
        )
        figure = named_bars("change", "Change", "Change in biomass (%)", names, {"": change})
        return Result(values, (Table("groups", "Groups", columns),), (figure,))
