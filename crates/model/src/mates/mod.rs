//! Constraints between parts and between features, which decide their locations.
//!
//! A solid's `location` is where it was last put. Evaluation moves it from there as little as its
//! mates demand, so a document whose mates hold is left exactly as it is.

mod constraint;
mod element;
mod fitting;
mod mate;
mod numbers;
mod placing;
mod preview;
mod relocate;
mod route;

pub use element::geometry_of;
pub(crate) use mate::rename_path;
pub use mate::{Derived, End, EndFrame, Mate, MateKind, Side};
pub use placing::{Host, Placed, place};
pub use preview::{follow, try_follow};
