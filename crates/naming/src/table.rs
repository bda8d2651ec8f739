//! Interning, to send labels to another process with each one spelt out once.

use crate::{Argument, Id, Label};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// A label whose inner labels are numbers of earlier entries.
#[derive(Debug, Serialize, Deserialize)]
pub struct LabelEntry([u8; 2], Vec<Result<usize, Id>>, Id);

/// Numbers labels, and collects the entries that its [`LabelReader`] lacks.
#[derive(Debug, Default)]
pub struct LabelWriter {
    numbers: HashMap<Label, usize>,
    unsent: Vec<LabelEntry>,
}

impl LabelWriter {
    /// The number that stands for a label.
    pub fn number(&mut self, label: &Label) -> usize {
        if let Some(&number) = self.numbers.get(label) {
            return number;
        }
        let mut seen = std::collections::HashSet::new();
        let known = &self.numbers;
        for new in label.bottom_up(|l| !known.contains_key(l) && seen.insert(l.digest())) {
            let arguments = new.arguments().iter().map(|argument| match argument {
                Argument::Label(inner) => Ok(self.numbers[inner]),
                Argument::Word(word) => Err(word.clone()),
            });
            self.unsent.push(LabelEntry(*new.tag(), arguments.collect(), new.operation().clone()));
            self.numbers.insert(new.clone(), self.numbers.len());
        }
        self.numbers.len() - 1
    }

    /// The entries made since the last call.
    pub fn take_entries(&mut self) -> Vec<LabelEntry> {
        std::mem::take(&mut self.unsent)
    }
}

/// Turns a [`LabelWriter`]'s numbers back into labels.
#[derive(Debug, Default)]
pub struct LabelReader {
    labels: Vec<Label>,
}

impl LabelReader {
    /// Takes in the writer's next entries. `None` if one refers to a number it does not know.
    pub fn extend(&mut self, entries: Vec<LabelEntry>) -> Option<()> {
        for LabelEntry(tag, arguments, operation) in entries {
            let arguments = arguments.into_iter().map(|argument| match argument {
                Ok(number) => self.label(number).map(Argument::Label),
                Err(word) => Some(Argument::Word(word)),
            });
            let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
            self.labels.push(Label::new(tag, arguments, &operation));
        }
        Some(())
    }

    /// The label that a number stands for.
    pub fn label(&self, number: usize) -> Option<Label> {
        self.labels.get(number).cloned()
    }
}
