//! The drag loop: the hand's motion in, a picture out, and exact results whenever the worker has one.

mod changes;
mod ending;
mod exact;
mod gliding;
mod inspect;
mod play;
mod snap;
mod steering;

pub use changes::{Change, Value};
pub use ending::Dragged;
pub use play::Timings;
pub use snap::{Snap, SnapKind, Snapping};

use crate::preview::Preview;
use crate::{DragError, Grab, Hold, Motion, RuleSet, Shown};
use ending::Ending;
use exact::{Barrier, Job};
use std::sync::Arc;
use std::time::Duration;
use steering::{Pose, Steering};
use tugcad_model::{Entity, Evaluator, Id, Name, ResolvedModel, Revision, Snapshot, mates};

/// Where a frame's picture came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    /// The worker's result for this very frame.
    Exact,
    /// The last exact result, carried to this frame.
    Previewed,
    /// An earlier frame's: the topology has changed, or a step has failed.
    Held,
}

/// A grabbed entity in the last exact result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its part's id.
    pub part: Id,
    /// Its pieces: none while it has vanished.
    pub entities: Vec<Entity>,
}

/// One drag, from the grab to the release. Dropping it cancels it.
///
/// It needs the worker to itself while it lasts. What it ends on depends only on the hand's last
/// motion, and not on the frames before or on when exact results arrived.
pub struct Drag {
    rules: Arc<dyn RuleSet>,
    steering: Steering,
    names: Vec<(Id, Name)>,
    solids: Vec<Id>,
    hand: Motion,
    /// Whether `pose` no longer follows from the hand and the settings.
    is_stale: bool,
    pose: Pose,
    /// The last exact result in which the held steps worked, and the pose that it was made for.
    exact: (Arc<Snapshot>, Pose),
    found: Vec<Found>,
    job: Option<(Revision, Job)>,
    barrier: Option<Barrier>,
    ending: Option<Ending>,
    /// Why the rules, once the worker had answered them, found no reading after all.
    refusal: Option<DragError>,
    preview: Preview,
    gliding: Option<gliding::Gliding>,
    /// The pose that the picture was last made for, and how that went.
    pictured: Option<(u64, Picture)>,
    exact_time: Option<Duration>,
}

impl Drag {
    /// Takes hold of entities of a snapshot that has meshes. `pins` stay where they are.
    pub fn begin(
        snapshot: &Arc<Snapshot>,
        grabs: &[Grab],
        pins: &[Grab],
        rules: Arc<dyn RuleSet>,
    ) -> Result<Self, DragError> {
        let hold = Hold::new(snapshot, grabs, pins)?;
        let names = hold
            .held()
            .iter()
            .map(|held| (held.part.id.clone(), held.part.solid.name(held.entity)));
        let found = hold
            .held()
            .iter()
            .map(|held| Found { part: held.part.id.clone(), entities: vec![held.entity] });
        let (names, found) = (names.collect(), found.collect());
        let mut steering = Steering::new(hold);
        steering.read(&*rules)?;
        let pose = steering.start();
        let mut drag = Self {
            gliding: None,
            preview: Preview::new(snapshot, &pose.resolved),
            exact: (snapshot.clone(), pose.clone()),
            pose,
            rules,
            steering,
            names,
            found,
            solids: Vec::new(),
            hand: Motion::default(),
            is_stale: false,
            job: None,
            barrier: None,
            ending: None,
            refusal: None,
            pictured: None,
            exact_time: None,
        };
        drag.gliding = drag.try_gliding();
        Ok(drag)
    }

    /// Does one frame's work, and never waits for the worker. A motion that is not finite is ignored.
    pub fn frame(&mut self, worker: &mut dyn Evaluator, hand: Motion) -> Picture {
        if hand != self.hand && hand.is_finite() {
            (self.hand, self.is_stale, self.ending) = (hand, true, None);
        }
        self.exact_time = None;
        self.receive(worker, false);
        let glides = self.glide();
        // Taking in a result and resolving the next request are each enough for one such frame.
        if !glides || (self.job.is_none() && self.exact_time.is_none()) {
            self.request(worker);
        }
        if glides { Picture::Previewed } else { self.picture() }
    }

    /// Waits until the picture is exact, or the drag has found where it must stop.
    pub fn wait(&mut self, worker: &mut dyn Evaluator) -> Picture {
        while self.request(worker) {
            self.receive(worker, true);
        }
        self.picture()
    }

    fn steer(&mut self) {
        if self.steering.is_ready() && std::mem::take(&mut self.is_stale) {
            self.pose = self.steering.pose(&self.hand, Some(&self.pose));
        }
    }

    fn picture(&mut self) -> Picture {
        self.gliding.iter_mut().for_each(|gliding| gliding.now = None);
        if let Some((_, picture)) = self.pictured.filter(|(serial, _)| *serial == self.pose.serial)
        {
            return picture;
        }
        let picture = if self.barrier.is_some() || self.pose.serial == self.exact.1.serial {
            self.preview.reset();
            let is_behind = self.barrier.is_some() || self.is_stale;
            if is_behind { Picture::Held } else { Picture::Exact }
        } else if self.preview.carry(&mates::follow(&self.exact.0, self.pose.resolved.clone())) {
            Picture::Previewed
        } else {
            Picture::Held
        };
        self.pictured = Some((self.pose.serial, picture));
        picture
    }

    /// What the drag has come to: the hand's pose, unless a step fails there.
    fn current(&self) -> &Pose {
        if self.barrier.is_some() { &self.exact.1 } else { &self.pose }
    }

    /// The parts as this frame shows them.
    pub fn parts(&self) -> &[Shown] {
        self.glided().map_or(self.preview.shown(), |gliding| gliding.meshes.shown())
    }

    /// Each grabbed entity, found again in the solids of [`Drag::parts`].
    pub fn grabbed(&self) -> &[Found] {
        self.glided().map_or(&self.found, |gliding| &gliding.found)
    }

    /// The last exact result in which the held steps worked.
    pub fn snapshot(&self) -> &Arc<Snapshot> {
        &self.exact.0
    }

    /// How long the worker took over the exact result that arrived in this frame, if one did.
    pub fn exact_time(&self) -> Option<Duration> {
        self.exact_time
    }

    /// This frame's document and all that follows from it cheaply. Where a drag moves hundreds of
    /// nodes, it may be that of the worker's last request instead.
    pub fn resolved(&self) -> &ResolvedModel {
        &self.current().resolved
    }

    /// Why the drag does not follow the hand any further, if it does not.
    pub fn stop(&self) -> Option<&str> {
        let refused = self.refusal.as_ref().map(|_| "nothing in the history moves it");
        refused.or(self.barrier.as_ref().map(Barrier::why)).or(self.pose.stop.as_deref())
    }

    /// Has exact results hold these solids too, such as the [`Drag::tools`].
    pub fn show_solids(&mut self, solids: impl IntoIterator<Item = Id>) {
        self.solids = solids.into_iter().collect();
    }

    /// Uses one reading from the next frame on. The count wraps round.
    pub fn choose(&mut self, reading: usize) {
        self.steering.choice = Some(reading);
        self.unsettle();
    }

    /// Holds the main value at a number, or with `None` gives it back to the hand.
    pub fn set_value(&mut self, value: Option<f64>) {
        self.steering.typed = value.filter(|value| value.is_finite());
        self.unsettle();
    }

    /// Sets what the drag snaps to.
    pub fn set_snapping(&mut self, snapping: Snapping) {
        if std::mem::replace(&mut self.steering.snapping, snapping) != snapping {
            self.unsettle();
        }
    }

    /// What this frame has snapped to.
    pub fn snapped(&self) -> Option<&Snap> {
        let glided = self.gliding.as_ref().and_then(|gliding| gliding.now.as_ref());
        glided.map_or(&self.current().snap, |(_, snap)| snap).as_ref()
    }

    fn unsettle(&mut self) {
        (self.is_stale, self.ending) = (true, None);
    }
}

impl std::fmt::Debug for Drag {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Drag")
            .field("names", &self.names)
            .field("hand", &self.hand)
            .finish_non_exhaustive()
    }
}
