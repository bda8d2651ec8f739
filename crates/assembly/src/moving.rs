//! One part in the hand, from pick-up to release.

use std::time::Duration;

use tugcad_constraints::rigid::{
    BodyId, Candidate, ConstraintId, Freedoms, Grab, Hand, Hold, Kind, Recognizer, Span,
};
use tugcad_model::{Document, Id, Snapshot};

use crate::dwell::{Dwell, Key, key};
use crate::stage::Stage;
use crate::{Error, Offer, Point, Pose};

/// What the hand asks for in one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    /// The hand's motion in the world since pick-up, as from a wand.
    Pose(Pose),
    /// Where the grip should be, as from a mouse. The part turns only as it must.
    Point(Point),
}

/// Something to show, sound or feel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A constraint was accepted; with its description.
    Accepted(String),
    /// A constraint broke; with its description.
    Broken(String),
    /// The part came up against a limit.
    Limit,
    /// The part ran into another.
    Collision,
}

/// A move as it stands.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Status {
    /// Each part that has moved, with its motion in the world since the snapshot.
    pub motions: Vec<(Id, Pose)>,
    /// The constraints on offer, best first.
    pub offers: Vec<Offer>,
    /// How far holding still has gone toward accepting the first offer, from 0 to 1.
    pub progress: f64,
    /// What the part may still do.
    pub freedoms: Freedoms,
    /// The parts that are in collision, the moving ones included.
    pub collisions: Vec<Id>,
    /// How far the hand is from what is allowed, in millimetres.
    pub strain: f64,
    /// What has happened since the last status.
    pub events: Vec<Event>,
}

/// One part or sub-assembly being moved by hand. Dropping it cancels the move.
#[derive(Clone)]
pub struct Move {
    pub(crate) stage: Stage,
    pub(crate) grab: Grab,
    pub(crate) part: Id,
    pub(crate) body: BodyId,
    /// In the body's own frame.
    pub(crate) grip: Point,
    pub(crate) takes_off: bool,
    pub(crate) events: Vec<Event>,
    /// The last pose asked for, and the snap that is added to it so that the hand does not fight it.
    wanted: Pose,
    snap: Pose,
    dwell: Dwell,
    candidates: Vec<Candidate>,
    dismissed: Vec<Key>,
    stopped: bool,
    colliding: bool,
}

impl Move {
    /// Picks up a part, a sub-assembly or a member of one, at the point `grip` in the world. For a
    /// feature inside a part, see [`open_feature`](crate::open_feature).
    ///
    /// # Errors
    /// If there is no such part, or it is fixed.
    pub fn begin(snapshot: &Snapshot, part: &str, grip: Point) -> Result<Self, Error> {
        let (mut stage, part) = Stage::around(snapshot, part)?;
        if let Some(fixed) = stage.bodies(&part).find(|body| stage.scene.body(*body).fixed) {
            let id = &stage.parts[fixed.index()].id;
            let listed =
                crate::stage::fixed_by(&snapshot.resolved, snapshot.document().fixed(), id);
            return Err(Error::Fixed(listed.unwrap_or_else(|| id.clone())));
        }
        let body = stage.body(&part)?;
        // A member moves within its sub-assembly, and does not carry that along.
        if let Some(anchor) =
            stage.scene.anchor(body).filter(|_| part != stage.parts[body.index()].root)
        {
            stage.scene.set_fixed(anchor, true);
        }
        let pose = stage.scene.pose(body);
        let grip = pose.inverse_transform_point(&grip);
        Ok(Self {
            stage,
            grab: Grab::new(body),
            part,
            body,
            grip,
            takes_off: false,
            events: Vec::new(),
            wanted: pose,
            snap: Pose::identity(),
            dwell: Dwell::new(pose * Pose::from(grip)),
            candidates: Vec::new(),
            dismissed: Vec::new(),
            stopped: false,
            colliding: false,
        })
    }

    /// The id of what is held.
    pub fn part(&self) -> &Id {
        &self.part
    }

    /// What is recognised, to change: its tolerances, its filters, the step of its distances.
    pub fn recognizer(&mut self) -> &mut Recognizer {
        &mut self.grab.recognizer
    }

    /// One frame, `elapsed` after the last. Constraints accepted during this move break when they
    /// are pulled; saved ones hold until [`take_off`](Self::take_off).
    pub fn update(&mut self, reach: Reach, elapsed: Duration) -> Status {
        let (now, start) =
            (self.stage.scene.pose(self.body), self.stage.parts[self.body.index()].placement);
        let (wanted, pose, hold) = match reach {
            Reach::Pose(motion) => (motion * start, self.snap * motion * start, Hold::Pose),
            Reach::Point(point) => {
                let snapped =
                    point + (self.snap * self.wanted * self.grip - self.wanted * self.grip);
                (
                    Pose::from(point - start * self.grip) * start,
                    Pose::from(snapped - now * self.grip) * now,
                    Hold::Point,
                )
            }
        };
        if !pose.to_homogeneous().iter().all(|x| x.is_finite()) {
            return self.status(0.0, 0.0);
        }
        self.snap = pose * wanted.inverse();
        self.wanted = wanted;
        let frame = self.pull(&Hand { grip: self.grip, pose, hold });
        if !frame.stops.is_empty() && !self.stopped {
            self.events.push(Event::Limit);
        }
        self.stopped = !frame.stops.is_empty();

        self.look();
        let mut progress =
            self.dwell.progress(wanted * Pose::from(self.grip), self.candidates.first(), elapsed);
        if progress >= 1.0 {
            progress = 0.0;
            if self.accept(0).is_err() {
                self.dismiss();
            }
        }
        self.status(progress, frame.miss)
    }

    pub(crate) fn pull(&mut self, hand: &Hand) -> tugcad_constraints::rigid::Frame {
        let mut scene = std::mem::take(&mut self.stage.scene);
        let frame = self
            .grab
            .pull(&mut scene, hand, |strain| self.takes_off || !self.stage.is_saved(strain.id));
        self.stage.scene = scene;
        let broken = frame.broken.iter().filter_map(|id| self.stage.mate(*id));
        self.events.extend(broken.map(|(_, mate)| Event::Broken(mate.to_string())));
        frame
    }

    fn look(&mut self) {
        self.candidates = self.grab.recognize(&self.stage.scene);
        self.dismissed.retain(|dismissed| {
            self.candidates.iter().any(|candidate| key(candidate) == *dismissed)
        });
        self.candidates.retain(|candidate| !self.dismissed.contains(&key(candidate)));
    }

    fn status(&mut self, progress: f64, strain: f64) -> Status {
        let stage = &self.stage;
        let id = |body: BodyId| stage.parts[body.index()].id.clone();
        let mut colliding: Vec<_> =
            self.grab.collisions(&stage.scene).into_iter().flat_map(<[_; 2]>::from).collect();
        colliding.sort_unstable();
        colliding.dedup();
        if !colliding.is_empty() && !self.colliding {
            self.events.push(Event::Collision);
        }
        self.colliding = !colliding.is_empty();
        Status {
            motions: self.motions(),
            offers: self.candidates.iter().map(|candidate| Offer::new(stage, candidate)).collect(),
            progress,
            freedoms: self.grab.freedoms(&stage.scene),
            collisions: colliding.into_iter().map(id).collect(),
            strain,
            events: std::mem::take(&mut self.events),
        }
    }

    /// Each part that has moved, with its motion in the world since the snapshot.
    pub fn motions(&self) -> Vec<(Id, Pose)> {
        let moved = |body: BodyId| {
            Some((self.stage.parts[body.index()].id.clone(), self.stage.motion(body)?))
        };
        self.stage.scene.bodies().filter_map(moved).collect()
    }

    /// What the part may still do. Where nothing in its mechanism is fixed, that is measured against
    /// the part that it was first placed on.
    pub fn freedoms(&self) -> Freedoms {
        self.stage.scene.freedoms(self.body)
    }

    fn candidate(&self, index: usize) -> Result<Candidate, Error> {
        self.candidates
            .get(index)
            .cloned()
            .ok_or_else(|| Error::NotFound("no constraint is on offer".to_owned()))
    }

    /// Snaps the part onto one of the last status's offers.
    ///
    /// # Errors
    /// If there is no such offer, or no small move meets it.
    pub fn accept(&mut self, index: usize) -> Result<(), Error> {
        let candidate = self.candidate(index)?;
        let added = self
            .grab
            .accept(&mut self.stage.scene, &candidate)
            .map_err(|refusal| Error::Invalid(refusal.to_string()))?;
        self.keep(&candidate, added.id);
        self.look();
        Ok(())
    }

    /// Accepts an offer of a distance with a typed value in place of its own.
    ///
    /// # Errors
    /// If that offer is no distance, or the value conflicts with other constraints.
    pub fn accept_distance(&mut self, index: usize, distance: f64) -> Result<(), Error> {
        let mut candidate = self.candidate(index)?;
        let Kind::Distance(span) = &mut candidate.constraint.kind else {
            return Err(Error::Invalid("what is on offer is no distance".to_owned()));
        };
        *span = Span::exactly(distance * span.min.signum());
        let added = self.stage.scene.add(candidate.constraint).map_err(|refusal| {
            match self.stage.mate_for(&candidate) {
                Some(mate) => self.stage.refused(&mate, &refusal),
                None => Error::Invalid(refusal.to_string()),
            }
        })?;
        self.keep(&candidate, added.id);
        self.look();
        Ok(())
    }

    /// Accepts the contacts and fits found where the part is, and says how many there were.
    pub fn seat(&mut self) -> usize {
        let accepted = self.grab.seat(&mut self.stage.scene);
        accepted.iter().for_each(|(candidate, id)| self.keep(candidate, *id));
        self.candidates.clear();
        accepted.len()
    }

    fn keep(&mut self, candidate: &Candidate, id: ConstraintId) {
        if let Some(mate) = self.stage.mate_for(candidate) {
            self.events.push(Event::Accepted(mate.to_string()));
            self.stage.record(id, mate);
        }
        self.snap = self.stage.scene.pose(self.body) * self.wanted.inverse();
        self.dwell.accepted();
    }

    /// Drops the first offer for as long as it would be made.
    pub fn dismiss(&mut self) {
        if !self.candidates.is_empty() {
            self.dismissed.push(key(&self.candidates.remove(0)));
        }
    }

    /// Lets saved constraints and limits break too, so that the part can be pulled off.
    pub fn take_off(&mut self) {
        self.takes_off = true;
        if let Some(anchor) = self.stage.scene.anchor(self.body) {
            self.stage.scene.set_fixed(anchor, true);
        }
    }

    /// Writes the move into the document as it was at pick-up: the new locations, and the mates that
    /// were accepted and broken.
    ///
    /// # Errors
    /// If that would overwrite an expression.
    pub fn apply(&self, document: &mut Document) -> Result<(), Error> {
        self.stage.write(document)
    }
}
