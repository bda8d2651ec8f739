//! A solid as bare triangles. The judge's geometry is written out here, so that it shares no code
//! with the kernel's own checks.

use nalgebra::Isometry3;
use tugcad_model::Solid;

pub type Xyz = [f64; 3];

fn sub(a: Xyz, b: Xyz) -> Xyz {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub fn step(from: Xyz, along: Xyz, by: f64) -> Xyz {
    [from[0] + along[0] * by, from[1] + along[1] * by, from[2] + along[2] * by]
}

fn dot(a: Xyz, b: Xyz) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Xyz, b: Xyz) -> Xyz {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn distance_to_segment(point: Xyz, from: Xyz, to: Xyz) -> f64 {
    let (along, arm) = (sub(to, from), sub(point, from));
    let gap = step(arm, along, -(dot(arm, along) / dot(along, along).max(1e-300)).clamp(0.0, 1.0));
    dot(gap, gap).sqrt()
}

pub struct Triangle {
    pub face: usize,
    corners: [Xyz; 3],
    pub normal: Xyz,
    pub middle: Xyz,
    /// Of a ball about the middle that holds it.
    radius: f64,
}

impl Triangle {
    /// Whether a point of its plane is within it.
    fn holds(&self, point: Xyz) -> bool {
        let [a, b, c] = self.corners;
        let is_left = |from, to| dot(cross(sub(to, from), sub(point, from)), self.normal) >= 0.0;
        is_left(a, b) && is_left(b, c) && is_left(c, a)
    }

    fn distance(&self, point: Xyz) -> f64 {
        let [a, b, c] = self.corners;
        if self.holds(point) {
            return dot(sub(point, a), self.normal).abs();
        }
        let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| distance_to_segment(point, from, to));
        sides[0].min(sides[1]).min(sides[2])
    }
}

pub struct Soup {
    pub triangles: Vec<Triangle>,
}

impl Soup {
    pub fn new(solid: &Solid, placement: &Isometry3<f64>) -> Self {
        let mut triangles = Vec::new();
        for (face, shape) in solid.faces.iter().enumerate() {
            let points: Vec<Xyz> =
                shape.mesh.positions.iter().map(|at| (placement * at).into()).collect();
            for corners in &shape.mesh.triangles {
                let corners @ [a, b, c] = corners.map(|corner| points[corner as usize]);
                let area = cross(sub(b, a), sub(c, a));
                let middle = step(step(a, sub(b, a), 1.0 / 3.0), sub(c, a), 1.0 / 3.0);
                let reach = corners.map(|corner| dot(sub(corner, middle), sub(corner, middle)));
                let radius = reach[0].max(reach[1]).max(reach[2]).sqrt();
                if dot(area, area) > 1e-24 {
                    let normal = step([0.0; 3], area, 1.0 / dot(area, area).sqrt());
                    triangles.push(Triangle { face, corners, normal, middle, radius });
                }
            }
        }
        Self { triangles }
    }

    /// The distance to the faces that `counts`, or `limit` if that is less.
    pub fn distance(&self, point: Xyz, limit: f64, counts: impl Fn(usize) -> bool) -> f64 {
        let mut nearest = limit;
        for triangle in &self.triangles {
            let (arm, reach) = (sub(point, triangle.middle), triangle.radius + nearest);
            if dot(arm, arm) < reach * reach && counts(triangle.face) {
                nearest = nearest.min(triangle.distance(point));
            }
        }
        nearest
    }

    /// Whether a point is inside, by the parity of a ray's crossings. None within `margin` of a face.
    pub fn contains(&self, point: Xyz, margin: f64) -> Option<bool> {
        /// In no simple ratio, so that it meets no edge of a model on a grid.
        const RAY: Xyz = [0.283_714, -0.571_931, 0.769_676];
        if self.distance(point, margin, |_| true) < margin {
            return None;
        }
        Some(self.crossings(point, RAY, f64::MAX) % 2 == 1)
    }

    /// How many triangles a ray goes through within `length`.
    pub fn crossings(&self, from: Xyz, ray: Xyz, length: f64) -> usize {
        let crossed = self.triangles.iter().filter(|triangle| {
            let ahead =
                dot(sub(triangle.middle, from), triangle.normal) / dot(ray, triangle.normal);
            ahead > 0.0 && ahead < length && triangle.holds(step(from, ray, ahead))
        });
        crossed.count()
    }
}
