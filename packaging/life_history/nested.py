"""A multivariate model of traits that drift down the ranks of the classification.

    x(taxon) = x(parent) + N(0, A[rank])
    y(study) = H x(species) + bias[source] + t(0, spread[family] (S + E[source]))

S is the variation among stocks, and E a kind of study's error. Any part of y may be missing. One
pass up the tree and one down give every taxon's posterior exactly. Each covariance then takes the
step A <- the solution of X W X = A U A, which rests only on the studies that bear on it, and so
is not slowed by the missing values as an EM step is.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy import sparse

RANKS = ("class", "order", "family", "genus", "species")
FAMILY = RANKS.index("family")
TAILS = 5.0  # the degrees of freedom of a study's t distribution
T_VARIANCE = TAILS / (TAILS - 2)
# A family's spread is pulled towards 1 as if by this many measurements.
SPREAD_WEIGHT = 40.0
NEW_SPECIES = 5.0


class Tree:
    """The names at each rank, and each one's place in the rank above."""

    def __init__(self, taxa: pd.DataFrame):
        self.names = [pd.Index(sorted(set(taxa[rank]))) for rank in RANKS]
        self.parents = [np.zeros(len(self.names[0]), int)]
        for level in range(1, len(RANKS)):
            above = taxa.groupby(RANKS[level])[RANKS[level - 1]].first()
            self.parents.append(self.names[level - 1].get_indexer(above[self.names[level]]))

    def ancestors(self, species: np.ndarray, level: int) -> np.ndarray:
        for parents in self.parents[:level:-1]:
            species = parents[species]
        return species


@dataclass(frozen=True)
class Source:
    """A kind of measurement: which studies have it, in which columns, and how it errs."""

    studies: np.ndarray
    columns: list[int]
    error: np.ndarray
    # A standard's error is given and it has no bias. The others are measured against it.
    standard: bool = False
    bias: np.ndarray | float = 0.0


@dataclass(frozen=True)
class Model:
    tree: Tree
    species: np.ndarray  # of each study
    values: np.ndarray  # studies x columns, NaN where not measured
    loadings: np.ndarray  # studies x columns x traits
    sources: dict[str, Source]
    centre: np.ndarray  # the root's prior mean
    doubt: np.ndarray  # and its standard deviations
    drift: list[np.ndarray]  # A, by rank
    stocks: np.ndarray  # S
    weights: np.ndarray | float = 1.0  # the t distribution's weight of each study
    spread: np.ndarray | None = None  # by family
    # Covariances that the ranks and S are pulled towards, and as if by how many taxa.
    targets: list[np.ndarray] = field(default_factory=list)
    pull: float = 15.0
    fished_column: int | None = None  # a species with a value here counts as fished

    def spreads(self, species: np.ndarray) -> np.ndarray:
        if self.spread is None:
            return np.ones(len(species))
        return self.spread[self.tree.ancestors(species, FAMILY)]

    def errors(self) -> tuple[np.ndarray, np.ndarray]:
        """Each study's bias, and its scale S + E."""
        bias = np.zeros(self.values.shape)
        scale = np.tile(self.stocks, (len(bias), 1, 1))
        for source in self.sources.values():
            bias[np.ix_(source.studies, source.columns)] += source.bias
            scale[np.ix_(source.studies, source.columns, source.columns)] += source.error
        return bias, scale


@dataclass(frozen=True)
class Posterior:
    means: list[np.ndarray]  # by rank
    covariances: list[np.ndarray]
    # By rank, the sums U and W. The likelihood's slope in A is (U - W) / 2.
    slopes: list[tuple[np.ndarray, np.ndarray]]
    residuals: np.ndarray
    precisions: np.ndarray


def _times(matrices, vectors):
    return (matrices @ vectors[..., None])[..., 0]


def _summed(values, groups, count):
    adder = sparse.csr_array(
        (np.ones(len(groups)), (groups, np.arange(len(groups)))), (count, len(groups))
    )
    return (adder @ values.reshape(len(groups), -1)).reshape(count, *values.shape[1:])


def _precisions(model, scale):
    seen = ~np.isnan(model.values)
    both = seen[:, :, None] & seen[:, None, :]
    inverse = np.linalg.inv(np.where(both, scale, np.eye(seen.shape[1]))) * both
    return inverse * (model.weights / model.spreads(model.species))[:, None, None]


def posterior(model: Model) -> Posterior:
    tree, loadings = model.tree, model.loadings
    bias, scale = model.errors()
    values, precisions = np.nan_to_num(model.values - bias), _precisions(model, scale)
    weighted = loadings.mT @ precisions
    information, pull, groups = weighted @ loadings, _times(weighted, values), model.species
    identity, messages = np.eye(len(model.centre)), []
    for level in reversed(range(len(RANKS))):
        count = len(tree.names[level])
        information, pull = _summed(information, groups, count), _summed(pull, groups, count)
        damping = np.linalg.inv(identity + information @ model.drift[level])
        information, pull = damping @ information, _times(damping, pull)
        groups = tree.parents[level]
        messages.insert(0, (information, pull))
    covariance = np.linalg.inv(np.diag(model.doubt**-2.0) + information.sum(0))[None]
    mean = _times(covariance, model.centre / model.doubt**2 + pull.sum(0))
    means, covariances, slopes = [], [], []
    for (information, pull), drift, parents in zip(
        messages, model.drift, tree.parents, strict=True
    ):
        mean, covariance = mean[parents], covariance[parents]
        score = pull - _times(information, mean)
        slopes.append(
            (score.T @ score, (information - information @ covariance @ information).sum(0))
        )
        kept = identity - drift @ information
        mean, covariance = mean + score @ drift, kept @ covariance @ kept.mT + kept @ drift
        means.append(mean)
        covariances.append(covariance)
    residuals = values - _times(loadings, mean[model.species])
    return Posterior(means, covariances, slopes, residuals, precisions)


def _power(matrix, exponent):
    roots, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    return (vectors * np.maximum(roots, 1e-12) ** exponent) @ vectors.T


def _stepped(covariance, observed, expected, target, pull):
    inverse = np.linalg.inv(covariance)
    moment = covariance @ observed @ covariance + pull * target
    expected = expected + pull * inverse
    half, inverse_half = _power(expected, 0.5), _power(expected, -0.5)
    return inverse_half @ _power(half @ moment @ half, 0.5) @ inverse_half


def _targets(model):
    """Unless told otherwise, each rank leans towards the correlations of all ranks together."""
    if model.targets:
        return model.targets
    total = sum(model.drift[1:])
    shares = [np.trace(np.linalg.solve(total, drift)) / len(total) for drift in model.drift]
    return [*(share * total for share in shares), model.stocks]


def _reweighted(model, found):
    """Each study's weight and each family's spread, and how uncertain the study's fit is."""
    doubt = model.loadings @ found.covariances[-1][model.species] @ model.loadings.mT
    leverage = np.einsum("nij,nji->n", found.precisions, doubt)
    squares = np.einsum("ni,ni->n", found.residuals, _times(found.precisions, found.residuals))
    counts = (~np.isnan(model.values)).sum(1)
    weights = (TAILS + counts) / (TAILS + (squares + leverage) / model.weights)
    if model.spread is None:
        return weights, None, doubt
    families = model.tree.ancestors(model.species, FAMILY)
    size = len(model.spread)
    observed = np.bincount(families, squares, size) * model.spread
    expected = np.bincount(families, counts - leverage, size)
    spread = (observed + SPREAD_WEIGHT) / (expected + SPREAD_WEIGHT)
    return weights, spread, doubt


def _improved(model, found):
    weights, spread, doubt = _reweighted(model, found)
    score = _times(found.precisions, found.residuals)
    information = found.precisions - found.precisions @ doubt @ found.precisions
    share = (model.spreads(model.species) / model.weights)[:, None, None]
    observed, expected = share * score[:, :, None] * score[:, None, :], share * information
    sources = dict(model.sources)
    for name, source in sources.items():
        if source.standard:
            continue
        block = np.ix_(source.studies, source.columns, source.columns)
        shift = np.linalg.solve(
            information[block].sum(0) + np.eye(len(source.columns)),
            score[np.ix_(source.studies, source.columns)].sum(0) - source.bias,
        )
        error = _stepped(
            source.error, observed[block].sum(0), expected[block].sum(0), source.error, 2.0
        )
        sources[name] = replace(source, error=error, bias=source.bias + shift)
    *drift, stocks = (
        _stepped(covariance, *slope, target, model.pull)
        for covariance, slope, target in zip(
            [*model.drift, model.stocks],
            [*found.slopes, (observed.sum(0), expected.sum(0))],
            _targets(model),
            strict=True,
        )
    )
    return replace(
        model, sources=sources, drift=drift, stocks=stocks, weights=weights, spread=spread
    )


def fitted(model: Model, steps: int) -> Model:
    for _ in range(steps):
        model = _improved(model, posterior(model))
    return model


def one_species(model: Model, found: Posterior, level: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean and covariance of one species of each taxon of this rank.

    Who names only a genus or a family has a fished species, and those are the larger ones: a
    grouper, and not an anthias. So the answer is a mixture of the taxon's `fished` species and of
    a few that are new.
    """
    mean, covariance = found.means[level], found.covariances[level] + sum(model.drift[level + 1 :])
    if level == len(RANKS) - 1 or model.fished_column is None:
        return mean, covariance
    fished = np.unique(model.species[~np.isnan(model.values[:, model.fished_column])])
    taxa = model.tree.ancestors(fished, level)
    apart = found.means[-1][fished] - mean[taxa]
    moments = found.covariances[-1][fished] + apart[:, :, None] * apart[:, None, :]
    count = np.bincount(taxa, minlength=len(mean))[:, None] + NEW_SPECIES
    shift = _summed(apart, taxa, len(mean)) / count
    moment = (_summed(moments, taxa, len(mean)) + NEW_SPECIES * covariance) / count[:, None]
    return mean + shift, moment - shift[:, :, None] * shift[:, None, :]


def new_stock(model: Model, found: Posterior, level: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean and covariance of one more stock of each taxon of this rank."""
    families = np.arange(len(model.tree.names[level]))
    for parents in model.tree.parents[level:FAMILY:-1]:
        families = parents[families]
    spread = np.ones(len(families)) if model.spread is None else model.spread[families]
    unmeasured = len(model.centre) - len(model.stocks)
    stocks = T_VARIANCE * spread[:, None, None] * np.pad(model.stocks, (0, unmeasured))
    mean, covariance = one_species(model, found, level)
    return mean, covariance + stocks
