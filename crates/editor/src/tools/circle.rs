//! A circle: its centre and then its radius.

use tugcad_model::Op;
use tugcad_model::ops::Circle;

use crate::command::Reference;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::words::millimetres;

pub(super) fn draw(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    radius: Option<f64>,
) -> Outcome<String> {
    let (mut sketch, center, _) = cx.start(at, radius.is_some(), "Click the circle's centre")?;
    let (origin, scale) = (sketch.world(center.at), Scale::Radius(sketch.normal()));
    let radius = cx.size(radius, &SizePrompt { name: "radius", origin, scale, default: 5.0 })?;
    let center = cx.point(&mut sketch, &center)?;
    cx.add(Op::Circle(Circle { center, radius: radius.into() }))?;
    Ok(format!("Drew a circle of radius {}", millimetres(radius)))
}
