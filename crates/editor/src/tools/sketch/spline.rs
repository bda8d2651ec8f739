//! A smooth curve through points.

use tugcad_model::Op;
use tugcad_model::ops::Spline;

use crate::command::Reference;
use crate::job::{Answer, ToolContext};
use crate::outcome::Outcome;
use crate::words::count;

pub fn draw(cx: &mut ToolContext<'_>, at: &Reference) -> Outcome<String> {
    const PROMPT: &str = "<Click> the next point. Close the curve, or press <ok>";
    let (mut sketch, first, _) = cx.start(at, false, "<Click> where the spline starts")?;
    let mut spline = Spline { through: vec![cx.point(&mut sketch, &first)?], ..Default::default() };
    while let Some(answer) = cx.by_hand(PROMPT, spline.through.len() > 1) {
        let spot = match answer {
            Answer::Pick(pick) => cx.spot(&sketch, &pick)?,
            Answer::Number(..) | Answer::Text(_) => return Err(PROMPT.into()),
            Answer::Done => break,
        };
        let point = cx.point(&mut sketch, &spot)?;
        if spline.through.contains(&point) {
            spline.closed = point == spline.through[0] && spline.through.len() > 2;
            break;
        }
        spline.through.push(point);
        if spot.point().is_some() {
            break;
        }
    }
    let points = spline.through.len();
    if points < 2 {
        return Err("A spline needs two different points".into());
    }
    cx.add(Op::Spline(spline))?;
    Ok(format!("Drew a spline through {}", count(points, "point")))
}
