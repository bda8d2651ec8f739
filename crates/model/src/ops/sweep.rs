//! A profile moved along a path. A side is `FS(curve,segment,op)`, after the path's curve or edge.

use super::Coil;
use super::prelude::*;
use crate::{Curve, Profile};

/// A profile moved along a path from where it stands, which should be at an end of the path.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    /// The profile.
    #[field(node(Profile))]
    pub profile: Id,
    /// Curves that form one chain, in any order and on any planes.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Curve), main)]
    pub path: Vec<Id>,
    /// A solid's edges, in place of curves.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(instead_of = "path")]
    pub along: Option<EdgesOf>,
    /// A helix or a spiral, in place of curves.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(instead_of = "path")]
    pub coil: Option<Coil>,
    /// First moves the profile until it touches the path, and turns it square to it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub onto_path: bool,
    /// Turns the profile with the path's own normal, not with as little twist as can be.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frenet: bool,
    /// Turns the profile only about this direction.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(direction, initial(0.0, 0.0, 1.0))]
    pub binormal: Option<[Scalar; 3]>,
    /// What it does where the path has a corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub corner: Corner,
}

/// Edges of a solid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct EdgesOf {
    /// The solid.
    #[field(node(Solid))]
    pub solid: Id,
    /// The edges' names.
    #[field(entity(Edge), of = "solid")]
    pub edges: Vec<Name>,
}

/// What a sweep does at a corner of its path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Corner {
    /// The two sides grow until they meet.
    #[default]
    Mitre,
    /// The profile turns about the corner.
    Round,
    /// The profile goes on without turning.
    Shear,
}

impl Fields for Corner {
    const KIND: Option<FieldKind> = choices::<Self>();
}

impl Operation for Sweep {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start"),
        FaceLabel::new(Tag::END, FaceRole::End, "end"),
        FaceLabel::new(Tag::SWEPT, FaceRole::Wall, "side"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let given = [!self.path.is_empty(), self.along.is_some(), self.coil.is_some()];
        if given.iter().filter(|&&is_given| is_given).count() != 1 {
            return Err("it takes just one of `path`, `along` and `coil`".into());
        }
        self.along.as_ref().map(|along| scope.solid(&along.solid)).transpose()?;
        let in_space =
            |id: &Id| scope.curve(id).map(|curve| (id.clone(), curve.curve.moved(&curve.frame)));
        let path = match &self.coil {
            Some(coil) => {
                coil.curves(scope)?.into_iter().map(|it| (coil.plane.clone(), it)).collect()
            }
            None => self.path.iter().map(in_space).collect::<Outcome<_>>()?,
        };
        Value::solid(SweepPlan {
            profile: scope.profile(&self.profile)?,
            path,
            onto_path: self.onto_path,
            along: self.along.clone(),
            frenet: self.frenet,
            binormal: self
                .binormal
                .as_ref()
                .map(|along| scope.direction("binormal", along))
                .transpose()?,
            corner: self.corner,
        })
    }
}

/// A [`Sweep`], resolved.
#[derive(Serialize)]
pub struct SweepPlan {
    /// What is moved.
    pub profile: Arc<Profile>,
    /// The curves of its path, in space.
    pub path: Vec<(Id, Curve)>,
    /// Edges, in place of those.
    pub along: Option<EdgesOf>,
    /// Whether the profile is first put on the path.
    pub onto_path: bool,
    /// Turns the profile with the path's own normal.
    pub frenet: bool,
    /// Turns it only about this unit vector.
    pub binormal: Option<Vector3<f64>>,
    /// What it does at a corner.
    pub corner: Corner,
}

impl SolidPlan for SweepPlan {
    fn reads(&self) -> Vec<&Id> {
        self.along.iter().map(|along| &along.solid).collect()
    }
}
