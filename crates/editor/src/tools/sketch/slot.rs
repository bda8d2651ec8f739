//! A slot: two centres and a width, closed by half circles.

use nalgebra::Vector2;
use tugcad_model::Op;
use tugcad_model::ops::{Arc, Line, Relation};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::words::millimetres;

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference, width: Option<&Size>) -> Outcome<String> {
    let (mut sketch, start, _) =
        cx.start(at, false, "<Click> the centre of one end of the slot")?;
    let prompt = "<Click> the centre of its other end, or <type> the distance to it";
    let (mut end, length) = cx.next_end(&sketch, &start, prompt)?;
    let level = super::line::straighten(&sketch, &start, None, &mut end);
    let end = super::line::at_length(&start, end, length.as_ref());
    let along = (end.at - start.at).try_normalize(1e-6).ok_or("A slot needs two different ends")?;
    let (origin, scale) = (sketch.world(end.at), Scale::Diameter(sketch.normal()));
    let width = cx.size(
        width,
        &SizePrompt { name: "width", origin, scale, default: 0.3 * (end.at - start.at).norm() },
    )?;
    let (ahead, left) =
        (along * width.value / 2.0, Vector2::new(-along.y, along.x) * width.value / 2.0);
    let centers = [cx.point(&mut sketch, &start)?, cx.point(&mut sketch, &end)?];
    let rim = [
        start.at + left,
        start.at - ahead,
        start.at - left,
        end.at - left,
        end.at + ahead,
        end.at + left,
    ];
    let rim =
        rim.into_iter().map(|at| cx.new_point(&mut sketch, at)).collect::<Outcome<Vec<_>>>()?;
    let point = |at: usize| rim[at % 6].clone();
    let mut curves = Vec::new();
    for (half, center) in [0, 3].into_iter().zip(&centers) {
        let arc = cx.add(Op::Arc(Arc {
            from: point(half),
            through: point(half + 1),
            to: point(half + 2),
        }))?;
        cx.constrain(Relation::Concentric, &[&arc, center])?;
        curves
            .extend([arc, cx.add(Op::Line(Line { from: point(half + 2), to: point(half + 3) }))?]);
    }
    for at in 0..4 {
        cx.constrain(Relation::Tangent, &[&curves[at], &curves[(at + 1) % 4]])?;
    }
    cx.constrain(Relation::Equal, &[&curves[0], &curves[2]])?;
    level.map(|(relation, _)| cx.constrain(relation, &[&curves[1]])).transpose()?;
    cx.keep_size(Relation::Diameter, &[&curves[0]], &width)?;
    length
        .map(|length| cx.keep_size(Relation::Distance, &[&centers[0], &centers[1]], &length))
        .transpose()?;
    Ok(format!("Drew a slot {} wide", millimetres(width.value)))
}
