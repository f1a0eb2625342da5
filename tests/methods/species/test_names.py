"""Names as people write them."""

import pytest

from fisatpy.errors import FisatError
from fisatpy.methods.species.coefficients import Rank
from fisatpy.methods.species.knowledge import find_taxon, known_taxon, species_names, warn_of_taxon
from fisatpy.methods.species.names import How, Names
from fisatpy.model.caution import caught_cautions

NAMING = {"species-respelled", "species-renamed", "species-from-genus", "species-from-family"}


def cautions_of(taxon):
    with caught_cautions() as found:
        warn_of_taxon(taxon)
    return found


def read(typed):
    taxon = find_taxon(typed)
    return taxon.name, {caution.code for caution in cautions_of(taxon)} & NAMING


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("  lutjanus\u00a0 KASMIRA ", "Lutjanus kasmira"),
        ("Lutjanus_kasmira", "Lutjanus kasmira"),
        ("Lutjanus kasmira (Forsskål, 1775)", "Lutjanus kasmira"),
        ("Gadus morhua Linnaeus, 1758", "Gadus morhua"),
        ("Portunus (Portunus) pelagicus", "Portunus pelagicus"),
        ("Oreochromis niloticus niloticus", "Oreochromis niloticus"),
        ("Lutjanidae: Lutjanus kasmira", "Lutjanus kasmira"),
        ("Lutjanus sp.", "Lutjanus"),
        ("Lutjanus spp", "Lutjanus"),
        ("Lutjanus Bloch, 1790", "Lutjanus"),
        ("family LUTJANIDAE", "Lutjanidae"),
    ],
)
def test_the_way_of_writing_makes_no_difference(typed, name):
    assert read(typed) == (name, set())
    assert known_taxon(typed)


@pytest.mark.parametrize(
    ("typed", "name", "code"),
    [
        ("Rastreliger kanagurtha", "Rastrelliger kanagurta", "species-respelled"),
        ("Nemipterus japonica", "Nemipterus japonicus", "species-respelled"),
        ("Sardinella longicpes", "Sardinella longiceps", "species-respelled"),
        ("Uroteuthis duvauceli", "Uroteuthis duvaucelii", "species-respelled"),
        ("Sardinela spp.", "Sardinella", "species-respelled"),
        ("lutjanids", "Lutjanidae", "species-respelled"),
        ("Penaeus indicus", "Fenneropenaeus indicus", "species-renamed"),
        ("Loligo duvauceli", "Uroteuthis duvaucelii", "species-renamed"),
        ("Tilapia nilotica", "Oreochromis niloticus", "species-renamed"),
        ("Epinephelidae", "Serranidae", "species-renamed"),
        ("Octopus cyanea", "Octopus", "species-from-genus"),
        ("Unlistedus novus (Gobiidae)", "Gobiidae", "species-from-family"),
        ("Gobiidae Unlistedus novus", "Gobiidae", "species-from-family"),
    ],
)
def test_every_correction_is_stated(typed, name, code):
    assert read(typed) == (name, {code})
    assert typed in cautions_of(find_taxon(typed))[0].message
    assert not known_taxon(typed)


def test_a_real_species_that_is_not_listed_is_hardly_ever_taken_for_another():
    genera = {}
    for name in species_names():
        if " " in name:
            genera.setdefault(name.split()[0], set()).add(name)
    found = [
        Names([genus, *species - {name}]).match(name).how
        for genus, species in genera.items()
        for name in species
    ]
    assert set(found) <= {How.GENUS_ONLY, How.RESPELLED}
    assert len(found) > 10_000 and found.count(How.RESPELLED) <= 4


def test_a_near_species_is_offered_but_not_taken():
    taxon = find_taxon("Lutjanus argentimacolatos")
    assert taxon.rank is Rank.GENUS
    assert "Did you mean Lutjanus argentimaculatus?" in cautions_of(taxon)[0].message


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("R. kanagurta", "Did you mean Rastrelliger kanagurta"),
        ("Nemypterys japonikos", "Did you mean Nemipterus japonicus"),
        ("Indian mackerel", "Enter a scientific name"),
        ("Homo sapiens", "enter its family"),
        ("鲭鱼", "not a listed"),
        ("(?) 12", "not a listed"),
        ("sp.", "not a listed"),
        ("x" * 100_000, "not a listed"),
        (" ", "Enter a species"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unknown_name_gets_a_plain_message(typed, said):
    with pytest.raises(FisatError, match=said):
        find_taxon(typed)
    assert not known_taxon(typed)


def test_every_listed_name_is_known_as_it_stands():
    names = Names(species_names())
    assert [name for name in species_names() if names.exact(name) != name] == []
