//! Reads WAV files. The usual crate refuses doubles, telephone codings, and the unfilled lengths
//! that a recorder leaves when it writes to a pipe or is interrupted.

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const EXTENSIBLE: u16 = 0xfffe;

/// One channel of samples, and their rate.
pub(super) fn decode(bytes: &[u8]) -> Result<(Vec<f32>, u32), String> {
    let is_riff = bytes.starts_with(b"RIFF") || bytes.starts_with(b"RF64");
    if !is_riff || bytes.get(8..12) != Some(b"WAVE") {
        return Err("not a WAV file".into());
    }
    let mut rest = &bytes[12..];
    let mut format = None;
    while let Some((&[a, b, c, d, size @ ..], body)) = rest.split_first_chunk::<8>() {
        let size = (u32::from_le_bytes(size) as usize).min(body.len());
        match &[a, b, c, d] {
            b"fmt " => format = Some(&body[..size]),
            b"data" => {
                let format = format.ok_or("the WAV file does not say how its sound is coded")?;
                return samples(format, if size == 0 { body } else { &body[..size] });
            }
            _ => {}
        }
        rest = body.get(size + size % 2..).unwrap_or_default();
    }
    Err("the WAV file ends before its sound begins".into())
}

fn samples(format: &[u8], data: &[u8]) -> Result<(Vec<f32>, u32), String> {
    const DAMAGED: &str = "the WAV file's header is damaged";
    let field = |at: usize| format.get(at..at + 2).map(|b| u16::from_le_bytes([b[0], b[1]]));
    let field = |at: usize| field(at).ok_or(DAMAGED);
    let coding = if field(0)? == EXTENSIBLE { field(24)? } else { field(0)? };
    let channels = usize::from(field(2)?);
    let rate = u32::from(field(4)?) | u32::from(field(6)?) << 16;
    let width = usize::from(field(12)?).checked_div(channels).ok_or(DAMAGED)?;
    let sample: fn(&[u8]) -> f32 = match (coding, width) {
        (PCM, 1) => |b| (f32::from(b[0]) - 128.0) / 128.0,
        (PCM, 2..=4) => |b| {
            let top_aligned = b.iter().fold(0, |sum: u32, &byte| sum >> 8 | u32::from(byte) << 24);
            top_aligned.cast_signed() as f32 / 2f32.powi(31)
        },
        (FLOAT, 4) => |b| f32::from_le_bytes(std::array::from_fn(|i| b[i])),
        (FLOAT, 8) => |b| f64::from_le_bytes(std::array::from_fn(|i| b[i])) as f32,
        (A_LAW, 1) => |b| a_law(b[0]),
        (MU_LAW, 1) => |b| mu_law(b[0]),
        _ => {
            return Err(format!(
                "the WAV file's coding ({coding:#06x}, {width} bytes a sample) cannot be read; \
                 save it as PCM"
            ));
        }
    };
    let interleaved: Vec<f32> = data.chunks_exact(width).map(sample).collect();
    Ok((super::mono(&interleaved, channels), rate))
}

/// G.711 codes a sample as a sign, three bits of exponent and four of mantissa.
fn g711_fields(code: u8) -> (bool, u8, i32) {
    (code & 0x80 != 0, (code >> 4) & 7, i32::from(code & 15))
}

fn a_law(byte: u8) -> f32 {
    let (is_positive, exponent, mantissa) = g711_fields(byte ^ 0x55);
    let size = if exponent == 0 { 2 * mantissa + 1 } else { (2 * mantissa + 33) << (exponent - 1) };
    (if is_positive { size } else { -size }) as f32 / 4096.0
}

fn mu_law(byte: u8) -> f32 {
    let (is_negative, exponent, mantissa) = g711_fields(!byte);
    let size = ((2 * mantissa + 33) << exponent) - 33;
    (if is_negative { -size } else { size }) as f32 / 8192.0
}
