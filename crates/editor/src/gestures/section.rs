//! The section plane in the hand.

use nalgebra::{Isometry3, Translation3, Unit, UnitQuaternion};

use super::{Finished, Frame, Gesture};
use crate::aim::Guide;
use crate::draw::Overlay;
use crate::model::Model;
use crate::outcome::Outcome;
use crate::pick::SectionPlane;
use crate::quantity::Quantity;

/// A wand that turns tilts the plane, in steps of this many radians. Sliding turns it by less.
const TILT_STEP: f64 = std::f64::consts::PI / 12.0;

pub(crate) struct SectionDrag {
    pub start: SectionPlane,
}

impl Gesture for SectionDrag {
    fn guide(&self) -> Guide {
        Guide::Along(Unit::new_normalize(self.start.normal()))
    }

    fn follow(&mut self, Frame { pull, model, .. }: Frame<'_>) {
        if let Some((axis, angle)) =
            pull.turn.axis_angle().filter(|(_, angle)| *angle > 1.5 * TILT_STEP)
        {
            let tilt =
                UnitQuaternion::from_axis_angle(&axis, (angle / TILT_STEP).round() * TILT_STEP);
            let carried = Translation3::from(pull.wanted - pull.start)
                * Isometry3::rotation_wrt_point(tilt, pull.start);
            model.scene.section = Some(SectionPlane { frame: carried * self.start.frame });
            return;
        }
        let mut by = (pull.wanted - pull.start).dot(&self.start.normal());
        // Past the model there would be no cut face left to take hold of.
        if let Some(bounds) = model.scene.snapshot.bounds() {
            let middle = (bounds.center() - self.start.origin()).dot(&self.start.normal());
            let half = 0.499 * (bounds.max - bounds.min).dot(&self.start.normal().abs());
            by = by.clamp(middle - half, middle + half);
        }
        model.scene.section = Some(self.start.moved(by));
    }

    fn exact(&mut self, amount: &Quantity, model: &mut Model) -> Outcome {
        model.scene.section = Some(self.start.moved(-amount.length().ok_or("That is no length")?));
        Ok(())
    }

    fn finish(&mut self, model: &mut Model, _: bool) -> Option<Outcome<Finished>> {
        Some(Ok(Finished {
            what: String::new(),
            document: model.scene.document.clone(),
            value: None,
        }))
    }

    fn show<'a>(&'a self, _: &mut Overlay<'a>, _: &Model) {}

    fn hint(&self) -> String {
        "Slide the section, or <type> how much deeper it goes".into()
    }
}
