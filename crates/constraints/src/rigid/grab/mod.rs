//! Moving one body by hand: each frame validates, enforces and recognises.

mod contact;
mod snapping;

use super::solve::{Cluster, Mechanism, SolveBudget, Target};
use super::{BodyId, Candidate, ConstraintId, Freedoms, Point, Pose, Recognizer, Scene, TOLERANCE};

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

    /// The body that is held.
    pub fn body(&self) -> BodyId {
        self.body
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

    /// What the held body may still do.
    pub fn freedoms(&mut self, scene: &Scene) -> Freedoms {
        let body = self.body;
        Freedoms::new(scene, &mut self.graph(scene).whole, body)
    }

    /// The bodies that this grab can move.
    pub fn movable(&mut self, scene: &Scene) -> Vec<BodyId> {
        self.graph(scene).whole.nodes.iter().flat_map(|node| node.bodies.clone()).collect()
    }

    /// How many freedoms the held body has while the bodies that it is constrained to stand still.
    /// With one or none it is jointed into a mechanism, and no longer being placed.
    pub fn own_freedoms(&mut self, scene: &Scene) -> usize {
        let (body, graph) = (self.body, self.graph(scene));
        Freedoms::new(scene, &mut graph.alone, body).count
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
