//! Typed lines, which may also hold names, expressions and paths.

use super::grammar::{Reading, read};
use super::matcher::Names;
use super::{Amount, Assignment, Command, ParseError, lexer};

/// Reads a line of the command line or of a script.
pub fn parse(line: &str) -> Result<Command, ParseError> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let (verb, rest) = first_word(line);
    let verb = verb.to_lowercase();
    match verb.as_str() {
        "quit" | "exit" if rest.is_empty() => Ok(Command::Quit),
        "new" if rest.is_empty() => Ok(Command::New),
        "open" | "save" | "export" if !rest.starts_with('=') => {
            sentence(line).or_else(|_| Ok(file_command(&verb, rest)))
        }
        "set" if line.contains('=') && !rest.starts_with('=') => assignments(rest),
        "set" => set_in_words(line, rest),
        _ if line.contains('=') => assignments(line),
        _ => sentence(line),
    }
}

fn sentence(line: &str) -> Reading<Command> {
    read(&lexer::typed(line), Names::Any).0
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
    let unquoted = ['"', '\''].iter().find_map(|&q| path.strip_prefix(q)?.strip_suffix(q));
    let path = Some(unquoted.unwrap_or(path).to_owned()).filter(|path| !path.is_empty());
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
fn set_in_words(line: &str, rest: &str) -> Reading<Command> {
    use super::Reference::Named;
    let (target, value) = first_word(rest);
    let value = without_word(value, &["to"]);
    let is_pronoun = ["this", "that", "it", "the"].iter().any(|w| target.eq_ignore_ascii_case(w));
    match sentence(line) {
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
            [Amount::Number(_)] if value.contains(|c: char| c.is_ascii_digit()) => value.to_owned(),
            [amount] if !is_arithmetic || !value.contains(|c: char| c.is_ascii_digit()) => {
                amount.value().to_string()
            }
            _ => value.to_owned(),
        },
        _ => value.to_owned(),
    };
    Ok(Assignment { target: target.to_owned(), value })
}
