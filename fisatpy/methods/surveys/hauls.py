"""Reading a table of hauls: where each was made, and what it caught."""

import re
from dataclasses import dataclass

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed
from fisatpy.methods.shared.inputs import tucked_column
from fisatpy.methods.surveys.tows import Names, OnTows
from fisatpy.model.method import method
from fisatpy.model.units import KILOGRAMS, SQUARE_KILOMETRES, Units, plain_unit
from fisatpy.science.arrays import Array, Indices
from fisatpy.science.groups import crossed
from fisatpy.science.surveys.tows import swept_area

ALL_SPECIES = "All species"

_CATCH: Units = KILOGRAMS | {"kg/h": 1, "kg/hr": 1, "kg/hour": 1}
_TOTAL = re.compile(r"(?i)\b(totals?|sum|all species|all fish)\b")
_NO_SPECIES = re.compile(
    r"(?i)\b(depth|temp\w*|salinity|oxygen|date|time|day|month|year|cruise|survey|vessel|lat|lon|"
    r"latitude|longitude|warp|wind|mesh|area|no|number|id|haul|station|tow|sample|long$)\b"
)


@dataclass(frozen=True)
class Hauls:
    """`catch` is in kg, with a row per haul and a column per species. `swept` is in km2."""

    names: Names
    stratum: Indices
    miles: Array
    sources: Names
    swept: Array
    species: Names
    catch: Array


@method
class OnHauls(OnTows):
    """A row per haul and a column per species, or a row per haul and species."""

    stratum_name: str | None = tucked_column(
        "Stratum", "stratum", "zone", "depth zone", "strata", "name", of="strata"
    )
    area: str | None = tucked_column("Area", "stratum area", of="strata")

    def optional_column(self, role: str) -> str | None:
        """A column of catches such as “Other species (kg)” is not the column of names."""
        if role == "species_name" and not self.species_name and not self._claims[role]:
            found = self.table.matching(self.parameters[role].headings)
            if not any(isinstance(cell, str) for n in found for cell in self.table.columns[n]):
                return None
        return super().optional_column(role)

    def read_strata(self) -> tuple[Names, Array]:
        return self.read_names("stratum_name"), self.read("area", SQUARE_KILOMETRES, above=0)

    def read_hauls(self, strata: Names) -> Hauls:
        is_one = len(strata) == 1 and not self.has("stratum")
        rows = np.arange(self.table.row_count)
        stratum = 0 * rows if is_one else self.look_up("stratum", strata, "strata")
        names, haul = self._identify(stratum)
        firsts = np.unique(haul, return_index=True)[1]
        for name in self.table.matching(["year", "cruise", "survey"], exactly=True):
            if len(self.table.groups(name, blank="")[0]) > 1:
                self.caution(
                    "several-surveys",
                    f"“{name}” has several values, and all were taken as one survey. Give each "
                    "survey its own table.",
                )
        miles, sources = self.distances(haul, firsts)
        swept = np.asarray(swept_area(miles, self.headropes(haul), self.spread_fraction))
        species, catch = self._listed(haul) if self.has("species_name") else self._side_by_side()
        return Hauls(names, stratum[firsts], miles, sources, swept, species, catch)

    def _identify(self, stratum: Indices) -> tuple[Names, Indices]:
        """The hauls' names, and each row's haul."""
        if not self.has("species_name") and not self.has("haul"):
            return tuple(f"Row {i + 1}" for i in range(len(stratum))), np.arange(len(stratum))
        labels, label = self.read_groups("haul")
        firsts, haul = crossed(label, stratum)
        if not self.has("species_name"):
            repeated = firsts[haul] != np.arange(len(haul))
            self.refuse(
                "haul", repeated, "Enter a haul that no other row has (or name a species column)."
            )
            return tuple(labels[i] for i in label), np.arange(len(haul))
        if len(firsts) > len(labels):
            self.caution(
                "haul-in-two-strata",
                f"Haul “{labels[np.argmax(np.bincount(label[firsts]))]}” is in more than one "
                "stratum, and counts as a separate haul in each. If it is one haul, correct that.",
            )
        return tuple(labels[i] for i in label[firsts]), haul

    def _kilograms(self, names: Names, haul: Indices) -> Array:
        """The weight in each of these columns, a row each. An empty cell is no catch."""
        units = [plain_unit(self.table.unit_of(name)) for name in names]
        # Brackets may also hold a Latin name.
        if bare := [n for n, unit in zip(names, units, strict=True) if not unit or len(unit) > 8]:
            self.caution(
                "unit-assumed",
                f"Catches under {listed(bare)} were taken to be in kg a haul. Put (kg) or (kg/h) "
                "in each heading.",
            )
        weights = np.array([self.table.numbers(name, low=0, blank=0) for name in names])
        weights *= [[1 if n in bare else self.factor(self.table, n, _CATCH)] for n in names]
        if rates := [i for i, unit in enumerate(units) if "/h" in unit]:
            hours = self.of_hauls("duration", haul)[haul]
            self.refuse("duration", np.isnan(hours), "Enter the duration, as catches are per hour.")
            weights[rates] *= hours
        return weights

    def _listed(self, haul: Indices) -> tuple[Names, Array]:
        species, kind = self.table.groups(self.column("species_name"), blank="")
        weights = self._kilograms((self.column("catch"),), haul)[0]
        named = np.array([bool(name) for name in species])
        totals = np.array([bool(_TOTAL.search(name)) for name in species])
        self.refuse("species_name", ~named[kind] & (weights > 0), "Enter the species.")
        self.refuse(
            "species_name", totals[kind] & (named.sum() > 1), "Enter a species, not a total."
        )
        unweighed = np.isnan(self.read("catch", blank=np.nan))
        self.refuse("catch", named[kind] & unweighed, "Enter the weight, which may be 0.")
        size, cell = (haul.max() + 1) * len(species), haul * len(species) + kind
        if size > 2e7:
            raise FisatError("There are too many hauls and species. Split the table by survey.")
        if (twice := np.bincount(cell)[cell] > 1).any():
            self.caution(
                "species-repeated",
                f"The species in row {np.argmax(twice) + 1} is listed again for the same haul, "
                "and such rows were added up. Remove any that are copies.",
            )
        catch = np.bincount(cell, weights, size).astype(float).reshape(-1, len(species))
        return tuple(filter(None, species)), catch[:, named]

    def _side_by_side(self) -> tuple[Names, Array]:
        names = (self.column("catch"),) if self.catch else self._catch_columns()
        species = tuple(
            re.sub(r"(?i)\s*[(\[](kg|g|t|tonnes|lb)((/| per )\w+)?[)\]]", "", n) for n in names
        )
        columns = [self.table.columns[name] for name in names]
        if blank := [i for i in range(self.table.row_count) if all(c[i] is None for c in columns)]:
            self.caution(
                "blank-haul",
                f"{len(blank)} haul(s) with no catch entered, as in row {blank[0] + 1}, count as "
                "having caught nothing. Enter 0 to confirm that, or remove a haul that failed.",
            )
        return species, self._kilograms(names, np.arange(self.table.row_count)).T

    def _catch_columns(self) -> Names:
        """Those with a unit of weight; or if none has, all that hold numbers and have no role."""
        roles = [r for r, p in self.parameters.items() if p.table == "table" and r != "catch"]
        taken = {self.optional_column(role) for role in roles}
        free = [
            name
            for name, cells in self.table.columns.items()
            if name not in taken
            if plain_unit(self.table.unit_of(name)) in _CATCH
            or any(type(c) is float for c in cells)
        ]
        weighed = {name for name in free if plain_unit(self.table.unit_of(name)) in _CATCH}
        likely = [name for name in free if name in weighed or not _NO_SPECIES.search(name)]
        parts = [name for name in likely if not _TOTAL.search(name)]
        names = [name for name in parts if name in weighed] or parts or likely
        if not names:
            raise FisatError(
                "No catches were found in the hauls. Give each species a column, headed as in "
                "“Snapper (kg)”, or choose “Catch” under “More settings”."
            )
        if len(parts) > len(names):
            others = [name for name in parts if name not in weighed]
            self.caution(
                "columns-left-out",
                f"{listed(others)} did not count as catch. If any is a species, put (kg) in its "
                "heading.",
            )
        return tuple(names)
