"""Reading catch and effort."""

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.old_bases import ReadsTables
from fisatpy.model.method import method
from fisatpy.model.parameters import column, table
from fisatpy.model.tables import TableData
from fisatpy.science.arrays import Array

JAVA = {"table": "production.xlsx#Java"}


@method
class OnCatches(ReadsTables):
    """The inputs of a method that reads a catch for each year."""

    table: TableData = table("Catches")
    catch: str | None = column("Catch", "yield", "landings")

    def read_catch(self, **limits: float) -> Array:
        if not self.catch and (per := self.efforts_under("catch")):
            raise FisatError(
                f"“{self.column('catch')}” is a catch per {min(per)}. Give each year's whole "
                "catch, which is that rate times the effort."
            )
        return self.read("catch", None, **limits)

    def need_contrast(self, role: str, numbers: Array, least_rows: int) -> None:
        """A curve cannot be placed by points that all lie at one level of fishing."""
        name, rows = self.column(role), len(numbers)
        if rows < least_rows:
            raise FisatError(f"This needs at least {least_rows} rows, and has {rows}. Add more.")
        span = (
            f"“{name}” runs only from {numbers.min():g} (row {np.argmin(numbers) + 1}) to "
            f"{numbers.max():g} (row {np.argmax(numbers) + 1})"
        )
        cure = "Add rows where it was much higher or lower."
        if np.ptp(numbers) == 0:
            span = f"“{name}” is {numbers[0]:g} in rows 1 to {rows}"
        if numbers.max() <= 1.1 * numbers.min():
            raise FisatError(f"The series has no contrast: {span}. {cure}")
        if numbers.max() < 2 * numbers.min():
            self.caution("little-contrast", f"The series has little contrast: {span}. {cure}")

    def need_peak_inside(self, peak: float, observed: Array, what: str) -> None:
        if not observed.min() <= peak <= observed.max():
            self.caution(
                "msy-extrapolated",
                f"The curve peaks outside the range of {what} observed, so MSY is an "
                "extrapolation. Do not set a rule by it alone.",
            )
