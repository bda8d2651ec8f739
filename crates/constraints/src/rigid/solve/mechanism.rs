//! Rigid nodes and the joints between them, linearised.

use std::collections::BTreeSet;

use nalgebra::{Translation3, UnitQuaternion};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::elimination::{System, Term};
use super::{Basis, Cluster, RANK_TOLERANCE, Vector6, dot};
use crate::rigid::equation::{Row, Wrench, world_axes};
use crate::rigid::scene::Checkpoint;
use crate::rigid::{BodyId, ConstraintId, Point, Pose, Scene, Span, Vector};

/// Bodies that move as one.
#[derive(Clone, Debug)]
pub(in crate::rigid) struct Node {
    pub bodies: Vec<BodyId>,
    /// In the world, as of the last linearisation.
    pub center: Point,
    pub radius: f64,
}

/// A row, with its derivatives by the motions of up to three nodes.
#[derive(Clone, Copy, Debug)]
pub(in crate::rigid) struct LinearRow {
    pub value: f64,
    pub span: Span,
    pub joint: Option<ConstraintId>,
    terms: [Term; 3],
    count: usize,
}

impl LinearRow {
    pub(super) fn terms(&self) -> &[Term] {
        &self.terms[..self.count]
    }

    pub fn excess(&self) -> f64 {
        self.span.excess(self.value)
    }
}

#[derive(Clone, Debug)]
pub(in crate::rigid) struct Mechanism {
    pub nodes: Vec<Node>,
    /// The joints that join a node to another or to something still.
    pub joints: Vec<ConstraintId>,
    pub rows: Vec<LinearRow>,
    /// The damping that last worked, for the next descent to start from.
    pub(super) damping: f64,
    pub(super) system: System,
    /// Whether it has a closed loop, and so perhaps several assembly modes.
    pub(super) has_loop: bool,
    /// While set, no node turns.
    pub translates_only: bool,
    node_of: FxHashMap<BodyId, usize>,
    /// The pairs whose relative motion is kept small; `None` is the world.
    damped_pairs: Vec<(usize, Option<usize>)>,
}

impl Mechanism {
    /// Everything that can move when `seeds` do, while `pinned` bodies stay.
    pub fn around(scene: &Scene, seeds: &[BodyId], pinned: &[BodyId]) -> Self {
        Self::new(scene, Cluster::around(scene, seeds, pinned).groups, seeds)
    }

    /// Only `groups` move, each as one. A target may pull on the `seeds`.
    pub fn new(scene: &Scene, groups: Vec<Vec<BodyId>>, seeds: &[BodyId]) -> Self {
        let members = groups
            .iter()
            .enumerate()
            .flat_map(|(i, group)| group.iter().map(move |body| (*body, i)));
        let node_of: FxHashMap<_, _> = members.collect();
        let node = |body: BodyId| node_of.get(&body).copied();
        let mut joints: Vec<_> =
            groups.iter().flatten().flat_map(|body| scene.active_on(*body)).collect();
        joints.sort_unstable();
        joints.dedup();

        let mut damped_pairs = Vec::new();
        joints.retain(|id| {
            let ends: Vec<_> = scene.joints[*id].bodies().map(node).collect();
            let before = damped_pairs.len();
            for a in ends.iter().flatten() {
                damped_pairs.extend(ends.iter().filter(|b| **b < Some(*a)).map(|b| (*a, *b)));
            }
            damped_pairs.len() > before
        });
        let has_loop = has_loop(scene, &joints, &node_of, groups.len());
        let seeds: Vec<_> = seeds.iter().filter_map(|body| node(*body)).collect();
        damped_pairs.extend(seeds.iter().map(|seed| (*seed, None)));
        damped_pairs.sort_unstable();
        damped_pairs.dedup();

        let pulled = seeds.iter().flat_map(|a| seeds.iter().map(move |b| (*a, *b)));
        let edges = damped_pairs.iter().filter_map(|(a, b)| Some((*a, (*b)?))).chain(pulled);
        let system = System::new(groups.len(), edges, seeds.first().copied().unwrap_or(0));
        let nodes = groups.into_iter().map(|bodies| {
            let first = scene.body(bodies[0]);
            Node { center: first.center(), radius: first.shape.radius(), bodies }
        });
        Self {
            nodes: nodes.collect(),
            joints,
            rows: Vec::new(),
            damping: 0.0,
            system,
            has_loop,
            translates_only: false,
            node_of,
            damped_pairs,
        }
    }

    pub fn node(&self, body: BodyId) -> Option<&Node> {
        self.node_of.get(&body).map(|node| &self.nodes[*node])
    }

    pub fn checkpoint(&self, scene: &Scene) -> Checkpoint {
        scene.checkpoint(self.nodes.iter().flat_map(|node| node.bodies.iter().copied()))
    }

    /// Evaluates every joint where the bodies are now.
    pub fn linearise(&mut self, scene: &Scene) {
        for node in &mut self.nodes {
            node.center = scene.body(node.bodies[0]).center();
        }
        let mut rows = std::mem::take(&mut self.rows);
        rows.clear();
        self.joints.iter().for_each(|id| self.linearise_joint(scene, *id, &mut rows));
        self.rows = rows;
    }

    pub(super) fn linearise_joint(
        &self,
        scene: &Scene,
        id: ConstraintId,
        out: &mut Vec<LinearRow>,
    ) {
        let (joint, pose) = (&scene.joints[id], |body| scene.pose(body));
        let mut nodes = [None; 3];
        nodes
            .iter_mut()
            .zip(joint.bodies())
            .for_each(|(node, body)| *node = self.node_of.get(&body).copied());
        joint.rows(&pose, &mut |row| {
            out.push(self.linear(&row, Some(id), &nodes, &joint.wrenches(&row, &pose)));
        });
    }

    /// A row that depends on one body alone.
    pub(super) fn linear_on(&self, body: BodyId, row: &Row) -> LinearRow {
        self.linear(row, None, &[self.node_of.get(&body).copied()], &[row.wrench])
    }

    fn linear(
        &self,
        row: &Row,
        joint: Option<ConstraintId>,
        nodes: &[Option<usize>],
        wrenches: &[Wrench],
    ) -> LinearRow {
        let mut linear = LinearRow {
            value: row.value,
            span: row.span,
            joint,
            terms: [(0, [0.0; 6]); 3],
            count: 0,
        };
        for (node, wrench) in nodes.iter().zip(wrenches) {
            if let Some(node) = *node {
                linear.terms[linear.count] = self.term(node, wrench);
                linear.count += 1;
            }
        }
        linear
    }

    fn term(&self, node: usize, wrench: &Wrench) -> Term {
        (node, wrench.about(&self.nodes[node].center, self.nodes[node].radius))
    }

    /// Starts a system in which joints resist motion with `weight`, so that one moves only if it
    /// must and whatever hangs from a moving body rides along.
    pub(super) fn begin(&mut self, weight: f64) {
        self.system.clear();
        for node in (0..self.nodes.len()).filter(|_| self.translates_only) {
            for axis in world_axes() {
                let turn = self.term(node, &Wrench::torque(axis * self.nodes[node].radius));
                self.system.add_equation(&[turn], 0.0);
            }
        }
        for &(a, b) in &self.damped_pairs {
            let (center, radius) = (self.nodes[a].center, self.nodes[a].radius);
            for axis in world_axes() {
                for wrench in [Wrench::push(&center, axis), Wrench::torque(axis * radius)] {
                    let own = self.term(a, &wrench);
                    match b {
                        Some(b) => {
                            self.system.add_residual(&[own, self.term(b, &-wrench)], 0.0, weight)
                        }
                        None => self.system.add_residual(&[own], 0.0, weight),
                    }
                }
            }
        }
    }

    /// Demands that no equation changes, to first order.
    pub(super) fn keep_equations(&mut self) {
        for row in self.rows.iter().filter(|row| row.span.is_exact()) {
            self.system.add_equation(row.terms(), 0.0);
        }
    }

    /// How the last solution changes a row.
    pub fn change(&self, row: &LinearRow) -> f64 {
        row.terms()
            .iter()
            .map(|(node, derivatives)| dot(derivatives, &self.system.motions[*node]))
            .sum()
    }

    /// The freedoms of the whole mechanism, and the rows that hold its first seed when all else
    /// may move.
    pub fn mobility(&mut self, scene: &Scene) -> (usize, Basis) {
        self.linearise(scene);
        self.begin(1.0);
        self.keep_equations();
        self.system.solve();
        (self.system.freedoms, Basis::spanning(&self.system.last_rows, RANK_TOLERANCE))
    }

    /// Solves for the least motion of the rest that goes with `motion` of `body`.
    pub fn drive(&mut self, body: BodyId, motion: &Vector6) {
        self.begin(1e-9);
        self.keep_equations();
        for (i, amount) in motion.iter().enumerate() {
            let term = (self.node_of[&body], std::array::from_fn(|j| f64::from(i == j)));
            self.system.add_residual(&[term], -amount, 1.0);
        }
        self.system.solve();
    }

    /// The largest shift or arc in the last solution, and its largest turn.
    pub(super) fn step_size(&self) -> (f64, f64) {
        self.nodes.iter().zip(&self.system.motions).fold(
            (0.0, 0.0),
            |(length, turn), (node, motion)| {
                let arc = Vector::from_column_slice(&motion[3..]).norm();
                (dot(motion, motion).sqrt().max(length), (arc / node.radius).max(turn))
            },
        )
    }

    /// How far the last solution moves a body, as an angle at its rim.
    pub(super) fn step_angle_of(&self, body: BodyId) -> f64 {
        self.node_of.get(&body).map_or(0.0, |&node| {
            let motion = &self.system.motions[node];
            dot(motion, motion).sqrt() / self.nodes[node].radius
        })
    }

    /// Moves the bodies by a `share` of the last solution.
    pub(super) fn advance(&self, scene: &mut Scene, share: f64) {
        for (node, motion) in self.nodes.iter().zip(&self.system.motions) {
            let step = screw(&motion.map(|x| x * share), &node.center, node.radius);
            for body in &node.bodies {
                let pose = &mut scene.bodies[body.0].pose;
                *pose = step * *pose;
                pose.rotation.renormalize_fast();
            }
        }
        self.joints.iter().for_each(|id| scene.wind(*id));
    }
}

/// Whether the joints, couplings aside, close a cycle through the `count` nodes and the ground.
fn has_loop(
    scene: &Scene,
    joints: &[ConstraintId],
    node_of: &FxHashMap<BodyId, usize>,
    count: usize,
) -> bool {
    let joints = joints.iter().map(|id| &scene.joints[*id]).filter(|joint| !joint.is_coupling());
    let edges = joints.map(|joint| {
        let ends = [joint.constraint.a.body, joint.constraint.b.body];
        let [a, b] = ends.map(|body| node_of.get(&body).copied().unwrap_or(count));
        (a.min(b), a.max(b))
    });
    let mut sets = UnionFind::new(count + 1);
    edges.collect::<BTreeSet<_>>().into_iter().any(|(a, b)| !sets.union(a, b))
}

/// Where a steady `motion` leads. Following its screw keeps a hinge exact however far it turns.
pub(in crate::rigid) fn screw(motion: &Vector6, center: &Point, radius: f64) -> Pose {
    let velocity = Vector::new(motion[0], motion[1], motion[2]);
    let turn = Vector::new(motion[3], motion[4], motion[5]) / radius;
    let angle = turn.norm();
    let (bend, lag) = if angle < 1e-4 {
        (0.5 - angle * angle / 24.0, 1.0 / 6.0)
    } else {
        (2.0 * ((angle / 2.0).sin() / angle).powi(2), (angle - angle.sin()) / angle.powi(3))
    };
    let sideways = turn.cross(&velocity);
    let rotation = UnitQuaternion::from_scaled_axis_eps(turn, 0.0);
    let shift = velocity + sideways * bend + turn.cross(&sideways) * lag;
    Pose::from_parts(Translation3::from(center + shift - rotation * center), rotation)
}
