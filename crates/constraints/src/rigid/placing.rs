//! Meeting new constraints, and telling redundancy from conflict.

use std::collections::VecDeque;

use nalgebra::UnitQuaternion;

use super::solve::{Cluster, Mechanism, SolveBudget, Target};
use super::{BodyId, CONVERGED, Constraint, ConstraintId, Refusal, Scene, TOLERANCE, Vector};

const BUDGET: SolveBudget = SolveBudget(200);

/// A constraint that was accepted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Added {
    /// Its id.
    pub id: ConstraintId,
    /// `Some` if it takes no freedom away: the constraints that already imply it.
    pub redundant_with: Option<Vec<ConstraintId>>,
}

impl Scene {
    /// Adds a constraint and meets it by a move inside the freedoms that are left, so that the
    /// earlier ones stay true. The body of `b` moves if that is enough.
    ///
    /// # Errors
    /// If it makes no sense or conflicts with others. The scene is then as it was.
    pub fn add(&mut self, constraint: Constraint) -> Result<Added, Refusal> {
        let id = self.insert(constraint)?;
        let held = self.joints[id].active;
        self.set_active(id, false);
        let redundant_with =
            (held && self.is_implied(id)).then(|| self.minimal_subset(id, Self::is_implied));
        if let Err(refusal) = self.satisfy_or_explain(id, constraint.a.body) {
            self.remove(id);
            return Err(refusal);
        }
        Ok(Added { id, redundant_with })
    }

    /// Makes every constraint hold, working outward from the fixed bodies so that what is placed
    /// on a body follows it. If all hold already, nothing moves.
    ///
    /// Returns the ones that cannot hold. They stay in the scene, and are ignored until the next call.
    pub fn settle(&mut self) -> Vec<(ConstraintId, Refusal)> {
        let depths = self.depths();
        let depth = |body: BodyId| depths[body.0];
        let mut queue = Vec::new();
        for (id, joint) in &self.joints {
            let deepest = joint.bodies().map(depth).max();
            queue.push((joint.is_coupling(), deepest, self.error(id) > TOLERANCE, id));
        }
        let untouched = queue.iter().all(|(_, _, broken, _)| !broken);
        queue.iter().for_each(|(.., id)| self.set_active(*id, untouched));
        if untouched {
            return Vec::new();
        }
        queue.sort_unstable();
        let satisfy = |(.., id): (_, _, _, ConstraintId)| {
            let Constraint { a, b, .. } = self.joints[id].constraint;
            self.engage(id);
            let base = if depth(b.body) < depth(a.body) { b.body } else { a.body };
            self.satisfy_or_explain(id, base).err().map(|refusal| (id, refusal))
        };
        queue.into_iter().filter_map(satisfy).collect()
    }

    /// How many joints lie between each body and a fixed one, or else the first one placed upon.
    fn depths(&self) -> Vec<usize> {
        let mut depths = vec![usize::MAX; self.bodies.len()];
        let fixed: Vec<_> = self.bodies().filter(|body| self.body(*body).fixed).collect();
        let bases = self.joints.values().map(|joint| vec![joint.constraint.a.body]);
        for roots in std::iter::once(fixed).chain(bases) {
            let mut queue: VecDeque<_> = roots.into_iter().map(|root| (root, 0)).collect();
            while let Some((body, depth)) = queue.pop_front() {
                if depths[body.0] == usize::MAX {
                    depths[body.0] = depth;
                    let joints = self.constraints_on(body).iter().map(|id| &self.joints[*id]);
                    let around = joints
                        .filter(|joint| !joint.is_coupling())
                        .flat_map(|joint| joint.bodies());
                    queue.extend(around.map(|other| (other, depth + 1)));
                }
            }
        }
        depths
    }

    fn satisfy_or_explain(&mut self, id: ConstraintId, base: BodyId) -> Result<(), Refusal> {
        if self.satisfy(id, base) || self.satisfy_reordered(id, base) {
            return Ok(());
        }
        Err(Refusal::Conflict(self.minimal_subset(id, |scene, id| {
            let before = scene.checkpoint(scene.bodies());
            let met = scene.satisfy(id, base) || scene.satisfy_reordered(id, base);
            scene.set_active(id, false);
            scene.roll_back(&before);
            !met
        })))
    }

    /// Activates a joint if a continuous move can meet it; `base` moves only if it must.
    fn satisfy(&mut self, id: ConstraintId, base: BodyId) -> bool {
        let met = self.error(id) <= 100.0 * CONVERGED
            || self.approach(id, &[base], true)
            || (!self.body(base).fixed && self.approach(id, &[], true));
        self.set_active(id, met);
        met
    }

    /// Moves all but the `pinned` bodies until an inactive joint holds, or else moves nothing.
    pub(super) fn approach(&mut self, id: ConstraintId, pinned: &[BodyId], persist: bool) -> bool {
        let seeds: Vec<_> = self.joints[id].bodies().collect();
        let mut mechanism = Mechanism::around(self, &seeds, pinned);
        let before = mechanism.checkpoint(self);
        // The least motion would mix in a turn that nobody asked for, so a shift is tried first.
        let mut needs_turn = false;
        self.joints[id].rows(&|body| self.pose(body), &mut |row| {
            needs_turn |= row.wrench.force == Vector::zeros() && row.excess().abs() > TOLERANCE;
        });
        if !needs_turn {
            let mut shifting = mechanism.clone();
            shifting.translates_only = true;
            if shifting.descend(self, &Target::Joint(id), SolveBudget(30)).miss <= 100.0 * CONVERGED
            {
                return true;
            }
            self.roll_back(&before);
        }
        if mechanism.descend(self, &Target::Joint(id), BUDGET).miss <= TOLERANCE {
            return true;
        }
        // A body turned exactly 180° is at a stationary point of the error, so perturb it.
        if let Some(&body) =
            seeds.iter().rev().find(|body| persist && mechanism.node(**body).is_some())
        {
            let push = UnitQuaternion::from_scaled_axis(Vector::new(0.23, 0.31, 0.19));
            let (grip, orientation) =
                (self.body(body).shape.center(), push * self.pose(body).rotation);
            let place = Some(
                self.body(body).center()
                    + push * Vector::x() * self.body(body).shape.radius() / 10.0,
            );
            mechanism.descend(
                self,
                &Target::Body { body, grip, place, orientation: Some(orientation) },
                SolveBudget(10),
            );
            if mechanism.descend(self, &Target::Joint(id), BUDGET).miss <= TOLERANCE {
                return true;
            }
        }
        self.roll_back(&before);
        false
    }

    /// Takes the moving body off, meets the joint, and then the body's other joints. That finds
    /// what no continuous move can, such as a lid that went onto its axis upside down.
    fn satisfy_reordered(&mut self, id: ConstraintId, base: BodyId) -> bool {
        let Constraint { a, b, .. } = self.joints[id].constraint;
        let order = if base == a.body { [b.body, a.body] } else { [a.body, b.body] };
        let Some(mover) = order.into_iter().find(|body| !self.body(*body).fixed) else {
            return false;
        };
        let earlier: Vec<_> = self.active_on(mover).collect();
        let before = self.checkpoint(self.bodies());
        earlier.iter().for_each(|id| self.set_active(*id, false));
        let met = !earlier.is_empty()
            && std::iter::once(&id).chain(&earlier).all(|id| {
                let other = self.joints[*id].bodies().find(|body| *body != mover);
                self.satisfy(*id, other.unwrap_or(base))
            });
        if !met {
            self.roll_back(&before);
            earlier.iter().for_each(|id| self.set_active(*id, true));
            self.set_active(id, false);
        }
        met
    }

    /// Whether an inactive joint that holds would take no freedom away and set no limit.
    pub(super) fn is_implied(&mut self, id: ConstraintId) -> bool {
        let mut limited = false;
        self.joints[id].rows(&|body| self.pose(body), &mut |row| limited |= !row.span.is_exact());
        let seeds: Vec<_> = self.joints[id].bodies().collect();
        let [with, without] = [true, false].map(|active| {
            self.set_active(id, active);
            Mechanism::around(self, &seeds, &[]).mobility(self).0
        });
        with == without && !limited
    }

    /// A set of active joints for which `verdict` on the inactive joint `id` stands, and from which
    /// none can be left out.
    fn minimal_subset(
        &mut self,
        id: ConstraintId,
        verdict: impl Fn(&mut Self, ConstraintId) -> bool,
    ) -> Vec<ConstraintId> {
        let seeds: Vec<_> = self.joints[id].bodies().collect();
        let suspects = Cluster::around(self, &seeds, &[]).joints;
        let mut needed = suspects.clone();
        let mut batch = needed.len();
        while batch > 0 {
            let mut start = 0;
            while start < needed.len() {
                let tried = start..(start + batch).min(needed.len());
                needed[tried.clone()].iter().for_each(|id| self.set_active(*id, false));
                if verdict(self, id) {
                    needed.drain(tried);
                } else {
                    needed[tried.clone()].iter().for_each(|id| self.set_active(*id, true));
                    start = tried.end;
                }
            }
            batch /= 2;
        }
        suspects.iter().for_each(|id| self.set_active(*id, true));
        needed
    }
}
