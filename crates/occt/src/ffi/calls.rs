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
        type CurveFacts = crate::ffi::data::bridge::CurveFacts;
        type CurveSample = crate::ffi::data::bridge::CurveSample;
        type Extent = crate::ffi::data::bridge::Extent;
        type Shared = crate::ffi::data::bridge::Shared;
        type Guide = crate::ffi::data::bridge::Guide;
        type Hit = crate::ffi::data::bridge::Hit;
        type ProfileLoop = crate::ffi::data::bridge::ProfileLoop;
        type Punched = crate::ffi::data::bridge::Punched;
        type Indexed = crate::ffi::data::bridge::Indexed;
        type Moments = crate::ffi::data::bridge::Moments;
        type Outcome = crate::ffi::data::bridge::Outcome;
        type Outline = crate::ffi::data::bridge::Outline;
        type Pose = crate::ffi::data::bridge::Pose;
        type Slot = crate::ffi::data::bridge::Slot;
        type StepFile = crate::ffi::data::bridge::StepFile;
        type SurfaceFacts = crate::ffi::data::bridge::SurfaceFacts;
        type SurfaceSample = crate::ffi::data::bridge::SurfaceSample;
        type Xyz = crate::ffi::data::bridge::Xyz;

        // shape.cpp
        fn adopt(shape: &TopoDS_Shape) -> Result<Shared>;
        fn count(shape: &Indexed, kind: u8) -> usize;
        fn adjacency(shape: &Indexed) -> Adjacency;
        fn sub_shape(shape: &Indexed, item: Slot) -> Shared;
        fn solids(shape: &Indexed) -> Vec<Shared>;
        fn compound(shapes: &[Shared]) -> Outcome;
        fn find_shared(whole: &Indexed, part: &Indexed) -> Outcome;
        fn moved(shape: &Indexed, motion: &Pose) -> Shared;
        fn mirrored(shape: &Indexed, origin: Xyz, normal: Xyz) -> Result<Shared>;

        // keys.cpp
        fn keys(shape: &Indexed) -> Vec<u64>;

        // primitives.cpp
        fn cuboid(size: Xyz) -> Result<Shared>;
        fn cylinder(radius: f64, height: f64) -> Result<Shared>;
        fn cone(radius: f64, top_radius: f64, height: f64) -> Result<Shared>;
        fn sphere(radius: f64) -> Result<Shared>;
        fn torus(radius: f64, tube_radius: f64) -> Result<Shared>;
        fn prism(profile: &Indexed, by: Xyz) -> Result<Outcome>;
        fn revolve(profile: &Indexed, origin: Xyz, axis: Xyz, angle: f64) -> Result<Outcome>;

        // curves.cpp
        fn edge(curve: &CurveData) -> Result<Shared>;

        // profile.cpp
        fn wire(edges: &[Shared], steps: &[ChainStep]) -> Result<Outcome>;
        fn planar_faces(edges: &[Shared], steps: &[ChainStep], plane: &Pose) -> Result<Outcome>;
        fn find_crossing(
            edges: &[Shared],
            steps: &[ChainStep],
            plane: &Pose,
        ) -> Result<Vec<Crossing>>;

        // boolean.cpp
        fn boolean(
            operation: u8,
            inputs: &[Shared],
            done: &[bool],
            local: bool,
            cancel: &Cancel,
        ) -> Result<Outcome>;

        // punch.cpp
        fn punch(cuts: bool, inputs: &[Shared]) -> Result<Punched>;

        // offset.cpp
        fn offset(
            shape: &Indexed,
            openings: &[Slot],
            distance: f64,
            round: bool,
        ) -> Result<Outcome>;
        fn draft(
            shape: &Indexed,
            faces: &[Slot],
            origin: Xyz,
            normal: Xyz,
            pull: Xyz,
            angle: f64,
        ) -> Result<Outcome>;

        // skin.cpp
        fn profile_loops(profile: &Indexed) -> Result<Vec<ProfileLoop>>;
        fn pipe(
            profile: &Indexed,
            outline: usize,
            path: &Indexed,
            guide: &Guide,
        ) -> Result<Outcome>;
        fn loft(sections: &[Shared], loops: &[usize], ruled: bool, closed: bool)
        -> Result<Outcome>;
        fn flare(profile: &Indexed, outline: usize, by: Xyz, growth: f64) -> Result<Outcome>;
        fn helix(
            radius: f64,
            pitch: f64,
            turns: f64,
            half_angle: f64,
            left_handed: bool,
        ) -> Result<Shared>;

        // limit.cpp
        fn vertex(point: Xyz) -> Shared;
        fn hits(shape: &Indexed, origin: Xyz, direction: Xyz) -> Result<Vec<Hit>>;
        fn whole_surface(shape: &Indexed, face: Slot, reach: f64) -> Result<Shared>;
        fn split(shape: &Indexed, knife: &Indexed) -> Result<Outcome>;

        // repair.cpp
        fn unify(shape: &Indexed, keep: &[Slot], focus: &[Slot]) -> Result<Outcome>;
        fn heal(shape: &Indexed) -> Result<Outcome>;
        fn share_surface(shape: &Indexed, a: Slot, b: Slot) -> bool;

        // check.cpp
        fn is_valid(shape: &Indexed) -> Result<bool>;
        fn tolerance(shape: &Indexed) -> f64;
        fn cuts_itself(shape: &Indexed) -> Result<bool>;
        fn is_pierced(shape: &Indexed, faces: &[Slot]) -> Result<bool>;
        fn is_face_valid(shape: &Indexed, face: Slot, edges: &[Slot]) -> Result<bool>;

        // blend.cpp
        fn fillet(shape: &Indexed, blends: &[Blend]) -> Result<Outcome>;
        fn chamfer(shape: &Indexed, blends: &[Blend]) -> Result<Outcome>;

        // geometry.cpp
        fn surface(shape: &Indexed, face: Slot) -> Result<SurfaceFacts>;
        fn curve(shape: &Indexed, edge: Slot) -> Result<CurveFacts>;
        fn vertex_point(shape: &Indexed, vertex: Slot) -> Xyz;
        fn edge_point(shape: &Indexed, edge: Slot, share: f64) -> Result<Xyz>;
        fn sample_edge(
            shape: &Indexed,
            edge: Slot,
            distance: f64,
            angle: f64,
        ) -> Result<Vec<CurveSample>>;
        fn outline(
            shape: &Indexed,
            face: Slot,
            parameters: &[f64],
            ends: &[usize],
        ) -> Result<Outline>;
        fn sample_surface(shape: &Indexed, face: Slot, uv: &[f64]) -> Result<Vec<SurfaceSample>>;
        fn normal_at(shape: &Indexed, face: Slot, point: Xyz) -> Result<Xyz>;

        // bounds.cpp
        fn bounds(shape: &Indexed, tight: bool) -> Result<Extent>;

        // measure.cpp
        fn volume(shape: &Indexed) -> Result<f64>;
        fn mass(shape: &Indexed, item: Slot) -> Result<Moments>;
        fn nearest_point(shape: &Indexed, item: Slot, point: Xyz) -> Result<Xyz>;
        fn contains(shape: &Indexed, point: Xyz) -> Result<bool>;

        // brep.cpp
        fn read_brep(text: &[u8]) -> Result<Shared>;
        fn write_brep(shape: &Indexed) -> Result<Vec<u8>>;

        // step.cpp
        fn read_step(text: &[u8]) -> Result<StepFile>;
        fn write_step(file: &StepFile) -> Result<Vec<u8>>;
    }
}
