//! Rounded edges.

use super::prelude::*;

/// Rounds edges, and those that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Fillet {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// The edges. A face stands for its sharp edges.
    #[field(entity(Edge, Face, Vertex), of = "solid")]
    pub edges: Vec<Name>,
    /// The radius.
    #[field(length, role = BlendSize, initial(1.0))]
    pub radius: Scalar,
    /// A radius of its own for each of the first names in `edges`. All are rounded at once, so the
    /// corners differ from those of one fillet after another.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length)]
    pub radii: Vec<Scalar>,
}

impl Operation for Fillet {
    const LABELS: &[FaceLabel] =
        &[FaceLabel::new(Tag::FILLET, FaceRole::Blend, "fillet").sized_by("radius", 0)];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        if self.radii.len() > self.edges.len() {
            return Err("it has more radii than edges".into());
        }
        let radii =
            self.radii.iter().map(|own| scope.size("radius", own)).collect::<Outcome<_>>()?;
        Value::solid(FilletPlan {
            solid: self.solid.clone(),
            edges: self.edges.clone(),
            radius,
            radii,
        })
    }
}

/// A [`Fillet`], resolved.
#[derive(Serialize)]
pub struct FilletPlan {
    /// The input, to name in a complaint.
    pub solid: Id,
    /// The edges, or faces and vertices for theirs.
    pub edges: Vec<Name>,
    /// The radius.
    pub radius: f64,
    /// Other radii, for the first names.
    pub radii: Vec<f64>,
}

impl SolidPlan for FilletPlan {}
