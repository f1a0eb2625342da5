"""From a table of groups and a diet matrix to a solved food web."""

import re
from dataclasses import replace

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.shared.inputs import tucked_column
from fisatpy.methods.shared.table_words import place_of, yearless
from fisatpy.model import parameters
from fisatpy.model.method import Example, method
from fisatpy.model.parameters import choice, number, text
from fisatpy.model.tables import TableData
from fisatpy.model.units import PER_YEAR
from fisatpy.science.arrays import Array, Mask
from fisatpy.science.ecosystem.food_web import FoodWeb, Undetermined

Names = tuple[str, ...]
_KINDS = ("consumer", "producer", "detritus")
_OTHER_LOSSES = ("landings", "discards", "emigration", "export", "biomass accumulation")
_FORMS = {"efficiency": "Biomass or EE", "polovina": "Polovina's"}


@method
class OnFoodWeb(ReadsTables):
    """The inputs of a method that rests on Ecopath's mass balance."""

    topic = "Ecosystem"
    example = Example({"table": "ecosystem.xlsx#Groups", "diet": "ecosystem.xlsx#Diet"})

    table: TableData = parameters.table("Groups")
    diet: TableData = parameters.table("Diet matrix")
    form: str = choice("Form", _FORMS, default="efficiency")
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

    def solved(self) -> tuple[Names, FoodWeb, Array]:
        """The groups' names, the web with every living group's biomass, and the trophic levels."""
        names = self.read_names("group")
        if len(names) > 500:
            raise FisatError("There are over 500 groups. Merge those that live and feed alike.")
        web = self._given(names)
        try:
            levels = web.trophic_levels()
        except Undetermined as error:
            raise FisatError(
                f"The food web is singular: the food of {_rows(names, error.groups)} leads back "
                "to no producer or detritus. Correct their diets."
            ) from None
        try:
            biomass = web.missing_biomass(*self._shares(web))
        except Undetermined as error:
            raise FisatError(
                "The food web is singular: nothing fixes the biomass of "
                f"{_rows(names, error.groups)}. Enter a biomass for one of them."
            ) from None
        if (
            negative := (biomass < -1e-12 * np.nanmax(abs(biomass), initial=0)) & ~web.detritus
        ).any():
            raise FisatError(
                f"The biomass of {_rows(names, negative)} comes out negative, as more is eaten "
                "within these groups than they produce. Lower their Q/B or cannibalism, or raise "
                "their P/B."
            )
        if (empty := (biomass <= 0) & ~web.detritus).any():
            raise FisatError(
                f"Nothing catches or eats {_rows(names, empty)}, so the biomass comes out as "
                "zero. Enter a biomass or a catch."
            )
        return names, replace(web, biomass=biomass), levels

    def units(self) -> tuple[str, str]:
        """Of a biomass and of a flow. With no biomass given, the catch sets the scale."""
        given = [self.unit_of(role) for role in ("biomass", "catch") if self.has(role)]
        unit = re.sub(r"/(y|yr|year|a)$", "", next(filter(None, given), ""))
        return unit, unit and f"{unit}/yr"

    def _optional(self, role: str, blank: float = np.nan, most: float = np.inf) -> Array:
        if not self.has(role):
            return np.full(self.table.row_count, blank)
        numbers = self.read(role, low=0, blank=blank)
        self.refuse(role, numbers > most, f"Enter a share from 0 to {most:g}.")
        return numbers

    def _given(self, names: Names) -> FoodWeb:
        labels, rows = self.read_groups("kind")
        kinds = np.array([label.casefold() for label in labels])[rows]
        self.refuse("kind", ~np.isin(kinds, _KINDS), "Enter consumer, producer or detritus.")
        consumer, detritus = kinds == "consumer", kinds == "detritus"
        p_over_b, q_over_b = self.read("p_over_b", low=0, blank=np.nan), self._optional("q_over_b")
        if self.z_group.strip():
            if self.z is None:
                raise FisatError("Enter or link Z, or empty “Group with Z”.")
            p_over_b[place_of(names, "There is no group “{name}”.", name=self.z_group)] = self.z
        elif self.z is not None:
            self.caution("z-unused", "Z is not used yet. Type its group's name in “Group with Z”.")
        p_over_q = self._optional("p_over_q", most=1)
        p_over_b = np.where(np.isnan(p_over_b), q_over_b * p_over_q, p_over_b)
        q_over_b = np.where(np.isnan(q_over_b), p_over_b / p_over_q, q_over_b)
        self.refuse("p_over_b", ~detritus & ~(p_over_b > 0), "Enter a P/B above 0.")
        if (hungry := consumer & ~(np.isfinite(q_over_b) & (q_over_b > 0))).any():
            raise FisatError(f"There is no Q/B for {_rows(names, hungry)}. Enter Q/B or P/Q.")
        biomass = self._optional("biomass")
        if (biomass == 0).any():
            self.refuse(
                "biomass", ~detritus & (biomass == 0), "Enter more than 0, or nothing if unknown."
            )
        if not self.has("catch"):
            self.caution(
                "no-catch",
                "No catches were found, so the web is taken as unfished. If it is not, choose "
                "“Catch” under “More settings”.",
            )
        elif self.has("biomass") and (unit := self.unit_of("biomass")):
            given = self.unit_of("catch")
            if given and yearless(given) != yearless(unit):
                raise FisatError(f"Catch is in {given}, but biomass in {unit}. Use one unit.")
        self._check_unused_losses()
        return FoodWeb(
            biomass,
            np.where(detritus, 0, p_over_b),
            np.where(consumer, q_over_b, 0),
            self._optional("catch", 0),
            self._optional("unassimilated", 0.2, most=1),
            self._diet(names, consumer),
            detritus,
        )

    def _check_unused_losses(self) -> None:
        found = (name for loss in _OTHER_LOSSES for name in self.table.matching([loss]))
        used = self.optional_column("catch")
        if unused := [name for name in found if name != used and any(self.table.columns[name])]:
            self.caution(
                "columns-left-out",
                f"The balance leaves out {listed(unused)}. Add whatever leaves the web to the "
                "catch.",
            )

    def _diet(self, names: Names, consumer: Mask) -> Array:
        self.read_names("prey")
        prey, diet = self.look_up("prey", names, "groups"), np.zeros((len(names), len(names)))
        heading = self.column("prey")
        for predator in (name for name in self.diet.columns if name != heading):
            shares = self.diet.numbers(predator, low=0, blank=0)
            diet[
                prey,
                place_of(names, "There is no group for the diet column “{name}”.", name=predator),
            ] += shares
        totals = diet.sum(axis=0)
        if (feeding := ~consumer & (totals > 0)).any():
            raise FisatError(
                f"Only consumers eat, but {_rows(names, feeding)} has a diet. Empty it, or change "
                "the kind."
            )
        if (wrong := consumer & (abs(totals - 1) > 0.0011)).any():
            raise FisatError(
                f"The diet of {_rows(names, wrong)} does not add to 1: "
                f"“{names[np.argmax(wrong)]}” has {totals[wrong][0]:.4g}. In the diet matrix, "
                "make each predator's column add to 1."
            )
        return np.asarray(diet / np.where(consumer, totals, 1))

    def _shares(self, web: FoodWeb) -> tuple[Array, Array]:
        if self.form == "polovina":
            eaten = 1 - self._optional("other_deaths", 0, most=1)
            return eaten, eaten
        ee, names = self._optional("ee", most=1), self.read_names("group")
        if (lacking := np.isnan(web.biomass) & np.isnan(ee) & ~web.detritus).any():
            raise FisatError(
                f"Both biomass and EE are missing for {_rows(names, lacking)}. Enter one, or use "
                "Polovina's form."
            )
        if (both := np.isfinite(web.biomass) & np.isfinite(ee)).any():
            self.caution(
                "ee-recomputed",
                f"EE was worked out afresh for {_rows(names, both)}. To keep the EE given, empty "
                "the biomass.",
            )
        return ee, np.ones(len(ee))


def _rows(names: Names, which: Mask) -> str:
    rows = np.flatnonzero(which)
    numbers = ", ".join(str(row + 1) for row in rows[:6])
    return f"{listed([names[row] for row in rows])} (row{'s' * (len(rows) > 1)} {numbers})"
