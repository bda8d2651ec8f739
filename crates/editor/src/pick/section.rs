//! A plane that cuts the picture of the model open.

use nalgebra::{Isometry3, Point2, Point3, Vector3};
use tugcad_model::FaceMesh;

use crate::aim::Aim;

/// All that lies on the side of the frame's +z is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SectionPlane {
    pub frame: Isometry3<f64>,
}

pub(crate) type Segment = [Point2<f64>; 2];

impl SectionPlane {
    /// The cut is this far behind the plane, so that a face in the plane itself counts as cut away.
    const SKIN: f64 = 1e-4;

    pub fn normal(&self) -> Vector3<f64> {
        self.frame * Vector3::z()
    }

    pub fn origin(&self) -> Point3<f64> {
        self.frame * Point3::new(0.0, 0.0, -Self::SKIN)
    }

    pub fn hides(&self, spot: &Point3<f64>) -> bool {
        (spot - self.origin()).dot(&self.normal()) > 0.0
    }

    pub fn moved(self, by: f64) -> Self {
        Self { frame: self.frame * Isometry3::translation(0.0, 0.0, by) }
    }

    pub fn flipped(self) -> Self {
        Self { frame: self.frame * Isometry3::rotation(Vector3::x() * std::f64::consts::PI) }
    }

    /// Where a ray from the side that is cut away comes through the plane.
    pub fn entry(&self, aim: &Aim) -> Option<Point3<f64>> {
        let depth =
            (self.origin() - aim.origin).dot(&self.normal()) / aim.direction.dot(&self.normal());
        (self.hides(&aim.origin) && depth > 0.0 && depth.is_finite()).then(|| aim.at(depth))
    }

    /// The outline of a closed mesh's cross-section, in the plane's frame and in no order.
    pub fn slice<'a>(
        &self,
        placement: &Isometry3<f64>,
        meshes: impl Iterator<Item = &'a FaceMesh>,
    ) -> Vec<Segment> {
        let to_plane = Isometry3::translation(0.0, 0.0, Self::SKIN) * self.frame.inv_mul(placement);
        let mut segments = Vec::new();
        for mesh in meshes {
            let points: Vec<_> = mesh.positions.iter().map(|point| to_plane * point).collect();
            for triangle in &mesh.triangles {
                let corner = |at: usize| points[triangle[at % 3] as usize];
                // Always from the lower end, so that two triangles agree on their shared side.
                let mut crossings = (0..3).filter_map(|side| {
                    let (a, b) = (corner(side), corner(side + 1));
                    let (low, high) = if a.z < b.z { (a, b) } else { (b, a) };
                    let crosses = low.z <= 0.0 && high.z > 0.0;
                    crosses.then(|| low.lerp(&high, low.z / (low.z - high.z)).xy())
                });
                if let (Some(from), Some(to)) = (crossings.next(), crossings.next()) {
                    segments.push([from, to]);
                }
            }
        }
        segments
    }
}

/// Where a segment is at the height `y`.
fn x_at([from, to]: &Segment, y: f64) -> f64 {
    from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y)
}

fn spans([from, to]: &Segment, y: f64) -> bool {
    (from.y > y) != (to.y > y)
}

/// By the even-odd rule.
pub(crate) fn encloses(outline: &[Segment], at: Point2<f64>) -> bool {
    outline.iter().filter(|side| spans(side, at.y) && x_at(side, at.y) > at.x).count() % 2 == 1
}

/// The inside of an outline as counter-clockwise trapezoids. Between two neighbouring corner
/// heights no side ends, so the sides there pair off from left to right.
pub(crate) fn trapezoids(outline: &[Segment]) -> Vec<[Point2<f64>; 4]> {
    let mut heights: Vec<_> = outline.iter().flatten().map(|point| point.y).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup_by(|a, b| (*a - *b).abs() < 1e-7);
    let mut pieces = Vec::new();
    for band in heights.windows(2) {
        let middle = band[0].midpoint(band[1]);
        let mut sides: Vec<_> = outline.iter().filter(|side| spans(side, middle)).collect();
        sides.sort_by(|a, b| x_at(a, middle).total_cmp(&x_at(b, middle)));
        for pair in sides.chunks_exact(2) {
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
            pieces.push(
                corners.map(|(side, end)| Point2::new(x_at(pair[side], band[end]), band[end])),
            );
        }
    }
    pieces
}
