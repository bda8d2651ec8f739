//! Four lines that stay level and upright.

use nalgebra::Point2;
use tugcad_model::Op;
use tugcad_model::ops::{Line, Relation};

use crate::command::{Reference, Size};
use crate::job::{Snap, Spot, ToolContext};
use crate::outcome::Outcome;
use crate::words::{millimetres, number};

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference, size: Option<&[Size; 2]>) -> Outcome<String> {
    let (mut sketch, mut first, place) =
        cx.start(at, size.is_some(), "<Click> a corner of the rectangle")?;
    let (sides, opposite) = cx.extent(&sketch, &first, size.map(|[x, y]| [x, y]))?;
    // With no corner held, a change of its parameter would move both sides.
    if place.aim.is_none()
        && first.at == Point2::origin()
        && sides.iter().any(|side| side.is_formula())
    {
        first.snap = Some(Snap::Origin);
    }
    let between = [(opposite.at.x, first.at.y), (first.at.x, opposite.at.y)];
    let [second, fourth] = between.map(|(x, y)| Spot::exactly(Point2::new(x, y)));
    let corners = [first, second, opposite, fourth]
        .iter()
        .map(|spot| cx.point(&mut sketch, spot))
        .collect::<Outcome<Vec<_>>>()?;
    for side in 0..4 {
        let line = cx.add(Op::Line(Line {
            from: corners[side].clone(),
            to: corners[(side + 1) % 4].clone(),
        }))?;
        cx.constrain([Relation::Horizontal, Relation::Vertical][side % 2], &[&line])?;
        if let Some(length) = sides.get(side) {
            cx.keep_size(Relation::Distance, &[&line], length)?;
        }
    }
    Ok(format!(
        "Drew a rectangle, {} by {}",
        number(sides[0].value.abs()),
        millimetres(sides[1].value.abs())
    ))
}
