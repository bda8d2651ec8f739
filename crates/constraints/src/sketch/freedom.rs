//! The ways in which a solved sketch can still move.

use nalgebra::DVector;

use super::equations::Equations;
use super::model::Role;
use super::system::{MIN_DAMPING, System};
use super::{Sketch, SketchError, Variable};

/// A rate below this is rounding.
pub(super) const ZERO_RATE: f64 = 1e-7;

/// The freedoms that a sketch's constraints leave at its solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Freedom {
    motions: Vec<Vec<(Variable, f64)>>,
}

impl Freedom {
    /// How many there are; none when the sketch is fully constrained.
    pub fn count(&self) -> usize {
        self.motions.len()
    }

    /// One motion for each freedom, as the rates of the variables that take part in it. They are
    /// independent, and to first order any sum of them keeps the constraints.
    pub fn motions(&self) -> &[Vec<(Variable, f64)>] {
        &self.motions
    }

    /// Whether a variable can change with no dimension changing.
    pub fn moves(&self, variable: Variable) -> bool {
        self.motions.iter().flatten().any(|&(other, _)| other == variable)
    }
}

impl Sketch {
    /// Solves the sketch and finds the freedoms left there.
    pub fn freedom(&self) -> Result<Freedom, SketchError> {
        let equations = Equations::of(self)?;
        let values = self.solve_equations(&equations)?.values;
        let mut loose = vec![None; values.len()];
        for &variable in &self.variables {
            let given = matches!(equations.roles[variable.index()], Role::Given(_));
            loose[variable.index()] = (!given).then_some(variable);
        }
        let mut motions = Vec::new();
        for system in System::split(&equations.list.iter().collect::<Vec<_>>(), &equations.roles) {
            let named: Vec<_> = system.unknowns.iter().map(|&index| loose[index].take()).collect();
            for motion in null_space(&system, &values).ok_or(SketchError::NotFinite)? {
                let rates = motion.component_mul(&system.mobility);
                let moving = named.iter().zip(&rates).filter(|(_, rate)| rate.abs() > ZERO_RATE);
                let rates: Vec<_> =
                    moving.filter_map(|(name, rate)| Some(((*name)?, *rate))).collect();
                motions.extend((!rates.is_empty()).then_some(rates));
            }
        }
        motions.extend(loose.into_iter().flatten().map(|variable| vec![(variable, 1.0)]));
        Ok(Freedom { motions })
    }
}

/// An orthonormal basis of the motions that keep a system's equations.
fn null_space(system: &System, values: &[f64]) -> Option<Vec<DVector<f64>>> {
    let width = system.unknowns.len();
    let state = system.linearize(values);
    let factored = system.factor(&state.jacobian, MIN_DAMPING)?;
    let mut basis: Vec<DVector<f64>> = Vec::new();
    for column in 0..width {
        let mut motion = factored.allowed(DVector::from_fn(width, |i, _| f64::from(i == column)));
        for found in basis.iter().filter(|found| found[column].abs() > 1e-14) {
            motion.axpy(-found.dot(&motion), found, 1.0);
        }
        // A unit motion not yet found has at least 1/width of its square in some column.
        if motion.norm_squared() > 0.5 / width as f64 {
            basis.push(motion.normalize());
        }
    }
    Some(basis)
}
