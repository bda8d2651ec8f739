//! Which points of a surface are in its face.

use crate::recognize::uv_bounds;
use crate::{Brep, Point, Uv};

/// A curved face is crossed by so many lines each way.
pub(super) const LINES: usize = 12;

/// A face's part of its surface.
pub(crate) struct Region {
    /// Millimetres for each unit of the parameters, roughly.
    scale: Uv,
    /// The boundary in scaled parameters, each segment with how far the true edge may be from it.
    segments: Vec<(Uv, Uv, f64)>,
    /// Points of the surface on a grid, with whether each is in the face.
    pub grid: Vec<(Point, Uv, bool)>,
}

impl Region {
    pub fn new(brep: &Brep, face: usize) -> Self {
        let surface = &brep.faces[face].surface;
        let [low, high] = uv_bounds(brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
        let (middle, span) = ((low + high) / 2.0, (high - low).map(|side| side.max(1e-9)));
        let rate = |axis| {
            let step = Uv::ith(axis, 0.01 * span[axis]);
            (surface.point(&(middle + step)) - surface.point(&middle)).norm() / step[axis]
        };
        let scale = Uv::new(rate(0), rate(1));
        let mut segments = Vec::new();
        for coedge in brep.coedges_of(face) {
            let points: Vec<_> = coedge.uv.iter().map(|uv| uv.component_mul(&scale)).collect();
            let sag = |p: &[Uv]| {
                (p[1] - p[0]).perp(&(p[2] - p[1])).abs() / (p[2] - p[0]).norm().max(1e-12) / 3.0
            };
            let sag = points.windows(3).map(sag).fold(0.0, f64::max)
                + 2.0 * brep.edges[coedge.edge].tolerance;
            segments.extend(points.windows(2).map(|ends| (ends[0], ends[1], sag)));
        }
        let mut region = Self { scale, segments, grid: Vec::new() };
        if surface.stiffness() > 0 {
            let share = |k: usize| (k as f64 + 0.2) / (LINES as f64 + 0.4);
            let uv = (0..(LINES + 1).pow(2)).map(|k| {
                low + span.component_mul(&Uv::new(share(k / (LINES + 1)), share(k % (LINES + 1))))
            });
            region.grid = uv.map(|uv| (surface.point(&uv), uv, region.holds(&uv, 0.0))).collect();
        }
        region
    }

    /// The grid's points that are in the face.
    pub fn inside(&self) -> impl Iterator<Item = (Point, Uv)> {
        self.grid.iter().filter(|node| node.2).map(|node| (node.0, node.1))
    }

    /// The parameters of the grid's nearest point.
    pub fn seed(&self, point: &Point) -> Uv {
        let gap = |node: &(Point, Uv, bool)| (node.0 - point).norm_squared();
        self.grid
            .iter()
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .map(|node| node.1)
            .unwrap_or_default()
    }

    /// Whether parameters are in the face, and more than `margin` millimetres from its edges.
    pub fn holds(&self, uv: &Uv, margin: f64) -> bool {
        let at = uv.component_mul(&self.scale);
        // The ray is askew, so that it runs along no edge and through no corner.
        let ray = Uv::new(0.8713, 0.4907);
        let crosses = |(a, b, _): &&(Uv, Uv, f64)| {
            let (from, to) = (ray.perp(&(a - at)), ray.perp(&(b - at)));
            (from > 0.0) != (to > 0.0) && (a.lerp(b, from / (from - to)) - at).dot(&ray) > 0.0
        };
        let is_clear = |(a, b, sag): &(Uv, Uv, f64)| {
            let share =
                ((at - a).dot(&(b - a)) / (b - a).norm_squared().max(1e-24)).clamp(0.0, 1.0);
            (a.lerp(b, share) - at).norm() > margin + sag
        };
        self.segments.iter().filter(crosses).count() % 2 == 1 && self.segments.iter().all(is_clear)
    }
}
