//! What happens between a press and its release, one kind in each file.

mod dragging;
mod moving;
mod section;
mod sketch_drag;

use tugcad_model::Document;

pub(crate) use self::dragging::{Dragging, LastDrag, Rules};
pub(crate) use self::moving::Moving;
pub(crate) use self::section::SectionDrag;
pub(crate) use self::sketch_drag::SketchDrag;
use crate::aim::{Aim, Guide, HandMotion};
use crate::draw::Overlay;
use crate::model::Model;
use crate::outcome::Outcome;
use crate::quantity::Quantity;
use crate::signals::Signals;

/// What a gesture works with in one frame.
pub(crate) struct Frame<'a> {
    pub pull: &'a HandMotion,
    pub aim: Aim,
    /// Seconds since the frame before.
    pub elapsed: f64,
    pub model: &'a mut Model,
    pub signals: &'a mut Signals,
}

/// What a gesture comes to.
pub(crate) struct Finished {
    pub what: String,
    pub document: Document,
    /// The drag, if a typed value could make it exact.
    pub value: Option<Box<LastDrag>>,
}

/// Something in the hand. It has the worker to itself, and dropping it cancels it.
pub(crate) trait Gesture: Send {
    fn guide(&self) -> Guide;

    fn follow(&mut self, frame: Frame<'_>);

    /// Waits until what it shows is exact.
    fn wait(&mut self, _model: &mut Model) {}

    /// Goes to the next or the previous way of following the hand.
    fn step(&mut self, _forward: bool) -> Outcome {
        Err("There is no other reading".into())
    }

    /// Whether the number that it takes is a radius or a diameter.
    fn dimension(&self) -> Option<crate::command::Dimension> {
        None
    }

    /// Takes a typed or spoken value in place of the hand's.
    fn exact(&mut self, amount: &Quantity, model: &mut Model) -> Outcome;

    /// Takes the mate that is on offer. `None` if there is none.
    fn accept(&mut self) -> Option<Outcome> {
        None
    }

    fn take_off(&mut self) -> Outcome {
        Err("Only a part that is being moved can be taken off".into())
    }

    /// Lets go. Unless it may `wait`, it gives no answer until the worker has.
    fn finish(&mut self, model: &mut Model, wait: bool) -> Option<Outcome<Finished>>;

    fn show<'a>(&'a self, overlay: &mut Overlay<'a>, model: &Model);

    fn hint(&self) -> String;
}
