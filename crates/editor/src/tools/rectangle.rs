//! Four lines that stay level and upright.

use nalgebra::Vector2;
use tugcad_model::Op;
use tugcad_model::ops::{Line, Relation};

use crate::aim::tidy;
use crate::command::Reference;
use crate::job::{Spot, ToolContext};
use crate::outcome::Outcome;
use crate::words::{millimetres, number};

pub(super) fn draw(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    size: Option<[f64; 2]>,
) -> Outcome<String> {
    let (mut sketch, corner, _) =
        cx.start(at, size.is_some(), "Click a corner of the rectangle")?;
    let extent = cx.extent(&sketch, &corner, size)?;
    let mut corners = vec![cx.point(&mut sketch, &corner)?];
    for offset in [Vector2::x() * extent.x, extent, Vector2::y() * extent.y] {
        corners.push(cx.point(&mut sketch, &Spot::exactly((corner.at + offset).map(tidy)))?);
    }
    for side in 0..4 {
        let line = cx.add(Op::Line(Line {
            from: corners[side].clone(),
            to: corners[(side + 1) % 4].clone(),
        }))?;
        cx.constrain([Relation::Horizontal, Relation::Vertical][side % 2], &[&line])?;
    }
    Ok(format!("Drew a rectangle, {} by {}", number(extent.x.abs()), millimetres(extent.y.abs())))
}
