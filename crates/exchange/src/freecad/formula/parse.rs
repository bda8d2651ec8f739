//! Translates one FreeCAD expression to ours, in millimetres and degrees.

use super::function;
use super::term::{Binding, Term, binding_of};
use super::token::{Token, tokens, unit};

/// Deeper or longer expressions are not written by people, and must not exhaust the stack.
const MAX_DEPTH: usize = 64;
const MAX_TEXT: usize = 20_000;

/// A reference to a value, such as `<<Sizes>>.width` or `.Constraints[3]`.
#[derive(Debug, Default)]
pub struct Reference<'a> {
    /// Whether it starts with a dot, and so means a property of the expression's own object.
    pub own: bool,
    /// Whether the first step is a label.
    pub labelled: bool,
    pub steps: Vec<&'a str>,
    pub index: Option<usize>,
}

/// Turns references into the names of parameters.
pub trait Names {
    fn value(&mut self, reference: &Reference) -> Option<Term>;
    /// The filled cells in a rectangle of the expression's own spreadsheet.
    fn range(&mut self, from: &str, to: &str) -> Option<Vec<Term>>;
}

/// The expression in our language, or `None` when it is not arithmetic over known values.
pub fn translate(text: &str, names: &mut impl Names) -> Option<Term> {
    let tokens = tokens(text).filter(|_| text.len() < MAX_TEXT)?;
    let mut parser = Parser { rest: &tokens, names, depth: 0 };
    parser.choice().filter(|_| parser.rest.is_empty())
}

/// Reads the path of a property to which an expression is bound.
pub fn reference<'a>(path: &'a str, names: &mut impl Names) -> Option<Reference<'a>> {
    Parser { rest: &tokens(path)?, names, depth: 0 }.reference()
}

struct Parser<'t, 'a, N> {
    rest: &'t [Token<'a>],
    names: &'t mut N,
    depth: usize,
}

impl<'a, N: Names> Parser<'_, 'a, N> {
    fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    fn eat(&mut self, sign: &str) -> bool {
        let found = self.rest.first() == Some(&Token::Sign(sign));
        self.skip(found.into());
        found
    }

    fn expect(&mut self, sign: &str) -> Option<()> {
        self.eat(sign).then_some(())
    }

    fn choice(&mut self) -> Option<Term> {
        self.depth = Some(self.depth + 1).filter(|depth| *depth < MAX_DEPTH)?;
        let mut term = self.binary(Binding::Choice)?;
        if self.eat("?") {
            let yes = self.choice()?;
            self.expect(":")?;
            term = term.choose(&yes, &self.choice()?);
        }
        self.depth -= 1;
        Some(term).filter(|term| term.text.len() < MAX_TEXT)
    }

    /// In FreeCAD every operator groups to the left, `^` too, and a sign binds tighter than `^`.
    fn binary(&mut self, above: Binding) -> Option<Term> {
        let mut left = self.signed()?;
        while let [Token::Sign(sign), ..] = *self.rest
            && let Some(binding) = binding_of(sign).filter(|binding| *binding > above)
        {
            self.skip(1);
            let right = self.binary(binding)?;
            left = match sign {
                // This remainder has the divisor's sign, unlike that of `mod`.
                "%" => {
                    let times = Term::call("floor", &[left.binary("/", &right)]);
                    left.binary("-", &right.binary("*", &times))
                }
                _ => left.binary(sign, &right),
            };
            if left.text.len() > MAX_TEXT {
                return None;
            }
        }
        Some(left)
    }

    fn signed(&mut self) -> Option<Term> {
        let mut negative = false;
        while let [Token::Sign(sign @ ("-" | "+")), ..] = *self.rest {
            negative ^= sign == "-";
            self.skip(1);
        }
        let mut term = self.primary()?;
        if let Some(size) = self.unit().filter(|size| *size != 1.0) {
            term = term.binary("*", &Term::number(size));
        }
        Some(if negative { term.negated() } else { term })
    }

    fn primary(&mut self) -> Option<Term> {
        match *self.rest {
            [Token::Number(_), ..] => Some(Term::number(self.quantity())),
            [Token::Sign("("), ..] => {
                self.skip(1);
                let term = self.choice()?;
                self.expect(")").map(|()| term)
            }
            [Token::Word(name), Token::Sign("("), ..] => {
                self.skip(2);
                function::translate(name, &self.arguments()?)
            }
            _ => {
                let reference = self.reference()?;
                let bare =
                    (reference.steps.len() == 1 && !reference.own).then(|| reference.steps[0]);
                let named = bare.and_then(constant);
                named
                    .or_else(|| self.names.value(&reference))
                    .or_else(|| unit(bare?).map(Term::number))
            }
        }
    }

    /// A number with its unit. Quantities in a row add up, as in `1 ft 3 in`.
    fn quantity(&mut self) -> f64 {
        let mut sum = 0.0;
        while let [Token::Number(value), ..] = *self.rest {
            self.skip(1);
            let Some(size) = self.unit() else { return sum + value };
            sum += value * size;
        }
        sum
    }

    fn unit(&mut self) -> Option<f64> {
        let [Token::Word(word), ..] = *self.rest else { return None };
        let size = unit(word)?;
        self.skip(1);
        let [Token::Sign("^"), Token::Number(power), ..] = *self.rest else { return Some(size) };
        self.skip(2);
        Some(size.powf(power))
    }

    fn arguments(&mut self) -> Option<Vec<Term>> {
        let mut arguments = Vec::new();
        loop {
            if let [Token::Word(from), Token::Sign(":"), Token::Word(to), ..] = *self.rest {
                self.skip(3);
                arguments.extend(self.names.range(from, to)?);
            } else {
                arguments.push(self.choice()?);
            }
            if !self.eat(";") && !self.eat(",") {
                return self.expect(")").map(|()| arguments);
            }
        }
    }

    fn reference(&mut self) -> Option<Reference<'a>> {
        let own = self.eat(".");
        let labelled = matches!(self.rest.first()?, Token::Label(_));
        let mut reference = Reference { own, labelled, ..Reference::default() };
        loop {
            let (Token::Word(step) | Token::Label(step)) = *self.rest.first()? else { return None };
            reference.steps.push(step);
            self.skip(1);
            if !self.eat(".") {
                break;
            }
        }
        if let [Token::Sign("["), Token::Number(index), Token::Sign("]"), ..] = *self.rest {
            reference.index = Some(index as usize);
            self.skip(3);
        }
        Some(reference)
    }
}

fn constant(word: &str) -> Option<Term> {
    Some(match word {
        "pi" => Term::name("pi"),
        "e" => Term::number(std::f64::consts::E),
        "True" | "true" => Term::number(1.0),
        "False" | "false" => Term::number(0.0),
        _ => return None,
    })
}
