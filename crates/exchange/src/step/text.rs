//! A STEP file as people save it, turned into the plain text that OpenCASCADE reads.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use tugcad_model::MAX_DOCUMENT_BYTES;

/// UTF-8 with no byte-order mark, and with its keywords in upper case.
pub(super) struct Normalized {
    pub text: String,
    /// The legacy code page that it was taken to be in.
    pub guessed_encoding: Option<&'static str>,
}

pub(super) fn normalize(bytes: &[u8]) -> io::Result<Normalized> {
    let bytes = unpacked(bytes)?;
    let from_utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = rest.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    let (text, guessed_encoding) = match &*bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => (String::from_utf8_lossy(rest), None),
        [0xff, 0xfe, rest @ ..] => (from_utf16(rest, u16::from_le_bytes), None),
        [0xfe, 0xff, rest @ ..] => (from_utf16(rest, u16::from_be_bytes), None),
        bytes => match str::from_utf8(bytes) {
            Ok(text) => (text.into(), None),
            Err(_) => {
                let mut detector = chardetng::EncodingDetector::new();
                for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|it| !it.is_ascii())
                {
                    detector.feed(line, false);
                }
                let encoding: &encoding_rs::Encoding = detector.guess(None, false);
                (encoding.decode_without_bom_handling(bytes).0, Some(encoding.name()))
            }
        },
    };
    Ok(Normalized { text: with_upper_case_keywords(&text), guessed_encoding })
}

/// A `.stpZ` is a gzip stream or a zip archive, depending on the program that wrote it.
fn unpacked(bytes: &[u8]) -> io::Result<Cow<'_, [u8]>> {
    let read = |stream: &mut dyn Read| {
        let mut text = Vec::new();
        stream.take(MAX_DOCUMENT_BYTES as u64 + 1).read_to_end(&mut text)?;
        if text.len() > MAX_DOCUMENT_BYTES {
            let limit = MAX_DOCUMENT_BYTES >> 20;
            return Err(io::Error::other(format!("it is larger than the limit of {limit} MiB")));
        }
        Ok(text.into())
    };
    match bytes {
        [0x1f, 0x8b, ..] => read(&mut flate2::read::MultiGzDecoder::new(bytes)),
        [b'P', b'K', ..] => {
            let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
            let count = archive.len();
            let size = |&index: &usize| archive.by_index(index).map_or(0, |entry| entry.size());
            let largest = (0..count).max_by_key(size).unwrap_or(0);
            read(&mut archive.by_index(largest)?)
        }
        _ => Ok(bytes.into()),
    }
}

/// Leaves strings and comments as they are. A doubled quote closes a string and opens another.
fn with_upper_case_keywords(text: &str) -> String {
    let (mut upper, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let (code, quoted) = rest.split_at(rest.find(['\'', '/']).unwrap_or(rest.len()));
        upper += &code.to_ascii_uppercase();
        let length = match quoted.as_bytes() {
            [b'\'', ..] => quoted[1..].find('\'').map(|end| end + 2),
            [b'/', b'*', ..] => quoted[2..].find("*/").map(|end| end + 4),
            [_, ..] => Some(1),
            [] => None,
        };
        let kept;
        (kept, rest) = quoted.split_at(length.unwrap_or(quoted.len()));
        upper += kept;
    }
    upper
}
