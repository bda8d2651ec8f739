"""Run by freecadcmd: recomputes files as a user who opens them would, and measures them.

$TUGCAD_JOBS names a JSON file that maps each path to the names of its finished solids. It is
overwritten with each path's volume and failed objects.
"""

import importlib
import json
import os
from pathlib import Path
from typing import Any

App: Any = importlib.import_module("FreeCAD")
Part: Any = importlib.import_module("Part")


def recompute(path: str, solids: list[str]) -> dict[str, Any]:
    document = App.openDocument(path)
    document.recompute()
    shapes = [Part.getShape(document.getObject(name)) for name in solids]
    failed = [item for item in document.Objects if "Invalid" in item.State]
    result = {
        "volume": sum(solid.Volume for shape in shapes for solid in shape.Solids),
        "valid": all(not shape.isNull() and shape.isValid() for shape in shapes),
        "failed": [f"{item.Name}: {item.getStatusString()}" for item in failed],
    }
    App.closeDocument(document.Name)
    return result


jobs = Path(os.environ["TUGCAD_JOBS"])
results = {path: recompute(path, solids) for path, solids in json.loads(jobs.read_text()).items()}
jobs.write_text(json.dumps(results))
