//! Reads a safetensors file a few rows at a time, so that it is never in memory whole.

use std::collections::HashMap;
use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use super::matrix::Matrix;

pub(super) type Loaded<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The tensors whose names begin with some prefix.
pub(super) struct Weights<'a> {
    path: &'a Path,
    /// Where the header ends, and the tensors' offsets count from.
    start: u64,
    header: Arc<HashMap<String, serde_json::Value>>,
    prefix: String,
}

#[derive(Deserialize)]
struct Entry {
    dtype: Format,
    shape: Vec<usize>,
    data_offsets: [u64; 2],
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
enum Format {
    F32,
    F16,
    #[serde(rename = "BF16")]
    Bf16,
}

impl Format {
    fn bytes(self) -> usize {
        if self == Self::F32 { 4 } else { 2 }
    }
}

/// A tensor that is being read. A row is all that lies under one value of its first index.
pub(super) struct Tensor {
    file: File,
    format: Format,
    width: usize,
}

impl<'a> Weights<'a> {
    pub fn new(path: &'a Path) -> Loaded<Self> {
        let (mut file, mut length) = (File::open(path)?, [0; 8]);
        file.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length);
        let header = Arc::new(serde_json::from_reader(BufReader::new(file.take(length)))?);
        Ok(Self { path, start: length.saturating_add(8), header, prefix: String::new() })
    }

    pub fn under(&self, part: impl Display) -> Self {
        Self { prefix: format!("{}{part}.", self.prefix), header: self.header.clone(), ..*self }
    }

    pub fn has(&self, name: &str) -> bool {
        self.header.contains_key(&format!("{}{name}", self.prefix))
    }

    pub fn open(&self, name: &str, shape: &[usize]) -> Loaded<Tensor> {
        let name = format!("{}{name}", self.prefix);
        let entry = self.header.get(&name).ok_or_else(|| format!("it lacks {name}"))?;
        let Entry { dtype: format, shape: stored, data_offsets: [from, to] } =
            Entry::deserialize(entry).map_err(|cause| format!("{name}: {cause}"))?;
        if stored != shape || shape.contains(&0) {
            return Err(format!("{name} has the shape {stored:?}, not {shape:?}").into());
        }
        let mut file = File::open(self.path)?;
        let bytes =
            shape.iter().try_fold(format.bytes() as u64, |all, &n| all.checked_mul(n as u64));
        let is_in_file = self.start.saturating_add(to) <= file.metadata()?.len();
        if !is_in_file || bytes != Some(to.saturating_sub(from)) {
            return Err(format!("{name} is cut short").into());
        }
        file.seek(SeekFrom::Start(self.start + from))?;
        Ok(Tensor { file, format, width: shape[1..].iter().product() })
    }

    pub fn vector(&self, name: &str, length: usize) -> Loaded<Vec<f32>> {
        Ok(self.open(name, &[length])?.read(length)?.values)
    }
}

impl Tensor {
    /// The next so many rows.
    pub fn read(&mut self, rows: usize) -> Loaded<Matrix> {
        let mut bytes = vec![0; rows * self.width * self.format.bytes()];
        self.file.read_exact(&mut bytes)?;
        let halves = bytes.as_chunks().0.iter().map(|half| u32::from(u16::from_le_bytes(*half)));
        let values = match self.format {
            Format::F32 => bytes.as_chunks().0.iter().map(|x| f32::from_le_bytes(*x)).collect(),
            Format::F16 => halves.map(from_half).collect(),
            Format::Bf16 => halves.map(|bits| f32::from_bits(bits << 16)).collect(),
        };
        Ok(Matrix { width: self.width, values })
    }
}

/// A finite IEEE half. Its exponent is biased by 15 and a float's by 127, hence the 2¹¹².
fn from_half(bits: u32) -> f32 {
    f32::from_bits(((bits & 0x8000) << 16) | ((bits & 0x7fff) << 13)) * 2_f32.powi(112)
}

#[cfg(test)]
mod tests {
    #[test]
    fn halves_are_read_as_the_standard_defines_them() {
        let expected = [1.0, -2.0, 65504.0, 2_f32.powi(-24)];
        assert_eq!([0x3c00, 0xc000, 0x7bff, 0x0001].map(super::from_half), expected);
    }
}
