//! A number in a document, which may be an expression.

use super::{Expression, ExpressionError};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// A number, or an expression over the document's named parameters.
#[derive(Clone, Debug)]
pub enum Scalar {
    /// Millimetres, degrees or a count.
    Number(f64),
    /// A formula.
    Expression(Arc<Expression>),
}

impl Scalar {
    /// The number, unless it is an expression.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Expression(_) => None,
        }
    }

    /// Whether a formula would read this text as one parameter, and not as a constant or a sum.
    pub fn is_name(text: &str) -> bool {
        let scalar = text.parse::<Self>().ok().filter(|_| Self::constant(text).is_none());
        scalar.as_ref().and_then(Self::expression).is_some_and(|it| it.parameters().eq([&text]))
    }

    /// What a name stands for where no parameter has it.
    pub fn constant(name: &str) -> Option<f64> {
        (name == "pi").then_some(std::f64::consts::PI)
    }

    /// The expression, unless it is a number.
    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Number(_) => None,
            Self::Expression(expression) => Some(expression),
        }
    }
}

impl Default for Scalar {
    fn default() -> Self {
        Self::Number(0.0)
    }
}

impl PartialEq for Scalar {
    fn eq(&self, other: &Self) -> bool {
        self.number() == other.number()
            && self.expression().map(Expression::text) == other.expression().map(Expression::text)
    }
}

impl From<f64> for Scalar {
    fn from(number: f64) -> Self {
        if number.is_finite() {
            return Self::Number(number);
        }
        // JSON has no such numbers. As a formula it is saved, and is a problem on its node.
        "0/0".parse().unwrap_or_default()
    }
}

impl FromStr for Scalar {
    type Err = ExpressionError;
    fn from_str(text: &str) -> Result<Self, ExpressionError> {
        match text.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Self::Number(number)),
            _ => Ok(Self::Expression(Arc::new(text.parse()?))),
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Expression(expression) => out.write_str(expression.text()),
        }
    }
}

impl Serialize for Scalar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                serializer.serialize_i64(*number as i64)
            }
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Expression(expression) => serializer.serialize_str(expression.text()),
        }
    }
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberOrText)
    }
}

struct NumberOrText;

impl de::Visitor<'_> for NumberOrText {
    type Value = Scalar;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, or an expression in quotes")
    }

    fn visit_f64<E>(self, number: f64) -> Result<Scalar, E> {
        Ok(number.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Scalar, E> {
        Ok((number as f64).into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Scalar, E> {
        Ok((number as f64).into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Scalar, E> {
        text.parse().map_err(E::custom)
    }
}
