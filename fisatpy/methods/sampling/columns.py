"""Reading any table of numbers."""

import re

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.methods.shared.table_words import place_of
from fisatpy.model import parameters
from fisatpy.model.method import method
from fisatpy.model.tables import TableData
from fisatpy.science.arrays import Array

_MOST_COLUMNS = 50


@method
class OnColumns(ReadsTables):
    """Any table of numbers."""

    topic = "Sampling and statistics"
    reference = "CMFRI 2016"

    table: TableData = parameters.table("Numbers")

    def named_columns(self, typed: str, besides: str = "") -> dict[str, Array]:
        """The columns that are typed, or else all those with numbers. Empty cells are NaN."""
        known = list(self.table.columns)
        if typed.strip():
            parts = [part for part in re.split("[;,]", typed) if part.strip()]
            found = [self.table.matching([part], exactly=True) for part in parts]
            names = [
                match[0]
                if len(match) == 1
                else known[place_of(known, "There is no column “{name}”.", name=part)]
                for part, match in zip(parts, found, strict=True)
            ]
        else:
            names = [n for n in known if any(isinstance(c, float) for c in self.table.columns[n])]
        if len(names) > _MOST_COLUMNS:
            raise FisatError(f"There are over {_MOST_COLUMNS} columns. Type the names of fewer.")
        return {name: self.table.numbers(name, blank=np.nan) for name in names if name != besides}

    def check_varies(self, name: str, values: Array) -> None:
        if values.min() == values.max():
            raise FisatError(f"“{name}” is the same in every row used. Use another column.")
