//! A circle: its centre and then its radius.

use tugcad_model::Op;
use tugcad_model::ops::Circle;

use crate::command::Reference;
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;
use crate::words::millimetres;

pub(super) fn draw(bench: &mut Bench<'_>, at: &Reference, radius: Option<f64>) -> Outcome<String> {
    let (mut sheet, center, _) = bench.start(at, radius.is_some(), "Click the circle's centre")?;
    let (origin, scale) = (sheet.world(center.at), Scale::Radius(sheet.normal()));
    let radius = bench.size(radius, &Gauge { name: "radius", origin, scale, usual: 5.0 })?;
    let center = bench.point(&mut sheet, &center)?;
    bench.add(Op::Circle(Circle { center, radius: radius.into() }))?;
    Ok(format!("Drew a circle of radius {}", millimetres(radius)))
}
