//! Bevelled edges.

use super::prelude::*;

/// Bevels edges, and those that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Chamfer {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// The edges. A face stands for its sharp edges.
    #[field(entity(Edge, Face, Vertex), of = "solid")]
    pub edges: Vec<Name>,
    /// How far it reaches along the faces, or along the first of them.
    #[field(length, role = BlendSize, initial(1.0))]
    pub distance: Scalar,
    /// How far it reaches along the second face.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = BlendSize, initial(2.0))]
    pub second_distance: Option<Scalar>,
    /// The angle at which it leaves the first face, in place of a second distance.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Slope, instead_of = "second_distance", initial(45.0))]
    pub angle: Option<Scalar>,
    /// An edge's first face is the earliest of these that it touches. An uneven chamfer needs them.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "solid", called("first faces"))]
    pub faces: Vec<Name>,
}

impl Operation for Chamfer {
    const LABELS: &[FaceLabel] =
        &[FaceLabel::new(Tag::CHAMFER, FaceRole::Blend, "chamfer").sized_by("distance", 0)];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        if self.second_distance.is_some() && self.angle.is_some() {
            return Err("it takes a second_distance or an angle, not both".into());
        }
        let size = |what, scalar: &Option<Scalar>| {
            scalar.as_ref().map(|s| scope.size(what, s)).transpose()
        };
        Value::solid(ChamferPlan {
            solid: self.solid.clone(),
            edges: self.edges.clone(),
            faces: self.faces.clone(),
            distance: scope.size("distance", &self.distance)?,
            other: size("second_distance", &self.second_distance)?,
            angle: size("angle", &self.angle)?.map(f64::to_radians),
        })
    }
}

/// A [`Chamfer`], resolved.
#[derive(Serialize)]
pub struct ChamferPlan {
    /// The input, to name in a complaint.
    pub solid: Id,
    /// The edges, or faces and vertices for theirs.
    pub edges: Vec<Name>,
    /// The faces that `distance` is measured along.
    pub faces: Vec<Name>,
    /// Along the first face.
    pub distance: f64,
    /// Along the second face.
    pub other: Option<f64>,
    /// From the first face, in radians.
    pub angle: Option<f64>,
}

impl SolidPlan for ChamferPlan {}
