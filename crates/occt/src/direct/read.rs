//! A shape as the plain data that the direct edit solver works on.

use super::ffi::{self, GeometryKind, SurfaceData};
use crate::error::{Result, failed};
use crate::{Item, Shape};
use nalgebra::{Point3, Vector2, Vector3, Vector4};
use std::sync::Arc;
use tugcad_direct::{Analytic, Brep, Coedge, Edge, EdgeForm, Face, Nurbs, Profile, Surface};

fn surface(data: SurfaceData) -> Surface {
    let sense = if data.flipped { -1.0 } else { 1.0 };
    let [first, second] = data.sizes;
    let profile = match data.kind {
        GeometryKind::Plane => Profile::Plane,
        GeometryKind::Cone => Profile::Line { radius: first, angle: second },
        GeometryKind::Sphere | GeometryKind::Torus => {
            Profile::Circle { major: first, minor: second }
        }
        _ => {
            let ffi::SplineData { degrees, periodic, u_knots, v_knots, poles } = data.spline;
            let poles = poles.chunks_exact(4).map(Vector4::from_column_slice).collect();
            let nurbs = Arc::new(Nurbs { degrees, knots: [u_knots, v_knots], poles, periodic });
            return Surface::Spline { nurbs, shift: Vector3::zeros(), sense };
        }
    };
    let [origin, x, y, z] = data.frame.map(Vector3::from);
    let bare = Analytic { origin: origin.into(), axes: [x, y, z], profile, sense, far_side: false };
    let [point, normal] = data.sample.map(Vector3::from);
    Surface::Analytic(bare.facing(&point.into(), &(normal * sense)))
}

fn points(numbers: &[f64]) -> Vec<Point3<f64>> {
    numbers.chunks_exact(3).map(Point3::from_slice).collect()
}

impl Shape {
    /// Its surfaces and points along its edges, under its own numbers.
    pub fn brep(&self) -> Result<Brep> {
        let data =
            ffi::read_boundary(self.raw()).map_err(failed("reading the solid's geometry"))?;
        let faces =
            data.faces.into_iter().map(|face| Face { surface: surface(face), coedges: 0..0 });
        let edges = data.edges.iter().map(|edge| {
            let minor = Vector3::from(edge.minor);
            let form = match edge.kind {
                GeometryKind::Line => EdgeForm::Line,
                GeometryKind::Circle => EdgeForm::Circle,
                GeometryKind::Ellipse => {
                    EdgeForm::Ellipse { minor: minor.normalize(), ratio: minor.norm() }
                }
                GeometryKind::Degenerate => EdgeForm::Degenerate,
                _ => EdgeForm::Free,
            };
            let (ends, tolerance) = (edge.ends, edge.tolerance);
            Edge { form, ends, points: points(&edge.points), coedges: Vec::new(), tolerance }
        });
        let (faces, edges, vertices) = (faces.collect(), edges.collect(), points(&data.vertices));
        let mut brep = Brep { faces, edges, vertices, coedges: Vec::new() };
        for ffi::CoedgeSamples { face, edge, reversed, uv } in data.coedges {
            let uv = match brep.faces[face].surface.analytic() {
                Some(&Analytic { origin, axes: [x, y, _], profile: Profile::Plane, .. }) => {
                    let flat = |at: &Point3<f64>| {
                        Vector2::new((at - origin).dot(&x), (at - origin).dot(&y))
                    };
                    brep.edges[edge].points.iter().map(flat).collect()
                }
                _ => uv.chunks_exact(2).map(Vector2::from_column_slice).collect(),
            };
            brep.add_coedge(Coedge { face, edge, reversed, uv });
        }
        Ok(brep)
    }

    /// The plane, cylinder, cone, sphere or torus that a free-form face really lies on, if any.
    pub fn canonical_surface(&self, face: usize) -> Option<Analytic> {
        let data = ffi::read_surface(self.raw(), self.slot(Item::face(face))).ok()?;
        let [left, bottom, right, top] = data.bounds;
        tugcad_direct::canonical(
            &surface(data),
            [Vector2::new(left, bottom), Vector2::new(right, top)],
        )
    }
}
