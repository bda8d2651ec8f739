//! Threads and springs.

use crate::error::{Result, failed, require, require_size};
use crate::skin::{assemble, loops};
use crate::{Corner, Orientation, Shape, ShapeWithHistory, ffi, sweep};
use nalgebra::Isometry3;
use std::f64::consts::FRAC_PI_2;

/// A helix about z that starts on the x axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Helix {
    /// At the start.
    pub radius: f64,
    /// The rise of one turn.
    pub pitch: f64,
    /// How many turns, whole or not.
    pub turns: f64,
    /// The half angle of the cone that it lies on, positive when it widens.
    pub half_angle: f64,
    /// Clockwise, seen from above.
    pub left_handed: bool,
}

/// Turns that would touch are kept this far apart, since a solid may not touch itself.
/// It is a hundred times OpenCASCADE's tolerance. Millimetres.
const TURN_GAP: f64 = 1e-5;

impl Helix {
    /// Screws `profile`, input 0, along the helix, which stands at `frame`. Only faces have origins.
    pub fn sweep(&self, profile: &Shape, frame: &Isometry3<f64>) -> Result<ShapeWithHistory> {
        self.check()?;
        let Self { radius, pitch, turns, half_angle, left_handed } = *self;
        if half_angle != 0.0 {
            let path = ffi::helix(radius, pitch, turns, half_angle, left_handed);
            let path = Shape::new(path.map_err(failed("the helix"))?).moved(frame);
            return sweep(profile, &path, Orientation::Frenet, Corner::Shear);
        }
        let bounds = profile.moved(&frame.inverse()).tight_bounds();
        let (middle, height) = bounds.map_or((0.0, 0.0), |it| (it.center().z, it.max.z - it.min.z));
        let touches = turns > 1.0 - 1e-9 && (height - pitch).abs() < TURN_GAP;
        let squeeze = if touches { (pitch - TURN_GAP) / height } else { 1.0 };
        let frame = frame * Isometry3::translation(0.0, 0.0, middle);
        let profile = profile.moved(&frame.inverse());
        let made = assemble(&loops(&profile)?, |outline| {
            let made = ffi::screw(profile.raw(), outline, pitch, turns, left_handed, squeeze);
            ShapeWithHistory::new(made.map_err(failed("the helix"))?).checked("the helix")
        })?;
        Ok(ShapeWithHistory { shape: made.shape.moved(&frame), ..made })
    }

    fn check(&self) -> Result<()> {
        let Self { radius, pitch, turns, half_angle, .. } = *self;
        require_size("radius", radius)?;
        require_size("pitch", pitch)?;
        require((1e-4..=1000.0).contains(&turns), || {
            format!("it must make up to 1000 turns, not {turns}")
        })?;
        require(half_angle.abs() < FRAC_PI_2, || "the cone's angle must be under 90°".into())?;
        require_size("radius at the end", radius + pitch * turns * half_angle.tan())
    }
}
