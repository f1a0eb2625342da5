"""Refits what is known of each species, and prints the cross-validated errors.

    python packaging/fit_life_history.py FOLDER

See README.md for what the folder must hold.
"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from life_history import fitting, records, validation, writing

from fisatpy.methods.species import any_fish, coefficients


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the compilations, as CSV files")
    parser.add_argument("--no-validation", action="store_true", help="saves about five minutes")
    arguments = parser.parse_args()
    compiled = records.read(arguments.folder)
    fish_fit, fishes = fitting.fishes(compiled)
    other_fit, others = fitting.other_animals(compiled, fish_fit)
    writing.write_resource(coefficients.PATH, [fishes, others])
    writing.write_any_fish(Path(any_fish.__file__), fishes)
    print(f"Wrote {coefficients.PATH.name}, of {coefficients.PATH.stat().st_size // 1000} kB.")
    for title, fit in (("Fishes", fish_fit), ("Invertebrates", other_fit)):
        print(f"\n{title}: {len(fit.studies)} studies of {fit.studies.species.nunique()} species")
        print(validation.sources(fit).round(2).to_string(index=False), flush=True)
        if not arguments.no_validation:
            print(validation.scores(fit).round(2).to_string(index=False), flush=True)
    print(f"\nM = 5.4/tmax errs by {validation.oldest_age_rule(fish_fit):.2f} on Then's stocks.")


if __name__ == "__main__":
    main()
