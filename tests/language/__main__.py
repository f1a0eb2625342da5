"""`python -m tests.language PATH...` lists faults. `--pot FILE` writes the templates."""

import sys

from fisatpy.methods import catalogue
from tests.language.pseudo import method_faults
from tests.language.source_check import source_faults
from tests.language.templates import source_files, write_pot
from tests.support import path_of, shape_faults

if sys.argv[1] == "--pot":
    sys.exit(write_pot(sys.argv[2]))
paths = [path for path in source_files() if path.startswith(tuple(sys.argv[1:]))]
faults = [fault for path in paths for fault in source_faults(path)]
kinds = [kind for kind in catalogue() if path_of(kind) in paths]
faults += [f"{kind.name}: {fault}" for kind in kinds for fault in shape_faults(kind)]
# A run would only repeat those faults at length, or fail on them.
for kind in () if faults else kinds:
    faults += [f"{kind.name}: {fault[:200]}" for fault in method_faults(kind)[:8]]
print(*faults, f"{len(faults)} faults in {len(paths)} files", sep="\n")
sys.exit(bool(faults))
