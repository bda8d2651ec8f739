//! What a constraint says.

use super::{BodyId, Geometry, Pose};

slotmap::new_key_type! {
    /// A constraint of a [`Scene`](super::Scene).
    pub struct ConstraintId;
}

/// A closed range of lengths or angles. Either end may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The least value.
    pub min: f64,
    /// The greatest value.
    pub max: f64,
}

impl Span {
    /// How far a value lies beyond it; negative below it.
    pub(super) fn excess(&self, value: f64) -> f64 {
        value - self.nearest(value)
    }

    /// Every value.
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);

    /// The values from `min` to `max`.
    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    /// One value.
    pub const fn exactly(value: f64) -> Self {
        Self::new(value, value)
    }

    /// The values in both spans, if there are any.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let both = Self::new(self.min.max(other.min), self.max.min(other.max));
        (both.min <= both.max).then_some(both)
    }

    pub(super) fn is_exact(self) -> bool {
        self.min == self.max
    }

    pub(super) fn nearest(self, value: f64) -> f64 {
        value.max(self.min).min(self.max)
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        let (min, max) = (self.min * factor, self.max * factor);
        Self::new(min.min(max), min.max(max))
    }
}

/// One end of a constraint: a real or virtual entity of a body.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// The body that it belongs to.
    pub body: BodyId,
    /// The entity, in the body's own frame.
    pub geometry: Geometry,
    /// The frame, within the body's own, from which [`Limits`] are measured.
    pub datum: Pose,
}

impl Element {
    /// An entity of `body`, given in the body's own frame.
    pub fn new(body: BodyId, geometry: Geometry) -> Self {
        Self { body, geometry, datum: Pose::identity() }
    }

    /// The same entity with another datum.
    #[must_use]
    pub fn measured_from(self, datum: Pose) -> Self {
        Self { datum, ..self }
    }
}

/// The relation that a constraint keeps.
///
/// Where a line is wanted, a cylinder, a cone or a circle stands for its axis. Where a point is
/// wanted, a sphere or a circle stands for its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// Two planes touch, face to face; or a cone sits in a cone.
    Against,
    /// Two planes are one and face the same way.
    Aligned,
    /// A point, line or plane lies on another.
    Coincident,
    /// Two axes are one line, or a centre lies on an axis or another centre.
    Concentric,
    /// Two straight edges lie along one line.
    CoEdge,
    /// Two circles have one centre and one axis.
    CoCircle,
    /// A cylinder or a sphere touches a plane, a cylinder or a sphere.
    Tangent,
    /// Two lines or planes are parallel.
    Parallel,
    /// Two lines or planes are square to each other.
    Perpendicular,
    /// The angle between two normals or axes, from 0 to π.
    Angle(Span),
    /// The distance between two points, lines or planes; lines and planes are kept parallel.
    /// From a plane it is signed, along the normal of the first plane given.
    Distance(Span),
    /// Each element is the other's mirror image in a third, a plane. Without one, the two
    /// elements are mid-planes, axes or centres, and coincide.
    Symmetric(Option<Element>),
    /// A shaft turns and slides in a hole that is wide enough.
    CylindricalFit,
    /// A ball turns in a socket that is wide enough.
    SphericalFit,
    /// Two wheels roll on each other, from where they are when the constraint is added.
    Gear {
        /// Turns of the second for one of the first; by default that of the two radii.
        ratio: Option<f64>,
    },
    /// A wheel rolls along a line or a plane, from where it is when the constraint is added.
    RackAndPinion {
        /// The wheel's pitch radius; by default its element's.
        radius: Option<f64>,
    },
    /// Two bodies keep the relative pose that they have when the constraint is added.
    Rigid,
}

/// Bounds on the freedoms that a constraint leaves along and about its first element's direction.
///
/// That direction is taken with its largest component, in its datum, positive. Both measures are
/// zero where the two datums, by default the bodies' own frames, are level and lined up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    /// How far the second datum's origin may be beyond the first's.
    pub slide: Option<Span>,
    /// How far the second datum may be turned from the first.
    pub turn: Option<Span>,
}

/// A relation between two bodies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// The relation.
    pub kind: Kind,
    /// The element whose body stays put, if it can, when the constraint is first met.
    pub a: Element,
    /// The element whose body moves.
    pub b: Element,
    /// Bounds on the freedoms that it leaves.
    pub limits: Limits,
}

impl Constraint {
    /// A constraint that places `b` on `a`.
    pub fn new(kind: Kind, a: Element, b: Element) -> Self {
        Self { kind, a, b, limits: Limits::default() }
    }

    /// The same constraint with limits.
    #[must_use]
    pub fn limited(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

/// Why a constraint was not added.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// It makes no sense for its elements or values.
    #[error("{0}")]
    Invalid(&'static str),
    /// It cannot hold together with these constraints, a minimal conflicting set.
    /// The list is empty when fixed bodies alone rule it out.
    #[error("it conflicts with {} other constraints", .0.len())]
    Conflict(Vec<ConstraintId>),
    /// A recognised constraint cannot be met by a small move.
    #[error("it cannot be met from here")]
    OutOfReach,
    /// A recognised constraint says nothing that the others do not.
    #[error("it holds already")]
    Redundant,
    /// A recognised contact would leave one body sunk in another.
    #[error("one part would be inside the other")]
    Penetrates,
}

impl Refusal {
    /// The reason, for a person to read, with the other constraints called by `name`.
    pub fn naming(&self, name: impl Fn(&ConstraintId) -> String) -> String {
        match self {
            Self::Conflict(others) if others.is_empty() => {
                "what it joins is fixed, or cannot be brought together".to_owned()
            }
            Self::Conflict(others) => {
                format!(
                    "it conflicts with {}",
                    others.iter().map(name).collect::<Vec<_>>().join(" and ")
                )
            }
            _ => self.to_string(),
        }
    }
}
