//! Steps, parts and entities as a designer would call them. Ids and labels are for files and scripts.

use std::collections::HashSet;

use tugcad_model::{Category, Document, Kind, Name, Node, Op, Part};

use crate::history::tool_of;

/// `linear_pattern2` reads "Linear pattern 2".
pub(crate) fn humanized(id: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for sign in id.chars().map(|sign| if sign == '_' { ' ' } else { sign }) {
        if words.is_empty() {
            words.extend(sign.to_uppercase());
        } else {
            // A one-letter stem, as in M3, is a designation and no counter.
            if sign.is_ascii_digit() && previous.is_lowercase() && words.len() > 1 {
                words.push(' ');
            }
            words.push(sign);
        }
        previous = sign;
    }
    words
}

/// Whether an id is one that the editor made of the node's type, and that nobody chose.
fn is_generated(node: &Node) -> bool {
    node.id.trim_end_matches(|sign: char| sign.is_ascii_digit()) == node.op.type_name()
}

/// The node whose id or label names a row of the history: for a plain cut or fuse, its tool.
pub(crate) fn namesake<'a>(document: &'a Document, node: &'a Node) -> &'a Node {
    // An imported feature becomes a tool with its name, and a boolean.
    let is_one_feature =
        |tool: &&Node| is_generated(node) || (!node.source.is_null() && node.source == tool.source);
    tool_of(document, node).filter(is_one_feature).unwrap_or(node)
}

/// A step's label, unless that is its part's, which the last step carries.
fn own_label<'a>(document: &Document, node: &'a Node) -> Option<&'a str> {
    let input = node.op.consumes().first().and_then(|id| document.node(id));
    let is_inherited = input.is_some_and(|input| input.label == node.label);
    let is_part = node.part == Some(true) && node.source.is_string();
    // Renaming a step changes its id, so a label beside an id that nobody chose names the part.
    let is_brought_in = matches!(node.op, Op::Imported(_) | Op::Instance(_) | Op::Group(_));
    let names_part = is_part || (is_generated(node) && !is_brought_in);
    node.label.as_deref().filter(|_| !is_inherited && !names_part)
}

/// What the history calls a node.
pub(crate) fn title(document: &Document, id: &str) -> String {
    let Some(node) = document.node(id) else {
        return match id {
            "xy" | "xz" | "yz" => format!("the {id} plane"),
            "x" | "y" | "z" => format!("the {id} axis"),
            _ => humanized(id),
        };
    };
    if !node.op.is_solid() {
        return node.label.clone().unwrap_or_else(|| match &node.op {
            Op::Constraint(it) if it.kind.is_dimension() => "a dimension".into(),
            Op::Constraint(it) => {
                format!("a {} constraint", format!("{:?}", it.kind).to_lowercase())
            }
            Op::External(_) => "a projected edge".into(),
            Op::Profile(_) => "an outline".into(),
            op if op.is_sketched() => format!("a sketched {}", op.type_name()),
            _ => humanized(id),
        });
    }
    let uses_it = |step: &&Node| tool_of(document, step).is_some_and(|tool| tool.id == node.id);
    let step = document.nodes().find(uses_it).unwrap_or(node);
    row_title(document, step)
}

/// The same for a step that is known to be no other's tool.
pub(crate) fn row_title(document: &Document, step: &Node) -> String {
    let named = namesake(document, step);
    own_label(document, named).map_or_else(|| humanized(&named.id), str::to_owned)
}

/// Its label, or else the name of the step that it began with. "Extrude" would name no thing, so the
/// parts that began with a sketch are numbered.
pub(crate) fn part_title(document: &Document, part: &Part) -> String {
    let Some(last) = document.node(&part.node) else { return part.label.clone() };
    if part.label != *part.node || !is_generated(last) {
        return if document.node(&part.label).is_some() {
            humanized(&part.label)
        } else {
            part.label.clone()
        };
    }
    let Some(&first) = crate::history::trunk(document, &part.node).first() else {
        return String::new();
    };
    let is_nameless =
        |node: &&Node| node.op.description().category == Category::Sketched && is_generated(node);
    if !is_nameless(&first) {
        return humanized(&first.id);
    }
    let tools: HashSet<_> = document.nodes().filter_map(crate::history::operand_of).collect();
    let earlier = document.nodes().filter(is_nameless).take_while(|node| node.id != first.id);
    format!("Part {}", 1 + earlier.filter(|node| !tools.contains(&node.id)).count())
}

pub(crate) fn kind_noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Face => "face",
        Kind::Edge => "edge",
        Kind::Vertex => "corner",
    }
}

/// "a face of Pad".
pub(crate) fn entity_title(document: &Document, name: &Name) -> String {
    let article = if name.kind() == Kind::Edge { "an" } else { "a" };
    let maker =
        name.label().constituents().first().map_or(name.label(), |it| it).operation().clone();
    format!("{article} {} of {}", kind_noun(name.kind()), title(document, &maker))
}

/// "A, B and C", or "A, B, C and 4 more".
pub(crate) fn listed(mut items: Vec<String>) -> String {
    const MAX_LISTED: usize = 4;
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    if items.len() > MAX_LISTED {
        let more = format!("{} more", items.len() + 1 - MAX_LISTED);
        items.splice(MAX_LISTED - 1.., [more]);
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// A message from a lower layer, with its entity names and quoted ids put in plain words.
pub(crate) fn in_plain_words(document: &Document, message: &str) -> String {
    let mut plain = String::new();
    let message = message.replace("node `", "`");
    let mut rest = message.as_str();
    while let Some(first) = rest.chars().next() {
        // A suggestion is for typing, and keeps its id.
        let is_word_start =
            !plain.ends_with(char::is_alphanumeric) && !plain.ends_with("did you mean ");
        let known = if is_word_start { leading_reference(document, rest) } else { None };
        let (words, length) = known.unwrap_or_else(|| (first.to_string(), first.len_utf8()));
        plain += &words;
        rest = &rest[length..];
    }
    plain
}

/// The words for the quoted id or the entity name that `text` starts with, and its length.
fn leading_reference(document: &Document, text: &str) -> Option<(String, usize)> {
    if let Some((quoted, _)) = text.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
        let words = match document.target(quoted) {
            _ if document.node(quoted).is_some() => title(document, quoted),
            Ok(target) => super::target_title(document, &target),
            Err(_) => format!("`{quoted}`"),
        };
        return Some((words, quoted.len() + 2));
    }
    if text.as_bytes().get(2) != Some(&b'(') {
        return None;
    }
    let mut depth = 0;
    let end = text.find(|sign: char| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        depth < 0 || (depth == 0 && " ,;:.".contains(sign))
    });
    let end = end.unwrap_or(text.len());
    Some((entity_title(document, &text[..end].parse().ok()?), end))
}

/// How a recogniser may write a title: as it is, and with a small number at its end spelled out.
pub(crate) fn spoken_forms(title: &str) -> Vec<String> {
    const NUMBERS: [&str; 10] =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
    let spelled = title.rsplit_once(' ').and_then(|(stem, number)| {
        Some(format!("{stem} {}", NUMBERS.get(number.parse::<usize>().ok()?)?))
    });
    std::iter::once(title.to_owned()).chain(spelled).collect()
}
