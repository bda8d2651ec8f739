//! Enlarges holes by cutting, where they grow into other faces. Each new wall keeps its hole's label.

use crate::build::combine;
use crate::build::prelude::*;
use tugcad_direct::{Analysis, Round};
use tugcad_model::ops::Combination;
use tugcad_model::{Surface, across, frame};

/// A drill's end is looked for in so many steps, as far as its radius beyond the hole.
const STEPS: u32 = 8;

/// The holes that some faces are the walls of, if they all are, and all would grow.
pub(super) fn growing(analysis: &Analysis, faces: &[usize], radius: f64) -> Option<Vec<Round>> {
    let hole = |&face: &usize| analysis.round(face).filter(|it| it.is_hole && it.radius < radius);
    let holes = faces.iter().map(hole).collect::<Option<Vec<_>>>()?;
    Some(
        holes
            .into_iter()
            .zip(faces)
            .filter(|(hole, face)| hole.faces[0] == **face)
            .map(|it| it.0)
            .collect(),
    )
}

/// None unless the solid stays valid and in one piece.
pub(super) fn enlarged(
    body: &Body,
    holes: &[Round],
    radius: f64,
    id: &Id,
    context: &BuildContext<'_>,
) -> Option<Body> {
    let analysis = body.shape.analysis().ok()?;
    let drills = holes.iter().map(|hole| drill(body, analysis, hole, radius, id));
    let drills = drills.collect::<Option<Vec<_>>>()?;
    let tools: Vec<_> = drills.iter().map(|drill| (id, drill)).collect();
    let cut = combine(Combination::Cut { unify: true }, body, &tools, context).ok()?;
    let has_wall = |drill: &Body| {
        let walls = drill.labels.all(Kind::Face).iter().filter(|label| label.operation() != id);
        walls.into_iter().all(|wall| cut.has(&wall.clone().into()))
    };
    let is_sound = cut.shape.solid_count() == body.shape.solid_count() && cut.shape.is_valid();
    (is_sound && drills.iter().all(has_wall)).then_some(cut)
}

fn drill(body: &Body, analysis: &Analysis, hole: &Round, radius: f64, id: &Id) -> Option<Body> {
    let [back, ahead] =
        [-hole.axis, hole.axis].map(|way| reach(body, analysis, hole, &way, radius));
    let place = frame(hole.center - hole.axis * back?, hole.axis, None)?;
    let shape = occt::cylinder(radius, back? + ahead?).ok()?.moved(&place);
    let is_wall = |face| matches!(shape.face_geometry(face), Surface::Cylinder { .. });
    Some(Body::from_rule(shape.clone(), &[], id, |entity, _| {
        (entity.kind == Kind::Face && is_wall(entity.index))
            .then(|| body.label(Entity::face(hole.faces[0])).clone())
    }))
}

/// How far a drill goes from a hole's middle: to where the hole ends square, or else until its rim
/// is clear of the solid, so that it leaves no lip.
fn reach(
    body: &Body,
    analysis: &Analysis,
    hole: &Round,
    way: &Vector3<f64>,
    radius: f64,
) -> Option<f64> {
    let (half, brep) = (hole.length / 2.0, analysis.brep());
    let topology = body.shape.topology();
    let edges = hole.faces.iter().flat_map(|&face| topology.edges_of_face(face));
    let at_end = edges.filter(|&&edge| {
        brep.edges[edge].points.iter().all(|at| (at - hole.center).dot(way) > 0.5 * half)
    });
    let beyond: Vec<_> = at_end
        .flat_map(|&edge| brep.faces_of(edge))
        .filter(|face| !hole.faces.contains(face))
        .collect();
    let is_square = |&face: &usize| match body.shape.face_geometry(face) {
        Surface::Plane { frame } => (frame * Vector3::z()).cross(way).norm() < 1e-6,
        _ => false,
    };
    if !beyond.is_empty() && beyond.iter().all(is_square) {
        return Some(half);
    }
    let [x, y] = across(way);
    (1..=STEPS).map(|step| half + radius * f64::from(step) / f64::from(STEPS)).find(|&reach| {
        let mut rim = (0..12)
            .map(|step| f64::from(step * 30).to_radians())
            .map(|angle| hole.center + way * reach + (x * angle.cos() + y * angle.sin()) * radius);
        rim.all(|point| body.shape.contains(&point).is_ok_and(|inside| !inside))
    })
}
