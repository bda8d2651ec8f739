//! Builds a cylinder, a cone or a sphere.

use super::outline::EXTRUSION;
use super::prelude::*;
use tugcad_model::ops::RoundPlan;

impl Build for RoundPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let (shape, bottom, top) = match *self {
            Self::Cone { radii, height } => (occt::cone(radii[0], radii[1], height)?, 0.0, height),
            Self::Sphere { radius } => (occt::sphere(radius)?, -radius, radius),
        };
        Ok(Body::by_corners(shape, id, |kind, middle| {
            let level =
                EXTRUSION[((2.0 * (middle.z - bottom) / (top - bottom)).round() as usize).min(2)];
            let arguments = match (kind, level) {
                (Kind::Face, Tag::EXTRUDED) | (Kind::Edge, Tag::START | Tag::END) => {
                    vec!["side".into()]
                }
                (Kind::Face, _) => vec![],
                _ => vec!["seam".into()],
            };
            level.on(kind).label(arguments, id)
        }))
    }
}
