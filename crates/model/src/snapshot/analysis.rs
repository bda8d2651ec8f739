//! A solid as the direct edit solver sees it, from its meshes alone.

use super::{Snapshot, Solid};
use crate::ops::DirectNumber;
use crate::{EdgeCurve, Surface, Target, frame};
use nalgebra::{Isometry3, Point3, Vector3};
use rustc_hash::FxHashSet;
use tugcad_direct::{self as direct, Analysis, Analytic, Brep, Coedge, EdgeForm, Profile};

/// A surface as the solver takes it, if it is analytic.
fn analytic(surface: &Surface) -> Option<Analytic> {
    let (frame, profile, convex): (Isometry3<f64>, _, _) = match *surface {
        Surface::Plane { frame } => (frame, Profile::Plane, true),
        Surface::Cylinder { frame, radius, convex } => {
            (frame, Profile::Line { radius, angle: 0.0 }, convex)
        }
        Surface::Cone { frame, radius, half_angle: angle, convex } => {
            (frame, Profile::Line { radius, angle }, convex)
        }
        Surface::Sphere { frame, radius: minor, convex } => {
            (frame, Profile::Circle { major: 0.0, minor }, convex)
        }
        Surface::Torus { frame, radius: major, tube_radius: minor, convex } => {
            (frame, Profile::Circle { major, minor }, convex)
        }
        _ => return None,
    };
    let axes = [Vector3::x(), Vector3::y(), Vector3::z()].map(|axis| frame * axis);
    let sense = if convex { 1.0 } else { -1.0 };
    Some(Analytic { origin: frame * Point3::origin(), axes, profile, sense, far_side: false })
}

/// One of the solver's surfaces as a snapshot gives it.
pub fn surface_of(analytic: &Analytic) -> Option<Surface> {
    let Analytic { origin, axes: [x, _, z], profile, sense, .. } = *analytic;
    let (flat, frame, convex) =
        (frame(origin, z * sense, Some(x))?, frame(origin, z, Some(x))?, sense > 0.0);
    Some(match profile {
        Profile::Plane => Surface::Plane { frame: flat },
        Profile::Line { radius, angle: 0.0 } => Surface::Cylinder { frame, radius, convex },
        Profile::Line { radius, angle } => {
            Surface::Cone { frame, radius, half_angle: angle, convex }
        }
        Profile::Circle { major: 0.0, minor } => Surface::Sphere { frame, radius: minor, convex },
        Profile::Circle { major, minor } => {
            Surface::Torus { frame, radius: major, tube_radius: minor, convex }
        }
    })
}

impl Solid {
    /// Its tangent edges, blends and features, under its own numbers. It must have meshes.
    pub fn analyse(&self) -> Analysis {
        let faces = self.faces.iter().map(|face| {
            let mut samples =
                face.mesh.positions.iter().copied().zip(face.mesh.normals.iter().copied());
            let surface = match analytic(&face.surface) {
                Some(own) => {
                    let away = samples.find(|(point, _)| own.off_axis(point).norm() > 1e-3);
                    direct::Surface::Analytic(
                        away.map_or(own, |(point, normal)| own.facing(&point, &normal)),
                    )
                }
                None => {
                    direct::Surface::Sampled { samples: samples.collect(), shift: Vector3::zeros() }
                }
            };
            direct::Face { surface, coedges: 0..0 }
        });
        let edges = self.edges.iter().enumerate().map(|(index, edge)| {
            let mut points = edge.polyline.points.clone();
            if let [from, to] = points[..] {
                points.insert(1, nalgebra::center(&from, &to));
            }
            let form = match edge.curve {
                _ if self.topology.is_degenerate(index) => EdgeForm::Degenerate,
                EdgeCurve::Line { .. } => EdgeForm::Line,
                EdgeCurve::Circle { .. } => EdgeForm::Circle,
                _ => EdgeForm::Free,
            };
            let ends = self.topology.vertices_of_edge(index);
            let ends = [ends.first(), ends.last()].map(|end| end.copied().unwrap_or(0));
            direct::Edge { form, ends, points, coedges: Vec::new(), tolerance: 0.0 }
        });
        let vertices = self.vertices.iter().map(|vertex| vertex.point).collect();
        let mut brep =
            Brep { faces: faces.collect(), edges: edges.collect(), coedges: Vec::new(), vertices };
        let bits = |point: &Point3<f64>| {
            point.x.to_bits()
                ^ point.y.to_bits().rotate_left(21)
                ^ point.z.to_bits().rotate_left(42)
        };
        for (index, face) in self.faces.iter().enumerate() {
            // Triangles run counter-clockwise, so one has each boundary segment the way that the face does.
            let sides = face.mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
            let sides: FxHashSet<_> =
                sides.map(|side| side.map(|at| bits(&face.mesh.positions[at as usize]))).collect();
            for &edge in self.topology.edges_of_face(index) {
                let mut segments = self.edges[edge].polyline.points.windows(2);
                let reversed =
                    !segments.any(|ends| sides.contains(&[bits(&ends[0]), bits(&ends[1])]));
                let twin = (self.topology.is_seam(edge)
                    && self.topology.faces_of_edge(edge).len() == 1)
                    .then_some(!reversed);
                for reversed in [reversed].into_iter().chain(twin) {
                    brep.add_coedge(Coedge { face: index, edge, reversed, uv: Vec::new() });
                }
            }
        }
        Analysis::new(brep)
    }
}

impl Snapshot {
    /// The values of a target. One of a direct edit that is not made yet is measured on the solid,
    /// which for a chamfer needs meshes.
    pub fn values(&self, target: &Target) -> Vec<f64> {
        let stored = self.resolved.values(target);
        let unmade =
            stored.is_empty().then(|| self.document().direct_edit_for(&target.to_string()));
        let Some((_, edit)) = unmade.flatten() else { return stored };
        let face = self.parts.iter().find_map(|part| {
            Some((&part.solid, part.solid.resolve(&edit.faces[0]).first()?.index))
        });
        let radius =
            || face.and_then(|(solid, face)| analytic(&solid.faces[face].surface)?.radius());
        match edit.numbers().next().map(|(number, _)| number) {
            Some(DirectNumber::Diameter) => {
                radius().map(|radius| 2.0 * radius).into_iter().collect()
            }
            Some(DirectNumber::Radius) => radius().into_iter().collect(),
            Some(DirectNumber::Distance) => {
                let face = face.filter(|_| self.query.mesh.is_some());
                face.and_then(|(solid, face)| solid.analyse().blend_size(face))
                    .into_iter()
                    .collect()
            }
            Some(DirectNumber::Shift) => vec![0.0; 3],
            _ => vec![0.0],
        }
    }
}
