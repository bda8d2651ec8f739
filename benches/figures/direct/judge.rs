//! Whether a direct edit ended well, from the surfaces and meshes before and after it.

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
/// Two faces make a wall if they are nearer than this share of the part's length across them.
const WALL: f64 = 0.2;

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

fn radius(surface: &Surface) -> Option<f64> {
    match *surface {
        Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. } => Some(radius),
        Surface::Torus { tube_radius, .. } => Some(tube_radius),
        _ => None,
    }
}

/// The widest angle between the faces at an edge, along its inner points.
fn crease(solid: &Solid, edge: usize) -> f64 {
    let &[one, other] = solid.topology.faces_of_edge(edge) else { return 0.0 };
    let normal = |face: usize, point: &Point3<f64>| {
        let mesh = &solid.faces[face].mesh;
        mesh.positions.iter().position(|at| at == point).map(|at| mesh.normals[at])
    };
    let points = &solid.edges[edge].polyline.points;
    let inner = if points.len() > 2 { &points[1..points.len() - 1] } else { points };
    inner
        .iter()
        .filter_map(|point| Some(normal(one, point)?.angle(&normal(other, point)?)))
        .fold(0.0, f64::max)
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
        let (was, is) = (crease(before, edge), crease(after, edge));
        require(was > TANGENT || is < was + TANGENT, "WRONG: a tangent edge is creased", || {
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
    at_hand(
        subject,
        whole(subject, &dragged.snapshot, &subject.analysis.sized_with(face))?,
        face,
        by,
    )
}

/// A hole that grows into other faces is drilled, so its solid may have other faces.
pub fn hole(subject: &Subject, result: &Snapshot, hole: &Round) -> Result<(), Fault> {
    if let Some(problem) = result.problems.first() {
        return Err(cause(problem.to_string()));
    }
    let wall = &subject.part.solid.faces[hole.faces[0]].label;
    let has_grown = |face: &Face| {
        face.label.constituents().contains(&wall)
            && radius(&face.surface).is_some_and(|now| (now - 1.1 * hole.radius).abs() < SAME)
    };
    let part = result.parts.iter().find(|part| part.solid.faces.iter().any(has_grown));
    valid(subject, &part.ok_or(("WRONG: not at the diameter", String::new()))?.solid)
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
            let [Surface::Plane { frame: a }, Surface::Plane { frame: b }] =
                [index, other].map(|face| after.faces[face].surface)
            else {
                continue;
            };
            let now = -a.inverse_transform_point(&(b * Point3::origin())).z;
            require(
                (now - thickness).abs() < 0.01 * thickness,
                "a wall changed thickness",
                || format!("{} from {thickness} to {now}", label()),
            )?;
        }
    }
    Ok(())
}

/// The parallel face that a ray into the solid from a flat face meets first, if that is close
/// behind it for the size of the face and of the part, and how far behind.
fn wall(solid: &Solid, face: usize) -> Option<(usize, f64)> {
    let Surface::Plane { frame } = solid.faces[face].surface else { return None };
    let (measure, normal) = (solid.measure(Entity::face(face)), frame * Vector3::z());
    let hits = solid.faces.iter().enumerate().flat_map(|(other, theirs)| {
        theirs.mesh.triangles.iter().filter_map(move |corners| {
            let [a, b, c] =
                corners.map(|corner| theirs.mesh.positions[corner as usize] - measure.point);
            let sides = [a.cross(&b), b.cross(&c), c.cross(&a)].map(|side| -side.dot(&normal));
            let depth = a.cross(&b).dot(&c) / sides.iter().sum::<f64>();
            (sides.iter().all(|&side| side >= 0.0) && depth > SAME).then_some((other, depth))
        })
    });
    let (other, depth) = hits.min_by(|a, b| a.1.total_cmp(&b.1))?;
    let Surface::Plane { frame: theirs } = solid.faces[other].surface else { return None };
    let across = (solid.bounds.max - solid.bounds.min).dot(&normal.abs());
    let is_wall = depth < (WALL * across).min(measure.size.sqrt());
    ((theirs * Vector3::z() + normal).norm() < 1e-6 && is_wall).then_some((other, depth))
}
