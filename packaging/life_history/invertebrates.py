"""The kinds of length in which invertebrates are measured."""

import numpy as np
import pandas as pd

from fisatpy.methods.species.coefficients import Measure

_MEASURES = {
    "Crustacea": {
        "TL": Measure.TOTAL_LENGTH,
        "BL": Measure.TOTAL_LENGTH,
        "CL": Measure.CARAPACE_LENGTH,
        "CW": Measure.CARAPACE_WIDTH,
    },
    "Cephalopoda": {"ML": Measure.MANTLE_LENGTH, "DL": Measure.MANTLE_LENGTH},
    "Bivalvia": {"ShL": Measure.SHELL_LENGTH, "ShH": Measure.SHELL_HEIGHT},
    "Gastropoda": {"ShL": Measure.SHELL_LENGTH, "ShD": Measure.DIAMETER},
    "Echinodermata": {"TL": Measure.TOTAL_LENGTH, "WD": Measure.DIAMETER},
    "Scyphozoa": {"WD": Measure.DIAMETER},
}
# No penaeid shrimp has a carapace so long, in cm. These records are total lengths, or in mm.
_LONGEST_SHRIMP_CARAPACE = 9.0
# A scallop's or a clam's height and length are near enough to stand for each other.
_SHELLS = [Measure.SHELL_LENGTH, Measure.SHELL_HEIGHT]


def measured(growth: pd.DataFrame) -> pd.DataFrame:
    """The records, with their own `measure` and their family's usual one, `usual`."""
    pairs = zip(growth["class"], growth.length_type, strict=True)
    growth = growth.assign(measure=[_MEASURES[name].get(kind, np.nan) for name, kind in pairs])
    slipped = (
        growth.family.eq("Penaeidae")
        & growth.measure.eq(Measure.CARAPACE_LENGTH)
        & (growth.Linf > _LONGEST_SHRIMP_CARAPACE)
    )
    growth.loc[slipped, "measure"] = np.nan
    usual = growth.dropna(subset="measure").groupby("family").measure.agg(lambda m: m.mode()[0])
    return growth.assign(usual=growth.family.map(usual)).dropna(subset="usual")


def carapace_ratios(growth: pd.DataFrame) -> pd.DataFrame:
    """ln(carapace / total length) and its error, for families with species studied in both."""
    sizes = np.log(growth.Linf).groupby([growth.family, growth.species, growth.measure]).median()
    sizes = sizes.unstack()
    ratios = (sizes[Measure.CARAPACE_LENGTH] - sizes[Measure.TOTAL_LENGTH]).dropna()
    families = ratios[ratios.between(np.log(0.15), np.log(0.5))].groupby("family")
    scatter = np.sqrt(families.var().mul(families.count() - 1).sum() / (families.count() - 1).sum())
    return pd.DataFrame(
        {"ratio": families.median(), "se": scatter * np.sqrt(1 + 1 / families.count())}
    )


def shift(growth: pd.DataFrame, ratios: pd.DataFrame) -> pd.Series:
    """ln(the record's length / its family's usual length), or NaN where that is not known."""
    own, usual, ratio = growth.measure, growth.usual, growth.family.map(ratios.ratio)
    shifts = np.select(
        [
            own.eq(usual) | (own.isin(_SHELLS) & usual.isin(_SHELLS)),
            own.eq(Measure.CARAPACE_LENGTH) & usual.eq(Measure.TOTAL_LENGTH),
            own.eq(Measure.TOTAL_LENGTH) & usual.eq(Measure.CARAPACE_LENGTH),
        ],
        [0, ratio, -ratio],
        np.nan,
    )
    return pd.Series(shifts, growth.index)
