"""Run by FreeCAD: prints whether each STEP file in $FOLDER is valid, and its volume."""

import os
from pathlib import Path

import Part

for path in sorted(Path(os.environ["FOLDER"]).glob("*.step")):
    shape = Part.read(str(path))
    volume = sum(solid.Volume for solid in shape.Solids)
    print(f"read {path.name} {shape.isValid()} {volume}", flush=True)
