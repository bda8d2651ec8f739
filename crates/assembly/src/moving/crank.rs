//! Turning a wheel or a lever by sweeping the hand round its axis.
//!
//! A hand on a crank circles the axis and does not turn with the wheel; a hand on a knob turns and
//! stays where it is. So the wheel follows whichever has gone further.

use nalgebra::UnitQuaternion;
use tugcad_constraints::rigid::{BodyId, Grab, Hand, Hold, Scene};

use crate::{Point, Pose, Vector};

/// The turn, in radians, that tests whether an axis stays where it is.
const TRIAL_ANGLE: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Crank {
    pivot: Point,
    axis: Vector,
    /// The grip at pick-up, in the world.
    grip: Point,
    last_motion: Pose,
    /// The angles, in radians and with whole turns, that the hand has circled and turned.
    sweep: f64,
    twist: f64,
}

impl Crank {
    /// `Some` if all that the body can do is turn about an axis that stays put.
    pub fn of(scene: &Scene, body: BodyId, grip: Point) -> Option<Self> {
        let mut grab = Grab::new(body);
        let freedoms = grab.freedoms(scene);
        let index = freedoms.matrix.axes.iter().position(|motion| motion.turn.is_some())?;
        let (pivot, axis) =
            (freedoms.frame * Point::origin(), freedoms.frame * Vector::ith(index, 1.0));
        let crank =
            Self { pivot, axis, grip, last_motion: Pose::identity(), sweep: 0.0, twist: 0.0 };
        // A four-bar's coupler also has an axis at each instant, but that one moves.
        let can_turn = |angle: f64| {
            let pose = crank.turn(angle) * scene.pose(body);
            let hand = Hand { grip: Point::origin(), pose, hold: Hold::Pose };
            grab.enforce(&mut scene.clone(), &hand).miss < 1e-6
        };
        (freedoms.count == 1 && [TRIAL_ANGLE, -TRIAL_ANGLE].into_iter().any(can_turn))
            .then_some(crank)
    }

    /// The wheel's motion for the hand's, both since pick-up. Within `min_lever` of the axis, the
    /// hand's bearing from it is only tremor.
    pub fn follow(&mut self, motion: Pose, min_lever: f64) -> Pose {
        let [from, to] = [self.last_motion, motion].map(|motion| {
            let lever = motion * self.grip - self.pivot;
            lever - self.axis * self.axis.dot(&lever)
        });
        if from.norm().min(to.norm()) > min_lever {
            self.sweep += from.cross(&to).dot(&self.axis).atan2(from.dot(&to));
        }
        self.twist += (motion.rotation / self.last_motion.rotation).scaled_axis().dot(&self.axis);
        self.last_motion = motion;
        // Opposite angles add, which keeps the result continuous.
        self.turn(self.sweep.max(self.twist).max(0.0) + self.sweep.min(self.twist).min(0.0))
    }

    fn turn(&self, angle: f64) -> Pose {
        Pose::rotation_wrt_point(UnitQuaternion::from_scaled_axis(self.axis * angle), self.pivot)
    }
}
