"""Parts made with the PartDesign workbench, one for each kind of feature."""

from typing import Any

import Part
from kit import File, arc, circle, near, placement, polygon, rectangle, vector


def top(pad: Any) -> tuple[Any, str]:
    return pad, near(pad, "Face", 20, 15, 10)


def bracket(f: File) -> None:
    pad = f.block()
    slot = [*arc(10, 15, 4, 90, 270), *arc(20, 15, 4, -90, 90)]
    slot += [Part.LineSegment(vector(10, y), vector(20, y)) for y in (11, 19)]
    pocket = f.add("PartDesign::Pocket", Profile=f.sketch(slot, top(pad)), Length=4)
    boss = f.add("PartDesign::Pad", Profile=f.sketch(circle(32, 15, 3), top(pocket)), Length=6)
    edges = [near(boss, "Edge", x, 0, 5) for x in (0, 40)]
    fillet = f.add("PartDesign::Fillet", Base=(boss, edges), Radius=3)
    end = [near(fillet, "Face", 32, 15, 16)]
    chamfer = f.add("PartDesign::Chamfer", Base=(fillet, end), Size=1)
    f.body.Label = "Bracket"
    f.body.Placement = placement(5, 6, 7, 40)
    f.set("Pad.length", 14, pad, "Length")
    f.set("Pocket.length", 6, pocket, "Length")
    f.set("Fillet.radius", 5, fillet, "Radius")
    f.set("Chamfer.distance", 2, chamfer, "Size")


def end_conditions(f: File) -> None:
    pad = f.block()
    floor = f.origin("XY_Plane")

    def step(kind: str, x: float, y: float, z: float, **more: Any) -> Any:
        outline = f.sketch(circle(x, y, 2), floor, AttachmentOffset=placement(0, 0, z))
        return f.add(f"PartDesign::{kind}", Profile=outline, **more)

    step("Pad", 5, 5, 0, Length=8, Midplane=True)
    step("Pad", 12, 5, 0, Length=3, Reversed=True)
    step("Pad", 19, 5, 5, Type="TwoLengths", Length=20, Length2=7)
    step("Pad", 26, 5, -9, Type="UpToFirst")
    step("Pad", 33, 5, -5, Type="UpToLast")
    step("Pocket", 5, 15, 5, Type="ThroughAll", Midplane=True)
    last = step("Pocket", 12, 15, 4, Type="ThroughAll", Reversed=True)
    step("Pocket", 19, 15, 2, Type="UpToFace", UpToFace=top(last), Offset=-1, Reversed=True)
    step("Pad", 26, 15, 0, Length=4, Reversed=True, TaperAngle=-10)
    step("Pad", 33, 24, 0, Length=4, UseCustomVector=True, Direction=vector(0, 1, -2))
    f.set("Pad.length", 13, pad, "Length")


def face_as_profile(f: File) -> None:
    pad = f.block()
    f.add("PartDesign::Pad", Profile=(pad, [near(pad, "Face", 40, 15, 5)]), Length=5)
    f.set("Pad.length", 13, pad, "Length")


def turned(f: File) -> None:
    f.new_body()
    outline = f.sketch(polygon((2, 0), (12, 0), (9, 20), (2, 20)), f.origin("XZ_Plane"))
    axis = (outline, ["V_Axis"])
    turn = f.add("PartDesign::Revolution", Profile=outline, ReferenceAxis=axis, Angle=200)
    notch = f.sketch(rectangle(8, 5, 14, 8), f.origin("XZ_Plane"))
    groove = f.add(
        "PartDesign::Groove",
        Profile=notch,
        ReferenceAxis=f.origin("Z_Axis"),
        Angle=90,
        Midplane=True,
    )
    f.set("Revolution.angle", 250, turn, "Angle")
    f.set("Groove.angle", 120, groove, "Angle")


def free_curves(f: File) -> None:
    f.new_body()
    spline = Part.BSplineCurve()
    spline.buildFromPoles([vector(*p) for p in [(0, 0), (5, 25), (25, 30), (35, 20), (40, 0)]])
    oval = Part.Ellipse(vector(26, 12), vector(19, 12), vector(20, 10))
    outline = f.sketch([spline, Part.LineSegment(vector(40, 0), vector(0, 0)), oval])
    outline.addGeometry(circle(0, 0, 50), True)
    f.set("Pad.length", 7, f.add("PartDesign::Pad", Profile=outline, Length=5), "Length")


def holes(f: File) -> None:
    last = pad = f.block()
    kinds: list[dict[str, Any]] = [
        {"Depth": 5, "DrillPoint": "Angled"},
        {"Depth": 6, "HoleCutType": "Counterbore", "HoleCutDiameter": 7, "HoleCutDepth": 2},
        {"DepthType": "ThroughAll", "HoleCutType": "Countersink", "HoleCutDiameter": 7},
    ]
    for index, kind in enumerate(kinds):
        centres = [*circle(8 + 12 * index, 8, 1), *circle(8 + 12 * index, 22, 1)]
        last = f.add("PartDesign::Hole", Profile=f.sketch(centres, top(last)), Diameter=4, **kind)
    f.set("Pad.length", 13, pad, "Length")
    f.set("Hole.diameter", 5, f.doc.Hole, "Diameter")


def patterns(f: File) -> None:
    f.new_body()
    disc = f.add("PartDesign::Pad", Profile=f.sketch(circle(0, 0, 40)), Length=5)
    bore = f.sketch(circle(33, 0, 2))
    pocket = f.add("PartDesign::Pocket", Profile=bore, Type="ThroughAll", Reversed=True)
    polar = f.add(
        "PartDesign::PolarPattern", Originals=[pocket], Axis=(bore, ["N_Axis"]), Occurrences=5
    )
    stud = f.sketch(rectangle(2, 3, 5, 6))
    boss = f.add("PartDesign::Pad", Profile=stud, Length=9)
    row = f.add(
        "PartDesign::LinearPattern",
        Originals=[boss],
        Direction=(stud, ["H_Axis"]),
        Length=16,
        Occurrences=3,
    )
    f.add("PartDesign::Mirrored", Originals=[boss], MirrorPlane=f.origin("YZ_Plane"))
    rib = f.add("PartDesign::Pad", Profile=f.sketch(rectangle(2, -9, 4, -6)), Length=7)
    steps = [f.doc.addObject(f"PartDesign::{kind}") for kind in ("LinearPattern", "Mirrored")]
    steps[0].Direction, steps[0].Length, steps[0].Reversed = f.origin("Y_Axis"), 10, True
    steps[1].MirrorPlane = (stud, ["V_Axis"])
    f.body.Group += steps
    f.body.Tip = f.add("PartDesign::MultiTransform", Originals=[rib], Transformations=steps)
    f.set("Pad.length", 6, disc, "Length")
    f.set("PolarPattern.count", 7, polar, "Occurrences")
    f.set("LinearPattern.count", 4, row, "Occurrences")


def dressed(f: File) -> None:
    pad = f.block()
    side, floor = near(pad, "Face", 40, 15, 5), near(pad, "Face", 20, 15, 0)
    draft = f.add("PartDesign::Draft", Base=(pad, [side]), NeutralPlane=(pad, [floor]), Angle=8)
    edge = [near(draft, "Edge", 0, 0, 5)]
    bevel = f.add(
        "PartDesign::Chamfer", Base=(draft, edge), ChamferType="Two distances", Size=3, Size2=5
    )
    shell = f.add("PartDesign::Thickness", Base=(bevel, [top(bevel)[1]]), Value=1, Reversed=True)
    f.set("Pad.length", 13, pad, "Length")
    f.set("Thickness.thickness", 2, shell, "Value")


def swept(f: File) -> None:
    pad = f.block()
    low = f.sketch(rectangle(2, 2, 12, 12), top(pad))
    high = f.sketch(rectangle(5, 5, 9, 9), top(pad), AttachmentOffset=placement(0, 0, 8))
    f.add("PartDesign::AdditiveLoft", Profile=low, Sections=[high])
    path = [Part.LineSegment(vector(25, 0), vector(25, -5)), *arc(35, -5, 10, 180, 270)]
    spine = f.sketch(path, f.origin("XZ_Plane"))
    f.add("PartDesign::AdditivePipe", Profile=f.sketch(circle(25, 5, 2)), Spine=spine)
    f.set("Pad.length", 13, pad, "Length")


def spring(f: File) -> None:
    f.new_body()
    wire = f.sketch(circle(8, 0, 1), f.origin("XZ_Plane"))
    axis = (wire, ["V_Axis"])
    coil = f.add("PartDesign::AdditiveHelix", Profile=wire, ReferenceAxis=axis, Pitch=4, Height=6)
    f.set("AdditiveHelix.height", 7, coil, "Height")


def primitives_in_a_body(f: File) -> None:
    f.new_body()
    box = f.add("PartDesign::AdditiveBox", Length=40, Width=30, Height=10)
    for kind, x, sizes in [
        ("AdditiveCylinder", 8, {"Radius": 4, "Height": 5}),
        ("SubtractiveSphere", 20, {"Radius": 4}),
        ("AdditivePrism", 32, {"Circumradius": 4, "Height": 5, "Polygon": 5}),
    ]:
        on: dict[str, Any] = {"AttachmentSupport": [top(box)], "MapMode": "FlatFace", **sizes}
        f.add(f"PartDesign::{kind}", AttachmentOffset=placement(x, 15, 0), **on)
    f.set("AdditiveBox.size=40,30,{}", 14, box, "Height")


def attachments(f: File) -> None:
    pad = f.block()
    boss = f.add("PartDesign::Pad", Profile=f.sketch(circle(20, 15, 5), top(pad)), Length=8)

    def corner(x: float, y: float, z: float) -> tuple[Any, str]:
        return pad, near(pad, "Vertex", x, y, z)

    def peg(mode: str, *on: Any, **more: Any) -> None:
        outline = f.sketch(circle(0, 0, 1), *on, mode=mode, **more)
        f.add("PartDesign::Pad", Profile=outline, Length=6, Midplane=True)

    datum = f.add(
        "PartDesign::Plane",
        AttachmentSupport=[top(pad)],
        MapMode="FlatFace",
        AttachmentOffset=placement(8, 8, 1, 20),
    )
    peg("FlatFace", (datum, ""))
    peg("Concentric", (boss, near(boss, "Edge", 20, 15, 18)))
    peg("Translate", corner(40, 30, 10))
    peg("NormalToEdge", (pad, near(pad, "Edge", 0, 15, 10)), MapPathParameter=0.5)
    peg("ThreePointsPlane", corner(0, 0, 10), corner(40, 0, 10), corner(0, 0, 0))
    peg("OXY", corner(40, 0, 10), corner(0, 0, 10), corner(40, 30, 10))
    peg("InertialCS", (pad, near(pad, "Face", 40, 15, 5)))
    f.set("Pad.length", 14, pad, "Length")


def two_bodies(f: File) -> None:
    pad = f.block()
    first = f.body
    tool = f.new_body()
    rod = f.add("PartDesign::Pad", Profile=f.sketch(circle(0, 0, 4)), Length=30, Midplane=True)
    tool.Placement = placement(20, 15, 5, 25)
    f.body, f.parts = first, [first]
    f.add("PartDesign::Boolean", Type="Cut").addObjects([tool])
    f.set("Pad.length", 12, pad, "Length")
    f.set("Pad001.length", 8, rod, "Length")


MAKERS = [
    bracket,
    end_conditions,
    face_as_profile,
    turned,
    free_curves,
    holes,
    patterns,
    dressed,
    swept,
    spring,
    primitives_in_a_body,
    attachments,
    two_bodies,
]
