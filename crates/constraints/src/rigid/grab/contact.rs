//! What the hand carries running into other bodies.

use super::{Frame, Grab, Hand};
use crate::rigid::equation::world_axes;
use crate::rigid::{BodyId, Pose, Scene};

/// A step is at most this share of the held body's least width, so that it jumps no wall.
const MAX_STEP_SHARE: f64 = 0.5;
/// A frame takes no more steps, and the body catches up with a far-off hand over the next frames.
const MAX_STEPS_PER_FRAME: usize = 12;
const MAX_THOROUGH_STEPS: usize = 100_000;
/// The search for the point of contact ends within this many millimetres of it.
const CONTACT_PRECISION: f64 = 0.01;

impl Grab {
    /// Each body that what the hand carries runs into, paired with the body that hits it.
    pub fn collisions(&mut self, scene: &Scene) -> Vec<(BodyId, BodyId)> {
        let carried = &self.graph(scene).carried;
        let mut pairs = scene.neighbours(carried, carried, 0.0);
        pairs.retain(|(a, b)| {
            let mut joints = scene.active_on(*b).map(|id| &scene.joints[id]);
            let geared =
                joints.any(|joint| joint.is_coupling() && joint.bodies().any(|body| body == *a));
            let (a, b) = (scene.body(*a), scene.body(*b));
            !geared && a.shape.collides(&b.shape, &a.pose.inv_mul(&b.pose))
        });
        pairs
    }

    /// As [`enforce`](Self::enforce), but the body stops where it runs into another, and, unless it is thorough,
    /// slides along that if it can. Bodies that it overlaps already do not stop it. Returns those that do.
    pub fn enforce_until_contact(
        &mut self,
        scene: &mut Scene,
        hand: &Hand,
    ) -> (Frame, Vec<BodyId>) {
        let ignored = self.collisions(scene);
        let (mut frame, obstacles) = self.advance(scene, hand, &ignored);
        if obstacles.is_empty() || self.thorough {
            return (frame, obstacles);
        }
        for axis in world_axes() {
            let now = scene.pose(self.body);
            let (axis, wanted) = (now * axis, hand.pose * hand.grip - now * hand.grip);
            let pose = Pose::from(axis * axis.dot(&wanted)) * now;
            self.advance(scene, &Hand { pose, ..*hand }, &ignored);
        }
        frame.miss = (hand.pose * hand.grip - scene.pose(self.body) * hand.grip).norm();
        (frame, obstacles)
    }

    /// Goes straight toward the hand in short steps, halving them at a collision.
    fn advance(
        &mut self,
        scene: &mut Scene,
        hand: &Hand,
        ignored: &[(BodyId, BodyId)],
    ) -> (Frame, Vec<BodyId>) {
        let (start, shape) = (scene.pose(self.body), &scene.body(self.body).shape);
        let (from, to) = (start * hand.grip, hand.pose * hand.grip);
        let turn = (hand.pose.rotation * start.rotation.inverse()).scaled_axis();
        let length = (to - from).norm() + 2.0 * shape.radius() * turn.norm();
        let least_width = shape.bounds.extents().min_element().max(CONTACT_PRECISION);
        let mut step = (MAX_STEP_SHARE * least_width / length).min(1.0);
        let mut steps = if self.thorough { MAX_THOROUGH_STEPS } else { MAX_STEPS_PER_FRAME };
        let (mut done, mut frame, mut obstacles) = (0.0, Frame::default(), Vec::new());
        while done < 1.0 && steps > 0 && (obstacles.is_empty() || step * length > CONTACT_PRECISION)
        {
            let share = f64::min(done + step, 1.0);
            let rotation =
                nalgebra::UnitQuaternion::from_scaled_axis(turn * share) * start.rotation;
            let place = from + (to - from) * share - rotation * hand.grip;
            let before = self.graph(scene).whole.checkpoint(scene);
            let tried = self
                .enforce(scene, &Hand { pose: Pose::from_parts(place.into(), rotation), ..*hand });
            let mut hits = self.collisions(scene);
            hits.retain(|pair| !ignored.contains(pair));
            if hits.is_empty() {
                (done, frame, steps) = (share, tried, steps - 1);
            } else {
                scene.roll_back(&before);
                obstacles = hits.into_iter().map(|(other, _)| other).collect();
                step = (share - done) / 2.0;
            }
        }
        (frame, obstacles)
    }
}
