//! Distances between faces and axes that are not near each other.

use rustc_hash::FxHashSet;

use super::relation::SurfacePair;
use super::{Candidate, Search};
use crate::rigid::shape::from_parry;
use crate::rigid::{BodyId, Form, Shape};

/// People measure from a part's main faces and holes, and the pairs grow with the square of this.
const MAX_DATUMS: usize = 16;

impl Search<'_> {
    pub(super) fn far_distances(&self, a: BodyId, b: BodyId) -> Vec<Candidate> {
        let pose = self.scene.pose(a).inv_mul(&self.scene.pose(b));
        let (theirs, mut found) = (datums(&self.scene.body(a).shape), Vec::new());
        for j in datums(&self.scene.body(b).shape) {
            let own = self.patch(b, j);
            let (placed, spot) =
                (own.geometry().moved(&pose), pose * from_parry(own.bounds.center()));
            for &i in &theirs {
                let (other, thresholds) = (self.patch(a, i).geometry(), &self.thresholds);
                let pair = SurfacePair { a: other, b: &placed, spot, extent: 0.0, thresholds };
                pair.relate(&mut |relation, kind, gap| {
                    if relation.is_distance() {
                        found.push(self.candidate((relation, kind, gap), [a, b], [i, j], &spot));
                    }
                });
            }
        }
        found
    }
}

/// A shape's largest flat faces and whole cylinders, one patch for each surface.
fn datums(shape: &Shape) -> Vec<usize> {
    let patches = &shape.patches;
    let mut datums: Vec<_> = (0..patches.len()).collect();
    datums.retain(|&i| {
        let patch = &patches[i];
        let is_flat = patch.geometry().form == Form::Plane && !patch.is_tooth;
        patch.is_real_face() && (is_flat || patch.is_whole_cylinder)
    });
    datums
        .sort_by(|&i, &j| patches[j].bounds.half_area().total_cmp(&patches[i].bounds.half_area()));
    let mut carriers = FxHashSet::default();
    datums.retain(|&i| carriers.insert(patches[i].carrier));
    datums.truncate(MAX_DATUMS);
    datums
}
