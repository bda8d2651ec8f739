//! Reads the surface of a face and the curve of an edge.

use crate::ffi::{self, CurveType, SurfaceType};
use crate::{EdgeCurve, Item, Shape, Surface};
use nalgebra::{Isometry3, Point3, Vector3};

impl Shape {
    /// The surface under a face.
    pub fn face_geometry(&self, face: usize) -> Surface {
        let Ok(found) = ffi::surface(self.raw(), self.slot(Item::face(face))) else {
            return Surface::Other;
        };
        let frame = Isometry3::from(&found.frame);
        let (radius, convex) = (found.radius, found.convex);
        match found.kind {
            SurfaceType::Plane => Surface::Plane { frame },
            SurfaceType::Cylinder => Surface::Cylinder { frame, radius, convex },
            SurfaceType::Cone => Surface::Cone { frame, radius, half_angle: found.second, convex },
            SurfaceType::Sphere => Surface::Sphere { frame, radius, convex },
            SurfaceType::Torus => {
                Surface::Torus { frame, radius, tube_radius: found.second, convex }
            }
            SurfaceType::Extrusion => Surface::Extrusion { direction: frame * Vector3::z() },
            SurfaceType::Revolution => {
                Surface::Revolution { origin: frame * Point3::origin(), axis: frame * Vector3::z() }
            }
            SurfaceType::Spline => Surface::Spline,
            _ => Surface::Other,
        }
    }

    /// The curve under an edge.
    pub fn edge_geometry(&self, edge: usize) -> EdgeCurve {
        let Ok(found) = ffi::curve(self.raw(), self.slot(Item::edge(edge))) else {
            return EdgeCurve::Other;
        };
        let (frame, radii, angles) = (Isometry3::from(&found.frame), found.radii, found.range);
        match found.kind {
            CurveType::Line => EdgeCurve::Line { from: found.from.into(), to: found.to.into() },
            CurveType::Circle => EdgeCurve::Circle { frame, radius: radii[0], angles },
            CurveType::Ellipse => EdgeCurve::Ellipse { frame, radii, angles },
            CurveType::Spline => EdgeCurve::Spline,
            _ => EdgeCurve::Other,
        }
    }

    /// Where a vertex is.
    pub fn vertex_point(&self, vertex: usize) -> Point3<f64> {
        ffi::vertex_point(self.raw(), self.slot(Item::vertex(vertex))).into()
    }
}
