//! A chain of lines, level, upright or tangent where the hand comes close to that.

use nalgebra::Vector2;
use tugcad_model::ops::{Line, Relation};
use tugcad_model::{Curve, Id, Op};

use super::arc::onward_from;
use crate::aim::tidy;
use crate::command::Reference;
use crate::job::{Answer, Spot, ToolContext};
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::sketches::SketchView;
use crate::words::{count, millimetres};

/// The sine of the angle within which a direction is taken to be meant.
const NEAR_ANGLE: f64 = 0.06;

pub(super) fn draw(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    length: Option<f64>,
) -> Outcome<String> {
    const PROMPT: &str = "Click the next corner or type a length. Close the outline, or press OK";
    let (mut sketch, mut from, _) = cx.start(at, false, "Click where the line starts")?;
    let mut from_id = cx.point(&mut sketch, &from)?;
    let (first, mut lines) = (from_id.clone(), 0);
    while let Some(answer) = cx.by_hand(PROMPT, lines > 0) {
        let (pick, length) = match answer {
            Answer::Pick(pick) => (Some(pick), length),
            Answer::Number(amount, aim) => {
                let pick = aim.map(|aim| Pick { aim: Some(aim), ..Pick::nothing() });
                (
                    pick,
                    Some(
                        amount
                            .length()
                            .filter(|length| *length != 0.0)
                            .ok_or("That is no length")?,
                    ),
                )
            }
            Answer::Done => break,
        };
        let mut to = match pick {
            Some(pick) => cx.spot(&sketch, &pick)?,
            None => Spot::exactly(from.at + Vector2::x()),
        };
        if (to.at - from.at).norm() < 1e-6 {
            break;
        }
        let inferred = straighten(&sketch, &from, &from_id, &mut to);
        if let Some(length) = length {
            to = Spot::exactly((from.at + (to.at - from.at).normalize() * length).map(tidy));
        }
        let to_id = cx.point(&mut sketch, &to)?;
        let line = cx.add(Op::Line(Line { from: from_id, to: to_id.clone() }))?;
        if let Some((relation, other)) = inferred {
            let of: Vec<_> = other.iter().chain([&line]).collect();
            cx.infer(relation, &of, sketch.world(from.at.lerp(&to.at, 0.25)))?;
        }
        lines += 1;
        if cx.question.is_some() {
            let text = millimetres((to.at - from.at).norm());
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

/// Nudges `to` onto a direction that it is close to, and names the constraint that keeps it there.
fn straighten(
    sketch: &SketchView,
    from: &Spot,
    from_id: &Id,
    to: &mut Spot,
) -> Option<(Relation, Option<Id>)> {
    let arcs = sketch.curves.iter().filter(|curve| matches!(curve.curve, Curve::Arc { .. }));
    let tangents = arcs.filter_map(|arc| {
        Some((onward_from(arc, from_id)?, Relation::Tangent, Some(arc.id.clone())))
    });
    let axes =
        [(Vector2::x(), Relation::Horizontal, None), (Vector2::y(), Relation::Vertical, None)];
    let along = to.at - from.at;
    let is_free = !to.is_anchored && to.slack > 0.0;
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
