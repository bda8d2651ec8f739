//! Meshes whose points all move in proportion to one number. Two carried pictures show that they do,
//! and any other is then a sum, with no resolved model and no solve.

use super::{Shown, next_stamp};
use nalgebra::{Point3, Vector3};
use tugcad_model::Snapshot;

/// Points that stray from a straight line by this share of the part's size cannot be morphed.
const STRAIGHT: f64 = 2e-9;

pub(crate) struct LinearMorph {
    shown: Vec<Shown>,
    rates: Vec<Rates>,
}

/// How fast the points of a part's moving entities go.
#[derive(Default)]
struct Rates {
    origin: Vector3<f64>,
    faces: Vec<(usize, Vec<Vector3<f64>>)>,
    /// Those among `faces` that change their shape, and so may fold.
    deforming: Vec<usize>,
    edges: Vec<(usize, Vec<Vector3<f64>>)>,
    vertices: Vec<(usize, Vector3<f64>)>,
}

impl LinearMorph {
    /// From the pictures at `step` and at twice that.
    pub(crate) fn new(near: &[Shown], far: &[Shown], step: f64) -> Option<Self> {
        let rates = near.iter().zip(far).map(|(near, far)| Rates::new(near, far, step));
        Some(Self { rates: rates.collect::<Option<_>>()?, shown: far.to_vec() })
    }

    pub(crate) fn shown(&self) -> &[Shown] {
        &self.shown
    }

    /// Whether the meshes could go to `at`. If a face would fold, they stay.
    pub(crate) fn go(&mut self, at: f64) -> bool {
        if self.rates.iter().zip(&self.shown).any(|(rates, shown)| rates.fold(shown, at)) {
            return false;
        }
        let advance = |new: &mut [Point3<f64>], old: &[Point3<f64>], rates: &[Vector3<f64>]| {
            for (new, (old, rate)) in new.iter_mut().zip(old.iter().zip(rates)) {
                *new = old + rate * at;
            }
        };
        for (rates, shown) in self.rates.iter().zip(&mut self.shown) {
            let solid = &shown.part.solid;
            shown.stamp = if rates.faces.is_empty() { 0 } else { next_stamp() };
            shown.placement.translation.vector =
                shown.part.placement.translation.vector + rates.origin * at;
            for (face, rates) in &rates.faces {
                let mesh = shown.faces.edit(*face, Default::default);
                advance(&mut mesh.positions, &solid.faces[*face].mesh.positions, rates);
            }
            for (edge, rates) in &rates.edges {
                advance(
                    shown.edges.edit(*edge, Vec::new),
                    &solid.edges[*edge].polyline.points,
                    rates,
                );
            }
            for (vertex, rate) in &rates.vertices {
                *shown.vertices.edit(*vertex, Point3::origin) =
                    solid.vertices[*vertex].point + rate * at;
            }
        }
        true
    }

    /// Whether the exact result at `at` has the entities that morphing there gives, in their places.
    pub(crate) fn agrees_with(&self, exact: &Snapshot, at: f64) -> bool {
        let mut parts = self.shown.iter().zip(&self.rates).zip(&exact.parts);
        exact.parts.len() == self.shown.len()
            && parts.all(|((shown, rates), exact)| {
                let [(old_counts, old), (new_counts, new)] = [&shown.part, exact].map(|part| {
                    let solid = &part.solid;
                    let sum: Vector3<f64> = solid.vertices.iter().map(|v| v.point.coords).sum();
                    ([solid.faces.len(), solid.edges.len(), solid.vertices.len()], sum)
                });
                let moved: Vector3<f64> = rates.vertices.iter().map(|(_, rate)| rate * at).sum();
                old_counts == new_counts
                    && (old + moved - new).norm() < 5e-4 * exact.bounds.diagonal()
            })
    }
}

impl Rates {
    fn new(near: &Shown, far: &Shown, step: f64) -> Option<Self> {
        let (solid, start) = (&far.part.solid, &far.part.placement);
        let slack = STRAIGHT * solid.bounds.diagonal();
        let rate = |old: &Point3<f64>, near: &Point3<f64>, far: &Point3<f64>| {
            (((far - near) - (near - old)).amax() <= slack).then(|| (far - old) / (2.0 * step))
        };
        let all = |old: &[Point3<f64>], near: &[Point3<f64>], far: &[Point3<f64>]| {
            (0..old.len())
                .map(|at| rate(&old[at], near.get(at)?, far.get(at)?))
                .collect::<Option<Vec<_>>>()
        };
        let [old, nearer, further] =
            [start, &near.placement, &far.placement].map(|at| at * Point3::origin());
        let origin =
            rate(&old, &nearer, &further).filter(|_| far.placement.rotation == start.rotation)?;
        let mut rates = Self { origin, ..Self::default() };
        for (at, face) in solid.faces.iter().enumerate() {
            let Some(mesh) = far.faces.get(at) else { continue };
            let mut normals = mesh.normals.iter().zip(&face.mesh.normals);
            let is_alike = normals.all(|(new, old)| (new - old).amax() < 1e-6);
            if !is_alike || mesh.triangles != face.mesh.triangles {
                return None;
            }
            let points = all(&face.mesh.positions, &near.face(at).1.positions, &mesh.positions)?;
            let deforms = points.iter().any(|rate| (rate - points[0]).amax() > 1e-6);
            rates.deforming.extend(deforms.then_some(rates.faces.len()));
            rates.faces.push((at, points));
        }
        for (at, edge) in solid.edges.iter().enumerate() {
            if let Some(points) = far.edges.get(at) {
                rates.edges.push((at, all(&edge.polyline.points, near.edge(at).1, points)?));
            }
        }
        for (at, vertex) in solid.vertices.iter().enumerate() {
            if let Some(point) = far.vertices.get(at) {
                rates.vertices.push((at, rate(&vertex.point, &near.vertex(at), point)?));
            }
        }
        Some(rates)
    }

    fn fold(&self, shown: &Shown, at: f64) -> bool {
        self.deforming.iter().map(|&index| &self.faces[index]).any(|(face, rates)| {
            let mesh = &shown.part.solid.faces[*face].mesh;
            mesh.triangles.iter().any(|corners| {
                let [a, b, c] =
                    corners.map(|c| mesh.positions[c as usize] + rates[c as usize] * at);
                (b - a).cross(&(c - a)).dot(&mesh.normals[corners[0] as usize]) < -1e-9
            })
        })
    }
}
