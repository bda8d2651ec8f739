//! One part in the hand, from pick-up to release.

mod crank;
mod dwell;
mod mating;
mod release;
mod search;
mod stroke;

use std::time::Duration;

use tugcad_constraints::rigid::{
    BodyId, ConstraintId, Frame, Freedoms, Grab, Hand, Hold, Recognizer, Relation,
};
use tugcad_model::{Document, Id, Snapshot};

use self::crank::Crank;
use self::dwell::Dwell;
use self::release::{NewMate, Seating};
use self::search::{OfferSearch, Pending};
pub use self::stroke::Stroke;
use crate::solver_scene::SolverScene;
use crate::{Error, Offer, Point, Pose, Settings};

/// A mate breaks when it is pulled this many tolerances. One that only lines faces up, or lets them
/// roll, gives way sooner, since a part often passes such a place on the way to its seat.
const BREAKING_FACTOR: f64 = 3.0;
const WEAK_BREAKING_FACTOR: f64 = 1.5;
/// The precision, in millimetres, of a hand that has not been described.
const DEFAULT_PRECISION: f64 = 2.0;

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
    /// The constraints on offer, best first. Each has been tried, and can be accepted.
    pub offers: Vec<Offer>,
    /// The mates that this move has accepted so far.
    pub accepted: Vec<Offer>,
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
    solver: SolverScene,
    grab: Grab,
    part: Id,
    body: BodyId,
    settings: Settings,
    /// The last frame's target. Its grip is in the body's own frame.
    hand: Hand,
    /// Added to the hand's target after a typed distance, so that the hand does not fight that.
    offset: Pose,
    crank: Option<Crank>,
    takes_off: bool,
    dwell: Dwell,
    search: OfferSearch,
    mates: Vec<NewMate>,
    releasing: Option<Pending<Option<Seating>>>,
    events: Vec<Event>,
    is_at_limit: bool,
    is_colliding: bool,
}

impl Move {
    /// Picks up a part, a sub-assembly or a member of one, at the point `grip` in the world. For a
    /// feature inside a part, see [`open_feature`](crate::open_feature).
    ///
    /// # Errors
    /// If there is no such part, or it is fixed.
    pub fn begin(snapshot: &Snapshot, part: &str, grip: Point) -> Result<Self, Error> {
        let (mut solver, part) = SolverScene::around(snapshot, part)?;
        if let Some(fixed) = solver.bodies(&part).find(|body| solver.scene.body(*body).fixed) {
            let id = &solver.parts[fixed.index()].id;
            let listed =
                crate::solver_scene::fixed_by(&snapshot.resolved, snapshot.document().fixed(), id);
            return Err(Error::Fixed(listed.unwrap_or_else(|| id.clone())));
        }
        let body = solver.body(&part)?;
        // A member moves within its sub-assembly, and does not carry that along.
        if let Some(anchor) =
            solver.scene.anchor(body).filter(|_| part != solver.parts[body.index()].root)
        {
            solver.scene.set_fixed(anchor, true);
        }
        let (pose, mut grab) = (solver.scene.pose(body), Grab::new(body));
        grab.breaking_factor = WEAK_BREAKING_FACTOR;
        let mut search = OfferSearch::default();
        search.wanted.is_jointed = grab.own_freedoms(&solver.scene) <= 1;
        let hand = Hand { grip: pose.inverse_transform_point(&grip), pose, hold: Hold::Pose };
        Ok(Self {
            crank: search.wanted.is_jointed.then(|| Crank::of(&solver.scene, body, grip)).flatten(),
            solver,
            grab,
            part,
            body,
            settings: Settings { in_background: false, ..Settings::default() },
            hand,
            offset: Pose::identity(),
            takes_off: false,
            dwell: Dwell::new(pose * Pose::from(hand.grip), DEFAULT_PRECISION / 2.0),
            search,
            mates: Vec::new(),
            releasing: None,
            events: Vec::new(),
            is_at_limit: false,
            is_colliding: false,
        })
    }

    /// Fits recognition to a hand that can place things to within `precision` millimetres of the model.
    pub fn configure(&mut self, settings: &Settings, precision: f64) {
        let radius = self.solver.scene.body(self.body).shape.radius();
        self.grab.recognizer = settings.recognizer(precision, radius);
        (self.settings, self.dwell.tremor) = (settings.clone(), precision / 2.0);
        self.search.reset();
    }

    /// Has each frame wait for its own offers from now on, as a replay must.
    pub fn search_in_frame(&mut self) {
        if std::mem::take(&mut self.settings.in_background) {
            self.search.reset();
        }
    }

    /// Makes the part stop where it runs into another, or pass through again.
    pub fn stop_on_contact(&mut self, stops: bool) {
        self.settings.stop_on_contact = stops;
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
            (self.solver.scene.pose(self.body), self.solver.parts[self.body.index()].placement);
        let grip = self.hand.grip;
        let raw = match reach {
            Reach::Pose(motion) => motion * start,
            Reach::Point(point) => Pose::from(point - start * grip) * start,
        };
        if self.releasing.is_some() || !raw.to_homogeneous().iter().all(|x| x.is_finite()) {
            return self.status(0.0, 0.0, &[]);
        }
        let (pose, hold) = match (reach, &mut self.crank) {
            (Reach::Pose(motion), Some(crank)) => {
                (crank.follow(motion, self.dwell.tremor) * start, Hold::Pose)
            }
            (Reach::Pose(_), None) => (self.offset * raw, Hold::Pose),
            (Reach::Point(point), _) => {
                (Pose::from(self.offset * point - now * grip) * now, Hold::Point)
            }
        };
        self.hand = Hand { grip, pose, hold };
        let (frame, obstacles) = self.pull(&Hand { grip, pose, hold });
        if !frame.stops.is_empty() && !self.is_at_limit {
            self.events.push(Event::Limit);
        }
        self.is_at_limit = !frame.stops.is_empty();
        self.dwell.follow(raw * Pose::from(grip));
        self.drop_lapsed_contacts();
        let progress = self.offer_and_confirm(elapsed);
        self.status(progress, frame.miss, &obstacles)
    }

    /// Follows the hand, breaking what may break. Returns too the bodies that stopped the part.
    fn pull(&mut self, hand: &Hand) -> (Frame, Vec<BodyId>) {
        let limit = |id: ConstraintId| match self.mates.iter().find(|mate| mate.id == id) {
            Some(NewMate { candidate, is_deliberate: false, .. })
                if matches!(candidate.relation, Relation::Aligned | Relation::Tangent) =>
            {
                WEAK_BREAKING_FACTOR
            }
            None if !self.takes_off => f64::INFINITY,
            _ => BREAKING_FACTOR,
        };
        let scene = &mut self.solver.scene;
        let (frame, obstacles) = if self.settings.stop_on_contact {
            let (mut frame, obstacles) = self.grab.enforce_until_contact(scene, hand);
            let strains = self.grab.validate(scene, hand).into_iter();
            frame.broken = strains
                .filter(|strain| strain.factor > limit(strain.id))
                .map(|strain| strain.id)
                .collect();
            frame.broken.iter().for_each(|id| _ = scene.remove(*id));
            (frame, obstacles)
        } else {
            (self.grab.pull(scene, hand, |strain| strain.factor > limit(strain.id)), Vec::new())
        };
        frame.broken.iter().for_each(|id| self.forget(*id));
        (frame, obstacles)
    }

    fn status(&mut self, progress: f64, strain: f64, obstacles: &[BodyId]) -> Status {
        let solver = &self.solver;
        let id = |body: BodyId| solver.parts[body.index()].id.clone();
        let mut colliding: Vec<_> =
            self.grab.collisions(&solver.scene).into_iter().flat_map(<[_; 2]>::from).collect();
        colliding.extend(obstacles);
        colliding.sort_unstable();
        colliding.dedup();
        if !colliding.is_empty() && !self.is_colliding {
            self.events.push(Event::Collision);
        }
        self.is_colliding = !colliding.is_empty();
        let offer = |candidate| Offer::new(solver, candidate, self.is_automatic(candidate));
        Status {
            motions: self.motions(),
            offers: self.search.candidates.iter().map(offer).collect(),
            accepted: self.mates.iter().map(|mate| offer(&mate.candidate)).collect(),
            progress,
            freedoms: self.grab.freedoms(&solver.scene),
            collisions: colliding.into_iter().map(id).collect(),
            strain,
            events: std::mem::take(&mut self.events),
        }
    }

    /// Each part that has moved, with its motion in the world since the snapshot.
    pub fn motions(&self) -> Vec<(Id, Pose)> {
        let moved = |body: BodyId| {
            Some((self.solver.parts[body.index()].id.clone(), self.solver.motion(body)?))
        };
        self.solver.scene.bodies().filter_map(moved).collect()
    }

    /// What the part may still do. Where nothing in its mechanism is fixed, that is measured against
    /// the part that it was first placed on.
    pub fn freedoms(&self) -> Freedoms {
        self.solver.scene.freedoms(self.body)
    }

    /// Lets saved constraints and limits break too, so that the part can be pulled off.
    pub fn take_off(&mut self) {
        (self.takes_off, self.crank, self.search.wanted.is_jointed) = (true, None, false);
        self.search.reset();
        if let Some(anchor) = self.solver.scene.anchor(self.body) {
            self.solver.scene.set_fixed(anchor, true);
        }
    }

    /// Writes the move into the document as it was at pick-up: the new locations, and the mates that
    /// were accepted and broken.
    ///
    /// # Errors
    /// If that would overwrite an expression.
    pub fn apply(&self, document: &mut Document) -> Result<(), Error> {
        self.solver.write(document)
    }
}
