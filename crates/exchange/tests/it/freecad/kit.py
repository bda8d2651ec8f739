"""Shorthand for building parts with FreeCAD, and the record of what FreeCAD measures on them."""

import itertools
import json
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part

Point = tuple[float, float]


def vector(x: float, y: float, z: float = 0) -> Any:
    return App.Vector(x, y, z)


def placement(x: float, y: float, z: float, degrees: float = 0) -> Any:
    return App.Placement(vector(x, y, z), App.Rotation(vector(1, 2, 3), degrees))


def polygon(*corners: Point) -> list[Any]:
    sides = itertools.pairwise([*corners, corners[0]])
    return [Part.LineSegment(vector(*a), vector(*b)) for a, b in sides]


def rectangle(left: float, low: float, right: float, high: float) -> list[Any]:
    return polygon((left, low), (right, low), (right, high), (left, high))


def circle(x: float, y: float, radius: float) -> list[Any]:
    return [Part.Circle(vector(x, y), vector(0, 0, 1), radius)]


def arc(x: float, y: float, radius: float, start: float, end: float) -> list[Any]:
    return [Part.ArcOfCircle(circle(x, y, radius)[0], math.radians(start), math.radians(end))]


def near(feature: Any, kind: str, x: float, y: float, z: float) -> str:
    """The name, such as Edge3, of the entity whose middle is nearest to a point."""
    items = getattr(feature.Shape, "Vertexes" if kind == "Vertex" else f"{kind}s")
    middles = [item.Point if kind == "Vertex" else item.CenterOfMass for item in items]
    gaps = [middle.distanceToPoint(vector(x, y, z)) for middle in middles]
    return f"{kind}{gaps.index(min(gaps)) + 1}"


class File:
    """One document. It is saved at its first edit, and each edit is measured and then undone."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.doc = App.newDocument(path.stem)
        # With hashed element names, FreeCAD 1.0 loses its own references in these scripts.
        self.doc.UseHasher = False
        self.body: Any = None
        self.parts: list[Any] = []
        self.record: dict[str, Any] = {"edits": []}

    def add(self, kind: str, name: str = "", **properties: Any) -> Any:
        """Adds an object. PartDesign features and sketches go into the current body."""
        name = name or kind.split("::")[1].removesuffix("Object")
        in_body = kind.startswith(("PartDesign::", "Sketcher::")) and self.body is not None
        made = self.doc.addObject(kind, name)
        # A pattern joins the chain of features only when it already has its originals.
        made_from = properties.pop("Originals", None)
        if made_from:
            made.Originals = made_from
        if in_body:
            self.body.addObject(made)
        for key, value in properties.items():
            setattr(made, key, value)
        self.doc.recompute()
        return made

    def new_body(self) -> Any:
        self.body = self.doc.addObject("PartDesign::Body", "Body")
        self.parts.append(self.body)
        return self.body

    def origin(self, role: str) -> tuple[Any, str]:
        return next(f for f in self.body.Origin.OriginFeatures if f.Role == role), ""

    def sketch(self, curves: list[Any], *on: Any, mode: str = "FlatFace", **more: Any) -> Any:
        if on:
            more |= {"AttachmentSupport": list(on), "MapMode": mode}
        sketch = self.add("Sketcher::SketchObject", **more)
        sketch.addGeometry(curves)
        self.doc.recompute()
        return sketch

    def block(self) -> Any:
        """A new body with a pad of 40 by 30 by 10."""
        self.new_body()
        outline = self.sketch(rectangle(0, 0, 40, 30), self.origin("XY_Plane"))
        return self.add("PartDesign::Pad", Profile=outline, Length=10)

    def measure(self) -> dict[str, Any]:
        self.doc.recompute()
        failed = [item.Name for item in self.doc.Objects if "Invalid" in item.State]
        if failed:
            raise RuntimeError(f"FreeCAD cannot compute {failed} in {self.path.name}")
        shapes = [Part.getShape(part) for part in self.parts]
        box = Part.makeCompound(shapes).optimalBoundingBox(False, False)
        return {
            "parts": len(shapes),
            "volume": sum(shape.Volume for shape in shapes),
            "bounds": [[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]],
        }

    def save(self) -> None:
        if "stored" not in self.record:
            self.record["stored"] = self.measure()
            self.doc.saveAs(str(self.path))

    def edit(self, target: str, value: float, change: Callable[[Any], Any], old: Any) -> None:
        """Records what FreeCAD makes of the edit `target=value`, or of one with a `{}` in it."""
        self.save()
        change(value)
        assignment = target.format(value) if "{}" in target else f"{target}={value}"
        self.record["edits"].append({"assignment": assignment, **self.measure()})
        change(old)

    def set(self, target: str, value: float, item: Any, key: str) -> None:
        self.edit(target, value, lambda new: setattr(item, key, new), getattr(item, key))


def make_all(makers: Sequence[Callable[[File], None]], folder: Path) -> None:
    records = {}
    for maker in makers:
        file = File(folder / f"{maker.__name__}.FCStd")
        try:
            maker(file)
            file.save()
        except Exception as error:  # Only the test of this one file should fail
            file.record = {"error": repr(error)}
        records[maker.__name__] = file.record
        App.closeDocument(file.doc.Name)
    (folder / "records.json").write_text(json.dumps(records))
