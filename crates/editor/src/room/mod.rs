//! The user's head and hands, and where the model is among them.

pub mod cards;
mod filter;
pub mod menu;
pub mod placing;
pub mod scale;
pub mod surfaces;

use std::f64::consts::FRAC_PI_2;

use nalgebra::{Isometry3, Point3, Similarity3, Translation3, Unit, UnitQuaternion, Vector3};

use self::filter::FilteredPose;
use crate::Hand;
use crate::aim::Aim;
use crate::scene::View;

/// A fitted model's diagonal, in metres.
const FITTED_SIZE: f64 = 0.35;
/// Where a fitted model's centre is, from a level head: ahead and a little below.
const FITTED_CENTER: Vector3<f64> = Vector3::new(0.0, -0.2, -0.55);
/// Metres in the room for a millimetre of the model: from a building on a desk to a microscope.
const SCALES: (f64, f64) = (1e-6, 10.0);
/// How far off its ray a wand still picks: at its tip in metres, and per metre further on.
const WAND_TOLERANCE: (f64, f64) = (0.003, 0.006);
/// Within this many metres of its tip a wand picks by touch.
const WAND_REACH: f64 = 0.015;

#[derive(Debug, Default)]
pub(crate) struct Room {
    pub model_to_room: Similarity3<f64>,
    pub dominant: Hand,
    pub head: Option<Isometry3<f64>>,
    hands: [Option<FilteredPose>; 2],
    hold: Option<Hold>,
}

/// How the model was taken hold of.
#[derive(Debug)]
enum Hold {
    /// By the other hand; this is the model in that hand's frame.
    OneHand(Similarity3<f64>),
    /// By both: where the model and the two hands were then.
    BothHands(Similarity3<f64>, [Point3<f64>; 2]),
}

impl Room {
    pub fn pose(&self, hand: Hand) -> Option<Isometry3<f64>> {
        self.hands[hand as usize].as_ref().map(|filtered| filtered.pose)
    }

    pub fn move_hand(&mut self, hand: Hand, pose: Isometry3<f64>, time: f64) {
        match &mut self.hands[hand as usize] {
            Some(filtered) => filtered.update(pose, time),
            untracked => *untracked = Some(FilteredPose::new(pose, time)),
        }
        if let Some(placement) = self.held_placement() {
            self.model_to_room = placement;
        }
    }

    pub fn lose_hand(&mut self, hand: Hand) {
        self.hands[hand as usize] = None;
        if hand != self.dominant {
            self.let_go();
        } else if self.is_scaling() {
            self.hold_in_one_hand();
        }
    }

    pub fn is_held(&self) -> bool {
        self.hold.is_some()
    }

    pub fn is_scaling(&self) -> bool {
        matches!(self.hold, Some(Hold::BothHands(..)))
    }

    pub fn hold_in_one_hand(&mut self) {
        let hand = self.pose(self.dominant.other());
        self.hold = hand.map(|hand| Hold::OneHand(hand.inverse() * self.model_to_room));
    }

    pub fn hold_in_both_hands(&mut self) {
        if let Some(hands) = self.hand_positions() {
            self.hold = Some(Hold::BothHands(self.model_to_room, hands));
        }
    }

    pub fn let_go(&mut self) {
        self.hold = None;
    }

    fn hand_positions(&self) -> Option<[Point3<f64>; 2]> {
        let position = |hand| self.pose(hand).map(|pose| pose * Point3::origin());
        Some([position(Hand::Left)?, position(Hand::Right)?])
    }

    fn held_placement(&self) -> Option<Similarity3<f64>> {
        match self.hold.as_ref()? {
            Hold::OneHand(in_hand) => Some(self.pose(self.dominant.other())? * in_hand),
            Hold::BothHands(start, [left, right]) => {
                let [new_left, new_right] = self.hand_positions()?;
                let (span, new_span) = (right - left, new_right - new_left);
                // Hands that touch give neither a length nor a direction.
                if span.norm().min(new_span.norm()) < 0.02 {
                    return None;
                }
                let turn = UnitQuaternion::rotation_between(&span, &new_span)?;
                Some(placed(
                    start.inverse_transform_point(&nalgebra::center(left, right)),
                    nalgebra::center(&new_left, &new_right),
                    turn * start.isometry.rotation,
                    scale::with_detent(start.scaling() * new_span.norm() / span.norm()),
                ))
            }
        }
    }

    /// Puts the box `bounds` within reach, showing the side that `view` names.
    pub fn show(&mut self, view: View, bounds: Option<[Point3<f64>; 2]>) {
        let Some(head) = self.head else { return };
        let ahead = head * -Vector3::z();
        let facing =
            UnitQuaternion::from_axis_angle(&Vector3::y_axis(), (-ahead.x).atan2(-ahead.z));
        let quarter_turns =
            |axis, count: f64| UnitQuaternion::from_axis_angle(&axis, count * FRAC_PI_2);
        let turned = |count| {
            quarter_turns(Vector3::x_axis(), -1.0) * quarter_turns(Vector3::z_axis(), count)
        };
        let side = match view {
            View::Fit | View::Front => turned(0.0),
            View::Left => turned(1.0),
            View::Back => turned(2.0),
            View::Right => turned(-1.0),
            View::Isometric => turned(-0.5),
            View::Top => UnitQuaternion::identity(),
            View::Bottom => quarter_turns(Vector3::x_axis(), 2.0),
        };
        let [low, high] =
            bounds.unwrap_or([Point3::new(-50.0, -50.0, 0.0), Point3::new(50.0, 50.0, 0.0)]);
        let scale = FITTED_SIZE / (high - low).norm().max(1e-3);
        let spot = head * Point3::origin() + facing * FITTED_CENTER;
        self.model_to_room = placed(nalgebra::center(&low, &high), spot, facing * side, scale);
        self.let_go();
    }

    /// Enlarges the model about one of its own points.
    pub fn zoom(&mut self, factor: f64, about: Point3<f64>) {
        let now = self.model_to_room;
        self.model_to_room =
            placed(about, now * about, now.isometry.rotation, now.scaling() * factor);
        self.let_go();
    }

    /// Turns the model about the upright through one of its own points, and raises it, in metres.
    pub fn turn_and_raise(&mut self, about: Point3<f64>, angle: f64, rise: f64) {
        let now = self.model_to_room;
        let turned = UnitQuaternion::new(Vector3::y() * angle) * now.isometry.rotation;
        self.model_to_room =
            placed(about, now * about + Vector3::y() * rise, turned, now.scaling());
    }

    /// Where the dominant hand points, in the model.
    pub fn wand_aim(&self) -> Option<Aim> {
        let pose = self.pose(self.dominant)?;
        let scale = self.model_to_room.scaling();
        let rotation = self.model_to_room.isometry.rotation.inverse() * pose.rotation;
        Some(Aim {
            origin: self.model_to_room.inverse_transform_point(&(pose * Point3::origin())),
            direction: rotation * -Vector3::z_axis(),
            width: WAND_TOLERANCE.0 / scale,
            spread: WAND_TOLERANCE.1,
            snap: 1.0,
            wand: Some(crate::aim::WandAim { rotation, reach: WAND_REACH / scale }),
        })
    }

    /// A mouse ray of the room, in the model. None if it is no ray.
    pub fn pointer_aim(
        &self,
        origin: Point3<f64>,
        direction: Vector3<f64>,
        width: f64,
        spread: f64,
    ) -> Option<Aim> {
        let direction = Unit::try_new(direction, 1e-12)?;
        let numbers = origin.iter().chain(direction.iter()).chain([&width, &spread]);
        numbers.into_iter().all(|number| number.is_finite()).then(|| Aim {
            origin: self.model_to_room.inverse_transform_point(&origin),
            direction: self.model_to_room.isometry.rotation.inverse() * direction,
            width: width.abs() / self.model_to_room.scaling(),
            spread: spread.abs(),
            snap: 1.0,
            wand: None,
        })
    }
}

/// The placement that has the model's point `anchor` at the room's `spot`.
fn placed(
    anchor: Point3<f64>,
    spot: Point3<f64>,
    rotation: UnitQuaternion<f64>,
    scale: f64,
) -> Similarity3<f64> {
    let scale = if scale.is_nan() { SCALES.0 } else { scale.clamp(SCALES.0, SCALES.1) };
    Similarity3::from_parts(
        Translation3::from(spot.coords - rotation * anchor.coords * scale),
        rotation,
        scale,
    )
}

/// `pose` with a true rotation, or none if a device or a recording gave nonsense.
pub(crate) fn checked(pose: Isometry3<f64>) -> Option<Isometry3<f64>> {
    let finite = pose.translation.vector.iter().chain(&pose.rotation.coords).all(|x| x.is_finite());
    let rotation = UnitQuaternion::try_new(pose.rotation.into_inner(), 1e-6).filter(|_| finite)?;
    Some(Isometry3::from_parts(pose.translation, rotation))
}
