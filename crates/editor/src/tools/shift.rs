//! Moves and turns a part by number, as far as its constraints allow.

use crate::command::Size;
use crate::draw::arms_across;
use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};
use tugcad_assembly::{Move, Stroke};
use tugcad_model::Part;

use crate::command::{Direction, Kind, Reference};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::{millimetres, number};

pub(super) fn shift(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    direction: Option<Direction>,
    distance: Option<&Size>,
    to: Option<&Reference>,
) -> Outcome<String> {
    let is_entity = matches!(
        what,
        Reference::Pointing { kind: Some(Kind::Face | Kind::Edge | Kind::Vertex), .. }
    );
    let pick = cx.pick(
        what,
        if is_entity { PickFilter::Entity } else { PickFilter::Part },
        "Pick what is to move",
    )?;
    let by = match (direction, to) {
        (Some(direction), _) => {
            let way = match direction {
                Direction::Right => Vector3::x(),
                Direction::Left => -Vector3::x(),
                Direction::Back => Vector3::y(),
                Direction::Forward => -Vector3::y(),
                Direction::Up => Vector3::z(),
                Direction::Down => -Vector3::z(),
            };
            way * cx
                .size(
                    distance,
                    &SizePrompt {
                        name: "distance",
                        origin: pick.spot,
                        scale: Scale::Signed(way),
                        default: 10.0,
                    },
                )?
                .value
        }
        (None, Some(to)) => {
            cx.pick(to, PickFilter::Spot, "Pick where it goes")?.spot - underside(&pick)
        }
        (None, None) => return Err("Say which way: up, down, left, right, forward or back".into()),
    };
    if is_entity {
        return super::resize::push(cx, &pick, by);
    }
    let part = pick.part()?;
    let motion = make(cx, part, pick.spot, &Stroke::new(by, Vector3::zeros()))?;
    Ok(format!("Moved {} by {}", part.label, millimetres((motion * pick.spot - pick.spot).norm())))
}

/// The spot of a part that is set down where the user points: the middle of its bottom.
fn underside(pick: &Pick) -> Point3<f64> {
    match (pick.part(), pick.entity()) {
        (Ok(part), None) => part.bounds.center().xy().coords.push(part.bounds.min.z).into(),
        _ => pick.spot,
    }
}

pub(super) fn turn(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    about: &Reference,
    degrees: Option<&Size>,
) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to turn")?;
    let part = pick.part()?;
    let upright = Reference::Axis { axis: crate::command::Axis::Z };
    let about = if *about == Reference::Implied && degrees.is_some() { &upright } else { about };
    let hinge =
        cx.pick(about, PickFilter::Axis, "Pick an edge, or something round, to turn about")?;
    let line = cx.scene.axis_of(&hinge).ok_or_else(|| PickFilter::Axis.refusal())?;
    let pivot =
        if matches!(about, Reference::Axis { .. }) { part.bounds.center() } else { line.origin };
    let arm = arms_across(&(line.direction * part.bounds.diagonal() / 2.0))[0];
    let scale = Scale::Turn { axis: line.direction, arm };
    let turn = line.direction
        * cx.size(degrees, &SizePrompt { name: "angle", origin: pivot, scale, default: 90.0 })?
            .value
            .to_radians();

    // A stroke turns a part about its own origin, and the shift makes that a turn about the pivot.
    let origin =
        cx.scene.snapshot.resolved.world_placement(&cx.scene.unit_of(part))? * Point3::origin();
    let shift = pivot + UnitQuaternion::new(turn) * (origin - pivot) - origin;
    let motion = make(cx, part, pick.spot, &Stroke::new(shift, turn))?;
    Ok(format!("Turned {} by {}°", part.label, number(motion.rotation.angle().to_degrees())))
}

/// Returns the motion that the constraints allowed.
fn make(
    cx: &mut ToolContext<'_>,
    part: &Part,
    grip: Point3<f64>,
    stroke: &Stroke,
) -> Outcome<Isometry3<f64>> {
    let mut held = Move::begin(&cx.scene.snapshot, &cx.scene.unit_of(part), grip)?;
    held.stop_on_contact(cx.scene.assembly.settings.stop_on_contact);
    held.make(stroke)?;
    let motions = held.motions();
    if motions.is_empty() {
        return Err(format!(
            "The mates of {} hold it there; take it off to move it that way",
            part.label
        )
        .into());
    }
    held.apply(&mut cx.document)?;
    Ok(motions
        .into_iter()
        .find(|(id, _)| *id == part.id)
        .map(|(_, motion)| motion)
        .unwrap_or_default())
}
