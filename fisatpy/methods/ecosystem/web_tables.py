"""From a table of groups and a diet matrix to a solved food web."""

import re
from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError, MissingSetting
from fisatpy.messages import listed, msg, plural
from fisatpy.methods.shared.inputs import tucked_column
from fisatpy.methods.shared.table_words import place_of, yearless
from fisatpy.model import parameters
from fisatpy.model.caution import warn
from fisatpy.model.method import Example, Method, method
from fisatpy.model.parameters import choice, number, text
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import PER_YEAR
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.ecosystem.food_web import FoodWeb, Undetermined

Names = tuple[str, ...]
_KINDS = ("consumer", "producer", "detritus")
# not translated
_OTHER_LOSSES = ("landings", "discards", "emigration", "export", "biomass accumulation")


@method
class OnFoodWeb(Method):
    """The inputs of a method that rests on Ecopath's mass balance."""

    example = Example({"table": "ecosystem.xlsx#Groups", "diet": "ecosystem.xlsx#Diet"})

    table: TableReader = parameters.table("Groups")
    diet: TableReader = parameters.table("Diet matrix")
    form: str = choice(
        "Form", {"efficiency": "Biomass or EE", "polovina": "Polovina's"}, default="efficiency"
    )
    z_group: str = text("Group with Z", default="", blank="none", help="Its P/B is set to Z.")
    z: float | None = number("Z", PER_YEAR, default=None, above=0, high=1000, link="z")
    group: str | None = tucked_column("Group", "name", "group name")
    kind: str | None = tucked_column("Kind", "type", help="consumer, producer or detritus.")
    biomass: str | None = tucked_column("Biomass", "b")
    p_over_b: str | None = tucked_column("P/B", "p b", "pb")
    q_over_b: str | None = tucked_column("Q/B", "q b", "qb")
    ee: str | None = tucked_column("EE", "ecotrophic efficiency")
    p_over_q: str | None = tucked_column("P/Q", "p q", "pq")
    unassimilated: str | None = tucked_column(
        "Unassimilated", help="A share of food. 0.2 if empty."
    )
    catch: str | None = tucked_column("Catch", "yield", "landings")
    other_deaths: str | None = tucked_column("Other deaths", "d", help="Polovina's d. 0 if empty.")
    prey: str | None = tucked_column("Prey", "group", "prey predator", of="diet")

    def units(self) -> tuple[str, str]:
        """Of a biomass and of a flow. With no biomass given, the catch sets the scale."""
        given = [self.table.unit_of(role) for role in ("biomass", "catch") if self.table.has(role)]
        unit = re.sub(r"/(y|yr|year|a)$", "", next(filter(None, given), ""))
        return unit, unit and msg("{unit}/yr", unit=unit)


def solved_web(given: OnFoodWeb) -> tuple[Names, FoodWeb, Array]:
    """The groups' names, the web with every living group's biomass, and the trophic levels."""
    names = given.table.read_names("group")
    if len(names) > 500:
        raise FisatError("There are over 500 groups. Merge those that live and feed alike.")
    web = _read_web(given, names)
    try:
        levels = web.trophic_levels()
    except Undetermined as error:
        raise FisatError(
            "The food web is singular: the food of {groups} leads back to no producer or detritus. "
            "Correct their diets.",
            groups=_rows(names, error.groups),
        ) from None
    try:
        biomass = web.missing_biomass(*_shares(given, names, web))
    except Undetermined as error:
        raise FisatError(
            "The food web is singular: nothing fixes the biomass of {groups}. Enter a biomass for "
            "one of them.",
            groups=_rows(names, error.groups),
        ) from None
    if groups := _rows(
        names, (biomass < -1e-12 * np.nanmax(abs(biomass), initial=0)) & ~web.detritus
    ):
        raise FisatError(
            "The biomass of {groups} comes out negative, as more is eaten within these groups than "
            "they produce. Lower their Q/B or cannibalism, or raise their P/B.",
            groups=groups,
        )
    if groups := _rows(names, (biomass <= 0) & ~web.detritus):
        raise FisatError(
            "Nothing catches or eats {groups}, so the biomass comes out as zero. Enter a biomass "
            "or a catch.",
            groups=groups,
        )
    return names, replace(web, biomass=biomass), levels


def _read_web(given: OnFoodWeb, names: Names) -> FoodWeb:
    table = given.table
    labels, rows = table.read_groups("kind")
    kinds = np.array([label.casefold() for label in labels])[rows]
    table.refuse("kind", ~np.isin(kinds, _KINDS), "Enter consumer, producer or detritus.")
    consumer, detritus = kinds == "consumer", kinds == "detritus"
    p_over_b, q_over_b = table.read("p_over_b", low=0, blank=np.nan), _optional(table, "q_over_b")
    if given.z_group.strip():
        if given.z is None:
            raise MissingSetting("Enter or link Z, or empty “Group with Z”.")
        p_over_b[place_of(names, "There is no group “{name}”.", name=given.z_group)] = given.z
    elif given.z is not None:
        warn("z-unused", "Z is not used yet. Type its group's name in “Group with Z”.")
    p_over_q = _optional(table, "p_over_q", most=1)
    p_over_b = np.where(np.isnan(p_over_b), q_over_b * p_over_q, p_over_b)
    q_over_b = np.where(np.isnan(q_over_b), p_over_b / p_over_q, q_over_b)
    table.refuse("p_over_b", ~detritus & ~(p_over_b > 0), "Enter a P/B above 0.")
    if groups := _rows(names, consumer & ~(np.isfinite(q_over_b) & (q_over_b > 0))):
        raise FisatError("There is no Q/B for {groups}. Enter Q/B or P/Q.", groups=groups)
    biomass = _optional(table, "biomass")
    table.refuse("biomass", ~detritus & (biomass == 0), "Enter more than 0, or nothing if unknown.")
    _check_catch(table)
    return FoodWeb(
        biomass,
        np.where(detritus, 0, p_over_b),
        np.where(consumer, q_over_b, 0),
        _optional(table, "catch", 0),
        _optional(table, "unassimilated", 0.2, most=1),
        _read_diet(given, names, consumer),
        detritus,
    )


def _optional(table: TableReader, role: str, blank: float = np.nan, most: float = np.inf) -> Array:
    if not table.has(role):
        return np.full(table.row_count, blank)
    numbers = table.read(role, low=0, blank=blank)
    table.refuse(role, numbers > most, "Enter a share from 0 to {most:g}.", most=most)
    return numbers


def _check_catch(table: TableReader) -> None:
    if not table.has("catch"):
        warn(
            "no-catch",
            "No catches were found, so the web is taken as unfished. If it is not, choose “Catch” "
            "under “More settings”.",
        )
    elif table.has("biomass") and (unit := table.unit_of("biomass")):
        other = table.unit_of("catch")
        if other and yearless(other) != yearless(unit):
            raise FisatError(
                "Catch is in {other}, but biomass in {unit}. Use one unit.", other=other, unit=unit
            )
    found = (name for loss in _OTHER_LOSSES for name in table.data.matching([loss]))
    used = table.optional_column("catch")
    if unused := [name for name in found if name != used and any(table.data.columns[name])]:
        warn(
            "columns-left-out",
            "The balance leaves out {names}. Add whatever leaves the web to the catch.",
            names=listed(unused),
        )


def _read_diet(given: OnFoodWeb, names: Names, consumer: Mask) -> Array:
    table, diet = given.diet, np.zeros((len(names), len(names)))
    table.read_names("prey")
    prey, heading = table.look_up("prey", names, given.table), table.column("prey")
    for name in (name for name in table.data.columns if name != heading):
        shares = table.data.numbers(name, low=0, blank=0)
        predator = place_of(names, "There is no group for the diet column “{name}”.", name=name)
        diet[prey, predator] += shares
    totals = diet.sum(axis=0)
    if groups := _rows(names, ~consumer & (totals > 0)):
        raise FisatError(
            "Only consumers eat, but {groups} has a diet. Empty it, or change the kind.",
            groups=groups,
        )
    if (wrong := consumer & (abs(totals - 1) > 0.0011)).any():
        raise FisatError(
            "The diet of {groups} does not add to 1: “{first}” has {total:.4g}. In the diet "
            "matrix, make each predator's column add to 1.",
            groups=_rows(names, wrong),
            first=names[np.argmax(wrong)],
            total=totals[wrong][0],
        )
    return np.asarray(diet / np.where(consumer, totals, 1))


def _shares(given: OnFoodWeb, names: Names, web: FoodWeb) -> tuple[Array, Array]:
    if given.form == "polovina":
        eaten = 1 - _optional(given.table, "other_deaths", 0, most=1)
        return eaten, eaten
    ee = _optional(given.table, "ee", most=1)
    if groups := _rows(names, np.isnan(web.biomass) & np.isnan(ee) & ~web.detritus):
        raise FisatError(
            "Both biomass and EE are missing for {groups}. Enter one, or use Polovina's form.",
            groups=groups,
        )
    if groups := _rows(names, np.isfinite(web.biomass) & np.isfinite(ee)):
        warn(
            "ee-recomputed",
            "EE was worked out afresh for {groups}. To keep the EE given, empty the biomass.",
            groups=groups,
        )
    return ee, np.ones(len(ee))


def _rows(names: Names, which: Mask) -> str:
    """Some groups and their rows, for a message. Empty if there are none."""
    if not (rows := (np.flatnonzero(which) + 1).tolist()):
        return ""
    named = listed([names[row - 1] for row in rows])
    return plural(
        "{names} (row {rows})", "{names} (rows {rows})", n=len(rows), names=named, rows=rows[:6]
    )
