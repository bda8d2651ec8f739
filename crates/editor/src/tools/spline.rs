//! A smooth curve through points.

use tugcad_model::Op;
use tugcad_model::ops::Spline;

use crate::command::Reference;
use crate::job::{Answer, Bench};
use crate::outcome::Outcome;
use crate::words::count;

pub(super) fn draw(bench: &mut Bench<'_>, at: &Reference) -> Outcome<String> {
    const PROMPT: &str = "Click the next point. Close the curve, or press OK";
    let (mut sheet, first, _) = bench.start(at, false, "Click where the spline starts")?;
    let mut spline =
        Spline { through: vec![bench.point(&mut sheet, &first)?], ..Default::default() };
    while let Some(answer) = bench.by_hand(PROMPT, spline.through.len() > 1) {
        let spot = match answer {
            Answer::Pick(pick) => bench.spot(&sheet, &pick)?,
            Answer::Number(..) => return Err(PROMPT.into()),
            Answer::Done => break,
        };
        let point = bench.point(&mut sheet, &spot)?;
        if spline.through.contains(&point) {
            spline.closed = point == spline.through[0] && spline.through.len() > 2;
            break;
        }
        spline.through.push(point);
        if spot.point.is_some() {
            break;
        }
    }
    let points = spline.through.len();
    if points < 2 {
        return Err("A spline needs two different points".into());
    }
    bench.add(Op::Spline(spline))?;
    Ok(format!("Drew a spline through {}", count(points, "point")))
}
