//! Sizes, places and distances.

use crate::error::{Result, failed};
use crate::{Bounds, Item, Kind, Mass, Measure, Shape, ffi};
use nalgebra::{Point3, Vector3};

impl Shape {
    /// A box that holds the shape, found quickly, or none when it is empty.
    pub fn bounds(&self) -> Option<Bounds> {
        bounds_of(ffi::bounds(self.raw(), false))
    }

    /// The smallest box that holds the shape, or none when it is empty.
    pub fn tight_bounds(&self) -> Option<Bounds> {
        bounds_of(ffi::bounds(self.raw(), true))
    }

    /// The volume of all the solids.
    pub fn volume(&self) -> Result<f64> {
        ffi::volume(self.raw()).map_err(failed("measuring the volume"))
    }

    /// The area of all the faces.
    pub fn area(&self) -> Result<f64> {
        self.items(Kind::Face).map(|face| Ok(self.mass(face)?.size)).sum()
    }

    /// The size and centroid of an entity: the cheaper half of [`Shape::measure`].
    pub fn mass(&self, item: Item) -> Result<Mass> {
        let found = ffi::mass(self.raw(), self.slot(item)).map_err(failed("measuring"))?;
        Ok(Mass { size: found.size, center: found.center.into() })
    }

    /// The size of an entity, and a spot on it.
    pub fn measure(&self, item: Item) -> Result<Measure> {
        let Mass { size, center } = self.mass(item)?;
        let (point, normal) = match item.kind {
            Kind::Face => {
                self.interior_point(item.index).map(|(point, normal)| (point, Some(normal)))?
            }
            _ => (self.point_on(item)?, None),
        };
        Ok(Measure { size, center, point, normal })
    }

    /// A point on an entity: the middle of an edge, or well inside a face.
    pub fn point_on(&self, item: Item) -> Result<Point3<f64>> {
        match item.kind {
            Kind::Vertex => Ok(self.vertex_point(item.index)),
            Kind::Edge => ffi::edge_point(self.raw(), self.slot(item), 0.5)
                .map(Into::into)
                .map_err(failed("measuring")),
            Kind::Face => Ok(self.interior_point(item.index)?.0),
        }
    }

    /// The point of an entity that is nearest to `point`.
    pub fn nearest_point(&self, item: Item, point: &Point3<f64>) -> Result<Point3<f64>> {
        let nearest = ffi::nearest_point(self.raw(), self.slot(item), point.into());
        nearest.map(Into::into).map_err(failed("measuring a distance"))
    }

    /// How far `point` is from an entity.
    pub fn distance(&self, item: Item, point: &Point3<f64>) -> Result<f64> {
        Ok((self.nearest_point(item, point)? - point).norm())
    }

    /// The unit vector out of the solid where the surface of a face is nearest to `point`.
    pub fn normal_at(&self, face: usize, point: &Point3<f64>) -> Result<Vector3<f64>> {
        let normal = ffi::normal_at(self.raw(), self.slot(Item::face(face)), point.into());
        normal.map(Into::into).map_err(failed("finding a normal"))
    }

    /// Whether the faces on the two sides of an edge are tangent at its middle, as at a seam.
    pub fn is_smooth(&self, edge: usize) -> bool {
        /// Radians. Imported blends miss their supports' normals by up to about this.
        const TANGENT: f64 = 1e-3;
        let &[one, other] = self.topology().faces_of_edge(edge) else {
            return self.topology().is_seam(edge);
        };
        let turn = || -> Result<f64> {
            let middle = self.point_on(Item::edge(edge))?;
            Ok(self.normal_at(one, &middle)?.angle(&self.normal_at(other, &middle)?))
        };
        turn().is_ok_and(|turn| turn <= TANGENT)
    }

    /// Whether `point` is in a solid or on its boundary.
    pub fn contains(&self, point: &Point3<f64>) -> Result<bool> {
        ffi::contains(self.raw(), point.into()).map_err(failed("classifying a point"))
    }
}

fn bounds_of(extent: std::result::Result<ffi::Extent, cxx::Exception>) -> Option<Bounds> {
    let extent = extent.ok().filter(|extent| extent.min.x <= extent.max.x)?;
    Some(Bounds { min: extent.min.into(), max: extent.max.into() })
}
