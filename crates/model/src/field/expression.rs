//! Arithmetic over named parameters.

use super::functions::{CHOOSE, FUNCTIONS, Function, NEGATE, OPERATORS, POWER, UNITS};
use crate::suggestion;
use std::str::FromStr;
use tugcad_naming::Id;

/// How deeply brackets and signs may nest in an expression.
pub const MAX_EXPRESSION_DEPTH: usize = 64;

/// A formula such as `2*wall + 0.5in`.
#[derive(Debug)]
pub struct Expression {
    text: String,
    /// In postfix order, so that a long sum is evaluated with no recursion.
    steps: Vec<Step>,
}

#[derive(Debug)]
enum Step {
    Number(f64),
    Parameter(Id),
    Call(&'static Function, usize),
}

/// Text that is no expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in the expression `{text}`: {cause}")]
pub struct ExpressionError {
    text: String,
    cause: String,
}

impl Expression {
    /// As it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names that it reads.
    pub fn parameters(&self) -> impl Iterator<Item = &Id> {
        self.steps.iter().filter_map(|step| match step {
            Step::Parameter(name) => Some(name),
            _ => None,
        })
    }

    /// Its value, given each parameter's.
    pub fn evaluate<E>(&self, mut value_of: impl FnMut(&Id) -> Result<f64, E>) -> Result<f64, E> {
        let mut stack = Vec::new();
        for step in &self.steps {
            let value = match step {
                Step::Number(number) => *number,
                Step::Parameter(name) => value_of(name)?,
                Step::Call(function, count) => {
                    let start = stack.len() - count;
                    let value = (function.apply)(&stack[start..]);
                    stack.truncate(start);
                    value
                }
            };
            stack.push(value);
        }
        Ok(stack[0])
    }
}

impl FromStr for Expression {
    type Err = ExpressionError;
    fn from_str(text: &str) -> Result<Self, ExpressionError> {
        let mut parser = Parser { rest: text, steps: Vec::new(), depth: 0 };
        let parsed = parser.choice().and_then(|()| match parser.rest.trim() {
            "" => Ok(()),
            _ => parser.expected("an operator"),
        });
        match parsed {
            Ok(()) => Ok(Self { text: text.to_owned(), steps: parser.steps }),
            Err(cause) => Err(ExpressionError { text: text.chars().take(80).collect(), cause }),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    steps: Vec<Step>,
    depth: usize,
}

type Parsed = Result<(), String>;

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Parsed {
        Err(match self.rest.trim() {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at `{}`", rest.chars().take(12).collect::<String>()),
        })
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn require(&mut self, sign: &str) -> Parsed {
        if self.eat(sign) { Ok(()) } else { self.expected(&format!("`{sign}`")) }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_EXPRESSION_DEPTH {
            return Err(format!("it nests deeper than {MAX_EXPRESSION_DEPTH}"));
        }
        self.depth += 1;
        parse(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn choice(&mut self) -> Parsed {
        self.binary(0)?;
        if self.eat("?") {
            self.nested(Self::choice)?;
            self.require(":")?;
            self.nested(Self::choice)?;
            self.steps.push(Step::Call(&CHOOSE, 3));
        }
        Ok(())
    }

    fn binary(&mut self, level: usize) -> Parsed {
        let Some(operators) = OPERATORS.get(level) else { return self.signed() };
        self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator.name)) {
            self.binary(level + 1)?;
            self.steps.push(Step::Call(operator, 2));
        }
        Ok(())
    }

    fn signed(&mut self) -> Parsed {
        if self.eat("-") {
            self.nested(Self::signed)?;
            self.steps.push(Step::Call(&NEGATE, 1));
        } else if self.eat("+") {
            self.nested(Self::signed)?;
        } else {
            self.atom()?;
            if self.eat("^") || self.eat("**") {
                self.nested(Self::signed)?;
                self.steps.push(Step::Call(&POWER, 2));
            }
        }
        Ok(())
    }

    fn atom(&mut self) -> Parsed {
        if self.eat("(") {
            self.nested(Self::choice)?;
            return self.require(")");
        }
        if self.eat("`") {
            let name = self.take_while(|c| c != '`');
            self.steps.push(Step::Parameter(name.into()));
            return self.require("`");
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return self.number();
        }
        match self.take_while(|c| c.is_alphanumeric() || c == '_' || c == '.') {
            "" => self.expected("a number or a name"),
            name if self.eat("(") => self.call(name),
            name => {
                self.steps.push(Step::Parameter(name.into()));
                Ok(())
            }
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.rest;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        if let Some(exponent) = self.rest.strip_prefix(['e', 'E']) {
            self.rest = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            self.take_while(|c| c.is_ascii_digit());
        }
        let digits = &start[..start.len() - self.rest.len()];
        let number: f64 = digits.parse().map_err(|_| format!("`{digits}` is not a number"))?;
        self.rest = self.rest.trim_start();
        let worth = match self.take_while(|c| c.is_alphabetic() || c == '°') {
            "" => 1.0,
            word => match UNITS.iter().find(|(unit, _)| *unit == word) {
                Some((_, worth)) => *worth,
                None => return Err(format!("`{word}` is not a unit; to multiply, write `*`")),
            },
        };
        self.steps.push(Step::Number(number * worth));
        Ok(())
    }

    fn call(&mut self, name: &str) -> Parsed {
        let function =
            FUNCTIONS.iter().find(|function| function.name == name).ok_or_else(|| {
                format!(
                    "there is no function `{name}`{}",
                    suggestion(name, FUNCTIONS.iter().map(|f| f.name))
                )
            })?;
        let mut count = 0;
        while count == 0 || self.eat(",") {
            self.nested(Self::choice)?;
            count += 1;
        }
        if let Some(arity) = function.arity.filter(|&arity| arity != count) {
            return Err(format!("`{name}` takes {arity} values, not {count}"));
        }
        self.steps.push(Step::Call(function, count));
        self.require(")")
    }
}
