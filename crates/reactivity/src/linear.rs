//! The small linear algebra that the rules and the preview share.

use nalgebra::{DMatrix, Vector3};

/// The range and the null space of a matrix `A`, from the eigenvectors of `AᵀA`.
pub(crate) struct RankDecomposition {
    /// Columns that `A` maps to those of `range`.
    pub(crate) preimages: DMatrix<f64>,
    /// An orthonormal basis of its range.
    pub(crate) range: DMatrix<f64>,
    /// An orthonormal basis of the directions whose singular value is below the floor.
    pub(crate) null_space: DMatrix<f64>,
}

impl RankDecomposition {
    pub(crate) fn new(matrix: &DMatrix<f64>, floor: f64) -> Self {
        let count = matrix.ncols();
        let (mut preimages, mut null_space) = (Vec::new(), Vec::new());
        let square = matrix.tr_mul(matrix);
        let is_sound = count > 0 && square.norm().is_finite();
        if let Some(eigen) = is_sound.then(|| square.try_symmetric_eigen(1e-15, 10_000)).flatten() {
            for (vector, &value) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
                match value > floor * floor {
                    true => preimages.extend(vector.iter().map(|entry| entry / value.sqrt())),
                    false => null_space.extend(vector.iter()),
                }
            }
        }
        let columns = |all: Vec<f64>| DMatrix::from_vec(count, all.len() / count.max(1), all);
        let preimages = columns(preimages);
        Self { range: matrix * &preimages, preimages, null_space: columns(null_space) }
    }

    /// The least-squares solutions of least norm, for the columns of `wanted`.
    pub(crate) fn solve(&self, wanted: &DMatrix<f64>) -> DMatrix<f64> {
        &self.preimages * self.range.tr_mul(wanted)
    }
}

/// Matrices with this many columns, one above the other.
pub(crate) fn stacked(blocks: &[DMatrix<f64>], columns: usize) -> DMatrix<f64> {
    let mut all = DMatrix::zeros(blocks.iter().map(DMatrix::nrows).sum(), columns);
    let mut row = 0;
    for block in blocks {
        all.rows_mut(row, block.nrows()).copy_from(block);
        row += block.nrows();
    }
    all
}

/// Unit vectors at right angles that span the same space.
pub(crate) fn orthonormal(vectors: impl IntoIterator<Item = Vector3<f64>>) -> Vec<Vector3<f64>> {
    let mut basis = Vec::new();
    for vector in vectors {
        let rest = vector - projected(&basis, &vector);
        basis.extend(rest.try_normalize(1e-6 * vector.norm()));
    }
    basis
}

/// The part of a vector that an orthonormal basis spans.
pub(crate) fn projected(basis: &[Vector3<f64>], vector: &Vector3<f64>) -> Vector3<f64> {
    basis.iter().map(|unit| unit * unit.dot(vector)).sum()
}

/// Where `function` is zero, by secants from two guesses. None if it cannot be evaluated on the way
/// or does not get within `tolerance`.
pub(crate) fn root(
    guesses: [f64; 2],
    tolerance: f64,
    mut function: impl FnMut(f64) -> Option<f64>,
) -> Option<f64> {
    let (mut before, mut at) = ((guesses[0], function(guesses[0])?), guesses[1]);
    if before.1.abs() <= tolerance {
        return Some(before.0);
    }
    for _ in 0..20 {
        let value = function(at)?;
        if value.abs() <= tolerance {
            return Some(at);
        }
        let next = at - value * (at - before.0) / (value - before.1);
        (before, at) = ((at, value), Some(next).filter(|next| next.is_finite())?);
    }
    None
}
