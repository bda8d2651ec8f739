//! Finding the pairs of surfaces that are near each other.

use parry3d_f64::bounding_volume::{Aabb, BoundingVolume};

use super::relation::{SurfacePair, Thresholds};
use super::{Candidate, Filter, Recognizer, Relation, Tolerance};
use crate::rigid::freedoms::Mobility;
use crate::rigid::shape::{Patch, RelativePose, Role, from_parry};
use crate::rigid::{BodyId, Constraint, Element, Kind, Point, Scene, Source};

/// One look around the bodies in a hand.
pub(in crate::rigid) struct Search<'a> {
    pub(super) scene: &'a Scene,
    /// What the held bodies, which move as one, may do.
    pub(super) allowed: Mobility,
    pub(super) tolerance: Tolerance,
    pub(super) thresholds: Thresholds,
    recognizer: &'a Recognizer,
    /// A bit for each relation that is not wanted.
    unwanted: u32,
    reach: f64,
}

impl<'a> Search<'a> {
    pub fn new(
        scene: &'a Scene,
        allowed: Mobility,
        recognizer: &'a Recognizer,
        growth: f64,
    ) -> Self {
        let tolerance = recognizer.tolerance.times(growth);
        let unwanted = recognizer.filters.iter().map_while(|filter| match filter {
            Filter::Without(relation) => Some(1 << *relation as u32),
            _ => None,
        });
        Self {
            scene,
            allowed,
            tolerance,
            thresholds: Thresholds::new(tolerance, recognizer.step, recognizer.radius_share),
            recognizer,
            unwanted: unwanted.fold(0, |all, bit| all | bit),
            reach: recognizer.reach.max(tolerance.linear),
        }
    }

    /// The candidates between pairs of another body and a held one, best first, and whether a body
    /// that is not linked to its pair yet is close enough to touch. Between the `far` pairs, distances
    /// are found at any range.
    pub fn run(
        &self,
        pairs: &[(BodyId, BodyId)],
        far: &[(BodyId, BodyId)],
    ) -> (Vec<Candidate>, bool) {
        let (mut found, mut touching) = (Vec::new(), false);
        for &(a, b) in pairs {
            let mut joints = self.scene.active_on(b).map(|id| &self.scene.joints[id]);
            touching |= self.between(a, b, &mut found)
                && !joints.any(|joint| joint.bodies().any(|body| body == a));
        }
        self.find_mid_planes(&mut found);
        self.find_couplings(&mut found);
        found.extend(far.iter().flat_map(|&(a, b)| self.far_distances(a, b)));
        found.retain(|candidate| self.wants(candidate.relation));
        // Candidates are large, so their keys are sorted and not they.
        found.sort_by_cached_key(|candidate| {
            let Constraint { a, b, .. } = candidate.constraint;
            let rank = (!candidate.relation.is_contact()).then_some(candidate.relation);
            (
                rank,
                (candidate.gap * 1e6) as u64,
                candidate.relation,
                a.body,
                b.body,
                candidate.patches,
                candidate.sources,
            )
        });
        let filters = &self.recognizer.filters;
        for (place, filter) in filters.iter().enumerate() {
            self.apply(*filter, filters.get(place + 1), &mut found);
        }
        (found, touching)
    }

    fn wants(&self, relation: Relation) -> bool {
        self.unwanted & (1 << relation as u32) == 0
    }

    pub(super) fn patch(&self, body: BodyId, index: usize) -> &Patch {
        &self.scene.body(body).shape.patches[index]
    }

    pub(super) fn candidate(
        &self,
        (relation, kind, gap): (Relation, Kind, f64),
        [a, b]: [BodyId; 2],
        patches: [usize; 2],
        spot: &Point,
    ) -> Candidate {
        let (patch_a, patch_b) = (self.patch(a, patches[0]), self.patch(b, patches[1]));
        let ends = [Element::new(a, *patch_a.geometry()), Element::new(b, *patch_b.geometry())];
        Candidate {
            relation,
            constraint: Constraint::new(kind, ends[0], ends[1]),
            sources: [patch_a, patch_b].map(|patch| Source::Surface(patch.source)),
            at: self.scene.pose(a) * spot,
            gap,
            sure: true,
            seats: relation.is_contact()
                || (relation == Relation::Collinear && belong_on_one_axis(patch_a, patch_b)),
            patches,
            pieces: Vec::new(),
        }
    }

    fn between(&self, a: BodyId, b: BodyId, found: &mut Vec<Candidate>) -> bool {
        let (shape_a, shape_b) = (&self.scene.body(a).shape, &self.scene.body(b).shape);
        let pose = self.scene.pose(a).inv_mul(&self.scene.pose(b));
        let between = RelativePose::new(&pose);
        let mut touching = false;
        let mut test = |i: usize, j: usize| {
            let (patch_a, patch_b) = (&shape_a.patches[i], &shape_b.patches[j]);
            // Two gears meet by their pitch cylinders, and not flank by flank.
            if (patch_a.is_tooth && patch_b.is_tooth)
                || !between.near(&patch_a.bounds, &patch_b.bounds, self.reach)
            {
                return;
            }
            let close = between.near(&patch_a.bounds, &patch_b.bounds, self.tolerance.linear);
            touching |= close;
            let (spot, extent) = meeting(&patch_a.bounds, &between.carry(&patch_b.bounds));
            let pair = SurfacePair {
                a: patch_a.geometry(),
                b: &patch_b.geometry().moved(&pose),
                spot,
                extent,
                thresholds: &self.thresholds,
            };
            let roles = [patch_a.role, patch_b.role];
            pair.relate(&mut |relation, kind, gap| {
                let fits_roles = roles.iter().all(|role| match role {
                    Role::Real => true,
                    Role::Mouth => relation == Relation::Against && roles.contains(&Role::Real),
                    Role::Pitch { .. } => relation == Relation::Tangent,
                });
                let builds_others = matches!(
                    relation,
                    Relation::Against | Relation::Tangent | Relation::FaceDistance
                );
                if fits_roles
                    && (close || !relation.is_contact())
                    && (builds_others || self.wants(relation))
                {
                    found.push(self.candidate((relation, kind, gap), [a, b], [i, j], &spot));
                }
            });
        };
        if self.recognizer.exhaustive {
            (0..shape_a.patches.len())
                .for_each(|i| (0..shape_b.patches.len()).for_each(|j| test(i, j)));
        } else {
            let pairs = shape_a
                .tree
                .leaf_pairs(&shape_b.tree, |a, b| between.near(&a.aabb(), &b.aabb(), self.reach));
            pairs.for_each(|(i, j)| test(i as usize, j as usize));
        }
        touching
    }
}

/// Whether two cylinders look meant for one axis: a shaft in any wider hole, one round part on
/// another, or radii within a factor of two, as of a tapped hole and its clearance hole or screw.
fn belong_on_one_axis(a: &Patch, b: &Patch) -> bool {
    let (one, other) = (a.geometry(), b.geometry());
    let (narrow, wide) = if one.radius < other.radius { (one, other) } else { (other, one) };
    a.is_whole_cylinder
        && b.is_whole_cylinder
        && (!narrow.hollow || wide.radius <= 2.0 * narrow.radius)
}

/// The middle and half-width of the region that two boxes share, or of the gap between them.
fn meeting(a: &Aabb, b: &Aabb) -> (Point, f64) {
    let (low, high) = (a.mins.max(b.mins), a.maxs.min(b.maxs));
    (from_parry((low + high) / 2.0), (high.max(low) - low).length() / 2.0)
}

impl Scene {
    /// A box around a body in the world, with a margin.
    pub(in crate::rigid) fn bounds(&self, body: BodyId, margin: f64) -> Aabb {
        RelativePose::new(&self.pose(body))
            .carry(&self.body(body).shape.bounds)
            .loosened(margin.max(0.0))
    }

    /// Each body that is not `carried` and whose box is within `margin` of a held body's, paired
    /// with that one.
    pub(in crate::rigid) fn neighbours(
        &self,
        held: &[BodyId],
        carried: &[BodyId],
        margin: f64,
    ) -> Vec<(BodyId, BodyId)> {
        let held: Vec<_> = held.iter().map(|id| (*id, self.bounds(*id, margin))).collect();
        let all = held.iter().fold(Aabb::new_invalid(), |all, (_, own)| all.merged(own));
        let mut is_held = vec![false; self.bodies.len()];
        carried.iter().chain(held.iter().map(|(id, _)| id)).for_each(|id| is_held[id.0] = true);
        let others = self.bodies().filter(|id| !is_held[id.0]).map(|id| (id, self.bounds(id, 0.0)));
        let mut pairs = Vec::new();
        for (other, theirs) in others.filter(|(_, theirs)| theirs.intersects(&all)) {
            pairs.extend(
                held.iter().filter(|(_, own)| own.intersects(&theirs)).map(|(id, _)| (other, *id)),
            );
        }
        pairs
    }
}
