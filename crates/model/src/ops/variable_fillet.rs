//! Rounded edges whose radius changes along them.

use super::prelude::*;

/// Rounds edges with a radius that changes smoothly from one end to the other.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct VariableFillet {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// The edges, each with those that continue it smoothly. A face stands for its sharp edges.
    #[field(entity(Edge, Face), of = "solid")]
    pub edges: Vec<Name>,
    /// The radius at the end that is lower in x; if the ends are level in x, in y, and then in z.
    #[field(length, role = BlendSize, initial(1.0))]
    pub radius: Scalar,
    /// The radius at the other end.
    #[field(length, role = BlendSize, initial(2.0))]
    pub end_radius: Scalar,
}

impl Operation for VariableFillet {
    const LABELS: &[FaceLabel] =
        &[FaceLabel::new(Tag::FILLET, FaceRole::Blend, "fillet").sized_by("radius", 0)];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let radii =
            [scope.size("radius", &self.radius)?, scope.size("end_radius", &self.end_radius)?];
        Value::solid(VariableFilletPlan {
            solid: self.solid.clone(),
            edges: self.edges.clone(),
            radii,
        })
    }
}

/// A [`VariableFillet`], resolved.
#[derive(Serialize)]
pub struct VariableFilletPlan {
    /// The input, to name in a complaint.
    pub solid: Id,
    /// The edges.
    pub edges: Vec<Name>,
    /// At the start and at the end.
    pub radii: [f64; 2],
}

impl SolidPlan for VariableFilletPlan {}
