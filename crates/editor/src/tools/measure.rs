//! The size of one thing, or the distance and angle between two.

use nalgebra::{Point3, Vector3};
use tugcad_constraints::rigid::Form;
use tugcad_model::Kind;

use crate::command::Reference;
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};
use crate::scene::Style;
use crate::words::{millimetres, number};

const PARALLEL: f64 = 1e-9;

pub(super) fn measure(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    to: Option<&Reference>,
) -> Outcome<String> {
    let first = cx.pick(what, PickFilter::Something, "Pick something to measure")?;
    let is_step = matches!(first.thing, Picked::Node(_));
    let first = PickFilter::Part.of(&first, cx.scene).filter(|_| is_step).unwrap_or(first);
    let second = match to {
        Some(to) => Some(cx.pick(to, PickFilter::Something, "Pick what to measure to")?),
        None if cx.invocation.selection.len() > 1 => {
            cx.meant(what, PickFilter::Something, false)?.pop()
        }
        None if cx.invocation.is_sentence => None,
        None => cx.another(
            PickFilter::Something,
            "Pick a second thing for the distance, or press <ok>",
        )?,
    };
    cx.effect = Effect::KeepAnnotations;
    let Some(second) = second else {
        let size = size(cx, &first)?;
        cx.marks.text(Style::Dimension, first.spot, size.clone());
        return Ok(size);
    };
    cx.marks.pick(Style::Selected, &second);
    let ([from, to], degrees) = between(&first, &second);
    let angle = degrees.map(|degrees| format!(", angle {}°", number(degrees))).unwrap_or_default();
    let text = format!("distance {}{angle}", millimetres((to - from).norm()));
    cx.marks.dimension(from, to, text.clone());
    Ok(text)
}

fn size(cx: &ToolContext<'_>, pick: &Pick) -> Outcome<String> {
    let place =
        || format!("at {}", pick.spot.iter().map(|x| number(*x)).collect::<Vec<_>>().join(", "));
    let round = |radius: f64| {
        format!("diameter {}, radius {}", millimetres(2.0 * radius), millimetres(radius))
    };
    Ok(match &pick.thing {
        Picked::Part(part) => {
            let sides: Vec<_> =
                (part.bounds.max - part.bounds.min).iter().map(|side| number(*side)).collect();
            format!("{} mm, volume {} mm³", sides.join(" × "), number(part.solid.volume))
        }
        Picked::Entity(part, entity) => {
            let size = part.solid.measure(*entity).size;
            let size = match entity.kind {
                Kind::Face => format!("area {} mm²", number(size)),
                Kind::Edge => format!("length {}", millimetres(size)),
                Kind::Vertex => place(),
            };
            match pick.geometry().filter(|geometry| geometry.radius > 0.0) {
                Some(geometry) => format!("{}, {size}", round(geometry.radius)),
                None => size,
            }
        }
        Picked::Point(_) => place(),
        Picked::Curve(id) => {
            let curve = cx.scene.snapshot.resolved.curve(id).ok_or("That curve cannot be drawn")?;
            let length = curve.path().windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum();
            curve.circle().map_or_else(
                || format!("length {}", millimetres(length)),
                |(_, radius)| round(radius),
            )
        }
        _ => return Err(PickFilter::Entity.refusal()),
    })
}

/// The point, line or plane that a thing counts as.
enum Datum {
    Point,
    Line(Vector3<f64>),
    Plane(Vector3<f64>),
}

fn datum(pick: &Pick) -> (Point3<f64>, Datum) {
    let Some(geometry) = pick.geometry() else { return (pick.spot, Datum::Point) };
    let (way, along) = (geometry.direction, (pick.spot - geometry.origin).dot(&geometry.direction));
    match geometry.form {
        Form::Plane => (pick.spot - way * along, Datum::Plane(way)),
        Form::Line | Form::Cylinder | Form::Cone { .. } => {
            (geometry.origin + way * along, Datum::Line(way))
        }
        Form::Point | Form::Circle | Form::Sphere => (geometry.origin, Datum::Point),
        _ => (pick.spot, Datum::Point),
    }
}

/// The ends of the shortest way between two things that are parallel, or else the spots picked and
/// the angle between the two.
fn between(first: &Pick, second: &Pick) -> ([Point3<f64>; 2], Option<f64>) {
    let [mut a, mut b] = [first, second].map(datum);
    if matches!((&a.1, &b.1), (Datum::Plane(_), _) | (Datum::Line(_), Datum::Point)) {
        std::mem::swap(&mut a, &mut b);
    }
    let ((from, lesser), (to, greater)) = (a, b);
    let slant = match (&lesser, &greater) {
        (Datum::Line(one), Datum::Line(other)) | (Datum::Plane(one), Datum::Plane(other)) => {
            one.cross(other).norm().atan2(one.dot(other).abs())
        }
        (Datum::Line(way), Datum::Plane(normal)) => way.dot(normal).abs().min(1.0).asin(),
        _ => 0.0,
    };
    match greater {
        _ if slant > PARALLEL => ([from, to], Some(slant.to_degrees())),
        Datum::Plane(normal) => ([from, from + normal * normal.dot(&(to - from))], None),
        Datum::Line(way) => ([from, to + way * way.dot(&(from - to))], None),
        Datum::Point => ([from, to], None),
    }
}
