//! The eight rules for an extrusion. A cylinder or cone counts as an extruded circle, whose centre
//! is its location; a sphere has only that.

use super::{Effects, Shift};
use crate::Freedom;
use crate::rules::placing::Placing;
use crate::rules::{Held, sketched};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Id, Kind, Label, Op, ResolvedModel, Slot, Tag, Target};

pub(super) fn effects(resolved: &ResolvedModel, held: &Held, label: &Label) -> Option<Effects> {
    let (step, through) = (label.operation(), held.spot);
    let op = &resolved.document().node(step)?.op;
    let (frame, placing) = (held.frame_of(resolved, step)?, Placing::new(resolved, held, step)?);
    let mut effects = Effects::default();
    let own_normal = match op {
        Op::Sphere(_) => {
            let shifts = Shift::position(&placing, |axis| axis).collect();
            return Some(Effects { shifts, freedoms: vec![Freedom::Space { at: through }] });
        }
        Op::Extrude(_) => sketched::profiles(resolved, step).first()?.frame * Vector3::z(),
        _ => Vector3::z(),
    };
    let normal = frame * own_normal;

    let end = Tag::of(label).on(Kind::Face);
    if matches!(end, Tag::START | Tag::END) {
        let mover = |end| {
            let slots =
                ["back", "length", "height"].map(|field| Target::field(step, field).slot(0));
            slots
                .into_iter()
                .find_map(|slot| Some((rise(resolved, step, end, &slot, &own_normal)?, slot)))
        };
        if let Some((rise, slot)) = mover(end) {
            effects.shifts.push(Shift::Along { slot, rate: normal / rise });
        } else if end == Tag::START {
            let shrinks =
                mover(Tag::END).map(|(rise, slot)| Shift::Along { slot, rate: -normal / rise });
            effects.shifts.extend(shrinks);
            effects.shifts.extend(Shift::position(&placing, |axis| normal * normal.dot(&axis)));
        }
        effects.freedoms.push(Freedom::Line { through, along: normal });
    }
    if label.word().is_some() {
        match sketched::named_by(resolved, label).next() {
            Some(sketched) => {
                effects.shifts.extend(Shift::points(resolved, step, sketched, |plane| {
                    [Vector3::x(), Vector3::y()].map(|axis| frame * plane * axis)
                }))
            }
            None => {
                let sideways = |axis: Vector3<f64>| axis - normal * normal.dot(&axis);
                effects.shifts.extend(Shift::position(&placing, sideways));
            }
        }
        effects.freedoms.push(Freedom::Plane { through, normal });
    }
    Some(effects)
}

/// How far an end moves along the normal when a number grows by one, if it does.
fn rise(
    resolved: &ResolvedModel,
    step: &Id,
    end: Tag,
    slot: &Slot,
    normal: &Vector3<f64>,
) -> Option<f64> {
    const NUDGE: f64 = 1.0 / 1024.0;
    let height = |resolved: &ResolvedModel| {
        let carrier = resolved.own_carrier(&end.label([], step))?;
        let (distance, outward) = carrier.distance(&Point3::origin());
        Some(-distance / outward.dot(normal))
    };
    let mut nudged = resolved.document().clone();
    nudged.set_scalar(slot, resolved.slot(slot)? + NUDGE).ok()?;
    // It is a half or a whole, so rounding leaves it exact.
    let rise = ((height(&resolved.with(&nudged))? - height(resolved)?) / NUDGE * 2.0).round() / 2.0;
    (rise != 0.0 && rise.is_finite()).then_some(rise)
}
