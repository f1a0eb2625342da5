"""The life history that the cohort fit starts from, checked against the fish at hand."""

import math

from fisatpy.errors import FisatError
from fisatpy.messages import msg
from fisatpy.methods.species.knowledge import Taxon, traits_of, warn_of_settings, warn_of_taxon
from fisatpy.model.caution import warn
from fisatpy.model.lengths import LengthData
from fisatpy.model.units import convert
from fisatpy.science.life_history.traits import Trait, Traits

# The oldest fish that was seen depends on luck, on the number aged, and on fishing.
_OLDEST_AGE_SE = 0.25
# The larger fish of a sample reach about Linf, give or take this in the logarithm.
_LARGEST_SE = 0.15
# Beyond these multiples of the species' Linf, the larger fish cannot be of that species.
_IMPOSSIBLY_SMALL, _IMPOSSIBLY_LARGE = 1 / 8, 2.5
_OLDEST_ANIMAL = 150


def life_history(
    taxon: Taxon | None,
    data: LengthData,
    largest: float,
    temperature: float | None,
    oldest_age: float | None,
) -> Traits:
    """`largest` is the length that 99% of the sampled fish are below."""
    traits = traits_of(taxon, temperature, data.length_type)
    if taxon:
        warn_of_taxon(taxon)
        warn_of_settings(taxon, temperature, data.length_type)
        _check_size(taxon, traits, largest, data.unit)
    if oldest_age is None:
        return traits
    if taxon and abs(traits.surprise(Trait.OLDEST_AGE, math.log(oldest_age), _OLDEST_AGE_SE)) > 4.5:
        raise FisatError(
            "The oldest age cannot be {age:g} years for {name}, which lives for about {usual} "
            "years. Check the species, and that the age is in years.",
            age=oldest_age,
            name=taxon.name,
            usual=float(f"{math.exp(traits.mean[Trait.OLDEST_AGE]):.2g}"),
        )
    return traits.given(Trait.OLDEST_AGE, math.log(oldest_age), _OLDEST_AGE_SE)


def greatest_age(traits: Traits, is_named: bool) -> float:
    """The age that no fish of this stock can have."""
    beyond = math.exp(traits.mean[Trait.OLDEST_AGE] + 4 * max(traits.se(Trait.OLDEST_AGE), 0.3))
    return min(beyond, 4 * _OLDEST_ANIMAL if is_named else _OLDEST_ANIMAL)


def _check_size(taxon: Taxon, traits: Traits, largest: float, unit: str) -> None:
    usual = convert(math.exp(traits.mean[Trait.LINF]), "cm", unit)
    surprise = traits.surprise(Trait.LINF, math.log(convert(largest, unit, "cm")), _LARGEST_SE)
    sizes = msg(
        "The fish reach about {largest} {unit}, but {name} grows to about {usual} {unit}.",
        largest=largest,
        usual=usual,
        name=taxon.name,
        unit=unit,
    )
    if abs(surprise) > 3 and not _IMPOSSIBLY_SMALL < largest / usual < _IMPOSSIBLY_LARGE:
        raise FisatError(
            "{sizes} Check the species, and whether the lengths are in cm or mm.", sizes=sizes
        )
    if not -3.2 < surprise < 2.5:
        warn(
            "unusual-for-species",
            "{sizes} Check the species and the type of length. If the samples hold only young "
            "fish, L∞ and Z are doubtful.",
            sizes=sizes,
        )
