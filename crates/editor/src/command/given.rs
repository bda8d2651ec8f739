//! A size that may be an expression over the document's parameters.

use serde::{Deserialize, Serialize};

/// A plain value, or the text of an expression such as `2*gap`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Given<T> {
    /// A number.
    Plain(T),
    /// An expression, which the document keeps.
    Formula(String),
}

/// Millimetres or degrees.
pub type Size = Given<f64>;

impl<T> Given<T> {
    /// The same with another plain value.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Given<U> {
        match self {
            Self::Plain(value) => Given::Plain(change(value)),
            Self::Formula(text) => Given::Formula(text),
        }
    }
}

impl Size {
    /// Multiplied by a constant. Doubling a half, or negating twice, gives the first text back.
    #[must_use]
    pub fn times(&self, factor: f64) -> Self {
        match self {
            Self::Plain(value) => Self::Plain(value * factor),
            Self::Formula(text) => Self::Formula(scaled(text, factor)),
        }
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Plain(value) => value.fmt(out),
            Self::Formula(text) => out.write_str(text),
        }
    }
}

fn scaled(text: &str, factor: f64) -> String {
    let undone = match factor {
        1.0 => return text.to_owned(),
        2.0 => text.strip_suffix("/2"),
        -1.0 => text.strip_prefix('-'),
        _ => None,
    };
    if let Some(inner) = undone.and_then(operand) {
        return inner.to_owned();
    }
    let text = if operand(text).is_some() { text.to_owned() } else { format!("({text})") };
    match factor {
        0.5 => format!("{text}/2"),
        -1.0 => format!("-{text}"),
        _ => format!("{factor}*{text}"),
    }
}

/// A name or a number as it is, or what stands in one pair of brackets.
fn operand(text: &str) -> Option<&str> {
    if text.chars().all(|sign| sign.is_alphanumeric() || "_.".contains(sign)) {
        return Some(text);
    }
    let inner = text.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    let stays_open = inner.chars().all(|sign| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        depth >= 0
    });
    stays_open.then_some(inner)
}
