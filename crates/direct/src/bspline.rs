//! B-spline basis functions, and curves through points.

use nalgebra::SVector;

/// The highest degree that OpenCASCADE allows, plus one.
pub(crate) const MAX_ORDER: usize = 26;

/// The basis functions that are not zero at a parameter, with two derivatives.
pub(crate) struct Basis {
    /// The pole that the first of them belongs to.
    pub first: usize,
    pub values: [[f64; MAX_ORDER]; 3],
}

impl Basis {
    /// Outside the knots, the polynomial of the nearest span goes on.
    pub fn at(knots: &[f64], degree: usize, t: f64) -> Self {
        let poles = knots.len() - degree - 1;
        let span = knots.partition_point(|&knot| knot <= t).clamp(degree + 1, poles) - 1;
        let mut values = [[0.0; MAX_ORDER]; 3];
        values[0][0] = 1.0;
        // Cox-de Boor, N[i,p] = w[i]·N[i,p-1] + (1 - w[i+1])·N[i+1,p-1] with w linear in t,
        // differentiated by the product rule.
        for p in 1..=degree {
            let mut carried = [0.0; 3];
            for r in 0..p {
                let (low, high) = (knots[span + r + 1 - p], knots[span + r + 1]);
                let rate = 1.0 / (high - low);
                let share = (t - low) * rate;
                let old = [values[0][r], values[1][r], values[2][r]];
                let up = [
                    share * old[0],
                    share * old[1] + rate * old[0],
                    share * old[2] + 2.0 * rate * old[1],
                ];
                for order in 0..3 {
                    values[order][r] = carried[order] + old[order] - up[order];
                }
                carried = up;
            }
            (0..3).for_each(|order| values[order][p] = carried[order]);
        }
        Self { first: span - degree, values }
    }
}

/// A polynomial B-spline curve in `D` dimensions.
#[derive(Clone, Debug)]
pub struct Spline<const D: usize> {
    /// Its degree.
    pub degree: usize,
    /// Its knots, each as often as its multiplicity.
    pub knots: Vec<f64>,
    /// Its control points.
    pub poles: Vec<SVector<f64, D>>,
}

impl<const D: usize> Spline<D> {
    /// The cubic through points at rising parameters, with not-a-knot ends. Two points give a line.
    pub(crate) fn through(parameters: &[f64], points: &[SVector<f64, D>]) -> Self {
        let count = points.len();
        let degree = (count - 1).min(3);
        let mut knots = vec![parameters[0]; degree + 1];
        knots.extend(parameters.iter().skip(2).take(count - degree - 1));
        knots.extend(std::iter::repeat_n(parameters[count - 1], degree + 1));
        // The collocation matrix is banded and totally positive, so elimination needs no pivoting.
        const HALF: usize = 3;
        let mut band = vec![[0.0; 2 * HALF + 1]; count];
        for (row, &t) in parameters.iter().enumerate() {
            let basis = Basis::at(&knots, degree, t);
            (0..=degree).for_each(|k| band[row][basis.first + k + HALF - row] = basis.values[0][k]);
        }
        let mut poles = points.to_vec();
        for pivot in 0..count {
            let (above, pole) = (band[pivot], poles[pivot]);
            for below in 1..=HALF.min(count - 1 - pivot) {
                let factor = band[pivot + below][HALF - below] / above[HALF];
                (0..=HALF).for_each(|k| {
                    band[pivot + below][HALF - below + k] -= factor * above[HALF + k]
                });
                poles[pivot + below] -= pole * factor;
            }
        }
        for row in (0..count).rev() {
            let later =
                (1..=HALF.min(count - 1 - row)).map(|k| poles[row + k] * band[row][HALF + k]);
            poles[row] = (poles[row] - later.sum::<SVector<f64, D>>()) / band[row][HALF];
        }
        Self { degree, knots, poles }
    }

    pub(crate) fn at(&self, t: f64) -> SVector<f64, D> {
        let basis = Basis::at(&self.knots, self.degree, t);
        (0..=self.degree).map(|k| self.poles[basis.first + k] * basis.values[0][k]).sum()
    }
}
