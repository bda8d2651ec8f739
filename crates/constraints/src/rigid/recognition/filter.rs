//! Thinning hundreds of candidates to the few worth showing.

use rustc_hash::FxHashMap;

use super::{Candidate, Relation, Search};
use crate::rigid::joint::Joint;
use crate::rigid::solve::dot;
use crate::rigid::{Constraint, Form, Source};

/// One step in thinning a ranked list of candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// Keeps the first so many. Contacts rank first, each sort by its gap.
    Nearest(usize),
    /// Drops coaxial cylinders of unequal radius.
    EqualRadii,
    /// Keeps one of the candidates that the pieces of split faces share.
    Duplicates,
    /// Drops one relation.
    Without(Relation),

    /// Drops those that take no freedom away: they are implied already, or cannot be met.
    Possible,
    /// Finds the nearby pose at which the most contacts hold together with no face sunk into
    /// another, and puts those contacts first. It drops the others, but for the first three.
    Agreeing,
}

impl Search<'_> {
    pub(super) fn apply(&self, filter: Filter, next: Option<&Filter>, found: &mut Vec<Candidate>) {
        match filter {
            Filter::Nearest(count) => found.truncate(count),
            Filter::EqualRadii => found.retain(|candidate| {
                let Constraint { a, b, .. } = &candidate.constraint;
                let coaxial =
                    candidate.relation == Relation::Collinear && a.geometry.form == Form::Cylinder;
                !coaxial || self.thresholds.one_radius(&a.geometry, &b.geometry)
            }),
            Filter::Duplicates => self.merge_duplicates(found),
            Filter::Without(relation) => found.retain(|candidate| candidate.relation != relation),

            Filter::Possible => {
                // This test is costly, so it stops once it has all that the next filter will keep.
                let wanted =
                    if let Some(Filter::Nearest(count)) = next { *count } else { usize::MAX };
                *found = found
                    .drain(..)
                    .filter(|candidate| self.takes_a_freedom(candidate))
                    .take(wanted)
                    .collect();
            }
            Filter::Agreeing => self.keep_agreeing(found),
        }
    }

    fn merge_duplicates(&self, found: &mut Vec<Candidate>) {
        let mut places = FxHashMap::default();
        let mut kept: Vec<Candidate> = Vec::new();
        for candidate in found.drain(..) {
            let mid_planes =
                matches!(candidate.sources[0], Source::Between(..)).then_some(candidate.sources);
            let key = (candidate.relation, self.carriers(&candidate), mid_planes);
            let place = *places.entry(key).or_insert(kept.len());
            match kept.get_mut(place) {
                Some(first) => first.pieces.push(candidate.patches),
                None => kept.push(candidate),
            }
        }
        *found = kept;
    }

    fn takes_a_freedom(&self, candidate: &Candidate) -> bool {
        let Ok(joint) = Joint::new(candidate.constraint, &self.scene.bodies) else { return false };
        if joint.is_coupling() {
            let [theirs, own] =
                [joint.constraint.a, joint.constraint.b].map(|end| self.scene.rigid_with(end.body));
            let mut joints = own
                .iter()
                .flat_map(|body| self.scene.active_on(*body))
                .map(|id| &self.scene.joints[id]);
            return !joints.any(|joint| {
                joint.is_coupling() && joint.bodies().any(|body| theirs.contains(&body))
            });
        }
        self.changes(&joint)
    }

    /// Whether any move that is allowed changes a joint.
    pub(super) fn changes(&self, joint: &Joint) -> bool {
        if self.allowed.rows.rank() == 0 {
            return true;
        }
        let mut takes = false;
        joint.rows(&|body| self.scene.pose(body), &mut |row| {
            let row = self.allowed.row(&row.wrench);
            takes |= self.allowed.rows.residual_norm(row) > 1e-3 * dot(&row, &row).sqrt();
        });
        takes
    }
}
