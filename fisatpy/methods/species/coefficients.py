"""The resource of fitted coefficients, which `packaging/fit_life_history.py` writes."""

import zipfile
import zlib
from dataclasses import dataclass
from enum import Enum, IntEnum
from functools import cache
from pathlib import Path

import numpy as np

from fisatpy.locations import RESOURCES
from fisatpy.messages import msg
from fisatpy.model.lengths import LENGTH_NAMES
from fisatpy.science.life_history.profile import TEMPERATURE, Profile

PATH = RESOURCES / "life-history.npz"
STEP = 0.01
"""Every coefficient is stored as a whole number of these."""
UNKNOWN = -32768
CONVERTED = ("fork", "standard", "carapace")
"""The kinds of length whose ratio to total length is stored, where it is known."""


class Rank(Enum):
    FAMILY = "family"
    GENUS = "genus"
    SPECIES = "species"


class Group(IntEnum):
    FISH = 0
    CRUSTACEAN = 1
    CEPHALOPOD = 2
    OTHER_INVERTEBRATE = 3


class Measure(IntEnum):
    """The length in which a family was studied."""

    TOTAL_LENGTH = 0
    DISC_WIDTH = 1
    CARAPACE_LENGTH = 2
    CARAPACE_WIDTH = 3
    MANTLE_LENGTH = 4
    SHELL_LENGTH = 5
    SHELL_HEIGHT = 6
    DIAMETER = 7

    @property
    def key(self) -> str:
        """In `MEASURE_NAMES` and `MEASURE_HEADINGS`."""
        return self.name.lower().removesuffix("_length")

    @property
    def length_type(self) -> str:
        """Its name among the length types of a data set, if it has one."""
        first = self.key.split("_")[0]
        return "unstated" if first in ("disc", "diameter") else first


MEASURE_NAMES = {
    "total": msg("total length"),
    "fork": msg("fork length"),
    "standard": msg("standard length"),
    "carapace": msg("carapace length"),
    "mantle": msg("mantle length"),
    "shell": msg("shell length"),
    "disc_width": msg("disc width"),
    "carapace_width": msg("carapace width"),
    "shell_height": msg("shell height"),
    "diameter": msg("diameter"),
}
"""Each measure and each type of length, as it is written within a sentence."""
MEASURE_HEADINGS = LENGTH_NAMES | {
    "disc_width": msg("Disc width"),
    "carapace_width": msg("Carapace width"),
    "shell_height": msg("Shell height"),
    "diameter": msg("Diameter"),
}


@dataclass(frozen=True)
class Coefficients:
    """A row for each taxon. A family comes before its genera, and a genus before its species."""

    names: tuple[str, ...]
    arrays: dict[str, np.ndarray]

    def rank(self, row: int) -> Rank:
        return list(Rank)[self.arrays["rank"][row]]

    def number(self, column: str, row: int) -> int:
        return int(self.arrays[column][row])

    def family(self, row: int) -> str:
        return self.names[np.flatnonzero(self.arrays["rank"][: row + 1] == 0)[-1]]

    def profile(self, row: int) -> Profile:
        root = np.zeros((TEMPERATURE + 1, TEMPERATURE + 1))
        root[np.tril_indices_from(root)] = self._decoded("root", row)
        return Profile(self._decoded("mean", row), root @ root.T)

    def ratios(self, row: int) -> dict[str, tuple[float, float]]:
        """ln(each kind of length / total length), and its standard error."""
        pairs = zip(self._decoded("ratio", row), self._decoded("ratio_se", row), strict=True)
        return {
            kind: pair for kind, pair in zip(CONVERTED, pairs, strict=True) if np.isfinite(pair[0])
        }

    def _decoded(self, column: str, row: int) -> np.ndarray:
        stored = self.arrays[column][:, row]
        return np.where(stored == UNKNOWN, np.nan, stored * STEP)


def coefficients() -> Coefficients | None:
    """None if the resource is absent or damaged. Everything else in the program works without."""
    return _read(PATH)


@cache
def _read(path: Path) -> Coefficients | None:
    try:
        with path.open("rb") as stream, np.load(stream, allow_pickle=False) as file:
            arrays = dict(file)
        return Coefficients(_names(arrays.pop("names").tobytes().decode()), arrays)
    except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile, zlib.error):
        return None


def _names(text: str) -> tuple[str, ...]:
    """A species is stored without its genus, which is the last capitalised name before it."""
    names, genus = [], ""
    for word in text.split():
        genus = genus if word[0].islower() else word
        names.append(f"{genus} {word}" if word[0].islower() else word)
    return tuple(names)
