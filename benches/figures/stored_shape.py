"""Run by freecadcmd: writes the stored solids of $TUGCAD_OBJECT in $TUGCAD_PART to $TUGCAD_OUT."""

import os

import FreeCAD as App
import Part

document = App.openDocument(os.environ["TUGCAD_PART"])
shape = Part.getShape(document.getObject(os.environ["TUGCAD_OBJECT"]))
Part.Compound(shape.Solids).exportBrep(os.environ["TUGCAD_OUT"])
