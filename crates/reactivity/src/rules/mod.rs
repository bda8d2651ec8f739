//! Rules read a hold on entities as changes to the history.

mod classic;
mod direct;
mod follow;
mod hold;
mod numbers;
mod placing;
mod sketched;

pub use classic::Classic;
pub use direct::{Direct, FaceMotions};
pub use follow::Follow;
pub use hold::{Held, Hold};
pub(crate) use hold::{Trial, same_part};
pub(crate) use numbers::slots_of;

use crate::lists::distinct;
use crate::{DragError, Freedom, Motion};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Entity, Id, Part, ResolvedModel, Slot, Snapshot, Target};

/// Decides which numbers a drag changes. Implement it to give an application its own rules.
pub trait RuleSet: Send + Sync {
    /// The ways to read a hold, best first. It is asked when a drag begins, and again if it has
    /// asked [`Hold::evaluated`] for something.
    fn readings(&self, hold: &Hold) -> Result<Vec<Box<dyn Reading>>, DragError>;

    /// Further readings, which are asked for only when `first`, the numbers of the reading in use,
    /// have done damage. They may take longer to find.
    fn fallbacks(&self, _hold: &Hold, _first: &[Slot]) -> Vec<Box<dyn Reading>> {
        Vec::new()
    }

    /// For each of a part's entities, the targets of its first reading, or why it has none.
    fn targets(
        &self,
        snapshot: &Snapshot,
        part: &Part,
        entities: &[Entity],
    ) -> Vec<Result<Vec<Target>, DragError>> {
        let mut hold = Hold::empty(snapshot.clone().into());
        let targets = |&entity: &Entity| {
            hold.held = vec![Held::at_its_point(part, entity)];
            Ok(self.readings(&hold)?.first().map_or_else(Vec::new, |first| targets(&first.slots())))
        };
        entities.iter().map(targets).collect()
    }
}

/// One way to turn the hand's motion into a changed document.
///
/// The drag sees to limits, typed values, snapping and failing steps, by the motions that it asks for.
pub trait Reading: Send {
    /// The numbers that it changes, the main one first.
    fn slots(&self) -> Vec<Slot>;

    /// The steps that made what is held. The drag stops where one of them would fail.
    fn steps(&self) -> Vec<Id>;

    /// How the held spot may move.
    fn freedoms(&self) -> Vec<Freedom>;

    /// The resolved model after a motion, or why there is none. It must depend on nothing but the motion.
    fn apply(&self, hand: &Motion) -> Result<ResolvedModel, String>;

    /// Much the same as [`Reading::apply`] gives, found more quickly from the model for a motion
    /// nearby. It serves only for pictures.
    fn advance(&self, _near: &ResolvedModel, _hand: &Motion) -> Option<ResolvedModel> {
        None
    }

    /// The model that it starts from, where that is not the hold's: one with a step added that
    /// changes nothing yet.
    fn start(&self) -> Option<&ResolvedModel> {
        None
    }

    /// What to call it, in place of the list of its targets.
    fn title(&self) -> Option<String> {
        None
    }

    /// Why the rules offer it, in a few words.
    fn rationale(&self) -> String {
        "the rules name it".into()
    }

    /// Whether it is used only when the user chooses it.
    fn is_offered_only(&self) -> bool {
        false
    }

    /// Whether it moves one flat face along its normal without tilting it. Where one such reading
    /// does damage, another may take its place.
    fn offsets_a_plane(&self) -> bool {
        false
    }

    /// How much of a motion it can follow, from 0 to 1.
    fn reach(&self, _hand: &Motion) -> f64 {
        1.0
    }

    /// The point that snaps, where that is not the held spot: a hole's centre, say.
    fn center(&self) -> Option<Point3<f64>> {
        None
    }

    /// How the surfaces of a direct edit have moved since the start, which the model does not tell.
    fn face_motions(&self, _hand: &Motion) -> FaceMotions {
        FaceMotions::default()
    }

    /// How far an exact result falls short of the hand, where the resolved model alone cannot tell. The
    /// drag makes up for it on release.
    fn miss(&self, _hand: &Motion, _exact: &Snapshot) -> Option<Vector3<f64>> {
        None
    }

    /// A better resolved model for a motion that missed, from what its exact result has shown. Without one
    /// the drag tries other motions.
    fn again(&self, _hand: &Motion, _exact: &Snapshot) -> Option<ResolvedModel> {
        None
    }
}

/// The targets of some slots, each once.
pub(crate) fn targets(slots: &[Slot]) -> Vec<Target> {
    distinct(slots.iter().map(|slot| slot.target.clone()))
}
