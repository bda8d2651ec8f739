//! Finishes the text that OpenCASCADE writes, so that any name survives and the file is repeatable.
//!
//! OpenCASCADE writes names as raw UTF-8 and breaks long lines inside their characters. It numbers
//! the uses of parts by a counter of the process, and writes colours in the order of their addresses.

use rustc_hash::FxHashMap;
use std::fmt::Write;

const STAND_IN: &str = "tugcad-name-";
const USE_OF_PART: &str = "NEXT_ASSEMBLY_USAGE_OCCURRENCE(";
/// The colours come last in the file, and start with one of these.
const COLORS: &str = "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION(";

/// The names of a file, for which OpenCASCADE is given short stand-ins.
#[derive(Default)]
pub(crate) struct Names(std::cell::RefCell<Vec<String>>);

impl Names {
    /// What to write in place of a name. An empty one stays, since it means that there is none.
    pub fn stand_in(&self, name: &str) -> String {
        if name.is_empty() {
            return String::new();
        }
        let mut names = self.0.borrow_mut();
        names.push(escaped(name));
        format!("{STAND_IN}{}", names.len() - 1)
    }

    /// The finished file. Until the names are put back, no string in it holds a `;` or a `#`.
    pub fn finish(self, text: &[u8]) -> Vec<u8> {
        let text = String::from_utf8_lossy(text);
        let text = with_ordered_colors(&text).unwrap_or_else(|| text.into_owned());
        let names = self.0.into_inner();
        let text = renumbered(&text, USE_OF_PART, |count, rest| {
            // Where its line was broken depended on the old number's length.
            let (fields, rest) = rest.split_at(rest.find(';')?);
            let fields: String = fields.split_once(',')?.1.lines().map(str::trim).collect();
            Some((format!("{USE_OF_PART}'{count}',{fields}"), rest))
        });
        renumbered(&text, STAND_IN, |_, rest| {
            let (number, rest) = leading_number(rest)?;
            Some((names.get(number)?.clone(), rest))
        })
        .into_bytes()
    }
}

/// A name as a string of ISO 10303-21 holds it.
fn escaped(name: &str) -> String {
    let mut text = String::new();
    for (at, letter) in name.char_indices() {
        let next = name[at + letter.len_utf8()..].trim_start().chars().next();
        _ = match letter {
            // OpenCASCADE's reader takes a quote before a bracket or a comma for the string's end.
            '\'' if matches!(next, Some(')' | ',')) => write!(text, "\\X\\27"),
            '\'' | '\\' => write!(text, "{letter}{letter}"),
            ' '..='~' => write!(text, "{letter}"),
            '\0'..='\u{FFFF}' => write!(text, "\\X2\\{:04X}\\X0\\", u32::from(letter)),
            _ => write!(text, "\\X4\\{:08X}\\X0\\", u32::from(letter)),
        };
    }
    text
}

/// Replaces each `mark` and some of what follows it. `replace` gets their count so far, from 1.
fn renumbered<'a>(
    text: &'a str,
    mark: &str,
    replace: impl Fn(usize, &'a str) -> Option<(String, &'a str)>,
) -> String {
    let mut pieces = text.split(mark);
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for (count, piece) in (1..).zip(pieces) {
        let (new, rest) = replace(count, piece).unwrap_or_else(|| (mark.to_owned(), piece));
        result.extend([&new, rest]);
    }
    result
}

fn leading_number(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Sorts the colours by what they refer to, and numbers them in that order. None if there are none.
fn with_ordered_colors(text: &str) -> Option<String> {
    let (start, end) = (text[..text.find(COLORS)?].rfind('#')?, text.rfind("ENDSEC;")?);
    let mut entities = FxHashMap::default();
    for entity in text.get(start..end)?.trim_end().split_terminator(';') {
        let (number, rest) = leading_number(entity.trim_start().strip_prefix('#')?)?;
        entities.insert(number, rest.lines().map(str::trim).collect::<String>());
    }
    let first = *entities.keys().min()?;
    let references = |number: &usize| -> Vec<usize> {
        let pieces = entities[number].split('#').skip(1);
        pieces.filter_map(|piece| Some(leading_number(piece)?.0)).collect()
    };
    let is_color = |number: &usize| entities.contains_key(number);
    // The numbers of the shapes that an entity leads to are repeatable, and tell it from the others.
    let reached = |root: usize| {
        let (mut order, mut stack) = (Vec::new(), vec![root]);
        while let Some(number) = stack.pop() {
            order.push(number);
            stack.extend(
                Some(&number).filter(|it| is_color(it)).map(references).into_iter().flatten().rev(),
            );
        }
        order
    };
    let used: rustc_hash::FxHashSet<_> = entities.keys().flat_map(references).collect();
    let mut roots: Vec<_> =
        entities.keys().filter(|it| !used.contains(it)).map(|&it| reached(it)).collect();
    roots.sort_by_cached_key(|order| {
        order.iter().copied().filter(|it| !is_color(it)).collect::<Vec<_>>()
    });

    let (mut numbers, mut order) = (FxHashMap::default(), Vec::new());
    for old in roots.into_iter().flatten().filter(is_color) {
        numbers.entry(old).or_insert_with(|| {
            order.push(old);
            first + order.len() - 1
        });
    }
    let lines = order.iter().map(|old| format!("#{old} {};\n", entities[old]));
    let colors = lines.collect::<String>();
    let colors = renumbered(&colors, "#", |_, rest| {
        let (old, rest) = leading_number(rest)?;
        Some((format!("#{}", numbers.get(&old)?), rest))
    });
    Some([&text[..start], &colors, &text[end..]].concat())
}
