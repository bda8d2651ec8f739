//! A sketch's curves as the attributes of FreeCAD's geometry.

use std::f64::consts::TAU;

use nalgebra::{Isometry3, Point2, Vector3};
use tugcad_model::{Curve, Id, ResolvedModel};

use crate::freecad::build::Item;
use crate::freecad::file::{Figure, Xml};

/// The element, the attribute and its value.
pub type Attribute<'a> = (Xml<'a>, &'static str, f64);

/// What the `Geometry` element of an item holds for a resolved model. None if FreeCAD's kind of curve cannot
/// take that shape.
pub fn attributes<'a>(
    item: &Item,
    element: Xml<'a>,
    resolved: &ResolvedModel,
) -> Option<Vec<Attribute<'a>>> {
    let is_figure = |child: &Xml| {
        ["X", "StartX", "CenterX", "PolesCount"].iter().any(|name| child.has_attribute(*name))
    };
    let figure = element.children().find(is_figure);
    let point = |id: &Id| Some(resolved.point(id)?.at);
    let values = match (&item.geometry.figure, &item.id, &item.center) {
        (Figure::Point(_), Some(id), _) => named(["X", "Y"], point(id)?).to_vec(),
        (Figure::Line(_), ..) => {
            let [start, end] = item.ends.as_ref()?;
            [named(["StartX", "StartY"], point(start)?), named(["EndX", "EndY"], point(end)?)]
                .concat()
        }
        (Figure::Conic(_), None, Some(center)) => named(CENTER, point(center)?).to_vec(),
        (Figure::Conic(_), Some(id), _) => conic(id, resolved)?,
        (Figure::Spline(_), Some(id), _) => {
            let Curve::Nurbs { poles, .. } = &resolved.curve(id)?.curve else { return None };
            let elements = figure?.children().filter(|child| child.has_tag_name("Pole"));
            let both =
                elements.zip(poles).flat_map(|(pole, at)| [(pole, "X", at.x), (pole, "Y", at.y)]);
            return Some(both.collect());
        }
        _ => Vec::new(),
    };
    values.into_iter().map(|(name, value)| Some((figure?, name, value))).collect()
}

const CENTER: [&str; 2] = ["CenterX", "CenterY"];

fn named([x, y]: [&'static str; 2], at: Point2<f64>) -> [(&'static str, f64); 2] {
    [(x, at.x), (y, at.y)]
}

fn conic(id: &Id, resolved: &ResolvedModel) -> Option<Vec<(&'static str, f64)>> {
    let curve = resolved.curve(id)?;
    let round = |(center, radius)| [&named(CENTER, center)[..], &[("Radius", radius)]].concat();
    let oval = |frame: Isometry3<f64>, [major, minor]: [f64; 2]| {
        let axis = frame * Vector3::x();
        let sizes =
            [("MajorRadius", major), ("MinorRadius", minor), ("AngleXU", axis.y.atan2(axis.x))];
        (major >= minor)
            .then(|| [&named(CENTER, frame.translation.vector.xy().into())[..], &sizes].concat())
    };
    let (mut values, angles) = match curve.curve {
        Curve::Circle { .. } => return Some(round(curve.circle()?)),
        // FreeCAD's constraints take an arc to run anticlockwise.
        Curve::Arc { .. } => {
            let angles = curve.angles().filter(|[start, end]| start < end)?;
            ([round(curve.circle()?), vec![("AngleXU", 0.0)]].concat(), Some(angles))
        }
        Curve::Ellipse { frame, radii } => (oval(frame, radii)?, None),
        Curve::EllipseArc { frame, radii, angles } => (oval(frame, radii)?, Some(angles)),
        _ => return None,
    };
    values.push(("NormalZ", 1.0));
    if let Some([start, end]) = angles {
        let start = start.rem_euclid(TAU);
        values.extend([("StartAngle", start), ("EndAngle", start + (end - start).rem_euclid(TAU))]);
    }
    Some(values)
}
