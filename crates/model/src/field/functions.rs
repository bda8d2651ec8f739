//! The operators and functions of expressions. Angles are degrees.

/// A computation on a fixed number of values, or on one or more when `arity` is `None`.
#[derive(Debug)]
pub(super) struct Function {
    pub(super) name: &'static str,
    pub(super) arity: Option<usize>,
    pub(super) apply: fn(&[f64]) -> f64,
}

const fn of(name: &'static str, arity: usize, apply: fn(&[f64]) -> f64) -> Function {
    Function { name, arity: Some(arity), apply }
}

const fn of_many(name: &'static str, apply: fn(&[f64]) -> f64) -> Function {
    Function { name, arity: None, apply }
}

pub(super) static NEGATE: Function = of("-", 1, |v| -v[0]);
pub(super) static POWER: Function = of("^", 2, |v| v[0].powf(v[1]));
pub(super) static CHOOSE: Function = of("?", 3, |v| if v[0] != 0.0 { v[1] } else { v[2] });

/// Binary operators, loosest first. Longer signs come before their prefixes.
pub(super) static OPERATORS: [&[Function]; 3] = [
    &[
        of("<=", 2, |v| f64::from(v[0] <= v[1])),
        of(">=", 2, |v| f64::from(v[0] >= v[1])),
        of("==", 2, |v| f64::from(v[0] == v[1])),
        of("!=", 2, |v| f64::from(v[0] != v[1])),
        of("<", 2, |v| f64::from(v[0] < v[1])),
        of(">", 2, |v| f64::from(v[0] > v[1])),
    ],
    &[of("+", 2, |v| v[0] + v[1]), of("-", 2, |v| v[0] - v[1])],
    &[of("*", 2, |v| v[0] * v[1]), of("/", 2, |v| v[0] / v[1]), of("%", 2, |v| v[0] % v[1])],
];

pub(super) static FUNCTIONS: [Function; 28] = [
    of("abs", 1, |v| v[0].abs()),
    of("sqrt", 1, |v| v[0].sqrt()),
    of("cbrt", 1, |v| v[0].cbrt()),
    of("exp", 1, |v| v[0].exp()),
    of("log", 1, |v| v[0].ln()),
    of("log10", 1, |v| v[0].log10()),
    of("round", 1, |v| v[0].round()),
    of("floor", 1, |v| v[0].floor()),
    of("ceil", 1, |v| v[0].ceil()),
    of("trunc", 1, |v| v[0].trunc()),
    of("sin", 1, |v| v[0].to_radians().sin()),
    of("cos", 1, |v| v[0].to_radians().cos()),
    of("tan", 1, |v| v[0].to_radians().tan()),
    of("asin", 1, |v| v[0].asin().to_degrees()),
    of("acos", 1, |v| v[0].acos().to_degrees()),
    of("atan", 1, |v| v[0].atan().to_degrees()),
    of("sinh", 1, |v| v[0].sinh()),
    of("cosh", 1, |v| v[0].cosh()),
    of("tanh", 1, |v| v[0].tanh()),
    of("atan2", 2, |v| v[0].atan2(v[1]).to_degrees()),
    of("pow", 2, |v| v[0].powf(v[1])),
    of("mod", 2, |v| v[0] % v[1]),
    of("if", 3, |v| (CHOOSE.apply)(v)),
    of_many("hypot", |v| v.iter().fold(0.0, |sum, side| sum.hypot(*side))),
    of_many("min", |v| v.iter().copied().fold(f64::INFINITY, f64::min)),
    of_many("max", |v| v.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
    of_many("sum", |v| v.iter().sum()),
    of_many("average", |v| v.iter().sum::<f64>() / v.len() as f64),
];

/// What may follow a number, and its worth in millimetres or degrees.
pub(super) const UNITS: [(&str, f64); 9] = [
    ("mm", 1.0),
    ("um", 1e-3),
    ("cm", 10.0),
    ("m", 1000.0),
    ("in", 25.4),
    ("ft", 304.8),
    ("deg", 1.0),
    ("°", 1.0),
    ("rad", 180.0 / std::f64::consts::PI),
];
