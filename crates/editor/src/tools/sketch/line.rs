//! A chain of lines, level, upright or tangent where the hand comes close to that.

use nalgebra::Vector2;
use tugcad_model::ops::{Line, Relation};
use tugcad_model::{Curve, Id, Op};

use super::arc::onward_from;
use crate::aim::tidy;
use crate::command::{Reference, Size};
use crate::job::{Spot, ToolContext};
use crate::outcome::Outcome;
use crate::quantity::Quantity;
use crate::sketches::SketchView;
use crate::words::{count, number};

/// The sine of the angle within which a direction is taken to be meant.
const NEAR_ANGLE: f64 = 0.06;

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference, length: Option<&Size>) -> Outcome<String> {
    const PROMPT: &str =
        "<Click> the next corner or <type> a length. Close the outline, or press <ok>";
    let (mut sketch, mut from, _) = cx.start(at, false, "<Click> where the line starts")?;
    let mut from_id = cx.point(&mut sketch, &from)?;
    let (first, mut lines) = (from_id.clone(), 0);
    while let Some(answer) = cx.by_hand(PROMPT, lines > 0) {
        let Some((mut to, typed)) = cx.end_for(&sketch, &from, answer)? else { break };
        let length = typed.map_or_else(
            || length.map(|length| cx.scene.size(length)).transpose(),
            |typed| Ok(Some(typed)),
        )?;
        if (to.at - from.at).norm() < 1e-6 {
            break;
        }
        let inferred = straighten(&sketch, &from, Some(&from_id), &mut to);
        let to = at_length(&from, to, length.as_ref());
        let to_id = cx.point(&mut sketch, &to)?;
        let line = cx.add(Op::Line(Line { from: from_id, to: to_id.clone() }))?;
        if let Some((relation, other)) = inferred {
            let of: Vec<_> = other.iter().chain([&line]).collect();
            cx.infer(relation, &of, sketch.world(from.at.lerp(&to.at, 0.25)))?;
        }
        length.map(|length| cx.keep_size(Relation::Distance, &[&line], &length)).transpose()?;
        lines += 1;
        if cx.question.is_some() {
            let text = number((to.at - from.at).norm());
            cx.marks.dimension(sketch.world(from.at), sketch.world(to.at), text);
        }
        let joins_another = sketch.curves.iter().any(|curve| curve.ends.contains(&to_id));
        if to_id == first || joins_another {
            break;
        }
        (from, from_id) = (to, to_id);
    }
    if lines == 0 {
        return Err("A line needs two different points".into());
    }
    Ok(format!("Drew {}", count(lines, "line")))
}

/// `to`, or with a length the spot that far towards it.
pub(super) fn at_length(from: &Spot, to: Spot, length: Option<&Quantity>) -> Spot {
    let way = (to.at - from.at).try_normalize(0.0).zip(length);
    way.map_or(to, |(way, length)| Spot::exactly((from.at + way * length.value).map(tidy)))
}

/// Moves `to` onto a direction that it is close to, and names the constraint that keeps it there.
pub(super) fn straighten(
    sketch: &SketchView,
    from: &Spot,
    from_id: Option<&Id>,
    to: &mut Spot,
) -> Option<(Relation, Option<Id>)> {
    let arcs = sketch.curves.iter().filter(|curve| matches!(curve.curve, Curve::Arc { .. }));
    let tangents = arcs.filter_map(|arc| {
        Some((onward_from(arc, from_id?)?, Relation::Tangent, Some(arc.id.clone())))
    });
    let axes =
        [(Vector2::x(), Relation::Horizontal, None), (Vector2::y(), Relation::Vertical, None)];
    let along = to.at - from.at;
    let is_free = to.snap.is_none() && to.slack > 0.0;
    let reach = if is_free {
        to.slack.max(NEAR_ANGLE * along.norm()).min(0.3 * along.norm())
    } else {
        1e-9
    };
    let (way, relation, other) =
        tangents.chain(axes).find(|(way, ..)| way.perp(&along).abs() <= reach)?;
    if is_free {
        to.at = from.at + way * way.dot(&along);
    }
    Some((relation, other))
}
