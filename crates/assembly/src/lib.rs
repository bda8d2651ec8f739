//! Placing the features and parts of a document by hand.
//!
//! A [`Move`] carries one part from pick-up to release: its constraints hold, its mechanism
//! follows, and new constraints are offered and accepted. [`constrain`], [`locate`] and
//! [`recognize`] do the same by name. Each works from a snapshot, makes no OpenCASCADE call, and
//! writes locations and mates into the document that the snapshot was made of. [`clashes`] finds
//! the parts that overlap.

mod clash;
mod editing;
mod error;
mod exploding;
mod features;
mod moving;
mod offer;
mod recognizing;
mod settings;
mod shape;
mod solver_scene;

pub use clash::{Clash, Clashes, clashes};
pub use editing::{Accepted, constrain, detach, flip, freedoms, mates_on, set_fixed, unconstrain};
pub use error::Error;
pub use exploding::exploded;
pub use features::{Depth, Step, locate, open_feature, snapshot_for_moving};
pub use moving::{Event, Move, Reach, Status, Stroke};
pub use offer::{Offer, words as relation_words};
pub use recognizing::{after_combining, before_combining, recognize};
pub use settings::Settings;
pub use shape::shape_of;
pub use tugcad_constraints::rigid::{
    AxisMotion, Freedoms, MotionMatrix, Recognizer, Relation, Span,
};
pub use tugcad_model::mates::{End, Mate, MateKind};

type Point = nalgebra::Point3<f64>;
type Vector = nalgebra::Vector3<f64>;
type Pose = nalgebra::Isometry3<f64>;
