//! Content hashes, which results are cached by.

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_128;

/// A hash of a value's content.
pub trait Digest {
    /// The same for equal values of one type.
    fn digest(&self) -> u128;
}

impl<T: Serialize> Digest for T {
    fn digest(&self) -> u128 {
        let mut bytes = postcard::to_stdvec(self).expect("plans hold only plain data");
        bytes.extend(std::any::type_name::<T>().as_bytes());
        xxh3_128(&bytes)
    }
}
