"""Cross-validation: how far measured values lie from what was predicted without them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from .fitting import Fit
from .models import AGE, COLUMNS, LINF, MATURITY, TEMPERATURE, K, M
from .nested import RANKS, T_VARIANCE, Model, posterior

FOLDS = 5
WARM = 2.2  # tens of °C


def _hidden_groups(fit):
    """For each way of leaving out, a number for each study. Those that share one go together."""
    model, aged = fit.life, fit.studies.kind.isin(["aged", "scales"])
    return {
        "genus": model.tree.ancestors(model.species, RANKS.index("genus")),
        "species": model.species,
        # What a species known only from length frequencies and its size can expect.
        "ages of the species": np.where(
            aged | fit.studies.age.notna() | fit.studies.m.notna(), model.species, -1
        ),
        "study": np.arange(len(model.species)),
    }


def predictions(fit: Fit, groups: np.ndarray, refit: Callable[[Model], Model]):
    """Each study's predictive mean and covariance, from a fit that never saw its group."""
    folds = np.random.default_rng(1).integers(FOLDS, size=groups.max() + 1)[groups]
    means = np.full(fit.life.values.shape, np.nan)
    covariances = np.tile(np.eye(len(COLUMNS)), (len(means), 1, 1))
    for fold in range(FOLDS):
        out = (folds == fold) & (groups >= 0)
        model = refit(replace(fit.start, values=np.where(out[:, None], np.nan, fit.life.values)))
        found, (bias, scale) = posterior(model), model.errors()
        loadings, species = model.loadings[out], model.species[out]
        means[out] = np.einsum("nij,nj->ni", loadings, found.means[-1][species]) + bias[out]
        covariances[out] = (
            loadings @ found.covariances[-1][species] @ loadings.mT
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


def scores(fit: Fit, refit: Callable[[Model], Model], ways=None) -> pd.DataFrame:
    """The root mean square error, the bias, and the share of 95% intervals that hold."""
    rows, questions = [], _questions(fit)
    for way, groups in _hidden_groups(fit).items():
        if ways and way not in ways:
            continue
        predicted = predictions(fit, groups, refit)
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
