//! One entry of a document's `constraints`.

use crate::field::{FieldKind, Fields, choices, is_default};
use crate::{Id, Name, Scalar};
use serde::{Deserialize, Serialize};

/// The relation that a [`Mate`] keeps: its `type` in a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MateKind {
    /// Two flat faces touch, or a cone sits in a cone.
    Against,
    /// Two flat faces lie in one plane and face the same way.
    Aligned,
    /// A point, line or plane lies on another.
    Coincident,
    /// Two axes are one line, or a centre lies on an axis or a centre.
    Concentric,
    /// The same as [`MateKind::Concentric`].
    Collinear,
    /// Two straight edges lie along one line.
    #[serde(alias = "co-edge", alias = "coedge")]
    CoEdge,
    /// Two round edges have one centre and one axis: a hinge.
    #[serde(alias = "co-circle", alias = "cocircle")]
    CoCircle,
    /// A cylinder or a sphere touches a plane, a cylinder or a sphere.
    Tangent,
    /// Two lines or planes are parallel.
    Parallel,
    /// Two lines or planes are square to each other.
    Perpendicular,
    /// The angle between two normals or axes.
    Angle,
    /// The distance between two points, lines or planes.
    Distance,
    /// Two mid-planes are one, or two elements mirror each other in a third.
    Symmetric,
    /// A shaft in a hole that is at least as wide.
    CylindricalFit,
    /// A ball in a socket that is at least as wide.
    SphericalFit,
    /// Two wheels roll on each other.
    Gear,
    /// A wheel rolls along a face or an edge.
    RackAndPinion,
    /// Two parts stay as they are to each other.
    Rigid,
}

impl Fields for MateKind {
    const KIND: Option<FieldKind> = choices::<Self>();
}

impl std::fmt::Display for MateKind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// A virtual element that an entity stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Derived {
    /// The axis of a round face or edge.
    Axis,
    /// The centre of a round edge or a sphere, or the middle of a straight edge.
    Center,
    /// The plane of a round edge.
    Plane,
}

impl Fields for Derived {
    const KIND: Option<FieldKind> = choices::<Self>();
}

/// Which side of a plane a distance is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// Where its normal points: outside the solid.
    Front,
    /// The other side.
    Behind,
}

impl Fields for Side {
    const KIND: Option<FieldKind> = choices::<Self>();
}

/// A place on a part, in the own frame of the solid that an [`End`] names.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct EndFrame {
    /// Its centre.
    pub origin: [f64; 3],
    /// Its axis, or its plane's normal.
    pub normal: [f64; 3],
    /// The direction from which a turn is measured.
    pub x: [f64; 3],
    /// With it, an end with no `name` is a cylinder about the axis. It is negative for a hole.
    #[serde(default, skip_serializing_if = "is_default")]
    pub radius: Option<f64>,
}

/// What one end of a [`Mate`] attaches to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct End {
    /// A part, a member of a sub-assembly (`group/member`), or any solid that went into one.
    #[field(node(Solid))]
    pub part: Id,
    /// A face, edge or vertex of it. A rigid mate needs none, nor does an end with a `frame`.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face, Edge, Vertex), of = "part")]
    pub name: Option<Name>,
    /// A second flat face: the end is then the mid-plane of the two.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "part")]
    pub and: Option<Name>,
    /// What the entity stands for, if not itself.
    #[serde(default, rename = "as", skip_serializing_if = "is_default")]
    pub derived: Option<Derived>,
    /// Where limits are measured from. With no `name` it is the end itself, like a round edge there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frame: Option<EndFrame>,
}

impl End {
    /// An entity of a part.
    pub fn new(part: impl Into<Id>, name: Name) -> Self {
        Self { name: Some(name), ..Self::whole(part) }
    }

    /// A part as a whole.
    pub fn whole(part: impl Into<Id>) -> Self {
        Self { part: part.into(), name: None, and: None, derived: None, frame: None }
    }
}

/// A constraint between two parts, or between two solids that a later step combines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Mate {
    /// What it is called. Without one it is `#1`, `#2`…, by its place in the list.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(text)]
    pub id: Option<Id>,
    /// The relation.
    #[serde(rename = "type")]
    pub kind: MateKind,
    /// What is placed upon.
    pub a: End,
    /// What is placed.
    pub b: End,
    /// The mirror plane of a symmetry.
    #[serde(default, skip_serializing_if = "is_default")]
    pub about: Option<End>,
    /// A distance, an angle in degrees, a gear ratio (turns of `b` for one of `a`), or a pinion's
    /// pitch radius.
    #[serde(default, alias = "distance", alias = "angle", alias = "degrees")]
    #[serde(alias = "ratio", alias = "radius", skip_serializing_if = "is_default")]
    #[field(ratio)]
    pub value: Option<Scalar>,
    /// The least distance or angle, in place of a `value`.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(ratio)]
    pub min: Option<Scalar>,
    /// The greatest distance or angle, in place of a `value`.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(ratio)]
    pub max: Option<Scalar>,
    /// For a distance from a plane. Without it, a positive `value` is on the side where `b` is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub side: Option<Side>,
    /// How far the origin of `b` may be beyond that of `a`, along the direction of `a`.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length)]
    pub slide: Option<[Scalar; 2]>,
    /// How far `b` may be turned from `a` about that direction, in degrees.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle)]
    pub turn: Option<[Scalar; 2]>,
    /// For `against` and `aligned`: how far the face of `b` stands off that of `a`, along its normal.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length)]
    pub offset: Option<Scalar>,
    /// A suppressed mate holds nothing.
    #[serde(default, skip_serializing_if = "is_default")]
    pub suppressed: bool,
}

impl Mate {
    /// A mate that places `b` on `a`.
    pub fn new(kind: MateKind, a: End, b: End) -> Self {
        let (id, about, value, min, max, side, slide, turn, offset, suppressed) =
            Default::default();
        Self { id, kind, a, b, about, value, min, max, side, slide, turn, offset, suppressed }
    }

    /// The same mate with a value.
    #[must_use]
    pub fn of(self, value: impl Into<Scalar>) -> Self {
        Self { value: Some(value.into()), ..self }
    }

    /// What it is called when it stands at `index` in a document's list.
    pub fn name(&self, index: usize) -> Id {
        self.id.clone().unwrap_or_else(|| format!("#{}", index + 1).into())
    }

    /// `a`, `b`, and `about` if it has one.
    pub fn ends(&self) -> impl Iterator<Item = &End> {
        [&self.a, &self.b].into_iter().chain(&self.about)
    }

    fn ends_mut(&mut self) -> impl Iterator<Item = &mut End> {
        [&mut self.a, &mut self.b].into_iter().chain(&mut self.about)
    }

    /// Moves it from the solid `from` to the solid `to`, which has the same entities.
    pub(crate) fn redirect(&mut self, from: &Id, to: &Id) {
        self.ends_mut().for_each(|end| rename_path(&mut end.part, from, to));
    }

    /// Keeps it on its entities when the node `from` is renamed `to`.
    pub(crate) fn rename(&mut self, from: &Id, to: &Id, renamed: impl Fn(&Name) -> Name) {
        self.redirect(from, to);
        for name in self.ends_mut().flat_map(|end| end.name.iter_mut().chain(&mut end.and)) {
            *name = renamed(name);
        }
    }
}

impl std::fmt::Display for Mate {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}", self.kind)?;
        self.value.iter().try_for_each(|value| write!(out, " {value}"))?;
        self.offset.iter().try_for_each(|offset| write!(out, " with offset {offset}"))?;
        write!(out, ", `{}` on `{}`", self.b.part, self.a.part)
    }
}

/// Renames a node within a part's id, which may be a path through groups.
pub(crate) fn rename_path(path: &mut Id, from: &Id, to: &Id) {
    let steps = path.split('/').map(|step| if *from == step { to.as_str() } else { step });
    *path = if path == from { to.clone() } else { steps.collect::<Vec<_>>().join("/").into() };
}
