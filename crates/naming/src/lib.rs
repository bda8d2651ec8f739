//! Labels and persistent names of faces, edges and vertices.
//!
//! A [`Label`] says which step made an entity and from what. Several pieces can carry one label,
//! so a [`Name`] adds what tells them apart. A [`Directory`] over any [`Entities`] gives each entity
//! its name, and finds the entities that a name means. Nothing here evaluates geometry.

mod directory;
mod id;
mod label;
mod name;
mod parse;
mod ranking;
mod table;
mod tag;
mod welds;

pub use directory::{Directory, Entities};
pub use id::Id;
pub use label::{Argument, Entity, Kind, Label};
pub use name::Name;
pub use parse::{MAX_NAME_DEPTH, ParseNameError};
pub use table::{LabelEntry, LabelReader, LabelWriter};
pub use tag::Tag;
