//! A regular polygon, with its corners on a construction circle.

use std::f64::consts::TAU;

use nalgebra::Vector2;
use tugcad_model::Op;
use tugcad_model::ops::{Circle, Line, Relation};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;

const MAX_SIDES: f64 = 64.0;

pub fn draw(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    sides: Option<u32>,
    radius: Option<&Size>,
) -> Outcome<String> {
    let (mut sketch, middle, _) = cx.start(at, radius.is_some(), "<Click> the polygon's centre")?;
    let (origin, scale) = (sketch.world(middle.at), Scale::Diameter(sketch.normal()));
    let prompt = SizePrompt { name: "diameter across the corners", origin, scale, default: 10.0 };
    let diameter = cx.size(radius.map(|radius| radius.times(2.0)).as_ref(), &prompt)?;
    let given = sides.map(|sides| Size::Plain(sides.into()));
    let sides =
        cx.number(given.as_ref(), "<Type> the number of sides, or press <ok> for 6", 6.0)?.value;
    if !(3.0..=MAX_SIDES).contains(&sides) || sides.fract() != 0.0 {
        return Err(format!("A polygon has from 3 to {MAX_SIDES} sides").into());
    }
    let center = cx.point(&mut sketch, &middle)?;
    let circle = cx.add(Op::Circle(Circle { center, radius: (diameter.value / 2.0).into() }))?;
    cx.make_construction(&circle)?;
    cx.keep_size(Relation::Diameter, &[&circle], &diameter)?;
    let mut corners = Vec::new();
    for corner in 0..sides as usize {
        // The first side is level, at the bottom.
        let (sin, cos) = ((corner as f64 - 0.5) * TAU / sides).sin_cos();
        corners.push(
            cx.new_point(&mut sketch, middle.at + Vector2::new(sin, -cos) * diameter.value / 2.0)?,
        );
        cx.constrain(Relation::OnCurve, &[&corners[corner], &circle])?;
    }
    let mut first = None;
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let line = cx.add(Op::Line(Line { from: from.clone(), to: to.clone() }))?;
        match &first {
            Some(first) => cx.constrain(Relation::Equal, &[&line, first])?,
            None => cx.constrain(Relation::Horizontal, &[first.insert(line)])?,
        };
    }
    Ok(format!("Drew a polygon of {sides} sides"))
}
