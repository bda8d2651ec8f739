//! A ring. It is labelled as if a circle `side`, with the point `seam` on it, had been revolved.

use super::prelude::*;
use crate::{EdgeCurve, Section};

/// A ring about z.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Torus {
    /// From the axis to the middle of the tube.
    pub radius: Scalar,
    /// Of the tube.
    pub tube_radius: Scalar,
}

fields!(Torus: radius, tube_radius);

impl Operation for Torus {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let radius = scope.size("radius", &self.radius)?;
        Value::solid(Ring { radius, tube: scope.size("tube_radius", &self.tube_radius)? })
    }
}

#[derive(Serialize)]
struct Ring {
    radius: f64,
    tube: f64,
}

impl Plan for Ring {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let shape = occt::torus(self.radius, self.tube)?;
        let is_equator = |edge| matches!(shape.edge_geometry(edge), EdgeCurve::Circle { radius, .. } if radius > self.radius);
        Ok(Body::from_rule(shape.clone(), &[], id, |entity, _| {
            let (tag, word) = match entity.kind {
                Kind::Face => (b"FR", "side"),
                Kind::Edge if is_equator(entity.index) => (b"ER", "seam"),
                Kind::Edge => (b"EB", "side"),
                Kind::Vertex => (b"VB", "seam"),
            };
            Some(Label::new(*tag, [word.into()], id))
        }))
    }

    fn carrier(&self, _: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        let section = Section::Circle {
            center: Point2::new(self.radius, 0.0),
            radius: self.tube,
            convex: true,
        };
        Some(Carrier::revolved(Isometry3::identity(), section))
    }
}
