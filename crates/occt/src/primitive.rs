//! Solids with no inputs. Tell their faces apart by geometry.

use crate::error::{Result, failed, require, require_size};
use crate::{Shape, ffi};
use nalgebra::Vector3;

/// A box from the origin to `size`.
pub fn cuboid(size: &Vector3<f64>) -> Result<Shape> {
    size.iter().try_for_each(|&side| require_size("size", side))?;
    ffi::cuboid(size.into()).map(Shape::new).map_err(failed("the box"))
}

/// A cylinder along z from the origin, with its seam on the x side.
pub fn cylinder(radius: f64, height: f64) -> Result<Shape> {
    require_size("radius", radius)?;
    require_size("height", height)?;
    ffi::cylinder(radius, height).map(Shape::new).map_err(failed("the cylinder"))
}

/// A cone along z from the origin. One radius may be zero; equal radii give a cylinder.
pub fn cone(radius: f64, top_radius: f64, height: f64) -> Result<Shape> {
    if (radius - top_radius).abs() < crate::error::SMALLEST {
        return cylinder(radius, height);
    }
    let mut radii = [radius, top_radius].into_iter().filter(|&radius| radius != 0.0);
    radii.try_for_each(|radius| require_size("radius", radius))?;
    require_size("height", height)?;
    ffi::cone(radius, top_radius, height).map(Shape::new).map_err(failed("the cone"))
}

/// A sphere about the origin, with its poles on z.
pub fn sphere(radius: f64) -> Result<Shape> {
    require_size("radius", radius)?;
    ffi::sphere(radius).map(Shape::new).map_err(failed("the sphere"))
}

/// A ring about z, whose tube's centre line has `radius`.
pub fn torus(radius: f64, tube_radius: f64) -> Result<Shape> {
    require_size("radius", radius)?;
    require_size("tube's radius", tube_radius)?;
    require(tube_radius < radius, || {
        format!("the tube's radius {tube_radius} must be less than the ring's, {radius}")
    })?;
    ffi::torus(radius, tube_radius).map(Shape::new).map_err(failed("the torus"))
}
