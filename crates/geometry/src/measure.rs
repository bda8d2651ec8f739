//! Boxes, sizes and centres.

use nalgebra::{Isometry3, Point3, Vector3};
use serde::{Deserialize, Serialize};

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    /// The lowest corner.
    pub min: Point3<f64>,
    /// The highest corner.
    pub max: Point3<f64>,
}

impl Bounds {
    /// The smallest box around some points, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point3<f64>>) -> Option<Self> {
        points
            .into_iter()
            .map(|point| Self { min: point, max: point })
            .reduce(|all, one| all.union(&one))
    }

    /// How low and how high it reaches along the z axis of a frame.
    pub fn heights(&self, frame: &Isometry3<f64>) -> [f64; 2] {
        let middle = frame.inverse_transform_point(&self.center()).z;
        let half = (frame * Vector3::z()).abs().dot(&(self.max - self.min)) / 2.0;
        [middle - half, middle + half]
    }

    /// The distance between the corners.
    pub fn diagonal(&self) -> f64 {
        (self.max - self.min).norm()
    }

    /// The point midway between the corners.
    pub fn center(&self) -> Point3<f64> {
        nalgebra::center(&self.min, &self.max)
    }

    /// Whether the two boxes overlap or touch.
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The smallest box around both.
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }
}

/// What integration over one entity gives.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mass {
    /// The area of a face, the length of an edge, or zero.
    pub size: f64,
    /// The centroid.
    pub center: Point3<f64>,
}

/// The size of one entity, and a spot to hold it by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    /// The area of a face, the length of an edge, or zero.
    pub size: f64,
    /// The centroid, which need not lie on the entity.
    pub center: Point3<f64>,
    /// A point on the entity: the middle of an edge, or well inside a face.
    pub point: Point3<f64>,
    /// For a face, the unit vector out of the solid at `point`.
    pub normal: Option<Vector3<f64>>,
}
