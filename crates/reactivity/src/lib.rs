//! From a picked face, edge or vertex to the numbers behind it, and the loop that drags them.
//!
//! A [`Picker`] finds what is pointed at. A [`RuleSet`] reads a [`Grab`] on it as changes to the
//! history. A [`Drag`] applies the hand's [`Motion`] in each frame, keeps a worker busy with exact
//! results, and in between carries the last exact meshes along with no OpenCASCADE call.

mod drag;
mod error;
mod grab;
mod linear;
mod lists;
mod motion;
mod nearest;
mod pick;
mod preview;
mod rules;
mod symmetry;
mod thresholds;

pub use drag::{
    Change, Drag, Dragged, Explanation, Found, Picture, Snap, SnapKind, Snapping, Timings, Value,
};
pub use error::DragError;
pub use grab::{Grab, parse_numbers};
pub use motion::{Freedom, Motion};
pub use nearest::distance_to_face;
pub use pick::{Hit, Picker, Ray};
pub use preview::Shown;
pub use rules::{Classic, Direct, FaceMotions, Follow, Held, Hold, Reading, RuleSet};
