//! Other programs' files: FreeCAD, STEP, STL, 3MF and glTF.
//!
//! [`open`] and [`save`] choose the format by a file's extension.

mod atomic;
mod export;
mod files;
pub mod freecad;
pub mod mesh;
pub mod step;
mod xml;

pub use atomic::write_atomically;
pub use export::ExportOptions;
pub use files::{
    FileError, Format, Opened, Progress, Written, open, read, read_at_most, read_in, save, write,
};
