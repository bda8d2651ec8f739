//! A closed outline at a constant distance from another: one of the sketch, or a rim of the model.

use nalgebra::Point2;
use tugcad_model::ops::{Arc, Circle, Line, Relation};
use tugcad_model::{Entity, Id, Kind, Op};

use crate::command::{Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, Picked};
use crate::quantity::Quantity;
use crate::sketches::{Segment, SketchView};
use crate::words::millimetres;

const NO_OUTLINE: &str = "Pick a closed outline of lines and arcs, in the sketch or on the model";

pub fn offset(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    distance: Option<&Size>,
) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Something, NO_OUTLINE)?;
    let (mut sketch, curves) = match &pick.thing {
        Picked::Curve(id) => {
            let sketch = cx.sketch(&pick)?;
            let others =
                sketch.curves.iter().map(|curve| curve.id.clone()).filter(|other| other != id);
            let real =
                others.filter(|id| cx.document.node(id).is_some_and(|node| !node.construction));
            let curves = [id.clone()].into_iter().chain(real).collect();
            (sketch, curves)
        }
        _ => projected_rim(cx, &pick)?,
    };
    let resolved = cx.scene.snapshot.resolved.with(&cx.document);
    let segments =
        curves.into_iter().filter_map(|id| Some((Segment::of(&*resolved.curve(&id)?)?, id)));
    let outline = counter_clockwise(segments.collect()).ok_or(NO_OUTLINE)?;
    let near = sketch.flat(&pick.spot);
    let foot = |segment: &Segment| segment.parameter(near).clamp(0.0, 1.0);
    let gap = |segment: &Segment| (segment.at(foot(segment)) - near).norm();
    let nearest = outline
        .iter()
        .map(|(segment, _)| segment)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        .ok_or(NO_OUTLINE)?;
    let along = nearest.tangent(foot(nearest));
    let scale = Scale::Signed(sketch.to_world * nalgebra::Vector3::new(along.y, -along.x, 0.0));
    let origin = sketch.world(nearest.at(foot(nearest)));
    let distance = cx.size(
        distance,
        &SizePrompt { name: "offset (negative goes inward)", origin, scale, default: 1.0 },
    )?;
    build(cx, &mut sketch, &outline, &distance)?;
    super::constrain::solve(cx)?;
    Ok(format!("Offset the outline by {}", millimetres(distance.value)))
}

/// The loop of a flat face that the picked edge is in, as construction curves.
fn projected_rim(cx: &mut ToolContext<'_>, pick: &Pick) -> Outcome<(SketchView, Vec<Id>)> {
    let mut sketch = super::project::sketch_for(cx, pick)?;
    let edge = pick.as_kind(crate::command::Kind::Edge, cx.scene).ok_or(NO_OUTLINE)?;
    let is_level =
        |face: &Pick| face.normal().is_some_and(|it| it.dot(&sketch.normal()).abs() > 1.0 - 1e-9);
    let face = edge.faces().into_iter().find(is_level).ok_or(NO_OUTLINE)?;
    let ((part, face), (_, edge)) =
        face.entity().zip(edge.entity().filter(|it| it.1.kind == Kind::Edge)).ok_or(NO_OUTLINE)?;
    let topology = &part.solid.topology;
    let (mut rim, mut done) = (vec![edge.index], 0);
    while let Some(&edge) = rim.get(done) {
        for next in topology
            .vertices_of_edge(edge)
            .iter()
            .flat_map(|&vertex| topology.edges_of_vertex(vertex))
        {
            if topology.edges_of_face(face.index).contains(next) && !rim.contains(next) {
                rim.push(*next);
            }
        }
        done += 1;
    }
    let mut curves = Vec::new();
    for edge in rim {
        let curve = cx.project(&mut sketch, &Pick::of_entity(part, Entity::edge(edge)))?;
        cx.make_construction(&curve)?;
        curves.push(curve);
    }
    Ok((sketch, curves))
}

/// The closed chain that the first segment is in, each segment turned to run counter-clockwise.
fn counter_clockwise(mut rest: Vec<(Segment, Id)>) -> Option<Vec<(Segment, Id)>> {
    let meet = |a: Point2<f64>, b: Point2<f64>| (a - b).norm() < 1e-5;
    let mut chain = vec![(!rest.is_empty()).then(|| rest.remove(0))?];
    while !meet(chain.last()?.0.at(1.0), chain[0].0.at(0.0)) {
        let end = chain.last()?.0.at(1.0);
        let next =
            rest.iter().position(|(it, _)| meet(it.at(0.0), end) || meet(it.at(1.0), end))?;
        let (segment, id) = rest.remove(next);
        chain.push((if meet(segment.at(0.0), end) { segment } else { segment.reversed() }, id));
    }
    let swept = |segment: Segment| {
        (0..8)
            .map(|at| {
                segment
                    .at(f64::from(at) / 8.0)
                    .coords
                    .perp(&segment.at(f64::from(at + 1) / 8.0).coords)
            })
            .sum::<f64>()
    };
    if chain.iter().map(|(segment, _)| swept(*segment)).sum::<f64>() < 0.0 {
        chain.reverse();
        chain.iter_mut().for_each(|(segment, _)| *segment = segment.reversed());
    }
    Some(chain)
}

fn build(
    cx: &mut ToolContext<'_>,
    sketch: &mut SketchView,
    outline: &[(Segment, Id)],
    distance: &Quantity,
) -> Outcome {
    const TOO_FAR: &str = "That offset would leave nothing of one of the curves";
    let moved: Option<Vec<_>> =
        outline.iter().map(|(segment, _)| segment.offset(distance.value)).collect();
    let (moved, count) = (moved.ok_or(TOO_FAR)?, outline.len());
    // Every curve has a dimension of its own, so one parameter keeps them the same.
    let mut size = distance.abs().scalar();
    if !distance.is_formula() && count > 1 {
        let mut names = (1..).map(|number| format!("offset{number}"));
        let name = names.find(|name| cx.document.target(name).is_err()).unwrap_or_default();
        cx.document.set_parameter(&*name, size);
        size = name.parse()?;
    }
    // Joint i is at the start of segment i.
    let is_smooth = |at: usize| {
        moved[(at + count - 1) % count].tangent(1.0).dot(&moved[at % count].tangent(0.0))
            > 1.0 - 1e-9
    };
    let mut joints = Vec::new();
    for at in (0..count).filter(|_| count > 1) {
        let start = moved[at].at(0.0);
        let crossings = if is_smooth(at) {
            vec![start]
        } else {
            moved[(at + count - 1) % count].crossings(moved[at])
        };
        let joint = crossings
            .into_iter()
            .min_by(|a, b| (a - start).norm().total_cmp(&(b - start).norm()))
            .ok_or(TOO_FAR)?;
        joints.push((cx.new_point(sketch, joint)?, joint));
    }
    let mut curves = Vec::new();
    for (at, (segment, (_, original))) in moved.iter().zip(outline).enumerate() {
        let ends = joints.get(at).cloned().zip(joints.get((at + 1) % count).cloned());
        let curve = match (*segment, ends) {
            (Segment::Line(_), Some(((_, start), (_, end))))
                if (end - start).dot(&segment.tangent(0.0)) < 1e-6 =>
            {
                return Err(TOO_FAR.into());
            }
            (Segment::Line(_), Some(((from, _), (to, _)))) => Op::Line(Line { from, to }),
            (_, Some(((from, _), (to, _)))) => {
                Op::Arc(Arc { from, through: cx.new_point(sketch, segment.at(0.5))?, to })
            }
            (Segment::Round { center, radius, .. }, None) => {
                Op::Circle(Circle { center: cx.new_point(sketch, center)?, radius: radius.into() })
            }
            (Segment::Line(_), None) => return Err(NO_OUTLINE.into()),
        };
        let is_round = !matches!(curve, Op::Line(_));
        let curve = cx.add(curve)?;
        if is_round {
            cx.constrain(Relation::Concentric, &[&curve, original])?;
        }
        // An arc that runs on smoothly from a line has its radius from that.
        let follows_line = |joint: usize, other: usize| {
            is_smooth(joint) && matches!(moved[other % count], Segment::Line(_))
        };
        if !(is_round && (follows_line(at, at + count - 1) || follows_line(at + 1, at + 1))) {
            cx.dimension(Relation::Distance, &[&curve, original], size.clone())?;
        }
        curves.push(curve);
    }
    for at in (0..joints.len()).filter(|&at| is_smooth(at)) {
        let before = (at + count - 1) % count;
        if [at, before].iter().any(|&side| matches!(moved[side], Segment::Round { .. })) {
            cx.constrain(Relation::Tangent, &[&curves[before], &curves[at]])?;
        }
    }
    Ok(())
}
