//! Editing the history itself. An edit that would break the document is refused and changes nothing.

mod assign;
mod undo;

pub use undo::History;

use crate::document::fields::{Fields, ValueMut};
use crate::{Document, DocumentError, Id, Name, Node, mates};
use std::sync::Arc;

impl Document {
    /// Puts a step that consumes a solid into the history right after that solid: whatever went on
    /// from the solid goes on from the step.
    pub fn insert(&mut self, step: Node) -> Result<Id, DocumentError> {
        let input = first_input(&step)?;
        self.transact(|document| {
            let id = step.id.clone();
            let before: Vec<_> = document.ancestors(&step);
            let position = document.positions.get(&input).copied();
            document.redirect(&input, &id, |node| !before.contains(&node.id));
            document.add(step)?;
            if let Some(position) = position {
                Arc::make_mut(&mut document.nodes)[position + 1..].rotate_right(1);
                document.index_nodes();
            }
            Ok(id)
        })
    }

    /// Takes a node out. What went on from a step goes on from its input, and the tools and sketches
    /// that only it used go too. A node that others need, with no input to stand in, is refused.
    pub fn remove(&mut self, id: &str) -> Result<(), DocumentError> {
        let node = self.node(id).ok_or_else(|| self.no_such_node(id))?.clone();
        let input = first_input(&node).ok();
        self.transact(|document| {
            match &input {
                Some(input) => {
                    document.redirect(&node.id, input, |_| true);
                    document.mates_mut().iter_mut().for_each(|mate| mate.redirect(&node.id, input));
                }
                None => {
                    if let Some(user) =
                        document.nodes().find(|other| other.inputs().contains(&&node.id))
                    {
                        let cause =
                            format!("`{}` needs it; remove that first, or suppress this", user.id);
                        return Err(DocumentError::new(cause).in_node(&node.id));
                    }
                }
            }
            let mut spare = document.ancestors(&node);
            spare.retain(|id| Some(id) != input.as_ref());
            spare.push(node.id.clone());
            document.remove_unneeded(&spare);
            Ok(())
        })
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
        for target in self.targets_of(id) {
            let limit = self.limit(&target);
            self.set_limit(&target, Default::default());
            self.set_limit(&crate::Target::field(&to, target.name()), limit);
        }
        self.redirect(&from, &to, |_| true);
        self.rewrite(|node| {
            if node.id == from {
                node.id = to.clone();
            }
            node.visit_mut(None, &mut |_, value| {
                if let ValueMut::Name(name) = value {
                    *name = name.renamed(&from, &to);
                }
            });
        });
        self.mates_mut().iter_mut().for_each(|mate| mate.rename(&from, &to));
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
                ValueMut::Name(name) if name == gone => *name = to.clone(),
                _ => {}
            });
        })
    }

    /// The ids of all that a node needs, directly or not.
    pub fn ancestors(&self, node: &Node) -> Vec<Id> {
        self.needed_by(node.inputs()).into_iter().cloned().collect()
    }

    fn needed_by<'a>(&'a self, mut stack: Vec<&'a Id>) -> indexmap::IndexSet<&'a Id> {
        let mut found = indexmap::IndexSet::new();
        while let Some(id) = stack.pop() {
            if let Some(node) = self.node(id).filter(|_| found.insert(id)) {
                stack.extend(node.inputs());
            }
        }
        found
    }

    /// Removes those of `spare` that nothing else needs, with the constraints on them.
    fn remove_unneeded(&mut self, spare: &[Id]) {
        let spare: rustc_hash::FxHashSet<_> = spare.iter().collect();
        let others =
            self.nodes().filter(|node| !spare.contains(&node.id) && !node.op.is_constraint());
        let needed = self.needed_by(others.map(|node| &node.id).collect());
        let gone: rustc_hash::FxHashSet<Id> =
            spare.into_iter().filter(|id| !needed.contains(id)).cloned().collect();
        self.retain(|node| {
            !gone.contains(&node.id) && !node.inputs().iter().any(|&id| gone.contains(id))
        });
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

fn repoint(node: &mut Node, from: &Id, to: &Id) {
    node.visit_mut(None, &mut |_, value| match value {
        ValueMut::Node(id) if id == from => *id = to.clone(),
        _ => {}
    });
}
