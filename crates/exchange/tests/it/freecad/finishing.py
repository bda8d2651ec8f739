"""Parts with standard holes, threads, coils, uneven fillets and drafts that name no plane."""

import FreeCAD as App
import Part
from features import top
from kit import File, arc, circle, near, rectangle, vector


def radius_for_each_edge(f: File) -> None:
    box = f.add("Part::Box", Length=40, Width=20, Height=10)
    places = [(20, 0, 10), (0, 10, 10), (0, 0, 5)]
    edges = [int(near(box, "Edge", *place).removeprefix("Edge")) for place in places]
    sizes = [(edge, size, size) for edge, size in zip(edges, [3, 2, 4], strict=True)]
    f.parts = [f.add("Part::Fillet", Base=box, Edges=sizes)]
    f.edit("Box.size={},20,10", 50, lambda value: setattr(box, "Length", value), 40)


def varying_radius(f: File) -> None:
    box = f.add("Part::Box", Length=40, Width=20, Height=10)
    edge = int(near(box, "Edge", 20, 0, 10).removeprefix("Edge"))
    f.parts = [f.add("Part::Fillet", Base=box, Edges=[(edge, 1, 4)])]
    f.edit("Box.size={},20,10", 50, lambda value: setattr(box, "Length", value), 40)


def draft_with_no_plane(f: File) -> None:
    pad = f.block()
    f.add("PartDesign::Draft", Base=(pad, [near(pad, "Face", 40, 15, 5)]), Angle=8)
    f.set("Pad.length", 13, pad, "Length")
    f.set("Draft.angle", 4, f.doc.Draft, "Angle")


def threaded_hole(f: File) -> None:
    pad = f.block()
    hole = f.add("PartDesign::Hole", Profile=f.sketch(circle(20, 15, 1), top(pad)), Depth=4)
    hole.ThreadType = "ISOMetricProfile"
    hole.ThreadSize = "M8"
    hole.Threaded = hole.ModelThread = True
    f.set("Pad.length", 13, pad, "Length")
    f.set("Hole_Depth", 5, hole, "Depth")


def standard_hole(f: File) -> None:
    pad = f.block()
    hole = f.add("PartDesign::Hole", Profile=f.sketch(circle(20, 15, 1), top(pad)), Depth=9)
    hole.ThreadType = "ISOMetricProfile"
    hole.ThreadSize = "M6"
    hole.HoleCutType = "ISO 4762"
    hole.DrillPoint = "Flat"
    f.set("Pad.length", 13, pad, "Length")


def coils(f: File) -> None:
    upright = App.Placement(vector(0, 0), App.Rotation(vector(1, 0), 90))
    spiral = f.add("Part::Spiral", Radius=7, Growth=6, Rotations=2)
    helix = f.add("Part::Helix", Radius=30, Pitch=9, Height=7)
    for path, left in [(spiral, 6), (helix, 29)]:
        section = f.sketch(rectangle(left, -1, left + 2, 1), Placement=upright)
        sweep = {"Sections": [section], "Spine": (path, []), "Frenet": path is spiral}
        f.parts.append(f.add("Part::Sweep", "", Solid=True, **sweep))
    f.set("Spiral_Growth", 8, spiral, "Growth")
    f.set("Helix_Height", 8, helix, "Height")


def slot(f: File) -> None:
    """Its links lead to an arc, and to a face that has arcs."""
    f.new_body()
    sides = [Part.LineSegment(vector(0, y), vector(30, y)) for y in (-8, 8)]
    outline = [*sides, *arc(0, 0, 8, 90, 270), *arc(30, 0, 8, -90, 90)]
    pad = f.add("PartDesign::Pad", Profile=f.sketch(outline, f.origin("XY_Plane")), Length=10)
    pocket = f.add("PartDesign::Pocket", Profile=f.sketch(circle(9, 0, 3), top(pad)), Length=4)
    f.add("PartDesign::Fillet", Base=(pocket, [near(pocket, "Edge", 35, 0, 10)]), Radius=2)
    f.set("Pad.length", 13, pad, "Length")


MAKERS = [radius_for_each_edge, varying_radius, draft_with_no_plane, threaded_hole, standard_hole]
MAKERS += [coils, slot]
