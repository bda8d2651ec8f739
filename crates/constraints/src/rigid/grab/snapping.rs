//! Recognising new constraints around the held body, and snapping onto them.

use parry3d_f64::bounding_volume::BoundingVolume;

use super::Grab;
use crate::rigid::freedoms::Mobility;
use crate::rigid::recognition::Search;
use crate::rigid::shape::{Patch, RelativePose, Role};
use crate::rigid::{
    Added, BodyId, Candidate, Constraint, ConstraintId, Form, Kind, Refusal, Relation, Scene,
};

/// The tolerance grows by this factor, this many times at most, once in so many frames in which the
/// body is about to touch another and no contact is found.
const GROWTH: f64 = 1.3;
const MAX_GROWTH: i32 = 3;
const FRAMES_PER_GROWTH: u32 = 45;
/// Two flat faces only graze each other if they share less than this much of the smaller one, and
/// less than a square whose side is `MIN_CONTACT_WIDTH` of the smaller body's radius.
const MIN_CONTACT_SHARE: f64 = 0.15;
const MIN_CONTACT_WIDTH: f64 = 0.1;
/// Of the bodies that the held one is constrained to, only so many are searched for far distances.
const MAX_DATUM_BODIES: usize = 3;

impl Grab {
    /// The constraints that the body is close to meeting, best first. While it is about to touch
    /// something and no contact is found, the tolerance grows in steps.
    pub fn recognize(&mut self, scene: &Scene) -> Vec<Candidate> {
        let (found, touching) = self.search(scene, self.growth());
        if !touching {
            self.frames_without_contact = 0;
        } else if !found.iter().any(|candidate| candidate.relation.is_contact()) {
            self.frames_without_contact = self.frames_without_contact.saturating_add(1);
        }
        found
    }

    /// The factor by which the tolerance has grown.
    pub fn growth(&self) -> f64 {
        Self::growth_after(self.frames_without_contact / FRAMES_PER_GROWTH)
    }

    /// The factor by which the tolerance grows in so many steps.
    pub fn growth_after(steps: u32) -> f64 {
        GROWTH.powi(steps.min(MAX_GROWTH as u32) as i32)
    }

    /// The candidates within `growth` times the tolerance, best first, and whether the body is
    /// about to touch one that it is not constrained to.
    pub fn search(&mut self, scene: &Scene, growth: f64) -> (Vec<Candidate>, bool) {
        let (body, recognizer) = (self.body, self.recognizer.clone());
        let pairs = self.nearby(scene, growth);
        let far = if recognizer.far_distances { self.datum_bodies(scene) } else { Vec::new() };
        if pairs.is_empty() && far.is_empty() {
            return (Vec::new(), false);
        }
        let allowed = Mobility::new(scene, &mut self.graph(scene).whole, body);
        Search::new(scene, allowed, &recognizer, growth).run(&pairs, &far)
    }

    /// Whether a search would compare more than `pairs` pairs of surfaces. It costs at most that.
    pub fn is_crowded(&mut self, scene: &Scene, pairs: usize) -> bool {
        let reach = self.recognizer.reach.max(self.recognizer.tolerance.linear);
        let mut left = pairs;
        self.nearby(scene, 1.0).into_iter().any(|(a, b)| {
            let (a, b) = (scene.body(a), scene.body(b));
            let relative = RelativePose::new(&a.pose.inv_mul(&b.pose));
            let near = a
                .shape
                .tree
                .leaf_pairs(&b.shape.tree, |a, b| relative.near(&a.aabb(), &b.aabb(), reach));
            left -= near.take(left).count();
            left == 0
        })
    }

    fn nearby(&mut self, scene: &Scene, growth: f64) -> Vec<(BodyId, BodyId)> {
        let reach = self.recognizer.reach.max(self.recognizer.tolerance.linear * growth);
        let (body, graph) = (self.body, self.graph(scene));
        let held = graph.whole.node(body).map_or(vec![body], |node| node.bodies.clone());
        scene.neighbours(&held, &graph.carried, reach)
    }

    /// The bodies that the held one is constrained to, or else the nearest, each paired with it.
    fn datum_bodies(&mut self, scene: &Scene) -> Vec<(BodyId, BodyId)> {
        let (body, carried) = (self.body, &self.graph(scene).carried);
        let mut others = scene.constrained_to(body);
        others.retain(|other| !carried.contains(other));
        if others.is_empty() {
            let own = scene.bounds(body, 0.0);
            let gap = |other: BodyId| {
                let theirs = scene.bounds(other, 0.0);
                (own.merged(&theirs).extents() - own.extents() - theirs.extents()).max_element()
            };
            let carried: rustc_hash::FxHashSet<_> = carried.iter().collect();
            let all = scene.bodies().filter(|other| *other != body && !carried.contains(other));
            let nearest = all.map(|other| (gap(other), other)).min_by(|a, b| a.0.total_cmp(&b.0));
            others.extend(nearest.map(|(_, other)| other));
        }
        others.into_iter().take(MAX_DATUM_BODIES).map(|other| (other, body)).collect()
    }

    /// Snaps the body onto a candidate and keeps that from now on. The other body stays where it
    /// is for the rest of this grab, fixed or not.
    ///
    /// # Errors
    /// If no small move meets it, it holds already, or it would sink the body into one that it is
    /// placed on. Nothing has moved then.
    pub fn accept(&mut self, scene: &mut Scene, candidate: &Candidate) -> Result<Added, Refusal> {
        let base = candidate.constraint.a.body;
        let linked = self.graph(scene).whole.node(base).is_some();
        let before = scene.checkpoint(scene.bodies());
        let snapped =
            self.snap(scene, candidate, linked).and_then(|()| scene.add(candidate.constraint));
        let added = snapped.inspect_err(|_| scene.roll_back(&before))?;
        if !linked && !scene.joints[added.id].is_coupling() {
            self.pins.push((added.id, base));
        }
        self.frames_without_contact = 0;
        Ok(added)
    }

    /// Whether [`accept`](Self::accept) would succeed, and if so whether the candidate's faces
    /// would then [touch](Scene::faces_touch). The scene is left as it was.
    ///
    /// # Errors
    /// As for `accept`.
    pub fn try_out(&mut self, scene: &mut Scene, candidate: &Candidate) -> Result<bool, Refusal> {
        let linked = self.graph(scene).whole.node(candidate.constraint.a.body).is_some();
        let (before, revision) = (scene.checkpoint(scene.bodies()), scene.revision);
        let touches = self.snap(scene, candidate, linked).map(|()| scene.faces_touch(candidate));
        scene.roll_back(&before);
        scene.revision = revision;
        touches
    }

    /// Moves the bodies until a candidate holds, without adding it. On an error they may have moved.
    fn snap(&self, scene: &mut Scene, candidate: &Candidate, linked: bool) -> Result<(), Refusal> {
        let Constraint { kind, a, b, .. } = candidate.constraint;
        let start = scene.pose(b.body);
        let trial = scene.insert(candidate.constraint)?;
        scene.set_active(trial, false);
        let pinned = self.pinned(scene);
        let met = scene.approach(trial, &[&pinned[..], &[a.body]].concat(), false)
            || (linked && scene.approach(trial, &pinned, false));
        let is_redundant = met && scene.is_implied(trial);
        scene.remove(trial);

        let motion = scene.pose(b.body) * start.inverse();
        let bound = self.recognizer.tolerance.times(2.0 * GROWTH.powi(MAX_GROWTH));
        let near = (motion * candidate.at - candidate.at).norm() <= bound.linear + candidate.gap;
        if !met || !near || motion.rotation.angle() > bound.angular {
            return Err(Refusal::OutOfReach);
        }
        if is_redundant {
            return Err(Refusal::Redundant);
        }
        // A fit guides a part into place from wherever it is, but a face must have room to lie.
        let lies_on = matches!(kind, Kind::Against | Kind::Tangent);
        let own = scene.body(b.body);
        let is_sunk = |other: BodyId| {
            let other = scene.body(other);
            other.shape.penetrates(&own.shape, &other.pose.inv_mul(&own.pose))
        };
        if lies_on && std::iter::once(a.body).chain(scene.constrained_to(b.body)).any(is_sunk) {
            return Err(Refusal::Penetrates);
        }
        Ok(())
    }

    /// Accepts the best candidate that [seats](Candidate::seats) the body and looks again, until none
    /// is left that is [sure](Candidate::sure). A body with no constraints takes its first, sure or not.
    pub fn seat(&mut self, scene: &mut Scene) -> Vec<(Candidate, ConstraintId)> {
        self.seat_where(scene, MAX_GROWTH as u32, |_| true)
    }

    /// As [`seat`](Self::seat), with only the `wanted` candidates, and with a tolerance that grows
    /// at most `max_growth` times while nothing is found.
    pub fn seat_where(
        &mut self,
        scene: &mut Scene,
        max_growth: u32,
        wanted: impl Fn(&Candidate) -> bool,
    ) -> Vec<(Candidate, ConstraintId)> {
        let (mut accepted, mut step) = (Vec::new(), 0);
        while step <= max_growth {
            let (mut found, touching) = self.search(scene, Self::growth_after(step));
            let is_loose = scene.active_on(self.body).all(|id| scene.joints[id].welded);
            found.retain(|found| found.seats && (found.sure || is_loose) && wanted(found));
            let next = found.into_iter().find_map(|candidate| {
                if self.try_out(scene, &candidate) != Ok(true) {
                    return None;
                }
                let id = self.accept(scene, &candidate).ok()?.id;
                Some((candidate, id))
            });
            step = match next {
                Some(_) => 0,
                None if accepted.is_empty() && touching => step + 1,
                None => break,
            };
            accepted.extend(next);
        }
        accepted
    }
}

impl Scene {
    /// The other bodies that `body` has a constraint with, couplings and welds aside.
    fn constrained_to(&self, body: BodyId) -> Vec<BodyId> {
        let joints = self.active_on(body).map(|id| &self.joints[id]);
        let placing = joints.filter(|joint| !joint.is_coupling() && !joint.welded);
        let mut others: Vec<_> = placing.flat_map(|joint| joint.bodies()).collect();
        others.retain(|other| *other != body);
        others.sort_unstable();
        others.dedup();
        others
    }

    /// Whether the faces of a contact that holds really meet, and are not just on touching surfaces.
    /// A face over a hole's mouth does not. It is true of any other relation, and of axes.
    pub fn faces_touch(&self, candidate: &Candidate) -> bool {
        let Constraint { a, b, .. } = candidate.constraint;
        if !candidate.relation.is_contact() || candidate.relation == Relation::ShaftInHole {
            return true;
        }
        let (first, second) = (self.body(a.body), self.body(b.body));
        let pose = first.pose.inv_mul(&second.pose);
        let pieces = |body: BodyId, patch: usize| -> Vec<&Patch> {
            let patches = &self.body(body).shape.patches;
            let is_piece = |other: &&Patch| other.carrier == patches[patch].carrier;
            patches.iter().filter(is_piece).filter(|piece| piece.role != Role::Mouth).collect()
        };
        let (own, others) =
            (pieces(a.body, candidate.patches[0]), pieces(b.body, candidate.patches[1]));
        let (relative, size) =
            (&RelativePose::new(&pose), first.shape.radius().min(second.shape.radius()));
        let pairs = own.iter().flat_map(|one| others.iter().map(move |other| (one, other)));
        let near = |margin: f64| {
            pairs
                .clone()
                .filter(move |(one, other)| relative.near(&one.bounds, &other.bounds, margin))
        };
        if candidate.relation != Relation::Against || a.geometry.form != Form::Plane {
            // Curved faces touch to within their meshes, and keys and teeth to within their play.
            return near(MIN_CONTACT_WIDTH * size).next().is_some();
        }
        let (mut shared, mut smaller) = (0.0, f64::INFINITY);
        for (one, other) in near(1e-3) {
            shared += one.planar_overlap(other, &pose);
            smaller = smaller.min(one.area()).min(other.area());
        }
        shared >= (MIN_CONTACT_SHARE * smaller).min((MIN_CONTACT_WIDTH * size).powi(2))
    }
}
