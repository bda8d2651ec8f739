//! A shape on the new geometry that the direct edit solver found.

use super::ffi::{self, CurvePatch, GeometryKind, SplineData, SurfaceData};
use crate::error::{Result, failed};
use crate::ffi::Xyz;
use crate::{Item, Shape};
use nalgebra::Vector3;
use tugcad_direct::{Curve, EdgePatch, FacePatch, Patch, Pcurve, Profile, Spline};

fn frame<const N: usize>(vectors: &[Vector3<f64>]) -> [Xyz; N] {
    std::array::from_fn(|at| vectors.get(at).unwrap_or(&Vector3::zeros()).into())
}

fn no_spline() -> SplineData {
    let (degrees, periodic, u_knots, v_knots, poles) = Default::default();
    SplineData { degrees, periodic, u_knots, v_knots, poles }
}

fn surface(patch: &FacePatch) -> SurfaceData {
    let (kind, vectors, sizes, spline) = match patch {
        FacePatch::Shifted(by) => (GeometryKind::Kept, frame(&[*by]), [0.0; 2], no_spline()),
        FacePatch::Spline(nurbs, by) => {
            let [u_knots, v_knots] = nurbs.knots.clone();
            let poles = nurbs.poles.iter().flatten().copied().collect();
            let (degrees, periodic) = (nurbs.degrees, nurbs.periodic);
            (
                GeometryKind::Spline,
                frame(&[*by]),
                [0.0; 2],
                SplineData { degrees, periodic, u_knots, v_knots, poles },
            )
        }
        FacePatch::Analytic(analytic) => {
            let (kind, sizes) = match analytic.profile {
                Profile::Plane => (GeometryKind::Plane, [0.0; 2]),
                Profile::Line { radius, angle } => (GeometryKind::Cone, [radius, angle]),
                Profile::Circle { major: 0.0, minor } => (GeometryKind::Sphere, [0.0, minor]),
                Profile::Circle { major, minor } => (GeometryKind::Torus, [major, minor]),
            };
            let [x, y, z] = analytic.axes;
            (kind, frame(&[analytic.origin.coords, x, y, z]), sizes, no_spline())
        }
    };
    SurfaceData {
        kind,
        frame: vectors,
        sizes,
        spline,
        bounds: [0.0; 4],
        sample: frame(&[]),
        flipped: false,
    }
}

fn curve(kind: GeometryKind, vectors: &[Vector3<f64>]) -> CurvePatch {
    CurvePatch { kind, frame: frame(vectors), range: [0.0; 2], spline: no_spline(), gap: 0.0 }
}

fn spline<const D: usize>(spline: &Spline<D>) -> CurvePatch {
    let (u_knots, poles) = (spline.knots.clone(), spline.poles.iter().flatten().copied().collect());
    let spline = SplineData { degrees: [spline.degree, 0], u_knots, poles, ..no_spline() };
    CurvePatch { spline, ..curve(GeometryKind::Spline, &[]) }
}

fn edge(patch: &EdgePatch) -> CurvePatch {
    let (traced, gap) = match patch {
        EdgePatch::Shifted(by, gap) => {
            return CurvePatch { gap: *gap, ..curve(GeometryKind::Kept, &[*by]) };
        }
        EdgePatch::Traced(traced, gap) => (traced, gap.max(1e-7)),
    };
    let bare = match traced {
        Curve::Line { from, to } => curve(GeometryKind::Line, &[from.coords, to.coords]),
        Curve::Conic { center, axes: [x, y], .. } => {
            let is_round = x.norm() - y.norm() < 1e-9;
            curve(
                if is_round { GeometryKind::Circle } else { GeometryKind::Ellipse },
                &[center.coords, *x, *y],
            )
        }
        Curve::Spline(points) => spline(points),
    };
    CurvePatch { range: traced.range(), gap, ..bare }
}

impl Shape {
    /// The shape with the geometry of a patch that was made for its [`Shape::brep`]. Every entity
    /// keeps its number. See [`Shape::spoiled_face`].
    pub(super) fn patched(&self, patch: &Patch) -> Result<Self> {
        let coedges = patch.coedges.iter().map(|coedge| match coedge {
            Pcurve::Shifted(by) => curve(GeometryKind::Kept, &[by.push(0.0)]),
            Pcurve::Traced(traced) => spline(traced),
        });
        let data = ffi::PatchData {
            faces: patch.faces.iter().map(surface).collect(),
            edges: patch.edges.iter().map(edge).collect(),
            coedges: coedges.collect(),
            vertices: patch.vertices.iter().flat_map(|point| point.iter().copied()).collect(),
        };
        let handle = ffi::apply_patch(self.raw(), &data).map_err(failed("rebuilding the solid"))?;
        Ok(self.with_same_topology(handle))
    }

    /// A face that a patch has made invalid, as when its loops have come to cross. `before` is the
    /// shape that was patched.
    pub(super) fn spoiled_face(&self, patch: &Patch, before: &Self) -> Option<usize> {
        patch.doubtful.iter().copied().find(|&face| {
            let edges = self.topology().edges_of_face(face).iter().copied();
            let changed =
                edges.filter(|&edge| self.key(Item::edge(edge)) != before.key(Item::edge(edge)));
            !self.is_face_valid(face, changed.clone()) && before.is_face_valid(face, changed)
        })
    }
}
