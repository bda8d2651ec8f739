//! A document being worked on. The library, the command and the editor all go through here.
//!
//! A [`Design`] takes [`Edit`](tugcad_model::Edit)s, checks them by one set of rules, and keeps the
//! undo stack, the evaluator, the drag or move under way, the file and the journal up with them.

mod apply;
mod cancel;
mod design;
mod error;
mod evaluation;
mod file;
mod gesture;
mod identity;
mod journal;
mod rules;
mod task;

pub use design::{Checkpoint, Design, Step};
pub use error::{Error, Result};
pub use evaluation::Received;
pub use file::{Conflict, Loaded, Saved, Saving};
pub use gesture::{DragFrame, DragStart, Moving};
pub use identity::{identity, successor};
pub use journal::{Journal, Orphan};
pub use task::{Opening, Progress, Task};
