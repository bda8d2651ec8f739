//! The bridge to `cpp/storage.cpp`.

#[cxx::bridge(namespace = "tug")]
pub(super) mod bridge {
    unsafe extern "C++" {
        include!("storage.hxx");

        type IndexedShape = crate::ffi::data::bridge::IndexedShape;
        type EntityRef = crate::ffi::data::bridge::EntityRef;
        type Pose = crate::ffi::data::bridge::Pose;

        fn write_binary(
            shape: &IndexedShape,
            location: &Pose,
            circles: &[EntityRef],
            frames: &[Pose],
        ) -> Result<Vec<u8>>;
    }
}
