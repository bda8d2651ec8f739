//! A microphone, through cpal.

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{
    BufferSize, Data, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig,
    SupportedBufferSize,
};

use super::{Resampler, mono};
use crate::Error;

const BLOCKS_A_SECOND: u32 = 50;

/// Parts of the names that headsets and their streaming programs give their microphones.
const HEADSETS: [&str; 9] = [
    "index",
    "vive",
    "oculus",
    "quest",
    "pico",
    "wivrn",
    "alvr",
    "steam streaming",
    "virtual desktop",
];

/// Which microphone to listen to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The system's default.
    #[default]
    Default,
    /// A headset's own if there is one, and otherwise the default.
    Headset,
    /// The first whose name holds this text, in any case.
    Named(String),
}

impl Source {
    /// Its place among the microphones of these names; none for the default.
    fn choose(&self, names: &[String]) -> Result<Option<usize>, Error> {
        let find = |part: &str| names.iter().position(|name| name.to_lowercase().contains(part));
        match self {
            Self::Default => Ok(None),
            Self::Headset => Ok(HEADSETS.into_iter().find_map(find)),
            Self::Named(part) => find(&part.to_lowercase()).map(Some).ok_or_else(|| {
                Error::Microphone(format!("none is called `{part}`; there are {names:?}"))
            }),
        }
    }

    fn device(&self) -> Result<cpal::Device, Error> {
        let host = cpal::default_host();
        // Listing them opens each, which is slow.
        let listed = (*self != Self::Default).then(|| host.input_devices().ok()).flatten();
        let mut devices: Vec<_> = listed.into_iter().flatten().collect();
        let chosen = self.choose(&devices.iter().map(name_of).collect::<Vec<_>>())?;
        let device =
            chosen.map(|index| devices.swap_remove(index)).or_else(|| host.default_input_device());
        device.ok_or_else(|| Error::Microphone("none is plugged in".into()))
    }
}

fn name_of(device: &cpal::Device) -> String {
    device.description().map_or("microphone".into(), |about| about.name().into())
}

/// Records for as long as it lives.
pub(crate) struct Microphone {
    _stream: cpal::Stream,
    pub name: String,
}

impl Microphone {
    /// Calls `deliver` from the sound system's thread with each new stretch of sound, converted.
    pub fn open(
        source: &Source,
        deliver: impl Fn(Result<Vec<f32>, Error>) + Clone + Send + 'static,
    ) -> Result<Self, Error> {
        // ALSA would print a screenful on a machine with no sound card.
        #[cfg(target_os = "linux")]
        let _chatter = alsa::Output::local_error_handler();
        let device = source.device()?;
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
        Ok(Self { _stream: stream, name: name_of(&device) })
    }
}

/// Opens the default microphone for a moment, and gives its name.
pub fn probe_microphone() -> Result<String, Error> {
    Microphone::open(&Source::Default, |_| {}).map(|microphone| microphone.name)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_headset_or_a_name_chooses_among_microphones() {
        let names = ["Built-in Audio", "USB Desk Mic", "Valve Index HMD"].map(String::from);
        assert_eq!(Source::Headset.choose(&names).unwrap(), Some(2));
        assert_eq!(Source::Headset.choose(&names[..2]).unwrap(), None);
        assert_eq!(Source::Named("desk".into()).choose(&names).unwrap(), Some(1));
        let error = Source::Named("lapel".into()).choose(&names).unwrap_err().to_string();
        assert!(error.contains("`lapel`") && error.contains("USB Desk Mic"), "{error}");
    }
}
