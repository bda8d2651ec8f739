//! Least squares for one point, where the equations may leave it free in some directions.

use crate::Vector;
use nalgebra::Matrix3;

/// The space that some gradients span, and the pseudo-inverse of their normal equations.
pub(crate) struct Span {
    /// The projection onto the directions that they leave free.
    pub null: Matrix3<f64>,
    inverse: Matrix3<f64>,
}

impl Span {
    /// Gradients that differ by less than this many radians are one: half the angle of tangency.
    pub const FIRM: f64 = 3e-3;
    /// A guide that is nearly along the free direction would throw the point far.
    pub const GUIDING: f64 = 0.1;

    /// Gram-Schmidt with pivoting finds the rank, down to `least`.
    pub fn of(gradients: impl Iterator<Item = Vector> + Clone, least: f64) -> Self {
        let mut null = Matrix3::identity();
        for _ in 0..3 {
            let rests = gradients.clone().map(|gradient| null * gradient);
            let longest = rests.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
            let Some(axis) = longest.and_then(|rest| rest.try_normalize(least)) else { break };
            null -= axis * axis.transpose();
        }
        let within = gradients.map(|gradient| gradient - null * gradient);
        let normal: Matrix3<f64> = within.map(|gradient| gradient * gradient.transpose()).sum();
        Self {
            null,
            inverse: (normal + null).try_inverse().map_or_else(Matrix3::zeros, |all| all - null),
        }
    }

    /// The step whose gradients' weighted sum is `pull`.
    pub fn solve(&self, pull: Vector) -> Vector {
        self.inverse * pull
    }
}
