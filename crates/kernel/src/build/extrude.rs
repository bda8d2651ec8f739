//! Builds an extrusion.

use super::extent::{Limit, limit_of, past};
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
    let start = outline_at(plan, inputs, 0.0)?;
    let Limit { solid, face } = limit_of(stop, inputs, &start.center()?, &ahead)?;
    let level = |shape: &occt::Shape, face, offset| match shape.face_geometry(face) {
        Surface::Plane { frame } => stop_height(&plan.base.frame(), &frame, offset),
        _ => None,
    };
    if let Some(top) = face.and_then(|face| level(&solid, face, offset)) {
        return between(plan, plan.bottom, top, inputs, id);
    }
    let outline = outline_at(plan, inputs, plan.bottom)?;
    let moved = |way: Vector3<f64>| solid.moved(&(way * offset).into());
    let made = match (face, stop) {
        (Some(face), _) => {
            let towards = |way| occt::prism_until(&outline.shape, &way, &moved(way), face);
            towards(ahead).or_else(|error| towards(-ahead).map_err(|_| error))?
        }
        (None, Stop::Met { solid: name, last: true }) => {
            return Err(format!("no face of `{name}` lies ahead of its middle").into());
        }
        (None, _) => {
            let made =
                occt::prism_to_next(&start.shape, &ahead, &moved(ahead)).map_err(|error| {
                    let name = stop.solid().map_or("", Id::as_str);
                    format!("no face of `{name}` lies ahead of all of it: {error}")
                })?;
            let ends = made.shape.items(occt::Kind::Face).filter(|&face| {
                made.origins(face).iter().any(|origin| origin.relation == occt::Relation::Last)
            });
            let levels: Vec<_> = ends.map(|end| level(&made.shape, end.index, 0.0)).collect();
            if let Some(Some(top)) = levels.first()
                && levels.iter().all(|other| other.is_some_and(|it| (it - top).abs() < 1e-7))
            {
                return between(plan, plan.bottom, *top, inputs, id);
            }
            match plan.bottom == 0.0 {
                true => made,
                false => occt::prism_to_next(&outline.shape, &ahead, &moved(ahead))?,
            }
        }
    };
    if plan.tapers != [0.0; 2] {
        return Err(
            "with a taper, it can only end on a face that is parallel to its profile".into()
        );
    }
    Ok(outline.label(&made, EXTRUSION, id))
}
