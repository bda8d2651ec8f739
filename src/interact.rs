//! What a drag or a move shows besides its parts, and what each ends on.

use crate::inspect::{Entity, Freedoms, Mate, MateEnd, Number};
use crate::{Change, Id, Model};
use std::time::Duration;
use tugcad_reactivity::{Picture, Timings};

/// A drag as it stands, from [`Design::drag_state`](crate::Design::drag_state).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DragState {
    /// Where the held spot has got to.
    pub spot: [f64; 3],
    /// What is held, in the last frame's model. An entity that has vanished is left out.
    pub held: Vec<Entity>,
    /// How the held spot may move.
    pub freedoms: Vec<Freedom>,
    /// The numbers that are changing, the main one first.
    pub dimensions: Vec<LiveDimension>,
    /// What each way of reading the drag changes, best first.
    pub readings: Vec<String>,
    /// Which of those is in use.
    pub reading: usize,
    /// Where to mark what the drag has snapped to.
    pub snapped: Option<[f64; 3]>,
}

/// A number that a drag is changing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LiveDimension {
    /// Which, with its title, its unit and its value in the last frame.
    pub number: Number,
    /// Its value when the drag began.
    pub from: f64,
}

/// A way in which the held spot may move, in the world. Directions are unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Freedom {
    /// Along a line.
    Line { through: [f64; 3], along: [f64; 3] },
    /// Within a plane.
    Plane { through: [f64; 3], normal: [f64; 3] },
    /// Anywhere.
    Space,
    /// About an axis.
    Turn { center: [f64; 3], axis: [f64; 3] },
}

impl Freedom {
    pub(crate) fn of(freedom: &tugcad_reactivity::Freedom) -> Self {
        use tugcad_reactivity::Freedom as Inner;
        match *freedom {
            Inner::Line { through, along } => {
                Self::Line { through: through.into(), along: along.into() }
            }
            Inner::Plane { through, normal } => {
                Self::Plane { through: through.into(), normal: normal.into() }
            }
            Inner::Turn { center, axis } => Self::Turn { center: center.into(), axis: axis.into() },
            _ => Self::Space,
        }
    }
}

/// What a drag came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dragged {
    /// Its exact result.
    pub model: Model,
    /// The targets that differ from the start, those of the reading first.
    pub changes: Vec<Change>,
    /// For each grab, what it holds in that result: nothing if it has vanished.
    pub held: Vec<Vec<Entity>>,
    /// Each way of reading it, best first.
    pub readings: Vec<Explanation>,
    /// The one that it ended on.
    pub reading: usize,
    /// Why it ended short of the hand, if it did.
    pub stop: Option<String>,
    /// How long the worker took over the result.
    pub evaluation_time: Duration,
    /// Whether a frame had built its solids already.
    pub was_cached: bool,
}

/// Why one reading of a drag won or lost.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// What it changes.
    pub changes: String,
    /// Why the rules offered it in this place.
    pub rationale: String,
    /// How much of the hand's motion it can follow, from 0 to 1.
    pub reach: f64,
    /// What became of it.
    pub verdict: String,
}

/// What the frames of [`Design::play_drag`](crate::Design::play_drag) cost and showed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Playback {
    /// The work of each frame.
    pub frame_times: Vec<Duration>,
    /// The worker's time for each exact result that arrived.
    pub exact_times: Vec<Duration>,
    /// How many frames showed an exact result.
    pub exact: usize,
    /// How many showed the last one, carried to the hand.
    pub previewed: usize,
    /// How many of those were rough, since the topology had changed or a face had no cheap surface.
    pub approximate: usize,
    /// How many left the held entity behind the hand.
    pub held: usize,
    /// How many stood still because the drag had stopped.
    pub stopped: usize,
}

impl Playback {
    pub(crate) fn of(timings: Timings) -> Self {
        let count = |picture| timings.pictures.iter().filter(|&&other| other == picture).count();
        let [exact, carried, approximate, still] =
            [Picture::Exact, Picture::Previewed, Picture::Approximate, Picture::Held].map(count);
        let (previewed, held) = (carried + approximate, timings.held);
        let (frame_times, exact_times) = (timings.frames, timings.exact);
        Self {
            frame_times,
            exact_times,
            exact,
            previewed,
            approximate,
            held,
            stopped: still - held,
        }
    }
}

/// How to move a part. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MoveOptions {
    /// Where the hand holds it, in the world.
    pub grip: [f64; 3],
    /// Lets its saved mates break when they are pulled too far.
    pub may_break: bool,
    /// Stops it where it runs into another part.
    pub stops_on_contact: bool,
}

/// What to draw in one frame of a move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MoveFrame {
    /// The parts, whose [placements](crate::Part::placement) have followed the hand.
    pub model: Model,
    /// The mates that the part is close to meeting, best first.
    pub offers: Vec<Offer>,
    /// How far holding still has gone toward accepting the first offer, from 0 to 1.
    pub dwell: f64,
    /// What the part may still do.
    pub freedoms: Freedoms,
    /// The parts that are in collision.
    pub collisions: Vec<Id>,
}

/// A mate that the held part is close to meeting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// What it is, in a few words.
    pub text: String,
    /// The entity on the other part, and the one on the held part.
    pub ends: [MateEnd; 2],
    /// Where to mark it, in the world.
    pub at: [f64; 3],
}

/// What a move came to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// What was held.
    pub part: Id,
    /// Every part that has moved.
    pub moved: Vec<Id>,
    /// The mates that the held one now has.
    pub mates: Vec<Mate>,
    /// What the held one may still do.
    pub freedoms: Freedoms,
}
