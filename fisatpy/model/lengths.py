"""Length frequencies: counts by length class and sample."""

import datetime as dt
import hashlib
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.messages import msg
from fisatpy.model.caution import Caution
from fisatpy.model.plain import Plain
from fisatpy.model.units import MILLIMETRES
from fisatpy.science.arrays import Array
from fisatpy.science.dates import decimal_year

LENGTH_NAMES = {
    "unstated": msg("Length"),
    "total": msg("Total length"),
    "fork": msg("Fork length"),
    "standard": msg("Standard length"),
    "carapace": msg("Carapace length"),
    "mantle": msg("Mantle length"),
    "shell": msg("Shell length"),
}
LENGTH_CHOICES = LENGTH_NAMES | {"unstated": msg("Unstated")}
LENGTH_TYPES = tuple(LENGTH_NAMES)
MOST_CLASSES = 2_000
MOST_SAMPLES = 5_000
LARGEST_COUNT = 1e15


@dataclass(frozen=True)
class Sample:
    label: str
    date: dt.date | None = None
    included: bool = True


@dataclass(frozen=True, eq=False)
class LengthData(Plain):
    """Counts in equal, adjoining length classes (rows) for one or more samples (columns).

    `lower_limit` is that of the first class. `left_out` lists the rows that analyses treat as
    empty. `plus_group` says that the last class also holds all longer fish. `cautions` say what
    was assumed or found odd when the data were read. `species` may also be a genus or a family.
    """

    lower_limit: float
    width: float
    counts: Array
    samples: tuple[Sample, ...]
    unit: str = "cm"
    length_type: str = "unstated"
    left_out: tuple[int, ...] = ()
    plus_group: bool = False
    source: str = ""
    cautions: tuple[Caution, ...] = ()
    species: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_classes()
        self._check_counts()

    def __hash__(self) -> int:
        return hash(self.digest)

    def _check_classes(self) -> None:
        if self.unit not in MILLIMETRES:
            raise FisatError("“{unit}” is not a length unit. Use mm or cm.", unit=self.unit)
        if self.length_type not in LENGTH_TYPES:
            raise FisatError("The length type must be one of: {types}.", types=LENGTH_TYPES)
        if not (math.isfinite(self.width) and self.width > 0):
            raise FisatError(
                "The class width is {width:g}. It must be above zero.", width=self.width
            )
        if not (math.isfinite(self.lower_limit) and self.lower_limit + self.width / 2 > -1e-9):
            raise FisatError("The first class lies below zero length. Check the class values.")

    def _check_counts(self) -> None:
        if self.counts.ndim != 2 or self.counts.shape[1] != len(self.samples):
            raise FisatError("The counts need one row per class and one column per sample.")
        classes, samples = self.counts.shape
        if not (1 <= classes <= MOST_CLASSES and 1 <= samples <= MOST_SAMPLES):
            raise FisatError(
                "A data set holds 1 to {most_classes} classes and 1 to {most_samples} samples, and "
                "this one would have {classes} and {samples}.",
                most_classes=MOST_CLASSES,
                most_samples=MOST_SAMPLES,
                classes=classes,
                samples=samples,
            )
        if not all(0 <= row < classes for row in self.left_out):
            raise FisatError("A class that is left out is not in the data set.")
        bad = np.argwhere(~((self.counts >= 0) & (self.counts <= LARGEST_COUNT)))
        if len(bad):
            row, column = bad[0]
            raise FisatError(
                "The count at {length:g} {unit} in sample “{label}” must be a number from 0 to "
                "{largest_count:g}.",
                length=self.midlengths[row],
                unit=self.unit,
                label=self.samples[column].label,
                largest_count=LARGEST_COUNT,
            )

    @cached_property
    def limits(self) -> Array:
        """The class limits: one more than there are classes."""
        return np.round(self.lower_limit + self.width * np.arange(len(self.counts) + 1.0), 9)

    @cached_property
    def midlengths(self) -> Array:
        return np.round(self.limits[:-1] + self.width / 2, 9)

    @cached_property
    def counts_in_use(self) -> Array:
        """The counts, with zeros for the samples and classes that are left out."""
        counts = self.counts * np.array([float(sample.included) for sample in self.samples])
        counts[list(self.left_out)] = 0
        return counts

    @cached_property
    def used(self) -> "LengthData":
        """What analyses see: the included samples that hold fish, with left-out classes empty."""
        counts = self.counts_in_use
        keep = np.flatnonzero(counts.any(axis=0)).tolist()
        if not keep:
            raise FisatError("The data set has no fish in use. Enter counts, or include a sample.")
        return LengthData(
            self.lower_limit,
            self.width,
            counts[:, keep],
            tuple(self.samples[i] for i in keep),
            self.unit,
            self.length_type,
            plus_group=self.plus_group,
            species=self.species,
        )

    @cached_property
    def pooled(self) -> Array:
        """The counts in use, added over samples."""
        return self.used.counts.sum(axis=1)

    @cached_property
    def longest(self) -> float:
        """The midlength of the largest class that has fish in use."""
        return float(self.midlengths[np.flatnonzero(self.pooled)[-1]])

    @property
    def length_name(self) -> str:
        """What was measured, such as "Fork length"."""
        return LENGTH_NAMES[self.length_type]

    @cached_property
    def is_dated(self) -> bool:
        return all(sample.date for sample in self.used.samples)

    @cached_property
    def times(self) -> Array:
        """The decimal year of each sample of `used`."""
        times = []
        for sample in self.used.samples:
            if sample.date is None:
                raise FisatError(
                    "Sample “{label}” has no date, and this method follows fish through time. Give "
                    "it a date, or leave it out.",
                    label=sample.label,
                )
            times.append(decimal_year(sample.date))
        return np.array(times)

    @cached_property
    def digest(self) -> str:
        """Changes whenever anything that a method may read does."""
        samples = [(s.label, str(s.date), s.included) for s in self.samples]
        classes = (float(self.lower_limit), float(self.width), self.left_out, self.plus_group)
        # Saved results hold the digests of data from before there was a species.
        species = (self.species,) if self.species else ()
        described = repr((classes, samples, self.unit, self.length_type, *species)).encode()
        return hashlib.sha256(described + self.counts.tobytes()).hexdigest()[:16]
