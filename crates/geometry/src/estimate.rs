//! Sizes and centres from meshes, which are good enough for a drag and cost next to nothing.

use crate::{FaceMesh, Measure, Polyline};
use nalgebra::{Point3, Vector3};

impl FaceMesh {
    /// Its size and centre, and the signed volume between it and the origin.
    pub fn estimate(&self) -> (Measure, f64) {
        let mut measure =
            Measure { size: 0.0, center: Point3::origin(), point: Point3::origin(), normal: None };
        let (mut volume, mut largest) = (0.0, 0.0);
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| self.positions[corner as usize].coords);
            let normal = (b - a).cross(&(c - a)) / 2.0;
            let (area, middle) = (normal.norm(), (a + b + c) / 3.0);
            measure.size += area;
            measure.center += middle * area;
            volume += middle.dot(&normal) / 3.0;
            if area > largest {
                (largest, measure.point, measure.normal) =
                    (area, middle.into(), Some(normal / area));
            }
        }
        measure.center /= measure.size.max(f64::MIN_POSITIVE);
        (measure, volume)
    }
}

impl Polyline {
    /// Its length and centre.
    pub fn estimate(&self) -> Measure {
        let points = &self.points;
        let (mut size, mut moment) = (0.0, Vector3::zeros());
        for ends in points.windows(2) {
            let length = (ends[1] - ends[0]).norm();
            size += length;
            moment += (ends[0].coords + ends[1].coords) * (length / 2.0);
        }
        let point = match points.len() {
            0 => Point3::origin(),
            2 => nalgebra::center(&points[0], &points[1]),
            count => points[count / 2],
        };
        Measure {
            size,
            center: if size > 0.0 { (moment / size).into() } else { point },
            point,
            normal: None,
        }
    }
}
