//! A profile moved along a path. A side is `FS(curve,segment,op)`, after the path's curve or edge.

use super::prelude::*;
use super::profile::moved;
use super::swept::{Outline, label_skin};
use crate::{Curve, Profile};
use occt::{Item, Made, Orientation};
use tugcad_naming::Argument;

/// A profile moved along a path from where it stands, which should be at an end of the path.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    /// The profile.
    pub profile: Id,
    /// Curves that form one chain, in any order and on any planes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub path: Vec<Id>,
    /// A solid's edges, in place of curves.
    #[serde(default, skip_serializing_if = "is_default")]
    pub along: Option<EdgesOf>,
    /// Turns the profile with the path's own normal, not with as little twist as can be.
    #[serde(default, skip_serializing_if = "is_default")]
    pub frenet: bool,
    /// Turns the profile only about this direction.
    #[serde(default, skip_serializing_if = "is_default")]
    pub binormal: Option<[Scalar; 3]>,
    /// What it does where the path has a corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub corner: Corner,
}

/// Edges of a solid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EdgesOf {
    /// The solid.
    pub solid: Id,
    /// The edges' names.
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

fields!(Sweep: profile, path, along, binormal);
fields!(EdgesOf: solid, edges);

impl Operation for Sweep {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        if self.path.is_empty() == self.along.is_none() {
            return Err("it takes a `path` or `along`, and not both".into());
        }
        self.along.as_ref().map(|along| scope.solid(&along.solid)).transpose()?;
        let in_space =
            |id: &Id| scope.curve(id).map(|curve| (id.clone(), moved(&curve.curve, &curve.frame)));
        Value::solid(Pipe {
            profile: scope.profile(&self.profile)?,
            path: self.path.iter().map(in_space).collect::<Outcome<_>>()?,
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

#[derive(Serialize)]
struct Pipe {
    profile: Arc<Profile>,
    path: Vec<(Id, Curve)>,
    along: Option<EdgesOf>,
    frenet: bool,
    binormal: Option<Vector3<f64>>,
    corner: Corner,
}

impl Pipe {
    /// The path as a wire, and what each of that one's inputs is called.
    fn wire(&self, inputs: &[Arc<Body>], start: &Point3<f64>) -> Outcome<(Made, Vec<Argument>)> {
        let (edges, names): (Vec<_>, _) = match &self.along {
            Some(EdgesOf { solid, edges }) => {
                let edges =
                    inputs[0].resolve_all(solid, edges, Kind::Edge)?.into_iter().map(Item::edge);
                edges
                    .map(|edge| (inputs[0].shape.sub(edge), inputs[0].label_of(edge).into()))
                    .unzip()
            }
            None => {
                let edges =
                    self.path.iter().map(|(id, curve)| Ok((curve.edge()?, Argument::from(id))));
                edges.collect::<Outcome<Vec<_>>>()?.into_iter().unzip()
            }
        };
        let wire = occt::path(&edges, start)
            .map_err(|error| format!("its path is not one chain: {error}"))?;
        Ok((wire, names))
    }
}

impl Plan for Pipe {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let outline = Outline::new(&self.profile, &Isometry3::identity())?;
        let (wire, segments) = self.wire(inputs, &outline.center()?)?;
        let orientation = match self.binormal {
            Some(binormal) => Orientation::Binormal(binormal),
            None if self.frenet => Orientation::Frenet,
            None => Orientation::Steady,
        };
        let corner = match self.corner {
            Corner::Mitre => occt::Corner::Mitre,
            Corner::Round => occt::Corner::Round,
            Corner::Shear => occt::Corner::Shear,
        };
        let made = occt::sweep(&outline.shape, &wire.shape, orientation, corner)?;
        Ok(label_skin(&made, b'S', id, |origins| {
            let of = |input| Some(origins.iter().find(|origin| origin.input == input)?.item);
            let segment = of(1)
                .and_then(|edge| wire.kept(edge).next())
                .map(|origin| segments[origin.input].clone());
            Some([outline.source(of(0)?)?].into_iter().chain(segment).collect())
        }))
    }

    fn reads(&self) -> Vec<&Id> {
        self.along.iter().map(|along| &along.solid).collect()
    }
}
