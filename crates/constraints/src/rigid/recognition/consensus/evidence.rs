//! A candidate as evidence, and what it is worth.

use crate::rigid::joint::Joint;
use crate::rigid::recognition::{Candidate, Relation, Search};
use crate::rigid::shape::Role;
use crate::rigid::solve::{Vector6, dot};
use crate::rigid::{Constraint, Form, Pose};

/// Of a split face, only so many pairs of pieces are measured.
const MAX_PIECES: usize = 12;

pub(super) struct Evidence<'a> {
    /// Its place among the candidates.
    pub index: usize,
    pub candidate: &'a Candidate,
    joint: Joint,
    /// What it counts for when it holds, and what more if its faces really meet.
    pub lined_up: f64,
    pub touching: f64,
}

/// One of its equations: its derivatives, and how far it is off.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub gradient: Vector6,
    pub excess: f64,
}

impl Row {
    pub fn is_angular(&self) -> bool {
        self.gradient[..3] == [0.0; 3]
    }

    /// A row nearer than this to the span of others adds nothing to them.
    pub fn dependence(&self) -> f64 {
        0.02 * dot(&self.gradient, &self.gradient).sqrt()
    }
}

impl<'a> Evidence<'a> {
    /// `None` for a relation that says nothing of where a seat is, or that no move can change.
    pub fn new(search: &Search, index: usize, candidate: &'a Candidate) -> Option<Self> {
        let Constraint { a, b, .. } = &candidate.constraint;
        let equal = if (a.geometry.radius - b.geometry.radius).abs() < 1e-4 { 1.0 } else { 0.0 };
        // Roughly the logarithms of odds: how much likelier each is at a seat than by chance.
        let (lined_up, touching) = match candidate.relation {
            Relation::ShaftInHole | Relation::BallInSocket => (0.8 + equal, 2.5),
            Relation::Against => (0.3, 2.0),
            Relation::KeyInSlot => (0.3, 3.5),
            Relation::Tangent => (0.0, 1.0),
            Relation::Collinear if candidate.seats => (1.3 + equal / 2.0, 0.0),
            Relation::Collinear => (0.8 + equal, 0.0),
            Relation::CoCircle => (0.4 + equal, 0.0),
            Relation::Aligned => (0.8, 0.0),
            Relation::CoEdge | Relation::Symmetric => (0.5, 0.0),
            _ => return None,
        };
        let joint = Joint::new(candidate.constraint, &search.scene.bodies).ok()?;
        search.changes(&joint).then_some(Self { index, candidate, joint, lined_up, touching })
    }

    /// Where its plane, axis or centre is. Items in one place are one coincidence, not several.
    pub fn place(&self, search: &Search) -> [i64; 3] {
        let b = &self.candidate.constraint.b;
        let placed =
            b.geometry.moved(&search.scene.pose(b.body)).centred_on(&search.allowed.center);
        placed.origin.map(|x| (x * 1e3).round() as i64).into()
    }

    /// Its equations after the held bodies have made `motion`.
    pub fn rows(&self, search: &Search, motion: &Pose, out: &mut Vec<Row>) {
        let held = self.joint.constraint.b.body;
        let pose = |body| {
            if body == held { motion * search.scene.pose(body) } else { search.scene.pose(body) }
        };
        out.clear();
        self.joint.rows(&pose, &mut |row| {
            out.push(Row { gradient: search.allowed.row(&row.wrench), excess: row.excess() })
        });
    }

    /// The area over which its faces meet after `motion`, and the part of that with material on
    /// both sides.
    pub fn areas(&self, search: &Search, motion: &Pose) -> (f64, f64) {
        let Candidate { relation, constraint: Constraint { a, b, .. }, patches, pieces, .. } =
            self.candidate;
        if !relation.is_contact() {
            return (0.0, 0.0);
        }
        let relative = search.scene.pose(a.body).inv_mul(&(motion * search.scene.pose(b.body)));
        let (mut all, mut solid, mut least) = (0.0, 0.0, f64::INFINITY);
        for [i, j] in std::iter::once(patches).chain(pieces).take(MAX_PIECES) {
            let (patch_a, patch_b) = (search.patch(a.body, *i), search.patch(b.body, *j));
            let area = match relation {
                Relation::Tangent => self.touches_inside(search, [*i, *j], &relative).into(),
                _ => patch_a.overlap(patch_b, &relative),
            };
            let real = [patch_a.role, patch_b.role] == [Role::Real; 2];
            all += if real { area } else { 0.02 * area };
            solid += if real { area } else { 0.0 };
            least = least.min(area);
        }
        if *relation == Relation::KeyInSlot { (least, 0.0) } else { (all, solid) }
    }

    /// Whether the place where two surfaces are tangent is on both faces, and not just at a border.
    fn touches_inside(&self, search: &Search, [i, j]: [usize; 2], relative: &Pose) -> bool {
        let Constraint { a, b, .. } = self.candidate.constraint;
        let (patch_a, patch_b) = (search.patch(a.body, i), search.patch(b.body, j));
        let (on_a, on_b) = (a.geometry, b.geometry.moved(relative));
        let (round, other) =
            if on_b.form == Form::Plane || on_b.hollow { (on_a, on_b) } else { (on_b, on_a) };
        let near = search.scene.pose(a.body).inverse_transform_point(&self.candidate.at);
        let center = if round.form == Form::Sphere { round.origin } else { round.foot(&near) };
        let touch = round.project(&other.project(&center));
        let aside = round.direction.cross(&(touch - center)) * 0.15;
        [touch + aside, touch - aside].iter().all(|point| {
            patch_a.covers(point, 0.0)
                && patch_b.covers(&relative.inverse_transform_point(point), 0.0)
        })
    }
}
