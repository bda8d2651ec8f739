//! Constraints between parts.

use super::recipe::{Input, Nodes, Recipe};
use super::{Build, Selection, Solid, Value, sealed};
use crate::error::Result;
use crate::{Design, Edit, Error, Id};

/// A constraint that places the part of `b` on that of `a`. Building it meets it, by moving `b` if
/// that is enough, and returns its name. One that conflicts with others is refused.
///
/// ```
/// use tugcad::{Design, build::*};
///
/// let mut design = Design::new();
/// let base = design.build(Cylinder::new(10, 5))?;
/// let knob = design.build(Cylinder::new(4, 8).at(30, 0, 0))?;
/// design.fix(&base, true)?;
/// design.build(Mate::against(base.faces().top(), knob.faces().bottom()))?;
/// design.build(Mate::concentric(base.faces().round(), knob.faces().round()))?;
/// assert_eq!(design.freedoms(&knob)?.count, 1);
/// assert!((design.model()?.parts()[1].bounds()[1][2] - 13.0).abs() < 1e-6);
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "give it to `Design::build`"]
pub struct Mate(Recipe);

/// What one end of a [`Mate`] attaches to. It converts from a [`Selection`] of one entity, where a
/// round one stands for its axis, and from a [`Solid`] as a whole.
#[derive(Clone, Debug)]
pub struct MateEnd(Vec<(&'static str, Input)>);

impl MateEnd {
    /// The plane midway between two flat faces of one solid.
    pub fn midplane(one: Selection, other: Selection) -> Self {
        Self::from(one).with("and", Input::Name(other))
    }

    /// The centre of a round edge or a sphere, or the middle of a straight edge.
    pub fn center(entity: Selection) -> Self {
        Self::from(entity).with("as", "center".into())
    }

    /// The axis of a round face or edge.
    pub fn axis(entity: Selection) -> Self {
        Self::from(entity).with("as", "axis".into())
    }

    /// The same entity on one use of its solid: an instance, or a member such as `gripper/jaw`.
    pub fn on(self, part: &str) -> Self {
        self.with("part", part.into())
    }

    fn with(mut self, field: &'static str, input: Input) -> Self {
        self.0.push((field, input));
        self
    }
}

impl From<&Solid> for MateEnd {
    fn from(solid: &Solid) -> Self {
        Self(vec![("part", solid.id().into())])
    }
}

impl From<Selection> for MateEnd {
    fn from(entity: Selection) -> Self {
        Self::from(entity.solid()).with("name", Input::Name(entity))
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident;)*) => {$(
        $(#[$doc])*
        pub fn $kind(a: impl Into<MateEnd>, b: impl Into<MateEnd>) -> Self {
            Self::new(stringify!($kind), a, b)
        }
    )*};
}

impl Mate {
    /// Of any `type` that a document can hold.
    pub fn new(type_name: &str, a: impl Into<MateEnd>, b: impl Into<MateEnd>) -> Self {
        Self(Recipe::new(type_name)).with_end("a", a.into()).with_end("b", b.into())
    }

    kinds! {
        /// Two flat faces touch, or a cone sits in a cone.
        against;
        /// Two flat faces lie in one plane and face the same way.
        aligned;
        /// A point, line or plane lies on another.
        coincident;
        /// Two axes are one line, or a centre lies on an axis or a centre.
        concentric;
        /// Two straight edges lie along one line.
        co_edge;
        /// Two round edges have one centre and one axis: a hinge.
        co_circle;
        /// A cylinder or a sphere touches a plane, a cylinder or a sphere.
        tangent;
        /// Two lines or planes are parallel.
        parallel;
        /// Two lines or planes are square to each other.
        perpendicular;
        /// The angle between two normals or axes is a [value](Mate::value), or [between](Mate::between) two.
        angle;
        /// The same for the distance between points, lines or planes, which also stay parallel.
        distance;
        /// Two [mid-planes](MateEnd::midplane) are one, or the ends mirror each other [about](Mate::about) a third.
        symmetric;
        /// A shaft is in a hole that is at least as wide.
        cylindrical_fit;
        /// A ball is in a socket that is at least as wide.
        spherical_fit;
        /// Two wheels roll on each other. A value is the turns of `b` for one of `a`.
        gear;
        /// A wheel rolls along a face or an edge. A value is its pitch radius.
        rack_and_pinion;
        /// Two parts stay as they are to each other.
        rigid;
    }

    /// Gives it an id. Without one it goes by its place in the list, as `#3`.
    pub fn named(self, id: &str) -> Self {
        Self(self.0.with("id", id))
    }

    /// Its distance, angle or ratio.
    pub fn value(self, value: impl Into<Value>) -> Self {
        Self(self.0.with("value", Input::value(value)))
    }

    /// Keeps a distance or an angle within limits, in place of a value.
    pub fn between(self, min: impl Into<Value>, max: impl Into<Value>) -> Self {
        Self(self.0.with("min", Input::value(min)).with("max", Input::value(max)))
    }

    /// Limits how far `b` may slide along the direction of `a`.
    pub fn slide(self, min: impl Into<Value>, max: impl Into<Value>) -> Self {
        Self(self.0.with("slide", Input::vector([min.into(), max.into()])))
    }

    /// Limits how far `b` may turn about that direction.
    pub fn turn(self, min: impl Into<Value>, max: impl Into<Value>) -> Self {
        Self(self.0.with("turn", Input::vector([min.into(), max.into()])))
    }

    /// The mirror plane of a symmetry.
    pub fn about(self, plane: impl Into<MateEnd>) -> Self {
        self.with_end("about", plane.into())
    }

    /// Sets any field as a document has it, in JSON.
    pub fn field(self, field: &str, json: &str) -> Self {
        Self(self.0.with(field, Input::Text(json.to_owned())))
    }

    fn with_end(self, field: &str, end: MateEnd) -> Self {
        Self(self.0.with(field, Input::Record(end.0)))
    }
}

impl Build for Mate {}

impl sealed::Plan for Mate {
    type Output = Id;

    fn plan(self, design: &mut Design) -> Result<(Edit, Id)> {
        let mut nodes = Nodes::new(design.inner.document());
        let mate: Box<tugcad_assembly::Mate> =
            serde_json::from_value(self.0.json(design, &mut nodes)?)
                .map_err(|error| Error::invalid(format!("the mate makes no sense: {error}")))?;
        let name = Id(mate.name(design.inner.document().mates().len()));
        Ok((Edit(tugcad_model::Edit::AddMate { mate }), name))
    }
}
