//! Typed lines, which may also hold names, expressions and paths.

use super::grammar::{Reading, read};
use super::matcher::Names;
use super::{Amount, Assignment, Command, Given, ParseError, Reference, lexer};

/// Reads a line of the command line or of a script.
pub fn parse(line: &str) -> Result<Command, ParseError> {
    parse_with(line, &[])
}

/// The same in a document with these parameters, each of which can then stand for a size.
pub fn parse_with(line: &str, parameters: &[String]) -> Result<Command, ParseError> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let (verb, rest) = first_word(line);
    let verb = verb.to_lowercase();
    match verb.as_str() {
        "quit" | "exit" if rest.is_empty() => Ok(Command::Quit),
        "new" if rest.is_empty() => Ok(Command::New),
        "export"
            if let Some((what, path)) = rest.split_once(" as ")
                && unquoted(path.trim()).contains('.')
                && what != "the model" =>
        {
            Ok(Command::ExportPart {
                what: subject(what),
                path: unquoted(path.trim()).into(),
                replaces: false,
            })
        }
        "open" | "save" | "export" if !rest.starts_with('=') => {
            sentence(line).or_else(|_| Ok(file_command(&verb, rest)))
        }
        "insert" if tugcad_exchange::Format::of(unquoted(rest).as_ref()).is_ok() => {
            Ok(super::AssemblyCommand::InsertFile { path: Some(unquoted(rest).into()) }.into())
        }
        "rename" if !line.contains('=') => rename(rest),
        "text" if rest.starts_with('"') => text(rest, parameters),
        "set" if line.contains('=') && !rest.starts_with('=') => assignments(rest),
        "set" => set_in_words(line, rest, parameters),
        _ if line.contains('=') => assignments(line),
        _ => sentence_with(line, parameters),
    }
}

fn sentence(line: &str) -> Reading<Command> {
    sentence_with(line, &[])
}

fn sentence_with(line: &str, parameters: &[String]) -> Reading<Command> {
    read(&lexer::typed(line, parameters), Names::Any).0
}

/// `rename block to base`, or `rename this to "Mounting boss"`.
fn rename(rest: &str) -> Reading<Command> {
    let (old, new) = rest
        .split_once(" to ")
        .ok_or(ParseError::Invalid("write rename, a step, to, and its new name"))?;
    Ok(Command::Rename { what: subject(old), to: unquoted(new.trim()).into() })
}

fn subject(text: &str) -> Reference {
    match unquoted(text.trim()) {
        "this" | "that" | "it" | "these" | "this part" | "that part" => Reference::Implied,
        name => Reference::Named { name: name.into() },
    }
}

/// `text "ABC" here 5 by 0.6`: the height of the capitals, and the relief.
fn text(rest: &str, parameters: &[String]) -> Reading<Command> {
    const ADVICE: ParseError =
        ParseError::Invalid("write text \"ABC\" here 5 by 0.6, for its height and relief");
    let (text, rest) = rest[1..].rsplit_once('"').ok_or(ADVICE)?;
    let sizes = without_word(rest.trim(), &["here", "there"]);
    let at = if sizes == rest.trim() {
        Reference::Implied
    } else {
        Reference::Pointing { word: 2, time: None, kind: None }
    };
    let mut sizes = match sentence_with(sizes, parameters) {
        Ok(Command::Value { amounts }) if amounts.len() <= 2 => amounts,
        Err(ParseError::Empty) => Vec::new(),
        _ => return Err(ADVICE),
    }
    .into_iter()
    .map(|size| size.map(Amount::value));
    Ok(Command::Text { text: Some(text.into()), at, height: sizes.next(), depth: sizes.next() })
}

fn unquoted(text: &str) -> &str {
    ['"', '\''].iter().find_map(|&mark| text.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(text)
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

fn without_word<'a>(text: &'a str, words: &[&str]) -> &'a str {
    let (first, rest) = first_word(text);
    if words.iter().any(|word| first.eq_ignore_ascii_case(word)) { rest } else { text }
}

fn file_command(verb: &str, rest: &str) -> Command {
    let path = if verb == "open" { rest } else { without_word(rest, &["as", "to"]) };
    let path = Some(unquoted(path).to_owned()).filter(|path| !path.is_empty());
    match verb {
        "open" => Command::Open { path },
        "save" => Command::Save { path },
        _ if path.as_ref().is_some_and(|path| path.eq_ignore_ascii_case("3mf")) => {
            Command::Export { path: None, extension: Some("3mf".into()) }
        }
        _ => Command::Export { path, extension: None },
    }
}

/// `set block.length 12` and `set wall to 2*gap`, but "set this to 12" is a sentence.
fn set_in_words(line: &str, rest: &str, parameters: &[String]) -> Reading<Command> {
    use super::Reference::Named;
    let (target, value) = first_word(rest);
    let value = without_word(value, &["to"]);
    let is_pronoun = ["this", "that", "it", "the"].iter().any(|w| target.eq_ignore_ascii_case(w));
    match sentence_with(line, parameters) {
        Ok(Command::Make { what: Named { .. }, dimension: None, .. }) | Err(_)
            if !is_pronoun && !value.is_empty() =>
        {
            Ok(Command::Set { assignments: vec![assignment(target, value)?] })
        }
        reading => reading,
    }
}

/// `a=1 b = 2 * a`: the last word before each `=` is a target, and the rest is the value before.
fn assignments(text: &str) -> Reading<Command> {
    let mut pieces = text.split('=').map(str::trim).peekable();
    let mut target = pieces.next().unwrap_or_default();
    let mut assignments = Vec::new();
    while let Some(piece) = pieces.next() {
        let (value, next) = match pieces.peek() {
            Some(_) => piece.rsplit_once(char::is_whitespace).unwrap_or(("", piece)),
            None => (piece, ""),
        };
        assignments.push(assignment(target, value.trim().trim_end_matches([',', ';']))?);
        target = next;
    }
    Ok(Command::Set { assignments })
}

fn assignment(target: &str, value: &str) -> Reading<Assignment> {
    if target.is_empty() || target.contains(char::is_whitespace) || value.is_empty() {
        return Err(ParseError::Invalid("write a name, = and a value, as in block.length=12"));
    }
    // Anything but a lone amount is an expression, for the kernel to read: `1-1/2` is a half.
    let is_arithmetic = value.trim_start_matches('-').contains(['-', ',']);
    let value = match sentence(value) {
        // `half` may be a parameter; as a number it is `a half`.
        _ if ["half", "third", "quarter"].contains(&value) => value.to_owned(),
        Ok(Command::Value { amounts }) => match amounts[..] {
            [Given::Plain(Amount::Number(_))] if value.contains(|c: char| c.is_ascii_digit()) => {
                value.to_owned()
            }
            [Given::Plain(amount)]
                if !is_arithmetic || !value.contains(|c: char| c.is_ascii_digit()) =>
            {
                amount.value().to_string()
            }
            _ => value.to_owned(),
        },
        _ => value.to_owned(),
    };
    Ok(Assignment { target: target.to_owned(), value })
}
