//! What the judge measures of a solid, from its meshes and not by the code under trial.

use nalgebra::{Point3, Vector3};
use tugcad_model::{Entity, Face, Solid, Surface};

/// Two faces make a wall if they are nearer than this share of the part's length across them.
const WALL: f64 = 0.2;

pub fn radius(surface: &Surface) -> Option<f64> {
    match *surface {
        Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. } => Some(radius),
        Surface::Torus { tube_radius, .. } => Some(tube_radius),
        _ => None,
    }
}

/// The widest angle between the faces at an edge, along its inner points and at its ends.
pub fn crease(solid: &Solid, edge: usize) -> [f64; 2] {
    let &[one, other] = solid.topology.faces_of_edge(edge) else { return [0.0; 2] };
    let normal = |face: usize, point: &Point3<f64>| {
        let mesh = &solid.faces[face].mesh;
        mesh.positions.iter().position(|at| at == point).map(|at| mesh.normals[at])
    };
    let points = &solid.edges[edge].polyline.points;
    let inner = if points.len() > 2 { &points[1..points.len() - 1] } else { points };
    let angle = |point: &Point3<f64>| Some(normal(one, point)?.angle(&normal(other, point)?));
    let ends = points.first().into_iter().chain(points.last());
    [inner.iter().filter_map(angle).fold(0.0, f64::max), ends.filter_map(angle).fold(0.0, f64::max)]
}

/// The radius over most of a face, by how fast its mesh's normals turn.
pub fn mesh_radius(face: &Face) -> f64 {
    let mesh = &face.mesh;
    let triangles = mesh.triangles.iter().filter_map(|corners| {
        let [a, b, c] = corners.map(|corner| mesh.positions[corner as usize]);
        let [l, m, n] = corners.map(|corner| mesh.normals[corner as usize]);
        let sides = nalgebra::Matrix3x2::from_columns(&[b - a, c - a]);
        let turns = nalgebra::Matrix3x2::from_columns(&[m - l, n - l]);
        // The squares of the principal curvatures are the eigenvalues of I⁻¹·III.
        let squares = (sides.transpose() * sides).try_inverse()? * (turns.transpose() * turns);
        let half = squares.trace() / 2.0;
        let tightest = (half + (half * half - squares.determinant()).max(0.0).sqrt()).sqrt();
        Some((1.0 / tightest, (b - a).cross(&(c - a)).norm()))
    });
    let mut triangles: Vec<_> = triangles.collect();
    triangles.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = triangles.iter().map(|(_, area)| area).sum::<f64>() / 2.0;
    let median = triangles.into_iter().find(|(_, area)| {
        left -= area;
        left <= 0.0
    });
    median.map_or(f64::INFINITY, |(radius, _)| radius)
}

/// The face that a ray into the solid from the middle of another meets first, and how far in.
pub fn behind(solid: &Solid, face: usize) -> Option<(usize, f64)> {
    let measure = solid.measure(Entity::face(face));
    let normal = measure.normal?;
    let others = solid.faces.iter().enumerate().filter(|(other, _)| *other != face);
    let hits = others.flat_map(|(other, theirs)| {
        theirs.mesh.triangles.iter().filter_map(move |corners| {
            let [a, b, c] =
                corners.map(|corner| theirs.mesh.positions[corner as usize] - measure.point);
            let sides = [a.cross(&b), b.cross(&c), c.cross(&a)].map(|side| -side.dot(&normal));
            let depth = a.cross(&b).dot(&c) / sides.iter().sum::<f64>();
            (sides.iter().all(|&side| side >= 0.0) && depth > 1e-4).then_some((other, depth))
        })
    });
    hits.min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The parallel face that is close behind a flat one, for the size of that and of the part, and how
/// far behind.
pub fn wall(solid: &Solid, face: usize) -> Option<(usize, f64)> {
    let normal = |face: usize| match solid.faces[face].surface {
        Surface::Plane { frame } => Some(frame * Vector3::z()),
        _ => None,
    };
    let (own, (other, depth)) = (normal(face)?, behind(solid, face)?);
    let across = (solid.bounds.max - solid.bounds.min).dot(&own.abs());
    let is_wall = depth < (WALL * across).min(solid.measure(Entity::face(face)).size.sqrt());
    ((normal(other)? + own).norm() < 1e-6 && is_wall).then_some((other, depth))
}
