//! Keeps a controller's aim on its target while the trigger is pulled, and over a blink in tracking.

use nalgebra::Isometry3;

/// A trigger is being pulled once it is past this share of its travel.
const TOUCH: f32 = 0.08;
/// Pulling a trigger jerks a controller by a degree or two. More than this, in radians and metres,
/// is meant.
const MAX_JERK: (f64, f64) = (0.06, 0.012);
/// A finger that has stayed this many seconds on a half-pulled trigger only rests there.
const MAX_PULL: f64 = 0.4;
/// A hand that passes behind the other is lost for about this many seconds.
const MAX_BLINK: f64 = 0.5;

#[derive(Default)]
pub struct Steadier {
    /// The pose that was last given out, and when the controller was last tracked.
    last: Option<(Isometry3<f64>, f64)>,
    phase: Phase,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Free,
    /// The aim stays where it was when the pull began, at this time.
    Pulling(f64),
    /// The jerk is taken off every pose until the trigger is let go, so that a drag does not jump.
    Corrected(Isometry3<f64>),
}

impl Steadier {
    /// The pose to aim with. `pose` is none while the controller is not tracked.
    pub fn steady(
        &mut self,
        pose: Option<Isometry3<f64>>,
        trigger: f32,
        is_pressed: bool,
        time: f64,
    ) -> Option<Isometry3<f64>> {
        self.last = self.last.filter(|(_, seen)| time - seen <= MAX_BLINK || pose.is_some());
        let Some(pose) = pose else { return self.last.map(|(last, _)| last) };
        let before = self.last.map_or(pose, |(last, _)| last);
        let jerk = pose.inv_mul(&before);
        let is_jerk =
            jerk.rotation.angle() < MAX_JERK.0 && jerk.translation.vector.norm() < MAX_JERK.1;
        self.phase = match self.phase {
            _ if trigger < TOUCH => Phase::Free,
            Phase::Corrected(jerk) => Phase::Corrected(jerk),
            _ if !is_jerk => Phase::Corrected(Isometry3::identity()),
            Phase::Free if !is_pressed => Phase::Pulling(time),
            Phase::Pulling(start) if !is_pressed && time - start < MAX_PULL => self.phase,
            _ => Phase::Corrected(jerk),
        };
        let steady = match self.phase {
            Phase::Free => pose,
            Phase::Pulling(_) => before,
            Phase::Corrected(jerk) => pose * jerk,
        };
        self.last = Some((steady, time));
        Some(steady)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::Vector3;

    /// The degrees that are given out for each frame's degrees and trigger, at 90 Hz.
    fn steadied(frames: &[(Option<f64>, f32)]) -> Vec<Option<f64>> {
        let mut steadier = Steadier::default();
        let frames = frames.iter().zip(0..).map(|(&(degrees, trigger), frame)| {
            let pose = degrees.map(|it| Isometry3::rotation(Vector3::x() * it.to_radians()));
            let pose = steadier.steady(pose, trigger, trigger > 0.65, f64::from(frame) / 90.0)?;
            Some(pose.rotation.scaled_axis().x.to_degrees().round())
        });
        frames.collect()
    }

    #[test]
    fn the_jerk_of_a_pull_is_dropped_and_the_drag_after_it_is_not() {
        let frames = [(5.0, 0.0), (4.0, 0.3), (3.0, 0.9), (13.0, 1.0), (13.0, 0.0)];
        let found = steadied(&frames.map(|(degrees, trigger)| (Some(degrees), trigger)));
        assert_eq!(found, [5.0, 5.0, 5.0, 15.0, 13.0].map(Some));
    }

    #[test]
    fn a_sweep_with_the_trigger_half_pulled_is_followed() {
        assert_eq!(steadied(&[(Some(0.0), 0.0), (Some(9.0), 0.3)])[1], Some(9.0));
    }

    #[test]
    fn a_controller_is_lost_only_after_a_blink() {
        let found = steadied(&[&[(Some(7.0), 0.0)][..], &[(None, 0.0); 60]].concat());
        assert_eq!((found[30], found[60]), (Some(7.0), None));
    }
}
