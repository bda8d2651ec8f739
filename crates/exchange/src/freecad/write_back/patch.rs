//! Changes to XML text that leave every other byte as it is.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::freecad::file::Xml;
use crate::xml::escaped;

/// Replacements of ranges of a text, which do not overlap.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    /// The changed text, and the splices that undo the change. None if they do not fit the text.
    pub fn apply(&self, text: &str) -> Option<(String, Self)> {
        let (mut changed, mut undo, mut done) = (String::new(), Vec::new(), 0);
        for (range, replacement) in &self.0 {
            changed += text.get(done..range.start)?;
            undo.push((
                changed.len()..changed.len() + replacement.len(),
                text.get(range.clone())?.into(),
            ));
            changed += replacement;
            done = range.end;
        }
        Some((changed + text.get(done..)?, Self(undo)))
    }
}

/// Changes to the elements of one parsed text. The last change to an attribute counts.
#[derive(Default)]
pub struct Patch {
    changes: BTreeMap<(usize, usize, &'static str), String>,
}

impl Patch {
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn set(&mut self, element: Xml, name: &'static str, value: impl ToString) {
        let text = format!("{name}=\"{}\"", escaped(&value.to_string()));
        match element.attribute_node(name) {
            Some(old) => self.changes.insert((old.range().start, old.range().end, name), text),
            None => {
                let after_tag = element.range().start + 1 + element.tag_name().name().len();
                let at =
                    element.attributes().next_back().map_or(after_tag, |last| last.range().end);
                self.changes.insert((at, at, name), format!(" {text}"))
            }
        };
    }

    /// Puts other text in the place of a whole element.
    pub fn replace(&mut self, element: Xml, text: String) {
        self.changes.insert((element.range().start, element.range().end, ""), text);
    }

    /// Puts text after an element.
    pub fn append(&mut self, element: Xml, text: String) {
        self.changes.insert((element.range().end, element.range().end, ""), text);
    }

    pub fn unset(&mut self, element: Xml, name: &'static str) {
        if let Some(old) = element.attribute_node(name) {
            self.changes.insert((old.range().start, old.range().end, name), String::new());
        }
    }

    /// Removes an item from a list that states its length in `count`.
    pub fn remove(&mut self, item: Xml) {
        let key = |item: Xml| (item.range().start, item.range().end, "");
        self.changes.insert(key(item), String::new());
        if let Some(list) = item.parent_element() {
            let kept = |other: &Xml| {
                other.tag_name() == item.tag_name() && !self.changes.contains_key(&key(*other))
            };
            self.set(list, "count", list.children().filter(kept).count());
        }
    }

    /// The changed text, and the splices that undo the change.
    pub fn apply(self, text: &str) -> (String, Splices) {
        let splices = self.changes.into_iter().map(|((start, end, _), text)| (start..end, text));
        Splices(splices.collect()).apply(text).expect("attributes and removed items do not overlap")
    }
}
