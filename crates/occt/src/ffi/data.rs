//! The data that crosses the bridge.

use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that long operations poll.
pub(crate) struct Cancel<'a>(pub(crate) Option<&'a AtomicBool>);

impl Cancel<'_> {
    pub(crate) fn requested(&self) -> bool {
        self.0.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

#[cxx::bridge(namespace = "tug")]
pub(super) mod bridge {
    #[derive(Clone, Copy)]
    struct Xyz {
        x: f64,
        y: f64,
        z: f64,
    }

    /// A rigid motion, with its quaternion as x, y, z, w.
    #[derive(Clone, Copy)]
    struct Pose {
        origin: Xyz,
        turn: [f64; 4],
    }

    #[derive(Clone)]
    struct ShapeHandle {
        indexed: SharedPtr<IndexedShape>,
    }

    /// An item, with its dimension as its kind.
    #[derive(Clone, Copy)]
    struct EntityRef {
        kind: u8,
        index: u32,
    }

    enum LinkKind {
        Kept,
        Generated,
        First,
        Last,
    }

    struct Link {
        result: EntityRef,
        input: u32,
        source: EntityRef,
        relation: LinkKind,
    }

    struct BuildResult {
        shape: ShapeHandle,
        links: Vec<Link>,
    }

    /// `done` has a flag for each solid of each tool. With none set, there is no result.
    struct PlanarBooleanResult {
        built: BuildResult,
        done: Vec<bool>,
    }

    struct ProfileLoop {
        face: u32,
        wire: ShapeHandle,
    }

    /// How a profile rides along a path. A `binormal` of no length is none.
    struct SweepOptions {
        frenet: bool,
        binormal: Xyz,
        corner: u8,
        onto_path: bool,
    }

    struct Hit {
        face: usize,
        distance: f64,
    }

    struct EdgeUse {
        /// Forward uses by faces, less reversed ones.
        balance: i32,
        seam: bool,
        degenerate: bool,
    }

    /// Flat lists of pairs.
    struct Adjacency {
        face_edges: Vec<u32>,
        edge_vertices: Vec<u32>,
        edges: Vec<EdgeUse>,
    }

    enum CurveType {
        Line,
        Circle,
        Ellipse,
        Spline,
        Other,
    }

    /// A curve to build. `Circle` is an arc through `points`, `Ellipse` any conic in `frame` with
    /// its radii and angles in `numbers`, `Spline` has its knots there, and `Other` interpolates.
    struct CurveData {
        kind: CurveType,
        frame: Pose,
        points: Vec<Xyz>,
        numbers: Vec<f64>,
        weights: Vec<f64>,
        multiplicities: Vec<u32>,
        degree: u32,
        closed: bool,
    }

    struct ChainStep {
        curve: usize,
        reversed: bool,
        starts_chain: bool,
        closes_chain: bool,
    }

    struct Crossing {
        curves: [usize; 2],
        at: Xyz,
    }

    struct CurveInfo {
        kind: CurveType,
        frame: Pose,
        radii: [f64; 2],
        range: [f64; 2],
        from: Xyz,
        to: Xyz,
    }

    enum SurfaceType {
        Plane,
        Cylinder,
        Cone,
        Sphere,
        Torus,
        Extrusion,
        Revolution,
        Spline,
        Other,
    }

    struct SurfaceInfo {
        kind: SurfaceType,
        frame: Pose,
        radius: f64,
        /// A cone's half angle or a torus's tube radius.
        second: f64,
        convex: bool,
    }

    /// Empty when `min` exceeds `max`.
    struct Extent {
        min: Xyz,
        max: Xyz,
    }

    struct Moments {
        size: f64,
        center: Xyz,
    }

    /// `other` is above zero for a fillet's second radius; it or `angle` is, for a lopsided chamfer.
    struct Blend {
        edge: EntityRef,
        face: EntityRef,
        size: f64,
        other: f64,
        angle: f64,
    }

    struct CurveSample {
        parameter: f64,
        point: Xyz,
    }

    #[derive(Clone, Copy)]
    struct SurfaceSample {
        point: Xyz,
        normal: Xyz,
    }

    /// One use of an edge by a face's boundary.
    struct Coedge {
        slot: u32,
        reversed: bool,
    }

    /// The coedges around a face, and the (u, v) of their samples one after another.
    struct Outline {
        coedges: Vec<Coedge>,
        uv: Vec<f64>,
        /// The surface's own normal points into the solid.
        flipped: bool,
    }

    /// A colour with a negative component is none.
    struct Product {
        name: String,
        shape: ShapeHandle,
        color: [f32; 3],
        face_colors: Vec<FaceColor>,
    }

    struct FaceColor {
        face: usize,
        color: [f32; 3],
    }

    struct Group {
        name: String,
        key: usize,
        placement: Pose,
    }

    struct Occurrence {
        part: usize,
        name: String,
        path: Vec<Group>,
        placement: Pose,
        color: [f32; 3],
    }

    struct StepFile {
        name: String,
        parts: Vec<Product>,
        instances: Vec<Occurrence>,
    }

    extern "Rust" {
        type Cancel<'a>;
        fn requested(&self) -> bool;
    }

    unsafe extern "C++" {
        include!("indexed_shape.hxx");
        type IndexedShape;
    }

    impl Vec<ShapeHandle> {}
    impl Vec<Crossing> {}
    impl Vec<Hit> {}
    impl Vec<ProfileLoop> {}
    impl Vec<CurveSample> {}
    impl Vec<SurfaceSample> {}
}

// SAFETY: this is the type that the bridge above declares to C++ under that name.
unsafe impl cxx::ExternType for Cancel<'_> {
    type Id = cxx::type_id!("tug::Cancel");
    type Kind = cxx::kind::Opaque;
}
