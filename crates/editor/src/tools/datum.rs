//! Planes and axes to build on.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::ops::{FaceOf, Plane};
use tugcad_model::{Location, Op};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::scene::Style;
use crate::words::millimetres;

pub(super) fn plane(
    cx: &mut ToolContext<'_>,
    from: &Reference,
    offset: Option<&Size>,
) -> Outcome<String> {
    let pick = cx.pick(
        from,
        PickFilter::Plane,
        "Pick a flat face or a plane to set the new one off from",
    )?;
    let frame = pick.node().and_then(|id| cx.scene.plane_frame(id));
    let normal = pick
        .normal()
        .or(frame.map(|frame| frame * Vector3::z()))
        .ok_or_else(|| PickFilter::Plane.refusal())?;
    let origin = if pick.aim.is_some() {
        pick.spot
    } else {
        frame.map_or(pick.spot, |frame| frame * Point3::origin())
    };
    let distance = cx.size(
        offset,
        &SizePrompt { name: "offset", origin, scale: Scale::Signed(normal), default: 10.0 },
    )?;
    cx.marks.square(
        Style::Freedom,
        origin + normal * distance.value,
        normal * 0.5 * cx.scene.datum_size(),
    );
    let mut offset = Location { plane: pick.node().cloned(), ..Location::default() };
    offset.translation[2] = distance.scalar();
    let on = match pick.entity() {
        Some((part, _)) => Some(FaceOf { solid: part.node.clone(), face: pick.name()? }),
        None => None,
    };
    cx.add_as(
        "datum_plane",
        Op::Plane(Plane { on, offset, ..Default::default() }),
        Isometry3::identity(),
    )?;
    Ok(format!("Added a plane {} away", millimetres(distance.value.abs())))
}

pub(super) fn axis(cx: &mut ToolContext<'_>, along: &Reference) -> Outcome<String> {
    let pick =
        cx.pick(along, PickFilter::Axis, "Pick a straight edge, or something round for its axis")?;
    let way = cx.scene.axis_of(&pick).ok_or_else(|| PickFilter::Axis.refusal())?.direction;
    let host = pick
        .part()
        .ok()
        .map(|part| part.node.clone())
        .ok_or("That can be used as an axis as it is")?;
    cx.axis_node(&pick, way, Some(&host), &Isometry3::identity())?;
    Ok("Added an axis".into())
}
