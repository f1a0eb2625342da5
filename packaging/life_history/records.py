"""Reads the compilations, and keeps the records that can be believed."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from fisatpy.methods.species.names import Names

from .nested import RANKS

# SeaLifeBase's orders of invertebrates. Its birds, mammals and reptiles are left out.
INVERTEBRATES = {
    "Crustacea": "Decapoda Stomatopoda Euphausiacea Amphipoda Isopoda",
    "Cephalopoda": "Teuthida Sepiida Octopoda",
    "Bivalvia": "Arcoida Myoida Mytiloida Nuculoida Ostreoida Pholadomyoida Pterioida "
    "Pteriomorpha Veneroida",
    "Gastropoda": "Archaeogastropoda Neogastropoda Neotaenioglossa Patellogastropoda",
    "Echinodermata": "Aspidochirotida Apodida Echinoida Temnopleuroida",
    "Scyphozoa": "Rhizostomeae Semaeostomeae",
}


@dataclass(frozen=True)
class Records:
    growth: pd.DataFrame
    then: pd.DataFrame
    maturity: pd.DataFrame
    largest: pd.DataFrame
    weight: pd.DataFrame
    invertebrates: pd.DataFrame
    fishes: pd.DataFrame  # the classification


def read(folder: Path) -> Records:
    growth, maturity, largest, weight = (
        pd.read_csv(folder / f"fishbase_{name}.csv", low_memory=False)
        for name in ("growth", "maturity", "tmax_lmax", "length_weight")
    )
    then = pd.read_csv(folder / "then2015.csv")
    for table in (growth, maturity, largest, weight, then):
        table["species"] = _binomial(table.species)
    fishbase = pd.concat([growth, maturity, largest, weight])
    then["species"] = then.species.map(partial(_as_listed, Names(set(fishbase.species))))
    fishes = _classification(fishbase, then)
    sound = ~weight.questionable.str.lower().eq("yes") & weight.sex.ne("juvenile")
    return Records(
        believed(growth),
        then[then.species.isin(fishes.species)],
        maturity,
        largest,
        weight[sound & weight.b.between(2.3, 3.7) & (weight.a > 0)],
        _invertebrates(pd.read_csv(folder / "sealifebase_growth.csv")),
        fishes,
    )


def _binomial(names):
    """Subspecies count as their species."""
    return names.str.replace(r"\(.*\)", "", regex=True).str.split().str[:2].str.join(" ")


def _as_listed(names, species):
    """Then et al. spell some species otherwise, or put them in another genus."""
    found = names.species(*species.lower().split())
    return found.name if found else species


def _classification(fishbase, then):
    taxa = fishbase[list(RANKS)].replace({"class": {"Actinopterygii": "Actinopteri"}})
    genera = taxa.drop(columns="species").drop_duplicates("genus")
    more = then[["species"]].assign(genus=then.species.str.split().str[0]).merge(genera)
    return pd.concat([taxa, more]).drop_duplicates("species")


def believed(growth):
    wild = ~growth.environment.str.lower().eq("captivity")
    guessed = growth.growth_method.str.startswith("K=3/tmax", na=False)
    possible = growth.K.between(0.005, 15) & (growth.Linf > 0)
    growth = growth[wild & growth.questionable.ne("doubtful") & ~guessed & possible].copy()
    growth["study"] = growth.data_ref.fillna(growth.ref).astype(int)
    growth["kind"] = _kinds(growth)
    measured = (
        growth.m_class.eq("direct")
        & growth.m_doubtful.ne("Yes")
        & growth.m_within_3pct_of_pauly.ne(1)
    )
    growth["M"] = growth.M.where(measured & (growth.M > 0))
    # Reviews repeat a curve under their own reference. The copy that says most is kept.
    told = growth.assign(untold=growth.kind.eq("unstated"), no_m=growth.M.isna())
    return told.sort_values(["no_m", "untold"], kind="stable").drop_duplicates(
        ["species", "Linf", "K"]
    )


def _kinds(growth):
    data, method = growth.growth_data.fillna(""), growth.growth_method.fillna("")
    return np.select(
        [
            data.str.contains("otolith|other annual|tagging"),
            data.str.contains("scale"),
            data.eq("length-frequencies") | method.str.contains("ELEFAN|L/F"),
        ],
        ["aged", "scales", "lengths"],
        "unstated",
    )


def _invertebrates(growth):
    classes = {order: name for name, orders in INVERTEBRATES.items() for order in orders.split()}
    growth = growth.assign(
        species=_binomial(growth.species), **{"class": growth.order.map(classes)}
    )
    growth["genus"] = growth.species.str.split().str[0]
    return believed(growth.dropna(subset="class"))
