//! Four lines that stay level and upright.

use nalgebra::Vector2;
use tugcad_model::Op;
use tugcad_model::ops::{Line, Relation};

use crate::aim::tidy;
use crate::command::Reference;
use crate::job::{Bench, Spot};
use crate::outcome::Outcome;
use crate::words::{millimetres, number};

pub(super) fn draw(
    bench: &mut Bench<'_>,
    at: &Reference,
    size: Option<[f64; 2]>,
) -> Outcome<String> {
    let (mut sheet, corner, _) =
        bench.start(at, size.is_some(), "Click a corner of the rectangle")?;
    let extent = bench.extent(&sheet, &corner, size)?;
    let mut corners = vec![bench.point(&mut sheet, &corner)?];
    for offset in [Vector2::x() * extent.x, extent, Vector2::y() * extent.y] {
        corners.push(bench.point(&mut sheet, &Spot::exactly((corner.at + offset).map(tidy)))?);
    }
    for side in 0..4 {
        let line = bench.add(Op::Line(Line {
            from: corners[side].clone(),
            to: corners[(side + 1) % 4].clone(),
        }))?;
        bench.constrain([Relation::Horizontal, Relation::Vertical][side % 2], &[&line])?;
    }
    Ok(format!("Drew a rectangle, {} by {}", number(extent.x.abs()), millimetres(extent.y.abs())))
}
