//! The system's default microphone, through cpal.

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{
    BufferSize, Data, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig,
    SupportedBufferSize,
};

use super::{Resampler, mono};
use crate::Error;

const BLOCKS_A_SECOND: u32 = 50;

/// Records for as long as it lives.
pub(crate) struct Microphone {
    _stream: cpal::Stream,
    pub name: String,
}

impl Microphone {
    /// Calls `deliver` from the sound system's thread with each new stretch of sound, converted.
    pub fn open(
        deliver: impl Fn(Result<Vec<f32>, Error>) + Clone + Send + 'static,
    ) -> Result<Self, Error> {
        // ALSA would print a screenful on a machine with no sound card.
        #[cfg(target_os = "linux")]
        let _chatter = alsa::Output::local_error_handler();
        let device = cpal::default_host().default_input_device();
        let device = device.ok_or_else(|| Error::Microphone("none is plugged in".into()))?;
        let config = device.default_input_config().map_err(failure)?;
        let channels = usize::from(config.channels()).max(1);
        let mut resampler = Resampler::new(config.sample_rate())?;
        let report = deliver.clone();
        let on_sound = move |data: &Data, _: &_| {
            deliver(floats(data).and_then(|samples| resampler.push(&mono(&samples, channels))));
        };
        let on_error = move |error: cpal::Error| match error.kind() {
            ErrorKind::DeviceChanged | ErrorKind::Xrun | ErrorKind::RealtimeDenied => {}
            _ => report(Err(failure(error))),
        };
        let format = config.sample_format();
        // Left to itself, a device may hand over one sample at a time.
        let frames = config.sample_rate() / BLOCKS_A_SECOND;
        let buffer_size = match *config.buffer_size() {
            SupportedBufferSize::Range { min, max } if (min..=max).contains(&frames) => {
                BufferSize::Fixed(frames)
            }
            _ => BufferSize::Default,
        };
        let config = StreamConfig { buffer_size, ..config.into() };
        let stream = device.build_input_stream_raw(config, format, on_sound, on_error, None);
        let stream = stream.map_err(failure)?;
        stream.play().map_err(failure)?;
        let name = device.description().map_or("microphone".into(), |about| about.name().into());
        Ok(Self { _stream: stream, name })
    }
}

/// Opens the default microphone for a moment, and gives its name.
pub fn probe_microphone() -> Result<String, Error> {
    Microphone::open(|_| {}).map(|microphone| microphone.name)
}

fn failure(error: cpal::Error) -> Error {
    Error::Microphone(match error.kind() {
        ErrorKind::DeviceNotAvailable => "none is plugged in".into(),
        _ => error.to_string(),
    })
}

fn floats(data: &Data) -> Result<Vec<f32>, Error> {
    fn convert<T: SizedSample>(data: &Data) -> Option<Vec<f32>>
    where
        f32: FromSample<T>,
    {
        Some(data.as_slice::<T>()?.iter().map(|&sample| f32::from_sample_(sample)).collect())
    }
    let format = data.sample_format();
    let samples = match format {
        SampleFormat::F32 => convert::<f32>(data),
        SampleFormat::F64 => convert::<f64>(data),
        SampleFormat::I8 => convert::<i8>(data),
        SampleFormat::I16 => convert::<i16>(data),
        SampleFormat::I24 => convert::<cpal::I24>(data),
        SampleFormat::I32 => convert::<i32>(data),
        SampleFormat::U8 => convert::<u8>(data),
        SampleFormat::U16 => convert::<u16>(data),
        _ => None,
    };
    samples.ok_or_else(|| Error::Microphone(format!("its {format} samples cannot be read")))
}
