//! A whole move given by numbers.

use nalgebra::UnitQuaternion;
use tugcad_constraints::rigid::{Grab, Hand, Hold, Scene};

use super::Move;
use crate::{Error, Point, Pose, Vector};

/// A turn is made in steps of at most this many radians, so that gears count its revolutions.
const TURN_STEP: f64 = 0.5;
const MAX_TURNS: f64 = 1000.0;
const FURTHEST: f64 = 1e9;

/// A shift, and a turn about the part's own origin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// In the world, in millimetres.
    pub shift: Vector,
    /// The axis in the world, times the angle in radians. It may be many revolutions.
    pub turn: Vector,
    /// Whether the grip alone must follow the shift, while the part turns as it must.
    pub by_grip: bool,
}

impl Stroke {
    /// A shift and a turn of the whole part.
    pub fn new(shift: Vector, turn: Vector) -> Self {
        Self { shift, turn, by_grip: false }
    }

    /// A pull on the grip, as on the tip of an arm.
    pub fn pull(shift: Vector) -> Self {
        Self { shift, turn: Vector::zeros(), by_grip: true }
    }
}

impl Move {
    /// Makes a whole move at once, as far as the constraints allow.
    ///
    /// # Errors
    /// If the stroke is not finite, or is absurdly long.
    pub fn make(&mut self, stroke: &Stroke) -> Result<(), Error> {
        if !(stroke.shift.norm() <= FURTHEST
            && stroke.turn.norm() <= MAX_TURNS * std::f64::consts::TAU)
        {
            return Err(Error::Invalid(format!(
                "a move is at most {FURTHEST:e} mm and {MAX_TURNS} revolutions"
            )));
        }
        let world = self.solver.resolved.world_placement(&self.part).map_err(Error::NotFound)?;
        let origin =
            self.solver.parts[self.body.index()].placement.inv_mul(&world) * Point::origin();
        let thorough = std::mem::replace(&mut self.grab.thorough, true);
        loop {
            let start = self.solver.scene.clone();
            let hand = self.follow(stroke, origin);
            let broken = if self.takes_off { self.pull(&hand).0.broken } else { Vec::new() };
            if broken.is_empty() {
                break;
            }
            // What a broken constraint dragged along goes back, and the stroke is made without it.
            self.solver.scene = start;
            broken.iter().for_each(|id| _ = self.solver.scene.remove(*id));
        }
        self.grab.thorough = thorough;
        Ok(())
    }

    /// Moves with every constraint kept, and returns where the hand ends.
    fn follow(&mut self, stroke: &Stroke, origin: Point) -> Hand {
        let (scene, body) = (&mut self.solver.scene, self.body);
        let start = scene.pose(body);
        let pose_at = |share: f64, rotation: UnitQuaternion<f64>| {
            Pose::from_parts(
                (start * origin + stroke.shift * share - rotation * origin).into(),
                rotation,
            )
        };
        let pose = pose_at(1.0, UnitQuaternion::from_scaled_axis(stroke.turn) * start.rotation);

        let steps = (stroke.turn.norm() / TURN_STEP).ceil();
        let (mut stopped, stops_on_contact) = (false, self.settings.stop_on_contact);
        for step in 1..=steps as usize {
            let rotation =
                UnitQuaternion::from_scaled_axis(stroke.turn / steps) * scene.pose(body).rotation;
            let hand = Hand {
                grip: origin,
                pose: pose_at(step as f64 / steps, rotation),
                hold: Hold::Turn,
            };
            if stops_on_contact {
                if !self.grab.enforce_until_contact(scene, &hand).1.is_empty() {
                    break;
                }
            } else {
                stopped |= !self.grab.enforce(scene, &hand).stops.is_empty();
            }
        }
        if steps > 0.0 {
            // A part with two pivots, such as a table on a cradle, may reach the end by another way.
            // With one there is no other way but back, or through a dead point.
            let hand = Hand { grip: origin, pose, hold: Hold::Turn };
            if !stopped && !stops_on_contact && self.grab.freedoms(scene).rotations > 1 {
                reach_or_stay(&mut self.grab, scene, &hand);
            }
            return hand;
        }

        let grip = if stroke.by_grip { self.hand.grip } else { scene.body(body).shape.center() };
        let hand = Hand { grip, pose, hold: if stroke.by_grip { Hold::Point } else { Hold::Pose } };
        if stops_on_contact {
            self.grab.enforce_until_contact(scene, &hand);
            return hand;
        }
        // A part that cannot keep its bearing, such as the end of an arm, may still get there.
        let pulled = Hand { hold: Hold::Point, ..hand };
        if self.grab.enforce(scene, &hand).miss > 1e-9
            && reach_or_stay(&mut self.grab, scene, &pulled)
        {
            return pulled;
        }
        hand
    }
}

/// Follows the hand only if the part gets all the way there.
fn reach_or_stay(grab: &mut Grab, scene: &mut Scene, hand: &Hand) -> bool {
    let mut tried = scene.clone();
    let reached = grab.enforce(&mut tried, hand).miss < 1e-7;
    if reached {
        *scene = tried;
    }
    reached
}
