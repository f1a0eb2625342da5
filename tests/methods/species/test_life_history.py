"""The method that shows what is known of a species."""

from dataclasses import replace

import pytest
from pytest import approx

from fisatpy import run
from fisatpy.errors import FisatError
from fisatpy.methods.species.life_history import LifeHistory
from fisatpy.model.links.sources import starting_settings
from fisatpy.model.method import Standing
from fisatpy.model.project import Link
from tests.support import STOCK, chained, codes, goatfish, one_sample

TRAITS = ("linf", "k", "m", "maturity_l50", "oldest_age", "lw_a", "lw_b")


def look_up(species, *data, **settings):
    return run("life-history", *data, species=species, **settings)


def test_a_name_alone_gives_every_trait_with_its_interval():
    result = look_up("Gadus morhua")
    for name in TRAITS:
        low, high = result.value(name).interval
        assert low < result[name] < high
    assert result.table("correlations")["k"][0] == approx(result["linf_k_correlation"], abs=0.005)
    assert not result.cautions


@pytest.mark.validates("life-history", "M = 5.4/tmax (Hamel and Cope 2022)", "25%")
@pytest.mark.parametrize(
    ("species", "oldest_age"),
    [
        ("Sardinella longiceps", 3),
        ("Nemipterus japonicus", 8),
        ("Gadus morhua", 25),
        ("Lutjanus", 12),
        ("Lutjanidae", 40),
        ("Sebastes", 90),
    ],
)
def test_m_follows_a_typed_oldest_age(species, oldest_age):
    result = look_up(species, oldest_age=oldest_age)
    assert result["oldest_age"] == approx(oldest_age)
    assert result["m"] == approx(5.4 / oldest_age, rel=0.25)
    assert 0.2 < result["ln_m_se"] < 0.35 < look_up(species)["ln_m_se"]


def test_typed_growth_moves_and_narrows_the_rest():
    small, large = (look_up("Lutjanidae", linf=linf) for linf in (30, 100))
    assert (small["linf"], large["linf"]) == approx((30, 100))
    assert small["k"] > 1.5 * large["k"] and small["maturity_l50"] < large["maturity_l50"] / 2
    assert small["ln_k_se"] < look_up("Lutjanidae")["ln_k_se"]
    assert look_up("Lutjanidae", linf=30, k=0.9)["m"] > small["m"]


@pytest.mark.parametrize(
    "typed", [{"linf": 290}, {"linf": 2.9}, {"linf": 90}, {"oldest_age": 48}, {"k": 0.01}]
)
def test_what_the_species_cannot_be_is_refused(typed):
    with pytest.raises(FisatError, match=r"cannot be .* for Rastrelliger kanagurta, whose stocks"):
        look_up("Rastrelliger kanagurta", **typed)


def test_a_stunted_stock_is_allowed_with_a_caution():
    assert codes(look_up("Oreochromis niloticus", linf=15)) == {"unusual-for-species"}
    assert codes(look_up("Oreochromis niloticus", linf=32)) == set()


def test_an_invertebrate_gets_its_own_length_and_no_fishs_weight():
    result = look_up("Portunus pelagicus", length_type="total")
    assert result.value("linf").label == "L∞ (carapace width)"
    assert "lw_a" not in result and "lw_b" not in result
    assert codes(result) == {"species-invertebrate", "species-length-type"}


def test_a_cephalopod_is_short_lived_and_says_that_this_is_assumed():
    result = look_up("Octopus vulgaris")
    assert result["oldest_age"] == approx(1) and "species-cephalopod" in codes(result)


def test_a_species_whose_growth_nobody_studied_says_so():
    assert codes(look_up("Fowleria variegata")) == {"species-unstudied"}


def test_a_stock_gives_its_species_and_type_of_length_but_values_stay_in_cm():
    data = one_sample(100, 10, [5, 9, 4], "mm")
    data = replace(data, species="Katsuwonus pelamis", length_type="fork")
    assert look_up(None, data).values == look_up(data.species, length_type="fork").values
    assert (
        look_up("Gadus morhua", data, length_type="total").values == look_up("Gadus morhua").values
    )
    with pytest.raises(FisatError, match="Enter a species"):
        look_up(None, goatfish())


def test_it_takes_no_growth_from_the_stock_and_gives_the_stock_nothing_unasked():
    settings = starting_settings(chained(goatfish(), 23.1, 0.59), LifeHistory, STOCK)
    assert {name for name, s in settings.items() if isinstance(s, Link)} == {"data", "temperature"}
    assert {LifeHistory.standing(v.name) for v in look_up("Gadus morhua").values} == {
        Standing.GENERAL
    }
