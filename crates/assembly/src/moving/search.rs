//! Finding what to offer, without making a frame wait.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tugcad_constraints::rigid::{BodyId, Candidate, Form, Grab, Kind, Relation, Scene, Source};

use crate::Pose;

/// A search that compares more pairs of surfaces than this may take over a millisecond.
pub(super) const MAX_PAIRS_IN_FRAME: usize = 400;
const MAX_OFFERS: usize = 8;
/// Each trial solves the mechanism, so only so many candidates are tried.
const MAX_TRIALS: usize = 24;
/// The search is repeated when the part has moved by this share of the tolerance.
const STALE_SHARE: f64 = 0.25;
/// While the part is about to touch another and finds no seat, the tolerance grows this often.
const GROWTH_TIME: Duration = Duration::from_millis(500);

/// What makes an offer the same from one search to the next.
pub(super) type Key = (Relation, [BodyId; 2], [Source; 2]);

pub(super) fn key(candidate: &Candidate) -> Key {
    let constraint = &candidate.constraint;
    (candidate.relation, [constraint.a.body, constraint.b.body], candidate.sources)
}

/// Which candidates may be offered.
#[derive(Clone, Debug, Default)]
pub(super) struct Wanted {
    /// Whether the part was picked up as a link of a mechanism. Any contact, distance or bearing
    /// would then stop it, so only a fit is offered, such as the pin that closes a loop.
    pub is_jointed: bool,
    pub dismissed: Vec<Key>,
}

impl Wanted {
    pub fn allows(&self, candidate: &Candidate) -> bool {
        (!self.is_jointed || candidate.relation.is_fit())
            && !self.dismissed.contains(&key(candidate))
    }
}

/// The result of work that may be running on a thread.
#[derive(Debug)]
pub(super) struct Pending<T>(Arc<OnceLock<Option<T>>>);

impl<T> Clone for Pending<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone + Default + Send + Sync + 'static> Pending<T> {
    pub fn start(on_thread: bool, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let pending = Self(Arc::default());
        let slot = pending.0.clone();
        let run = move || {
            let work = std::panic::AssertUnwindSafe(work);
            slot.get_or_init(|| std::panic::catch_unwind(work).ok());
        };
        if !on_thread {
            run();
        } else if std::thread::Builder::new().name("tugcad mates".into()).spawn(run).is_err() {
            pending.0.get_or_init(|| None);
        }
        pending
    }

    /// `None` while it runs. Work that failed gives the default, which finds nothing.
    pub fn result(&self) -> Option<T> {
        self.0.get().map(|result| result.clone().unwrap_or_default())
    }
}

#[derive(Clone, Debug, Default)]
struct Found {
    candidates: Vec<Candidate>,
    /// The dismissed offers that would still be made.
    dismissed: Vec<Key>,
    is_touching: bool,
}

/// The offers of the last search, and the next one if it is running.
#[derive(Clone, Debug, Default)]
pub(super) struct OfferSearch {
    pub candidates: Vec<Candidate>,
    pub wanted: Wanted,
    /// The held body's pose at the last search, and by how many steps the tolerance had grown.
    searched: Option<(Pose, u32)>,
    running: Option<Pending<Found>>,
    is_touching: bool,
    time_without_seat: Duration,
}

impl OfferSearch {
    /// Forgets what was found, because the mates have changed.
    pub fn reset(&mut self) {
        *self = Self { wanted: std::mem::take(&mut self.wanted), ..Self::default() };
    }

    pub fn dismiss_first(&mut self) {
        if !self.candidates.is_empty() {
            self.wanted.dismissed.push(key(&self.candidates.remove(0)));
            (self.searched, self.running) = (None, None);
        }
    }

    pub fn growth_steps(&self) -> u32 {
        self.time_without_seat.div_duration_f64(GROWTH_TIME).min(3.0) as u32
    }

    pub fn update(
        &mut self,
        grab: &mut Grab,
        scene: &Scene,
        elapsed: Duration,
        in_background: bool,
    ) {
        if !self.is_touching {
            self.time_without_seat = Duration::ZERO;
        } else if !self.candidates.iter().any(|candidate| candidate.seats) {
            self.time_without_seat = self.time_without_seat.saturating_add(elapsed);
        }
        let (pose, steps, tolerance) =
            (scene.pose(grab.body()), self.growth_steps(), grab.recognizer.tolerance);
        let center = scene.body(grab.body()).shape.center();
        let is_fresh = self.searched.is_some_and(|(then, grown)| {
            grown == steps
                && (pose * center - then * center).norm() < STALE_SHARE * tolerance.linear
                && pose.rotation.angle_to(&then.rotation) < STALE_SHARE * tolerance.angular
        });
        if !is_fresh && self.running.is_none() {
            self.searched = Some((pose, steps));
            let on_thread = in_background && grab.is_crowded(scene, MAX_PAIRS_IN_FRAME);
            let (grab, scene, wanted) = (grab.clone(), scene.clone(), self.wanted.clone());
            self.running =
                Some(Pending::start(on_thread, move || find(grab, scene, steps, &wanted)));
        }
        if let Some(found) = self.running.as_ref().and_then(Pending::result) {
            (self.candidates, self.wanted.dismissed) = (found.candidates, found.dismissed);
            (self.is_touching, self.running) = (found.is_touching, None);
        }
    }
}

/// The candidates that can really be accepted, each saying something of its own, seats first.
fn find(mut grab: Grab, mut scene: Scene, growth_steps: u32, wanted: &Wanted) -> Found {
    let (mut all, is_touching) = grab.search(&scene, Grab::growth_after(growth_steps));
    let mut dismissed = wanted.dismissed.clone();
    dismissed.retain(|gone| all.iter().any(|candidate| key(candidate) == *gone));
    all.retain(|candidate| wanted.allows(candidate) && !is_zero_distance(candidate));
    all.sort_by_key(|candidate| {
        (
            rank(candidate),
            (candidate.relation.is_distance()).then_some((candidate.gap * 1e6) as u64),
        )
    });

    let (mut candidates, mut trials) = (Vec::<Candidate>::new(), 0);
    for mut candidate in all {
        if candidates.len() == MAX_OFFERS || trials == MAX_TRIALS {
            break;
        }
        if candidates.iter().any(|earlier| says_the_same(&scene, earlier, &candidate)) {
            continue;
        }
        trials += 1;
        if let Ok(touches) = grab.try_out(&mut scene, &candidate) {
            candidate.seats &= touches;
            candidates.push(candidate);
        }
    }
    candidates.sort_by_key(|candidate| !candidate.seats);
    Found { candidates, dismissed, is_touching }
}

fn rank(candidate: &Candidate) -> u8 {
    match candidate.relation {
        _ if candidate.seats => 0,
        Relation::Aligned => 1,
        relation if relation.is_distance() => 3,
        relation if relation <= Relation::Symmetric => 2,
        _ => 4,
    }
}

/// That is a contact or an alignment, and is offered as one.
fn is_zero_distance(candidate: &Candidate) -> bool {
    matches!(candidate.constraint.kind, Kind::Distance(span) if span.min == 0.0)
}

/// Whether two candidates read alike and hold the part in the same direction.
fn says_the_same(scene: &Scene, one: &Candidate, other: &Candidate) -> bool {
    let direction = |candidate: &Candidate| {
        let ends = [candidate.constraint.a, candidate.constraint.b];
        let end = ends.iter().find(|end| end.geometry.form == Form::Plane).unwrap_or(&ends[0]);
        scene.pose(end.body) * end.geometry.direction
    };
    let words = |candidate: &Candidate| crate::offer::words(candidate.relation);
    words(one) == words(other)
        && !one.relation.is_coupling()
        && (one.seats || !other.seats)
        && (rank(one) == 4 || direction(one).cross(&direction(other)).norm() < 0.2)
}
