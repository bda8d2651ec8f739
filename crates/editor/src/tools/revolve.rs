//! Turns a profile about a line.

use nalgebra::Isometry3;
use tugcad_model::Op;
use tugcad_model::ops::Revolve;

use super::extrude::Base;
use crate::command::Reference;
use crate::command::Size;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};
use crate::words::number;

pub(super) fn revolve(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    about: &Reference,
    degrees: Option<&Size>,
) -> Outcome<String> {
    let base = Base::picked(cx, what)?;
    let pick = cx.pick(about, PickFilter::Axis, "Pick the line to turn about")?;
    let line = cx.scene.axis_of(&pick).ok_or_else(|| PickFilter::Axis.refusal())?;
    let origin = line.foot(&base.spot);
    let scale = Scale::Turn { axis: line.direction, arm: base.spot - origin };
    // An axis that was named leaves the hand nothing to do, and the turn is a whole one.
    let given = degrees.or((*about != Reference::Implied).then_some(&Size::Plain(360.0)));
    let degrees = cx.size(given, &SizePrompt { name: "angle", origin, scale, default: 360.0 })?;

    let to_world =
        base.stock.as_ref().map_or(Isometry3::identity(), |stock| stock.placement * base.carry);
    let host = base
        .stock
        .as_ref()
        .map(|stock| &stock.node)
        .filter(|_| tugcad_model::is_identity(&base.carry));
    let axis = match &pick.thing {
        Picked::Curve(id) if cx.scene.snapshot.resolved.axis(id).is_some() => id.clone(),
        _ => cx.axis_node(&pick, line.direction, host, &to_world)?,
    };
    let (angle, reverse) = (degrees.abs().scalar(), degrees.value < 0.0);
    let op = Op::Revolve(Revolve {
        profile: base.node,
        face: base.face,
        axis,
        angle,
        reverse,
        ..Default::default()
    });
    let solid = cx.add_as("revolve", op, base.carry)?;
    if let Some(stock) = base.stock {
        cx.apply_tool(&stock.node, solid, Op::Fuse)?;
    }
    Ok(format!("Revolved {}°", number(degrees.value)))
}
