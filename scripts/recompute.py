"""Run by freecadcmd: recomputes files as a user who opens them would, and measures them.

$TUGCAD_JOBS names a JSON file that maps each path to the names of its finished solids. It is
overwritten with each path's volume as opened and as recomputed, and its failed objects. The
recomputed solids are left in PATH.brp. A file that crashes or hangs FreeCAD is left out.
"""

import importlib
import json
import os
import resource
from pathlib import Path
from typing import Any

App: Any = importlib.import_module("FreeCAD")
Part: Any = importlib.import_module("Part")
CPU_SECONDS = 120


def recompute(path: str, names: list[str]) -> dict[str, Any]:
    document = App.openDocument(path)

    def solids() -> list[Any]:
        return [solid for name in names for solid in Part.getShape(document.getObject(name)).Solids]

    shown = sum(solid.Volume for solid in solids())
    document.recompute()
    made = solids()
    Part.Compound(made).exportBrep(f"{path}.brp")
    failed = [item for item in document.Objects if "Invalid" in item.State]
    return {
        "shown": shown,
        "volume": sum(solid.Volume for solid in made),
        "failed": [f"{item.Name}: {item.getStatusString()}" for item in failed],
    }


def apart(path: str, names: list[str]) -> Any:
    """Works in a copy of this process, which is quicker to start than FreeCAD."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            os.write(writing, json.dumps(recompute(path, names)).encode())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as answer:
        text = answer.read()
    os.waitpid(child, 0)
    return json.loads(text or "null")


for module in ["Sketcher", "PartDesign", "Spreadsheet"]:
    importlib.import_module(module)
jobs = Path(os.environ["TUGCAD_JOBS"])
results = {path: apart(path, names) for path, names in json.loads(jobs.read_text()).items()}
jobs.write_text(json.dumps({path: result for path, result in results.items() if result}))
