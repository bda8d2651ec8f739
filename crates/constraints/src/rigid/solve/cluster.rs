//! The part of the relationship graph that a move can reach, with rigid groups merged.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Basis, RANK_TOLERANCE};
use crate::rigid::{BodyId, ConstraintId, Scene};

pub(in crate::rigid) struct Cluster {
    /// The bodies that can move, in groups with no freedom inside.
    pub groups: Vec<Vec<BodyId>>,
    /// The bodies reached that are fixed, pinned, or rigid with one that is.
    pub still: Vec<BodyId>,
    /// Every active joint on a body that is not itself fixed or pinned.
    pub joints: Vec<ConstraintId>,
}

impl Cluster {
    /// What is linked to `seeds`, as far as fixed and `pinned` bodies.
    pub fn around(scene: &Scene, seeds: &[BodyId], pinned: &[BodyId]) -> Self {
        let stays = |body: BodyId| scene.body(body).fixed || pinned.contains(&body);
        let bodies = scene.reach(seeds, &|body| !stays(body));
        let free = bodies.iter().filter(|body| !stays(**body));
        let mut joints: Vec<_> = free.flat_map(|body| scene.active_on(*body)).collect();
        joints.sort_unstable();
        joints.dedup();

        let ground = bodies.len();
        let index: FxHashMap<_, _> = bodies.iter().copied().zip(0..).collect();
        let mut sets = UnionFind::new(ground + 1);
        for body in bodies.iter().filter(|body| stays(**body)) {
            sets.union(ground, index[body]);
        }
        while merge_rigid_pairs(scene, &joints, &index, &mut sets) {}

        let mut groups: BTreeMap<usize, Vec<BodyId>> = BTreeMap::new();
        for (i, body) in bodies.iter().enumerate() {
            groups.entry(sets.find_mut(i)).or_default().push(*body);
        }
        let still = groups.remove(&sets.find(ground)).unwrap_or_default();
        Self { groups: groups.into_values().collect(), still, joints }
    }

    /// The group of `body`, with all that hangs from it and is held by nothing else.
    pub fn carried_by(&self, scene: &Scene, body: BodyId) -> Vec<BodyId> {
        let Some(own) = self.groups.iter().find(|group| group.contains(&body)) else {
            return Vec::new();
        };
        let own: FxHashSet<_> = own.iter().copied().collect();
        let movable: FxHashSet<_> = self.groups.iter().flatten().copied().collect();
        let still: FxHashSet<_> = self.still.iter().copied().collect();
        let passable =
            |body| (movable.contains(&body) || still.contains(&body)) && !own.contains(&body);
        let supported: FxHashSet<_> = scene.reach(&self.still, &passable).into_iter().collect();
        let carried =
            |other: &BodyId| *other != body && (own.contains(other) || !supported.contains(other));
        std::iter::once(body).chain(self.groups.iter().flatten().copied().filter(carried)).collect()
    }
}

/// Joins each two sets whose joints leave them no freedom. Returns whether there were any.
fn merge_rigid_pairs(
    scene: &Scene,
    joints: &[ConstraintId],
    index: &FxHashMap<BodyId, usize>,
    sets: &mut UnionFind<usize>,
) -> bool {
    let mut pairs: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for joint in
        joints.iter().map(|id| &scene.joints[*id]).filter(|joint| joint.bodies().count() == 2)
    {
        let [a, b] =
            [joint.constraint.a, joint.constraint.b].map(|end| sets.find_mut(index[&end.body]));
        if a != b {
            pairs.entry((a.min(b), a.max(b))).or_default().push(joint);
        }
    }
    let mut merged = false;
    for ((a, b), joints) in pairs {
        let body =
            scene.body(scene.smaller(joints[0].constraint.a.body, joints[0].constraint.b.body));
        let (center, radius) = (body.center(), body.shape.radius());
        let mut rows = Vec::new();
        for joint in joints {
            joint.rows(&|body| scene.pose(body), &mut |row| {
                rows.extend(row.span.is_exact().then(|| row.wrench.about(&center, radius)));
            });
        }
        if rows.len() >= 6 && Basis::spanning(&rows, 100.0 * RANK_TOLERANCE).rank() == 6 {
            merged |= sets.union(a, b);
        }
    }
    merged
}

impl Scene {
    /// `seeds` and the bodies linked to them, nearest first, going on only from `passable` ones.
    pub(in crate::rigid) fn reach(
        &self,
        seeds: &[BodyId],
        passable: &dyn Fn(BodyId) -> bool,
    ) -> Vec<BodyId> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<_> = seeds.iter().copied().filter(|body| seen.insert(*body)).collect();
        let mut next = 0;
        while let Some(&body) = found.get(next) {
            next += 1;
            if passable(body) {
                let neighbours = self.active_on(body).flat_map(|id| self.joints[id].bodies());
                found.extend(neighbours.filter(|body| seen.insert(*body)));
            }
        }
        found
    }

    pub(in crate::rigid) fn smaller(&self, a: BodyId, b: BodyId) -> BodyId {
        if self.body(a).shape.radius() < self.body(b).shape.radius() { a } else { b }
    }
}
