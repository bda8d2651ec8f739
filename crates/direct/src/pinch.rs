//! Finds where two faces, or two edges of one, first meet on the way to a pose.

use crate::brep::{Aabb, Edge};
use crate::rebuild::Region;
use crate::solve::{Anchor, Tie};
use crate::{Analysis, Point, Pose};

/// Points that are nearer than this many millimetres tell no direction.
const TOUCHING: f64 = 1e-5;
/// Of one edge or face against another, so many of the nearest points are followed.
const NEAREST: usize = 3;
/// One collision adds no more ties than this.
const MAX_TIES: usize = 4;

/// A tie across a gap that the pose closes.
pub(crate) struct Pinch {
    pub tie: Tie,
    pub gap: f64,
    /// The share of the way to the pose at which the gap is gone.
    closes_at: f64,
}

/// The gaps between two faces that close first. They may be one face. No point moves much further
/// than `stride`.
pub(crate) fn pinches(pose: &Pose<'_>, [a, b]: [usize; 2], stride: f64) -> Vec<Pinch> {
    let search = Search { pose, analysis: pose.analysis, reach: 4.0 * stride };
    let mut found = search.between_edges(a, b);
    if a != b {
        found.extend(search.onto_face(a, b));
        found.extend(search.onto_face(b, a));
    }
    found.sort_by(|a, b| a.closes_at.total_cmp(&b.closes_at));
    let first = found.first().map_or(0.0, |pinch| pinch.closes_at);
    found.retain(|pinch| pinch.closes_at <= 1.2 * first);
    found.truncate(MAX_TIES);
    found
}

struct Search<'p, 'a> {
    pose: &'p Pose<'a>,
    analysis: &'a Analysis,
    reach: f64,
}

impl Search<'_, '_> {
    fn pinch(&self, ends: [Anchor; 2], [from, to]: [Point; 2]) -> Option<Pinch> {
        let tie = Tie { ends, along: (to - from).try_normalize(TOUCHING)? };
        let gap = (to - from).norm();
        let closes_at = -gap / tie.strain(self.pose);
        // Chords overstate or understate a gap a little.
        (closes_at > 0.0 && closes_at < 1.2).then_some(Pinch { tie, gap, closes_at })
    }

    fn has_moved(&self, edge: usize) -> bool {
        self.analysis.brep.faces_of(edge).any(|face| self.pose.motions[face].norm() > 1e-9)
    }

    /// Edges that share a vertex are left out, since they trim each other.
    fn between_edges(&self, a: usize, b: usize) -> Vec<Pinch> {
        let brep = &self.analysis.brep;
        let edges = |face: usize| -> Vec<_> {
            let all = brep.coedges_of(face).iter().map(|coedge| coedge.edge);
            all.map(|edge| (edge, Aabb::around(&brep.edges[edge].points), self.has_moved(edge)))
                .collect()
        };
        let (ours, theirs, mut found) = (edges(a), edges(b), Vec::new());
        for &(one, bounds, moves) in &ours {
            for &(other, their_bounds, they_move) in &theirs {
                let [first, second] = [one, other].map(|edge| &brep.edges[edge]);
                if (a != b || one < other)
                    && (moves || they_move)
                    && bounds.grown(self.reach).meets(&their_bounds)
                    && !first.ends.iter().any(|end| second.ends.contains(end))
                {
                    let pinches = [[one, other], [other, one]].map(|pair| self.onto_edge(pair));
                    found.extend(first_of(pinches.into_iter().flatten()));
                }
            }
        }
        found
    }

    fn onto_edge(&self, edges: [usize; 2]) -> Option<Pinch> {
        let [own, other] = edges.map(|edge| &self.analysis.brep.edges[edge]);
        let pair = |point: &Point| {
            let there = nearest(other, &nearest(own, &nearest(other, point).1).1);
            [nearest(own, &there.1), there]
        };
        let mut pairs: Vec<_> = own.points.iter().map(pair).collect();
        let gap = |pair: &[(usize, Point); 2]| (pair[0].1 - pair[1].1).norm();
        pairs.retain(|pair| gap(pair) < self.reach);
        pairs.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        first_of(pairs.into_iter().take(NEAREST).filter_map(|pair| {
            let anchor =
                |end: usize| Anchor::on_edge(self.analysis, edges[end], pair[end].0, pair[end].1);
            self.pinch([anchor(0), anchor(1)], pair.map(|end| end.1))
        }))
    }

    /// From the edges and the inside of one face to the inside of another.
    fn onto_face(&self, own: usize, face: usize) -> Vec<Pinch> {
        let (analysis, brep) = (self.analysis, &self.analysis.brep);
        let (region, surface) = (Region::new(brep, face), analysis.surface(face));
        let foot = |point: &Point| {
            let probe = surface.probe(point, &region.seed(point));
            let is_over = probe.distance.abs() < self.reach && region.holds(&probe.uv, 0.0);
            is_over.then(|| (probe.distance.abs(), probe.uv, surface.point(&probe.uv)))
        };
        let first = |points: &[Point], anchor: &dyn Fn(usize) -> Anchor| {
            let mut feet: Vec<_> =
                (0..points.len()).filter_map(|at| Some((at, foot(&points[at])?))).collect();
            feet.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
            first_of(feet.into_iter().take(NEAREST).filter_map(|(at, (_, uv, foot))| {
                self.pinch(
                    [anchor(at), Anchor::on_face(analysis, face, uv, foot)],
                    [points[at], foot],
                )
            }))
        };
        let corners: Vec<_> = brep.corners(face).collect();
        let mut found = Vec::new();
        for coedge in brep.coedges_of(own) {
            let edge = &brep.edges[coedge.edge];
            if !edge.ends.iter().any(|end| corners.contains(end)) {
                let anchor = |at: usize| match at {
                    0 => Anchor::Vertex(edge.ends[0]),
                    _ if at + 1 == edge.points.len() => Anchor::Vertex(edge.ends[1]),
                    _ => Anchor::on_edge(analysis, coedge.edge, at, edge.points[at]),
                };
                found.extend(first(&edge.points, &anchor));
            }
        }
        if brep.neighbours(own).all(|(_, next)| next != face) {
            let (points, uv): (Vec<_>, Vec<_>) = Region::new(brep, own).inside().unzip();
            found.extend(first(&points, &|at| Anchor::on_face(analysis, own, uv[at], points[at])));
        }
        found
    }
}

fn first_of(pinches: impl Iterator<Item = Pinch>) -> Option<Pinch> {
    pinches.min_by(|a, b| a.closes_at.total_cmp(&b.closes_at))
}

/// The point of an edge's polyline that is nearest to another, after the number of a point beside it.
fn nearest(edge: &Edge, point: &Point) -> (usize, Point) {
    let feet = edge.points.windows(2).enumerate().map(|(at, ends)| {
        let along = ends[1] - ends[0];
        let share =
            ((point - ends[0]).dot(&along) / along.norm_squared().max(1e-24)).clamp(0.0, 1.0);
        (at + share.round() as usize, ends[0] + along * share)
    });
    let gap = |foot: &(usize, Point)| (foot.1 - point).norm_squared();
    feet.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or((0, *point))
}
