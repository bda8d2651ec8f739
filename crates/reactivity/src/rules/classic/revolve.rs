//! A revolution's points move in the half-plane through the held spot, and its ends go round.

use super::{Effects, Shift};
use crate::Freedom;
use crate::rules::placing::Placing;
use crate::rules::{Held, sketched};
use nalgebra::{Point3, Vector3};
use tugcad_model::ops::Revolve;
use tugcad_model::{Axis, Kind, Label, ResolvedModel, Tag, Target};

pub(super) fn effects(
    resolved: &ResolvedModel,
    held: &Held,
    label: &Label,
    op: &Revolve,
) -> Option<Effects> {
    let (step, through) = (label.operation(), held.spot);
    let (frame, own) = (held.frame_of(resolved, step)?, resolved.axis(&op.axis)?);
    let axis = own.moved(&frame);
    let away = |axis: &Axis, point: Point3<f64>| point - axis.foot(&point);
    let profile = sketched::profiles(resolved, step).into_iter().next()?;
    let points = profile.curves.iter().flat_map(|curve| curve.polyline());
    let own_out = points.map(|point| away(&own, point)).sum::<Vector3<f64>>().try_normalize(0.0)?;
    let out = away(&axis, through).try_normalize(1e-9).unwrap_or(frame * own_out);

    let mut effects = Effects::default();
    let back = op.back_angle.as_ref().and_then(|back| resolved.number(back));
    let is_whole = (resolved.number(&op.angle)? + back.unwrap_or(0.0)).abs() > 360.0 - 1e-7;
    if let (end @ (Tag::START | Tag::END), false) = (Tag::of(label).on(Kind::Face), is_whole) {
        let sense =
            if op.reverse { -1.0 } else { 1.0 } * if end == Tag::START { -1.0 } else { 1.0 };
        let has_back = end == Tag::START && back.is_some() && !op.symmetric;
        let slot = Target::field(step, if has_back { "back_angle" } else { "angle" }).slot(0);
        let rate = if op.symmetric { 2.0 * sense } else { sense };
        effects.shifts.push(Shift::Around { slot, axis, rate });
        if end == Tag::START && !has_back && !op.symmetric {
            effects.shifts.push(Shift::Swing(Placing::new(resolved, held, step)?, axis));
        }
        let center = through - away(&axis, through);
        effects.freedoms.push(Freedom::Turn { center, axis: axis.direction });
    }
    if let Some(sketched) = sketched::named_by(resolved, label).next() {
        effects.shifts.extend(Shift::points(resolved, step, sketched, |plane| {
            let follows = |way: Vector3<f64>| {
                out * own_out.dot(&way) + axis.direction * own.direction.dot(&way)
            };
            [Vector3::x(), Vector3::y()].map(|way| follows(plane * way))
        }));
        effects.freedoms.push(Freedom::Plane { through, normal: axis.direction.cross(&out) });
    }
    Some(effects)
}
