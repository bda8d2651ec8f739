//! Typed handles on the nodes of a design.

use super::Selection;
use crate::Id;
use tugcad_model::{Makes, Node, Op};

/// A handle that [`Design::find`](crate::Design::find) can give.
pub trait Handle: sealed::OfNode {}

mod sealed {
    pub trait OfNode: Sized {
        fn of(node: &tugcad_model::Node) -> Option<Self>;
    }
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident $(makes $makes:ident)?;)*) => {$(
        $(#[$doc])*
        ///
        /// It derefs to its id, so it can be passed wherever a design takes one. A rename outdates it.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(crate) Id);

        handles!(@id $name);

        $(
            impl Handle for $name {}

            impl sealed::OfNode for $name {
                fn of(node: &Node) -> Option<Self> {
                    (node.op.description().makes == Makes::$makes).then(|| Self(Id(node.id.clone())))
                }
            }
        )?
    )*};
    (@id $name:ident) => {
        impl $name {
            /// Its id.
            pub fn id(&self) -> &Id {
                &self.0
            }
        }

        impl std::ops::Deref for $name {
            type Target = Id;
            fn deref(&self) -> &Id {
                &self.0
            }
        }

        impl From<&$name> for $name {
            fn from(handle: &$name) -> Self {
                handle.clone()
            }
        }
    };
}

handles! {
    /// A solid as one step left it. Each later step gives a new one.
    Solid makes Solid;
    /// A plane with a frame, to sketch on.
    Plane makes Plane;
    /// A directed line in space. A line of a sketch and a plane's normal convert to one.
    Axis makes Axis;
    /// A point of a sketch.
    Point makes Point;
    /// A constraint or a dimension of a sketch.
    Constraint makes Constraint;
    /// A named parameter. Arithmetic on a reference to it gives a [`Value`](super::Value).
    Parameter;
}

/// A line, arc, circle, ellipse or spline of a sketch. It derefs to its id.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Curve(pub(super) Id, Vec<Point>);

handles!(@id Curve);

impl Handle for Curve {}

impl sealed::OfNode for Curve {
    fn of(node: &Node) -> Option<Self> {
        (node.op.description().makes == Makes::Curve).then(|| Self::of_node(node))
    }
}

impl Curve {
    pub(super) fn of_node(node: &Node) -> Self {
        let points = node.inputs().into_iter().map(|id| Point(Id(id.clone())));
        Self(Id(node.id.clone()), points.collect())
    }

    pub(super) fn new(id: Id, points: Vec<Point>) -> Self {
        Self(id, points)
    }

    /// The points that it is drawn from, in the order in which they were given: a line's two ends, or
    /// a circle's centre.
    pub fn points(&self) -> &[Point] {
        &self.1
    }
}

impl Solid {
    /// All its faces, to choose from.
    pub fn faces(&self) -> Selection {
        Selection::all(self, crate::Kind::Face)
    }

    /// All its edges but for seams, to choose from.
    pub fn edges(&self) -> Selection {
        Selection::all(self, crate::Kind::Edge)
    }

    /// All its vertices, to choose from.
    pub fn vertices(&self) -> Selection {
        Selection::all(self, crate::Kind::Vertex)
    }
}

impl Plane {
    /// The ground, with the normal z.
    pub fn xy() -> Self {
        Self("xy".into())
    }

    /// The front, with u along x, v along z, and so the normal −y.
    pub fn xz() -> Self {
        Self("xz".into())
    }

    /// The side, with u along y, v along z, and the normal x.
    pub fn yz() -> Self {
        Self("yz".into())
    }
}

impl Axis {
    /// The x axis. In a constraint, the sketch's own u axis.
    pub fn x() -> Self {
        Self("x".into())
    }

    /// The y axis. In a constraint, the sketch's own v axis.
    pub fn y() -> Self {
        Self("y".into())
    }

    /// The z axis.
    pub fn z() -> Self {
        Self("z".into())
    }
}

impl From<&Curve> for Axis {
    fn from(line: &Curve) -> Self {
        Self(line.0.clone())
    }
}

impl From<&Plane> for Axis {
    fn from(plane: &Plane) -> Self {
        Self(plane.0.clone())
    }
}

/// What a solid is swept from.
///
/// It converts from a reference to a closed curve, or to a list of curves that form closed loops. A
/// loop inside another is a hole. It also converts from a [`Selection`] of one flat face, to extrude
/// or revolve, and from a [`Point`], for the tip of a loft.
#[derive(Clone, Debug)]
pub struct Profile(pub(super) Outline);

#[derive(Clone, Debug)]
pub(super) enum Outline {
    Curves(Vec<Id>),
    Node(Id),
    Face(Selection),
}

impl Handle for Profile {}

impl sealed::OfNode for Profile {
    fn of(node: &Node) -> Option<Self> {
        matches!(node.op, Op::Profile(_)).then(|| Self(Outline::Node(Id(node.id.clone()))))
    }
}

impl From<&[Curve]> for Profile {
    fn from(curves: &[Curve]) -> Self {
        Self(Outline::Curves(curves.iter().map(|curve| curve.0.clone()).collect()))
    }
}

impl<const N: usize> From<&[Curve; N]> for Profile {
    fn from(curves: &[Curve; N]) -> Self {
        curves.as_slice().into()
    }
}

impl From<&Vec<Curve>> for Profile {
    fn from(curves: &Vec<Curve>) -> Self {
        curves.as_slice().into()
    }
}

impl From<&Curve> for Profile {
    fn from(curve: &Curve) -> Self {
        std::slice::from_ref(curve).into()
    }
}

impl From<&Point> for Profile {
    fn from(tip: &Point) -> Self {
        Self(Outline::Node(tip.0.clone()))
    }
}

impl From<Selection> for Profile {
    fn from(face: Selection) -> Self {
        Self(Outline::Face(face))
    }
}
