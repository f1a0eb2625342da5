"""Writes the resource, and the few constants that the program needs without it."""

from pathlib import Path

import numpy as np
import pandas as pd

from fisatpy.methods.species.coefficients import CONVERTED, STEP, UNKNOWN

from .fitting import SIZE, Taxa

_ANY_FISH = '''\
"""The profile of a fish of which nothing is known. Written by `packaging/fit_life_history.py`.

It spans the species whose growth has been studied. ROOT is the covariance's Cholesky factor.
"""

MEAN = {mean}
ROOT = (
{root}
)
RATIOS = {ratios}
'''


def _encoded(values):
    """Whole steps, one coefficient to a row, since like numbers side by side compress best."""
    return np.where(np.isnan(values), UNKNOWN, np.round(values / STEP)).astype("<i2").T.copy()


def write_resource(path: Path, parts: list[Taxa]) -> None:
    table = pd.concat([part.table for part in parts], ignore_index=True)
    table = table.fillna({"genus": "", "species": ""}).sort_values(["family", "genus", "species"])
    # A few genera of fishes and of invertebrates might share a name, which would mislead.
    if (twice := table.name[table.name.duplicated()]).size:
        raise SystemExit(f"These names stand for two taxa: {', '.join(twice)}")
    means, covariances, ratios = (
        np.concatenate([getattr(part, name) for part in parts])[table.index]
        for name in ("means", "covariances", "ratios")
    )
    counts = ("rank", "group", "measure", "studies", "aged_studies")
    np.savez_compressed(
        path,
        names=np.frombuffer(" ".join(table.name.str.split().str[-1]).encode(), np.uint8),
        mean=_encoded(means),
        root=_encoded(np.linalg.cholesky(covariances)[:, *np.tril_indices(SIZE)]),
        ratio=_encoded(ratios[:, 0]),
        ratio_se=_encoded(ratios[:, 1]),
        **{name: table[name].to_numpy("<i2") for name in counts},
    )


def any_fish(fishes: Taxa) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean, covariance and length ratios of a stock of any species that has been studied."""
    table = fishes.table
    chosen = table.species.notna() & (table.studies > 0) & np.isfinite(fishes.ratios[:, 0, 0])
    means, ratios = fishes.means[chosen], fishes.ratios[chosen, :, :2]
    covariance = np.cov(means.T) + fishes.covariances[chosen].mean(0)
    errors = np.sqrt(ratios[:, 0].var(0) + np.square(ratios[:, 1]).mean(0))
    return means.mean(0), covariance, np.array([ratios[:, 0].mean(0), errors]).T


def write_any_fish(path: Path, fishes: Taxa) -> None:
    def listed(values):
        return tuple(round(float(value), 3) + 0.0 for value in values)

    mean, covariance, ratios = any_fish(fishes)
    rows = [listed(row[: i + 1]) for i, row in enumerate(np.linalg.cholesky(covariance))]
    named = str(dict(zip(CONVERTED, map(listed, ratios), strict=False))).replace("'", '"')
    root = "\n".join(f"    {row}," for row in rows)
    path.write_text(_ANY_FISH.format(mean=listed(mean), root=root, ratios=named), "utf-8")
