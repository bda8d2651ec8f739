"""Run by freecadcmd: prints the volumes that pairs of solids in $TUGCAD_PART share."""

import itertools
import json
import os
import time

import Part

solids = Part.read(os.environ["TUGCAD_PART"]).Solids
start = time.monotonic()
volumes = []
for one, other in itertools.combinations(solids, 2):
    if one.BoundBox.intersect(other.BoundBox):
        volume = one.common(other).Volume
        if volume > 1e-6:
            volumes.append(volume)
print("\nRECORD", json.dumps([volumes, time.monotonic() - start]), flush=True)
