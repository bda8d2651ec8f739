//! The tree of parts, their mates and their freedoms.

use crate::error::{OrError, Result};
use crate::{Design, Id, Model, Name, Part};
use nalgebra::Vector3;
use serde::{Serialize, Serializer};
use tugcad_assembly::Span;

/// A part, or a sub-assembly with what it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// Its id, with those of the sub-assemblies that hold it in front.
    pub id: Id,
    /// What the user calls it.
    pub label: String,
    /// The part, unless it is a sub-assembly.
    pub part: Option<Part>,
    /// A sub-assembly's members.
    pub members: Vec<Branch>,
}

impl Model {
    /// The parts, gathered in their sub-assemblies.
    pub fn tree(&self) -> Vec<Branch> {
        let (document, mut roots) = (self.snapshot.document(), Vec::<Branch>::new());
        for part in self.parts() {
            let (groups, mut level) = (&part.shown.part.groups, &mut roots);
            for (depth, group) in groups.iter().enumerate() {
                let id = Id::from(groups[..=depth].join("/"));
                // The parts of one sub-assembly follow each other.
                if level.last().is_none_or(|last| last.id != id) {
                    let label = document.node(group).and_then(|node| node.label.clone());
                    let label = label.unwrap_or_else(|| group.to_string());
                    level.push(Branch { id, label, part: None, members: Vec::new() });
                }
                let last = level.len() - 1;
                level = &mut level[last].members;
            }
            let (id, label) = (part.id().clone(), part.label().to_owned());
            level.push(Branch { id, label, part: Some(part.clone()), members: Vec::new() });
        }
        roots
    }
}

/// A constraint between parts or features. With serde it is written as in a document.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mate {
    /// Its id, or else `#1`, `#2`… by its place in the list.
    pub name: Id,
    /// Its `type` in a document, such as `concentric`.
    pub type_name: String,
    /// What is placed upon, what is placed, and the mirror of a symmetry.
    pub ends: Vec<MateEnd>,
    /// Its distance, angle or ratio.
    pub value: Option<f64>,
    inner: tugcad_assembly::Mate,
}

/// What one end of a [`Mate`] attaches to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MateEnd {
    /// A part, or a solid that went into one.
    pub part: Id,
    /// Its face, edge or vertex.
    pub name: Option<Name>,
}

impl MateEnd {
    pub(crate) fn of(end: &tugcad_assembly::End) -> Self {
        Self { part: Id(end.part.clone()), name: end.name.clone().map(Name) }
    }
}

impl Serialize for Mate {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.inner.serialize(serializer)
    }
}

impl std::fmt::Display for Mate {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.inner.fmt(out)
    }
}

/// What a part may still do, with the rest of its mechanism free to follow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Freedoms {
    /// From 0 to 6. One that couples a turn to a slide, as a screw's does, is in no [`Travel`].
    pub count: usize,
    /// A point on its pivot, if it has one.
    pub origin: [f64; 3],
    /// Three directions at right angles, fitted to the freedoms.
    pub axes: [Travel; 3],
}

/// How far a part may go along and about one axis, from where it is. An end may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Travel {
    /// The axis, in the world.
    pub direction: [f64; 3],
    /// The least and the most that it may slide, if it may at all.
    pub slide: Option<[f64; 2]>,
    /// The least and the most that it may turn, if it may at all.
    pub turn: Option<[f64; 2]>,
}

impl Freedoms {
    pub(crate) fn of(freedoms: &tugcad_assembly::Freedoms) -> Self {
        let ends = |span: Span| [span.min, span.max];
        let axes = std::array::from_fn(|axis| Travel {
            direction: (freedoms.frame * Vector3::ith(axis, 1.0)).into(),
            slide: freedoms.matrix.axes[axis].slide.map(ends),
            turn: freedoms.matrix.axes[axis].turn.map(|span| ends(span).map(f64::to_degrees)),
        });
        Self { count: freedoms.count, origin: freedoms.frame.translation.vector.into(), axes }
    }
}

impl Design {
    /// Every constraint between parts or features. [`Design::set_field`] edits one by its name.
    pub fn mates(&self) -> Vec<Mate> {
        let resolved = self.resolved();
        let mates = resolved.document().mates().iter().enumerate().map(|(index, mate)| Mate {
            name: Id(mate.name(index)),
            type_name: mate.kind.to_string(),
            ends: mate.ends().map(MateEnd::of).collect(),
            value: mate.value.as_ref().and_then(|value| resolved.number(value)),
            inner: mate.clone(),
        });
        mates.collect()
    }

    /// Those between one part and the rest.
    pub fn mates_on(&self, part: &str) -> Result<Vec<Mate>> {
        let (resolved, all) = (self.resolved(), self.mates());
        let places = tugcad_assembly::mates_on(resolved.document(), &resolved, part).or_error()?;
        Ok(places.into_iter().map(|index| all[index].clone()).collect())
    }

    /// The parts that never move.
    pub fn fixed(&self) -> Vec<Id> {
        self.inner.document().fixed().iter().cloned().map(Id).collect()
    }

    /// What a part may still do.
    pub fn freedoms(&mut self, part: &str) -> Result<Freedoms> {
        Ok(Freedoms::of(&tugcad_assembly::freedoms(&*self.snapshot()?, part).or_error()?))
    }
}
