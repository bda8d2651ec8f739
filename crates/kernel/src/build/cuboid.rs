//! Builds a box.

use super::outline::EXTRUSION;
use super::prelude::*;
use tugcad_model::ops::BoxPlan;

impl Build for BoxPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let shape = occt::cuboid(&self.0)?;
        Ok(Body::by_corners(shape, id, |kind, middle| {
            let [x, y, z] =
                [0, 1, 2].map(|axis| (2.0 * middle[axis] / self.0[axis]).round() as usize);
            let sides = [["front", "", "back"][y.min(2)], ["left", "", "right"][x.min(2)]];
            let word = sides.join("-");
            let word = Some(word.trim_matches('-')).filter(|word| !word.is_empty());
            let arguments: Vec<_> = word.map(Into::into).into_iter().collect();
            EXTRUSION[z.min(2)].on(kind).label(arguments, id)
        }))
    }
}
