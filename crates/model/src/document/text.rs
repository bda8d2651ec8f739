//! Text in the encodings that editors save.

use super::DocumentError;
use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, DocumentError> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?.into(),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => {
            let text = std::str::from_utf8(bytes).map_err(|error| {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&b| b == b'\n').count();
                DocumentError::new("this is not UTF-8 text; save it as UTF-8").on_line(line)
            })?;
            text.trim_start_matches('\u{FEFF}').into()
        }
    };
    Ok(text)
}

/// Other programs write `NaN` and `Infinity`, which end a JSON parser's work before it knows the
/// node. A number that is merely too large gets as far as its node and field.
pub(super) fn with_overflow_for_non_finite(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let mut in_string = false;
    let pieces = text.split_inclusive('"').map(|piece| {
        let was_in_string = in_string;
        let escapes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        in_string ^= escapes % 2 == 0;
        match was_in_string {
            true => piece.to_owned(),
            false => piece.replace("NaN", "1e999").replace("Infinity", "1e999"),
        }
    });
    pieces.collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DocumentError> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|_| odd.is_empty());
    text.ok_or_else(|| DocumentError::new("this is not UTF-8 or UTF-16 text"))
}
