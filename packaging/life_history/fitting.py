"""Fits every model, and turns them into one row of coefficients for each taxon."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fisatpy.methods.species.coefficients import Group, Measure
from fisatpy.science.life_history import profile
from fisatpy.science.life_history.traits import Trait, conditioned

from . import invertebrates, models
from .nested import FAMILY, RANKS, Model, Tree, fitted, new_stock, posterior
from .records import Records

STEPS = 40
SIZE = profile.TEMPERATURE + 1
# Where the life-history model's first six traits stand in a profile.
_LIFE = [Trait.LINF, Trait.K, Trait.M, Trait.OLDEST_AGE, Trait.MATURITY, profile.TEMPERATURE]
_WEIGHT = [Trait.LW_A, Trait.LW_B]
_GROUPS = {"Crustacea": Group.CRUSTACEAN, "Cephalopoda": Group.CEPHALOPOD}


@dataclass(frozen=True)
class Fit:
    studies: pd.DataFrame
    start: Model
    life: Model


@dataclass(frozen=True)
class Taxa:
    """Families, genera and species. `ratios` holds means, then errors, of the converted lengths."""

    table: pd.DataFrame
    means: np.ndarray
    covariances: np.ndarray
    ratios: np.ndarray


def fishes(records: Records) -> tuple[Fit, Taxa]:
    tree = Tree(records.fishes)
    ratios = models.length_ratios(records, tree)
    lengths = models.TotalLengths(records, ratios)
    studies = models.fish_studies(records, lengths)
    start = models.life_history(studies, tree)
    fit = Fit(studies, start, fitted(start, STEPS))
    weight = models.weight(records, lengths, tree, posterior(fit.life).means[-1][:, models.LINF])
    taxa = _taxa(fit)
    taxa.means[:, _WEIGHT], taxa.covariances[:, *np.ix_(_WEIGHT, _WEIGHT)] = _stocks(weight)
    discs = taxa.table.family.isin(lengths.disc_families).to_numpy()
    means, covariances = _stocks(ratios)
    errors = np.sqrt(np.diagonal(covariances, axis1=1, axis2=2))
    taxa.ratios[~discs, :, :2] = np.stack([np.minimum(means, 0), errors], axis=1)[~discs]
    taxa.table["measure"] = np.where(discs, Measure.DISC_WIDTH, Measure.TOTAL_LENGTH)
    taxa.table["group"] = Group.FISH
    return fit, taxa


def other_animals(records: Records, fish: Fit) -> tuple[Fit, Taxa]:
    growth = invertebrates.measured(records.invertebrates)
    ratios = invertebrates.carapace_ratios(growth)
    studies = models.invertebrate_studies(growth, invertebrates.shift(growth, ratios))
    start = models.like_fishes(models.life_history(studies, Tree(growth)), fish.life)
    fit = Fit(studies, start, fitted(start, STEPS))
    taxa = _taxa(fit)
    families = taxa.table.family
    taxa.ratios[:, :, 2] = ratios.reindex(families).to_numpy()
    taxa.table["measure"] = families.map(growth.groupby("family").usual.first())
    groups = taxa.table["class"].map(_GROUPS)
    taxa.table["group"] = groups.fillna(Group.OTHER_INVERTEBRATE)
    _shorten_lives(taxa, groups.eq(Group.CEPHALOPOD).to_numpy())
    # A crab's maturity says nothing of a clam's.
    matured = growth.family[growth.species.isin(studies.species[studies.maturity.notna()])]
    unknown = ~families.isin(matured).to_numpy()
    taxa.means[unknown, Trait.MATURITY] = np.nan
    taxa.covariances[unknown, Trait.MATURITY, :] = taxa.covariances[unknown, :, Trait.MATURITY] = 0
    taxa.covariances[unknown, Trait.MATURITY, Trait.MATURITY] = 1
    return fit, taxa


def _shorten_lives(taxa, cephalopods):
    """Gives cephalopods the life of about a year that daily rings show, and a K and M to match.

    This is an assumption. Their curves come from length frequencies, whose humps are not year
    classes, and imply three years or more. The published K stays well inside the interval.
    """
    paced, age = [Trait.K, Trait.M, Trait.OLDEST_AGE], Trait.OLDEST_AGE
    for row in np.flatnonzero(cephalopods):
        mean, covariance = taxa.means[row], taxa.covariances[row]
        _, at_one_size = conditioned(mean, covariance, Trait.LINF, mean[Trait.LINF], 0.0)
        shift = np.zeros(SIZE)
        shift[paced] = at_one_size[age, paced] / at_one_size[age, age] * -mean[age]
        mean += shift
        covariance += np.outer(shift, shift) / 16


def _stocks(model):
    found = posterior(model)
    ranks = [new_stock(model, found, level) for level in range(FAMILY, len(RANKS))]
    return tuple(np.concatenate(part) for part in zip(*ranks, strict=True))


def _taxa(fit):
    table = pd.concat([_rank(fit, level) for level in range(FAMILY, len(RANKS))], ignore_index=True)
    means = np.full((len(table), SIZE), np.nan)
    covariances = np.tile(np.eye(SIZE), (len(table), 1, 1))
    life_means, life_covariances = _stocks(fit.life)
    means[:, _LIFE] = life_means[:, : len(_LIFE)]
    covariances[:, *np.ix_(_LIFE, _LIFE)] = life_covariances[:, : len(_LIFE), : len(_LIFE)]
    return Taxa(table, means, covariances, np.full((len(table), 2, 3), np.nan))


def _rank(fit, level):
    tree = fit.life.tree
    rows, table = np.arange(len(tree.names[level])), {}
    for above in range(level, -1, -1):
        table[RANKS[above]] = tree.names[above][rows]
        rows = tree.parents[above][rows]
    taxa = tree.ancestors(fit.life.species, level)
    for name, counted in (
        ("studies", fit.studies.k.notna()),
        ("aged_studies", fit.studies.kind.isin(["aged", "scales"])),
    ):
        table[name] = np.bincount(taxa, counted, len(rows))
    return pd.DataFrame(table).assign(name=tree.names[level], rank=level - FAMILY)
