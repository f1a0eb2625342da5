"""Reading a table of hauls: which rows make a haul, and what it caught."""

import re

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import listed, msg, plural
from fisatpy.methods.surveys.tows import Names, of_hauls
from fisatpy.model.caution import warn
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import KILOGRAMS, Units, plain_unit
from fisatpy.science.arrays import Array, Indices

_CATCH: Units = KILOGRAMS | {"kg/h": 1, "kg/hr": 1, "kg/hour": 1}
_WEIGHT_UNIT = re.compile(r"(?i)\s*[(\[](kg|g|t|tonnes|lb)((/| per )\w+)?[)\]]")
_TOTAL = re.compile(r"(?i)\b(totals?|sum|all species|all fish)\b")
_NO_SPECIES = re.compile(
    r"(?i)\b(depth|temp\w*|salinity|oxygen|date|time|day|month|year|cruise|survey|vessel|lat|lon|"
    r"latitude|longitude|warp|wind|mesh|area|no|number|id|haul|station|tow|sample|long$)\b"
)


def _is_list(table: TableReader) -> bool:
    """Whether each species has its own row. “Other species (kg)” is no column of names."""
    found = table.data.matching(table.roles["species_name"].headings)
    has_names = any(isinstance(cell, str) for name in found for cell in table.data.columns[name])
    return bool(table.claims["species_name"] or has_names) and table.has("species_name")


def identify_hauls(table: TableReader, stratum: Indices) -> tuple[Names, Indices, Indices]:
    """The hauls' names and strata, and each row's haul."""
    import pandas as pd

    rows, is_list = np.arange(len(stratum)), _is_list(table)
    if not is_list and not table.has("haul"):
        return tuple(msg("Row {row}", row=row + 1) for row in rows), stratum, rows
    labels, label = table.read_groups("haul")
    keys = pd.DataFrame({"place": label, "stratum": stratum})
    if not is_list:
        cure = msg("Enter a haul that no other row has (or name a species column).")
        table.refuse("haul", keys.duplicated(), cure)
        return tuple(labels[i] for i in label), stratum, rows
    groups = keys.groupby(["place", "stratum"], as_index=False)
    hauls = groups.size()
    if len(hauls) > len(labels):
        warn(
            "haul-in-two-strata",
            "Haul “{name}” is in more than one stratum, and counts as a separate haul in each. If "
            "it is one haul, correct that.",
            name=labels[hauls.place.mode()[0]],
        )
    names = tuple(labels[i] for i in hauls.place)
    return names, hauls.stratum.to_numpy(), groups.ngroup().to_numpy()


def read_catches(table: TableReader, haul: Indices) -> tuple[Names, Array]:
    """The species, and their kg with a row per haul and a column per species."""
    return _from_list(table, haul) if _is_list(table) else _side_by_side(table, haul)


def _kilograms(table: TableReader, names: Names, haul: Indices) -> Array:
    """The weight in each of these columns, a row each. An empty cell is no catch."""
    units = [plain_unit(table.data.unit_of(name)) for name in names]
    # Brackets may also hold a Latin name.
    if bare := [n for n, unit in zip(names, units, strict=True) if not unit or len(unit) > 8]:
        warn(
            "unit-assumed",
            "Catches under {names} were taken to be in kg a haul. Put (kg) or (kg/h) in each "
            "heading.",
            names=listed(bare),
        )
    weights = np.array([table.data.numbers(name, low=0, blank=0) for name in names])
    weights *= [[1 if name in bare else table.factor(name, _CATCH)] for name in names]
    if rates := [i for i, unit in enumerate(units) if "/h" in unit]:
        hours = of_hauls(table, "duration", haul)[haul]
        table.refuse("duration", np.isnan(hours), "Enter the duration, as catches are per hour.")
        weights[rates] *= hours
    return weights


def _from_list(table: TableReader, haul: Indices) -> tuple[Names, Array]:
    species, kind = table.read_groups("species_name", blank="")
    weights = _kilograms(table, (table.column("catch"),), haul)[0]
    named = np.array([bool(name) for name in species])
    totals = np.array([bool(_TOTAL.search(name)) for name in species])
    table.refuse("species_name", ~named[kind] & (weights > 0), "Enter the species.")
    table.refuse("species_name", totals[kind] & (named.sum() > 1), "Enter a species, not a total.")
    unweighed = np.isnan(table.read("catch", blank=np.nan))
    table.refuse("catch", named[kind] & unweighed, "Enter the weight, which may be 0.")
    size, cell = (haul.max() + 1) * len(species), haul * len(species) + kind
    if size > 2e7:
        raise FisatError("There are too many hauls and species. Split the table by survey.")
    if (twice := np.bincount(cell)[cell] > 1).any():
        warn(
            "species-repeated",
            "The species in row {row} is listed again for the same haul, and such rows were added "
            "up. Remove any that are copies.",
            row=np.argmax(twice) + 1,
        )
    catch = np.bincount(cell, weights, size).astype(float).reshape(-1, len(species))
    return tuple(filter(None, species)), catch[:, named]


def _side_by_side(table: TableReader, haul: Indices) -> tuple[Names, Array]:
    names = (table.column("catch"),) if table.chosen["catch"] else _catch_columns(table)
    columns = [table.data.columns[name] for name in names]
    if blank := [i for i in range(table.row_count) if all(c[i] is None for c in columns)]:
        message = plural(
            "{n} haul with no catch entered, in row {row}, counts as having caught nothing. Enter "
            "0 to confirm that, or remove the haul if it failed.",
            "{n} hauls with no catch entered, as in row {row}, count as having caught nothing. "
            "Enter 0 to confirm that, or remove a haul that failed.",
            n=len(blank),
            row=blank[0] + 1,
        )
        warn("blank-haul", message)
    return tuple(_WEIGHT_UNIT.sub("", name) for name in names), _kilograms(table, names, haul).T


def _catch_columns(table: TableReader) -> Names:
    """Those with a unit of weight; or if none has, all that hold numbers and have no role."""
    roles = [role for role in table.roles if role not in ("catch", "species_name")]
    taken = {*map(table.optional_column, roles), *table.claims["species_name"]}
    free = {name: cells for name, cells in table.data.columns.items() if name not in taken}
    weighed = [name for name in free if plain_unit(table.data.unit_of(name)) in _CATCH]
    likely = [
        name
        for name, cells in free.items()
        if name in weighed or (float in map(type, cells) and not _NO_SPECIES.search(name))
    ]
    parts = [name for name in likely if not _TOTAL.search(name)]
    names = [name for name in parts if name in weighed] or parts or likely
    if not names:
        raise FisatError(
            "No catches were found in the hauls. Give each species a column, headed as in "
            "“Snapper (kg)”, or choose “Catch” under “More settings”."
        )
    if len(parts) > len(names):
        warn(
            "columns-left-out",
            "{names} did not count as catch. If any is a species, put (kg) in its heading.",
            names=listed([name for name in parts if name not in weighed]),
        )
    return tuple(names)
