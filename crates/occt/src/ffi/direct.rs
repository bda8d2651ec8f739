//! The bridge for direct edits: a shape's geometry out as numbers, and new geometry back in.

#[cxx::bridge(namespace = "tug")]
pub(crate) mod bridge {
    /// `Kept` is the old geometry, translated.
    enum GeometryKind {
        Kept,
        Plane,
        Cone,
        Sphere,
        Torus,
        Line,
        Circle,
        Ellipse,
        Spline,
        Degenerate,
    }

    /// A B-spline with each knot as often as its multiplicity. A curve has no `v_knots`. A
    /// surface's poles are homogeneous, with v running fastest.
    struct SplineData {
        degrees: [usize; 2],
        periodic: [bool; 2],
        u_knots: Vec<f64>,
        v_knots: Vec<f64>,
        poles: Vec<f64>,
    }

    struct SurfaceData {
        kind: GeometryKind,
        /// The origin, x, y and z. For `Kept` and `Spline`, the first is a translation.
        frame: [Xyz; 4],
        /// A cone's radius and half angle, or the major and the minor radius.
        sizes: [f64; 2],
        spline: SplineData,
        /// The face's lowest u and v, and its highest.
        bounds: [f64; 4],
        /// A point of the surface, and ∂u × ∂v there.
        sample: [Xyz; 2],
        /// ∂u × ∂v points into the solid.
        flipped: bool,
    }

    struct EdgeSamples {
        kind: GeometryKind,
        ends: [usize; 2],
        points: Vec<f64>,
        /// An ellipse's minor axis, as long as the ratio of its radii.
        minor: Xyz,
        tolerance: f64,
    }

    /// `reversed` is as seen from outside.
    struct CoedgeSamples {
        face: usize,
        edge: usize,
        reversed: bool,
        uv: Vec<f64>,
    }

    /// The coedges are in the order of their faces, and within each as an explorer meets them.
    struct BoundaryData {
        faces: Vec<SurfaceData>,
        edges: Vec<EdgeSamples>,
        coedges: Vec<CoedgeSamples>,
        vertices: Vec<f64>,
    }

    /// An edge's new curve, or a coedge's.
    struct CurvePatch {
        kind: GeometryKind,
        /// A translation; a line's ends; or a conic's centre and its two half axes.
        frame: [Xyz; 3],
        range: [f64; 2],
        spline: SplineData,
        /// How far an edge is from its faces. A kept one is so much further than it was.
        gap: f64,
    }

    /// In the order of [`BoundaryData`].
    struct PatchData {
        faces: Vec<SurfaceData>,
        edges: Vec<CurvePatch>,
        coedges: Vec<CurvePatch>,
        vertices: Vec<f64>,
    }

    unsafe extern "C++" {
        include!("direct.hxx");

        type EntityRef = crate::ffi::data::bridge::EntityRef;
        type IndexedShape = crate::ffi::data::bridge::IndexedShape;
        type ShapeHandle = crate::ffi::data::bridge::ShapeHandle;
        type Xyz = crate::ffi::data::bridge::Xyz;

        fn read_boundary(shape: &IndexedShape) -> Result<BoundaryData>;
        fn read_surface(shape: &IndexedShape, face: EntityRef) -> Result<SurfaceData>;
        fn apply_patch(shape: &IndexedShape, patch: &PatchData) -> Result<ShapeHandle>;
    }
}
