//! Builds a helix.

use super::outline::{Outline, label_skin};
use super::prelude::*;
use std::f64::consts::TAU;
use tugcad_model::frame;
use tugcad_model::ops::HelixPlan;

impl Build for HelixPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let Self { axis, pitch, turns, half_angle, left_handed, .. } = *self;
        let outline = Outline::new(&self.profile, &Isometry3::identity())?;
        let center = outline.center()?;
        let foot = axis.foot(&center);
        let out = Some(center - foot).filter(|out| out.norm() > 1e-6);
        let start = frame(foot, axis.direction, out).ok_or("its axis has no direction")?;
        if turns > 1.0 {
            require_room(self, &outline, &start)?;
        }
        // Every helix about the axis makes the same screw motion, so a centred profile takes any.
        let radius = out.map_or(pitch / TAU, |out| out.norm());
        let helix = occt::Helix { radius, pitch, turns, half_angle, left_handed };
        let made = helix.sweep(&outline.shape, &start)?;
        Ok(label_skin(&made, Tag::SWEPT, id, |origins| {
            Some(vec![outline.source(origins.iter().find(|origin| origin.input == 0)?.item)?])
        }))
    }
}

/// Refuses a profile that the next turn would run into.
fn require_room(plan: &HelixPlan, outline: &Outline, start: &Isometry3<f64>) -> BuildResult<()> {
    let next = Vector3::new(plan.half_angle.tan(), 0.0, 1.0) * plan.pitch;
    let slab = occt::prism(&outline.shape, &(plan.profile.frame * Vector3::z() * 1e-2))?.shape;
    let later = [slab.moved(&(start * next).into())];
    let overlap = occt::boolean(occt::Operation::Common, &slab, &later, occt::Options::default())?;
    match overlap.shape.solid_count() {
        0 => Ok(()),
        _ => Err(format!("its pitch of {} is less than its profile needs", plan.pitch).into()),
    }
}
