//! Fillets and chamfers, with their supports and sizes.

use super::joints::EQUAL;
use super::{Analysis, Joint, flood};
use crate::brep::range;
use crate::{EdgeForm, Point, Profile};

/// No chamfer is wider than this share of its part.
const WIDEST_CHAMFER: f64 = 0.15;
/// A chamfer leans from each support by 11° at least.
const LEAST_LEAN: f64 = 0.2;
/// Its supports meet at 50° to 130°.
const MAX_SUPPORT_COSINE: f64 = 0.65;

/// What a face is for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Role {
    /// Nothing in particular.
    Wall,
    /// A ball rolls along it, or sits in it, touching flatter faces on either side.
    Fillet,
    /// A half round between two parallel faces, as at the end of a slot.
    FullRound,
    /// It breaks the edge between two `supports`, `distance` from that edge on average and `depth`
    /// below it. `at` is on its border with the first.
    Chamfer { supports: [usize; 2], distance: f64, depth: f64, at: Point },
}

/// The role of each carrier.
pub(super) fn roles(analysis: &Analysis) -> Vec<Role> {
    let role = |face: usize| match analysis.carrier_of[face] == face {
        true => fillet(analysis, face).or_else(|| chamfer(analysis, face)).unwrap_or(Role::Wall),
        false => Role::Wall,
    };
    let found: Vec<_> = (0..analysis.brep.faces.len()).map(role).collect();
    // The land between two chamfers looks like a chamfer between them, but has the smaller supports.
    let weight = |face: usize| match found[analysis.carrier_of[face]] {
        Role::Chamfer { supports, .. } => supports.iter().map(|&s| breadth(analysis, s)).sum(),
        _ => 0.0,
    };
    let settled = found.iter().enumerate().map(|(face, role)| match role {
        Role::Chamfer { supports, .. } if supports.iter().any(|&s| weight(s) > weight(face)) => {
            Role::Wall
        }
        role => *role,
    });
    settled.collect()
}

/// The middle side of a face's box, which is small for a strip.
fn breadth(analysis: &Analysis, face: usize) -> f64 {
    let sides = analysis.boxes[face].max - analysis.boxes[face].min;
    sides.sum() - sides.max() - sides.min()
}

fn fillet(analysis: &Analysis, face: usize) -> Option<Role> {
    let brep = &analysis.brep;
    let (mut normals, mut smooth) = (Vec::new(), 0);
    for (edge, other) in analysis.border(face).filter(|&(edge, _)| analysis.is_tangent(edge)) {
        let edge = &brep.edges[edge];
        let mut sides = [edge.coedges[0], edge.coedges[1]];
        sides.sort_by_key(|&coedge| brep.coedges[coedge].face == other);
        let [own, beyond] = sides.map(|coedge| brep.probe(coedge, edge.middle()));
        let across = own.normal.cross(&edge.tangent(edge.middle()));
        let [bend, support] = [own, beyond].map(|side| across.dot(&(side.curvature * across)));
        smooth += 1;
        // A torus is a fillet across its tube, and not along it.
        let is_across =
            analysis.surface(face).radius().is_none_or(|r| (bend.abs() * r - 1.0).abs() < 0.05);
        if is_across && bend.abs() > 1.05 * support.abs() + 1e-9 {
            normals.push(own.normal);
        }
    }
    let turns = normals.iter().flat_map(|a| normals.iter().map(move |b| a.dot(b)));
    let widest = turns.fold(1.0, f64::min);
    match analysis.surface(face).profile() {
        Some(Profile::Plane) => None,
        Some(Profile::Line { .. }) if widest < -0.999 => Some(Role::FullRound),
        Some(Profile::Circle { major: 0.0, minor }) => {
            let is_like = |(edge, other): (usize, usize)| {
                let radius = analysis.surface(other).radius();
                analysis.is_tangent(edge) && radius.is_some_and(|r| (r - minor).abs() < EQUAL)
            };
            (smooth > 1 && analysis.border(face).any(is_like)).then_some(Role::Fillet)
        }
        // A snapshot does not tell a free-form face's curvature.
        None if smooth > 1 => Some(Role::Fillet),
        _ => (widest < 0.9999).then_some(Role::Fillet),
    }
}

fn chamfer(analysis: &Analysis, face: usize) -> Option<Role> {
    let brep = &analysis.brep;
    let form = match analysis.surface(face).profile()? {
        Profile::Plane => EdgeForm::Line,
        Profile::Line { angle, .. } if angle != 0.0 => EdgeForm::Circle,
        _ => return None,
    };
    let mut sides: Vec<_> =
        analysis.border(face).filter(|&(edge, _)| brep.edges[edge].form == form).collect();
    sides.sort_by(|a, b| brep.edges[b.0].length().total_cmp(&brep.edges[a.0].length()));
    let &(edge, first) = sides.first()?;
    let middle = brep.edges[edge].middle();
    let (at, along) = (brep.edges[edge].points[middle], brep.edges[edge].tangent(middle));
    let [own, a] = [face, first].map(|face| analysis.normal(face, &at));
    let down = own.cross(&along);
    sides.iter().skip(1).find_map(|&(other_edge, second)| {
        if analysis.is_tangent(edge) || analysis.joints[other_edge] != analysis.joints[edge] {
            return None;
        }
        let is_ruled = |face| analysis.surface(face).stiffness() < 3;
        let beyond = analysis.surface(second).probe(&at, &Default::default());
        let b = beyond.normal;
        // Across the chamfer, the second support is `width` away.
        let width = -beyond.distance / b.dot(&down);
        let [lean_a, lean_b] = [a.cross(&own).dot(&along), own.cross(&b).dot(&along)];
        let is_between = lean_a * lean_b > 0.0
            && lean_a.abs().min(lean_b.abs()) > LEAST_LEAN
            && own.dot(&a).min(own.dot(&b)) > LEAST_LEAN
            && a.dot(&b).abs() < MAX_SUPPORT_COSINE
            && a.dot(&along).abs().max(b.dot(&along).abs()) < EQUAL;
        if !(is_ruled(first) && is_ruled(second) && is_between) {
            return None;
        }
        let depth_of = |(support, normal): (usize, crate::Vector)| {
            let [low, high] = range(brep.outline(support), &normal.cross(&along));
            high - low
        };
        let deepest = depth_of((first, a)).max(depth_of((second, b)));
        let width = width.abs();
        if width > (WIDEST_CHAMFER * analysis.size).min(0.6 * deepest) {
            return None;
        }
        // The sine rule, in the triangle that the chamfer cuts off.
        let setbacks = [lean_b, lean_a].map(|lean| width * lean.abs() / a.cross(&b).norm());
        let sign = if analysis.joints[edge] == Joint::Convex { 1.0 } else { -1.0 };
        Some(Role::Chamfer {
            supports: [first, second],
            distance: (setbacks[0] + setbacks[1]) / 2.0,
            depth: sign * setbacks[0] * lean_a.abs(),
            at,
        })
    })
}

impl Analysis {
    /// The radius of a fillet or the distance of a chamfer.
    pub fn blend_size(&self, face: usize) -> Option<f64> {
        match self.role(face) {
            Role::Fillet => self.surface(face).radius(),
            Role::Chamfer { distance, .. } => Some(distance),
            _ => None,
        }
    }

    /// The faces that share a face's size: the pieces of its hole or boss, or its chain of blends.
    pub fn sized_with(&self, face: usize) -> Vec<usize> {
        self.round(face).map_or_else(|| self.chain(face), |round| round.faces)
    }

    /// Whether an edge crosses a fillet of some radius: its chord is that radius times the turn of the normal.
    fn is_section(&self, edge: usize, radius: f64) -> bool {
        let edge = &self.brep.edges[edge];
        let stiffness =
            |&&coedge: &&usize| self.surface(self.brep.coedges[coedge].face).stiffness();
        let Some(&coedge) = edge.coedges.iter().min_by_key(stiffness) else { return false };
        let last = edge.points.len() - 1;
        let turn =
            (self.brep.probe(coedge, last).normal - self.brep.probe(coedge, 0).normal).norm();
        turn > 0.05
            && ((edge.points[last] - edge.points[0]).norm() / (radius * turn) - 1.0).abs() < 0.03
    }

    /// The fillets or chamfers of one size that run on from a face, with the free-form lengths and
    /// corners among them.
    pub fn chain(&self, face: usize) -> Vec<usize> {
        let Some(size) = self.blend_size(face) else { return self.flush_with(face).to_vec() };
        let sense = |face: usize| match self.role(face) {
            Role::Chamfer { depth, .. } => Some(2.0 * depth.signum()),
            _ => self.surface(face).analytic().map(|surface| surface.sense),
        };
        let is_fillet = self.role(face) == Role::Fillet;
        flood(&self.brep, face, |edge, other| {
            // A piece of a fillet may have lost a support, where it runs out over an edge.
            let runs_on = is_fillet && self.is_tangent(edge);
            if self.surface(other).analytic().is_none() {
                return runs_on && self.role(other) == Role::Fillet && self.is_section(edge, size);
            }
            let theirs =
                self.blend_size(other).or(self.surface(other).radius().filter(|_| runs_on));
            theirs.is_some_and(|theirs| (theirs - size).abs() < 10.0 * EQUAL)
                && sense(other) == sense(face)
        })
    }
}
