//! The sizes of a solid that has no history. No number holds them until they are changed.

use std::f64::consts::PI;

use tugcad_model::ops::DirectNumber;
use tugcad_model::{Surface, Tag, Unit};
use tugcad_reactivity::Value;

use super::entities::{STAND_OFF, across_round, outline};
use super::{Dimension, Notation, Shape};
use crate::pick::Pick;

pub(crate) fn is_imported(face: &Pick) -> bool {
    face.entity().is_some_and(|(part, entity)| {
        part.solid.label(entity).constituents().iter().any(|label| Tag::of(label) == Tag::IMPORTED)
    })
}

/// The diameter of an imported cylinder that goes half way round, or the radius of another round face.
pub(super) fn of_face(face: &Pick) -> Option<Dimension> {
    let (part, entity) = face.entity().filter(|_| is_imported(face))?;
    let measure = part.solid.measure(entity);
    let (number, value) = match part.solid.faces[entity.index].surface {
        Surface::Cylinder { frame, radius, .. } => {
            let frame = part.placement * frame;
            let points: Vec<_> =
                outline(face).map(|at| frame.inverse_transform_point(&at).xy()).collect();
            let widest = |from: &nalgebra::Point2<f64>| {
                points.iter().map(|to| (to - from).norm()).fold(0.0, f64::max)
            };
            let chord =
                points.iter().step_by(1 + points.len() / 16).map(widest).fold(0.0, f64::max);
            match chord > 2.0 * radius * (0.45 * PI).sin() {
                true => (DirectNumber::Diameter, 2.0 * radius),
                false => (DirectNumber::Radius, radius),
            }
        }
        Surface::Sphere { radius, .. } | Surface::Torus { tube_radius: radius, .. } => {
            (DirectNumber::Radius, radius)
        }
        _ => return None,
    };
    let tip = part.placement * measure.point;
    let at = tip
        + part.placement
            * measure.normal.unwrap_or_default()
            * (STAND_OFF * part.bounds.diagonal());
    let across = across_round(face).filter(|_| number == DirectNumber::Diameter);
    Some(Dimension {
        face: Some(face.clone()),
        ..sized(number, value, across.unwrap_or(Shape::Leader { tip, at }))
    })
}

/// The size that a drag changes by a direct edit, as it was at the start.
pub(crate) fn of_value(number: DirectNumber, value: &Value, held: &Pick) -> Dimension {
    let shape = Shape::Leader { tip: held.spot, at: held.spot };
    Dimension { slot: Some(value.slot.clone()), ..sized(number, value.from, shape) }
}

fn sized(number: DirectNumber, value: f64, shape: Shape) -> Dimension {
    let (name, notation) = match number {
        DirectNumber::Diameter => ("Diameter", Notation::Diameter),
        DirectNumber::Radius => ("Radius", Notation::Radius),
        _ => ("Distance", Notation::Named(Unit::Millimetres)),
    };
    Dimension {
        name: name.into(),
        notation,
        value,
        slot: None,
        factor: 1.0,
        formula: None,
        shape,
        face: None,
    }
}
