//! Steps that change, combine or repeat solids.

use super::builders::builders;
use super::recipe::{Input, Recipe};
use super::{Axis, Plane, Selection, Solid, Value};

builders! {
    /// Two solids combined.
    Boolean -> Solid {
        /// Leaves faces apart that come to lie flush.
        flag keep_splits,
    }
    /// Rounds edges.
    Fillet -> Solid {}
    /// Bevels edges.
    Chamfer -> Solid {
        /// Takes this much off the face that is not among the [first](Chamfer::first_faces).
        value second_distance,
        /// Leans by this angle from the [first face](Chamfer::first_faces).
        value angle,
    }
    /// Hollows a solid.
    Shell -> Solid {
        /// Puts the wall outside the solid.
        flag outward,
        /// Rounds the wall where its faces move apart.
        flag round,
    }
    /// Moves every face of a solid outward.
    Offset -> Solid {
        /// Rounds the solid where its faces move apart.
        flag round,
    }
    /// Leans faces, so that a part leaves its mould.
    Draft -> Solid {
        /// Pulls the other way.
        flag reverse,
    }
    /// A solid with its mirror image.
    Mirror -> Solid {
        /// Leaves the original out.
        flag copies_only,
    }
    /// A solid with its copies in a row.
    LinearPattern -> Solid {
        /// Leaves the original out.
        flag copies_only,
        /// Goes against the axis.
        flag reverse,
    }
    /// A solid with its copies about an axis.
    CircularPattern -> Solid {
        /// Leaves the original out.
        flag copies_only,
        /// Turns left-handed.
        flag reverse,
        /// Spreads them over this angle from first to last, and not evenly all round.
        value angle,
        /// Puts this angle between each and the next.
        value step_angle,
    }
}

impl Boolean {
    /// All that is in either.
    pub fn fuse(solid: &Solid, tool: &Solid) -> Self {
        Self::of("fuse", solid, tool)
    }

    /// What is in `solid` and not in `tool`.
    pub fn cut(solid: &Solid, tool: &Solid) -> Self {
        Self::of("cut", solid, tool)
    }

    /// What is in both.
    pub fn common(solid: &Solid, tool: &Solid) -> Self {
        Self::of("common", solid, tool)
    }

    fn of(type_name: &str, solid: &Solid, tool: &Solid) -> Self {
        Self(Recipe::new(type_name).with("a", solid.id()).with("b", tool.id()))
    }
}

impl Fillet {
    /// Of some edges, or of the sharp edges of some faces.
    pub fn new(edges: Selection, radius: impl Into<Value>) -> Self {
        Self(Recipe::on("fillet", "edges", edges).with("radius", Input::value(radius)))
    }

    /// With a radius that changes along each run of edges, from its end that is lower in x, y or z.
    pub fn varying(edges: Selection, radius: impl Into<Value>, end: impl Into<Value>) -> Self {
        let fillet = Recipe::on("variable_fillet", "edges", edges);
        Self(fillet.with("radius", Input::value(radius)).with("end_radius", Input::value(end)))
    }
}

impl Chamfer {
    /// Of some edges, or of the sharp edges of some faces.
    pub fn new(edges: Selection, distance: impl Into<Value>) -> Self {
        Self(Recipe::on("chamfer", "edges", edges).with("distance", Input::value(distance)))
    }

    /// An uneven one needs these: the faces along which `distance` is measured.
    pub fn first_faces(self, faces: Selection) -> Self {
        Self(self.0.with("faces", Input::Names(faces)))
    }
}

impl Shell {
    /// With these faces left open.
    pub fn new(openings: Selection, thickness: impl Into<Value>) -> Self {
        Self(Recipe::on("shell", "faces", openings).with("thickness", Input::value(thickness)))
    }

    /// With no opening.
    pub fn sealed(solid: &Solid, thickness: impl Into<Value>) -> Self {
        Self(step("shell", solid).with("thickness", Input::value(thickness)))
    }
}

impl Offset {
    /// By a distance, which shrinks it if it is negative.
    pub fn new(solid: &Solid, distance: impl Into<Value>) -> Self {
        Self(step("offset", solid).with("distance", Input::value(distance)))
    }
}

impl Draft {
    /// So that the solid narrows by an angle along the normal of the neutral plane.
    pub fn new(faces: Selection, neutral: &Plane, degrees: impl Into<Value>) -> Self {
        let leaning = Recipe::on("draft", "faces", faces).with("plane", neutral.id());
        Self(leaning.with("angle", Input::value(degrees)))
    }

    /// Pulls along this axis, and not along that normal.
    pub fn pull(self, axis: impl Into<Axis>) -> Self {
        Self(self.0.with("pull", axis.into().id()))
    }
}

impl Mirror {
    /// In this plane.
    pub fn new(solid: &Solid, plane: &Plane) -> Self {
        Self(step("mirror", solid).with("plane", plane.id()))
    }
}

impl LinearPattern {
    /// `count` in all, each `spacing` from the last.
    pub fn new(
        solid: &Solid,
        axis: impl Into<Axis>,
        count: impl Into<Value>,
        spacing: impl Into<Value>,
    ) -> Self {
        Self(
            pattern("linear_pattern", solid, axis.into(), count)
                .with("spacing", Input::value(spacing)),
        )
    }

    /// `count` in all, over `length` from first to last.
    pub fn over(
        solid: &Solid,
        axis: impl Into<Axis>,
        count: impl Into<Value>,
        length: impl Into<Value>,
    ) -> Self {
        Self(
            pattern("linear_pattern", solid, axis.into(), count)
                .with("length", Input::value(length)),
        )
    }
}

impl CircularPattern {
    /// `count` in all, evenly all round.
    pub fn new(solid: &Solid, axis: impl Into<Axis>, count: impl Into<Value>) -> Self {
        Self(pattern("circular_pattern", solid, axis.into(), count))
    }
}

macro_rules! repeat_features {
    ($($name:ident),*) => {$(
        impl $name {
            /// Repeats only these cuts and fuses of the solid's history, and not the whole solid.
            pub fn features<'a>(self, steps: impl IntoIterator<Item = &'a Solid>) -> Self {
                Self(self.0.with("features", Input::ids(steps.into_iter().map(Solid::id))))
            }
        }
    )*};
}

repeat_features!(Mirror, LinearPattern, CircularPattern);

fn step(type_name: &str, solid: &Solid) -> Recipe {
    Recipe::new(type_name).with("solid", solid.id())
}

fn pattern(type_name: &str, solid: &Solid, axis: Axis, count: impl Into<Value>) -> Recipe {
    step(type_name, solid).with("axis", axis.id()).with("count", Input::value(count))
}
