//! Pictures and animations, and their files.

use std::borrow::Cow;
use std::path::Path;

use color_quant::NeuQuant;
use rustc_hash::FxHashMap;

use tugcad_exchange::write_atomically;

use crate::Error;

/// A picture in sRGB.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub(crate) size: [u32; 2],
    /// Row by row from the top left.
    pub(crate) pixels: Vec<[u8; 3]>,
}

impl Image {
    /// Its width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Its pixels, row by row from the top left.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// Writes it as a PNG file.
    pub fn save_png(&self, path: &Path) -> Result<(), Error> {
        write(path, self.png())
    }

    fn png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }

    fn rows(&self) -> impl Iterator<Item = &[[u8; 3]]> {
        self.pixels.chunks(self.size[0] as usize)
    }

    /// This picture, with another of the same height to its right.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        let rows = self.rows().zip(right.rows()).flat_map(|(left, right)| [left, right]);
        let size = [self.size[0] + right.size[0], self.size[1].min(right.size[1])];
        Self { size, pixels: rows.flatten().copied().collect() }
    }
}

/// Pictures of one size, shown one after another in a loop.
#[derive(Clone, Debug, Default)]
pub struct Animation {
    frames: Vec<(Image, f64)>,
}

impl Animation {
    /// The palette entry that leaves a pixel as the frame before had it.
    const UNCHANGED: u8 = 255;

    /// Adds a picture that stays for `seconds`.
    pub fn push(&mut self, image: Image, seconds: f64) {
        match self.frames.last_mut() {
            Some((last, duration)) if *last == image => *duration += seconds,
            _ => self.frames.push((image, seconds)),
        }
    }

    /// Writes it as a GIF file.
    pub fn save_gif(&self, path: &Path) -> Result<(), Error> {
        write(path, self.gif())
    }

    fn gif(&self) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let size = self.frames.first().ok_or("the animation has no frame")?.0.size;
        if self.frames.iter().any(|(image, _)| image.size != size) {
            return Err("the frames differ in size".into());
        }
        let (width, height) = (size[0].try_into()?, size[1].try_into()?);
        let palette = self.palette();
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &palette.color_map_rgb())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let mut nearest = FxHashMap::default();
        let mut shown = vec![Self::UNCHANGED; usize::from(width) * usize::from(height)];
        for (image, seconds) in &self.frames {
            let changes = image.pixels.iter().zip(&mut shown).map(|(&[r, g, b], shown)| {
                let entry = nearest.entry([r, g, b]);
                let index = *entry.or_insert_with(|| palette.index_of(&[r, g, b, 255]) as u8);
                if std::mem::replace(shown, index) == index { Self::UNCHANGED } else { index }
            });
            encoder.write_frame(&gif::Frame {
                width,
                height,
                // Browsers slow down anything shorter than two hundredths of a second.
                delay: ((seconds * 100.0).round() as u16).max(2),
                dispose: gif::DisposalMethod::Keep,
                transparent: Some(Self::UNCHANGED),
                buffer: Cow::Owned(changes.collect()),
                ..Default::default()
            })?;
        }
        Ok(encoder.into_inner()?)
    }

    /// One palette for all frames, so that nothing flickers. A colour counts by the root of its
    /// area, or the background would leave no entries for thin lines and text.
    fn palette(&self) -> NeuQuant {
        let mut areas = FxHashMap::<[u8; 3], u32>::default();
        for (image, _) in self.frames.iter().step_by(self.frames.len().div_ceil(12)) {
            image.pixels.iter().for_each(|pixel| *areas.entry(*pixel).or_default() += 1);
        }
        let samples = areas.into_iter().flat_map(|([r, g, b], area)| {
            std::iter::repeat_n([r, g, b, 255], area.isqrt() as usize)
        });
        NeuQuant::new(1, Self::UNCHANGED.into(), &samples.flatten().collect::<Vec<_>>())
    }
}

fn write(path: &Path, bytes: Result<Vec<u8>, impl ToString>) -> Result<(), Error> {
    bytes
        .map_err(|cause| cause.to_string())
        .and_then(|bytes| write_atomically(path, &bytes).map_err(|cause| cause.to_string()))
        .map_err(|cause| Error::Write { path: path.to_owned(), cause })
}
