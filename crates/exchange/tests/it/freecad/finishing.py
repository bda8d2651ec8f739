"""Parts with standard holes, threads, uneven fillets and drafts that name no plane."""

from features import top
from kit import File, circle, near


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


MAKERS = [radius_for_each_edge, varying_radius, draft_with_no_plane, threaded_hole, standard_hole]
