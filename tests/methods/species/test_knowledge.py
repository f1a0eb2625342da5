"""The traits that the fitted coefficients give."""

import numpy as np
import pytest
from pytest import approx

from fisatpy.errors import FisatError
from fisatpy.methods.species import coefficients
from fisatpy.methods.species.coefficients import Measure
from fisatpy.methods.species.knowledge import (
    find_taxon,
    known_taxon,
    species_names,
    traits_as_studied,
    traits_of,
    warn_of_settings,
)
from fisatpy.model.caution import caught_cautions
from fisatpy.model.lengths import LENGTH_TYPES
from fisatpy.science.life_history.profile import Profile
from fisatpy.science.life_history.traits import Trait, Traits, length_at_age


def setting_cautions(*settings):
    with caught_cautions() as found:
        warn_of_settings(*settings)
    return tuple(found)


def median(name, trait, **setting):
    return np.exp(traits_of(find_taxon(name), **setting).mean[trait])


def test_conditioning_agrees_with_adding_precisions():
    prior = traits_of(None)
    found = prior.given(Trait.LINF, 3.0, 0.1).given(Trait.OLDEST_AGE, 1.0, 0.2)
    added, seen = np.zeros(len(Trait)), np.zeros(len(Trait))
    added[[Trait.LINF, Trait.OLDEST_AGE]], seen[[Trait.LINF, Trait.OLDEST_AGE]] = (100, 25), (3, 1)
    precision = np.linalg.inv(prior.covariance)
    covariance = np.linalg.inv(precision + np.diag(added))
    assert found.covariance == approx(covariance, abs=1e-9)
    assert found.mean == approx(covariance @ (precision @ prior.mean + added * seen))


def test_an_unknown_trait_spoils_no_other_and_can_be_told():
    shrimp = traits_of(find_taxon("Penaeus monodon"), 28, "carapace").given(Trait.LINF, 2, 0.1)
    assert [trait for trait in Trait if not shrimp.knows(trait)] == [Trait.LW_A, Trait.LW_B]
    told = shrimp.given(Trait.LW_B, 2.9, 0.1)
    assert told.mean[Trait.LW_B] == 2.9 and told.mean[Trait.K] == shrimp.mean[Trait.K]


def test_errors_are_carried_as_random_draws_carry_them():
    profile = coefficients.coefficients().profile(find_taxon("Gadus morhua").row)
    draws = np.random.default_rng(1).multivariate_normal(profile.mean, profile.covariance, 4000)
    each = np.array([Profile(draw, profile.covariance).traits(-0.2).mean for draw in draws])
    traits = profile.traits(-0.2)
    assert each.mean(0) == approx(traits.mean, abs=0.04)
    assert np.cov(each.T) == approx(traits.covariance, abs=0.03)
    ages = np.array([1.0, 5.0, 20.0])
    curves = [length_at_age(Traits(mean, traits.covariance), ages)[0] for mean in each]
    assert np.std(curves, axis=0) == approx(length_at_age(traits, ages)[1], rel=0.1)


def test_every_taxon_has_usable_traits():
    known = coefficients.coefficients()
    means = np.array([known.profile(row).mean for row in range(len(known.names))])
    linf, k, m, oldest = np.exp(means[:, :4].T)
    assert np.all((linf > 0.1) & (linf < 2000) & (k > 0.005) & (k < 15))
    assert np.all((m * oldest > 2.5) & (m * oldest < 10))
    diagonal = np.cumsum(np.arange(1, means.shape[1] + 1)) - 1
    assert known.arrays["root"][diagonal].min() > 0
    assert coefficients.PATH.stat().st_size < 500_000


@pytest.mark.parametrize(
    ("name", "measure", "linf", "k"),
    [
        ("Rastrelliger kanagurta", Measure.TOTAL_LENGTH, (25, 35), (0.7, 1.8)),
        ("Sardinella longiceps", Measure.TOTAL_LENGTH, (19, 25), (0.5, 1.5)),
        ("Lates niloticus", Measure.TOTAL_LENGTH, (120, 220), (0.1, 0.3)),
        ("Gadus morhua", Measure.TOTAL_LENGTH, (90, 140), (0.1, 0.25)),
        ("Penaeus monodon", Measure.TOTAL_LENGTH, (24, 35), (1, 2.5)),
        ("Portunus pelagicus", Measure.CARAPACE_WIDTH, (15, 21), (1, 2)),
        ("Panulirus argus", Measure.CARAPACE_LENGTH, (15, 22), (0.15, 0.4)),
        ("Uroteuthis duvaucelii", Measure.MANTLE_LENGTH, (22, 38), (1, 3)),
    ],
)
def test_well_known_species_are_as_expected(name, measure, linf, k):
    """The ranges are model-labelled. They catch a slip of unit, row or kind of length."""
    taxon = find_taxon(name)
    found = np.exp(traits_as_studied(taxon).mean)
    assert taxon.measure is measure
    assert linf[0] < found[Trait.LINF] < linf[1] and k[0] < found[Trait.K] < k[1]


def test_doubt_grows_from_species_to_any_fish():
    taxa = [*map(find_taxon, ["Sardinella longiceps", "Sardinella", "Clupeidae"]), None]
    assert np.all(np.diff([traits_of(taxon).se(Trait.K) for taxon in taxa]) > 0)


def test_a_family_stands_for_its_fished_species():
    # Most serranids are tiny, but those that are fished are groupers.
    assert median("Serranidae", Trait.LINF) > 45


def test_k_falls_faster_with_linf_within_a_species_than_between_species():
    def slope(taxon):
        covariance = traits_of(taxon, length_type="total").covariance
        return covariance[Trait.K, Trait.LINF] / covariance[Trait.LINF, Trait.LINF]

    assert -1.5 < slope(find_taxon("Gadus morhua")) < -0.9 < slope(None) < -0.5


def test_another_type_of_length_is_the_same_fish():
    tuna = find_taxon("Katsuwonus pelamis")
    total, fork, standard = (traits_of(tuna, None, t).mean for t in ("total", "fork", "standard"))
    assert standard[Trait.LINF] < fork[Trait.LINF] < total[Trait.LINF]
    for other in (fork, standard):
        assert other[Trait.K] == total[Trait.K]
        weights = [t[Trait.LW_A] + t[Trait.LW_B] * t[Trait.MATURITY] for t in (total, other)]
        assert weights[0] == approx(weights[1])


def test_a_shrimps_carapace_is_a_quarter_of_it():
    total, carapace = (
        median("Penaeus monodon", Trait.LINF, length_type=kind) for kind in ("total", "carapace")
    )
    assert 0.18 < carapace / total < 0.3


@pytest.mark.parametrize(
    ("name", "length_type"),
    [("Penaeus monodon", "unstated"), ("Sepia", "total"), ("Gadus", "shell"), ("Gymnura", "total")],
)
def test_a_length_that_cannot_be_converted_says_nothing_of_k(name, length_type):
    taxon = find_taxon(name)
    traits = traits_of(taxon, None, length_type)
    told = traits.given(Trait.LINF, traits.mean[Trait.LINF] - np.log(4), 0.05)
    assert abs(told.mean[Trait.K] - traits.mean[Trait.K]) < 0.35
    assert [c.code for c in setting_cautions(taxon, None, length_type)] == ["species-length-type"]


@pytest.mark.parametrize("length_type", LENGTH_TYPES)
@pytest.mark.parametrize("name", [None, "Siganus sutor", "Panulirus", "Octopus", "Haliotis"])
def test_the_covariance_is_always_proper(name, length_type):
    traits = traits_of(name and find_taxon(name), 25, length_type)
    assert np.isfinite(traits.mean[: Trait.MATURITY]).all()
    assert np.linalg.eigvalsh(traits.covariance).min() > 0


def test_temperature_says_much_of_any_fish_and_is_not_extrapolated():
    assert traits_of(None, 28).mean[Trait.K] - traits_of(None, 8).mean[Trait.K] > 0.4
    cod = find_taxon("Gadus morhua")
    assert traits_of(cod, 20).mean == approx(traits_of(cod, 40).mean)
    assert traits_of(cod, 40).mean[Trait.K] - traits_of(cod).mean[Trait.K] < 0.3
    assert [c.code for c in setting_cautions(cod, 28)] == ["species-temperature"]
    assert setting_cautions(cod, 8) == setting_cautions(find_taxon("Siganus sutor"), 28) == ()


def test_the_constants_for_any_fish_belong_to_the_resource():
    known = coefficients.coefficients()
    arrays = known.arrays
    studied = (arrays["rank"] == 2) & (arrays["studies"] > 0) & (arrays["group"] == 0)
    rows = np.flatnonzero(studied & (arrays["measure"] == Measure.TOTAL_LENGTH))
    means = np.array([known.profile(row).mean for row in rows])
    covariance = np.cov(means.T) + np.mean([known.profile(row).covariance for row in rows], 0)
    expected, found = Profile(means.mean(0), covariance).traits(), traits_of(None, None, "total")
    assert found.mean == approx(expected.mean, abs=0.005)
    assert found.covariance == approx(expected.covariance, abs=0.01)


@pytest.mark.parametrize("kept", [None, 0, 1000, -1000])
def test_the_program_runs_without_the_resource(kept, tmp_path, monkeypatch):
    before, path = traits_of(None, 28), tmp_path / "life-history.npz"
    if kept is not None:
        path.write_bytes(coefficients.PATH.read_bytes()[:kept])
    monkeypatch.setattr(coefficients, "PATH", path)
    assert species_names() == () and not known_taxon("Gadus morhua")
    assert traits_of(None, 28).mean == approx(before.mean)
    with pytest.raises(FisatError, match="missing or damaged"):
        find_taxon("Gadus morhua")
