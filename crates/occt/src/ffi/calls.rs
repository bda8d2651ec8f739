//! The C++ functions, grouped by the file in `cpp/` that defines them.

#[cxx::bridge(namespace = "tug")]
pub(super) mod bridge {
    unsafe extern "C++" {
        include!("calls.hxx");

        #[namespace = ""]
        type TopoDS_Shape = opencascade_sys::topo_ds::TopoDS_Shape;
        type Cancel<'a> = crate::ffi::data::Cancel<'a>;
        type Adjacency = crate::ffi::data::bridge::Adjacency;
        type Blend = crate::ffi::data::bridge::Blend;
        type ChainStep = crate::ffi::data::bridge::ChainStep;
        type Crossing = crate::ffi::data::bridge::Crossing;
        type CurveData = crate::ffi::data::bridge::CurveData;
        type CurveInfo = crate::ffi::data::bridge::CurveInfo;
        type CurveSample = crate::ffi::data::bridge::CurveSample;
        type Extent = crate::ffi::data::bridge::Extent;
        type ShapeHandle = crate::ffi::data::bridge::ShapeHandle;
        type SweepOptions = crate::ffi::data::bridge::SweepOptions;
        type Hit = crate::ffi::data::bridge::Hit;
        type ProfileLoop = crate::ffi::data::bridge::ProfileLoop;
        type PlanarBooleanResult = crate::ffi::data::bridge::PlanarBooleanResult;
        type IndexedShape = crate::ffi::data::bridge::IndexedShape;
        type Moments = crate::ffi::data::bridge::Moments;
        type BuildResult = crate::ffi::data::bridge::BuildResult;
        type Outline = crate::ffi::data::bridge::Outline;
        type Pose = crate::ffi::data::bridge::Pose;
        type EntityRef = crate::ffi::data::bridge::EntityRef;
        type StepFile = crate::ffi::data::bridge::StepFile;
        type SurfaceInfo = crate::ffi::data::bridge::SurfaceInfo;
        type SurfaceSample = crate::ffi::data::bridge::SurfaceSample;
        type Xyz = crate::ffi::data::bridge::Xyz;

        // shape.cpp
        fn adopt(shape: &TopoDS_Shape) -> Result<ShapeHandle>;
        fn count(shape: &IndexedShape, kind: u8) -> usize;
        fn adjacency(shape: &IndexedShape) -> Adjacency;
        fn sub_shape(shape: &IndexedShape, item: EntityRef) -> ShapeHandle;
        fn solids(shape: &IndexedShape) -> Vec<ShapeHandle>;
        fn compound(shapes: &[ShapeHandle]) -> BuildResult;
        fn find_shared(whole: &IndexedShape, part: &IndexedShape) -> BuildResult;
        fn moved(shape: &IndexedShape, motion: &Pose) -> ShapeHandle;
        fn mirrored(shape: &IndexedShape, origin: Xyz, normal: Xyz) -> Result<ShapeHandle>;

        // keys.cpp
        fn keys(shape: &IndexedShape) -> Vec<u64>;

        // primitives.cpp
        fn cuboid(size: Xyz) -> Result<ShapeHandle>;
        fn cylinder(radius: f64, height: f64) -> Result<ShapeHandle>;
        fn cone(radius: f64, top_radius: f64, height: f64) -> Result<ShapeHandle>;
        fn sphere(radius: f64) -> Result<ShapeHandle>;
        fn torus(radius: f64, tube_radius: f64) -> Result<ShapeHandle>;
        fn prism(profile: &IndexedShape, by: Xyz) -> Result<BuildResult>;
        fn revolve(
            profile: &IndexedShape,
            origin: Xyz,
            axis: Xyz,
            angle: f64,
        ) -> Result<BuildResult>;

        // curves.cpp
        fn edge(curve: &CurveData) -> Result<ShapeHandle>;

        // profile.cpp
        fn wire(edges: &[ShapeHandle], steps: &[ChainStep]) -> Result<BuildResult>;
        fn planar_faces(
            edges: &[ShapeHandle],
            steps: &[ChainStep],
            plane: &Pose,
        ) -> Result<BuildResult>;
        fn find_crossing(
            edges: &[ShapeHandle],
            steps: &[ChainStep],
            plane: &Pose,
        ) -> Result<Vec<Crossing>>;

        // boolean.cpp
        fn boolean(
            operation: u8,
            inputs: &[ShapeHandle],
            done: &[bool],
            local: bool,
            cancel: &Cancel,
        ) -> Result<BuildResult>;

        // planar_boolean.cpp
        fn planar_boolean(cuts: bool, inputs: &[ShapeHandle]) -> Result<PlanarBooleanResult>;

        // offset.cpp
        fn offset(
            shape: &IndexedShape,
            openings: &[EntityRef],
            distance: f64,
            round: bool,
        ) -> Result<BuildResult>;
        fn draft(
            shape: &IndexedShape,
            faces: &[EntityRef],
            origin: Xyz,
            normal: Xyz,
            pull: Xyz,
            angle: f64,
        ) -> Result<BuildResult>;

        // skin.cpp
        fn profile_loops(profile: &IndexedShape) -> Result<Vec<ProfileLoop>>;
        fn pipe(
            profile: &IndexedShape,
            outline: usize,
            path: &IndexedShape,
            options: &SweepOptions,
        ) -> Result<BuildResult>;
        fn loft(
            sections: &[ShapeHandle],
            loops: &[usize],
            ruled: bool,
            closed: bool,
        ) -> Result<BuildResult>;
        fn tapered_loft(
            profile: &IndexedShape,
            outline: usize,
            by: Xyz,
            growth: f64,
        ) -> Result<BuildResult>;
        fn helix(
            radius: f64,
            pitch: f64,
            turns: f64,
            half_angle: f64,
            left_handed: bool,
        ) -> Result<ShapeHandle>;

        // limit.cpp
        fn vertex(point: Xyz) -> ShapeHandle;
        fn hits(shape: &IndexedShape, origin: Xyz, direction: Xyz) -> Result<Vec<Hit>>;
        fn whole_surface(shape: &IndexedShape, face: EntityRef, reach: f64) -> Result<ShapeHandle>;
        fn split(shape: &IndexedShape, tool: &IndexedShape) -> Result<BuildResult>;

        // repair.cpp
        fn unify(
            shape: &IndexedShape,
            keep: &[EntityRef],
            focus: &[EntityRef],
        ) -> Result<BuildResult>;
        fn heal(shape: &IndexedShape) -> Result<BuildResult>;
        fn share_surface(shape: &IndexedShape, a: EntityRef, b: EntityRef) -> bool;

        // check.cpp
        fn is_valid(shape: &IndexedShape) -> Result<bool>;
        fn tolerance(shape: &IndexedShape) -> f64;
        fn self_intersects(shape: &IndexedShape) -> Result<bool>;
        fn is_pierced(shape: &IndexedShape, faces: &[EntityRef]) -> Result<bool>;
        fn is_face_valid(
            shape: &IndexedShape,
            face: EntityRef,
            edges: &[EntityRef],
        ) -> Result<bool>;

        // blend.cpp
        fn fillet(shape: &IndexedShape, blends: &[Blend]) -> Result<BuildResult>;
        fn chamfer(shape: &IndexedShape, blends: &[Blend]) -> Result<BuildResult>;

        // geometry.cpp
        fn surface(shape: &IndexedShape, face: EntityRef) -> Result<SurfaceInfo>;
        fn curve(shape: &IndexedShape, edge: EntityRef) -> Result<CurveInfo>;
        fn vertex_point(shape: &IndexedShape, vertex: EntityRef) -> Xyz;
        fn edge_point(shape: &IndexedShape, edge: EntityRef, share: f64) -> Result<Xyz>;
        fn sample_edge(
            shape: &IndexedShape,
            edge: EntityRef,
            distance: f64,
            angle: f64,
        ) -> Result<Vec<CurveSample>>;
        fn outline(
            shape: &IndexedShape,
            face: EntityRef,
            parameters: &[f64],
            ends: &[usize],
        ) -> Result<Outline>;
        fn sample_surface(
            shape: &IndexedShape,
            face: EntityRef,
            uv: &[f64],
        ) -> Result<Vec<SurfaceSample>>;
        fn normal_at(shape: &IndexedShape, face: EntityRef, point: Xyz) -> Result<Xyz>;

        // bounds.cpp
        fn bounds(shape: &IndexedShape, tight: bool) -> Result<Extent>;

        // measure.cpp
        fn volume(shape: &IndexedShape) -> Result<f64>;
        fn mass(shape: &IndexedShape, item: EntityRef) -> Result<Moments>;
        fn nearest_point(shape: &IndexedShape, item: EntityRef, point: Xyz) -> Result<Xyz>;
        fn contains(shape: &IndexedShape, point: Xyz) -> Result<bool>;

        // brep.cpp
        fn read_brep(text: &[u8]) -> Result<ShapeHandle>;
        fn write_brep(shape: &IndexedShape) -> Result<Vec<u8>>;

        // step.cpp
        fn read_step(text: &[u8]) -> Result<StepFile>;
        fn write_step(file: &StepFile) -> Result<Vec<u8>>;
    }
}
