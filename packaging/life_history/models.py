"""The models of length ratios, life history and weight, each set up from its records."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .nested import RANKS, Model, Source, Tree, fitted, posterior
from .records import Records

# Logarithms, except the temperature, which is in tens of degrees.
COLUMNS = ["linf", "k", "m", "age", "maturity", "temperature", "lmax"]
LINF, K, M, AGE, MATURITY, TEMPERATURE, LMAX = range(len(COLUMNS))
# Two more traits, which nobody measures: how far length-frequency studies of a taxon err in L∞
# and in K. Thirty such studies of one species can all err alike, and must not seem certain.
LINF_SLIP, K_SLIP = len(COLUMNS), len(COLUMNS) + 1

# The data cannot tell the error of the best studies from real differences among stocks, so it is
# assumed, as the scale of a t distribution. For M it makes a standard deviation of 0.31, the part
# of the scatter about 5.4/tmax that Hamel and Cope (2022) do not count as error of prediction.
AGED_ERROR = np.array([[0.04**2, -0.85 * 0.04 * 0.1], [-0.85 * 0.04 * 0.1, 0.1**2]])
M_ERROR, AGE_ERROR, MATURITY_ERROR = 0.24, 0.08, 0.04


def _model(tree, studies, columns, centre, sources=None, size=0.2):
    values = studies[columns].to_numpy(float)
    traits = len(centre)
    return Model(
        tree,
        tree.names[-1].get_indexer(studies.species),
        values,
        np.tile(np.eye(len(columns), traits), (len(values), 1, 1)),
        sources or {},
        np.array(centre, float),
        np.full(traits, 3.0),
        [size**2 * np.eye(traits)] * len(RANKS),
        size**2 * np.eye(len(columns)),
    )


def length_ratios(records: Records, tree: Tree) -> Model:
    """ln(fork/total) and ln(standard/total), from the records that FishBase has converted."""
    growth, weight = records.growth, records.weight
    pairs = pd.concat(
        [
            growth.assign(ratio=np.log(growth.Linf / growth.Linf_tl)),
            weight.assign(ratio=np.log(weight.a_tl.where(weight.a_tl > 0) / weight.a) / weight.b),
        ]
    )
    pairs["fork"] = pairs.ratio.where(pairs.length_type.eq("FL") & pairs.ratio.between(-0.35, 0))
    pairs["standard"] = pairs.ratio.where(
        pairs.length_type.eq("SL") & pairs.ratio.between(-0.5, -0.005)
    )
    # One conversion serves all the records of a species, so they count once.
    species = pairs.groupby("species")[["fork", "standard"]].median().dropna(how="all")
    model = _model(tree, species.reset_index(), ["fork", "standard"], [-0.07, -0.19], size=0.02)
    return fitted(model, 15)


class TotalLengths:
    """Converts fishes' lengths to total length. A ray measured across its disc stays so."""

    def __init__(self, records: Records, ratios: Model):
        means = np.minimum(posterior(ratios).means[-1], 0)
        self.ratios = pd.DataFrame(means, ratios.tree.names[-1], ["FL", "SL"])
        sized = pd.concat([records.growth, records.maturity, records.largest, records.weight])
        sized = sized[sized.length_type.isin(["TL", "WD"])]
        discs = sized.length_type.eq("WD").groupby(sized.family).mean()
        self.disc_families = set(discs.index[discs > 0.5])

    def shift(self, table: pd.DataFrame) -> pd.Series:
        """ln(the record's length / the model's length), or NaN where that is not known."""
        kind = table.length_type.fillna("NG")
        fork, standard = self.ratios.loc[table.species].to_numpy().T
        shift = np.select(
            [kind == "TL", kind == "FL", kind == "SL", kind == "NG"],
            [0, fork, standard, fork / 2],
            np.nan,
        )
        across = np.where(kind == "WD", 0, np.nan)
        return pd.Series(
            np.where(table.family.isin(self.disc_families), across, shift), table.index
        )


def _log(values):
    return np.log(values.where(values > 0))


def _growth_rows(growth, shift):
    linf = _log(growth.Linf) - shift
    maturity = (_log(growth.Lm) - shift).where((growth.Lm / growth.Linf).between(0.1, 1.1))
    # A length-frequency study ages no fish: its oldest age is only its own 3/K.
    age = _log(growth.tmax).where(growth.kind.ne("lengths"))
    by_length = growth.m_method.str.contains("length", na=False)
    return growth[["species", "study", "kind"]].assign(
        linf=linf,
        k=_log(growth.K),
        m=_log(growth.M),
        age=age,
        maturity=maturity,
        temperature=growth.temperature / 10,
        m_kind=np.where(growth.M.isna(), None, np.where(by_length, "lengths", "other")),
        age_kind=np.where(age.notna(), "growth", None),
        maturity_kind=np.where(maturity.notna(), "mean", None),
    )


def _then_rows(then, lengths):
    return then[["species"]].assign(
        study=-1 - np.arange(len(then)),
        kind="aged",
        linf=_log(then.Linf) - lengths.shift(then.assign(length_type="NG")),
        k=_log(then.K),
        m=_log(then.M),
        age=_log(then.tmax),
        temperature=then.temperature / 10,
        m_kind="Then",
        age_kind="Then",
    )


def _other_rows(records, lengths):
    maturity, largest = records.maturity, records.largest
    span = pd.concat([_log(maturity.Lm_min), _log(maturity.Lm_max)], axis=1).mean(axis=1)
    mature = maturity[["species"]].assign(
        study=maturity.ref,
        maturity=_log(maturity.Lm).fillna(span) - lengths.shift(maturity),
        maturity_kind=np.where(maturity.Lm > 0, "mean", "range"),
    )
    old = largest[["species"]].assign(
        study=largest.ref,
        lmax=_log(largest.Lmax) - lengths.shift(largest),
        age=_log(largest.tmax),
        age_kind=np.where(largest.tmax > 0, "record", None),
    )
    return [mature.dropna(subset="maturity"), old]


def _without_repeats(rows):
    """A value that a second compilation repeats for a species counts only in the first."""
    rows = rows.copy()
    then = rows[rows.study < 0]
    for columns in (["m"], ["k", "linf"]):
        pairs = rows[rows.study >= 0].reset_index().merge(then, on="species", suffixes=("", "_"))
        same = (pairs[columns[0]] - pairs[f"{columns[0]}_"]).abs() < 0.02
        rows.loc[pairs["index"][same], columns] = np.nan
    for column in ("age", "maturity", "lmax"):
        repeated = rows.assign(value=rows[column].round(3)).duplicated(["species", "value"])
        rows.loc[repeated & (rows.study >= 0), column] = np.nan
    return rows


def _without_slips(rows):
    """Drops lengths that are out of all proportion to the others of their species."""
    sizes = pd.concat([rows.linf, rows.lmax, rows.maturity + 0.6])
    usual = rows.species.map(sizes.groupby(pd.concat([rows.species] * 3)).median())
    rows = rows.copy()
    rows.loc[(rows.linf - usual).abs() > np.log(4), ["linf", "k"]] = np.nan
    rows.loc[(rows.lmax - usual).abs() > np.log(4), "lmax"] = np.nan
    rows.loc[(rows.maturity + 0.6 - usual).abs() > np.log(4), "maturity"] = np.nan
    return rows


def _studies(rows):
    """One row for each species in each reference, whatever its sexes, places and years."""
    rows = rows.copy()
    for column, kind in (("k", "kind"), ("m", "m_kind"), ("age", "age_kind")):
        rows[kind] = rows[kind].where(rows[column].notna())
    keys = ["species", "study"]
    # Where a reference fitted both ages and lengths, the ages speak for it.
    best = rows.groupby(keys).kind.transform("first")
    rows.loc[rows.kind.notna() & rows.kind.ne(best), ["linf", "k"]] = np.nan
    rule = dict.fromkeys(COLUMNS, "mean") | {"age": "max", "lmax": "max"}
    rule |= dict.fromkeys(["kind", "m_kind", "age_kind", "maturity_kind"], "first")
    studies = rows.groupby(keys).agg(rule).reset_index()
    return studies.dropna(subset=COLUMNS, how="all").reset_index(drop=True)


def fish_studies(records: Records, lengths: TotalLengths) -> pd.DataFrame:
    growth = records.growth.sort_values("kind", kind="stable")
    rows = [
        _then_rows(records.then, lengths),
        _growth_rows(growth, lengths.shift(growth)),
        *_other_rows(records, lengths),
    ]
    return _studies(_without_slips(_without_repeats(pd.concat(rows, ignore_index=True))))


def invertebrate_studies(growth: pd.DataFrame, shift: pd.Series) -> pd.DataFrame:
    rows = _growth_rows(growth, shift).sort_values("kind", kind="stable").assign(lmax=np.nan)
    return _studies(_without_slips(rows.reset_index(drop=True)))


def _sources(studies):
    def source(kind_column, kind, columns, error, standard=False):
        chosen = studies[kind_column].eq(kind) & studies[COLUMNS[columns[-1]]].notna()
        error = error if np.ndim(error) else np.array([[error**2]])
        return Source(np.flatnonzero(chosen), columns, error, standard)

    return {
        "growth from ages or tags": source("kind", "aged", [LINF, K], AGED_ERROR, True),
        "growth from scales": source("kind", "scales", [LINF, K], 4 * AGED_ERROR),
        "growth from lengths": source("kind", "lengths", [LINF, K], 4 * AGED_ERROR),
        "growth, method unstated": source("kind", "unstated", [LINF, K], 4 * AGED_ERROR),
        "M of Then et al.": source("m_kind", "Then", [M], M_ERROR, True),
        "M from lengths": source("m_kind", "lengths", [M], 0.4),
        "M, other direct": source("m_kind", "other", [M], 0.4),
        "oldest age of Then et al.": source("age_kind", "Then", [AGE], AGE_ERROR, True),
        "oldest age in a growth study": source("age_kind", "growth", [AGE], 0.2),
        "oldest age on record": source("age_kind", "record", [AGE], 0.2),
        "mean maturity": source("maturity_kind", "mean", [MATURITY], MATURITY_ERROR, True),
        "range of maturity": source("maturity_kind", "range", [MATURITY], 0.1),
    }


def _share_from_lengths(studies):
    """1 for a length-frequency study. For an unstated method, the share among its relatives'."""
    told = studies.kind.eq("lengths").astype(float).where(studies.kind.ne("unstated"))
    told = told.where(studies.kind.notna())
    share = told.mean()
    for group in (studies.species.str.split().str[0], studies.species):
        known = told.groupby(group)
        share = (known.transform("sum") + share) / (known.transform("count") + 1)
    return told.fillna(share).to_numpy()


def life_history(studies: pd.DataFrame, tree: Tree) -> Model:
    centre = [3.5, -1, -0.7, 2.3, 3, 2, 3.5, 0, 0]
    model = _model(tree, studies, COLUMNS, centre, _sources(studies))
    loadings = model.loadings.copy()
    loadings[:, LINF, LINF_SLIP] = loadings[:, K, K_SLIP] = _share_from_lengths(studies)
    # The search starts from what is well known: large animals are slow, and slow ones live long.
    size = np.array([1, -0.6, -0.5, 0.5, 0.9, 0, 1, 0, 0])
    pace = np.array([0, 0.7, 1, -1, 0, 0.3, 0, 0, 0])
    own = np.array([0.05, 0.15, 0.08, 0.08, 0.08, 0.25, 0.05, 0.03, 0.08])
    drift = 0.1 * np.outer(size, size) + 0.06 * np.outer(pace, pace) + np.diag(own**2)
    return replace(
        model,
        loadings=loadings,
        fished_column=K,
        # The mean error of length-frequency studies is their source's bias, not this trait's.
        doubt=np.array([3.0] * len(COLUMNS) + [0.01, 0.01]),
        drift=[drift] * len(RANKS),
        stocks=0.3 * drift[: len(COLUMNS), : len(COLUMNS)],
        spread=np.ones(len(tree.names[RANKS.index("family")])),
    )


def like_fishes(model: Model, fishes: Model) -> Model:
    """The invertebrates' model, leaning on the fishes' for how traits vary together.

    Their means owe nothing to the fishes. Too few were aged to measure a bias against, so none is
    estimated, and every kind of study is given the error that it has in fishes.
    """
    sources = {
        name: replace(source, error=fishes.sources[name].error, standard=True)
        for name, source in model.sources.items()
    }
    measured = np.arange(len(model.centre)) < len(COLUMNS)
    drift = [each * np.equal.outer(measured, measured) for each in fishes.drift]
    return replace(
        model,
        sources=sources,
        drift=drift,
        stocks=fishes.stocks,
        targets=[*drift, fishes.stocks],
        pull=40.0,
    )


def weight(records: Records, lengths: TotalLengths, tree: Tree, ln_linf: np.ndarray) -> Model:
    """The exponent b, and the plumpness ln(W/L³) at half of L∞, which hardly depends on b."""
    rows = records.weight
    middle = ln_linf[tree.names[-1].get_indexer(rows.species)] - np.log(2)
    plumpness = np.log(rows.a) + rows.b * lengths.shift(rows) + (rows.b - 3) * middle
    rows = rows.assign(plumpness=plumpness)[plumpness.between(-9, -2)]
    rule = {"plumpness": "mean", "b": "mean", "n": "sum"}
    studies = rows.groupby(["species", "ref"]).agg(rule).reset_index()
    # Studies of several hundred fish are the standard. A size that is not stated sums to zero.
    sizes = np.digitize(studies.n, [1, 30, 300])
    sources = {
        name: Source(np.flatnonzero(sizes == size), [0, 1], 0.03**2 * np.eye(2), name == "many")
        for size, name in enumerate(["unstated", "few", "some", "many"])
    }
    return fitted(_model(tree, studies, ["plumpness", "b"], [-4.6, 3], sources, size=0.1), 20)
