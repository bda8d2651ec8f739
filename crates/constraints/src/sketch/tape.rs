//! Formulas that are recorded once, over the stored geometry, and replayed with exact derivatives.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::SplineBasis;

/// Below this a vector has no direction worth differentiating.
const VANISHING: f64 = 1e-12;

#[derive(Clone, Debug)]
enum Operator {
    Constant(f64),
    Variable(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Hypot,
    Atan2,
    Blend { basis: Rc<SplineBasis>, index: usize, order: usize },
}

#[derive(Clone, Debug)]
struct Step {
    operator: Operator,
    operands: [usize; 2],
}

impl Operator {
    fn is_leaf(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Variable(_))
    }

    /// The result, and its derivative by each operand.
    fn apply(&self, a: f64, b: f64, variables: &[f64]) -> (f64, [f64; 2]) {
        match self {
            Self::Constant(value) => (*value, [0.0; 2]),
            Self::Variable(index) => (variables[*index], [0.0; 2]),
            Self::Add => (a + b, [1.0, 1.0]),
            Self::Subtract => (a - b, [1.0, -1.0]),
            Self::Multiply => (a * b, [b, a]),
            Self::Divide if b.abs() < VANISHING => (0.0, [0.0; 2]),
            Self::Divide => (a / b, [1.0 / b, -a / (b * b)]),
            Self::Hypot | Self::Atan2 if a.abs() + b.abs() < VANISHING => (0.0, [0.0; 2]),
            Self::Hypot => {
                let length = (a * a + b * b).sqrt();
                (length, [a / length, b / length])
            }
            Self::Atan2 => (a.atan2(b), [b / (a * a + b * b), -a / (a * a + b * b)]),
            Self::Blend { basis, index, order } => {
                (basis.blend(*index, *order, a), [basis.blend(*index, order + 1, a), 0.0])
            }
        }
    }
}

/// Records the steps of formulas, with their values over the stored geometry.
pub(super) struct Tape {
    steps: RefCell<Vec<Step>>,
    stored: RefCell<Vec<f64>>,
}

impl Tape {
    pub fn new(stored: Vec<f64>) -> Self {
        Self { steps: RefCell::default(), stored: RefCell::new(stored) }
    }

    /// The stored values, with those of the variables added while recording.
    pub fn into_stored(self) -> Vec<f64> {
        self.stored.into_inner()
    }

    /// Forgets all terms.
    pub fn clear(&mut self) {
        self.steps.get_mut().clear();
    }

    pub fn constant(&self, value: f64) -> Term<'_> {
        self.record(Operator::Constant(value), [(0, 0.0); 2])
    }

    pub fn variable(&self, index: usize) -> Term<'_> {
        self.record(Operator::Variable(index), [(0, 0.0); 2])
    }

    pub fn new_variable(&self, stored: f64) -> Term<'_> {
        let index = self.stored.borrow().len();
        self.stored.borrow_mut().push(stored);
        self.variable(index)
    }

    fn record(&self, operator: Operator, [a, b]: [(usize, f64); 2]) -> Term<'_> {
        let (stored, _) = operator.apply(a.1, b.1, &self.stored.borrow());
        let mut steps = self.steps.borrow_mut();
        steps.push(Step { operator, operands: [a.0, b.0] });
        Term { tape: self, step: steps.len() - 1, stored }
    }
}

/// A number in a formula being recorded.
#[derive(Clone, Copy)]
pub(super) struct Term<'t> {
    tape: &'t Tape,
    step: usize,
    /// Its value over the stored geometry.
    pub stored: f64,
}

impl<'t> Term<'t> {
    fn combine(self, operator: Operator, other: Self) -> Self {
        self.tape.record(operator, [(self.step, self.stored), (other.step, other.stored)])
    }

    pub fn hypot(self, other: Self) -> Self {
        self.combine(Operator::Hypot, other)
    }

    pub fn atan2(self, other: Self) -> Self {
        self.combine(Operator::Atan2, other)
    }

    /// See [`SplineBasis::blend`].
    pub fn blend(self, basis: &Rc<SplineBasis>, index: usize, order: usize) -> Self {
        self.combine(Operator::Blend { basis: basis.clone(), index, order }, self)
    }

    /// The side that the stored geometry is on: 1 or -1.
    pub fn side(self) -> f64 {
        if self.stored < -VANISHING { -1.0 } else { 1.0 }
    }

    /// Positive on the side that the stored geometry is on. Unlike an absolute value, it has no
    /// second solution on the other side.
    pub fn on_stored_side(self) -> Self {
        self * self.side()
    }

    /// The steps that lead to this term, and no others.
    pub fn formula(self) -> Formula {
        let recorded = &self.tape.steps.borrow()[..=self.step];
        let mut needed = vec![false; recorded.len()];
        needed[self.step] = true;
        for (index, step) in recorded.iter().enumerate().rev() {
            if needed[index] && !step.operator.is_leaf() {
                step.operands.iter().for_each(|&operand| needed[operand] = true);
            }
        }
        let mut renumbered = vec![0; recorded.len()];
        let mut steps = Vec::with_capacity(recorded.len());
        for (index, step) in recorded.iter().enumerate().filter(|&(index, _)| needed[index]) {
            renumbered[index] = steps.len();
            let operands = step.operands.map(|operand| renumbered[operand]);
            steps.push(Step { operator: step.operator.clone(), operands });
        }
        Formula { steps }
    }
}

macro_rules! arithmetic {
    ($($name:ident $method:ident $operator:ident),*) => {$(
        impl $name for Term<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.combine(Operator::$operator, other)
            }
        }

        impl $name<f64> for Term<'_> {
            type Output = Self;
            fn $method(self, other: f64) -> Self {
                self.combine(Operator::$operator, self.tape.constant(other))
            }
        }
    )*};
}
arithmetic!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

impl Neg for Term<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

/// A function of the sketch's variables.
#[derive(Clone, Debug)]
pub(super) struct Formula {
    steps: Vec<Step>,
}

/// What replaying knows of one step; a buffer of them is reused between formulas.
#[derive(Clone, Copy, Default)]
pub(super) struct Replayed {
    value: f64,
    by_operands: [f64; 2],
    effect: f64,
}

impl Formula {
    /// The variables it reads, some of them more than once.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| match step.operator {
            Operator::Variable(index) => Some(index),
            _ => None,
        })
    }

    /// Returns the value, and reports the shares that add up to each variable's derivative.
    pub fn replay(
        &self,
        variables: &[f64],
        buffer: &mut Vec<Replayed>,
        mut add_derivative: impl FnMut(usize, f64),
    ) -> f64 {
        buffer.clear();
        buffer.resize(self.steps.len(), Replayed::default());
        for (index, Step { operator, operands: [a, b] }) in self.steps.iter().enumerate() {
            let (value, by_operands) =
                operator.apply(buffer[*a].value, buffer[*b].value, variables);
            buffer[index] = Replayed { value, by_operands, effect: 0.0 };
        }
        let last = self.steps.len() - 1;
        buffer[last].effect = 1.0;
        for (index, step) in self.steps.iter().enumerate().rev() {
            let Replayed { by_operands, effect, .. } = buffer[index];
            if let Operator::Variable(variable) = step.operator {
                add_derivative(variable, effect);
            }
            buffer[step.operands[0]].effect += effect * by_operands[0];
            buffer[step.operands[1]].effect += effect * by_operands[1];
        }
        buffer[last].value
    }
}
