//! Drilled holes: plain, counterbored, countersunk and threaded.

use tugcad_model::ops::{Counterbore, Countersink, Hole, Point};
use tugcad_model::{Id, Op};

use super::boolean::apply_all;
use super::{Outcome, base};
use crate::freecad::build::{Ambiguity, Builder, Tool, formula};
use crate::freecad::error::Reason;
use crate::freecad::file::{Figure, Object};
use crate::freecad::tree::is_sketch;

pub fn hole<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let centers = centers(builder, object)?;
    let mut fields = builder.fields(object);
    let mut hole = Hole {
        centers,
        diameter: fields.take("diameter", "Diameter")?,
        reverse: object.flag("Reversed") != builder.is_flipped(Ambiguity::Direction),
        ..Hole::default()
    };
    if object.choice("DepthType") == 1 {
        hole.through = Some(base(builder, object)?.ok_or("it has no solid to go through")?);
    } else {
        hole.depth = Some(fields.take("depth", "Depth")?);
        if object.choice("DrillPoint") == 1 {
            hole.tip_angle = Some(fields.take("tip_angle", "DrillPointAngle")?);
            hole.tip_in_depth = object.flag("DrillForDepth");
        }
    }
    if object.flag("Tapered") && fields.stored("TaperedAngle") != 90.0 {
        hole.taper = Some(formula("{} - 90", &[&fields.peek("TaperedAngle")?]));
    }
    let is_deep = fields.stored("HoleCutDepth") > 0.0;
    // Past the first four, the choices are standard screw heads, in a list that is not in the file.
    let (bored, sunk) = match object.choice("HoleCutType") {
        0 => (false, false),
        1 => (true, false),
        2 => (is_deep && builder.is_flipped(Ambiguity::Version), true),
        _ => (is_deep, !is_deep || builder.is_flipped(Ambiguity::Version)),
    };
    if bored {
        let diameter = fields.take("counterbore.diameter", "HoleCutDiameter")?;
        hole.counterbore = Some(Counterbore {
            diameter,
            depth: fields.take("counterbore.depth", "HoleCutDepth")?,
        });
    }
    if sunk {
        let diameter = fields.take("countersink.diameter", "HoleCutDiameter")?;
        let angle = fields.take("countersink.angle", "HoleCutCountersinkAngle")?;
        hole.countersink = Some(Countersink { diameter, angle });
    }
    let mut threads = Vec::new();
    if object.flag("Threaded") && object.flag("ModelThread") {
        // The second choice is a depth of the thread's own.
        let follows = hole.depth.is_some() && object.choice("ThreadDepthType") != 1;
        if follows {
            hole.depth = Some(builder.parameter(object, "Depth")?);
        }
        let depth = hole.depth.as_ref().filter(|_| follows);
        threads = super::thread::threads(builder, object, &hole.centers, hole.reverse, depth)?;
    }
    let solids = [builder.add(fields, "", Op::Hole(hole))?].into_iter().chain(threads);
    apply_all(builder, object, solids.map(|solid| Tool { solid, adds: false }).collect())
}

/// A hole is drilled at each circle and arc of a sketch, or at some round edges of a solid.
fn centers<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Result<Vec<Id>, Reason> {
    let links = object.links("Profile");
    let source = builder.object(*links.first().ok_or("it has no profile")?)?;
    if !is_sketch(source) {
        let on_edge = |link| {
            let plane = builder.axis(object, link)?.id;
            builder.add_plain(object, "center", Op::Point(Point { plane, ..Point::default() }))
        };
        return links.into_iter().map(on_edge).collect();
    }
    if links.iter().all(|link| link.element().is_some()) {
        return links.into_iter().map(|link| builder.sketch_item(link)).collect();
    }
    // Bits for points, circles and arcs. Before there was a choice, some versions left arcs out.
    let usual = if builder.is_flipped(Ambiguity::Version) { 2 } else { 6 };
    let kinds =
        if object.has("BaseProfileType") { object.choice("BaseProfileType") } else { usual };
    let (mut places, mut centers) = (Vec::new(), Vec::new());
    for item in builder.sketch(source)?.items.iter().filter(|item| !item.geometry.construction) {
        let (bit, place) = match &item.geometry.figure {
            Figure::Point(at) => (1, *at),
            Figure::Conic(conic) if conic.minor_radius.is_none() => {
                (if conic.range.is_some() { 4 } else { 2 }, conic.center)
            }
            _ => continue,
        };
        if kinds & bit != 0 && places.iter().all(|other| nalgebra::distance(other, &place) > 1e-6) {
            places.push(place);
            centers.extend(item.id.clone());
        }
    }
    Ok(centers)
}
