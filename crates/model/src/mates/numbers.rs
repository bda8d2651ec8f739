//! A mate's numbers as targets, such as `gap.value` and `#3.turn`.

use super::{Mate, MateKind};
use crate::field::Unit;
use crate::{Document, DocumentError, Scalar, Target, suggestion};

const NUMBERS: [&str; 6] = ["value", "min", "max", "offset", "slide", "turn"];
/// The value that takes a limit, an offset or a whole mate away.
const NONE: &str = "none";

impl Mate {
    /// The numbers that its type can have, whether or not they are set.
    pub fn number_fields(&self) -> &'static [&'static str] {
        match self.kind {
            MateKind::Distance | MateKind::Angle => &["value", "min", "max", "slide", "turn"],
            MateKind::Gear | MateKind::RackAndPinion => &["value"],
            MateKind::Against | MateKind::Aligned => &["offset", "slide", "turn"],
            MateKind::Rigid | MateKind::SphericalFit => &[],
            _ => &["slide", "turn"],
        }
    }

    /// What one of its numbers measures.
    pub fn unit(&self, field: &str) -> Unit {
        match (field, self.kind) {
            ("turn", _) | ("value" | "min" | "max", MateKind::Angle) => Unit::Degrees,
            ("value", MateKind::Gear) => Unit::None,
            _ => Unit::Millimetres,
        }
    }

    /// The numbers in a field: none if it is not set.
    pub fn numbers(&self, field: &str) -> &[Scalar] {
        match field {
            "value" => self.value.as_slice(),
            "min" => self.min.as_slice(),
            "max" => self.max.as_slice(),
            "offset" => self.offset.as_slice(),
            "slide" => self.slide.as_slice().as_flattened(),
            "turn" => self.turn.as_slice().as_flattened(),
            _ => &[],
        }
    }

    /// Sets a field, or with no `values` clears it. A value replaces a range, and a range a value.
    pub(crate) fn set_numbers(&mut self, field: &str, values: &[Scalar]) -> Result<(), String> {
        let count = if matches!(field, "slide" | "turn") { 2 } else { 1 };
        if !values.is_empty() && values.len() != count {
            return Err(format!("it takes {count} number(s), not {}", values.len()));
        }
        let (one, pair) = (values.first().cloned(), values.first_chunk().cloned());
        match field {
            "value" if one.is_some() => (self.value, self.min, self.max) = (one, None, None),
            "value" => self.value = None,
            "min" | "max" => {
                self.value.take_if(|_| one.is_some());
                *(if field == "min" { &mut self.min } else { &mut self.max }) = one;
            }
            "offset" => self.offset = one,
            "slide" => self.slide = pair,
            _ => self.turn = pair,
        }
        let is_measured = matches!(self.kind, MateKind::Distance | MateKind::Angle);
        if is_measured && [&self.value, &self.min, &self.max].iter().all(|number| number.is_none())
        {
            return Err("it needs a `value`, a `min` or a `max`".to_owned());
        }
        self.check_fields()
    }

    /// The field that a word means. Each type's own word for its value is accepted, as in a file.
    fn field_called(&self, word: &str) -> Option<&'static str> {
        let field = match (word, self.kind) {
            ("ratio", MateKind::Gear)
            | ("radius", MateKind::RackAndPinion)
            | ("distance", MateKind::Distance)
            | ("angle" | "degrees", MateKind::Angle) => "value",
            _ => word,
        };
        self.number_fields().iter().copied().find(|known| *known == field)
    }
}

impl Document {
    /// The place in the list of the mate called `name`: its `id`, or `#1`, `#2`… for any mate.
    ///
    /// # Errors
    /// If there is none.
    pub fn mate_index(&self, name: &str) -> Result<usize, DocumentError> {
        self.find_mate(name).ok_or_else(|| {
            let ids = self.mates().iter().filter_map(|mate| mate.id.as_deref());
            let hint = match name.starts_with('#') {
                true => format!("; there are {}", self.mates().len()),
                false => suggestion(name, ids),
            };
            DocumentError::new(format!("there is no constraint `{name}`{hint}"))
        })
    }

    fn find_mate(&self, name: &str) -> Option<usize> {
        let by_id = self.mates().iter().position(|mate| mate.id.as_deref() == Some(name));
        let by_place = || name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1);
        by_id.or_else(by_place).filter(|index| *index < self.mates().len())
    }

    /// The place of the mate whose number a target is. A node's own field comes first.
    pub fn mate_of(&self, target: &Target) -> Option<usize> {
        let owner = target.node().filter(|_| NUMBERS.contains(&target.name().as_str()))?;
        self.find_mate(owner).filter(|_| !self.targets_of(owner).contains(target))
    }

    /// The target that `text` addresses, if it starts with the name of a mate. It need not be set.
    pub(crate) fn mate_target(&self, text: &str) -> Option<Result<Target, DocumentError>> {
        let (name, word) = text.rsplit_once('.')?;
        let Some(index) = self.find_mate(name) else {
            return name.starts_with('#').then(|| self.mate_index(name).err()).flatten().map(Err);
        };
        let mate = &self.mates()[index];
        Some(mate.field_called(word).map(|field| Target::field(name, field)).ok_or_else(|| {
            let known = [mate.number_fields(), &["suppressed", "flip"]].concat().join(", ");
            DocumentError::new(format!(
                "the constraint `{name}` ({mate}) has no `{word}` (it has: {known})"
            ))
        }))
    }

    /// Carries out `hinge.suppressed=true`, `hinge.turn=none` or `hinge=none`. `None` for any other
    /// assignment.
    pub(crate) fn assign_mate_word(
        &mut self,
        text: &str,
        word: &str,
    ) -> Option<Result<Target, DocumentError>> {
        if let Some(name) = text.strip_suffix(".suppressed") {
            let index = self.find_mate(name)?;
            let wrong = |_| DocumentError::new(format!("`{text}` is true or false, not `{word}`"));
            let set = word.parse().map(|value| self.mates_mut()[index].suppressed = value);
            return Some(set.map(|()| Target::field(name, "suppressed")).map_err(wrong));
        }
        if word != NONE || self.parameters().any(|(name, _)| *name == text || *name == NONE) {
            return None;
        }
        if let Some(index) = self.find_mate(text) {
            self.mates_mut().remove(index);
            return Some(Ok(Target::field(text, "removed")));
        }
        let target = self.mate_target(text)?;
        Some(target.and_then(|target| self.set(&target, &[]).map(|()| target)))
    }

    pub(crate) fn set_mate_numbers(
        &mut self,
        index: usize,
        target: &Target,
        values: &[Scalar],
    ) -> Result<(), DocumentError> {
        let mut mate = self.mates()[index].clone();
        mate.set_numbers(target.name(), values)
            .map_err(|why| DocumentError::new(format!("`{target}`: {why}")))?;
        self.mates_mut()[index] = mate;
        Ok(())
    }
}
