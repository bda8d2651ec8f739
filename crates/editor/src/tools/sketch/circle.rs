//! A circle: its centre and then its diameter.

use tugcad_model::Op;
use tugcad_model::ops::{Circle, Relation};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::words::number;

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference, radius: Option<&Size>) -> Outcome<String> {
    let (mut sketch, center, _) = cx.start(at, radius.is_some(), "<Click> the circle's centre")?;
    let (origin, scale) = (sketch.world(center.at), Scale::Diameter(sketch.normal()));
    let given = radius.map(|radius| radius.times(2.0));
    let diameter =
        cx.size(given.as_ref(), &SizePrompt { name: "diameter", origin, scale, default: 10.0 })?;
    let center = cx.point(&mut sketch, &center)?;
    let circle = cx.add(Op::Circle(Circle { center, radius: (diameter.value / 2.0).into() }))?;
    cx.keep_size(Relation::Diameter, &[&circle], &diameter)?;
    Ok(format!("Drew a circle of Ø{}", number(diameter.value)))
}
