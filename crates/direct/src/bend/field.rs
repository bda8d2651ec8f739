//! Smooth displacements of space. Faces that go through one stay joined and tangent.

use crate::{Point, Vector};

/// A displacement for every point.
pub(crate) enum Field {
    /// Nothing below `range` along a unit direction moves, and all above it goes `by`.
    Ramp {
        along: Vector,
        range: [f64; 2],
        by: f64,
    },
    Fitted(Interpolant),
}

impl Field {
    pub fn at(&self, point: &Point) -> Vector {
        match self {
            Self::Ramp { along, range: [low, high], by } => {
                let t = ((point.coords.dot(along) - low) / (high - low)).clamp(0.0, 1.0);
                // The quintic step, whose first two derivatives vanish at both ends.
                along * (by * t.powi(3) * (10.0 + t * (6.0 * t - 15.0)))
            }
            Self::Fitted(interpolant) => interpolant.read(&Gauge::at(*point)),
        }
    }
}

/// What is read of a field: its value at a point, or its derivative there along a unit direction.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    pub point: Point,
    pub along: Option<Vector>,
}

impl Gauge {
    pub fn at(point: Point) -> Self {
        Self { point, along: None }
    }
}

/// Hermite interpolation by the Matérn kernel k = (1 + s)·e⁻ˢ, with s = distance / `scale`. Over
/// short distances that is the field which bends least, like a cubic spline.
pub(crate) struct Interpolant {
    scale: f64,
    /// What it tends to far from its gauges.
    mean: Vector,
    gauges: Vec<Gauge>,
    /// The rows of the Cholesky factor L of the kernel matrix, and L⁻¹ times the values.
    factor: Vec<Vec<f64>>,
    reduced: Vec<Vector>,
    weights: Vec<Vector>,
}

impl Interpolant {
    pub fn new(scale: f64, mean: Vector) -> Self {
        let (gauges, factor, reduced, weights) = Default::default();
        Self { scale, mean, gauges, factor, reduced, weights }
    }

    pub fn len(&self) -> usize {
        self.gauges.len()
    }

    fn kernel(&self, a: &Gauge, b: &Gauge) -> f64 {
        let between = (a.point - b.point) / self.scale;
        let s = between.norm();
        let factor = match (a.along, b.along) {
            (None, None) => 1.0 + s,
            (Some(along), None) => -between.dot(&along) / self.scale,
            (None, Some(along)) => between.dot(&along) / self.scale,
            (Some(u), Some(v)) => {
                (u.dot(&v) - between.dot(&u) * between.dot(&v) / s.max(1e-12)) / self.scale.powi(2)
            }
        };
        factor * (-s).exp()
    }

    fn prior(&self, gauge: &Gauge) -> Vector {
        if gauge.along.is_none() { self.mean } else { Vector::zeros() }
    }

    /// As it was at the last [`Interpolant::solve`].
    pub fn read(&self, gauge: &Gauge) -> Vector {
        let terms = self.gauges.iter().zip(&self.weights);
        self.prior(gauge)
            + terms.map(|(known, weight)| weight * self.kernel(gauge, known)).sum::<Vector>()
    }

    /// Asks for a reading, unless the gauge is so like earlier ones that rounding would decide it.
    pub fn require(&mut self, gauge: Gauge, value: Vector) {
        let mut row: Vec<f64> = Vec::with_capacity(self.len() + 1);
        for (known, above) in self.gauges.iter().zip(&self.factor) {
            let told: f64 = above.iter().zip(&row).map(|(a, b)| a * b).sum();
            row.push((self.kernel(&gauge, known) - told) / above[row.len()]);
        }
        let own = self.kernel(&gauge, &gauge);
        let left = own - row.iter().map(|entry| entry * entry).sum::<f64>();
        if left > own * if gauge.along.is_none() { 3e-14 } else { 1e-6 } {
            let told: Vector =
                self.reduced.iter().zip(&row).map(|(value, entry)| value * *entry).sum();
            self.reduced.push((value - self.prior(&gauge) - told) / left.sqrt());
            row.push(left.sqrt());
            self.factor.push(row);
            self.gauges.push(gauge);
        }
    }

    pub fn solve(&mut self) {
        self.weights.clone_from(&self.reduced);
        for (at, row) in self.factor.iter().enumerate().rev() {
            let weight = self.weights[at] / row[at];
            self.weights[at] = weight;
            self.weights[..at]
                .iter_mut()
                .zip(row)
                .for_each(|(earlier, entry)| *earlier -= weight * *entry);
        }
    }
}
