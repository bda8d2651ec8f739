//! Edits as values, to group, store, send and observe.

use crate::build::Value;
use crate::error::{OrError, Result};
use crate::{Design, Model, Name};
use serde::{Deserialize, Serialize};
use std::sync::mpsc::Receiver;
use tugcad_model::{Edit as Inner, Node};

/// One change to a design. Each constructor does what the method of [`Design`] with its name does,
/// and [`Design::plan`] makes one from a builder.
///
/// With serde it is such as `{"rename": {"id": "box", "to": "lid"}}`, in a format that describes itself.
///
/// ```
/// use tugcad::{Design, Edit, build::Cuboid};
///
/// let mut design = Design::new();
/// let block = design.build(Cuboid::new(1, 1, 1))?;
/// let edits = [Edit::rename(&block, "lid"), Edit::set("lid.size=2,3,4")];
/// let sent = serde_json::to_string(&edits)?;
/// design.apply("Resized the lid", &serde_json::from_str::<Vec<Edit>>(&sent)?)?;
/// assert_eq!(design.values("lid.size")?, [2.0, 3.0, 4.0]);
/// assert_eq!(design.next_undo(), Some("Resized the lid"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Edit(pub(crate) Inner);

impl Edit {
    /// See [`Design::add`].
    pub fn add(json: &str) -> Result<Self> {
        Ok(Self(Inner::Add { nodes: Node::list_from_json(json).or_error()? }))
    }

    /// See [`Design::insert`].
    pub fn insert(json: &str) -> Result<Self> {
        Ok(Self(Inner::Insert { nodes: Node::list_from_json(json).or_error()? }))
    }

    /// See [`Design::remove`].
    pub fn remove(id: &str) -> Self {
        Self(Inner::Remove { id: id.into() })
    }

    /// See [`Design::remove_part`].
    pub fn remove_part(id: &str) -> Self {
        Self(Inner::RemovePart { id: id.into() })
    }

    /// See [`Design::suppress`].
    pub fn suppress(id: &str, suppressed: bool) -> Self {
        Self(Inner::Suppress { id: id.into(), suppressed })
    }

    /// See [`Design::reorder`].
    pub fn reorder(id: &str, after: &str) -> Self {
        Self(Inner::Reorder { id: id.into(), after: after.into() })
    }

    /// See [`Design::rename`].
    pub fn rename(id: &str, to: &str) -> Self {
        Self(Inner::Rename { id: id.into(), to: to.into() })
    }

    /// See [`Design::reattach`].
    pub fn reattach(id: &str, gone: &Name, to: &Name) -> Self {
        Self(Inner::Reattach { id: id.into(), gone: gone.0.clone(), to: to.0.clone() })
    }

    /// See [`Design::set`].
    pub fn set(assignment: &str) -> Self {
        Self::set_all([assignment])
    }

    /// Several assignments at once, so that a sketch is solved for all of them together.
    pub fn set_all(assignments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Inner::Set { assignments: assignments.into_iter().map(Into::into).collect() })
    }

    /// See [`Design::set_field`].
    pub fn set_field(id: &str, field: &str, value: impl Serialize) -> Result<Self> {
        let value =
            serde_json::to_value(value).map_err(|e| crate::Error::invalid(e.to_string()))?;
        Ok(Self(Inner::SetField { id: id.into(), field: field.to_owned(), value }))
    }

    /// See [`Design::parameter`].
    pub fn parameter(name: &str, value: impl Into<Value>) -> Result<Self> {
        Ok(Self(Inner::SetParameter { name: name.into(), value: value.into().scalar()? }))
    }

    /// See [`Design::remove_parameter`].
    pub fn remove_parameter(name: &str) -> Self {
        Self(Inner::RemoveParameter { name: name.into() })
    }

    /// See [`Design::lock`].
    pub fn lock(target: &str, locked: bool) -> Self {
        Self(Inner::Lock { target: target.to_owned(), locked })
    }

    /// See [`Design::limit`].
    pub fn limit(target: &str, min: Option<f64>, max: Option<f64>) -> Self {
        Self(Inner::Limit { target: target.to_owned(), min, max })
    }

    /// See [`Design::remove_mate`].
    pub fn remove_mate(name: &str) -> Self {
        Self(Inner::RemoveMate { name: name.into() })
    }

    /// See [`Design::fix`].
    pub fn fix(part: &str, fixed: bool) -> Self {
        Self(Inner::Fix { part: part.into(), fixed })
    }

    pub(crate) fn inner(edits: &[Self]) -> Vec<Inner> {
        edits.iter().map(|edit| edit.0.clone()).collect()
    }
}

/// A change that a design has been through, whether an edit, a drag, an undo or another file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edited {
    /// What it was, for a person.
    pub description: String,
    /// What makes an equal design go through it too.
    pub edits: Vec<Edit>,
}

/// The changes since it was last asked. It never waits, and has more once the design changes again.
#[derive(Debug)]
pub struct Observer(Receiver<tugcad_design::Step>);

impl Iterator for Observer {
    type Item = Edited;

    fn next(&mut self) -> Option<Edited> {
        let step = self.0.try_recv().ok()?;
        let edits = step.edits.into_iter().map(Edit).collect();
        Some(Edited { description: step.description, edits })
    }
}

impl Design {
    /// Makes edits as one undo step called `what`: all of them, or none if one is refused.
    pub fn apply(&mut self, what: &str, edits: &[Edit]) -> Result<()> {
        self.inner.apply(what, &Edit::inner(edits)).map(drop).or_error()
    }

    /// What the model would be after some edits, which are not made.
    pub fn preview(&mut self, edits: &[Edit]) -> Result<Model> {
        Ok(Model::exact(&self.inner.evaluate_edited(&Edit::inner(edits)).or_error()?))
    }

    /// Makes all that `work` does one undo step. If it fails, the design is as it was.
    ///
    /// ```
    /// use tugcad::{Design, build::*};
    ///
    /// let mut design = Design::new();
    /// design.group("Added a tray", |design| {
    ///     let block = design.build(Cuboid::new(40, 20, 10))?;
    ///     design.build(Shell::new(block.faces().top(), 2))
    /// })?;
    /// assert!(design.undo() && design.history().is_empty());
    /// assert_eq!(design.next_redo(), Some("Added a tray"));
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn group<T, E>(
        &mut self,
        what: &str,
        work: impl FnOnce(&mut Self) -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let checkpoint = self.inner.checkpoint();
        let outcome = work(self);
        match outcome {
            Ok(_) => self.inner.merge_since(checkpoint, what),
            Err(_) => self.inner.restore(checkpoint),
        }
        outcome
    }

    /// Every change from now on, to refresh a host's panels or to keep a copy elsewhere equal.
    pub fn observe(&mut self) -> Observer {
        Observer(self.inner.observe())
    }

    /// Takes back the last edit or whole drag. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        self.inner.cancel_gesture();
        self.inner.undo().is_some()
    }

    /// Does the last undone edit again. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        self.inner.cancel_gesture();
        self.inner.redo().is_some()
    }

    /// What [`Design::undo`] would take back.
    pub fn next_undo(&self) -> Option<&str> {
        self.inner.undo_stack().next_undo()
    }

    /// What [`Design::redo`] would do again.
    pub fn next_redo(&self) -> Option<&str> {
        self.inner.undo_stack().next_redo()
    }
}
