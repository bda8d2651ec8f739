//! Relations that take more than two surfaces to see: keys in slots, symmetry, and gears.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Candidate, Relation, Search};
use crate::rigid::freedoms::Mobility;
use crate::rigid::shape::Role;
use crate::rigid::{BodyId, Constraint, Element, Form, Geometry, Kind, Source};

/// Only so many of the nearest facing pairs are combined with each other.
const MAX_PAIRS: usize = 48;
const MAX_WHEELS: usize = 6;
/// Backlash and profile shift move pitch circles apart by well under half a module.
const MAX_GAP_IN_MODULES: f64 = 0.5;
/// The same for a plain wheel that stands for a gear of about 25 teeth.
const MAX_GAP_IN_RADII: f64 = 0.04;

impl Search<'_> {
    /// Two pairs of facing planes, each near, make one symmetry.
    pub(super) fn find_mid_planes(&self, found: &mut Vec<Candidate>) {
        let facing = |candidate: &&Candidate| {
            let Constraint { a, b, .. } = candidate.constraint;
            matches!(candidate.relation, Relation::Against | Relation::FaceDistance)
                && a.geometry.form == Form::Plane
                && (self.scene.pose(a.body) * a.geometry.direction)
                    .dot(&(self.scene.pose(b.body) * b.geometry.direction))
                    < 0.0
                && self.roles(candidate) == [Role::Real; 2]
        };
        let mut pairs: Vec<_> = found.iter().filter(facing).collect();
        pairs.sort_by_key(|pair| {
            ((pair.gap * 1e6) as u64, pair.constraint.a.body, pair.constraint.b.body, pair.patches)
        });
        let mut seen = FxHashSet::default();
        pairs.retain(|pair| seen.insert(self.carriers(pair)));
        pairs.truncate(MAX_PAIRS);
        let later = |(i, first)| {
            pairs[i + 1..].iter().filter_map(move |second| self.symmetry(first, second))
        };
        let symmetries: Vec<_> = pairs.iter().copied().enumerate().flat_map(later).collect();
        found.extend(symmetries);
    }

    fn symmetry(&self, first: &Candidate, second: &Candidate) -> Option<Candidate> {
        let [one, two] = [first, second].map(|candidate| candidate.constraint);
        let cos = one.a.geometry.direction.dot(&two.a.geometry.direction);
        let same_angle =
            (cos - one.b.geometry.direction.dot(&two.b.geometry.direction)).abs() < 1e-9;
        // A square corner is two contacts and no more.
        if (one.a.body, one.b.body) != (two.a.body, two.b.body) || !same_angle || cos > -1e-3 {
            return None;
        }
        let middle = |one: Element, two: Element| {
            Some(Element::new(one.body, one.geometry.mid_plane(&two.geometry)?))
        };
        let (a, b) = (middle(one.a, two.a)?, middle(one.b, two.b)?);
        let at = nalgebra::center(&first.at, &second.at);
        let [height_a, height_b] =
            [a, b].map(|end| end.geometry.moved(&self.scene.pose(end.body)).height(&at));
        let gap = (height_a + height_b).abs();
        let widths = [(one.a, two.a), (one.b, two.b)]
            .map(|(one, two)| one.geometry.height(&two.geometry.origin));
        let play = widths[0] + widths[1];
        let snug = play > -1e-6 && play <= self.thresholds.radius_share * widths[0].abs() + 1e-6;
        let keyed = cos < 1e-9 - 1.0
            && snug
            && first.relation == Relation::Against
            && second.relation == Relation::Against;
        let source = |end: usize| {
            let body = [one.a.body, one.b.body][end];
            Source::Between(
                self.patch(body, first.patches[end]).source,
                self.patch(body, second.patches[end]).source,
            )
        };
        (gap <= self.tolerance.linear).then(|| Candidate {
            relation: if keyed { Relation::KeyInSlot } else { Relation::Symmetric },
            constraint: Constraint::new(Kind::Symmetric(None), a, b),
            sources: [source(0), source(1)],
            at,
            gap: gap + first.gap.min(second.gap),
            sure: true,
            seats: keyed,
            patches: first.patches,
            pieces: vec![second.patches],
        })
    }

    /// Turns a tangency into a gear contact where each side can only turn or slide as a gear would.
    pub(super) fn find_couplings(&self, found: &mut Vec<Candidate>) {
        // What a body may do takes its whole mechanism to find out, so that is asked once.
        let mut known = FxHashMap::default();
        let mut allowed = |body: BodyId| {
            let is_mounted =
                !self.scene.body(body).fixed && self.scene.active_on(body).next().is_some();
            let find = || Mobility::new(self.scene, &mut self.scene.anchored(body), body);
            (is_mounted && (known.len() < MAX_WHEELS || known.contains_key(&body)))
                .then(|| *known.entry(body).or_insert_with(find))
        };
        found.retain_mut(|candidate| {
            if candidate.relation != Relation::Tangent {
                return true;
            }
            let roles = self.roles(candidate);
            let Some((relation, kind)) = self.coupling(candidate, roles, &mut allowed) else {
                return roles == [Role::Real; 2];
            };
            (candidate.relation, candidate.constraint.kind) = (relation, kind);
            true
        });
    }

    fn coupling(
        &self,
        candidate: &Candidate,
        roles: [Role; 2],
        allowed: &mut dyn FnMut(BodyId) -> Option<Mobility>,
    ) -> Option<(Relation, Kind)> {
        let constraint = &candidate.constraint;
        let [a, b] =
            [constraint.a, constraint.b].map(|end| end.geometry.moved(&self.scene.pose(end.body)));
        if !self.are_in_mesh(candidate, [&a, &b]) {
            return None;
        }
        let guided = |allowed: &Mobility, own: &Geometry, other: &Geometry| {
            allowed.rows.rank() >= 4
                && match own.form {
                    Form::Cylinder => allowed.turns(&own.origin, &own.direction),
                    Form::Plane => {
                        other.form == Form::Cylinder
                            && allowed.slides(&own.direction.cross(&other.direction))
                    }
                    _ => false,
                }
        };
        if !guided(&allowed(constraint.b.body)?, &b, &a)
            || !guided(&allowed(constraint.a.body)?, &a, &b)
        {
            return None;
        }
        match (roles, a.form == b.form) {
            ([Role::Pitch { teeth }, Role::Pitch { teeth: others }], _) => {
                Some((Relation::Gear, Kind::Gear { ratio: Some(teeth as f64 / others as f64) }))
            }
            ([Role::Real, Role::Real], true) => Some((Relation::Gear, Kind::Gear { ratio: None })),
            (_, true) => None,
            (_, false) => {
                let radius = (roles != [Role::Real; 2]).then_some(a.radius.max(b.radius));
                Some((Relation::RackAndPinion, Kind::RackAndPinion { radius }))
            }
        }
    }

    /// A coupling moves nothing into place, so its wheels must touch as they stand, whatever the
    /// tolerance: side by side along the axis, and with no more than a working gap between them.
    fn are_in_mesh(&self, candidate: &Candidate, placed: [&Geometry; 2]) -> bool {
        let bodies = [candidate.constraint.a.body, candidate.constraint.b.body];
        let patches = [0, 1].map(|end| self.patch(bodies[end], candidate.patches[end]));
        let wheels = [0, 1].into_iter().filter(|&end| placed[end].form == Form::Cylinder);
        let max_gap = |end: usize| match patches[end].role {
            Role::Pitch { teeth } => MAX_GAP_IN_MODULES * 2.0 * placed[end].radius / teeth as f64,
            _ if patches[end].is_tooth => -1.0,
            _ => MAX_GAP_IN_RADII * placed[end].radius,
        };
        let Some(axis) = wheels.clone().next().map(|end| placed[end]) else { return false };
        let [first, second] = [0, 1].map(|end| {
            let pose = self.scene.pose(bodies[end]);
            let heights = patches[end].surface.vertices.iter().map(|v| axis.height(&(pose * v)));
            heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], h| {
                [low.min(h), high.max(h)]
            })
        });
        let face_width = first[1].min(second[1]) - first[0].max(second[0]);
        // A toothed rack is met by the plane of its tips or roots, up to 1.25 modules off the pitch line.
        let slack = if placed[0].form == placed[1].form { 1.0 } else { 3.0 };
        face_width > 1e-6 && wheels.map(max_gap).all(|max| candidate.gap <= slack * max)
    }

    pub(super) fn roles(&self, candidate: &Candidate) -> [Role; 2] {
        let Constraint { a, b, .. } = candidate.constraint;
        [
            self.patch(a.body, candidate.patches[0]).role,
            self.patch(b.body, candidate.patches[1]).role,
        ]
    }

    /// The two bodies and unbounded surfaces that a candidate joins.
    pub(super) fn carriers(&self, candidate: &Candidate) -> [(usize, usize); 2] {
        let Constraint { a, b, .. } = candidate.constraint;
        let [i, j] = candidate.patches;
        [(a.body.0, self.patch(a.body, i).carrier), (b.body.0, self.patch(b.body, j).carrier)]
    }
}
