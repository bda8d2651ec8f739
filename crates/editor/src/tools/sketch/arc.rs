//! An arc: its two ends and then its bulge, tangent to its neighbours where the hand comes close.

use nalgebra::{Point2, Vector2};
use tugcad_model::ops::{Arc, Relation};
use tugcad_model::{Id, Op, PlaneCurve};

use crate::command::{Reference, Size};
use crate::job::{Answer, Spot, ToolContext};
use crate::outcome::{Outcome, Stop};
use crate::pick::Pick;
use crate::scene::Style;
use crate::words::millimetres;

/// Half of an arc's sweep may be this many radians from that of a tangent one.
const NEAR_ANGLE: f64 = 0.15;

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference, radius: Option<&Size>) -> Outcome<String> {
    let radius = radius.map(|radius| cx.scene.size(radius)).transpose()?;
    let (mut sketch, from, _) = cx.start(at, false, "<Click> where the arc starts")?;
    let to = cx.next_spot(&sketch, "<Click> where the arc ends")?;
    cx.marks.line(Style::Dimension, [from.at, to.at].map(|at| sketch.world(at)));
    let chord = to.at - from.at;
    let way = chord.try_normalize(1e-6).ok_or("An arc needs two different ends")?;
    let (pick, radius) = match cx
        .by_hand("<Click> a point on the arc, or <type> its radius", false)
        .ok_or(Stop::Waiting)?
    {
        Answer::Pick(pick) => (Some(pick), radius),
        Answer::Number(amount, aim) => {
            let pick = aim.map(|aim| Pick { aim: Some(aim), ..Pick::nothing() });
            (pick, Some(amount.as_a("radius", tugcad_model::Unit::Millimetres)?))
        }
        Answer::Done | Answer::Text(_) => (None, radius),
    };
    let hand = pick.map(|pick| cx.spot(&sketch, &pick)).transpose()?;

    // An arc on a chord is fixed by the angle at which it leaves the chord; positive is to the left.
    let leaving = |hand: &Spot| {
        let (first, second) = (hand.at - from.at, to.at - hand.at);
        second.perp(&first).atan2(first.dot(&second))
    };
    let mut angle = hand.as_ref().map_or(1.0, leaving);
    let mut tangents = Vec::new();
    if let Some(radius) = radius.as_ref().map(|radius| radius.value) {
        if radius.is_nan() || 2.0 * radius < chord.norm() - 1e-9 {
            return Err(
                format!("The radius must be at least {}", millimetres(chord.norm() / 2.0)).into()
            );
        }
        angle = (chord.norm() / (2.0 * radius)).min(1.0).asin().copysign(angle);
    } else if hand.is_some_and(|hand| hand.slack > 0.0) {
        let neighbours = |end: &Spot, sense: f64| {
            let onward = |curve: &std::sync::Arc<PlaneCurve>| {
                let onward = onward_from(curve, end.point()?)? * sense;
                Some((curve.id.clone(), end.at, sense * way.perp(&onward).atan2(way.dot(&onward))))
            };
            sketch.curves.iter().filter_map(onward).collect::<Vec<_>>()
        };
        tangents = [neighbours(&from, 1.0), neighbours(&to, -1.0)].concat();
        angle = tangents
            .iter()
            .map(|near| near.2)
            .find(|near| (near - angle).abs() < NEAR_ANGLE)
            .unwrap_or(angle);
        tangents.retain(|near| (near.2 - angle).abs() < 1e-9);
    }
    if !(1e-3..3.1).contains(&angle.abs()) {
        return Err("That point is in line with the arc's ends".into());
    }

    let left = Vector2::new(-chord.y, chord.x) / 2.0;
    let middle = Spot::exactly(nalgebra::center(&from.at, &to.at) + left * (angle / 2.0).tan());
    let [from, through, to] = [&from, &middle, &to].map(|spot| cx.point(&mut sketch, spot));
    let arc = cx.add(Op::Arc(Arc { from: from?, through: through?, to: to? }))?;
    radius.map(|radius| cx.keep_size(Relation::Radius, &[&arc], &radius)).transpose()?;
    for (other, at, _) in tangents {
        cx.infer(Relation::Tangent, &[&other, &arc], sketch.world(at))?;
    }
    let radius = millimetres(chord.norm() / (2.0 * angle.sin().abs()));
    cx.marks.text(Style::Dimension, sketch.world(middle.at), format!("Radius {radius}"));
    Ok(format!("Drew an arc of radius {radius}"))
}

/// The direction in which a line or an arc would go on past its end `point`.
pub(super) fn onward_from(curve: &PlaneCurve, point: &Id) -> Option<Vector2<f64>> {
    let path = curve.path();
    let (end, before): (Point2<f64>, Point2<f64>) =
        match curve.ends.iter().position(|end| end == point)? {
            0 => (*path.first()?, *path.get(1)?),
            _ => (*path.last()?, *path.iter().rev().nth(1)?),
        };
    let last_step = (end - before).try_normalize(0.0)?;
    match curve.circle() {
        Some((center, radius)) => {
            let tangent = Vector2::new(center.y - end.y, end.x - center.x) / radius;
            Some(tangent * tangent.dot(&last_step).signum())
        }
        None => (path.len() == 2).then_some(last_step),
    }
}
