//! Addresses of the numbers in a document, such as `block.length`, and editing by address.

use super::{Document, DocumentError};
use crate::field::{Field, Fields, Leaf, LeafMut, Role, Scalar, Unit, is_default};
use crate::suggestion;
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;
use std::sync::Arc;
use tugcad_naming::Id;

/// A named parameter (`wall`) or a field of a node or a mate (`block.length`, `a.at`, `lid.location.degrees`).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Target {
    node: Option<Id>,
    field: Id,
}

/// One number of a [`Target`], which may hold several.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot {
    /// The parameter or field.
    pub target: Target,
    /// Which of its numbers.
    pub index: usize,
}

/// What a drag may do to a target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limit {
    /// No drag changes it.
    #[serde(skip_serializing_if = "is_default")]
    pub locked: bool,
    /// No drag takes it lower.
    #[serde(skip_serializing_if = "is_default")]
    pub min: Option<f64>,
    /// No drag takes it higher.
    #[serde(skip_serializing_if = "is_default")]
    pub max: Option<f64>,
}

impl Limit {
    /// Never changed by a drag.
    pub const LOCKED: Self = Self { locked: true, min: None, max: None };

    /// Kept within bounds.
    pub fn between(min: Option<f64>, max: Option<f64>) -> Self {
        Self { locked: false, min, max }
    }
}

impl Target {
    /// A node's field. Inner fields are joined by dots.
    pub fn field(node: impl Into<Id>, field: &str) -> Self {
        Self { node: Some(node.into()), field: field.into() }
    }

    /// A named parameter.
    pub fn parameter(name: impl Into<Id>) -> Self {
        Self { node: None, field: name.into() }
    }

    /// The node, unless this is a named parameter.
    pub fn node(&self) -> Option<&Id> {
        self.node.as_ref()
    }

    /// The field's or the parameter's name.
    pub fn name(&self) -> &Id {
        &self.field
    }

    /// One of its numbers.
    pub fn slot(&self, index: usize) -> Slot {
        Slot { target: self.clone(), index }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.node {
            Some(node) => write!(out, "{node}.{}", self.field),
            None => write!(out, "{}", self.field),
        }
    }
}

impl Serialize for Target {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Document {
    /// The target that `text` addresses. Ids and parameter names may hold dots themselves.
    pub fn target(&self, text: &str) -> Result<Target, DocumentError> {
        if self.header.parameters.contains_key(text) {
            return Ok(Target::parameter(text));
        }
        let splits = text.rmatch_indices('.').map(|(at, _)| (&text[..at], &text[at + 1..]));
        let fields: Vec<_> = splits.filter(|(node, _)| self.node(node).is_some()).collect();
        let mut targets = fields.iter().map(|&(node, field)| Target::field(node, field));
        if let Some(target) = targets.find(|target| !self.scalars(target).is_empty()) {
            return Ok(target);
        }
        if let Some(found) = self.mate_target(text) {
            return found;
        }
        if let Some(&(node, field)) = fields.first() {
            let known: Vec<_> = self.targets_of(node).into_iter().map(|t| t.field).collect();
            let hint = suggestion(field, known.iter().map(Id::as_str));
            let cause = format!("it has no number `{field}` (it has: {}){hint}", known.join(", "));
            return Err(DocumentError::new(cause).in_node(&node.into()));
        }
        Err(match text.split_once('.') {
            Some((node, _)) => self.no_such_node(node),
            None => {
                let hint = suggestion(text, self.parameters().map(|(name, _)| name.as_str()));
                DocumentError::new(format!("there is no parameter `{text}`{hint}"))
            }
        })
    }

    /// The fields of a node that hold numbers.
    pub fn targets_of(&self, node: &str) -> Vec<Target> {
        let mut targets: Vec<Target> = Vec::new();
        let Some(node) = self.node(node) else { return targets };
        node.visit(None, &mut |path, value| {
            if matches!(value, Leaf::Scalar(_)) && !targets.iter().any(|t| path.is(&t.field)) {
                targets.push(Target::field(&node.id, &path.dotted()));
            }
        });
        targets
    }

    /// The numbers of a target: none if there is no such target.
    pub fn scalars(&self, target: &Target) -> Vec<&Scalar> {
        if let Some(index) = self.mate_of(target) {
            return self.mates()[index].numbers(&target.field).iter().collect();
        }
        let mut scalars = Vec::new();
        match target.node.as_ref().map(|id| self.node(id)) {
            None => scalars.extend(self.header.parameters.get(&target.field)),
            Some(None) => {}
            Some(Some(node)) => node.visit(None, &mut |path, value| match value {
                Leaf::Scalar(scalar) if path.is(&target.field) => scalars.push(scalar),
                _ => {}
            }),
        }
        scalars
    }

    /// The declaration of the field that holds a target's numbers. A named parameter has none.
    pub fn field(&self, target: &Target) -> Option<&'static Field> {
        let mut found = None;
        self.node(target.node.as_ref()?)?.visit(None, &mut |path, leaf| {
            if matches!(leaf, Leaf::Scalar(_)) && path.is(&target.field) {
                found = Some(path.field);
            }
        });
        found
    }

    /// What a target's numbers measure. A named parameter has no unit.
    pub fn unit(&self, target: &Target) -> Unit {
        match self.mate_of(target) {
            Some(index) => self.mates()[index].unit(&target.field),
            None => self.field(target).map_or(Unit::None, Field::unit),
        }
    }

    /// What a target's numbers do to their node.
    pub fn role(&self, target: &Target) -> Role {
        self.field(target).map_or(Role::Other, |field| field.role)
    }

    /// The number in a slot.
    pub fn scalar(&self, slot: &Slot) -> Option<&Scalar> {
        self.scalars(&slot.target).get(slot.index).copied()
    }

    /// Changes one number.
    pub fn set_scalar(
        &mut self,
        slot: &Slot,
        value: impl Into<Scalar>,
    ) -> Result<(), DocumentError> {
        let (target, value) = (&slot.target, value.into());
        match self.scalar(slot) {
            None => return Err(DocumentError::new(format!("there is no number `{target}`"))),
            Some(old) if *old == value => return Ok(()),
            Some(_) => {}
        }
        let Some(node) = &target.node else {
            self.set_parameter(&target.field, value);
            return Ok(());
        };
        if let Some(mate) = self.mate_of(target) {
            let mut values = self.mates()[mate].numbers(&target.field).to_vec();
            values[slot.index] = value;
            return self.set_mate_numbers(mate, target, &values);
        }
        let mut index = 0;
        self.edit_node(node, |node| {
            node.visit_mut(None, &mut |path, field| match field {
                LeafMut::Scalar(scalar) if path.is(&target.field) => {
                    if index == slot.index {
                        *scalar = value.clone();
                    }
                    index += 1;
                }
                _ => {}
            });
        })
    }

    /// Changes all the numbers of a target.
    pub fn set(&mut self, target: &Target, values: &[Scalar]) -> Result<(), DocumentError> {
        if let Some(index) = self.mate_of(target) {
            return self.set_mate_numbers(index, target, values);
        }
        let count = self.scalars(target).len();
        if count != values.len() {
            let cause = format!("`{target}` takes {count} number(s), not {}", values.len());
            return Err(DocumentError::new(cause));
        }
        let mut slots = values.iter().enumerate();
        slots.try_for_each(|(index, value)| self.set_scalar(&target.slot(index), value.clone()))
    }

    /// Carries out an assignment such as `block.length=2*wall` or `a.at=1,2`.
    pub fn assign(&mut self, assignment: &str) -> Result<Target, DocumentError> {
        let (target, values) = assignment.split_once('=').ok_or_else(|| {
            DocumentError::new(format!("`{assignment}` is not of the form block.length=12"))
        })?;
        if let Some(done) = self.assign_mate_word(target.trim(), values.trim()) {
            return done;
        }
        let target = self.target_to_set(target.trim())?;
        let mut depth = 0;
        let values = values.trim().trim_start_matches('[').trim_end_matches(']').split(|sign| {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            sign == ',' && depth == 0
        });
        let values: Result<Vec<Scalar>, _> = values.map(str::parse).collect();
        let values = values.map_err(|error| DocumentError::new(format!("`{target}`: {error}")))?;
        self.set(&target, &values)?;
        Ok(target)
    }

    /// What a drag may do to a target.
    pub fn limit(&self, target: &Target) -> Limit {
        if self.header.limits.is_empty() {
            return Limit::default();
        }
        self.header.limits.get(&target.to_string()).copied().unwrap_or_default()
    }

    /// The targets that are locked or bounded.
    pub fn limits(&self) -> impl Iterator<Item = (Target, Limit)> {
        let limits = self.header.limits.iter();
        // The size of an imported face may be locked before any edit holds it.
        let target = |text: &str| self.target(text).ok().or_else(|| self.direct_target(text));
        limits.filter_map(move |(text, limit)| Some((target(text)?, *limit)))
    }

    /// Locks, bounds or frees a target.
    pub fn set_limit(&mut self, target: &Target, limit: Limit) {
        let limits = &mut Arc::make_mut(&mut self.header).limits;
        if is_default(&limit) {
            limits.shift_remove(&target.to_string());
        } else {
            limits.insert(target.to_string(), limit);
        }
    }
}
