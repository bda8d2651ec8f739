//! Moving one body by hand: each frame validates, enforces and recognises.

use super::freedoms::Mobility;
use super::recognition::Search;
use super::solve::{Cluster, Mechanism, SolveBudget, Target};
use super::{
    Added, BodyId, Candidate, ConstraintId, Freedoms, Point, Pose, Recognizer, Refusal, Scene,
    TOLERANCE,
};

/// The tolerance grows by this factor, this many times at most, once in so many fruitless frames.
const GROWTH: f64 = 1.3;
const MAX_GROWTH: i32 = 3;
const FRAMES_PER_GROWTH: u32 = 45;

/// Which part of the target pose has priority when the body cannot reach all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// Position and orientation alike, as with a wand.
    Pose,
    /// The grip's position, as with a mouse. The body turns as it must.
    Point,
    /// The orientation. The grip goes where it must.
    Turn,
}

/// What the hand asks of the body that it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hand {
    /// The spot that it holds, in the body's own frame.
    pub grip: Point,
    /// Where the body would be if it were free.
    pub pose: Pose,
    /// What counts most.
    pub hold: Hold,
}

/// A constraint that the hand pulls hard enough to break.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Strain {
    /// Which one.
    pub id: ConstraintId,
    /// How far it is pulled, as a multiple of the tolerance.
    pub factor: f64,
}

/// What happened in one frame of a move.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The constraints that the caller chose to break. They have been removed.
    pub broken: Vec<ConstraintId>,
    /// The constraints whose limits hold the body back.
    pub stops: Vec<ConstraintId>,
    /// How far the body is from where the hand wants it, in millimetres.
    pub miss: f64,
    /// New constraints on offer, best first.
    pub candidates: Vec<Candidate>,
}

/// One body in the hand, from pick-up to release.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grab {
    /// What to recognise.
    pub recognizer: Recognizer,
    /// A constraint pulled further than this many tolerances may break; 3 by default.
    pub breaking_factor: f64,
    /// Whether a frame works until it is done. By default a large mechanism takes about as long as
    /// a small one, and catches up with a far-off hand over the next frames.
    pub thorough: bool,
    body: BodyId,
    /// The constraints accepted in this grab, each with the free body that it holds still.
    pins: Vec<(ConstraintId, BodyId)>,
    graph: Option<Graph>,
    frames_without_contact: u32,
    /// Whether the body is at a limit, and the rest of the mechanism has begun to give way.
    yielding: bool,
}

/// The held body's place in the relationship graph.
#[derive(Clone, Debug)]
struct Graph {
    revision: u64,
    /// The held body, and all that is rigid with it or hangs from it.
    carried: Vec<BodyId>,
    /// Those as one node.
    alone: Mechanism,
    whole: Mechanism,
}

impl Grab {
    /// Picks a body up.
    pub fn new(body: BodyId) -> Self {
        let recognizer = Recognizer::default();
        Self {
            recognizer,
            breaking_factor: 3.0,
            thorough: false,
            body,
            pins: Vec::new(),
            graph: None,
            frames_without_contact: 0,
            yielding: false,
        }
    }

    /// One frame: offers each strained constraint to `breaks`, enforces those that are kept, and
    /// recognises new ones.
    pub fn step(
        &mut self,
        scene: &mut Scene,
        hand: &Hand,
        breaks: impl FnMut(&Strain) -> bool,
    ) -> Frame {
        let frame = self.pull(scene, hand, breaks);
        Frame { candidates: self.recognize(scene), ..frame }
    }

    /// A [`step`](Self::step) that recognises nothing.
    pub fn pull(
        &mut self,
        scene: &mut Scene,
        hand: &Hand,
        mut breaks: impl FnMut(&Strain) -> bool,
    ) -> Frame {
        // Strain is the error that is left once the mechanism has followed, so enforce first.
        let before = self.graph(scene).whole.checkpoint(scene);
        let frame = self.enforce(scene, hand);
        let strains = self.validate(scene, hand);
        let broken: Vec<_> =
            strains.iter().filter(|strain| breaks(strain)).map(|strain| strain.id).collect();
        if broken.is_empty() {
            return frame;
        }
        scene.roll_back(&before);
        broken.iter().for_each(|id| _ = scene.remove(*id));
        Frame { broken, ..self.enforce(scene, hand) }
    }

    /// The held body's constraints that the hand pulls further than tolerance × breaking factor.
    pub fn validate(&self, scene: &Scene, hand: &Hand) -> Vec<Strain> {
        let (now, tolerance) = (scene.pose(self.body), self.recognizer.tolerance);
        let shifted = Pose::from(hand.pose * hand.grip - now * hand.grip);
        let turned = if hand.hold == Hold::Point { shifted } else { hand.pose * now.inverse() };
        let pieces = &scene.pieces(self.body);
        let mut joints: Vec<_> = pieces.iter().flat_map(|piece| scene.active_on(*piece)).collect();
        joints.retain(|id| scene.joints[*id].bodies().any(|body| !pieces.contains(&body)));
        joints.sort_unstable();
        let with = |motion: Pose| {
            move |body| {
                if pieces.contains(&body) { motion * scene.pose(body) } else { scene.pose(body) }
            }
        };
        let mut strains = Vec::new();
        for id in joints {
            let mut twist: f64 = 0.0;
            scene.joints[id].rows(&with(turned), &mut |row| {
                if row.wrench.force.norm_squared() == 0.0 {
                    twist = twist.hypot(row.excess() / row.wrench.moment.norm());
                }
            });
            let factor = (scene.joints[id].error(&with(shifted)) / tolerance.linear)
                .max(twist / tolerance.angular);
            strains.push(Strain { id, factor });
        }
        // A gear mate constrains no distance, so it breaks when the wheel's other mates do.
        let meshes = |strain: &Strain| scene.joints[strain.id].is_coupling();
        let seat = strains
            .iter()
            .filter(|strain| !meshes(strain))
            .map(|strain| strain.factor)
            .fold(0.0, f64::max);
        strains.iter_mut().filter(|strain| meshes(strain)).for_each(|strain| strain.factor = seat);
        strains.retain(|strain| strain.factor > self.breaking_factor);
        strains
    }

    /// Moves the body as near to the hand as its constraints allow. Fixed bodies stay, what hangs
    /// from the body rides along, and the rest of the mechanism moves only if that helps.
    pub fn enforce(&mut self, scene: &mut Scene, hand: &Hand) -> Frame {
        let (body, grip, thorough) = (self.body, hand.grip, self.thorough);
        let (place, orientation) = (Some(hand.pose * grip), Some(hand.pose.rotation));
        let pose = Target::Body { body, grip, place, orientation };
        let point = Target::Body { body, grip, place, orientation: None };
        let turn = Target::Body { body, grip, place: None, orientation };
        let (alone_targets, whole_targets, judge) = match hand.hold {
            Hold::Pose => (&[pose][..], &[pose][..], pose),
            Hold::Point => (&[pose, point][..], &[point][..], point),
            Hold::Turn => (&[pose, turn][..], &[pose, turn][..], turn),
        };
        let yielding = self.yielding;
        let Graph { alone, whole, .. } = self.graph(scene);
        let follow = |mechanism: &mut Mechanism, scene: &mut Scene, targets: &[Target]| {
            let budget = SolveBudget(if thorough {
                3000
            } else {
                (1000 / mechanism.nodes.len().max(1)).clamp(10, 100)
            });
            let outcomes =
                targets.iter().map(|target| mechanism.descend(scene, target, budget).stops);
            let stops = outcomes.fold(Vec::new(), |_, last| last);
            (
                Frame { stops, miss: mechanism.miss(scene, &judge), ..Frame::default() },
                mechanism.miss(scene, &targets[0]),
            )
        };

        let start = whole.checkpoint(scene);
        let (first, first_miss) = follow(alone, scene, alone_targets);
        let first_miss = if hand.hold == Hold::Point { first.miss } else { first_miss };
        let is_done = first_miss <= TOLERANCE / 100.0 || whole.nodes.len() <= 1;
        // A body at its own limit drags the rest along only if the rest gives way in that direction.
        let is_stopped = !first.stops.is_empty();
        if is_done
            || (is_stopped
                && !yielding
                && whole.compliance(scene, &whole_targets[0], &first.stops) < 0.25)
        {
            self.yielding &= is_stopped;
            return first;
        }
        let reached = alone.checkpoint(scene);
        scene.roll_back(&start);
        let (second, second_miss) = follow(whole, scene, whole_targets);
        self.yielding = is_stopped;
        let is_less = |new: f64, old: f64| new < old * (1.0 - 1e-9) - TOLERANCE / 100.0;
        if is_less(second.miss, first.miss)
            || (is_less(second_miss, first_miss) && second.miss <= first.miss + TOLERANCE)
        {
            return second;
        }
        scene.roll_back(&start);
        scene.roll_back(&reached);
        first
    }

    /// The constraints that the body is close to meeting, best first. While it is about to touch
    /// something and no contact is found, the tolerance grows in steps.
    pub fn recognize(&mut self, scene: &Scene) -> Vec<Candidate> {
        let (found, touching) = self.search(scene, self.growth());
        if !touching {
            self.frames_without_contact = 0;
        } else if !found.iter().any(|candidate| candidate.relation.is_contact()) {
            self.frames_without_contact = self.frames_without_contact.saturating_add(1);
        }
        found
    }

    /// The factor by which the tolerance has grown.
    pub fn growth(&self) -> f64 {
        GROWTH.powi(MAX_GROWTH.min((self.frames_without_contact / FRAMES_PER_GROWTH) as i32))
    }

    fn search(&mut self, scene: &Scene, growth: f64) -> (Vec<Candidate>, bool) {
        let (body, recognizer) = (self.body, self.recognizer.clone());
        let graph = self.graph(scene);
        let held = graph.whole.node(body).map_or(vec![body], |node| node.bodies.clone());
        let reach = recognizer.reach.max(recognizer.tolerance.linear * growth);
        let pairs = scene.neighbours(&held, &graph.carried, reach);
        if pairs.is_empty() {
            return (Vec::new(), false);
        }
        let allowed = Mobility::new(scene, &mut graph.whole, body);
        Search::new(scene, allowed, &recognizer, growth).run(&pairs)
    }

    /// Snaps the body onto a candidate and keeps that from now on. The other body stays where it
    /// is for the rest of this grab, fixed or not.
    ///
    /// # Errors
    /// [`Refusal::OutOfReach`] if no small move meets it. Nothing has moved then.
    pub fn accept(&mut self, scene: &mut Scene, candidate: &Candidate) -> Result<Added, Refusal> {
        let constraint = candidate.constraint;
        let (base, mover) = (constraint.a.body, constraint.b.body);
        let linked = self.graph(scene).whole.node(base).is_some();
        let (before, start) = (scene.checkpoint(scene.bodies()), scene.pose(mover));
        let trial = scene.insert(constraint)?;
        scene.set_active(trial, false);
        let mut pinned = self.pinned(scene);
        pinned.push(base);
        let met = scene.approach(trial, &pinned, false)
            || (linked && scene.approach(trial, &self.pinned(scene), false));
        scene.remove(trial);

        let motion = scene.pose(mover) * start.inverse();
        let bound = self.recognizer.tolerance.times(2.0 * GROWTH.powi(MAX_GROWTH));
        let near = (motion * candidate.at - candidate.at).norm() <= bound.linear + candidate.gap;
        if !met || !near || motion.rotation.angle() > bound.angular {
            scene.roll_back(&before);
            return Err(Refusal::OutOfReach);
        }
        let added = scene.add(constraint)?;
        self.pins
            .extend((!linked && !scene.joints[added.id].is_coupling()).then_some((added.id, base)));
        self.frames_without_contact = 0;
        Ok(added)
    }

    /// Accepts the best contact or fit found here and looks again, until none is left that is
    /// [sure](Candidate::sure). A body with no constraints takes its first, sure or not.
    pub fn seat(&mut self, scene: &mut Scene) -> Vec<(Candidate, ConstraintId)> {
        let mut accepted = Vec::new();
        let mut step = 0;
        while step <= MAX_GROWTH {
            let (found, touching) = self.search(scene, GROWTH.powi(step));
            let is_loose = scene.active_on(self.body).all(|id| scene.joints[id].welded);
            let mut contacts = found
                .into_iter()
                .filter(|found| found.relation.is_contact() && (found.sure || is_loose));
            let next = contacts.find_map(|candidate| {
                let added = self.accept(scene, &candidate).ok()?;
                if added.redundant_with.is_some() {
                    scene.remove(added.id);
                    return None;
                }
                Some((candidate, added.id))
            });
            step = match next {
                Some(_) => 0,
                None if accepted.is_empty() && touching => step + 1,
                None => break,
            };
            accepted.extend(next);
        }
        accepted
    }

    /// What the held body may still do.
    pub fn freedoms(&mut self, scene: &Scene) -> Freedoms {
        let body = self.body;
        Freedoms::new(scene, &mut self.graph(scene).whole, body)
    }

    /// The bodies that this grab can move.
    pub fn movable(&mut self, scene: &Scene) -> Vec<BodyId> {
        self.graph(scene).whole.nodes.iter().flat_map(|node| node.bodies.clone()).collect()
    }

    /// Each body that what the hand carries runs into, paired with the body that hits it.
    pub fn collisions(&mut self, scene: &Scene) -> Vec<(BodyId, BodyId)> {
        let carried = &self.graph(scene).carried;
        let mut pairs = scene.neighbours(carried, carried, 0.0);
        pairs.retain(|(a, b)| {
            let geared = scene
                .active_on(*b)
                .map(|id| &scene.joints[id])
                .any(|joint| joint.is_coupling() && joint.bodies().any(|body| body == *a));
            let (a, b) = (scene.body(*a), scene.body(*b));
            !geared && a.shape.collides(&b.shape, &a.pose.inv_mul(&b.pose))
        });
        pairs
    }

    fn pinned(&self, scene: &Scene) -> Vec<BodyId> {
        self.pins
            .iter()
            .filter(|(id, _)| scene.constraint(*id).is_some())
            .map(|(_, body)| *body)
            .collect()
    }

    fn graph(&mut self, scene: &Scene) -> &mut Graph {
        let current = self.graph.take().filter(|graph| graph.revision == scene.revision);
        let graph = current.unwrap_or_else(|| {
            let seeds = [self.body];
            let cluster = Cluster::around(scene, &seeds, &self.pinned(scene));
            let carried = cluster.carried_by(scene, self.body);
            let alone = Mechanism::new(
                scene,
                std::iter::once(carried.clone()).filter(|all| !all.is_empty()).collect(),
                &seeds,
            );
            Graph {
                revision: scene.revision,
                carried,
                alone,
                whole: Mechanism::new(scene, cluster.groups, &seeds),
            }
        });
        self.graph.insert(graph)
    }
}
