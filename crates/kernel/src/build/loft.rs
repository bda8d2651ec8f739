//! Builds a loft.

use super::outline::{Outline, label_skin};
use super::prelude::*;
use std::cmp::Reverse;
use tugcad_model::ops::{LoftPlan, LoftSection};

impl Build for LoftPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let outlines = self.sections.iter().map(outline).collect::<BuildResult<Vec<_>>>()?;
        let shapes: Vec<_> = outlines.iter().map(|outline| outline.shape.clone()).collect();
        let made = occt::loft(&shapes, self.ruled, self.closed)?;
        Ok(label_skin(&made, Tag::LOFTED, id, |origins| {
            let origin = origins
                .iter()
                .min_by_key(|origin| Reverse(shapes[origin.input].count(occt::Kind::Edge)))?;
            Some(vec![outlines[origin.input].source(origin.item)?])
        }))
    }
}

fn outline(section: &LoftSection) -> BuildResult<Outline> {
    match section {
        LoftSection::Profile(profile) => Outline::new(profile, &Isometry3::identity()),
        LoftSection::Tip(point) => Ok(Outline::with_sources(occt::Shape::point(point), |_| None)),
    }
}
