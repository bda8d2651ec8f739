//! Builds a loft.

use super::alias::Alias;
use super::outline::{Outline, label_skin};
use super::prelude::*;
use std::cmp::Reverse;
use tugcad_model::ops::{LoftPlan, LoftSection};
use tugcad_naming::Argument;

impl Build for LoftPlan {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &BuildContext<'_>) -> BuildResult<Body> {
        let outlines = self.sections.iter().map(outline).collect::<BuildResult<Vec<_>>>()?;
        let shapes: Vec<_> = outlines.iter().map(|outline| outline.shape.clone()).collect();
        let made = occt::loft(&shapes, self.ruled, self.closed)?;
        let mut aliases = Vec::new();
        let body = label_skin(&made, Tag::LOFTED, id, |origins| {
            let origin = origins
                .iter()
                .min_by_key(|origin| Reverse(shapes[origin.input].count(occt::Kind::Edge)))?;
            Some(vec![outlines[origin.input].source(origin.item)?])
        });
        // Which section has the most curves can change, so a side also answers to the others'.
        for face in made.shape.items(occt::Kind::Face) {
            let Some(curve) = body.label_of(face).word() else { continue };
            for origin in made.origins(face) {
                if let Some(Argument::Word(other)) = outlines[origin.input].source(origin.item)
                    && other != *curve
                {
                    aliases.push(Alias { step: id.clone(), from: other, to: curve.clone() });
                }
            }
        }
        Ok(body.with_aliases(aliases))
    }
}

fn outline(section: &LoftSection) -> BuildResult<Outline> {
    match section {
        LoftSection::Profile(profile) => Outline::new(profile, &Isometry3::identity()),
        LoftSection::Tip(point) => Ok(Outline::with_sources(occt::Shape::point(point), |_| None)),
    }
}
