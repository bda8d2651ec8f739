//! The words of FreeCAD's expression language.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Number(f64),
    /// An identifier, a function or a unit.
    Word(&'a str),
    /// An object's label, written `<<label>>`.
    Label(&'a str),
    Sign(&'a str),
}

pub fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let mut rest = text.trim_start();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length;
        if let Some(inner) = rest.strip_prefix("<<") {
            let label = &inner[..inner.find(">>")?];
            length = label.len() + 4;
            tokens.push(Token::Label(label));
        } else if let Some(digits) = number_length(rest) {
            length = digits;
            tokens.push(Token::Number(rest[..length].replace(',', ".").parse().ok()?));
        } else if first.is_alphabetic() || matches!(first, '_' | '$') {
            let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '@');
            length = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
            tokens.push(Token::Word(&rest[..length]));
        } else {
            let double = ["<=", ">=", "==", "!="].iter().any(|sign| rest.starts_with(sign));
            length = if double { 2 } else { first.len_utf8() };
            tokens.push(match &rest[..length] {
                unit @ ("°" | "\"" | "'" | "′" | "″") => Token::Word(unit),
                "−" => Token::Sign("-"),
                sign => Token::Sign(sign),
            });
        }
        rest = rest[length..].trim_start();
    }
    Some(tokens)
}

/// The length of the number that starts the text. A comma before a digit is a decimal comma.
fn number_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes.iter().skip(from).take_while(|b| b.is_ascii_digit()).count();
    let mut end = digits(0);
    match bytes.get(end) {
        Some(b'.') if end > 0 || digits(end + 1) > 0 => end += 1 + digits(end + 1),
        Some(b',') if end > 0 && digits(end + 1) > 0 => end += 1 + digits(end + 1),
        _ => {}
    }
    if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits(start) > 0 {
            end = start + digits(start);
        }
    }
    (end > 0).then_some(end)
}

/// The size of a unit in millimetres or degrees.
pub fn unit(word: &str) -> Option<f64> {
    Some(match word {
        "mm" | "deg" | "°" => 1.0,
        "nm" => 1e-6,
        "um" | "µm" | "μm" => 1e-3,
        "cm" => 10.0,
        "dm" => 100.0,
        "m" => 1e3,
        "km" => 1e6,
        "thou" | "mil" => 0.0254,
        "in" | "\"" => 25.4,
        "ft" | "'" => 304.8,
        "yd" => 914.4,
        "mi" => 1_609_344.0,
        "ml" => 1e3,
        "l" => 1e6,
        "rad" => 1f64.to_degrees(),
        "gon" => 0.9,
        "′" => 1.0 / 60.0,
        "″" => 1.0 / 3600.0,
        _ => return None,
    })
}
