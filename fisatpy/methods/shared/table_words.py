"""What the words of a table mean: units in headings, and names that the user types."""

import re
from collections.abc import Sequence

from fisatpy.errors import FisatError
from fisatpy.messages import Prose, listed, msg, sentences
from fisatpy.model.table_reader import TableReader
from fisatpy.model.units import plain_unit

_EFFORTS = {"hour": "h|hrs?|hours?", "day": "d|days?", "trip": "trips?", "haul": "hauls?|tows?"}


def yearless(unit: str) -> str:
    """A unit without its "per year", for comparing a yearly catch with a biomass."""
    return re.sub(r"/(y|yr|year|a)$", "", plain_unit(unit).replace(" ", ""))


def named_in(text: str, spellings: dict[str, str]) -> list[str]:
    """The names whose pattern of spellings matches a whole word of a lower-case text."""
    words = re.findall("[a-z]+", text)
    return [name for name, ways in spellings.items() if any(re.fullmatch(ways, w) for w in words)]


def efforts_named(words: str) -> set[str]:
    """Which of hour, day, trip and haul some words name."""
    return set(named_in(words.lower(), _EFFORTS))


def efforts_under(table: TableReader, role: str) -> set[str]:
    """What a column is a rate per, by its heading or unit: {"day"} for “Catch (kg/day)”."""
    texts = table.column(role), table.unit_of(role)
    return efforts_named(" ".join(plain_unit(text).partition("/")[2] for text in texts))


def place_of(names: Sequence[str], missing: Prose, /, *, name: str) -> int:
    """Where a typed name is among `names`, whatever its case. `missing` says that it is not."""
    keys, key = [known.casefold() for known in names], " ".join(name.split()).casefold()
    if key not in keys:
        cure = msg("Type one of {names}.", names=listed(names))
        raise FisatError(sentences(msg(missing, name=name), cure))
    return keys.index(key)
