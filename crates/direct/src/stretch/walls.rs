//! Thin walls between parallel flat faces, and what lies over what.

use crate::brep::{across, range};
use crate::{Analysis, Point, Uv, Vector};

/// A wall is thinner than this share of its part's length across it.
const THIN: f64 = 0.22;
/// A face is looked at on a grid of so many points each way, and beside each of its edges.
const GRID: usize = 9;

/// Two flat faces that look away from each other, with a little material between them.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// The face that it was found from, and the one behind that.
    pub faces: [usize; 2],
    /// How far apart they are.
    pub thickness: f64,
    /// The share of the first that the second is behind.
    pub(crate) share: f64,
    /// A point of the first that the second is behind, and the outward normal there.
    pub(crate) point: Point,
    pub(crate) normal: Vector,
}

/// A face's edges as seen along a direction.
pub(super) struct Silhouette {
    pub segments: Vec<[Uv; 2]>,
    pub low: Uv,
    pub high: Uv,
}

impl Silhouette {
    pub fn new(analysis: &Analysis, face: usize, [x, y]: [Vector; 2]) -> Self {
        let brep = &analysis.brep;
        let flat = |point: &Point| Uv::new(point.coords.dot(&x), point.coords.dot(&y));
        let edges = brep.coedges_of(face).iter().map(|coedge| &brep.edges[coedge.edge]);
        let segments: Vec<_> = edges
            .flat_map(|edge| edge.points.windows(2).map(|ends| [flat(&ends[0]), flat(&ends[1])]))
            .collect();
        let [low, high] = crate::recognize::uv_bounds(segments.iter().flatten());
        Self { segments, low, high }
    }

    /// Whether the boxes of the two come within `margin`.
    pub fn is_near(&self, other: &Self, margin: f64) -> bool {
        (self.high.inf(&other.high) - self.low.sup(&other.low)).min() > -margin
    }

    pub fn box_holds(&self, at: &Uv) -> bool {
        (at - self.low).min() > -1e-6 && (self.high - at).min() > -1e-6
    }

    pub fn holds(&self, at: &Uv) -> bool {
        let crosses = |[a, b]: &&[Uv; 2]| {
            (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y)
        };
        self.box_holds(at) && self.segments.iter().filter(crosses).count() % 2 == 1
    }

    /// Points all over its inside.
    pub fn samples(&self) -> Vec<Uv> {
        let size = self.high - self.low;
        let share = |k: usize| (k as f64 + 0.503) / GRID as f64;
        let grid = (0..GRID * GRID)
            .map(|k| self.low + size.component_mul(&Uv::new(share(k / GRID), share(k % GRID))));
        // A narrow rim has no point of the grid.
        let beside = self
            .segments
            .iter()
            .step_by(1 + self.segments.len() / (GRID * GRID))
            .flat_map(|[a, b]| {
                let inward = Uv::new(a.y - b.y, b.x - a.x).try_normalize(0.0).unwrap_or_default()
                    * (0.004 * size.min());
                [(a + b) / 2.0 + inward, (a + b) / 2.0 - inward]
            });
        grid.chain(beside).filter(|at| self.holds(at)).collect()
    }
}

impl Analysis {
    /// The outward normal of a flat face.
    pub(crate) fn flat_normal(&self, face: usize) -> Option<Vector> {
        let plane =
            self.surface(face).analytic().filter(|_| self.surface(face).stiffness() == 0)?;
        Some(plane.axes[2] * plane.sense)
    }

    /// The walls that a face is a side of.
    pub fn walls_of(&self, face: usize) -> Vec<Wall> {
        let Some(normal) = self.flat_normal(face) else { return Vec::new() };
        let level = |face: usize| range(self.brep.outline(face).take(1), &normal)[0];
        let area = |face: usize| self.brep.vector_area(face).norm();
        let (axes, top) = (across(&normal), level(face));
        let thickest = THIN * (self.bounds.max - self.bounds.min).dot(&normal.abs());
        let opposes = |&other: &usize| {
            self.flat_normal(other).is_some_and(|theirs| (theirs + normal).norm() < 1e-5)
        };
        let mut backs: Vec<_> = (0..self.brep.faces.len())
            .filter(opposes)
            .map(|back| (back, top - level(back)))
            .collect();
        backs.retain(|&(back, depth)| {
            depth > 1e-4
                && depth < thickest
                && self.boxes[face].grown(depth + 1e-3).meets(&self.boxes[back])
        });
        if backs.is_empty() {
            return Vec::new();
        }
        backs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut open = Silhouette::new(self, face, axes).samples();
        let (count, own_area) = (open.len() as f64, area(face));
        let wall = |(back, thickness): (usize, f64)| {
            let silhouette = Silhouette::new(self, back, axes);
            let covered: Vec<_> = open.extract_if(.., |at| silhouette.holds(at)).collect();
            let at = covered.first().filter(|_| thickness * thickness < 1.1 * own_area)?;
            let point = (axes[0] * at.x + axes[1] * at.y + normal * top).into();
            Some(Wall {
                faces: [face, back],
                thickness,
                share: covered.len() as f64 / count,
                point,
                normal,
            })
        };
        backs.into_iter().filter_map(wall).collect()
    }

    /// The walls whose thickness a stretch along a unit direction could change.
    pub(super) fn walls_across(&self, along: &Vector) -> Vec<Wall> {
        let faces = (0..self.brep.faces.len()).filter(|&face| !self.slides_along(face, along));
        faces.flat_map(|face| self.walls_of(face)).collect()
    }
}
