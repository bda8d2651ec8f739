//! Bodies and the constraints between them: the relationship graph.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use slotmap::SlotMap;

use super::equation::Winding;
use super::joint::Joint;
use super::solve::Cluster;
use super::{
    Constraint, ConstraintId, Element, Geometry, Kind, Point, Pose, Refusal, Shape, TOLERANCE,
};

/// A body of a [`Scene`]. It means nothing in any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyId(pub(super) usize);

impl BodyId {
    /// How many bodies were added before this one.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A shape at a pose.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Body {
    /// Its surfaces, in its own frame. Bodies may share one shape.
    pub shape: Arc<Shape>,
    /// From its own frame to the world.
    pub pose: Pose,
    /// Whether it stays where it is, whatever pulls on it.
    pub fixed: bool,
}

impl Body {
    /// A free body.
    pub fn new(shape: Arc<Shape>, pose: Pose) -> Self {
        Self { shape, pose, fixed: false }
    }

    /// The same body, fixed.
    #[must_use]
    pub fn fixed(self) -> Self {
        Self { fixed: true, ..self }
    }

    /// The middle of its bounding box, in the world.
    pub fn center(&self) -> Point {
        self.pose * self.shape.center()
    }
}

/// Bodies and the constraints between them.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub(super) bodies: Vec<Body>,
    pub(super) joints: SlotMap<ConstraintId, Joint>,
    /// Each body's joints.
    incident: Vec<Vec<ConstraintId>>,
    /// Changes whenever the graph does.
    pub(super) revision: u64,
}

/// Poses and turn counts to go back to.
pub(super) struct Checkpoint {
    pub poses: Vec<(BodyId, Pose)>,
    windings: Vec<(ConstraintId, Winding)>,
}

impl Scene {
    /// An empty scene.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a body.
    pub fn add_body(&mut self, body: Body) -> BodyId {
        self.bodies.push(body);
        self.incident.push(Vec::new());
        BodyId(self.bodies.len() - 1)
    }

    /// Every body, in the order added.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = BodyId> + use<> {
        (0..self.bodies.len()).map(BodyId)
    }

    /// One body.
    pub fn body(&self, id: BodyId) -> &Body {
        &self.bodies[id.0]
    }

    /// Where a body is.
    pub fn pose(&self, id: BodyId) -> Pose {
        self.bodies[id.0].pose
    }

    /// Puts a body somewhere, whatever its constraints say. If it has any, call
    /// [`settle`](Self::settle) next.
    pub fn set_pose(&mut self, id: BodyId, pose: Pose) {
        self.bodies[id.0].pose = pose;
        self.revision += 1;
    }

    /// Fixes or frees a body.
    pub fn set_fixed(&mut self, id: BodyId, fixed: bool) {
        self.bodies[id.0].fixed = fixed;
        self.revision += 1;
    }

    /// Records a constraint without moving anything, as when a file is read. One that does not
    /// hold yet is ignored until [`settle`](Self::settle) meets it.
    ///
    /// # Errors
    /// [`Refusal::Invalid`] if it makes no sense for its elements.
    pub fn insert(&mut self, constraint: Constraint) -> Result<ConstraintId, Refusal> {
        let joint = Joint::new(constraint, &self.bodies)?;
        let bodies = joint.bodies();
        let id = self.joints.insert(joint);
        bodies.for_each(|body| self.incident[body.0].push(id));
        self.engage(id);
        self.set_active(id, self.holds(id));
        Ok(id)
    }

    /// Makes two bodies pieces of one thing, such as a sub-assembly. No pull parts them.
    pub fn weld(&mut self, a: BodyId, b: BodyId) {
        let [a, b] = [a, b].map(|body| Element::new(body, Geometry::point(Point::origin())));
        if let Ok(id) = self.insert(Constraint::new(Kind::Rigid, a, b)) {
            self.joints[id].welded = true;
        }
    }

    /// A body and those welded to it.
    pub(super) fn pieces(&self, body: BodyId) -> FxHashSet<BodyId> {
        let (mut pieces, mut stack) = (FxHashSet::default(), vec![body]);
        while let Some(body) = stack.pop() {
            if pieces.insert(body) {
                let joints = self.incident[body.0].iter().map(|id| &self.joints[*id]);
                stack.extend(joints.filter(|joint| joint.welded).flat_map(Joint::bodies));
            }
        }
        pieces
    }

    /// Removes a constraint. Nothing moves.
    pub fn remove(&mut self, id: ConstraintId) -> Option<Constraint> {
        let joint = self.joints.remove(id)?;
        joint.bodies().for_each(|body| self.incident[body.0].retain(|other| *other != id));
        self.revision += 1;
        Some(joint.constraint)
    }

    /// One constraint, unless it was removed.
    pub fn constraint(&self, id: ConstraintId) -> Option<&Constraint> {
        self.joints.get(id).map(|joint| &joint.constraint)
    }

    /// The constraints that touch a body, oldest first.
    pub fn constraints_on(&self, body: BodyId) -> &[ConstraintId] {
        &self.incident[body.0]
    }

    /// How far a constraint is from holding, in millimetres. An angle counts as the arc that it
    /// makes at the rim of the smaller body. Infinite for one that was removed.
    pub fn error(&self, id: ConstraintId) -> f64 {
        self.joints.get(id).map_or(f64::INFINITY, |joint| joint.error(&|body| self.pose(body)))
    }

    /// The bodies that have no freedom against `body`, itself among them.
    pub fn rigid_with(&self, body: BodyId) -> Vec<BodyId> {
        let Cluster { mut groups, mut still, .. } = Cluster::around(self, &[body], &[]);
        still.extend(self.body(body).fixed.then_some(body));
        groups.push(still);
        let mut group = groups.into_iter().find(|group| group.contains(&body)).unwrap_or_default();
        group.sort_unstable();
        group.dedup();
        group
    }

    pub(super) fn holds(&self, id: ConstraintId) -> bool {
        self.error(id) <= TOLERANCE
    }

    pub(super) fn set_active(&mut self, id: ConstraintId, active: bool) {
        self.joints[id].active = active;
        self.revision += 1;
    }

    pub(super) fn engage(&mut self, id: ConstraintId) {
        let bodies = &self.bodies;
        self.joints[id].engage(&|body| bodies[body.0].pose);
    }

    /// Brings a joint's count of whole turns up to date.
    pub(super) fn wind(&mut self, id: ConstraintId) {
        if self.joints[id].counts_turns() {
            self.joints[id].winding = self.joints[id].rows(&|body| self.pose(body), &mut |_| ());
        }
    }

    pub(super) fn active_on(&self, body: BodyId) -> impl Iterator<Item = ConstraintId> {
        self.incident[body.0].iter().copied().filter(|id| self.joints[*id].active)
    }

    pub(super) fn checkpoint(&self, bodies: impl IntoIterator<Item = BodyId>) -> Checkpoint {
        let poses: Vec<_> = bodies.into_iter().map(|body| (body, self.pose(body))).collect();
        let joints = poses.iter().flat_map(|(body, _)| &self.incident[body.0]);
        let wound = joints.filter(|id| self.joints[**id].counts_turns());
        Checkpoint { windings: wound.map(|id| (*id, self.joints[*id].winding)).collect(), poses }
    }

    pub(super) fn roll_back(&mut self, checkpoint: &Checkpoint) {
        for (body, pose) in &checkpoint.poses {
            self.bodies[body.0].pose = *pose;
        }
        for (id, winding) in &checkpoint.windings {
            if let Some(joint) = self.joints.get_mut(*id) {
                joint.winding = *winding;
            }
        }
    }
}
