//! What the command prints.

use serde::Serialize;
use std::error::Error;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

/// An error ends the command with status 1.
pub type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Prints for a person or for a script.
pub struct Output {
    pub json: bool,
}

impl Output {
    /// Prints the command's result: `value` with `--json`, and otherwise the text.
    pub fn report(&self, value: &impl Serialize, text: impl FnOnce() -> String) -> Outcome {
        let text = if self.json { serde_json::to_string(value)? } else { harmless(&text()) };
        match writeln!(io::stdout().lock(), "{}", text.trim_end()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// Tells a person something on standard error.
    pub fn warn(&self, warning: impl Display) {
        writeln!(io::stderr(), "warning: {}", harmless(&warning.to_string())).ok();
    }

    pub fn fail(&self, error: &dyn Error) {
        writeln!(io::stderr(), "error: {}", harmless(&error.to_string())).ok();
        if self.json {
            self.report(&serde_json::json!({"error": error.to_string()}), String::new).ok();
        }
    }
}

/// Names come from files, so the characters that steer a terminal are spelt out.
fn harmless(text: &str) -> String {
    let steers = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|c| if steers(c) { c.escape_unicode().to_string() } else { c.to_string() })
        .collect()
}

/// A number for a person: four decimals at most, and no trailing zeros.
pub fn short(number: f64) -> f64 {
    // Adding zero takes the sign off a negative one.
    format!("{number:.4}").parse().unwrap_or(number) + 0.0
}

/// The same for a size, which keeps four significant digits however small it is.
pub fn significant(size: f64) -> f64 {
    if size.abs() >= 0.1 { short(size) } else { format!("{size:.3e}").parse().unwrap_or(size) }
}

/// Several, with commas between.
pub fn shorts<'a>(numbers: impl IntoIterator<Item = &'a f64>) -> String {
    numbers.into_iter().map(|&number| short(number).to_string()).collect::<Vec<_>>().join(", ")
}
