"""Run by freecadcmd: saves the test parts, and what FreeCAD measures on them, in $TUGCAD_OUT."""

import os
from pathlib import Path

import constrained
import features
import finishing
import Part
from kit import File, circle, make_all, near, placement, rectangle, vector


def solids(f: File) -> None:
    box = f.add("Part::Box", Length=20, Width=20, Height=10)
    rod = f.add("Part::Cylinder", Radius=3, Height=30, Placement=placement(10, 10, -5, 10))
    cut = f.add("Part::Cut", Base=box, Tool=rod, Placement=placement(1, 0, 0))
    edge = int(near(cut, "Edge", 1, 0, 5).removeprefix("Edge"))
    fillet = f.add("Part::Fillet", Base=cut, Edges=[(edge, 2, 2)])
    ball = f.add("Part::Sphere", Radius=4, Placement=placement(21, 20, 10, 30))
    cone = f.add("Part::Cone", Radius1=3, Radius2=1, Height=5, Placement=placement(16, 4, 10))
    fused = f.add("Part::MultiFuse", Shapes=[fillet, ball, cone])
    mirror = f.add("Part::Mirroring", Source=fused, Base=vector(-3, 0), Normal=vector(1, 0))
    ring = f.add("Part::Torus", Radius1=8, Radius2=2, Placement=placement(50, 0, 0))
    bar = f.add("Part::Extrusion", Base=f.sketch(rectangle(0, 40, 5, 45)), LengthFwd=6, Solid=True)
    disc = f.sketch(circle(10, -30, 2))
    bend = f.add("Part::Revolution", Source=disc, Axis=vector(0, 1), Angle=120, Solid=True)
    f.parts = [f.add("Part::Compound", Links=[mirror, ring, bar, bend])]
    f.set("Cylinder.radius", 4, rod, "Radius")
    f.set("Extrusion.length", 9, bar, "LengthFwd")


def odd_primitives(f: File) -> None:
    f.parts = [
        f.add("Part::Wedge"),
        f.add("Part::Cylinder", Angle=100),
        f.add("Part::Sphere", Angle1=-20, Angle2=50, Angle3=200),
        f.add("Part::Cone", Angle=270),
        f.add("Part::Torus", Angle3=90),
    ]
    f.set("Cylinder.angle", 200, f.doc.Cylinder, "Angle")


def linked(f: File) -> None:
    pad = f.block()
    f.body.Placement = placement(0, 0, 50, 15)
    box = f.add("App::Part", Placement=placement(100, 0, 0, 70))
    box.addObject(f.body)
    link = f.add("App::Link", LinkedObject=f.body, Placement=placement(-60, 0, 0, 30))
    f.parts = [box, link]
    f.set("Pad.length", 12, pad, "Length")


def formulas(f: File) -> None:
    sheet = f.add("Spreadsheet::Sheet", Label="My sizes")
    for address, content in {
        "A1": "=2 mm",
        "A2": "=wall * 3 + 0.5 in",
        "A3": "=sum(A1:A2)",
    }.items():
        sheet.set(address, content)
        if address == "A1":
            sheet.setAlias(address, "wall")
    values = f.add("App::VarSet")
    values.addProperty("App::PropertyAngle", "Slope", "Base")
    values.Slope = 30
    pad = f.block()
    pad.setExpression("Length", "<<My sizes>>.A3 * cos(VarSet.Slope)")
    pocket = f.add("PartDesign::Pocket", Profile=f.sketch(circle(9, 9, 3), features.top(pad)))
    pocket.setExpression("Length", "Sheet.wall > 2.5 mm ? Pad.Length / 2 : min(Sheet.wall; 1 cm)")
    f.edit("wall", 3, lambda value: sheet.set("A1", f"={value} mm"), 2)
    f.set("Slope", 50, values, "Slope")


def scripted(f: File) -> None:
    """A shape with no history, and a live step after it."""
    lump = f.add("Part::FeaturePython", "Lump", Shape=Part.makeBox(10, 10, 10))
    rod = f.add("Part::Cylinder", Radius=2, Height=20)
    f.parts = [f.add("Part::Cut", Base=lump, Tool=rod)]
    f.set("Cylinder.radius", 3, rod, "Radius")


make_all(
    [*features.MAKERS, *constrained.MAKERS, *finishing.MAKERS]
    + [solids, odd_primitives, linked, formulas, scripted],
    Path(os.environ["TUGCAD_OUT"]),
)
