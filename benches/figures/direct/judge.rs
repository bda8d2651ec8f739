//! Whether a direct edit ended well, from the surfaces and meshes before and after it.

use super::measure::{behind, crease, mesh_radius, radius, wall};
use super::{Fault, Subject};
use nalgebra::{Point3, Vector3};
use tugcad_direct::{Role, Round};
use tugcad_model::{Carrier, Entity, Face, Snapshot, Solid, Surface};
use tugcad_reactivity::{Dragged, distance_to_face};

/// Sizes that agree to this many millimetres are the same.
const SAME: f64 = 1e-4;
/// A face is at the hand within this share of the hand's way.
const AT_HAND: f64 = 0.01;
/// An edge is tangent below this many radians, and stays so if it opens by less.
const TANGENT: f64 = 0.01;
/// A smooth free-form face is a fillet if its radius is below this share of the part's diagonal.
const FILLET: f64 = 0.05;
/// Its mesh tells that radius to this share.
const ROUGHLY: f64 = 0.15;

/// Sorts the reason for a stop or a refusal by its words, only to count it.
pub fn cause(why: String) -> Fault {
    let causes = [
        ("would vanish", "an edge would vanish"),
        ("would open", "two faces would no longer meet"),
        ("run into", "faces would collide"),
        ("edges that cross", "faces would collide"),
        ("tangent edges", "tangent edges or corners cannot be kept"),
        ("whole part", "only the whole part could move"),
        ("to nothing", "a radius would reach zero"),
        ("reach zero", "a radius would reach zero"),
        ("does not take it there", "no size takes the face to the hand"),
    ];
    (causes.iter().find(|(words, _)| why.contains(words)).map_or("other", |(_, cause)| cause), why)
}

fn require(
    holds: bool,
    cause: &'static str,
    details: impl FnOnce() -> String,
) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err((cause, details())) }
}

fn valid(subject: &Subject, after: &Solid) -> Result<(), Fault> {
    let before = &subject.part.solid;
    let invalid =
        if before.valid == Some(true) { "WRONG: invalid" } else { "invalid, as it is in its file" };
    require(after.valid == Some(true), invalid, String::new)
}

/// The edited solid, if it is valid, has the same faces, and has kept its tangent edges and the
/// sizes of its blends but for those in `resized`.
fn whole<'a>(
    subject: &Subject,
    result: &'a Snapshot,
    resized: &[usize],
) -> Result<&'a Solid, Fault> {
    if let Some(problem) = result.problems.first() {
        return Err(cause(problem.to_string()));
    }
    let before = &*subject.part.solid;
    let is_it = |part: &&tugcad_model::Part| part.solid.faces[0].label == before.faces[0].label;
    let after =
        &*result.parts.iter().find(is_it).ok_or(("WRONG: the part is gone", String::new()))?.solid;
    valid(subject, after)?;
    let labels =
        |solid: &'_ Solid| solid.faces.iter().map(|face| face.label.clone()).collect::<Vec<_>>();
    require(labels(before) == labels(after), "WRONG: other faces", String::new)?;
    for (index, (old, new)) in before.faces.iter().zip(&after.faces).enumerate() {
        let keeps = radius(&old.surface)
            .zip(radius(&new.surface))
            .is_none_or(|(a, b)| (a - b).abs() < SAME);
        let is_blend = subject.analysis.role(index) == Role::Fillet && !resized.contains(&index);
        require(keeps || !is_blend, "WRONG: another fillet changed size", || {
            old.label.to_string()
        })?;
    }
    for edge in
        (0..before.edges.len()).filter(|&edge| before.edges[edge].id != after.edges[edge].id)
    {
        let ([was, at_ends], [is, _]) = (crease(before, edge), crease(after, edge));
        // A short edge may have one inner point, which misses a crease that it already has.
        let was_tangent = was < TANGENT && at_ends < 3.0 * TANGENT;
        require(!was_tangent || is < was + TANGENT, "WRONG: a tangent edge is creased", || {
            format!("{} by {is}", before.edges[edge].label)
        })?;
    }
    Ok(after)
}

fn at_hand(subject: &Subject, after: &Solid, face: usize, by: &Vector3<f64>) -> Result<(), Fault> {
    let spot = subject.part.solid.measure(Entity::face(face)).point;
    let height = |solid: &Solid, point| match Carrier::from_surface(&solid.faces[face].surface) {
        Some(carrier) => carrier.distance(&point).0,
        None => {
            distance_to_face(&solid.faces[face], &point).map_or(f64::NAN, |(distance, _)| distance)
        }
    };
    let miss = (height(after, spot + by) - height(&subject.part.solid, spot)).abs();
    // A free-form face is known by its mesh, which is made again.
    let is_meshed = Carrier::from_surface(&after.faces[face].surface).is_none();
    let allowed =
        AT_HAND * by.norm() + if is_meshed { 5e-4 * after.bounds.diagonal() } else { SAME };
    require(miss < allowed, "WRONG: not at the hand", || format!("by {miss} of {}", by.norm()))
}

pub fn face(
    subject: &Subject,
    dragged: &Dragged,
    face: usize,
    by: &Vector3<f64>,
) -> Result<(), Fault> {
    require(!dragged.changes.is_empty(), "nothing changed", String::new)?;
    let (before, resized) = (&subject.part.solid, subject.analysis.sized_with(face));
    if let Some(hole) = subject.analysis.round(face).filter(|round| round.is_hole)
        && let Ok(after) = grown(&dragged.snapshot, subject, &hole, hole.radius + by.norm())
    {
        valid(subject, after)?;
        let has_them =
            after.faces.iter().map(|it| &it.label).eq(before.faces.iter().map(|it| &it.label));
        require(has_them, "a hole was drilled through other faces", String::new)?;
    }
    let after = whole(subject, &dragged.snapshot, &resized)?;
    for (index, (old, new)) in before.faces.iter().zip(&after.faces).enumerate() {
        if old.id != new.id
            && Carrier::from_surface(&new.surface).is_none()
            && subject.analysis.role(index) == Role::Fillet
            && !resized.contains(&index)
        {
            let (was, is) = (mesh_radius(old), mesh_radius(new));
            let keeps = was > FILLET * before.bounds.diagonal() || (is / was - 1.0).abs() < ROUGHLY;
            require(keeps, "WRONG: a free-form fillet changed size", || {
                format!("{} from {was} to {is}", old.label)
            })?;
        }
    }
    at_hand(subject, after, face, by)
}

/// A hole that grows into other faces is drilled, so its solid may have other faces.
pub fn hole(subject: &Subject, result: &Snapshot, hole: &Round) -> Result<(), Fault> {
    if let Some(problem) = result.problems.first() {
        return Err(cause(problem.to_string()));
    }
    valid(subject, grown(result, subject, hole, 1.1 * hole.radius)?)
}

/// The solid in which a hole has some radius.
fn grown<'a>(
    result: &'a Snapshot,
    subject: &Subject,
    hole: &Round,
    wanted: f64,
) -> Result<&'a Solid, Fault> {
    let wall = &subject.part.solid.faces[hole.faces[0]].label;
    let has_grown = |face: &Face| {
        face.label.constituents().contains(&wall)
            && radius(&face.surface).is_some_and(|now| (now - wanted).abs() < SAME)
    };
    let part = result.parts.iter().find(|part| part.solid.faces.iter().any(has_grown));
    Ok(&part.ok_or(("WRONG: not at the diameter", String::new()))?.solid)
}

pub fn stretch(
    subject: &Subject,
    dragged: &Dragged,
    face: usize,
    by: &Vector3<f64>,
) -> Result<(), Fault> {
    let (before, after) = (&*subject.part.solid, whole(subject, &dragged.snapshot, &[])?);
    at_hand(subject, after, face, by)?;
    let length = |solid: &Solid| (solid.bounds.max - solid.bounds.min).dot(&by.normalize().abs());
    require(
        length(after) > length(before) + 0.5 * by.norm(),
        "the part is hardly longer",
        String::new,
    )?;
    let analysis = after.analyse();
    for index in 0..before.faces.len() {
        let label = || before.faces[index].label.to_string();
        if let Some(hole) = subject.analysis.round(index).filter(|round| round.is_hole) {
            let is_whole = |now: Round| {
                now.faces.len() >= hole.faces.len() && (now.radius - hole.radius).abs() < SAME
            };
            require(
                analysis.round(index).is_some_and(is_whole),
                "a hole is no longer round",
                label,
            )?;
        }
        if let Some((other, thickness)) = wall(before, index) {
            let now = match [index, other].map(|face| after.faces[face].surface) {
                [Surface::Plane { frame: a }, Surface::Plane { frame: b }] => {
                    -a.inverse_transform_point(&(b * Point3::origin())).z
                }
                _ => behind(after, index).map_or(f64::NAN, |(_, depth)| depth),
            };
            require(
                (now - thickness).abs() < 0.01 * thickness,
                "a wall changed thickness",
                || format!("{} from {thickness} to {now}", label()),
            )?;
        }
    }
    Ok(())
}
