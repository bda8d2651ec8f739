//! Turns a profile about a line.

use nalgebra::Isometry3;
use tugcad_model::Op;
use tugcad_model::ops::Revolve;

use super::extrude::Section;
use crate::command::Reference;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};
use crate::words::number;

pub(super) fn revolve(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    about: &Reference,
    degrees: Option<f64>,
) -> Outcome<String> {
    let section = Section::picked(cx, what)?;
    if section.face.is_some() {
        return Err("Only the outline of a sketch can be revolved".into());
    }
    let pick = cx.pick(about, PickFilter::Axis, "Pick the line to turn about")?;
    let line = cx.scene.axis_of(&pick).ok_or_else(|| PickFilter::Axis.refusal())?;
    let origin = line.foot(&section.spot);
    let scale = Scale::Turn { axis: line.direction, arm: section.spot - origin };
    // An axis that was named leaves the hand nothing to do, and the turn is a whole one.
    let given = degrees.or((*about != Reference::Implied).then_some(360.0));
    let degrees = cx.size(given, &SizePrompt { name: "angle", origin, scale, default: 360.0 })?;

    let to_world = section
        .stock
        .as_ref()
        .map_or(Isometry3::identity(), |stock| stock.placement * section.carry);
    let axis = match &pick.thing {
        Picked::Curve(id) if cx.scene.snapshot.resolved.axis(id).is_some() => id.clone(),
        _ => cx.axis_node(&pick, line.direction, None, &to_world)?,
    };
    let (angle, reverse) = (degrees.abs().into(), degrees < 0.0);
    let op =
        Op::Revolve(Revolve { profile: section.node, axis, angle, reverse, ..Default::default() });
    let solid = cx.add_as("revolve", op, section.carry)?;
    if let Some(stock) = section.stock {
        cx.apply_tool(&stock.node, solid, Op::Fuse)?;
    }
    Ok(format!("Revolved {}°", number(degrees)))
}
