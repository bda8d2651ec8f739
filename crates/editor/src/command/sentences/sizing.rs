//! Giving things their sizes.

use crate::command::grammar::{Phrase, Reading, Sentence, required};
use crate::command::pattern::{Pattern, Table};
use crate::command::{Amount, Assignment, Command, Dimension, Given, Size};

const DIMENSIONS: Table<Dimension> = Table(&[
    ("length|long", Dimension::Length),
    ("width|wide", Dimension::Width),
    ("height|high|tall", Dimension::Height),
    ("depth|deep", Dimension::Depth),
    ("thickness|thick", Dimension::Thickness),
    ("radius", Dimension::Radius),
    ("diameter", Dimension::Diameter),
    ("angle", Dimension::Angle),
]);
/// The size that changes, and whether it grows.
const COMPARATIVES: Table<(Option<Dimension>, bool)> = Table(&[
    ("bigger|larger|more", (None, true)),
    ("smaller|less", (None, false)),
    ("longer", (Some(Dimension::Length), true)),
    ("shorter", (Some(Dimension::Length), false)),
    ("wider", (Some(Dimension::Width), true)),
    ("narrower", (Some(Dimension::Width), false)),
    ("higher|taller", (Some(Dimension::Height), true)),
    ("lower", (Some(Dimension::Height), false)),
    ("deeper", (Some(Dimension::Depth), true)),
    ("shallower", (Some(Dimension::Depth), false)),
    ("thicker", (Some(Dimension::Thickness), true)),
    ("thinner", (Some(Dimension::Thickness), false)),
]);

pub(super) fn tables() -> [(&'static str, Pattern); 2] {
    [("dimension", DIMENSIONS.pattern()), ("comparative", COMPARATIVES.pattern())]
}

pub(super) const TERMS: &[(&str, &str)] = &[
    (
        "sized",
        "[the|its] dimension=<dimension> [of what=<object>] \
         | what=<object> [dimension=<dimension>]",
    ),
    // These can be said even where no document gives its names.
    ("parameter", "@ | wall | gap | clearance | pitch | offset | spacing | margin"),
];

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "(set|change|make) [the] [parameter] !<reserved> name=<parameter> (to|equal to|equals) \
         amount=<amount>",
        |p| {
            let target = required(p.get("name"))?.name();
            let value = amount(p)?.map(Amount::value).to_string();
            Ok(Command::Set { assignments: vec![Assignment { target, value }] })
        },
    ),
    (
        "(make|set|change|resize) <sized> [to] amount=<amount> [[in] dimension=<dimension>] \
         | dimension=<dimension> amount=<amount> | amount=<amount> dimension=<dimension>",
        |p| {
            let dimension = p.look_up("dimension", &DIMENSIONS);
            Ok(Command::Make { what: p.reference("what"), dimension, amount: amount(p)? })
        },
    ),
    (
        "[make what=<object>] (amount=<amount> change=<comparative> \
         | change=<comparative> by amount=<amount>)",
        |p| {
            let (dimension, grows) = required(p.look_up("change", &COMPARATIVES))?;
            adjust(p, dimension, grows)
        },
    ),
    (
        "(increase|grow|extend|lengthen|less=(decrease|reduce|shrink|shorten)) [<sized>] [by] amount=<amount> \
         | pull what=<object> out [by] amount=<amount> | less=push what=<object> in [by] amount=<amount>",
        |p| adjust(p, p.look_up("dimension", &DIMENSIONS), !p.has("less")),
    ),
    ("[exactly] (amount=<angle_with_unit> | <sizes>)", |p| {
        let amounts = if p.has("amount") { vec![amount(p)?] } else { p.as_sizes()? };
        Ok(Command::Value { amounts })
    }),
];

fn amount(phrase: Phrase) -> Reading<Given<Amount>> {
    required(phrase.get("amount"))?.as_amount()
}

fn adjust(phrase: Phrase, dimension: Option<Dimension>, grows: bool) -> Reading<Command> {
    let mut by = amount(phrase)?;
    match &mut by {
        _ if grows => {}
        Given::Plain(
            Amount::Number(value) | Amount::Millimetres(value) | Amount::Degrees(value),
        ) => *value = -*value,
        Given::Formula(text) => *text = Size::Formula(text.clone()).times(-1.0).to_string(),
    }
    Ok(Command::Adjust { what: phrase.reference("what"), dimension, by })
}
