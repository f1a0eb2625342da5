"""Cross-validation: how far measured values lie from what was predicted without them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .fitting import STEPS, Fit
from .models import AGE, COLUMNS, LINF, MATURITY, TEMPERATURE, K, M
from .nested import FAMILY, RANKS, T_VARIANCE, fitted, one_species, posterior

FOLDS = 5
GENUS, SPECIES = RANKS.index("genus"), RANKS.index("species")
WARM = 2.2  # tens of °C


def _hidden_groups(fit):
    """For each way of leaving out: a group for each study, and the rank that is then looked up."""
    model, aged = fit.life, fit.studies.kind.isin(["aged", "scales"])
    aged |= fit.studies.age.notna() | fit.studies.m.notna()
    return {
        "genus": (model.tree.ancestors(model.species, GENUS), FAMILY),
        "species": (model.species, GENUS),
        # What a species known only from length frequencies and its size can expect.
        "ages of the species": (np.where(aged, model.species, -1), SPECIES),
        "study": (np.arange(len(model.species)), SPECIES),
    }


def predictions(fit: Fit, groups: np.ndarray, level: int):
    """Each study's predictive mean and covariance, from a fit that never saw its group."""
    folds = np.random.default_rng(1).integers(FOLDS, size=groups.max() + 1)[groups]
    means = np.full(fit.life.values.shape, np.nan)
    covariances = np.tile(np.eye(len(COLUMNS)), (len(means), 1, 1))
    for fold in range(FOLDS):
        out = (folds == fold) & (groups >= 0)
        seen = np.where(out[:, None], np.nan, fit.life.values)
        model = fitted(replace(fit.start, values=seen), STEPS)
        bias, scale = model.errors()
        loadings, species = model.loadings[out], model.species[out]
        taxa = model.tree.ancestors(species, level)
        mean, covariance = (part[taxa] for part in one_species(model, posterior(model), level))
        means[out] = np.einsum("nij,nj->ni", loadings, mean) + bias[out]
        covariances[out] = (
            loadings @ covariance @ loadings.mT
            + T_VARIANCE * model.spreads(species)[:, None, None] * scale[out]
        )
    return means, covariances


def _errors(values, means, covariances, wanted, given):
    """The errors in one column and their predicted size, knowing the temperature and `given`."""
    errors, covariances = values - means, covariances.copy()
    usable = np.isfinite(errors[:, [wanted, *given]]).all(1)
    for column in [*given, TEMPERATURE]:
        seen = np.isfinite(errors[:, column])
        gain = covariances[:, column] / covariances[:, column, column, None] * seen[:, None]
        errors = errors - gain * np.nan_to_num(errors[:, column, None])
        covariances -= gain[:, :, None] * covariances[:, None, column]
    return np.where(usable, errors[:, wanted], np.nan), np.sqrt(covariances[:, wanted, wanted])


def _questions(fit):
    studies, everyone = fit.studies, np.ones(len(fit.studies), bool)
    aged, then = studies.kind.eq("aged"), studies.m_kind.eq("Then")
    warm = posterior(fit.life).means[-1][fit.life.species, TEMPERATURE] >= WARM
    return {
        "ln Linf, aged": (LINF, [], aged),
        "ln K, aged": (K, [], aged),
        "ln K given Linf, aged": (K, [LINF], aged),
        "ln K given Linf, aged, warm": (K, [LINF], aged & warm),
        "ln K given Linf, all": (K, [LINF], everyone),
        "ln M, Then": (M, [], then),
        "ln M given growth, Then": (M, [LINF, K], then),
        "ln M given growth, Then, warm": (M, [LINF, K], then & (studies.temperature >= WARM)),
        "ln M given growth, all": (M, [LINF, K], everyone),
        "ln M given oldest age, Then": (M, [AGE], then),
        "ln oldest age": (AGE, [], everyone),
        "ln maturity given Linf": (MATURITY, [LINF], everyone),
    }


def scores(fit: Fit) -> pd.DataFrame:
    """The root mean square error, the bias, and the share of 95% intervals that hold."""
    rows, questions = [], _questions(fit)
    for way, hidden in _hidden_groups(fit).items():
        predicted = predictions(fit, *hidden)
        for name, (wanted, given, chosen) in questions.items():
            errors, sizes = _errors(fit.life.values, *predicted, wanted, given)
            kept = np.asarray(chosen) & np.isfinite(errors)
            if kept.any():
                errors, sizes = errors[kept], sizes[kept]
                rmse, held = np.sqrt(np.mean(errors**2)), np.mean(np.abs(errors) < 1.96 * sizes)
                rows.append((way, name, len(errors), rmse, -errors.mean(), held))
    return pd.DataFrame(rows, columns=["left out", "predicted", "n", "rmse", "bias", "covered"])


def oldest_age_rule(fit: Fit) -> float:
    """The root mean square error of ln(5.4/tmax), on the same stocks of Then et al."""
    then = fit.studies[fit.studies.m_kind.eq("Then")]
    return float(np.sqrt(np.nanmean((np.log(5.4) - then.age - then.m) ** 2)))


def sources(fit: Fit) -> pd.DataFrame:
    """How each kind of study errs, in the logarithm of what it measures."""
    rows = [
        (name, COLUMNS[column], len(source.studies), bias, np.sqrt(T_VARIANCE * variance))
        for name, source in fit.life.sources.items()
        for column, bias, variance in np.broadcast(
            source.columns, source.bias, np.diag(source.error)
        )
    ]
    return pd.DataFrame(rows, columns=["source", "of", "n", "bias", "error"])
