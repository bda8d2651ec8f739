//! Numbers and expressions.

use super::Parameter;
use crate::Error;
use crate::error::Result;
use std::fmt;
use tugcad_model::Scalar;

/// A number, or an expression over named parameters.
///
/// It converts from numbers, from a [`Parameter`] and from text such as `"2*wall + 0.25in"`.
/// Arithmetic on a parameter gives an expression, which follows that parameter ever after.
///
/// ```
/// let wall = tugcad::Design::new().parameter("wall", 2)?;
/// assert_eq!(((&wall + 0.5) * 2).to_string(), "(wall + 0.5) * 2");
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Value(Form);

#[derive(Clone, Debug, PartialEq)]
enum Form {
    Number(f64),
    /// With how tightly it binds as an operand.
    Text(String, Binding),
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Unknown,
    Sum,
    Product,
    Atom,
}

impl Value {
    pub(crate) fn scalar(&self) -> Result<Scalar> {
        match &self.0 {
            Form::Number(number) if number.is_finite() => Ok((*number).into()),
            Form::Number(number) => Err(Error::invalid(format!("{number} is not a finite number"))),
            Form::Text(text, _) => {
                text.parse().map_err(|e| Error::invalid(format!("`{text}`: {e}")))
            }
        }
    }

    pub(super) fn json(&self) -> Result<serde_json::Value> {
        Ok(serde_json::json!(self.scalar()?))
    }

    /// Its text, in brackets unless it binds more tightly than `loosest`.
    fn operand(&self, loosest: Binding) -> String {
        match &self.0 {
            Form::Text(text, binding) if *binding <= loosest => format!("({text})"),
            _ => self.to_string(),
        }
    }

    fn combine(self, sign: char, other: Self, operation: fn(f64, f64) -> f64) -> Self {
        if let (Form::Number(left), Form::Number(right)) = (&self.0, &other.0) {
            return operation(*left, *right).into();
        }
        let (looser, own) = match sign {
            '+' | '-' => (Binding::Unknown, Binding::Sum),
            _ => (Binding::Sum, Binding::Product),
        };
        Self(Form::Text(format!("{} {sign} {}", self.operand(looser), other.operand(own)), own))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Number(number) => number.fmt(out),
            Form::Text(text, _) => out.pad(text),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self(Form::Number(number))
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        f64::from(number).into()
    }
}

impl From<&str> for Value {
    fn from(expression: &str) -> Self {
        expression.to_owned().into()
    }
}

impl From<String> for Value {
    fn from(expression: String) -> Self {
        Self(Form::Text(expression, Binding::Unknown))
    }
}

impl From<&Value> for Value {
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl From<&Parameter> for Value {
    fn from(parameter: &Parameter) -> Self {
        let name = parameter.id();
        let text = if Scalar::is_name(name) { name.to_string() } else { format!("`{name}`") };
        Self(Form::Text(text, Binding::Atom))
    }
}

macro_rules! arithmetic {
    ($($operand:ty),*) => {$(
        arithmetic!($operand; Add add '+', Sub sub '-', Mul mul '*', Div div '/');

        impl std::ops::Neg for $operand {
            type Output = Value;
            fn neg(self) -> Value {
                let value: Value = self.into();
                match value.0 {
                    Form::Number(number) => (-number).into(),
                    _ => {
                        let text = format!("-{}", value.operand(Binding::Product));
                        Value(Form::Text(text, Binding::Product))
                    }
                }
            }
        }
    )*};
    ($operand:ty; $($trait:ident $method:ident $sign:literal),*) => {$(
        impl<Other: Into<Value>> std::ops::$trait<Other> for $operand {
            type Output = Value;
            fn $method(self, other: Other) -> Value {
                Value::combine(self.into(), $sign, other.into(), <f64 as std::ops::$trait>::$method)
            }
        }
    )*};
}

arithmetic!(Value, &Value, &Parameter);
