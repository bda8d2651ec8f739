//! Builds an extrusion.

use super::extent::{past, stop_face};
use super::outline::{EXTRUSION, Outline};
use super::prelude::*;
use tugcad_model::Surface;
use tugcad_model::ops::{Extent, ExtrudePlan, Stop, stop_height};

impl Build for ExtrudePlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        match &self.top {
            Extent::At(top) => between(self, self.bottom, *top, inputs, id),
            Extent::On { stop, offset } => up_to(self, stop, *offset, inputs, id),
            Extent::Through { both_ways, .. } => {
                let [up, down] = past(&inputs[inputs.len() - 1], &self.base.frame())?;
                let [ahead, behind] = if self.sense > 0.0 { [up, -down] } else { [-down, up] };
                between(self, if *both_ways { behind } else { self.bottom }, ahead, inputs, id)
            }
        }
    }
}

fn outline_at(plan: &ExtrudePlan, inputs: &[Arc<Body>], height: f64) -> BuildResult<Outline> {
    Outline::of_base(&plan.base, inputs, &(plan.shear.push(1.0) * height).into())
}

fn between(
    plan: &ExtrudePlan,
    bottom: f64,
    top: f64,
    inputs: &[Arc<Body>],
    id: &Id,
) -> BuildResult<Body> {
    if plan.tapers == [0.0; 2] || bottom == 0.0 {
        let outline = outline_at(plan, inputs, bottom)?;
        let made = occt::tapered_prism(&outline.shape, &plan.along(top - bottom), plan.tapers[1])?;
        return Ok(outline.label(&made, EXTRUSION, id));
    }
    if bottom * top >= 0.0 {
        return Err("with a taper, its two ends must be on either side of the profile".into());
    }
    let outline = outline_at(plan, inputs, 0.0)?;
    let half = |height, taper, tags| -> BuildResult<Body> {
        Ok(outline.label(
            &occt::tapered_prism(&outline.shape, &plan.along(height), taper)?,
            tags,
            id,
        ))
    };
    let (back, front) = (
        half(bottom, plan.tapers[0], [Tag::WAIST, Tag::EXTRUDED_BACK, Tag::START])?,
        half(top, plan.tapers[1], [Tag::WAIST, Tag::EXTRUDED, Tag::END])?,
    );
    let tool = std::slice::from_ref(&back.shape);
    let whole = occt::boolean(occt::Operation::Fuse, &front.shape, tool, occt::Options::default())?;
    Ok(Body::labelled(&whole, &[&front, &back], id, |_, _| None))
}

fn up_to(
    plan: &ExtrudePlan,
    stop: &Stop,
    offset: f64,
    inputs: &[Arc<Body>],
    id: &Id,
) -> BuildResult<Body> {
    let ahead = plan.along(plan.sense).normalize();
    let limit = stop_face(stop, inputs, &outline_at(plan, inputs, 0.0)?.center()?, &ahead)?;
    if let Surface::Plane { frame } = limit.face_geometry(0)
        && let Some(top) = stop_height(&plan.base.frame(), &frame, offset)
    {
        return between(plan, plan.bottom, top, inputs, id);
    }
    if plan.tapers != [0.0; 2] {
        return Err(
            "with a taper, it can only end on a face that is parallel to its profile".into()
        );
    }
    let outline = outline_at(plan, inputs, plan.bottom)?;
    let towards = |way: Vector3<f64>| {
        occt::prism_until(&outline.shape, &way, &limit.moved(&(way * offset).into()))
    };
    let made = towards(ahead).or_else(|error| towards(-ahead).map_err(|_| error))?;
    Ok(outline.label(&made, EXTRUSION, id))
}
