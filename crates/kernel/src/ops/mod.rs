//! The operations. Each file holds one: its fields, its evaluation and its labels.
//!
//! To add one, write its file and put a line in the list below.

use crate::Id;
use crate::document::fields::Fields;
use crate::fault::Outcome;
use crate::layout::{Scope, Value};
use serde::{Deserialize, Serialize};

mod arc;
mod axis;
mod blending;
mod boolean;
mod chamfer;
mod circle;
mod circular_pattern;
mod constraint;
mod copies;
mod cuboid;
mod draft;
mod ellipse;
mod external;
mod extrude;
mod fillet;
mod frame;
mod group;
mod helix;
mod hole;
mod imported;
mod line;
mod linear_pattern;
mod loft;
mod mirror;
mod plane;
mod point;
mod profile;
mod reach;
mod revolve;
mod round;
mod shell;
mod sketch;
mod spline;
mod sweep;
mod swept;
mod torus;

pub use arc::Arc;
pub use axis::{Axis, EntityOf};
pub use boolean::Boolean;
pub(crate) use boolean::{Combination, combine};
pub use chamfer::Chamfer;
pub use circle::Circle;
pub use circular_pattern::CircularPattern;
pub use constraint::{Constraint, Relation};
pub use cuboid::Cuboid;
pub use draft::Draft;
pub use ellipse::Ellipse;
pub use external::External;
pub use extrude::Extrude;
pub use fillet::Fillet;
pub use frame::{Frame, Spot};
pub use group::{Group, Instance};
pub use helix::Helix;
pub use hole::{Counterbore, Countersink, Hole};
pub use imported::Imported;
pub use line::Line;
pub use linear_pattern::LinearPattern;
pub use loft::Loft;
pub use mirror::Mirror;
pub use plane::{FaceOf, Plane};
pub use point::Point;
pub use profile::Profile;
pub use reach::Until;
pub use revolve::Revolve;
pub use round::{Cone, Cylinder, Sphere};
pub use shell::{Offset, Shell};
pub use sketch::SolvedSketch;
pub(crate) use sketch::{Solution, solve_sketch};
pub use spline::Spline;
pub use sweep::{Corner, EdgesOf, Sweep};
pub use torus::Torus;

/// What every operation does.
pub(crate) trait Operation: Fields {
    /// Evaluates its expressions and references, with no OpenCASCADE call.
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value>;

    /// The solids that go into it. The first passes through when it fails.
    fn consumes(&self) -> Vec<&Id> {
        Vec::new()
    }
}

/// What sort of thing an operation makes.
#[derive(PartialEq)]
enum Makes {
    Datum,
    Sketched,
    Constraint,
    Solid,
}

macro_rules! operations {
    ($($name:literal => $variant:ident($type:ty), $makes:ident;)*) => {
        /// What a node makes, and from what.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "type")]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "nodes are shared, and seldom moved")]
        pub enum Op {
            $(
                #[doc = concat!("`", $name, "`")]
                #[serde(rename = $name)]
                $variant($type),
            )*
        }

        impl Op {
            /// Every `type` that a node may have.
            pub const TYPES: &[&str] = &[$($name),*];

            /// Its `type` in a document.
            pub fn type_name(&self) -> &'static str {
                match self { $(Self::$variant(_) => $name,)* }
            }

            fn makes(&self) -> Makes {
                match self { $(Self::$variant(_) => Makes::$makes,)* }
            }

            pub(crate) fn operation(&self) -> &dyn Operation {
                match self { $(Self::$variant(operation) => operation,)* }
            }

            pub(crate) fn operation_mut(&mut self) -> &mut dyn Operation {
                match self { $(Self::$variant(operation) => operation,)* }
            }
        }
    };
}

operations! {
    "plane" => Plane(Plane), Datum;
    "frame" => Frame(Frame), Datum;
    "axis" => Axis(Axis), Datum;
    "profile" => Profile(Profile), Datum;

    "point" => Point(Point), Sketched;
    "line" => Line(Line), Sketched;
    "arc" => Arc(Arc), Sketched;
    "circle" => Circle(Circle), Sketched;
    "ellipse" => Ellipse(Ellipse), Sketched;
    "spline" => Spline(Spline), Sketched;
    "constraint" => Constraint(Constraint), Constraint;
    "external" => External(External), Constraint;

    "extrude" => Extrude(Extrude), Solid;
    "revolve" => Revolve(Revolve), Solid;
    "sweep" => Sweep(Sweep), Solid;
    "helix" => Helix(Helix), Solid;
    "loft" => Loft(Loft), Solid;
    "hole" => Hole(Hole), Solid;
    "box" => Box(Cuboid), Solid;
    "cylinder" => Cylinder(Cylinder), Solid;
    "cone" => Cone(Cone), Solid;
    "sphere" => Sphere(Sphere), Solid;
    "torus" => Torus(Torus), Solid;
    "fuse" => Fuse(Boolean), Solid;
    "cut" => Cut(Boolean), Solid;
    "common" => Common(Boolean), Solid;
    "fillet" => Fillet(Fillet), Solid;
    "chamfer" => Chamfer(Chamfer), Solid;
    "shell" => Shell(Shell), Solid;
    "offset" => Offset(Offset), Solid;
    "draft" => Draft(Draft), Solid;
    "mirror" => Mirror(Mirror), Solid;
    "linear_pattern" => LinearPattern(LinearPattern), Solid;
    "circular_pattern" => CircularPattern(CircularPattern), Solid;

    "imported" => Imported(Imported), Solid;
    "instance" => Instance(Instance), Solid;
    "group" => Group(Group), Solid;
}

impl Op {
    /// Whether it makes a solid.
    pub fn is_solid(&self) -> bool {
        self.makes() == Makes::Solid
    }

    /// Whether it makes a point or curve of a sketch.
    pub fn is_sketched(&self) -> bool {
        self.makes() == Makes::Sketched
    }

    /// Whether it constrains a sketch.
    pub fn is_constraint(&self) -> bool {
        self.makes() == Makes::Constraint
    }

    /// The solids that go into it. The first passes through when it fails.
    pub fn consumes(&self) -> Vec<&Id> {
        self.operation().consumes()
    }

    /// Whether it merges the faces that it brings flush.
    pub(crate) fn merges_faces(&self) -> bool {
        match self {
            Self::Fuse(step) | Self::Cut(step) | Self::Common(step) => !step.keep_splits,
            _ => {
                matches!(
                    self,
                    Self::Hole(_)
                        | Self::Mirror(_)
                        | Self::LinearPattern(_)
                        | Self::CircularPattern(_)
                )
            }
        }
    }

    /// Whether the word at a place in one of its labels is the id of a point or curve. Primitives
    /// and holes have fixed words, such as `left` and `wall`.
    pub(crate) fn labels_by_id(&self, place: usize) -> bool {
        match self {
            Self::Box(_) | Self::Cylinder(_) | Self::Cone(_) | Self::Sphere(_) | Self::Torus(_) => {
                false
            }
            Self::Hole(_) => place == 0,
            _ => true,
        }
    }

    /// Whether the inside of the solid `input` becomes the outside of this one.
    pub(crate) fn inverts(&self, input: &Id) -> bool {
        matches!(self, Self::Cut(cut) if cut.b == *input)
    }
}

/// The names that an operation's file needs.
mod prelude {
    pub(super) use super::Operation;
    pub(super) use crate::document::fields::{fields, is_default};
    pub(super) use crate::evaluate::{Body, Shop};
    pub(super) use crate::fault::Outcome;
    pub(super) use crate::layout::{Lookup, Plan, Scope, Value};
    pub(super) use crate::{Carrier, Entity, Id, Kind, Label, Name, Scalar};
    pub(super) use nalgebra::{Isometry3, Point2, Point3, Vector2, Vector3};
    pub(super) use serde::{Deserialize, Serialize};
    pub(super) use std::sync::Arc;
    pub(super) use tugcad_occt as occt;
}
