//! Changing a sketch: reopening it, dimensions, and the tools that work on its curves.

use super::shapes::draw;
use crate::command::grammar::Sentence;
use crate::command::{Command, Figure};

pub(super) const SENTENCES: &[Sentence] = &[
    ("(edit|reopen|open) [the] sketch [[of] what=<object>] | (edit|reopen) what=<object>", |p| {
        Ok(Command::EditSketch { what: p.reference("what") })
    }),
    ("<create> slot [tool] {at=<at> | [<with> width [of]] width=<length> [wide]}", |p| {
        draw(p, Figure::Slot { width: p.size("width")? })
    }),
    (
        "<create> (polygon|six=hexagon) [tool] {at=<at> | <round> | [with] sides=<whole> sides}",
        |p| {
            let sides = p.count("sides")?.or(p.has("six").then_some(6));
            draw(p, Figure::Polygon { sides, radius: p.radius()? })
        },
    ),
    ("<create> text [tool] [at=<at>]", |p| {
        Ok(Command::Text { text: None, at: p.reference("at"), height: None, depth: None })
    }),
    ("dimension [tool | a=<object> [(to|and|from) b=<object>] [[at|as] size=<amount>]]", |p| {
        let (a, b) = (p.reference("a"), p.optional_reference("b"));
        Ok(Command::Dimension { a, b, size: p.value("size")? })
    }),
    ("project [tool|what=<object>]", |p| Ok(Command::Project { what: p.reference("what") })),
    ("trim [tool|what=<object>]", |p| Ok(Command::Trim { what: p.reference("what") })),
    ("offset [the] (outline|curves) [tool|[of] what=<object>] [[by] size=<length>]", |p| {
        Ok(Command::OffsetOutline { what: p.reference("what"), distance: p.value("size")? })
    }),
    ("corner radius [tool|[at|on] what=<object>] [[of] size=<length>]", |p| {
        Ok(Command::CornerRadius { what: p.reference("what"), radius: p.size("size")? })
    }),
];
