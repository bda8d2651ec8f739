//! Bevelled edges.

use super::blending::{edges_of, in_some_order, label};
use super::prelude::*;
use occt::Bevel;

/// Bevels edges, and those that continue them smoothly.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chamfer {
    /// The solid.
    pub solid: Id,
    /// The edges. A face stands for its sharp edges.
    pub edges: Vec<Name>,
    /// How far it reaches along the faces, or along the first of them.
    pub distance: Scalar,
    /// How far it reaches along the second face.
    #[serde(default, skip_serializing_if = "is_default")]
    pub second_distance: Option<Scalar>,
    /// The angle at which it leaves the first face, in place of a second distance.
    #[serde(default, skip_serializing_if = "is_default")]
    pub angle: Option<Scalar>,
    /// An edge's first face is the earliest of these that it touches. An uneven chamfer needs them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub faces: Vec<Name>,
}

fields!(Chamfer: solid, edges, distance, second_distance, angle, faces);

impl Operation for Chamfer {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        if self.second_distance.is_some() && self.angle.is_some() {
            return Err("it takes a second_distance or an angle, not both".into());
        }
        let size = |what, scalar: &Option<Scalar>| {
            scalar.as_ref().map(|s| scope.size(what, s)).transpose()
        };
        Value::solid(Bevelling {
            solid: self.solid.clone(),
            edges: self.edges.clone(),
            faces: self.faces.clone(),
            distance: scope.size("distance", &self.distance)?,
            other: size("second_distance", &self.second_distance)?,
            angle: size("angle", &self.angle)?.map(f64::to_radians),
        })
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}

#[derive(Serialize)]
struct Bevelling {
    solid: Id,
    edges: Vec<Name>,
    faces: Vec<Name>,
    distance: f64,
    other: Option<f64>,
    angle: Option<f64>,
}

impl Plan for Bevelling {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let (input, distance) = (&inputs[0], self.distance);
        let faces = self.faces.iter().map(|name| input.resolve(&self.solid, name));
        let faces: Vec<Entity> = faces.collect::<Outcome<Vec<_>>>()?.concat();
        let bevel = |edge: usize| {
            let sides = input.shape.topology().faces_of_edge(edge);
            let first =
                faces.iter().find(|face| face.kind == Kind::Face && sides.contains(&face.index));
            let face = first.map(|face| face.index).ok_or_else(|| {
                let edge = input.label(Entity::edge(edge));
                format!("none of its `faces` touches {edge}, to measure the first distance along")
            });
            Ok(match (self.other, self.angle) {
                (Some(other), _) => (edge, Bevel::TwoDistances { face: face?, distance, other }),
                (_, Some(angle)) => (edge, Bevel::DistanceAngle { face: face?, distance, angle }),
                _ => (edge, Bevel::Equal { distance }),
            })
        };
        let edges = edges_of(input, &self.solid, &self.edges)?.into_iter().map(bevel);
        let made = in_some_order(input, &edges.collect::<Outcome<Vec<_>>>()?, occt::chamfer)
            .map_err(|error| format!("a distance of {distance} does not fit: {error}"))?;
        Ok(label(&made, input, *b"FC", id))
    }
}
