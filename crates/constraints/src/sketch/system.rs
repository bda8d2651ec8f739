//! Equations that share variables, and their sparse linear algebra.

use std::cell::OnceCell;

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;
use nalgebra_sparse::factorization::{CscCholesky, CscSymbolicCholesky};
use nalgebra_sparse::pattern::SparsityPattern;

use super::equations::{Equation, Source};
use super::model::Role;

/// The least damping. It lets redundant equations through the factorisation, and changes the
/// others' solution by about as little as rounding does.
pub(super) const MIN_DAMPING: f64 = 1e-11;

/// How much more readily a derived variable moves than a free one.
const DERIVED_MOBILITY: f64 = 10.0;

/// Equations that can be solved apart from all others.
#[derive(Clone)]
pub(super) struct System<'e> {
    /// In an order that keeps the factorisation sparse.
    pub equations: Vec<&'e Equation>,
    /// The sketch's variables that it may change, ascending. Columns follow this order.
    pub unknowns: Vec<usize>,
    /// By column: a step is smallest when measured in these units.
    pub mobility: DVector<f64>,
    structure: OnceCell<Structure>,
}

#[derive(Clone)]
struct Structure {
    jacobian: CsrMatrix<f64>,
    /// The pattern of `J·Jᵀ + I`, and that of its factor.
    normal: OnceCell<(SparsityPattern, CscSymbolicCholesky)>,
}

/// A system's errors at some values, and their derivatives in units of mobility.
#[derive(Clone)]
pub(super) struct Linearized {
    pub errors: DVector<f64>,
    pub jacobian: CsrMatrix<f64>,
}

impl<'e> System<'e> {
    /// Splits equations into independent systems. Given variables join nothing.
    pub fn split(equations: &[&'e Equation], roles: &[Role]) -> Vec<Self> {
        let unknowns_of = |row: usize| {
            equations[row]
                .formula
                .variables()
                .filter(|&index| !matches!(roles[index], Role::Given(_)))
        };
        let mut readers = vec![Vec::new(); roles.len()];
        for row in 0..equations.len() {
            unknowns_of(row).for_each(|variable| readers[variable].push(row));
        }
        let mut placed = vec![false; equations.len()];
        let mut systems = Vec::new();
        for first in 0..equations.len() {
            if std::mem::replace(&mut placed[first], true) {
                continue;
            }
            let (mut rows, mut unknowns, mut next) = (vec![first], Vec::new(), 0);
            while let Some(&row) = rows.get(next) {
                next += 1;
                for variable in unknowns_of(row) {
                    let neighbours = std::mem::take(&mut readers[variable]);
                    unknowns.extend((!neighbours.is_empty()).then_some(variable));
                    let new = |&row: &usize| !std::mem::replace(&mut placed[row], true);
                    rows.extend(neighbours.into_iter().filter(new));
                }
            }
            unknowns.sort_unstable();
            // Breadth first, reversed, is Cuthill and McKee's order.
            let rows = rows.into_iter().rev().map(|row| equations[row]).collect();
            systems.push(Self::new(rows, unknowns, roles));
        }
        systems
    }

    fn new(equations: Vec<&'e Equation>, unknowns: Vec<usize>, roles: &[Role]) -> Self {
        let mobility =
            |&index: &usize| if roles[index] == Role::Derived { DERIVED_MOBILITY } else { 1.0 };
        let mobility = DVector::from_iterator(unknowns.len(), unknowns.iter().map(mobility));
        Self { equations, unknowns, mobility, structure: OnceCell::new() }
    }

    pub fn column(&self, variable: usize) -> Option<usize> {
        self.unknowns.binary_search(&variable).ok()
    }

    /// The motion, in units of mobility, at which these of the sketch's variables change so.
    pub fn motion(&self, rates: impl IntoIterator<Item = (usize, f64)>) -> DVector<f64> {
        let mut motion = DVector::zeros(self.unknowns.len());
        for (variable, rate) in rates {
            if let Some(column) = self.column(variable) {
                motion[column] = rate / self.mobility[column];
            }
        }
        motion
    }

    fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| {
            let (mut offsets, mut columns, mut row) = (vec![0], Vec::new(), Vec::new());
            for equation in &self.equations {
                row.extend(
                    equation.formula.variables().filter_map(|variable| self.column(variable)),
                );
                row.sort_unstable();
                row.dedup();
                columns.append(&mut row);
                offsets.push(columns.len());
            }
            let (height, width) = (self.equations.len(), self.unknowns.len());
            let zeros = vec![0.0; columns.len()];
            let jacobian = CsrMatrix::try_from_csr_data(height, width, offsets, columns, zeros)
                .expect("each row's columns are sorted and distinct");
            Structure { jacobian, normal: OnceCell::new() }
        })
    }

    pub fn linearize(&self, values: &[f64]) -> Linearized {
        let mut jacobian = self.structure().jacobian.clone();
        let mut buffer = Vec::new();
        let errors =
            self.equations.iter().zip(jacobian.row_iter_mut()).map(|(equation, mut row)| {
                let (columns, entries) = row.cols_and_values_mut();
                equation.formula.replay(values, &mut buffer, |variable, derivative| {
                    if let Ok(at) =
                        columns.binary_search_by_key(&variable, |&column| self.unknowns[column])
                    {
                        entries[at] += derivative * self.mobility[columns[at]];
                    }
                })
            });
        Linearized { errors: DVector::from_iterator(self.equations.len(), errors), jacobian }
    }

    /// Adds a step, given in units of mobility, to the sketch's values.
    pub fn advance(&self, values: &mut [f64], step: &DVector<f64>) {
        for (column, &variable) in self.unknowns.iter().enumerate() {
            values[variable] += step[column] * self.mobility[column];
        }
    }

    /// Prepares minimum-norm solves. `None` if the derivatives are not numbers.
    pub fn factor<'j>(&self, jacobian: &'j CsrMatrix<f64>, damping: f64) -> Option<Factored<'j>> {
        let (pattern, symbolic) = self.structure().normal.get_or_init(|| {
            let normal = jacobian * jacobian.transpose() + CsrMatrix::identity(jacobian.nrows());
            (normal.pattern().clone(), CscSymbolicCholesky::factor(normal.pattern().clone()))
        });
        // Rounding grows with the entries, so very steep equations may need more damping.
        [1.0, 1e2, 1e4, 1e8]
            .into_iter()
            .find_map(|factor| {
                let normal = normal_matrix(jacobian, pattern, damping * factor);
                CscCholesky::factor_numerical(symbolic.clone(), &normal).ok()
            })
            .map(|cholesky| Factored { jacobian, cholesky })
    }

    /// What the equations with a noticeable share of `weights` stand for.
    pub fn sources(&self, weights: &DVector<f64>) -> Vec<Source> {
        let least = weights.amax() * 1e-3;
        let rows = self.equations.iter().zip(weights);
        rows.filter(|(_, weight)| weight.abs() > least)
            .map(|(equation, _)| equation.source)
            .collect()
    }
}

/// The entries of `J·Jᵀ + μI`, whose pattern is known.
fn normal_matrix(jacobian: &CsrMatrix<f64>, pattern: &SparsityPattern, damping: f64) -> Vec<f64> {
    let (offsets, columns, values) = jacobian.csr_data();
    let row = |row: usize| (offsets[row]..offsets[row + 1]).map(|at| (columns[at], values[at]));
    let (mut dense, mut entries) = (vec![0.0; jacobian.ncols()], Vec::with_capacity(pattern.nnz()));
    for one in 0..jacobian.nrows() {
        row(one).for_each(|(column, value)| dense[column] = value);
        entries.extend(pattern.lane(one).iter().map(|&other| {
            let product: f64 = row(other).map(|(column, value)| dense[column] * value).sum();
            if other == one { product + damping } else { product }
        }));
        row(one).for_each(|(column, _)| dense[column] = 0.0);
    }
    entries
}

pub(super) struct Factored<'j> {
    jacobian: &'j CsrMatrix<f64>,
    cholesky: CscCholesky<f64>,
}

impl Factored<'_> {
    /// The Lagrange multipliers for a change of the errors: `λ = (J·Jᵀ + μI)⁻¹·change`.
    pub fn multipliers(&self, mut change: DVector<f64>) -> DVector<f64> {
        self.cholesky.solve_mut(&mut change);
        change
    }

    /// The minimum-norm step `Jᵀ·λ` that changes the errors by `change`, or comes nearest to it.
    pub fn step(&self, change: DVector<f64>) -> DVector<f64> {
        let mut step = DVector::zeros(self.jacobian.ncols());
        for (row, multiplier) in self.jacobian.row_iter().zip(&self.multipliers(change)) {
            for (&column, value) in row.col_indices().iter().zip(row.values()) {
                step[column] += value * multiplier;
            }
        }
        step
    }

    /// The projection of `motion` onto the null space of the Jacobian.
    pub fn allowed(&self, mut motion: DVector<f64>) -> DVector<f64> {
        // The second pass removes what the damping let through.
        for _ in 0..2 {
            motion -= self.step(self.jacobian * &motion);
        }
        motion
    }

    /// The Lagrange multipliers that cancel `motion`: large for the equations that forbid it.
    pub fn resistance(&self, motion: &DVector<f64>) -> DVector<f64> {
        self.multipliers(self.jacobian * motion)
    }
}
