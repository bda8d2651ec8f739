//! Takes away the piece of a curve that lies between its crossings with others.

use tugcad_model::ops::{Arc, Line, Relation};
use tugcad_model::{Id, Op};

use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};
use crate::sketches::{END, Segment, SketchView};

const NO_CURVE: &str = "<Click> the piece of a line, an arc or a circle that is to go";

pub fn trim(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Something, NO_CURVE)?;
    let (Picked::Curve(id), Some(sketch)) = (&pick.thing, cx.scene.sketch_of(&pick)) else {
        return Err(NO_CURVE.into());
    };
    let mut sketch = sketch.clone();
    let curve = sketch.curve(id).ok_or(NO_CURVE)?.clone();
    let segment = Segment::of(&curve).ok_or(NO_CURVE)?;
    let cuts = cuts(cx, &sketch, id, segment);
    let clicked = segment.parameter(sketch.flat(&pick.spot));
    let (before, after) =
        (cuts.iter().rfind(|cut| cut.0 < clicked), cuts.iter().find(|cut| cut.0 > clicked));
    let mut end = |cx: &mut ToolContext<'_>, cut: &(f64, Id)| {
        Outcome::Ok((cut.0, end_at(cx, &mut sketch, segment, cut, id)?))
    };
    let mut pieces = Vec::new();
    if !segment.is_closed() {
        if let Some(cut) = before {
            pieces.push([(0.0, curve.ends[0].clone()), end(cx, cut)?]);
        }
        if let Some(cut) = after {
            pieces.push([end(cx, cut)?, (1.0, curve.ends[1].clone())]);
        }
    } else if let [first, .., last] = &cuts[..] {
        let (from, mut to) = (end(cx, after.unwrap_or(first))?, end(cx, before.unwrap_or(last))?);
        to.0 += f64::from(to.0 < from.0);
        pieces.push([from, to]);
    }
    if pieces.is_empty() {
        crate::tools::delete::remove(&mut cx.document, id)?;
        return Ok("Deleted the curve, which nothing crosses".into());
    }
    let old = cx.document.node(id).ok_or(NO_CURVE)?.clone();
    let is_line = matches!(segment, Segment::Line(_));
    // Its length is no longer what these say.
    cx.document.retain(|node| match &node.op {
        Op::Constraint(it) if it.of.contains(id) => {
            let is_length = it.of.len() == 1 && !it.kind.is_angle() && it.kind.is_dimension()
                || it.kind == Relation::Equal;
            !(is_line && is_length || it.kind == Relation::Midpoint)
        }
        Op::External(it) => it.of != *id,
        _ => true,
    });
    for (index, [(start, from), (stop, to)]) in pieces.into_iter().enumerate() {
        let op = match is_line {
            true => Op::Line(Line { from, to }),
            false => Op::Arc(Arc {
                from,
                through: cx.new_point(&mut sketch, segment.at(start.midpoint(stop)))?,
                to,
            }),
        };
        if index == 0 {
            cx.document.edit_node(id, |node| node.op = op)?;
        } else {
            let rest = cx.add(op)?;
            let same: &[_] = if is_line {
                &[Relation::Coincident]
            } else {
                &[Relation::Concentric, Relation::Equal]
            };
            same.iter().try_for_each(|relation| cx.constrain(*relation, &[id, &rest]).map(drop))?;
        }
    }
    if let Op::Circle(circle) = &old.op {
        cx.constrain(Relation::Concentric, &[id, &circle.center])?;
    }
    let is_used = |point: &Id| cx.document.nodes().any(|node| node.inputs().contains(&point));
    let unused: Vec<_> = old.inputs().into_iter().filter(|point| !is_used(point)).collect();
    cx.document.retain(|node| !unused.contains(&&node.id));
    super::constrain::solve(cx)?;
    Ok("Trimmed the curve".into())
}

/// The parameters at which other curves cross a curve's inside, in order, each with that curve.
fn cuts(cx: &ToolContext<'_>, sketch: &SketchView, id: &Id, segment: Segment) -> Vec<(f64, Id)> {
    let is_real = |id: &Id| cx.document.node(id).is_some_and(|node| !node.construction);
    let mut cuts = Vec::new();
    for curve in sketch.curves.iter().filter(|curve| curve.id != *id && is_real(&curve.id)) {
        let Some(other) = Segment::of(curve) else { continue };
        let on_other = segment
            .crossings(other)
            .into_iter()
            .filter(|at| (-END..=1.0 + END).contains(&other.parameter(*at)));
        let inside = on_other
            .map(|at| segment.parameter(at))
            .filter(|t| segment.is_closed() || (END..1.0 - END).contains(t));
        cuts.extend(inside.map(|t| (t, curve.id.clone())));
    }
    cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
    cuts.dedup_by(|a, b| (a.0 - b.0).abs() < END);
    cuts
}

/// The new end of a trimmed curve: the end of the crossing curve if that is there, or else a point on it.
fn end_at(
    cx: &mut ToolContext<'_>,
    sketch: &mut SketchView,
    segment: Segment,
    (t, other): &(f64, Id),
    trimmed: &Id,
) -> Outcome<Id> {
    let at = segment.at(*t);
    let mut ends = sketch.curve(other).into_iter().flat_map(|curve| &curve.ends);
    if let Some(end) =
        ends.find(|end| sketch.point(end).is_some_and(|there| (there - at).norm() < 1e-6))
    {
        let held = [end.clone(), trimmed.clone()];
        cx.document.retain(|node| !matches!(&node.op, Op::Constraint(it) if it.kind == Relation::OnCurve && it.of == held));
        return Ok(end.clone());
    }
    let point = cx.new_point(sketch, at)?;
    cx.constrain(Relation::OnCurve, &[&point, other])?;
    Ok(point)
}
