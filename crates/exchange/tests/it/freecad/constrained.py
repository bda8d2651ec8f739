"""Parts whose sketches have constraints. Each edit is solved by FreeCAD's own sketcher."""

import importlib
import math
from typing import Any

import FreeCAD as App
import Part
from features import top
from kit import File, arc, circle, near, polygon, rectangle, vector

Sketcher: Any = importlib.import_module("Sketcher")
START, END, CENTER = 1, 2, 3
X_AXIS, Y_AXIS = -1, -2


def constrain(sketch: Any, *constraints: tuple[Any, ...]) -> None:
    sketch.addConstraint([Sketcher.Constraint(*constraint) for constraint in constraints])


def chain(count: int) -> list[tuple[Any, ...]]:
    return [("Coincident", side, END, (side + 1) % count, START) for side in range(count)]


def upright() -> list[tuple[Any, ...]]:
    return [*chain(4), ("Horizontal", 0), ("Vertical", 1), ("Horizontal", 2), ("Vertical", 3)]


def dimension(f: File, sketch: Any, number: int, value: float, unit: str = "mm") -> None:
    """Edits a constraint, which is counted from one."""
    field = "value" if unit == "mm" else "degrees"
    old = sketch.getDatum(number - 1).Value

    def change(new: float) -> None:
        sketch.setDatum(number - 1, App.Units.Quantity(f"{new} {unit}"))

    f.edit(f"{sketch.Name}_constraint{number}.{field}", value, change, old)


def tray(f: File) -> None:
    """A pocket that is inset from the edges of a block."""
    f.new_body()
    base = f.sketch(rectangle(-50, -30, 50, 30), f.origin("XY_Plane"))
    sizes = [("DistanceX", 0, START, 0, END, 100), ("Distance", 1, 60)]
    constrain(base, *sizes, *upright(), ("Symmetric", 0, START, 1, END, X_AXIS, START))
    pad = f.add("PartDesign::Pad", Profile=base, Length=10)
    rim = f.sketch(rectangle(-45, -25, 45, 25), top(pad))
    for x, y in [(0, -30), (50, 0), (0, 30), (-50, 0)]:
        rim.addExternal(pad.Name, near(pad, "Edge", x, y, 10))
    constrain(rim, *[("Distance", side, START, -3 - side, 5) for side in range(4)], *upright())
    f.add("PartDesign::Pocket", Profile=rim, Length=5)
    dimension(f, base, 1, 96)
    dimension(f, base, 2, 70)
    dimension(f, rim, 2, 20)


def lever(f: File) -> None:
    """A slanted slot with tangent ends, and a hole in one of them."""
    f.new_body()
    ends = [*arc(0, 0, 5, 90, 270), *arc(30, 0, 5, -90, 90)]
    sides = [Part.LineSegment(vector(0, y), vector(30, y)) for y in (-5, 5)]
    outline = f.sketch([*ends, *sides, *circle(30, 0, 2)], f.origin("XY_Plane"))
    constrain(
        outline,
        ("Radius", 0, 5),
        ("Distance", 0, CENTER, 1, CENTER, 30),
        ("Angle", 2, math.radians(20)),
        ("Diameter", 4, 4),
        ("Tangent", 0, END, 2, START),
        ("Tangent", 2, END, 1, START),
        ("Tangent", 1, END, 3, END),
        ("Tangent", 3, START, 0, START),
        ("Equal", 0, 1),
        ("Coincident", 0, CENTER, X_AXIS, START),
        ("Coincident", 4, CENTER, 1, CENTER),
    )
    f.add("PartDesign::Pad", Profile=outline, Length=3)
    dimension(f, outline, 1, 7)
    dimension(f, outline, 2, 42)
    dimension(f, outline, 3, 35, "deg")
    dimension(f, outline, 4, 6)


def wedge(f: File) -> None:
    """A triangle with an angle to an axis, and an ellipse that is held by its handles."""
    f.new_body()
    oval = Part.Ellipse(vector(31, 5), vector(28, 7), vector(28, 5))
    outline = f.sketch([*polygon((0, 0), (40, 0), (40, 30)), oval], f.origin("XY_Plane"))
    outline.exposeInternalGeometry(3)
    first = outline.ConstraintCount + 1
    constrain(
        outline,
        ("Angle", 2, END, Y_AXIS, START, math.atan2(40, 30)),
        ("Distance", 4, 6),
        ("Distance", 5, 4),
        ("Horizontal", 4),
        ("DistanceX", 3, CENTER, 28),
        ("DistanceY", 3, CENTER, 5),
        *chain(3),
        ("Coincident", 0, START, X_AXIS, START),
        ("PointOnObject", 0, END, X_AXIS),
        ("Perpendicular", 0, 1),
        ("DistanceX", 0, END, 40),
    )
    f.add("PartDesign::Pad", Profile=outline, Length=3)
    dimension(f, outline, first, 45, "deg")
    dimension(f, outline, first + 1, 9)
    dimension(f, outline, first + 2, 5)


MAKERS = [tray, lever, wedge]
