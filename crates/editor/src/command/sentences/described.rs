//! One sentence for every operation that has none of its own, made from its description:
//! its title, then in any order the things that it acts on, its sizes and its flags.
//!
//! "Draft this from that, angle three." A size with no name goes to the next main one.

use tugcad_model::{FieldKind, Unit};

use crate::Operation;
use crate::command::grammar::{Phrase, Reading, Sentence, required};
use crate::command::pattern::Pattern;
use crate::command::{Amount, Argument, Command, Reference};

pub(super) const SENTENCES: &[Sentence] = &[("<create> <described>", read)];

pub(super) fn tables() -> [(&'static str, Pattern); 1] {
    // Patterns borrow their words, and the grammar is built once for the life of the program.
    let sentences = Operation::all().map(|operation| Pattern::new(sentence(operation).leak()));
    [("described", Pattern::Choice(sentences.collect()))]
}

/// Only lower-case letters can be words of the language.
fn sayable(text: &str) -> String {
    let letters: String =
        text.chars().map(|sign| if sign.is_ascii_lowercase() { sign } else { ' ' }).collect();
    letters.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn sentence(operation: Operation) -> String {
    let arguments = operation.words().into_iter().map(|word| match word.field.kind {
        FieldKind::Flag => format!("word=({}) | ", sayable(&word.text)),
        // In "pitch six turns two", six turns are no angle.
        FieldKind::Scalar(Unit::Degrees) => {
            format!("word=({}) [of] size=<angle> | ", sayable(&word.text))
        }
        _ => format!("word=({}) [of] size=<length> | ", sayable(&word.text)),
    });
    format!(
        "title=({}) [tool] {{[and|with|by|to|at|from|on|of|along|about|around|through] \
         item=({}size=<amount> | thing=(<listed>|<world_axis>|<world_plane>))}}",
        sayable(operation.0.title),
        arguments.collect::<String>()
    )
}

fn read(phrase: Phrase) -> Reading<Command> {
    let title = required(phrase.get("title"))?.text();
    let operation = required(Operation::all().find(|it| sayable(it.0.title) == title))?;
    let (mut what, mut arguments) = (Vec::<Reference>::new(), Vec::new());
    for item in phrase.each("item") {
        if item.has("thing") {
            what.push(item.reference("thing"));
            continue;
        }
        let said = item.get("word").map(Phrase::text);
        let name = operation
            .words()
            .into_iter()
            .map(|word| word.text)
            .find(|text| Some(sayable(text)) == said);
        let size = item
            .get("size")
            .map(Phrase::as_amount)
            .transpose()?
            .map(|size| size.map(Amount::value));
        arguments.push(Argument { name, size });
    }
    Ok(Command::Operation { operation, what, arguments })
}
