//! A chain of lines, level, upright or tangent where the hand comes close to that.

use nalgebra::Vector2;
use tugcad_model::ops::{Line, Relation};
use tugcad_model::{Curve, Id, Op};

use super::arc::onward_from;
use crate::aim::tidy;
use crate::command::Reference;
use crate::job::{Answer, Bench, Spot};
use crate::outcome::Outcome;
use crate::pick::Pick;
use crate::sketches::Sheet;
use crate::words::{count, millimetres};

/// The sine of the angle within which a direction is taken to be meant.
const NEAR_ANGLE: f64 = 0.06;

pub(super) fn draw(bench: &mut Bench<'_>, at: &Reference, length: Option<f64>) -> Outcome<String> {
    const PROMPT: &str = "Click the next corner or type a length. Close the outline, or press OK";
    let (mut sheet, mut from, _) = bench.start(at, false, "Click where the line starts")?;
    let mut from_id = bench.point(&mut sheet, &from)?;
    let (first, mut lines) = (from_id.clone(), 0);
    while let Some(answer) = bench.by_hand(PROMPT, lines > 0) {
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
            Some(pick) => bench.spot(&sheet, &pick)?,
            None => Spot::exactly(from.at + Vector2::x()),
        };
        if (to.at - from.at).norm() < 1e-6 {
            break;
        }
        let inferred = straighten(&sheet, &from, &from_id, &mut to);
        if let Some(length) = length {
            to = Spot::exactly((from.at + (to.at - from.at).normalize() * length).map(tidy));
        }
        let to_id = bench.point(&mut sheet, &to)?;
        let line = bench.add(Op::Line(Line { from: from_id, to: to_id.clone() }))?;
        if let Some((relation, other)) = inferred {
            let of: Vec<_> = other.iter().chain([&line]).collect();
            bench.infer(relation, &of, sheet.world(from.at.lerp(&to.at, 0.25)))?;
        }
        lines += 1;
        if bench.question.is_some() {
            let text = millimetres((to.at - from.at).norm());
            bench.marks.dimension(sheet.world(from.at), sheet.world(to.at), text);
        }
        let joins_another = sheet.curves.iter().any(|curve| curve.ends.contains(&to_id));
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
    sheet: &Sheet,
    from: &Spot,
    from_id: &Id,
    to: &mut Spot,
) -> Option<(Relation, Option<Id>)> {
    let arcs = sheet.curves.iter().filter(|curve| matches!(curve.curve, Curve::Arc { .. }));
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
