//! Orthonormal bases for the rows that constrain one body.

use super::Vector6;

pub(in crate::rigid) fn dot(a: &Vector6, b: &Vector6) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5]
}

/// The span of some rows, and the shortest motion that gives each its wanted value.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::rigid) struct Basis {
    rows: [Vector6; 6],
    rank: usize,
    pub motion: Vector6,
}

impl Basis {
    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn rows(&self) -> &[Vector6] {
        &self.rows[..self.rank]
    }

    /// What is left of `row` outside the span.
    pub fn residual(&self, mut row: Vector6) -> Vector6 {
        for known in self.rows() {
            let share = dot(known, &row);
            (0..6).for_each(|i| row[i] -= share * known[i]);
        }
        row
    }

    /// How much of `row` lies outside the span.
    pub fn residual_norm(&self, row: Vector6) -> f64 {
        let rest = self.residual(row);
        dot(&rest, &rest).sqrt()
    }

    /// Asks for `row · motion = value`, unless the row is within `tolerance` of the span.
    pub fn add(&mut self, row: Vector6, value: f64, tolerance: f64) -> bool {
        if self.rank == 6 {
            return false;
        }
        let rest = self.residual(row);
        let length = dot(&rest, &rest).sqrt();
        if length <= tolerance {
            return false;
        }
        let unit = rest.map(|x| x / length);
        let step = (value - dot(&row, &self.motion)) / length;
        (0..6).for_each(|i| self.motion[i] += step * unit[i]);
        self.rows[self.rank] = unit;
        self.rank += 1;
        true
    }

    /// The span of `rows`, taking the most novel first so that rounding is not mistaken for rank.
    pub fn spanning(rows: &[Vector6], tolerance: f64) -> Self {
        let mut basis = Self::default();
        basis.extend(rows, tolerance);
        basis
    }

    fn extend(&mut self, rows: &[Vector6], tolerance: f64) {
        loop {
            let residuals = rows.iter().map(|row| (self.residual_norm(*row), row));
            let best = residuals.max_by(|a, b| a.0.total_cmp(&b.0));
            if !best.is_some_and(|(_, row)| self.add(*row, 0.0, tolerance)) {
                return;
            }
        }
    }

    /// A basis of the motions that change none of the rows.
    pub fn null_space(&self) -> Vec<Vector6> {
        let units: [Vector6; 6] =
            std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
        let mut whole = *self;
        whole.extend(&units, 0.1);
        whole.rows[self.rank..].to_vec()
    }
}
