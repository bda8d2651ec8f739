//! Numbers in words or digits, fractions and units.

use super::grammar::{Phrase, Reading, required};
use super::pattern::{Pattern, Table};
use super::{Amount, Given, ParseError, Size};

#[rustfmt::skip]
const DIGITS: Table<u32> = Table(&[
    ("one", 1), ("two", 2), ("three", 3), ("four", 4), ("five", 5),
    ("six", 6), ("seven", 7), ("eight", 8), ("nine", 9),
]);
#[rustfmt::skip]
const TEENS: Table<u32> = Table(&[
    ("ten", 10), ("eleven", 11), ("twelve", 12), ("thirteen", 13), ("fourteen", 14),
    ("fifteen", 15), ("sixteen", 16), ("seventeen", 17), ("eighteen", 18), ("nineteen", 19),
]);
#[rustfmt::skip]
const TENS: Table<u32> = Table(&[
    ("twenty", 20), ("thirty", 30), ("forty", 40), ("fifty", 50),
    ("sixty", 60), ("seventy", 70), ("eighty", 80), ("ninety", 90),
]);
#[rustfmt::skip]
const DENOMINATORS: Table<f64> = Table(&[
    ("half|halves", 2.0), ("third|thirds", 3.0), ("quarter|quarters|fourth|fourths", 4.0),
    ("fifth|fifths", 5.0), ("eighth|eighths", 8.0), ("tenth|tenths", 10.0),
    ("sixteenth|sixteenths", 16.0), ("thirty second|thirty seconds", 32.0),
    ("sixty fourth|sixty fourths", 64.0), ("hundredth|hundredths", 100.0),
    ("thousandth|thousandths", 1000.0),
]);
/// In millimetres. "Mil" is left out: it is a millimetre to some and a thou to others.
const LENGTH_UNITS: Table<f64> = Table(&[
    ("mm|millimetre|millimetres|millimeter|millimeters", 1.0),
    ("cm|centimetre|centimetres|centimeter|centimeters", 10.0),
    ("metre|metres|meter|meters|m", 1000.0),
    ("micron|microns", 0.001),
    ("inch|inches|in", 25.4),
    ("foot|feet|ft", 304.8),
    ("thou", 0.0254),
]);
const ANGLE_UNITS: Table<f64> = Table(&[
    ("degree|degrees|deg", 1.0),
    ("radian|radians|rad", 180.0 / std::f64::consts::PI),
    ("turn|turns", 360.0),
]);

pub(super) fn tables() -> [(&'static str, Pattern); 6] {
    [
        ("digit", DIGITS.pattern()),
        ("teen", TEENS.pattern()),
        ("tens", TENS.pattern()),
        ("denominator", DENOMINATORS.pattern()),
        ("length_unit", LENGTH_UNITS.pattern()),
        ("angle_unit", ANGLE_UNITS.pattern()),
    ]
}

pub(super) const TERMS: &[(&str, &str)] = &[
    ("small", "<tens> [<digit>] | <teen> | <digit>"),
    (
        "hundreds",
        "(a|<digit>|<teen>) hundred [[and] <small>] | (one|two|three) !<denominator> \
         <tens> [<digit>] !<denominator> | <small>",
    ),
    ("whole", "(a|<hundreds>) thousand [[and] <hundreds>] | <hundreds> | zero | #"),
    ("decimal", "<digit> | zero | oh"),
    ("decimals", "<decimal> {<decimal>} | <tens> [<digit>] | <teen> | #"),
    ("fraction", "[a|an|above=(<small>|#)] below=<denominator>"),
    ("sign", "[minus=(minus|negative)]"),
    (
        "number",
        "<sign> (<fraction> | whole=<whole> [and (<fraction>|part=#) | part=#] \
         | [whole=<whole>|nought|oh] point decimals=<decimals>)",
    ),
    // "In" is no unit where it reads better as a preposition.
    ("in_units", "!(in (<dimension>|the|<axis>|<pointer>|here|there))"),
    (
        "length",
        "<number> [[[of] (a|an)] <in_units> unit=<length_unit> [and more=<fraction>]] \
         | <sign> (a|an) !in unit=<length_unit> [and more=<fraction>] | formula=$",
    ),
    (
        "angle_with_unit",
        "<number> [[of] a] angle_unit=<angle_unit> | <sign> a [full] angle_unit=turn",
    ),
    ("angle", "<angle_with_unit> | <number> | formula=$"),
    ("amount", "<angle_with_unit> | <length>"),
    ("by", "by | x | times"),
    ("sizes", "item=<length> {<by> item=<length>}"),
];

impl Phrase<'_> {
    /// The value of a phrase that matched `<amount>`, `<length>` or `<angle>`.
    pub fn as_amount(self) -> Reading<Given<Amount>> {
        match self.get("formula") {
            Some(formula) => Ok(Given::Formula(formula.name())),
            None => self.as_number().map(Given::Plain),
        }
    }

    fn as_number(self) -> Reading<Amount> {
        let mut size = self.magnitude()?;
        if let Some(more) = self.get("more") {
            size += more.magnitude()?;
        }
        let value = if self.has("minus") { -size } else { size };
        if let Some(unit) = self.look_up("unit", &LENGTH_UNITS) {
            checked(value * unit).map(Amount::Millimetres)
        } else if let Some(unit) = self.look_up("angle_unit", &ANGLE_UNITS) {
            checked(value * unit).map(Amount::Degrees)
        } else {
            checked(value).map(Amount::Number)
        }
    }

    /// The millimetres or degrees in a slot.
    pub fn value(self, slot: &'static str) -> Reading<Option<Size>> {
        self.get(slot).map(|phrase| Ok(phrase.as_amount()?.map(Amount::value))).transpose()
    }

    /// The same, for what cannot be zero or negative.
    pub fn size(self, slot: &'static str) -> Reading<Option<Size>> {
        self.value(slot)?.map(positive).transpose()
    }

    /// A radius, from either of the slots `radius` and `diameter`.
    pub fn radius(self) -> Reading<Option<Size>> {
        match (self.size("radius")?, self.size("diameter")?) {
            (Some(_), Some(_)) => Err(ParseError::Invalid("give a radius or a diameter, not both")),
            (radius, diameter) => Ok(radius.or(diameter.map(|diameter| diameter.times(0.5)))),
        }
    }

    /// The value of a slot that matched `<whole>`.
    pub fn count(self, slot: &'static str) -> Reading<Option<u32>> {
        let Some(count) = self.get(slot).map(Phrase::as_whole) else { return Ok(None) };
        if count.fract() != 0.0 || !(1.0..=f64::from(u32::MAX)).contains(&count) {
            return Err(ParseError::Invalid("a count must be a whole number, from one up"));
        }
        Ok(Some(count as u32))
    }

    /// The same for `<count>`, which may be an expression.
    pub fn given_count(self, slot: &'static str) -> Reading<Option<Given<u32>>> {
        match self.get(slot).and_then(|count| count.get("formula")) {
            Some(formula) => Ok(Some(Given::Formula(formula.name()))),
            None => Ok(self.count(slot)?.map(Given::Plain)),
        }
    }

    /// The values of `<sizes>`. In "two by three inches" the last unit holds for all.
    pub fn as_sizes(self) -> Reading<Vec<Given<Amount>>> {
        let unit = self.each("item").last().and_then(|last| last.look_up("unit", &LENGTH_UNITS));
        let read = |item: Phrase| match (item.as_amount()?, unit) {
            (Given::Plain(Amount::Number(value)), Some(unit)) => {
                Ok(Given::Plain(Amount::Millimetres(checked(value * unit)?)))
            }
            (amount, _) => Ok(amount),
        };
        self.each("item").map(read).collect()
    }

    fn magnitude(self) -> Reading<f64> {
        let whole = self.get("whole").map(Phrase::as_whole);
        let part = if let Some(below) = self.look_up("below", &DENOMINATORS) {
            Some(self.get("above").map_or(1.0, Phrase::as_whole) / below)
        } else if let Some(part) = self.get("part") {
            if !part.text().contains('/') {
                return Err(ParseError::Invalid("there are two numbers where one is expected"));
            }
            Some(part.as_whole())
        } else {
            self.get("decimals").map(Phrase::as_decimals).transpose()?
        };
        // With no number at all it is "an inch" or "a turn".
        Ok(if whole.or(part).is_none() { 1.0 } else { whole.unwrap_or(0.0) + part.unwrap_or(0.0) })
    }

    fn as_whole(self) -> f64 {
        let (mut thousands, mut rest) = (0.0, 0.0);
        for token in self.tokens() {
            match token.text.as_str() {
                "a" => rest = 1.0,
                "hundred" => rest *= 100.0,
                "thousand" => (thousands, rest) = (rest * 1000.0, 0.0),
                // "One eighty" is 180.
                word if TENS.meaning(word).is_some() && (1.0..10.0).contains(&rest) => {
                    rest = rest * 100.0 + word_value(word);
                }
                word => rest += token.numeral().unwrap_or_else(|| word_value(word)),
            }
        }
        thousands + rest
    }

    fn as_decimals(self) -> Reading<f64> {
        let text = self.text();
        let digits = if self.tokens()[0].numeral().is_some() {
            text
        } else if word_value(&self.tokens()[0].text) >= 10.0 {
            self.as_whole().to_string()
        } else {
            text.split(' ').map(|word| word_value(word).to_string()).collect()
        };
        required(format!("0.{digits}").parse().ok())
    }
}

fn word_value(word: &str) -> f64 {
    [DIGITS, TEENS, TENS].iter().find_map(|table| table.meaning(word)).map_or(0.0, f64::from)
}

/// Rounds away the last bits of a conversion, so that three inches are 76.2 and not 76.19999.
fn checked(value: f64) -> Reading<f64> {
    if value.abs() < 1e9 {
        Ok(crate::aim::tidy(value))
    } else {
        Err(ParseError::Invalid("that number is too large, or divides by zero"))
    }
}

pub(super) fn positive(size: Size) -> Reading<Size> {
    if !matches!(size, Size::Plain(value) if value <= 0.0) {
        Ok(size)
    } else {
        Err(ParseError::Invalid("a size must be more than zero"))
    }
}
