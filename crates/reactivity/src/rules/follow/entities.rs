//! From held entities to the faces that they stand for, and the readings that an entity has as a whole.

use super::choose::{Choice, among};
use super::fit::Fit;
use super::goal::{Goal, GoalKind};
use super::operations::{Rank, rim_attempts};
use super::probe::{SurfaceProbe, spread};
use super::sensitivities::Sensitivities;
use super::solve::Following;
use crate::lists::distinct;
use crate::lists::least;
use crate::rules::{Held, Hold, sketched};
use crate::thresholds::ALIGNED;
use nalgebra::Point3;
use std::sync::Arc;
use tugcad_model::{Axis, EdgeCurve, Kind, Op, Surface, Tag, nearest_on};
use tugcad_model::{blend_behind, lineage};

/// One surface of a held entity.
pub(super) struct HeldSurface {
    pub(super) held: Held,
    pub(super) probe: Arc<SurfaceProbe>,
    /// How it must follow, where the entity and not the face decides that.
    pub(super) kind: Option<GoalKind>,
}

impl HeldSurface {
    /// Its goal when nothing moves it.
    pub(super) fn unmoved(&self) -> Goal {
        Goal::new(&self.probe, self.kind.unwrap_or(GoalKind::Spot))
    }
}

fn surfaces_of_face(
    sensitivities: &Sensitivities<'_>,
    held: &Held,
    face: usize,
) -> Vec<HeldSurface> {
    let surfaces = sensitivities.surfaces(&held.part);
    let points = [vec![held.spot], spread(&surfaces, face)].concat();
    let probes = SurfaceProbe::all(&surfaces, face, &points).into_iter();
    probes.map(|probe| HeldSurface { held: held.clone(), probe, kind: None }).collect()
}

/// One for each constituent of each face at an entity.
pub(super) fn held_surfaces(sensitivities: &Sensitivities<'_>, held: &Held) -> Vec<HeldSurface> {
    let faces = held.part.solid.faces_at(held.entity).into_iter();
    let all = faces.flat_map(|face| surfaces_of_face(sensitivities, held, face));
    let is_fillet = |gripped: &HeldSurface| {
        blend_behind(&gripped.probe.label).is_some_and(|l| Tag::of(l) == Tag::FILLET)
    };
    let (fillets, mut surfaces): (Vec<_>, Vec<_>) = all.partition(is_fillet);
    let sides: Vec<_> = surfaces.iter().map(|gripped| gripped.probe.before[0].1).collect();
    for fillet in fillets {
        // Where a fillet runs into a face, that face takes the hand's motion along the normal.
        if sides.iter().any(|side| side.dot(&fillet.probe.before[0].1) > ALIGNED) {
            surfaces.extend(contact(&fillet));
        } else {
            surfaces.push(fillet);
        }
    }
    surfaces
}

/// The surface by which the edge where a fillet ends follows the hand across itself.
fn contact(fillet: &HeldSurface) -> Option<HeldSurface> {
    let HeldSurface { held, probe, .. } = fillet;
    let radius =
        Some(probe.start.radius()).filter(|&r| r > 0.0 && held.entity.kind == Kind::Edge)?;
    let spot = held.part.placement.inverse_transform_point(&held.spot);
    let points = &held.part.solid.edges[held.entity.index].polyline.points;
    let ends = &points[nearest_on(points, &spot)?.0..];
    let across = probe.before[0].1.cross(&(held.part.placement * (ends[1] - ends[0])));
    let step = across.try_normalize(0.0)? * (0.05 * radius);
    let probe = probe.at(vec![held.spot + step, held.spot - step])?;
    Some(HeldSurface { held: held.clone(), probe, kind: Some(GoalKind::Contact(10.0)) })
}

/// The goals that keep a pinned entity where it is.
pub(super) fn pins(sensitivities: &Sensitivities<'_>, pin: &Held) -> Vec<Goal> {
    let (surfaces, solid) = (sensitivities.surfaces(&pin.part), &pin.part.solid);
    let points: Vec<Point3<f64>> = match pin.entity.kind {
        Kind::Face => spread(&surfaces, pin.entity.index),
        Kind::Edge => {
            let points = &solid.edges[pin.entity.index].polyline.points;
            let some = points.iter().step_by(points.len() / 4 + 1).chain(points.last());
            some.map(|point| pin.part.placement * point).collect()
        }
        Kind::Vertex => vec![pin.spot],
    };
    let faces = solid.faces_at(pin.entity).into_iter();
    let probes = faces.flat_map(|face| SurfaceProbe::all(&surfaces, face, &points));
    probes.map(|probe| Goal::new(&probe, GoalKind::Stay)).collect()
}

/// The wall of the hole or boss whose rim is held, even if that rim is filleted or chamfered.
pub(super) fn wall_at(sensitivities: &Sensitivities<'_>, held: &Held) -> Option<usize> {
    let (solid, surfaces) = (&held.part.solid, sensitivities.surfaces(&held.part));
    let topology = &solid.topology;
    let is_curved = |edge: usize| !matches!(solid.edges[edge].curve, EdgeCurve::Line { .. });
    let is_rim = match held.entity.kind {
        Kind::Face => false,
        Kind::Edge => is_curved(held.entity.index) && !topology.is_seam(held.entity.index),
        Kind::Vertex => {
            let mut edges = topology.edges_of_vertex(held.entity.index).iter();
            edges.all(|&edge| is_curved(edge) || topology.is_seam(edge))
        }
    };
    if !is_rim {
        return None;
    }
    let is_wall = |&face: &usize| {
        let label = solid.faces[face].label.constituents()[0];
        let first = lineage(label).last().unwrap_or(label);
        let is_circle = |id: &tugcad_model::Id| {
            sensitivities
                .resolved
                .document()
                .node(id)
                .is_some_and(|node| matches!(node.op, Op::Circle(_)))
        };
        let goes_round =
            sensitivities.resolved.document().face_label(first).is_some_and(|it| it.is_round)
                || first.word().is_some_and(is_circle)
                || topology.edges_of_face(face).iter().any(|&edge| topology.is_seam(edge));
        let is_round =
            matches!(solid.faces[face].surface, Surface::Cylinder { .. } | Surface::Cone { .. });
        is_round && goes_round && blend_behind(label).is_none()
    };
    let with_sides = solid.faces_at(held.entity).into_iter().flat_map(|face| {
        let sides = surfaces.blends(&solid.faces[face].label).flat_map(|blend| &blend.supports);
        sides.filter_map(|side| surfaces.face_of(side)).chain([face]).collect::<Vec<_>>()
    });
    let radius = |&face: &usize| match solid.faces[face].surface {
        Surface::Cylinder { radius, .. } => radius,
        _ => f64::MAX,
    };
    least(with_sides.filter(is_wall), radius)
}

/// The ways to move a wall without changing it.
pub(super) fn positions(
    sensitivities: &Sensitivities<'_>,
    held: &Held,
    wall: usize,
    most: usize,
) -> Vec<Choice> {
    let Some(gripped) = surfaces_of_face(sensitivities, held, wall).into_iter().next() else {
        return Vec::new();
    };
    let attempts = rim_attempts(sensitivities.resolved, &gripped.probe.label);
    among(sensitivities, &gripped, &attempts, most).unwrap_or_default()
}

/// The readings of rims as positions, or of two edges as the point where they meet.
pub(super) fn whole_readings(
    sensitivities: &Sensitivities<'_>,
    hold: &Hold,
    most: usize,
) -> Vec<Following> {
    let held = hold.held();
    let Some(walls) =
        held.iter().map(|held| wall_at(sensitivities, held)).collect::<Option<Vec<_>>>()
    else {
        return Vec::from_iter(corner(sensitivities, hold));
    };
    let all =
        held.iter().zip(&walls).map(|(held, &wall)| positions(sensitivities, held, wall, most));
    let all: Vec<_> = all.collect();
    let reading = |rank: usize| {
        let choices: Vec<_> = all.iter().map(|choices| &choices[rank]).collect();
        let goals = choices.iter().map(|choice| choice.goal.clone()).collect();
        let variables = distinct(choices.iter().flat_map(|choice| choice.variables.clone()));
        let fit = super::with_pins(sensitivities, hold, goals, variables)?;
        let steps = distinct(choices.iter().flat_map(|choice| choice.goal.probe.steps()));
        let axis = Axis::of_surface(&held[0].part.solid.faces[walls[0]].surface)?;
        let center = axis.moved(&held[0].part.placement).foot(&held[0].spot);
        let placed =
            choices[0].placed.as_ref().filter(|_| held.len() == 1 && hold.pinned().is_empty());
        Some(
            Following::new(sensitivities, &held[0], fit, steps, Rank::Rim.rationale())
                .of_rim(&held[0], center, placed),
        )
    };
    (0..all.iter().map(Vec::len).min().unwrap_or(0)).filter_map(reading).collect()
}

/// Two edges move the sketch point at which their curves join, and the face that they share.
fn corner(sensitivities: &Sensitivities<'_>, hold: &Hold) -> Option<Following> {
    let [one, other] = hold.held() else { return None };
    let (resolved, solid) = (sensitivities.resolved, &one.part.solid);
    if one.part.id != other.part.id || [one, other].iter().any(|h| h.entity.kind != Kind::Edge) {
        return None;
    }
    let [a, b] = [one, other].map(|held| solid.faces_at(held.entity));
    let labels =
        |faces: &[usize]| faces.iter().map(|&at| &solid.faces[at].label).collect::<Vec<_>>();
    let (shared, own): (Vec<_>, Vec<_>) = a.iter().chain(&b).copied().partition(|&face| {
        [&a, &b].iter().all(|faces| labels(faces).contains(&&solid.faces[face].label))
    });
    let (&[first, second], Some(&shared)) = (&own[..], shared.first()) else { return None };
    let [first_label, second_label] =
        [first, second].map(|at| solid.faces[at].label.constituents()[0]);
    let step = Some(first_label.operation()).filter(|&step| step == second_label.operation())?;
    let curves =
        [first_label, second_label].map(|label| sketched::named_by(resolved, label).next());
    let frame = one.frame_of(resolved, step)?;
    let joints = sketched::joint(resolved, step, [curves[0]?, curves[1]?]).into_iter();
    let joints = joints.filter_map(|id| Some((frame * resolved.point(&id)?.position(), id)));
    let (near, point) = least(joints, |(at, _)| (at - one.spot).norm() + (at - other.spot).norm())?;

    let surfaces_at = |spot| {
        let held = Held { spot, ..one.clone() };
        [first, second, shared]
            .map(|face| surfaces_of_face(sensitivities, &held, face).into_iter().next())
    };
    let [Some(a), Some(b), Some(c)] = surfaces_at(near) else { return None };
    let sample = |face: usize, at: &Point3<f64>| [&a, &b, &c][face].probe.start.distance(at);
    let spot = tugcad_geometry::Intersection::new(3, 1e-10, sample).solve(&near)?.point;
    let [Some(first), Some(second), Some(shared)] = surfaces_at(spot) else { return None };
    let lift = super::choose::choices(sensitivities, &shared, 1)
        .ok()
        .and_then(|mut choices| choices.pop());
    let (lifted, lifts) = lift.map_or((shared.unmoved(), Vec::new()), |c| (c.goal, c.variables));
    let goals = vec![first.unmoved(), second.unmoved(), lifted];
    let variables = [sensitivities.sketch(step, &point).free, lifts.clone()].concat();
    // A point that its constraints hold leaves the corner to the dimensions of its two faces.
    let moves = |fit: &Fit| fit.free.len() == 2 + usize::from(!lifts.is_empty());
    let fit = super::with_pins(sensitivities, hold, goals, variables).filter(moves)?;
    Some(Following::new(
        sensitivities,
        &first.held,
        fit,
        vec![step.clone()],
        "the sketch point where two curves join",
    ))
}
