//! Takes the tremor out of a tracked pose.

use std::f64::consts::TAU;

use nalgebra::Isometry3;

/// The cut-off for a hand at rest, in hertz. Tremor is at about ten.
const RESTING_CUTOFF: f64 = 1.5;
/// How much the cut-off rises for each metre a second.
const CUTOFF_PER_SPEED: f64 = 120.0;
/// The cut-off for the velocity that steers the filter.
const VELOCITY_CUTOFF: f64 = 1.0;
/// A turn counts as the motion of a spot this many metres down the ray.
const LEVER: f64 = 0.5;

/// A low-pass filter whose cut-off rises with speed, after Casiez, Roussel and Vogel's "1€ filter":
/// a slow hand is filtered, and a fast one does not lag.
#[derive(Clone, Debug)]
pub(super) struct FilteredPose {
    pub pose: Isometry3<f64>,
    raw: Isometry3<f64>,
    velocity: [nalgebra::Vector3<f64>; 2],
    time: f64,
}

impl FilteredPose {
    pub fn new(pose: Isometry3<f64>, time: f64) -> Self {
        Self { pose, raw: pose, velocity: Default::default(), time }
    }

    pub fn update(&mut self, raw: Isometry3<f64>, time: f64) {
        // A pose that repeats to the last bit has no tremor in it, and need not be crept up on.
        if raw == self.raw {
            *self = Self::new(raw, time);
            return;
        }
        let elapsed = (time - self.time).max(1e-3);
        let share = |cutoff: f64| 1.0 - (-TAU * cutoff * elapsed).exp();
        let steps = [
            raw.translation.vector - self.raw.translation.vector,
            (raw.rotation * self.raw.rotation.inverse()).scaled_axis() * LEVER,
        ];
        for (velocity, step) in self.velocity.iter_mut().zip(steps) {
            *velocity = velocity.lerp(&(step / elapsed), share(VELOCITY_CUTOFF));
        }
        let speed = self.velocity[0].norm() + self.velocity[1].norm();
        let share = share(RESTING_CUTOFF + CUTOFF_PER_SPEED * speed);
        self.pose = self.pose.try_lerp_slerp(&raw, share, 1e-12).unwrap_or(raw);
        self.raw = raw;
        self.time = time;
    }
}
