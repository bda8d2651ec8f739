"""Run by freecadcmd: lengthens the first pad of $TUGCAD_PART by 3% and prints what comes of it."""

import json
import os
import signal

import FreeCAD as App

signal.alarm(300)
document = App.openDocument(os.environ["TUGCAD_PART"])
for item in document.Objects:
    item.touch()
document.recompute()

pad = next(item for item in document.Objects if item.TypeId == "PartDesign::Pad")
length = pad.Length.Value
pad.setExpression("Length", None)
pad.Length = length * 1.03
document.recompute()

shaped = [item for item in document.Objects if hasattr(item, "Shape") and item.Shape.Solids]
failed = [item for item in document.Objects if "Invalid" in item.State]
record = {
    "pad": pad.Name,
    "length": length,
    "volumes": {item.Name: item.Shape.Volume for item in shaped},
    "failed": {item.Name: item.getStatusString() for item in failed},
}
print("\nRECORD", json.dumps(record), flush=True)
