//! Turns a profile about a line.

use nalgebra::Isometry3;
use tugcad_model::Op;
use tugcad_model::ops::Revolve;

use super::extrude::Section;
use crate::command::Reference;
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;
use crate::pick::{Thing, Want};
use crate::words::number;

pub(super) fn revolve(
    bench: &mut Bench<'_>,
    what: &Reference,
    about: &Reference,
    degrees: Option<f64>,
) -> Outcome<String> {
    let section = Section::picked(bench, what)?;
    if section.face.is_some() {
        return Err("Only the outline of a sketch can be revolved".into());
    }
    let pick = bench.pick(about, Want::Axis, "Pick the line to turn about")?;
    let line = bench.stage.axis_of(&pick).ok_or_else(|| Want::Axis.refusal())?;
    let origin = line.foot(&section.spot);
    let scale = Scale::Turn { axis: line.direction, arm: section.spot - origin };
    // An axis that was named leaves the hand nothing to do, and the turn is a whole one.
    let given = degrees.or((*about != Reference::Implied).then_some(360.0));
    let degrees = bench.size(given, &Gauge { name: "angle", origin, scale, usual: 360.0 })?;

    let to_world = section
        .stock
        .as_ref()
        .map_or(Isometry3::identity(), |stock| stock.placement * section.carry);
    let axis = match &pick.thing {
        Thing::Curve(id) if bench.stage.snapshot.resolved.axis(id).is_some() => id.clone(),
        _ => bench.axis_node(&pick, line.direction, None, &to_world)?,
    };
    let (angle, reverse) = (degrees.abs().into(), degrees < 0.0);
    let op =
        Op::Revolve(Revolve { profile: section.node, axis, angle, reverse, ..Default::default() });
    let solid = bench.add_as("revolve", op, section.carry)?;
    if let Some(stock) = section.stock {
        bench.apply_tool(&stock.node, solid, Op::Fuse)?;
    }
    Ok(format!("Revolved {}°", number(degrees)))
}
