//! Couples two wheels, or a wheel and a rack.

use tugcad_assembly::{Mate, MateKind};
use tugcad_constraints::rigid::Form;
use tugcad_model::Entity;

use crate::command::{Reference, Size};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::{mate_title, number};

pub(super) fn couple(
    cx: &mut ToolContext<'_>,
    a: &Reference,
    b: &Reference,
    ratio: Option<&Size>,
) -> Outcome<String> {
    let first = rim(cx.pick(a, PickFilter::Entity, "Pick a wheel")?);
    let second =
        rim(cx.pick(b, PickFilter::Entity, "Pick the wheel or the rack that drives it")?);
    if first.part()?.id == second.part()?.id {
        return Err("Those are on one part; pick two different parts".into());
    }
    let (kind, prompt, default) = match [&first, &second].map(radius) {
        [Some(own), Some(other)] => {
            (MateKind::Gear, "how often the first turns for one turn of the second", other / own)
        }
        [Some(own), None] | [None, Some(own)] => (MateKind::RackAndPinion, "the pitch radius", own),
        [None, None] => return Err("Neither of those is round".into()),
    };
    let value =
        cx.number(ratio, &format!("<Type> {prompt}, or <ok> for {}", number(default)), default)?;
    let end = |pick: &Pick| cx.scene.end_of(pick);
    let mate = Mate::new(kind, end(&second)?, end(&first)?).of(value.scalar());
    tugcad_assembly::constrain(&mut cx.document, &cx.scene.snapshot, &mate)?;
    Ok(format!("Mated. {}", mate_title(cx.scene, &mate)))
}

fn radius(pick: &Pick) -> Option<f64> {
    let is_round = matches!(pick.form(), Some(Form::Cylinder | Form::Circle));
    pick.geometry().filter(|_| is_round).map(|round| round.radius)
}

/// The flat side of a wheel stands for its widest rim.
fn rim(pick: Pick) -> Pick {
    let (Some((part, _)), Some(normal)) = (pick.entity(), pick.normal()) else { return pick };
    let faces = (0..part.solid.faces.len()).map(|face| Pick::of_entity(part, Entity::face(face)));
    let rims = faces.filter_map(|face| {
        let is_square = face.geometry()?.direction.cross(&normal).norm() < 1e-6;
        Some((radius(&face).filter(|_| is_square)?, face))
    });
    // A hole in a rack does not make it a wheel.
    let widest = rims
        .filter(|(radius, _)| *radius > part.bounds.diagonal() / 8.0)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    widest.map(|(_, face)| face).unwrap_or(pick)
}
