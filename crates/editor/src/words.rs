//! Numbers as the user reads and gives them.

use tugcad_model::{Document, Target, Unit};

use crate::command::Amount;
use crate::outcome::Outcome;

/// To a micron, with no trailing zeros.
pub(crate) fn number(value: f64) -> String {
    tugcad_model::rounded(value, 3).to_string()
}

pub(crate) fn millimetres(value: f64) -> String {
    quantity(value, Unit::Millimetres)
}

pub(crate) fn quantity(value: f64, unit: Unit) -> String {
    let unit = match unit {
        Unit::Millimetres => " mm",
        Unit::Degrees => "°",
        _ => "",
    };
    format!("{}{unit}", number(value))
}

pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Amount {
    /// The number, unless it was given in a unit that the target is not in.
    pub(crate) fn suited_to(self, document: &Document, target: &Target) -> Outcome<f64> {
        let value = match document.unit(target) {
            Unit::Degrees => self.angle(),
            Unit::Millimetres => self.length(),
            _ => Some(self.value()),
        };
        Ok(value.ok_or_else(|| format!("That unit does not suit {target}"))?)
    }
}
