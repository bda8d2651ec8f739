//! Makes a face's mesh follow its carried edges and its moved surface.

use super::points::{Guess, Side, solve};
use super::{Shown, planar};
use nalgebra::{Point3, Vector3};
use tugcad_model::{FaceMesh, Site, Surface};

/// The inside of a curved face follows about this many points of its boundary.
const ANCHORS: usize = 16;

/// False if the face has turned inside out.
pub(super) fn carry(shown: &mut Shown, face: usize, side: Option<Side<'_>>, slack: f64) -> bool {
    let solid = &shown.part.solid;
    let (old, edges) = (&solid.faces[face].mesh, solid.topology.edges_of_face(face));
    let mesh = shown.faces.edit(face, || old.clone());
    mesh.triangles.clone_from(&old.triangles);
    mesh.normals.clone_from(&old.normals);
    let mut has_inside = false;
    for ((new, old), site) in mesh.positions.iter_mut().zip(&old.positions).zip(&old.sites) {
        let along = |slot: u32| shown.edges.get(edges[slot as usize]);
        let moved = match *site {
            Site::Edge { slot, sample } => along(slot).and_then(|edge| edge.get(sample as usize)),
            Site::Vertex { slot, last: true } => along(slot).and_then(|edge| edge.last()),
            Site::Vertex { slot, last: false } => along(slot).and_then(|edge| edge.first()),
            Site::Face => {
                has_inside = true;
                None
            }
        };
        *new = *moved.unwrap_or(old);
    }
    let sides = side.as_slice();
    if has_inside {
        carry_inside(old, mesh, sides, slack);
    }
    let Some(shift) = mesh.positions.first().map(|first| first - old.positions[0]) else {
        return true;
    };
    let mut pairs = mesh.positions.iter().zip(&old.positions);
    if pairs.all(|(new, old)| (new - old - shift).amax() < 1e-3 * slack) {
        return true;
    }
    let normal_at = |point: &Point3<f64>, old: &Vector3<f64>| {
        let (distance, normal) = side?.new.distance(point);
        distance.is_finite().then(|| if normal.dot(old) < -0.9 { -normal } else { normal })
    };
    if let Surface::Plane { .. } = solid.faces[face].surface {
        let normal = normal_at(&mesh.positions[0], &old.normals[0]).unwrap_or(old.normals[0]);
        mesh.normals.fill(normal);
        return planar::unfold(old, mesh, &normal);
    }
    for (normal, point) in mesh.normals.iter_mut().zip(&mesh.positions) {
        *normal = normal_at(point, normal).unwrap_or(*normal);
    }
    let areas = mesh.triangles.iter().map(|corners| {
        let [a, b, c] = corners.map(|corner| mesh.positions[corner as usize]);
        (b - a).cross(&(c - a)).dot(&mesh.normals[corners[0] as usize])
    });
    let (net, all) = areas.fold((0.0, 0.0), |(net, all), area| (net + area, all + area.abs()));
    net >= 0.5 * all
}

/// Each inner point slips as the boundary near it has, and is then put back on the surface.
fn carry_inside(old: &FaceMesh, mesh: &mut FaceMesh, sides: &[Side<'_>], slack: f64) {
    let on_boundary = |at: &usize| old.sites[*at] != Site::Face;
    let boundary: Vec<_> = (0..old.sites.len()).filter(on_boundary).collect();
    let anchors = boundary.iter().step_by(boundary.len() / ANCHORS + 1);
    let anchors: Vec<_> = anchors
        .map(|&at| {
            (old.positions[at], Guess::new(sides, &old.positions[at]).slip_to(&mesh.positions[at]))
        })
        .collect();
    let width = anchors.iter().map(|(at, _)| (at - anchors[0].0).norm()).fold(slack, f64::max);
    let is_even = anchors.iter().all(|(_, slip)| (slip - anchors[0].1).amax() < 1e-3 * slack);
    let anchors = &anchors[..if is_even { anchors.len().min(1) } else { anchors.len() }];
    for at in (0..old.sites.len()).filter(|at| !on_boundary(at)) {
        let point = &old.positions[at];
        let (mut slip, mut total) = (Vector3::zeros(), f64::MIN_POSITIVE);
        for (anchor, its_slip) in anchors {
            let weight = 1.0 / ((anchor - point).norm_squared() + 1e-12);
            (slip, total) = (slip + its_slip * weight, total + weight);
        }
        let start = Guess::new(sides, point).slipped(&(slip / total));
        let is_near =
            |solved: &Point3<f64>| (solved - start).norm() < (start - point).norm() + width;
        mesh.positions[at] = solve(sides, point, start, slack).filter(is_near).unwrap_or(start);
    }
}
