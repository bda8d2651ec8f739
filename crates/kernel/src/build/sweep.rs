//! Builds a sweep.

use super::outline::{Outline, label_skin};
use super::prelude::*;
use occt::{Item, Orientation, ShapeWithHistory};
use tugcad_model::ops::{Corner, EdgesOf, SweepPlan};
use tugcad_naming::Argument;

impl Build for SweepPlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let outline = Outline::new(&self.profile, &Isometry3::identity())?;
        let (wire, segments) = wire(self, inputs, &outline.center()?)?;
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
        let sweep = if self.onto_path { occt::sweep_onto } else { occt::sweep };
        let made = sweep(&outline.shape, &wire.shape, orientation, corner)?;
        Ok(label_skin(&made, Tag::SWEPT, id, |origins| {
            let of = |input| Some(origins.iter().find(|origin| origin.input == input)?.item);
            let segment = of(1)
                .and_then(|edge| wire.kept(edge).next())
                .map(|origin| segments[origin.input].clone());
            Some([outline.source(of(0)?)?].into_iter().chain(segment).collect())
        }))
    }
}

/// The path as a wire, and what each of that one's inputs is called.
fn wire(
    plan: &SweepPlan,
    inputs: &[Arc<Body>],
    start: &Point3<f64>,
) -> BuildResult<(ShapeWithHistory, Vec<Argument>)> {
    let (edges, names): (Vec<_>, _) = match &plan.along {
        Some(EdgesOf { solid, edges }) => {
            let edges =
                inputs[0].resolve_all(solid, edges, Kind::Edge)?.into_iter().map(Item::edge);
            edges.map(|edge| (inputs[0].shape.sub(edge), inputs[0].label_of(edge).into())).unzip()
        }
        None => {
            let edges =
                plan.path.iter().map(|(id, curve)| Ok((occt::edge(curve)?, Argument::from(id))));
            edges.collect::<BuildResult<Vec<_>>>()?.into_iter().unzip()
        }
    };
    // A profile that is put on the path may stand anywhere, so the first curve gives the direction.
    let first = edges.first().filter(|_| plan.onto_path).map(|edge| edge.vertex_point(0));
    let wire = occt::path(&edges, first.as_ref().unwrap_or(start))
        .map_err(|error| format!("its path is not one chain: {error}"))?;
    Ok((wire, names))
}
