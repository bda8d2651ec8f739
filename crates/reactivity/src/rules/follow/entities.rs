//! From held entities to the faces that they stand for, and the readings that an entity has as a whole.

use super::choose::{Choice, among};
use super::fit::Fit;
use super::goal::{Goal, Manner};
use super::operations::rim_attempts;
use super::solve::Following;
use super::study::Study;
use super::watch::{Watch, spread};
use crate::lists::distinct;
use crate::lists::least;
use crate::rules::{Held, Hold, sketched};
use crate::surface::{blend_behind, lineage};
use nalgebra::Point3;
use std::sync::Arc;
use tugcad_model::{Axis, EdgeCurve, Kind, Op, Surface, nearest_on};

/// One surface of a held entity.
pub(super) struct Grip {
    pub(super) held: Held,
    pub(super) watch: Arc<Watch>,
    /// How it must follow, where the entity and not the face decides that.
    pub(super) manner: Option<Manner>,
}

impl Grip {
    /// Its goal when nothing moves it.
    pub(super) fn unmoved(&self) -> Goal {
        Goal::new(&self.watch, self.manner.unwrap_or(Manner::Spot))
    }
}

fn grips_on(study: &Study<'_>, held: &Held, face: usize) -> Vec<Grip> {
    let surfaces = study.surfaces(&held.part);
    let probes = [vec![held.spot], spread(&surfaces, face)].concat();
    let watches = Watch::all(&surfaces, face, &probes).into_iter();
    watches.map(|watch| Grip { held: held.clone(), watch, manner: None }).collect()
}

/// A grip for each constituent of each face at an entity.
pub(super) fn grips(study: &Study<'_>, held: &Held) -> Vec<Grip> {
    let faces = held.part.solid.faces_at(held.entity).into_iter();
    let all = faces.flat_map(|face| grips_on(study, held, face));
    let is_fillet = |grip: &Grip| blend_behind(&grip.watch.label).is_some_and(|l| l.tag() == b"FF");
    let (fillets, mut grips): (Vec<_>, Vec<_>) = all.partition(is_fillet);
    let sides: Vec<_> = grips.iter().map(|grip| grip.watch.before[0].1).collect();
    for fillet in fillets {
        // Where a fillet runs into a face, that face takes the hand's motion along the normal.
        if sides.iter().any(|side| side.dot(&fillet.watch.before[0].1) > 0.999) {
            grips.extend(contact(&fillet));
        } else {
            grips.push(fillet);
        }
    }
    grips
}

/// The grip by which the edge where a fillet ends follows the hand across itself.
fn contact(fillet: &Grip) -> Option<Grip> {
    let Grip { held, watch, .. } = fillet;
    let radius =
        Some(watch.start.radius()).filter(|&r| r > 0.0 && held.entity.kind == Kind::Edge)?;
    let spot = held.part.placement.inverse_transform_point(&held.spot);
    let points = &held.part.solid.edges[held.entity.index].polyline.points;
    let ends = &points[nearest_on(points, &spot)?.0..];
    let across = watch.before[0].1.cross(&(held.part.placement * (ends[1] - ends[0])));
    let step = across.try_normalize(0.0)? * (0.05 * radius);
    let watch = watch.at(vec![held.spot + step, held.spot - step])?;
    Some(Grip { held: held.clone(), watch, manner: Some(Manner::Contact(10.0)) })
}

/// The goals that keep a pinned entity where it is.
pub(super) fn pins(study: &Study<'_>, pin: &Held) -> Vec<Goal> {
    let (surfaces, solid) = (study.surfaces(&pin.part), &pin.part.solid);
    let probes: Vec<Point3<f64>> = match pin.entity.kind {
        Kind::Face => spread(&surfaces, pin.entity.index),
        Kind::Edge => {
            let points = &solid.edges[pin.entity.index].polyline.points;
            let some = points.iter().step_by(points.len() / 4 + 1).chain(points.last());
            some.map(|point| pin.part.placement * point).collect()
        }
        Kind::Vertex => vec![pin.spot],
    };
    let faces = solid.faces_at(pin.entity).into_iter();
    let watches = faces.flat_map(|face| Watch::all(&surfaces, face, &probes));
    watches.map(|watch| Goal::new(&watch, Manner::Stay)).collect()
}

/// The wall of the hole or boss whose rim is held, even if that rim is filleted or chamfered.
pub(super) fn wall_at(study: &Study<'_>, held: &Held) -> Option<usize> {
    let (solid, surfaces) = (&held.part.solid, study.surfaces(&held.part));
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
    is_rim.then_some(())?;
    let is_wall = |&face: &usize| {
        let label = solid.faces[face].label.constituents()[0];
        let first = lineage(label).last().unwrap_or(label);
        let is_circle = |id: &tugcad_model::Id| {
            study.resolved.document().node(id).is_some_and(|node| matches!(node.op, Op::Circle(_)))
        };
        let goes_round = first.tag() == b"FH"
            || first.word().is_some_and(|word| word == "side" || is_circle(word))
            || topology.edges_of_face(face).iter().any(|&edge| topology.is_seam(edge));
        let is_round =
            matches!(solid.faces[face].surface, Surface::Cylinder { .. } | Surface::Cone { .. });
        is_round && goes_round && blend_behind(label).is_none()
    };
    let with_sides = solid.faces_at(held.entity).into_iter().flat_map(|face| {
        let sides = surfaces.sides_of(&solid.faces[face].label).flatten();
        sides.filter_map(|side| surfaces.face_of(side)).chain([face]).collect::<Vec<_>>()
    });
    let radius = |&face: &usize| match solid.faces[face].surface {
        Surface::Cylinder { radius, .. } => radius,
        _ => f64::MAX,
    };
    least(with_sides.filter(is_wall), radius)
}

/// The ways to move a wall without changing it.
pub(super) fn positions(study: &Study<'_>, held: &Held, wall: usize, most: usize) -> Vec<Choice> {
    let Some(grip) = grips_on(study, held, wall).into_iter().next() else { return Vec::new() };
    let attempts = rim_attempts(study.resolved, &grip.watch.label);
    among(study, &grip, &attempts, most).unwrap_or_default()
}

/// The readings of rims as positions, or of two edges as the point where they meet.
pub(super) fn whole_readings(study: &Study<'_>, hold: &Hold, most: usize) -> Vec<Following> {
    let held = hold.held();
    let Some(walls) = held.iter().map(|held| wall_at(study, held)).collect::<Option<Vec<_>>>()
    else {
        return Vec::from_iter(corner(study, hold));
    };
    let all = held.iter().zip(&walls).map(|(held, &wall)| positions(study, held, wall, most));
    let all: Vec<_> = all.collect();
    let reading = |rank: usize| {
        let choices: Vec<_> = all.iter().map(|choices| &choices[rank]).collect();
        let goals = choices.iter().map(|choice| choice.goal.clone()).collect();
        let levers = distinct(choices.iter().flat_map(|choice| choice.levers.clone()));
        let fit = super::with_pins(study, hold, goals, levers)?;
        let steps = distinct(choices.iter().flat_map(|choice| choice.goal.watch.steps()));
        let axis = Axis::of_surface(&held[0].part.solid.faces[walls[0]].surface)?;
        let center = axis.moved(&held[0].part.placement).foot(&held[0].spot);
        let placed =
            choices[0].placed.as_ref().filter(|_| held.len() == 1 && hold.pinned().is_empty());
        Some(Following::new(study, &held[0], fit, steps).of_rim(&held[0], center, placed))
    };
    (0..all.iter().map(Vec::len).min().unwrap_or(0)).filter_map(reading).collect()
}

/// Two edges move the sketch point at which their curves join, and the face that they share.
fn corner(study: &Study<'_>, hold: &Hold) -> Option<Following> {
    let [one, other] = hold.held() else { return None };
    let (resolved, solid) = (study.resolved, &one.part.solid);
    (one.part.id == other.part.id && [one, other].iter().all(|h| h.entity.kind == Kind::Edge))
        .then_some(())?;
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

    let grips_at = |spot| {
        let held = Held { spot, ..one.clone() };
        [first, second, shared].map(|face| grips_on(study, &held, face).into_iter().next())
    };
    let mut spot = near;
    for _ in 0..6 {
        let mut equations = crate::linear::Equations::default();
        for grip in grips_at(spot) {
            let (distance, normal) = grip?.watch.before[0];
            equations.add(distance, &normal);
        }
        spot += equations.step();
    }
    let [Some(first), Some(second), Some(shared)] = grips_at(spot) else { return None };
    let lift = super::choose::choices(study, &shared, 1).ok().and_then(|mut choices| choices.pop());
    let (lifted, lifts) = lift.map_or((shared.unmoved(), Vec::new()), |c| (c.goal, c.levers));
    let goals = vec![first.unmoved(), second.unmoved(), lifted];
    let levers = [study.sketch(step, &point).free, lifts.clone()].concat();
    // A point that its constraints hold leaves the corner to the dimensions of its two faces.
    let moves = |fit: &Fit| fit.free.len() == 2 + usize::from(!lifts.is_empty());
    let fit = super::with_pins(study, hold, goals, levers).filter(moves)?;
    Some(Following::new(study, &first.held, fit, vec![step.clone()]))
}
