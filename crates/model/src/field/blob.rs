//! Binary data that travels inside a document.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::io::Read;
use std::sync::Arc;
use xxhash_rust::xxh3::xxh3_128;

const MAX_UNPACKED_BYTES: u64 = 1 << 30;

/// Bytes, held compressed, and saved as the Base64 of their zlib stream.
#[derive(Clone)]
pub struct Blob {
    packed: Arc<[u8]>,
    digest: u128,
}

impl Blob {
    /// Compresses `bytes`.
    pub fn new(bytes: &[u8]) -> Self {
        let mut packed = Vec::new();
        ZlibEncoder::new(bytes, Compression::fast())
            .read_to_end(&mut packed)
            .expect("memory is read without errors");
        Self::from_packed(packed)
    }

    fn from_packed(packed: Vec<u8>) -> Self {
        Self { digest: xxh3_128(&packed), packed: packed.into() }
    }

    /// The bytes again.
    pub fn bytes(&self) -> std::io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        ZlibDecoder::new(&*self.packed).take(MAX_UNPACKED_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_UNPACKED_BYTES {
            return Err(std::io::Error::other("it unpacks to more than 1 GiB"));
        }
        Ok(bytes)
    }

    pub(crate) fn digest(&self) -> u128 {
        self.digest
    }
}

impl PartialEq for Blob {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
    }
}

impl std::fmt::Debug for Blob {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Blob({} bytes packed)", self.packed.len())
    }
}

impl Serialize for Blob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.packed))
    }
}

impl<'de> Deserialize<'de> for Blob {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let packed = STANDARD.decode(String::deserialize(deserializer)?);
        packed.map(Self::from_packed).map_err(|e| de::Error::custom(format!("damaged data: {e}")))
    }
}
