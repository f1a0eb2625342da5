"""What is known of a species, genus or family, for any method that wants it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fisatpy.errors import FisatError
from fisatpy.methods.species import any_fish
from fisatpy.methods.species.coefficients import Coefficients, Group, Measure, Rank, coefficients
from fisatpy.methods.species.names import How, Match, Names
from fisatpy.model.caution import Caution
from fisatpy.science.life_history.profile import Profile
from fisatpy.science.life_history.traits import Traits

# The error in ln length where a kind of length cannot be converted. A shrimp is four or five times
# as long as its carapace, so this lets the lengths at hand overrule the taxon's.
_OTHER_LENGTH_SE = 0.8
_ROUGH_DEGREES = 2.0

_FOUND_AS = {
    How.RESPELLED: (
        "species-respelled",
        "“{typed}” is not listed, and was read as {name}. If that is another animal, enter the "
        "genus or the family instead.",
    ),
    How.MOVED: (
        "species-renamed",
        "“{typed}” was taken to be {name}, which is the name that this list uses. If that is "
        "another animal, enter the genus or the family instead.",
    ),
    How.GENUS_ONLY: (
        "species-from-genus",
        "“{typed}” is not listed, so the figures are those of any species of the genus {name}. "
        "Check the spelling, or try an older name.",
    ),
    How.FAMILY_ONLY: (
        "species-from-family",
        "The genus of “{typed}” is not listed, so the figures are those of any species of the "
        "family {name}. Check the spelling, or try an older name.",
    ),
}


@dataclass(frozen=True)
class Taxon:
    """`studies` counts the references on its growth, and `aged_studies` those from ages or tags."""

    name: str
    rank: Rank
    family: str
    group: Group
    measure: Measure
    studies: int
    aged_studies: int
    row: int
    cautions: tuple[Caution, ...] = ()

    @property
    def is_fish(self) -> bool:
        return self.group is Group.FISH


def species_names() -> tuple[str, ...]:
    """Every species, genus and family, in alphabetical order. Empty without the resource."""
    known = coefficients()
    return tuple(sorted(known.names)) if known else ()


def known_taxon(name: str) -> bool:
    """Whether the name is listed as it stands, apart from case, spacing, author and "sp."."""
    return coefficients() is not None and _names().exact(name) is not None


def find_taxon(name: str) -> Taxon:
    """The taxon of this name, or else the nearest that can be trusted. Its cautions say which."""
    known, typed = _required(), " ".join(name.split())[:100]
    if not typed:
        raise FisatError("Enter a species, a genus or a family, such as Lutjanus kasmira.")
    match = _names().match(typed)
    if match is None:
        near = _names().suggestions(typed)
        raise FisatError(
            f"“{typed}” is not a listed species, genus or family. "
            + (f"Did you mean {' or '.join(near)}? " if near else "")
            + "Enter a scientific name. If the genus is not listed, enter its family, such as "
            "Lutjanidae."
        )
    taxon = _taxon(known, known.names.index(match.name))
    return replace(taxon, cautions=(*_name_cautions(typed, match), *_evidence_cautions(taxon)))


def traits_of(
    taxon: Taxon | None, temperature: float | None = None, length_type: str = "unstated"
) -> Traits:
    """The true traits of one more stock of a taxon, or of any fish, in this type of length.

    They carry the doubt about the taxon and the variation among its stocks, but not the error of
    a study. The temperature is in °C. Lengths are less certain if their type is "unstated". None
    of that doubt is added by `traits_as_studied`.
    """
    conversion = _conversion(taxon, length_type) or (0.0, _OTHER_LENGTH_SE)
    return _profile(taxon, temperature).traits(*conversion)


def traits_as_studied(taxon: Taxon, temperature: float | None = None) -> Traits:
    """Like `traits_of`, in the taxon's own `measure` of length."""
    return _profile(taxon, temperature).traits()


def converts(taxon: Taxon, length_type: str) -> bool:
    """Whether the taxon's lengths can be given in this type."""
    return _conversion(taxon, length_type) is not None


def setting_cautions(
    taxon: Taxon | None, temperature: float | None = None, length_type: str = "unstated"
) -> tuple[Caution, ...]:
    """What to tell the user when `traits_of` could not make full use of these arguments."""
    if taxon is None:
        return ()
    cautions = temperature_cautions(taxon, temperature)
    if not converts(taxon, length_type):
        message = (
            f"{taxon.name} was studied by its {taxon.measure.label}, and your lengths may be of "
            "another kind, so its known size was given little weight. Check the length type."
        )
        cautions.append(Caution("species-length-type", message))
    return tuple(cautions)


def temperature_cautions(taxon: Taxon, temperature: float | None) -> list[Caution]:
    low, high = _profile(taxon, None).temperatures
    if temperature is None or low - _ROUGH_DEGREES <= temperature <= high + _ROUGH_DEGREES:
        return []
    message = (
        f"{taxon.name} is expected in water of about {max(round(low), -2)} to "
        f"{min(round(high), 32)} °C, so the figures for {temperature:g} °C are those for the "
        "nearer end of that range. Check the species, and give the mean temperature at the depth "
        "where it lives."
    )
    return [Caution("species-temperature", message)]


def _required() -> Coefficients:
    if known := coefficients():
        return known
    raise FisatError(
        "This copy of FiSATpy has no list of species: life-history.npz is missing or damaged. "
        "Install the program again, or work without a species."
    )


@cache
def _names() -> Names:
    return Names(_required().names)


def _taxon(known: Coefficients, row: int) -> Taxon:
    return Taxon(
        known.names[row],
        known.rank(row),
        known.family(row),
        Group(known.number("group", row)),
        Measure(known.number("measure", row)),
        known.number("studies", row),
        known.number("aged_studies", row),
        row,
    )


def _profile(taxon: Taxon | None, temperature: float | None) -> Profile:
    if taxon is None:
        root = np.array([np.pad(row, (0, len(any_fish.ROOT) - len(row))) for row in any_fish.ROOT])
        profile = Profile(np.array(any_fish.MEAN), root @ root.T)
    else:
        profile = _required().profile(taxon.row)
    return profile if temperature is None else profile.at(temperature)


def _conversion(taxon: Taxon | None, length_type: str) -> tuple[float, float] | None:
    """ln(this type of length / the taxon's measure) and its error, or None if it is not known."""
    measure = taxon.measure if taxon else Measure.TOTAL_LENGTH
    ratios = _required().ratios(taxon.row) if taxon else any_fish.RATIOS
    if length_type == measure.length_type:
        return 0.0, 0.0
    if length_type == "unstated":
        if "fork" in ratios:
            # Most sheets hold total lengths, many fork lengths, and a few standard lengths.
            shares, shifts = (
                np.array([0.6, 0.3, 0.1]),
                [0, ratios["fork"][0], ratios["standard"][0]],
            )
            mean = float(shares @ shifts)
            return mean, float(np.sqrt(shares @ np.square(shifts) - mean**2))
        either_way = taxon and taxon.group is Group.CRUSTACEAN
        return None if either_way and measure is not Measure.CARAPACE_WIDTH else (0.0, 0.1)
    if measure is Measure.CARAPACE_LENGTH and length_type == "total" and "carapace" in ratios:
        return -ratios["carapace"][0], ratios["carapace"][1]
    return ratios.get(length_type)


def _name_cautions(typed: str, match: Match) -> list[Caution]:
    if match.how is How.EXACT:
        return []
    code, template = _FOUND_AS[match.how]
    message = template.format(typed=typed, name=match.name)
    if match.alike:
        message += f" Did you mean {' or '.join(match.alike)}?"
    return [Caution(code, message)]


def _evidence_cautions(taxon: Taxon) -> list[Caution]:
    cautions = []
    if not taxon.studies:
        message = (
            f"No study of the growth of {taxon.name} is on record here, so its growth and "
            "mortality are judged from its size and its relatives. Add an oldest age or a "
            "published growth curve if you have one."
        )
        cautions.append(Caution("species-unstudied", message))
    if taxon.group is Group.CEPHALOPOD:
        message = (
            "Most published curves of squids, cuttlefishes and octopuses come from length "
            "frequencies, and imply lives of several years. Here they are assumed to live about "
            "one year, which raises K and M. Use ages from your own stock if you can."
        )
        cautions.append(Caution("species-cephalopod", message))
    elif not taxon.is_fish:
        message = (
            "Few invertebrates have been aged or have had M measured, so M and the oldest age of "
            f"{taxon.name} follow mostly from its growth. Treat them as rough."
        )
        cautions.append(Caution("species-invertebrate", message))
    return cautions
