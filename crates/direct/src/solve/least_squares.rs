//! Damped least squares over sparse columns that are added one at a time.

/// The entries of a column that are not zero, by row.
pub(super) type Column = Vec<(usize, f64)>;

/// The Cholesky factor of AᵀA + diag(damping), which grows by a row for each column of A.
#[derive(Default)]
pub(super) struct LeastSquares {
    columns: Vec<Column>,
    /// Each row of the factor, from its first entry that is not zero.
    factor: Vec<(usize, Vec<f64>)>,
}

fn dot(column: &Column, dense: &[f64]) -> f64 {
    column.iter().map(|&(row, value)| value * dense[row]).sum()
}

impl LeastSquares {
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn push(&mut self, column: Column, rows: usize, damping: f64) {
        let mut dense = vec![0.0; rows];
        column.iter().for_each(|&(row, value)| dense[row] = value);
        let mut new: Vec<_> = self.columns.iter().map(|old| dot(old, &dense)).collect();
        let first = new.iter().position(|&entry| entry != 0.0).unwrap_or(new.len());
        self.forward(&mut new, first);
        let left = dot(&column, &dense) - new.iter().map(|entry| entry * entry).sum::<f64>();
        new.push((left.max(0.0) + damping).sqrt());
        self.factor.push((first, new.split_off(first)));
        self.columns.push(column);
    }

    /// Solves L·x = b in place, where b is zero before `first`.
    fn forward(&self, values: &mut [f64], first: usize) {
        for (at, (start, row)) in self.factor.iter().enumerate().skip(first) {
            let from = first.max(*start);
            let known: f64 =
                row[from - start..].iter().zip(&values[from..at]).map(|(a, b)| a * b).sum();
            values[at] = (values[at] - known) / row[at - start];
        }
    }

    /// The x that makes `residual` + A·x least, which `residual` becomes. Each round of refinement
    /// takes out more of the damping's bias.
    pub fn solve(&self, residual: &mut [f64]) -> Vec<f64> {
        let mut total = vec![0.0; self.len()];
        for _ in 0..3 {
            let mut step: Vec<_> =
                self.columns.iter().map(|column| -dot(column, residual)).collect();
            self.forward(&mut step, 0);
            for (at, (start, row)) in self.factor.iter().enumerate().rev() {
                let value = step[at] / row[at - start];
                step[*start..at]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(earlier, entry)| *earlier -= entry * value);
                total[at] += value;
                self.columns[at].iter().for_each(|&(row, entry)| residual[row] += entry * value);
            }
        }
        total
    }
}
