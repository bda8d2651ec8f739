//! A history-based CAD kernel in which you edit a part by dragging its faces, edges and vertices.
//!
//! A [`Design`] holds a history and evaluates it to a [`Model`]. Take a [`Grab`] on the model, and
//! the design finds the numbers behind it and replays the history as the hand moves.
//!
//! ```
//! use tugcad::{Design, Motion, build::*};
//!
//! let mut design = Design::new();
//! let block = design.build(Cuboid::new(40, 20, 10))?;
//! let top = design.select_one(&block.faces().top())?;
//!
//! design.begin_drag(&[top.grab()])?;
//! design.drag_to(Motion::by([0.0, 0.0, 5.0]))?;
//! design.end_drag()?;
//! assert!((design.model()?.parts()[0].volume() - 12_000.0).abs() < 1e-6);
//! # Ok::<(), tugcad::Error>(())
//! ```
//!
//! | module | for |
//! |---|---|
//! | [`build`] | typed sketches, operations, mates and selectors |
//! | [`inspect`] | reading the history, the assembly and the geometry |
//! | [`interact`] | what a drag or a move shows besides its parts |
//! | [`files`] | formats, export options, and opening in the background |
//!
//! Lengths are millimetres and angles degrees. Points and vectors are `[f64; 3]`, which `into()`
//! converts to and from those of nalgebra and mint. There is no global state, and every type here can
//! be sent to another thread. `docs/embedding.md` has the lines that a dependent crate needs.

pub mod build;
mod design;
mod dragging;
mod edit;
mod editing;
mod error;
pub mod files;
mod grab;
pub mod inspect;
pub mod interact;
mod isolation;
mod mesh;
mod model;
mod moving;
mod names;
mod picking;
mod problem;
mod rules;
// For the command, its tests and its benchmark; no part of the API.
#[cfg(feature = "voice")]
#[doc(hidden)]
pub mod speech;

pub use design::{Design, Detail};
pub use dragging::{Change, DragOptions, Frame};
pub use edit::{Edit, Edited, Observer};
pub use error::{Error, ErrorKind};
pub use grab::{Grab, Motion};
pub use isolation::{Isolation, serve};
pub use mesh::Mesh;
pub use model::{Model, Part};
pub use names::{Argument, Id, Kind, Label, Name, ParseNameError};
pub use problem::{Problem, ProblemKind};
pub use rules::{Lever, RuleSet, Rules};
