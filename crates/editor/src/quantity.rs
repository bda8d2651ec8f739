//! A size that the user gave, with its value in the present document.

use tugcad_model::{Scalar, Unit, suggestion};

use crate::command::{Amount, Given, Size};
use crate::outcome::Outcome;
use crate::pick::PickScene;

#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub value: f64,
    /// Whether it was typed or said, and not shown with the hand.
    pub is_exact: bool,
    /// The unit that it was given in, if any.
    unit: Option<Unit>,
    formula: Option<String>,
}

impl Quantity {
    pub fn by_hand(value: f64) -> Self {
        Self { value, is_exact: false, unit: None, formula: None }
    }

    pub fn exact(value: f64) -> Self {
        Self { is_exact: true, ..Self::by_hand(value) }
    }

    pub fn is_formula(&self) -> bool {
        self.formula.is_some()
    }

    pub fn is_angle(&self) -> bool {
        self.unit == Some(Unit::Degrees)
    }

    /// In millimetres, unless it is an angle.
    pub fn length(&self) -> Option<f64> {
        self.suits(Unit::Millimetres).then_some(self.value)
    }

    pub fn suits(&self, unit: Unit) -> bool {
        self.unit.is_none_or(|own| own == unit || unit == Unit::None)
    }

    /// Itself, unless it was given in another unit than that of the size called `name`.
    pub fn as_a(&self, name: &str, unit: Unit) -> Outcome<Self> {
        if !self.suits(unit) {
            return Err(format!("That unit does not suit the {}", name.to_lowercase()).into());
        }
        Ok(self.clone())
    }

    pub fn times(&self, factor: f64) -> Self {
        let formula =
            self.formula.clone().map(|text| Size::Formula(text).times(factor).to_string());
        Self { value: self.value * factor, formula, ..*self }
    }

    pub fn abs(&self) -> Self {
        self.times(self.value.signum())
    }

    /// What the document stores.
    pub fn scalar(&self) -> Scalar {
        self.formula.as_ref().and_then(|text| text.parse().ok()).unwrap_or(self.value.into())
    }
}

impl PickScene {
    pub fn size(&self, size: &Size) -> Outcome<Quantity> {
        self.amount(&size.clone().map(Amount::Number))
    }

    pub fn amount(&self, given: &Given<Amount>) -> Outcome<Quantity> {
        let text = match given {
            Given::Formula(text) => text,
            Given::Plain(amount) => {
                let unit = match amount {
                    Amount::Number(_) => None,
                    Amount::Millimetres(_) => Some(Unit::Millimetres),
                    Amount::Degrees(_) => Some(Unit::Degrees),
                };
                return Ok(Quantity { unit, ..Quantity::exact(amount.value()) });
            }
        };
        let scalar: Scalar = text.parse().map_err(|cause| format!("\"{text}\": {cause}"))?;
        if let Some(value) = self.snapshot.resolved.number(&scalar) {
            return Ok(Quantity { formula: Some(text.clone()), ..Quantity::exact(value) });
        }
        let known = || self.document.parameters().map(|(name, _)| name.as_str());
        let mut read = scalar.expression().into_iter().flat_map(|formula| formula.parameters());
        Err(match read.find(|name| !known().any(|known| known == name.as_str())) {
            Some(name) => format!("There is no parameter \"{name}\"{}", suggestion(name, known())),
            None => format!("\"{text}\" does not come to a number"),
        }
        .into())
    }
}
