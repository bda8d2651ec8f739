//! The C++ functions of `cpp/rebuild.hxx`, grouped by the file that defines them.

#[cxx::bridge(namespace = "tug")]
pub(super) mod bridge {
    unsafe extern "C++" {
        include!("rebuild.hxx");
        include!("shortcuts.hxx");

        type Cancel<'a> = crate::ffi::data::Cancel<'a>;
        type BuildResult = crate::ffi::data::bridge::BuildResult;
        type EntityRef = crate::ffi::data::bridge::EntityRef;
        type IndexedShape = crate::ffi::data::bridge::IndexedShape;
        type ShapeHandle = crate::ffi::data::bridge::ShapeHandle;
        type Xyz = crate::ffi::data::bridge::Xyz;
        type Blend = crate::ffi::data::bridge::Blend;

        // blend_build.cpp
        fn closed_form_blend(
            shape: &IndexedShape,
            blends: &[Blend],
            is_fillet: bool,
        ) -> Result<BuildResult>;

        // stretch_match.cpp and stretch_build.cpp. `shifts` holds how far each vertex goes `along`.
        /// For each face, the sine of the largest angle at which `along` leaves its surface.
        fn leans(shape: &IndexedShape, along: Xyz) -> Result<Vec<f64>>;
        /// The boxes of the edges and then of the faces, as six numbers each.
        fn entity_boxes(shape: &IndexedShape) -> Result<Vec<f64>>;
        fn is_stretched(
            old: &IndexedShape,
            now: &IndexedShape,
            along: Xyz,
            shifts: &[f64],
            noise: f64,
        ) -> Result<bool>;
        fn stretched(
            shape: &IndexedShape,
            along: Xyz,
            shifts: &[f64],
            walls: &[bool],
        ) -> Result<ShapeHandle>;

        // cells.cpp
        fn make_cells(sheets: &[ShapeHandle], fuzz: f64) -> Result<BuildResult>;
        fn cell_faces(cells: &IndexedShape) -> Vec<u32>;
        fn join_cells(cells: &IndexedShape, keep: &[bool]) -> Result<BuildResult>;

        // offset_sheets.cpp
        fn offset_sheets(
            shape: &IndexedShape,
            distances: &[f64],
            smooth: &[bool],
            margin: f64,
        ) -> Result<BuildResult>;

        // offset_fit.cpp
        fn fit_offset(shape: &IndexedShape, distances: &[f64]) -> Result<BuildResult>;

        // screw.cpp
        fn screw(
            profile: &IndexedShape,
            outline: usize,
            pitch: f64,
            turns: f64,
            left_handed: bool,
            squeeze: f64,
        ) -> Result<BuildResult>;

        // boolean.cpp
        fn boolean_with(
            operation: u8,
            inputs: &[ShapeHandle],
            done: &[bool],
            fuzz: f64,
            glue: bool,
            cancel: &Cancel,
        ) -> Result<BuildResult>;

        // removal.cpp
        fn remove_features(shape: &IndexedShape, faces: &[EntityRef]) -> Result<BuildResult>;
        fn remove_slivers(
            shape: &IndexedShape,
            faces: &[EntityRef],
            width: f64,
        ) -> Result<BuildResult>;
        fn limit_tolerance(shape: &IndexedShape, limit: f64) -> Result<ShapeHandle>;
    }
}
