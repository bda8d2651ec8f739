//! Mass, centre of mass and inertia.

use crate::error::{OrError, Result};
use crate::{Design, Error};
use nalgebra::{Matrix3, Point3, Vector3};
use tugcad_model::{Query, Solid};

/// How a part of even density resists being moved and turned.
///
/// The mass is exact. So is the rest where the faces are flat; elsewhere it comes from the export
/// mesh, and is good to about 0.1%.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MassProperties {
    /// The density times the volume.
    pub mass: f64,
    /// The centre of mass, in the world.
    pub center: [f64; 3],
    /// The inertia tensor about that centre, along the world's axes, in mass times mm².
    pub inertia: [[f64; 3]; 3],
}

impl Design {
    /// Those of a part, for a density in mass for each mm³.
    ///
    /// ```
    /// let mut design = tugcad::Design::new();
    /// let bar = design.build(tugcad::build::Cuboid::new(12, 1, 1))?;
    /// let bar = design.mass_properties(&bar, 0.5)?;
    /// assert!((bar.center[0] - 6.0).abs() < 1e-9);
    /// assert!((bar.inertia[2][2] - bar.mass * (144.0 + 1.0) / 12.0).abs() < 1e-9);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn mass_properties(&mut self, part: &str, density: f64) -> Result<MassProperties> {
        if !(density > 0.0 && density.is_finite()) {
            return Err(Error::invalid(format!("the density is {density}, and must be positive")));
        }
        let shown = self.model()?.existing_part(part)?.shown.clone();
        let (part, node) = (&shown.part, &shown.part.node);
        let fine =
            self.inner.evaluate(Query::quick().for_export().only([node.clone()])).or_error()?;
        let moments = fine.solid(node).filter(|_| part.solid.topology.is_closed());
        let (center, spread) = (moments.and_then(|fine| moments_of(&fine.solid)))
            .ok_or_else(|| Error::invalid(format!("`{}` encloses no volume", part.id)))?;
        let (mass, turn) =
            (density * part.solid.volume, part.placement.rotation.to_rotation_matrix());
        let spread = turn * spread * turn.transpose();
        let inertia = (Matrix3::identity() * spread.trace() - spread) * mass;
        Ok(MassProperties {
            mass,
            center: (part.placement * center).into(),
            inertia: inertia.into(),
        })
    }
}

/// The mean of a solid's points, and their covariance.
///
/// Each triangle a, b, c spans a tetrahedron with a point o, of signed volume v = a·(b×c)/6. With
/// s = a+b+c, all taken from o, ∫x = v·s/4 and ∫xxᵀ = v·(aaᵀ + bbᵀ + ccᵀ + ssᵀ)/20 over it.
fn moments_of(solid: &Solid) -> Option<(Point3<f64>, Matrix3<f64>)> {
    // A point near the solid keeps the sums from cancelling.
    let origin = solid.bounds.center();
    let (mut volume, mut first, mut second) = (0.0, Vector3::zeros(), Matrix3::zeros());
    for mesh in solid.faces.iter().map(|face| &face.mesh) {
        for corners in &mesh.triangles {
            let [a, b, c] = corners.map(|corner| mesh.positions[corner as usize] - origin);
            let (piece, sum) = (a.dot(&b.cross(&c)) / 6.0, a + b + c);
            let squares: Matrix3<f64> = [a, b, c, sum].iter().map(|x| x * x.transpose()).sum();
            volume += piece;
            first += sum * (piece / 4.0);
            second += squares * (piece / 20.0);
        }
    }
    let mean = first / volume;
    (volume > 0.0).then(|| (origin + mean, second / volume - mean * mean.transpose()))
}
