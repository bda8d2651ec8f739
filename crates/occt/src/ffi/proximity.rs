//! The bridge to `cpp/proximity.cpp`.

#[cxx::bridge(namespace = "tug")]
pub(crate) mod bridge {
    unsafe extern "C++" {
        include!("proximity.hxx");

        type IndexedShape = crate::ffi::IndexedShape;

        /// The three coordinates of a point on each.
        fn nearest_points(first: &IndexedShape, second: &IndexedShape) -> Result<Vec<f64>>;
    }
}
