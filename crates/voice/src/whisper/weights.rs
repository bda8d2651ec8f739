//! Reads a safetensors file one tensor at a time, so that the file and the network are never both
//! in memory.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use candle_core::{DType, Device, Error, Result, Shape, Tensor, bail};
use candle_nn::var_builder::SimpleBackend;
use serde::Deserialize;

pub(super) struct WeightsFile {
    path: PathBuf,
    /// Where the header ends, and the tensors' offsets count from.
    start: u64,
    header: HashMap<String, serde_json::Value>,
}

#[derive(Deserialize)]
struct Entry {
    dtype: String,
    shape: Vec<usize>,
    data_offsets: [u64; 2],
}

impl WeightsFile {
    pub fn open(path: &Path) -> Result<Self> {
        let (mut file, mut length) = (File::open(path)?, [0; 8]);
        file.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length);
        let header =
            serde_json::from_reader(BufReader::new(file.take(length))).map_err(Error::msg)?;
        Ok(Self { path: path.to_owned(), start: length.saturating_add(8), header })
    }
}

impl SimpleBackend for WeightsFile {
    fn get(
        &self,
        shape: Shape,
        name: &str,
        _: candle_nn::Init,
        dtype: DType,
        device: &Device,
    ) -> Result<Tensor> {
        let tensor = self.get_unchecked(name, dtype, device)?;
        if *tensor.shape() != shape {
            bail!("{name} has the shape {:?}, not {shape:?}", tensor.shape())
        }
        Ok(tensor)
    }

    fn get_unchecked(&self, name: &str, dtype: DType, device: &Device) -> Result<Tensor> {
        let Some(entry) = self.header.get(name) else { bail!("it lacks {name}") };
        let Entry { dtype: stored, shape, data_offsets: [from, to] } =
            Entry::deserialize(entry).map_err(Error::msg)?;
        let stored: DType = stored.to_lowercase().parse().map_err(Error::msg)?;
        let (mut file, mut bytes) = (File::open(&self.path)?, Vec::new());
        file.seek(SeekFrom::Start(self.start.saturating_add(from)))?;
        file.take(to.saturating_sub(from)).read_to_end(&mut bytes)?;
        let wanted = shape.iter().try_fold(stored.size_in_bytes(), |all, &n| all.checked_mul(n));
        if wanted != Some(bytes.len()) {
            bail!("{name} is cut short")
        }
        Tensor::from_raw_buffer(&bytes, stored, &shape, device)?.to_dtype(dtype)
    }

    fn contains_tensor(&self, name: &str) -> bool {
        self.header.contains_key(name)
    }
}
