//! Editing the history itself. An edit that would break the document is refused and changes nothing.

mod assign;
mod direct;
mod fields;
mod insert;
mod merge;
mod patch;
mod places;
mod undo;
mod value;
mod warnings;

pub use patch::Patch;
pub use undo::UndoStack;
pub use value::Edit;

use crate::field::{Fields, LeafMut, Role};
use crate::{Document, DocumentError, Id, Label, Location, Name, Node, mates};
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Document {
    /// Takes a node out. What went on from a step goes on from its input, which takes the step's
    /// place, and the tools and sketches that only it used go too. A node that others need, with no
    /// input to stand in, is refused.
    pub fn remove(&mut self, id: &str) -> Result<(), DocumentError> {
        let node = self.node(id).ok_or_else(|| self.no_such_node(id))?.clone();
        let input = first_input(&node).ok();
        let mut spare = self.own_ancestors(&node);
        spare.retain(|id| Some(id) != input.as_ref());
        spare.push(node.id.clone());
        self.transact(|document| {
            if let Some(input) = &input {
                document.hand_back(&node.id, input)?;
                document.redirect(&node.id, input, |_| true);
                document.mates_mut().iter_mut().for_each(|mate| mate.redirect(&node.id, input));
            }
            if let Some(user) = document.nodes().find(|other| other.inputs().contains(&&node.id)) {
                let cause = format!("`{}` needs it; remove that first, or suppress this", user.id);
                return Err(DocumentError::new(cause).in_node(&node.id));
            }
            document.remove_unneeded(&spare, |node| !node.op.is_constraint());
            Ok(())
        })
    }

    /// Takes a part out, with all its history and the sketches on it. One that another part is built
    /// on is refused.
    pub fn remove_part(&mut self, id: &str) -> Result<(), DocumentError> {
        let node = self.node(id).ok_or_else(|| self.no_such_node(id))?.clone();
        let spare = [self.own_ancestors(&node), vec![node.id.clone()]].concat();
        self.transact(|document| {
            document.remove_unneeded(&spare, |node| node.op.is_solid());
            match document.node(id) {
                Some(_) => Err(DocumentError::new("another part is built on it; hide it instead")
                    .in_node(&node.id)),
                None => Ok(()),
            }
        })
    }

    /// A node's ancestors, but for those that are parts in their own right.
    fn own_ancestors(&self, node: &Node) -> Vec<Id> {
        let consumed: FxHashSet<_> = self.nodes().flat_map(|node| node.op.consumes()).collect();
        let is_part =
            |node: &Node| node.op.is_solid() && node.part.unwrap_or(!consumed.contains(&node.id));
        let mut own = self.ancestors(node);
        own.retain(|id| !self.node(id).is_some_and(is_part));
        own
    }

    /// Switches a step off, so that its input passes through, or on again.
    pub fn suppress(&mut self, id: &str, suppressed: bool) -> Result<(), DocumentError> {
        self.edit_node(id, |node| node.suppressed = suppressed)
    }

    /// Moves a step in its solid's history, to come right after the solid `after`.
    pub fn reorder(&mut self, id: &str, after: &str) -> Result<(), DocumentError> {
        let mut step = self.node(id).ok_or_else(|| self.no_such_node(id))?.clone();
        let after = self.node(after).ok_or_else(|| self.no_such_node(after))?.id.clone();
        let input = first_input(&step)?;
        self.transact(|document| {
            let is_later = |node: &Node| document.ancestors(node).contains(&step.id);
            let goes_later = document.node(&after).is_some_and(is_later);
            document.hand_back(&step.id, &input)?;
            step.location = document.node(id).map(|step| step.location.clone()).unwrap_or_default();
            // Its tool is in the frame that the history had before a later step placed it.
            if goes_later && step.location == Location::default() {
                step.location =
                    document.edit_node(&after, |after| std::mem::take(&mut after.location))?;
            }
            // Its own sketches stay on the faces that they were on, in the solid now before it.
            let own = document.ancestors(&step);
            let kept =
                document.node(&input).map(|input| document.ancestors(input)).unwrap_or_default();
            document.redirect(&input, &after, |node| {
                own.contains(&node.id) && !kept.contains(&node.id)
            });
            document.redirect(&step.id, &input, |_| true);
            document.retain(|node| node.id != step.id);
            repoint(&mut step, &input, &after);
            document.insert(step).map(drop)
        })
    }

    /// Gives a node another id, in every reference and name too.
    pub fn rename(&mut self, id: &str, to: impl Into<Id>) -> Result<(), DocumentError> {
        let (from, to) =
            (self.node(id).ok_or_else(|| self.no_such_node(id))?.id.clone(), to.into());
        if to.is_empty() || (to != from && self.node(&to).is_some()) {
            return Err(DocumentError::new(format!("`{to}` is empty or taken")).in_node(&from));
        }
        if to != from && crate::is_built_in(&to) {
            let cause = format!("`{to}` is the id of a built-in plane or axis");
            return Err(DocumentError::new(cause).in_node(&from));
        }
        for target in self.targets_of(id) {
            let limit = self.limit(&target);
            self.set_limit(&target, Default::default());
            self.set_limit(&crate::Target::field(&to, target.name()), limit);
        }
        let before = self.clone();
        let is_id = |label: &Label, place| {
            before
                .node(label.operation())
                .is_none_or(|step| step.op.description().labels_by_id(place))
        };
        let renamed = |name: &Name| name.renamed(&from, &to, &is_id);
        self.rewrite(|node| {
            if node.id == from {
                node.id = to.clone();
            }
            node.visit_mut(None, &mut |_, value| match value {
                LeafMut::Node(id) if *id == from => *id = to.clone(),
                LeafMut::Name(name) => *name = renamed(name),
                _ => {}
            });
        });
        self.mates_mut().iter_mut().for_each(|mate| mate.rename(&from, &to, renamed));
        self.fixed_mut().iter_mut().for_each(|part| mates::rename_path(part, &from, &to));
        self.index_nodes();
        Ok(())
    }

    /// Points a node's reference that is gone at another entity.
    pub fn reattach(&mut self, id: &str, gone: &Name, to: &Name) -> Result<(), DocumentError> {
        if self.node(id).is_some_and(|node| !node.references().contains(&gone)) {
            return Err(
                DocumentError::new(format!("it does not refer to {gone}")).in_node(&id.into())
            );
        }
        self.edit_node(id, |node| {
            node.visit_mut(None, &mut |_, value| match value {
                LeafMut::Name(name) if name == gone => *name = to.clone(),
                _ => {}
            });
        })
    }

    /// The ids of all that a node needs, directly or not.
    pub fn ancestors(&self, node: &Node) -> Vec<Id> {
        self.needed_by(node.inputs(), |_| Vec::new()).into_iter().cloned().collect()
    }

    /// Some nodes and all that they need: their inputs, and whatever `also` gives for each.
    pub fn needed_by<'a>(
        &'a self,
        mut stack: Vec<&'a Id>,
        mut also: impl FnMut(&'a Node) -> Vec<&'a Id>,
    ) -> indexmap::IndexSet<&'a Id> {
        let mut found = indexmap::IndexSet::new();
        while let Some(id) = stack.pop() {
            if let Some(node) = self.node(id).filter(|_| found.insert(id)) {
                stack.extend(node.inputs().into_iter().chain(also(node)));
            }
        }
        found
    }

    /// Removes those of `spare` that no other node needs which `counts`, and all that hangs on them.
    fn remove_unneeded(&mut self, spare: &[Id], counts: fn(&Node) -> bool) {
        let spare: FxHashSet<_> = spare.iter().collect();
        let others = self.nodes().filter(|node| !spare.contains(&node.id) && counts(node));
        let needed = self.needed_by(others.map(|node| &node.id).collect(), |_| Vec::new());
        let mut next: Vec<Id> =
            spare.into_iter().filter(|id| !needed.contains(id)).cloned().collect();
        let mut gone = FxHashSet::default();
        while !next.is_empty() {
            gone.extend(next);
            self.retain(|node| !gone.contains(&node.id));
            let loose =
                self.nodes().filter(|node| node.inputs().iter().any(|&id| gone.contains(id)));
            next = loose.map(|node| node.id.clone()).collect();
        }
        let is_gone =
            |part: &Id| gone.contains(part) || part.split('/').any(|id| gone.contains(id));
        self.fixed_mut().retain(|part| !is_gone(part));
        self.mates_mut().retain(|mate| !mate.ends().any(|end| is_gone(&end.part)));
    }

    fn redirect(&mut self, from: &Id, to: &Id, applies: impl Fn(&Node) -> bool) {
        self.rewrite(|node| {
            if applies(node) {
                repoint(node, from, to);
            }
        });
        self.fixed_mut().iter_mut().filter(|id| *id == from).for_each(|id| *id = to.clone());
    }

    /// Runs an edit over every node. Those that it leaves as they were stay shared.
    fn rewrite(&mut self, mut edit: impl FnMut(&mut Node)) {
        for shared in Arc::make_mut(&mut self.nodes) {
            let mut node = Node::clone(shared);
            edit(&mut node);
            if node != **shared {
                *shared = Arc::new(node);
            }
        }
    }

    fn transact<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, DocumentError>,
    ) -> Result<T, DocumentError> {
        let mut edited = self.clone();
        let result = edit(&mut edited)?;
        edited.check()?;
        *self = edited;
        Ok(result)
    }
}

fn first_input(step: &Node) -> Result<Id, DocumentError> {
    let input = step.op.consumes().first().map(|&id| id.clone());
    input
        .ok_or_else(|| DocumentError::new("it is not a step on an earlier solid").in_node(&step.id))
}

/// A pattern goes on copying the steps that it did, wherever they now stand.
fn repoint(node: &mut Node, from: &Id, to: &Id) {
    node.visit_mut(None, &mut |path, value| match value {
        LeafMut::Node(id) if id == from && path.field.role != Role::Repeated => *id = to.clone(),
        _ => {}
    });
}
