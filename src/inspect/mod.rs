//! Reading a design: its history, its sketches, its assembly and its geometry.
//!
//! Nothing here changes the document or cancels a drag.
//!
//! | to read | call |
//! |---|---|
//! | steps and their fields | [`Design::history`], [`Design::parameters`] |
//! | a sketch | [`Design::sketch_of`] |
//! | the assembly | [`Model::tree`], [`Design::mates`], [`Design::freedoms`] |
//! | faces, edges and vertices | [`Part::entities`], [`Model::entity`], [`Design::select`] |
//! | measures | [`Design::mass_properties`], [`Design::section`], [`Design::clashes`], [`Design::distance`] |

#[cfg(doc)]
use crate::{Design, Model, Part};

mod assembly;
mod clash;
mod distance;
mod entity;
mod geometry;
mod history;
mod mass;
mod section;
mod sketch;

pub use assembly::{Branch, Freedoms, Mate, MateEnd, Travel};
pub use clash::{Clash, Clashes};
pub use entity::Entity;
pub use geometry::Geometry;
pub use history::{Field, Number, Step, Unit};
pub use mass::MassProperties;
pub use sketch::{Sketch, SketchCurve, SketchPoint};
