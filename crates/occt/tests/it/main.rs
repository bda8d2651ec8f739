//! The bridge, tested against closed forms.

mod files;
mod history;
mod operations;
mod profiles;
mod shaping;
mod shortcuts;
mod support;
