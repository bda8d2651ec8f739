//! Begins a sketch on a face or a plane, or opens the one behind a feature.

use tugcad_model::Op;

use crate::command::Reference;
use crate::history::{plane_of, row_of, sketched_inputs};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};
use crate::sketches::OpenSketch;
use crate::words::title;

pub fn begin(cx: &mut ToolContext<'_>, on: &Reference) -> Outcome<String> {
    let plane = cx.pick(on, PickFilter::Plane, "Pick a flat face or a plane to sketch on")?;
    cx.effect = Effect::SketchOn(plane.into());
    Ok("Sketching. Draw with the sketch tools, then extrude or finish".into())
}

pub fn reopen(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Something, "Pick a face that was made from a sketch")?;
    let document = &cx.scene.document;
    let named: Vec<_> = match &pick.thing {
        // The innermost step first: a shell's wall goes back to the sketch of the wall that it lines.
        Picked::Entity(part, entity) => {
            part.solid.label(*entity).bottom_up(|_| true).iter().map(|it| it.operation()).collect()
        }
        Picked::Region(curves) => curves.iter().collect(),
        _ => pick.node().into_iter().collect(),
    };
    let drawn = named.into_iter().find_map(|id| {
        let node = row_of(document, id)?;
        let input =
            if node.op.is_solid() { *sketched_inputs(document, node).first()? } else { node };
        let plane =
            plane_of(document, &input.id).or(cx.scene.snapshot.resolved.plane(id).map(|_| id))?;
        Some((node, plane.clone(), matches!(input.op, Op::Profile(_)).then(|| input.id.clone())))
    });
    let (step, plane, profile) = drawn.ok_or("That was not made from a sketch")?;
    let of = if step.op.is_solid() {
        format!("the sketch of {}", title(document, &step.id))
    } else {
        "the sketch".into()
    };
    cx.effect = Effect::OpenSketch(OpenSketch { plane, profile });
    Ok(format!("Opened {of}. <Click> a dimension to change it"))
}
