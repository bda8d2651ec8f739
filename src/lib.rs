//! A history-based CAD kernel in which you edit a part by dragging its faces, edges and vertices.
//!
//! A [`Design`] holds a history and evaluates it to a [`Model`]. Take a [`Grab`] on the model, and
//! the design finds the numbers behind it and replays the history as the hand moves.
//!
//! ```
//! use tugcad::{Design, Motion};
//!
//! let mut design = Design::new();
//! design.add(r#"{"id": "block", "type": "box", "size": [40, 20, 10]}"#)?;
//! let top = design.pick([5.0, 5.0, 50.0], [0.0, 0.0, -1.0])?.expect("the ray meets the block");
//! assert_eq!(top.name().to_string(), "FT(block)");
//!
//! design.begin_drag(&[top])?;
//! design.drag_to(Motion::by([0.0, 0.0, 5.0]))?;
//! design.end_drag()?;
//! assert!((design.model()?.parts()[0].volume() - 12_000.0).abs() < 1e-6);
//! # Ok::<(), tugcad::Error>(())
//! ```
//!
//! Lengths are millimetres and angles degrees. There is no global state, and every type here can be
//! sent to another thread. Nodes are written as in a document: see `docs/reference.md`, and
//! `docs/embedding.md` for the lines that a dependent crate needs.

mod design;
mod dragging;
mod editing;
mod error;
mod isolation;
mod mesh;
mod model;
mod rules;
// For the command, its tests and its benchmark; no part of the API.
#[cfg(feature = "voice")]
#[doc(hidden)]
pub mod speech;

pub use design::Design;
pub use dragging::{Change, DragOptions, Frame, Grab, Motion};
pub use error::Error;
pub use isolation::{Isolation, serve};
pub use mesh::Mesh;
pub use model::{Model, Part};
pub use rules::{Lever, RuleSet, Rules};
pub use tugcad_model::{Id, Kind, Label, Name, Problem};
