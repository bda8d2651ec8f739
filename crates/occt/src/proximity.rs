//! The gap between two shapes.

use crate::error::{Result, failed};
use crate::{Shape, ffi};
use nalgebra::Point3;

impl Shape {
    /// The ends of a shortest line from this shape to `other`. They coincide if the two meet.
    pub fn nearest_points(&self, other: &Self) -> Result<[Point3<f64>; 2]> {
        let found = ffi::proximity::bridge::nearest_points(self.raw(), other.raw());
        let numbers = found.map_err(failed("measuring a gap"))?;
        Ok([0, 3].map(|first| Point3::from_slice(&numbers[first..first + 3])))
    }
}
