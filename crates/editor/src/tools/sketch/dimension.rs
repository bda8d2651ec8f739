//! Adds a dimension to a sketch: the size of one thing, or the distance or angle between two.

use tugcad_model::ops::{Constraint, Relation};
use tugcad_model::{Id, Op, Unit};

use super::constrain::{hold_in_sketch, members, second};
use crate::aim::tidy;
use crate::command::{Reference, Size};
use crate::dimensions::{Item, sketch_item};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::{number, quantity};

pub fn add(
    cx: &mut ToolContext<'_>,
    a: &Reference,
    b: Option<&Reference>,
    size: Option<&Size>,
) -> Outcome<String> {
    let mut picks =
        vec![cx.pick(a, PickFilter::Something, "Pick a curve, a point, a hole or a round boss")?];
    picks.extend(match b {
        Some(b) => Some(second(cx, b)?),
        None if cx.invocation.selection.len() > 1 => {
            cx.meant(a, PickFilter::Something, false)?.pop()
        }
        None if size.is_some() => None,
        None => {
            cx.another(PickFilter::Something, "<Type> its size, or pick what to measure it from")?
        }
    });
    let mut of = members(cx, &picks)?;
    if of.len() == 2 {
        of.iter_mut().for_each(|id| center_for_circle(cx, id));
    }
    let resolved = cx.scene.snapshot.resolved.with(&cx.document);
    let items: Option<Vec<_>> = of.iter().map(|id| sketch_item(&resolved, id)).collect();
    let is_circle = cx.document.node(&of[0]).is_some_and(|node| matches!(node.op, Op::Circle(_)));
    let (kind, name, present) = match items.as_deref().unwrap_or_default() {
        [Item::Line([from, to])] => (Relation::Distance, "length", (to - from).norm()),
        [Item::Round { radius, .. }] if is_circle => (Relation::Diameter, "diameter", 2.0 * radius),
        [Item::Round { radius, .. }] => (Relation::Radius, "radius", *radius),
        [Item::Line([a, b]), Item::Line([c, d])]
            if (b - a).normalize().perp(&(d - c).normalize()).abs() > 0.02 =>
        {
            // Inside their corner, if they share an end.
            let sense = if b == c || a == d { -1.0 } else { 1.0 };
            (Relation::Angle, "angle", (b - a).angle(&((d - c) * sense)).to_degrees())
        }
        [one, other] => {
            let [from, to] = one.gap_to(*other);
            (Relation::Distance, "distance", (to - from).norm())
        }
        _ if cx.question.is_some() => return Err(crate::outcome::Stop::Waiting),
        _ => return Err("A point has no size. Pick what to measure it from".into()),
    };
    let unit = if kind.is_angle() { Unit::Degrees } else { Unit::Millimetres };
    let prompt = format!("<Type> the {name}, or press <ok> to keep {}", number(present));
    let size = cx.number(size, &prompt, tidy(present))?.as_a(name, unit)?;
    if size.value <= 0.0 {
        return Err(format!("The {name} cannot be {}", quantity(size.value, unit)).into());
    }
    hold_in_sketch(cx, Constraint::new(kind, of).measuring(size.scalar()))?;
    cx.effect = Effect::Verify;
    Ok(format!("Dimensioned the {name} at {}", quantity(size.value, unit)))
}

/// A circle is placed by its centre.
fn center_for_circle(cx: &ToolContext<'_>, id: &mut Id) {
    if let Some(Op::Circle(circle)) = cx.document.node(id).map(|node| &node.op) {
        *id = circle.center.clone();
    }
}
