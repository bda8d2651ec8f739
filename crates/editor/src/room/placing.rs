//! Where the cards and the board hang, and where a hand meets them.

use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector2, Vector3};

use super::Room;
use crate::Hand;

/// How far from the eyes the board is put, in metres.
const BOARD_DISTANCE: f64 = 0.75;
/// How far to the side of the model its middle is put, in radians, so that neither hides the other.
const BOARD_ASIDE: f64 = 0.9;

impl Room {
    /// Plus one if the wand is in the right hand, and otherwise minus one.
    fn handedness(&self) -> f64 {
        if self.dominant == Hand::Right { 1.0 } else { -1.0 }
    }

    fn eyes(&self) -> Option<Point3<f64>> {
        Some(self.head? * Point3::origin())
    }

    /// The level unit vector to the right of the way from the eyes to a spot.
    fn right_of(&self, spot: Point3<f64>) -> Option<Vector3<f64>> {
        (spot - self.eyes()?).cross(&Vector3::y()).try_normalize(1e-6)
    }

    /// The pose at `center` that faces the eyes, with its x level.
    pub fn facing(&self, center: Point3<f64>) -> Option<Isometry3<f64>> {
        self.right_of(center)?;
        let turn = UnitQuaternion::face_towards(&(self.eyes()? - center), &Vector3::y());
        Some(Isometry3::from_parts(center.into(), turn))
    }

    /// Above the other hand and out to its side, clear of the model.
    pub fn menu_pose(&self, size: Vector2<f64>) -> Option<Isometry3<f64>> {
        let hand = self.pose(self.dominant.other())? * Point3::origin();
        let outward = self.right_of(hand)? * -self.handedness();
        let foot = self.facing(hand + outward * size.x * 0.2 + Vector3::y() * 0.04)?;
        Some(foot * nalgebra::Translation3::new(0.0, size.y / 2.0, 0.0))
    }

    /// Beside `spot` on the side of the hand that presses it, unless the board is there, and clear
    /// of a model that fills the ball `(center, radius)`.
    pub fn pad_pose(
        &self,
        spot: Point3<f64>,
        (center, radius): (Point3<f64>, f64),
        is_for_other_hand: bool,
        has_board: bool,
    ) -> Option<Isometry3<f64>> {
        let outward = self.right_of(spot)?
            * self.handedness()
            * if is_for_other_hand || has_board { -1.0 } else { 1.0 };
        // A model that fills the room must not send the pad out of sight.
        let clear = (radius + outward.dot(&(center - spot))).clamp(0.0, 0.25);
        // All of it is above the spot, and so above the ground that is being drawn on.
        let away = spot + outward * (clear + 0.1) + Vector3::y() * 0.13 - self.eyes()?;
        // For the wand it is behind the spot, so that no ray to the model crosses it.
        let distance = if is_for_other_hand { 0.5 } else { (away.norm() + 0.08).min(0.72) };
        self.facing(self.eyes()? + away.try_normalize(1e-6)? * distance)
    }

    /// Beside the model if the user is looking at that, and otherwise straight ahead.
    pub fn board_pose(&self, model: Point3<f64>) -> Option<Isometry3<f64>> {
        let level = |way: Vector3<f64>| Vector3::new(way.x, 0.0, way.z).try_normalize(1e-6);
        let ahead = level(self.head? * -Vector3::z()).unwrap_or(-Vector3::z());
        let aside = UnitQuaternion::new(Vector3::y() * -BOARD_ASIDE * self.handedness());
        let to_model = level(model - self.eyes()?).filter(|way| way.angle(&ahead) < BOARD_ASIDE);
        let way = to_model.map_or(ahead, |way| aside * way);
        self.facing(self.eyes()? + way * BOARD_DISTANCE)
    }

    /// Towards a spot, and within reach.
    pub fn keyboard_pose(&self, towards: Point3<f64>) -> Option<Isometry3<f64>> {
        let away = towards - self.eyes()?;
        self.facing(self.eyes()? + away.cap_magnitude(0.5))
    }
}

/// Where a ray meets the plane of a card from the front: the place on it, and the distance.
pub fn meet(card: &Isometry3<f64>, wand: &Isometry3<f64>) -> Option<(Vector2<f64>, f64)> {
    let wand = card.inv_mul(wand);
    let (origin, direction) = (wand * Point3::origin(), wand * -Vector3::z());
    // A tip that has just poked through the card is still on it.
    if origin.z < -0.02 || direction.z > -1e-3 {
        return None;
    }
    let distance = -origin.z / direction.z;
    Some(((origin + direction * distance).xy().coords, distance))
}

/// Whether a place is in the rectangle of this size about the origin.
pub fn is_within(place: Vector2<f64>, size: Vector2<f64>) -> bool {
    place.abs() * 2.0 <= size
}
