//! WAV files as recorders write them.

use std::f64::consts::TAU;

use tugcad_voice::{Audio, Error, SAMPLE_RATE};

fn tone(seconds: f64) -> f64 {
    0.5 * (TAU * 440.0 * seconds).sin()
}

fn read(bytes: &[u8]) -> Result<Audio, Error> {
    let file = tempfile::NamedTempFile::with_suffix(".wav").unwrap();
    std::fs::write(&file, bytes).unwrap();
    Audio::read_wav(&file)
}

/// Half a second of the tone, at these gains in the channels, as another library writes it.
fn written(rate: u32, bits: u16, is_float: bool, gains: &[f64]) -> Vec<u8> {
    use hound::SampleFormat::{Float, Int};
    let spec = hound::WavSpec {
        channels: gains.len() as u16,
        sample_rate: rate,
        bits_per_sample: bits,
        sample_format: if is_float { Float } else { Int },
    };
    let mut bytes = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    for frame in 0..rate.div_ceil(2) {
        for value in gains.iter().map(|gain| gain * tone(f64::from(frame) / f64::from(rate))) {
            match is_float {
                true => writer.write_sample(value as f32).unwrap(),
                false => {
                    writer.write_sample((value * 2_f64.powi((bits - 1).into())) as i32).unwrap()
                }
            }
        }
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}

/// One channel at the recogniser's own rate, after a chunk of odd length.
fn by_hand(coding: u16, width: u16, data: &[u8]) -> Vec<u8> {
    let format = [coding, 1, SAMPLE_RATE as u16, 0, 0, 0, width, 8 * width].map(u16::to_le_bytes);
    let size = (data.len() as u32).to_le_bytes();
    [
        b"RIFF\0\0\0\0WAVELIST\x01\0\0\0x\0fmt \x10\0\0\0",
        format.as_flattened(),
        b"data",
        &size,
        data,
    ]
    .concat()
}

/// The file reads as the tone, neither shifted nor scaled.
#[track_caller]
fn check_tone(bytes: &[u8]) {
    let audio = read(bytes).unwrap();
    assert!((audio.duration() - 0.5).abs() < 1e-3, "{}", audio.duration());
    for index in 500..7500 {
        let expected = tone(index as f64 / f64::from(SAMPLE_RATE));
        // The resampler's delay is dropped in whole samples, and half of one is worth up to 0.063.
        assert!((f64::from(audio.samples[index]) - expected).abs() < 0.07, "sample {index}");
    }
}

#[test]
fn any_rate_depth_and_channel_count() {
    for rate in [8000, 11_025, 16_000, 22_050, 44_100, 48_000, 96_000] {
        check_tone(&written(rate, 16, false, &[1.0]));
    }
    check_tone(&written(16_000, 8, false, &[1.0]));
    check_tone(&written(44_100, 24, false, &[0.5, 1.5]));
    check_tone(&written(48_000, 32, false, &[1.0; 6]));
    check_tone(&written(48_000, 32, true, &[1.0, 1.0]));
    let doubles = (0..8000).flat_map(|index| tone(f64::from(index) / 16_000.0).to_le_bytes());
    check_tone(&by_hand(3, 8, &doubles.collect::<Vec<_>>()));
}

#[test]
fn channels_that_cancel_are_not_mixed() {
    check_tone(&written(16_000, 16, false, &[-0.99, 1.0]));
}

#[test]
fn telephone_codings_give_the_values_of_g711() {
    let values = |coding, codes: &[u8]| -> Vec<f32> {
        read(&by_hand(coding, 1, codes)).unwrap().samples.iter().map(|s| s * 32768.0).collect()
    };
    assert_eq!(values(6, &[0xd5, 0x55, 0xaa, 0x2a]), [8.0, -8.0, 32256.0, -32256.0]);
    assert_eq!(values(7, &[0xff, 0xfe, 0x80, 0x00]), [0.0, 8.0, 32124.0, -32124.0]);
}

#[test]
fn a_length_that_was_never_filled_in() {
    for filler in [0, 0xff] {
        let mut bytes = written(22_050, 16, false, &[1.0]);
        bytes[40..44].fill(filler);
        check_tone(&bytes);
    }
}

#[test]
fn damage_is_an_error_that_names_the_file() {
    let good = written(16_000, 16, false, &[1.0]);
    let with = |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    for (bytes, cause) in [
        (Vec::new(), "not a WAV file"),
        (b"ID3 and then an MP3".to_vec(), "not a WAV file"),
        (good[..30].to_vec(), "ends before its sound begins"),
        (with(22, &[0, 0]), "header is damaged"),
        (with(24, &[0; 4]), "sample rate of 0 Hz"),
        (with(20, &[2, 0]), "save it as PCM"),
    ] {
        let message = read(&bytes).unwrap_err().to_string();
        assert!(message.contains(".wav: ") && message.contains(cause), "{message}");
    }
    assert_eq!(read(&by_hand(3, 4, &f32::NAN.to_le_bytes())).unwrap().samples, [0.0]);
}
