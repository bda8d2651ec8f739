//! Numbers, steps and entities as the user reads them.

mod controls;
mod fields;
mod mates;
mod names;

use tugcad_model::Unit;

pub(crate) use self::controls::Controls;
pub(crate) use self::fields::{is_main_size, sizes_of, slot_title, target_title};
pub(crate) use self::mates::{mate_field_title, mate_noun, mate_title};
pub(crate) use self::names::{
    entity_title, humanized, in_plain_words, kind_noun, listed, namesake, part_title, row_title,
    spoken_forms, title,
};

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
