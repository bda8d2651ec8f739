//! Rounds the corner between two lines of a sketch.

use tugcad_model::ops::{Arc, Line, Relation};
use tugcad_model::{Id, Op};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{PickFilter, Picked};
use crate::words::millimetres;

const NO_CORNER: &str = "Pick a corner of a sketch where two lines meet";

pub fn round(cx: &mut ToolContext<'_>, what: &Reference, radius: Option<&Size>) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Something, NO_CORNER)?;
    let (Picked::Point(corner), Some(sketch)) = (&pick.thing, cx.scene.sketch_of(&pick)) else {
        return Err(NO_CORNER.into());
    };
    let mut sketch = sketch.clone();
    let meets = |id: &Id| match &cx.document.node(id).filter(|node| !node.construction)?.op {
        Op::Line(Line { from, to }) if from == corner => Some((id.clone(), to.clone())),
        Op::Line(Line { from, to }) if to == corner => Some((id.clone(), from.clone())),
        _ => None,
    };
    let lines: Vec<_> = sketch.curves.iter().filter_map(|curve| meets(&curve.id)).collect();
    let (at, [one, other]) =
        sketch.point(corner).zip(<[_; 2]>::try_from(lines).ok()).ok_or(NO_CORNER)?;
    let [u, v] = [&one, &other].map(|(_, end)| sketch.point(end).unwrap_or(at) - at);
    let half = u.angle(&v) / 2.0;
    let bisector =
        (u.normalize() + v.normalize()).try_normalize(1e-6).ok_or("Those lines make no corner")?;
    let largest = u.norm().min(v.norm()) * half.tan();
    let prompt = SizePrompt {
        name: "radius",
        origin: pick.spot,
        scale: Scale::Radius(sketch.normal()),
        default: 0.2 * largest,
    };
    let radius = cx.size(radius, &prompt)?;
    if radius.value > largest - 1e-6 {
        return Err(format!("The radius must be less than {}", millimetres(largest)).into());
    }
    // The arc touches each line r / tan(a/2) from the corner, and its middle is r / sin(a/2) - r away.
    let back = radius.value / half.tan();
    let through =
        cx.new_point(&mut sketch, at + bisector * radius.value * (1.0 / half.sin() - 1.0))?;
    let (from, to) = (
        cx.new_point(&mut sketch, at + u.normalize() * back)?,
        cx.new_point(&mut sketch, at + v.normalize() * back)?,
    );
    let arc = cx.add(Op::Arc(Arc { from: from.clone(), through, to: to.clone() }))?;
    for ((line, far), end) in [(one, from), (other, to)] {
        keep_length_to_corner(cx, &line, [corner, &far])?;
        cx.document.edit_node(&line, |node| {
            if let Op::Line(line) = &mut node.op {
                *if line.from == *corner { &mut line.from } else { &mut line.to } = end;
            }
        })?;
        // The old corner stays where the lines would meet, for whatever refers to it.
        cx.constrain(Relation::OnCurve, &[corner, &line])?;
        cx.constrain(Relation::Tangent, &[&line, &arc])?;
    }
    cx.keep_size(Relation::Radius, &[&arc], &radius)?;
    super::constrain::solve(cx)?;
    Ok(format!("Rounded the corner to {}", millimetres(radius.value)))
}

/// A line's length goes on being measured between its old ends.
fn keep_length_to_corner(cx: &mut ToolContext<'_>, line: &Id, [corner, far]: [&Id; 2]) -> Outcome {
    let starts = matches!(cx.document.node(line).map(|node| &node.op), Some(Op::Line(it)) if it.from == *corner);
    let ends = if starts { [corner, far] } else { [far, corner] };
    for node in cx.scene.document.nodes() {
        if let Op::Constraint(it) = &node.op
            && it.kind.is_dimension()
            && !it.kind.is_angle()
            && it.of == [line.clone()]
        {
            let held =
                tugcad_model::ops::Constraint { of: ends.map(Id::clone).into(), ..it.clone() };
            cx.document.edit_node(&node.id, |node| node.op = Op::Constraint(held))?;
        }
    }
    Ok(())
}
