//! Which points are one, and which lie on which curves, by the constraints alone.
//!
//! Two curves that touch at a known point must be told to run the same way there. Asking for a
//! distance instead has a double root, which would cost the solver its speed and its count of
//! freedoms.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::{CurveId, PointId, Relation, Sketch};

pub(super) struct Incidence {
    same: UnionFind<usize>,
    /// By curve: the points known to lie on it.
    on_curve: Vec<Vec<PointId>>,
    constrained: FxHashSet<PointId>,
}

impl Incidence {
    pub fn of(sketch: &Sketch) -> Self {
        let mut same = UnionFind::new(sketch.stored.len());
        let mut on_curve: Vec<Vec<PointId>> = (sketch.curves.iter())
            .map(|stored| stored.curve.ends().into_iter().flatten().collect())
            .collect();
        let mut constrained = FxHashSet::default();
        for constraint in &sketch.constraints {
            constrained.extend(&constraint.points);
            let centers = constraint.curves.iter().filter_map(|id| sketch.curves[id.index].center);
            match (constraint.relation, &constraint.points[..], &constraint.curves[..]) {
                (Relation::Coincident, [a, b], []) => {
                    same.union(a.0, b.0);
                }
                (Relation::Concentric, points, _) => {
                    if let [a, b] = centers.chain(points.iter().copied()).collect::<Vec<_>>()[..] {
                        same.union(a.0, b.0);
                    }
                }
                (
                    Relation::Coincident | Relation::OnCurve | Relation::Midpoint,
                    [point],
                    [curve],
                ) => {
                    on_curve[curve.index].push(*point);
                }
                _ => {}
            }
        }
        Self { same, on_curve, constrained }
    }

    /// The same number for points that are one.
    pub fn joint(&self, point: PointId) -> usize {
        self.same.find(point.0)
    }

    pub fn are_one(&self, a: PointId, b: PointId) -> bool {
        self.joint(a) == self.joint(b)
    }

    pub fn is_constrained(&self, point: PointId) -> bool {
        self.constrained.contains(&point)
    }

    pub fn lies_on(&self, point: PointId, curve: CurveId) -> bool {
        self.on_curve[curve.index].iter().any(|&other| self.are_one(point, other))
    }

    /// The points that lie on both curves.
    pub fn shared(&self, a: CurveId, b: CurveId) -> impl Iterator<Item = PointId> {
        self.on_curve[a.index].iter().copied().filter(move |&point| self.lies_on(point, b))
    }
}
