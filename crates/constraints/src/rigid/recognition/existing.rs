//! Finding the constraints that are true already, as in an imported assembly.

use super::{Candidate, Filter, Recognizer, Relation, Search, Tolerance};
use crate::rigid::freedoms::Mobility;
use crate::rigid::joint::Joint;
use crate::rigid::solve::Basis;
use crate::rigid::{BodyId, Scene, TOLERANCE};

const TOUCHING: Tolerance = Tolerance { linear: 1e-4, angular: 1e-5 };

impl Scene {
    /// The relations of a `wanted` sort that hold between touching bodies as they stand. Between
    /// each two bodies, it leaves out what their constraints and the ones listed before imply.
    pub fn survey(&self, wanted: impl Fn(Relation) -> bool) -> Vec<Candidate> {
        let filters = vec![Filter::Duplicates, Filter::Agreeing];
        let recognizer =
            Recognizer { tolerance: TOUCHING, reach: 0.0, filters, ..Recognizer::default() };
        let mut found = Vec::new();
        for (a, b) in self.touching_pairs() {
            let body = self.body(b);
            let mut allowed = Mobility {
                rows: Basis::default(),
                center: body.center(),
                radius: body.shape.radius(),
            };
            let mut candidates = Search::new(self, allowed, &recognizer, 1.0).run(&[(a, b)], &[]).0;
            let mut takes_a_freedom = |joint: &Joint| {
                let before = allowed.rows.rank();
                joint.rows(&|body| self.pose(body), &mut |row| {
                    if row.span.is_exact() {
                        allowed.rows.add(allowed.row(&row.wrench), 0.0, 1e-4);
                    }
                });
                allowed.rows.rank() > before
            };
            let joints = self.active_on(b).map(|id| &self.joints[id]);
            for joint in
                joints.filter(|joint| !joint.welded && joint.bodies().any(|body| body == a))
            {
                takes_a_freedom(joint);
            }
            // Two walls say all that their mid-plane does, and more plainly.
            candidates.sort_by_key(|candidate| {
                (!candidate.relation.is_contact(), candidate.relation == Relation::KeyInSlot)
            });
            found.extend(candidates.into_iter().filter(|candidate| {
                let joint = Joint::new(candidate.constraint, &self.bodies);
                wanted(candidate.relation)
                    && joint.is_ok_and(|joint| {
                        joint.error(&|body| self.pose(body)) <= TOLERANCE / 2.0
                            && takes_a_freedom(&joint)
                    })
            }));
        }
        found
    }

    /// Each pair of bodies whose boxes meet, the fixed or larger one first.
    fn touching_pairs(&self) -> Vec<(BodyId, BodyId)> {
        let boxes = self.bodies().map(|body| self.bounds(body, TOUCHING.linear));
        let tree = parry3d_f64::partitioning::Bvh::from_iter(Default::default(), boxes.enumerate());
        let rank = |body: BodyId| {
            (self.body(body).fixed, self.body(body).shape.radius(), std::cmp::Reverse(body))
        };
        let mut pairs = Vec::new();
        for b in self.bodies() {
            let around = self.bounds(b, 0.0);
            let others = tree.intersect_aabb(&around).map(|a| BodyId(a as usize));
            pairs.extend(others.filter(|a| rank(*a) > rank(b)).map(|a| (a, b)));
        }
        pairs.sort_unstable();
        pairs
    }
}
