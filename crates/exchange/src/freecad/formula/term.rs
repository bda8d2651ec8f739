//! Text in our expression language, built with no more brackets than it needs.

use tugcad_model::Scalar;

/// How tightly a piece of text holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Choice,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Term {
    pub text: String,
    binding: Binding,
}

impl Term {
    pub fn name(name: impl Into<String>) -> Self {
        Self { text: name.into(), binding: Binding::Atom }
    }

    pub fn number(value: f64) -> Self {
        let binding = if value < 0.0 { Binding::Signed } else { Binding::Atom };
        Self { text: value.to_string(), binding }
    }

    /// A scalar as a piece that can stand anywhere in an expression.
    pub fn of(scalar: &Scalar) -> Self {
        let text = scalar.to_string();
        let is_word = text.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
        Self::name(if is_word { text } else { format!("({text})") })
    }

    pub fn call(function: &str, arguments: &[Self]) -> Self {
        let list: Vec<_> = arguments.iter().map(|argument| argument.text.as_str()).collect();
        Self::name(format!("{function}({})", list.join(", ")))
    }

    pub fn negated(&self) -> Self {
        Self { text: format!("-{}", self.above(Binding::Power)), binding: Binding::Signed }
    }

    pub fn binary(&self, sign: &str, right: &Self) -> Self {
        let binding = binding_of(sign).unwrap_or(Binding::Comparison);
        let text = match binding {
            Binding::Power => format!("{}^{}", self.above(binding), right.above(binding)),
            Binding::Comparison => {
                format!("{} {sign} {}", self.above(binding), right.above(binding))
            }
            _ if self.binding == binding => {
                format!("{} {sign} {}", self.text, right.above(binding))
            }
            _ => format!("{} {sign} {}", self.above(binding), right.above(binding)),
        };
        Self { text, binding }
    }

    /// `yes` where this is not zero, else `no`.
    pub fn choose(&self, yes: &Self, no: &Self) -> Self {
        let [test, yes, no] = [self, yes, no].map(|term| term.above(Binding::Choice));
        Self { text: format!("{test} ? {yes} : {no}"), binding: Binding::Choice }
    }

    fn above(&self, binding: Binding) -> String {
        if self.binding > binding { self.text.clone() } else { format!("({})", self.text) }
    }
}

pub fn binding_of(sign: &str) -> Option<Binding> {
    Some(match sign {
        "<" | ">" | "<=" | ">=" | "==" | "!=" => Binding::Comparison,
        "+" | "-" => Binding::Sum,
        "*" | "/" | "%" => Binding::Product,
        "^" => Binding::Power,
        _ => return None,
    })
}
