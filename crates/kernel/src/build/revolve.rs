//! Builds a revolution.

use super::outline::Outline;
use super::prelude::*;
use tugcad_model::Axis;
use tugcad_model::ops::RevolvePlan;

impl Build for RevolvePlan {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let shift = match self.start {
            0.0 => Isometry3::identity(),
            start => self.base.frame().inv_mul(&(self.axis.turn(start) * self.base.frame())),
        };
        let outline = Outline::of_base(&self.base, inputs, &shift)?;
        let Axis { origin, direction } = &self.axis;
        let turned = occt::revolve(&outline.shape, origin, direction, self.end - self.start)?;
        Ok(outline.label(&turned, [Tag::START, Tag::REVOLVED, Tag::END], id))
    }
}
