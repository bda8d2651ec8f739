//! Ids, labels and names.
//!
//! Each wraps the kernel's type of the same name and has the same layout, so the kernel's can change
//! while these stay, and a reference to one is a reference to the other at no cost.

mod id;
mod label;
mod name;

pub use id::Id;
pub use label::{Argument, Kind, Label};
pub use name::{Name, ParseNameError};

/// Shows a wrapper as the text of what it wraps.
macro_rules! show_as_inner {
    ($($type:ty),*) => {$(
        impl std::fmt::Display for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, out)
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(&self.0, out)
            }
        }
    )*};
}

show_as_inner!(Id, Label, Name, ParseNameError);
