"""Times FreeCAD's recompute after one number grows. Run by freecadcmd; see peer.rs."""

import json
import os
import statistics
import time
from collections.abc import Callable
from typing import Any

import FreeCAD
import Part

# Sets a number to its first value times a factor.
Setter = Callable[[float], None]
PROPERTIES = ("Length", "LengthFwd", "Radius", "Size", "Height")
# A recompute that takes longer than this is timed once.
SLOW_MS = 5000.0


def property_setter(feature: Any) -> Setter:
    name = next(name for name in PROPERTIES if hasattr(feature, name))
    start = float(getattr(feature, name))
    return lambda factor: setattr(feature, name, start * factor)


def radius_setter(sketch: Any) -> Setter:
    start = sketch.Geometry[0].Radius

    def assign(factor: float) -> None:
        curves = sketch.Geometry
        curves[0].Radius = start * factor
        sketch.Geometry = curves

    return assign


def named_at(shapes: list[Any], kind: str, spots: list[list[float]]) -> list[str]:
    def nearest(spot: list[float]) -> int:
        vertex = Part.Vertex(*spot)
        return min(range(len(shapes)), key=lambda at: shapes[at].distToShape(vertex)[0])

    return [f"{kind}{nearest(spot) + 1}" for spot in spots]


def build(document: Any, job: dict[str, Any]) -> dict[str, Setter]:
    """Makes a body of the job's nodes, and returns a setter for each target."""
    body = document.addObject("PartDesign::Body", "Body")
    nodes = {node["id"]: node for node in job["nodes"]}
    supports: dict[str, Any] = {}
    setters: dict[str, Setter] = {}

    def place(point: str) -> Any:
        return FreeCAD.Vector(*nodes[point]["at"], 0)

    def sketch_of(profile: str) -> Any:
        sketch = body.newObject("Sketcher::SketchObject", "Sketch")
        for curve in (nodes[name] for name in nodes[profile]["curves"]):
            if curve["type"] == "line":
                sketch.addGeometry(Part.LineSegment(place(curve["from"]), place(curve["to"])))
            else:
                up = FreeCAD.Vector(0, 0, 1)
                sketch.addGeometry(Part.Circle(place(curve["center"]), up, curve["radius"]))
                setters[f"{curve['id']}.radius"] = radius_setter(sketch)
        plane = nodes[curve.get("from") or curve["center"]]["plane"]
        if plane in supports:
            sketch.AttachmentSupport = [supports[plane]]
            sketch.MapMode = "FlatFace"
        return sketch

    for name, node in nodes.items():
        tip = body.Tip
        if node["type"] == "plane":
            supports[name] = (tip, named_at(tip.Shape.Faces, "Face", job["spots"][name])[0])
        elif node["type"] == "extrude":
            sketch = sketch_of(node["profile"])
            kind = "Pocket" if node.get("reverse") else "Pad"
            feature = body.newObject(f"PartDesign::{kind}", kind)
            feature.Profile, feature.Length = sketch, node["length"]
            setters[f"{name}.length"] = property_setter(feature)
            document.recompute()
        elif node["type"] in ("fillet", "chamfer"):
            edges = named_at(tip.Shape.Edges, "Edge", job["spots"][name])
            feature = body.newObject(f"PartDesign::{node['type'].title()}", "Blend")
            feature.Base = (tip, edges)
            size = "Radius" if "radius" in node else "Size"
            setattr(feature, size, node.get("radius") or node["distance"])
            setters[f"{name}.radius"] = property_setter(feature)
            document.recompute()
    return setters


def edit(document: Any, assign: Setter, growth: float, solids: list[str]) -> dict[str, Any]:
    times: list[float] = []
    while len(times) < 3 and sum(times) < SLOW_MS:
        assign(1 + (growth - 1) / (len(times) + 1))
        start = time.perf_counter()
        document.recompute()
        times.append((time.perf_counter() - start) * 1000)
        if len(times) == 1:
            shapes = [Part.getShape(document.getObject(name)) for name in solids]
            volume = sum(shape.Volume for shape in shapes if not shape.isNull())
            ok = all(item.isValid() for item in document.Objects)
    assign(1.0)
    return {"ms": statistics.median(times), "volume": volume, "ok": ok}


def run(job: dict[str, Any], growth: float) -> list[dict[str, Any]]:
    if "file" in job:
        document = FreeCAD.openDocument(job["file"])
        setters = {name: property_setter(document.getObject(name)) for name in job["edits"]}
    else:
        document = FreeCAD.newDocument()
        # With hashed element names, FreeCAD 1.0.0 loses the housing's first fillet at any edit.
        document.UseHasher = all(node["type"] != "fillet" for node in job["nodes"])
        setters = build(document, job)
    edits = []
    for name in job["edits"]:
        document.recompute()
        edits.append(edit(document, setters[name], growth, job.get("solids", ["Body"])))
    FreeCAD.closeDocument(document.Name)
    return edits


with open(os.environ["JOBS"], encoding="utf-8") as source:
    asked = json.load(source)
results = [run(job, asked["growth"]) for job in asked["jobs"]]
with open(os.environ["EDITS"], "w", encoding="utf-8") as sink:
    json.dump(results, sink)
