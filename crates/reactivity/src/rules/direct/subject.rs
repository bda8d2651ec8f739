//! The solid that a direct edit step goes on, as it shows in a part.

use super::offer::Offer;
use crate::rules::numbers::handles;
use crate::rules::slots_of;
use nalgebra::Point3;
use std::sync::OnceLock;
use tugcad_direct::Analysis;
use tugcad_model::ops::DirectEdit;
use tugcad_model::{
    Document, Entity, Id, Label, Name, Part, Placement, ResolvedModel, Slot, Tag, Target,
};

pub(super) struct Subject {
    pub(super) part: Part,
    /// An imported solid, or the last step of a history.
    pub(super) solid: Id,
    /// Where that solid is in the part's.
    pub(super) placement: Placement,
    pub(super) is_imported: bool,
    analysis: OnceLock<Analysis>,
}

/// The imported face that a face is, or is welded from.
fn imported(label: &Label) -> Option<&Label> {
    label.constituents().into_iter().find(|label| Tag::of(label) == Tag::IMPORTED)
}

impl Subject {
    /// The imported solid that the faces at an entity come from, if they all do, and only once.
    pub(super) fn imported(resolved: &ResolvedModel, part: &Part, entity: Entity) -> Option<Self> {
        let face = *part.solid.faces_at(entity).first()?;
        let solid = imported(&part.solid.faces[face].label)?.operation().clone();
        let [placement] = resolved.placements(&part.node, &solid)[..] else { return None };
        let subject = Self { solid, placement, is_imported: true, ..Self::whole(part) };
        subject.owns(entity).then_some(subject)
    }

    /// A part as its history leaves it.
    pub(super) fn whole(part: &Part) -> Self {
        let placement = Placement { motion: Default::default(), inverted: false };
        let (part, solid) = (part.clone(), part.node.clone());
        Self { part, solid, placement, is_imported: false, analysis: OnceLock::new() }
    }

    /// Of the part as it is shown, after all its steps.
    pub(super) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| self.part.solid.analyse())
    }

    /// From the world to the part's own frame.
    pub(super) fn local(&self, point: &Point3<f64>) -> Point3<f64> {
        self.part.placement.inverse_transform_point(point)
    }

    pub(super) fn owns(&self, entity: Entity) -> bool {
        self.part.solid.faces_at(entity).into_iter().all(|face| self.name(face).is_some())
    }

    /// What the step calls a face of the part, if it has that face.
    pub(super) fn name(&self, face: usize) -> Option<Name> {
        if !self.is_imported {
            return Some(self.part.solid.name(Entity::face(face)));
        }
        let label = imported(&self.part.solid.faces[face].label)?;
        (*label.operation() == self.solid).then(|| label.clone().into())
    }

    /// The n of a face's `FN(n,id)`, or else its place in the part.
    pub(super) fn number(&self, face: usize) -> usize {
        let label = imported(&self.part.solid.faces[face].label).filter(|_| self.is_imported);
        let number = label.and_then(|label| match label.arguments() {
            [tugcad_naming::Argument::Word(number)] => number.parse().ok(),
            _ => None,
        });
        number.unwrap_or(face + 1)
    }

    /// The edit that stands for an offer in a document: the one that is there already, or a new one.
    pub(super) fn edit_for(
        &self,
        document: &Document,
        offer: &Offer,
        pinned: &[Name],
    ) -> (DirectEdit, bool) {
        let mut new = offer.edit(self);
        new.pinned = pinned.to_vec();
        let edits = document.direct_edits(&self.solid).iter();
        let like = edits.filter(|old| old.numbers().any(|(number, _)| number == offer.number));
        let is_same = |old: &&DirectEdit| {
            let is_parallel = match (old.along, new.along) {
                (Some(a), Some(b)) => (0..3).all(|axis| (a[axis] - b[axis]).abs() < 1e-3),
                (a, b) => a == b,
            };
            (&old.faces, &old.pinned, old.feature) == (&new.faces, &new.pinned, new.feature)
                && is_parallel
        };
        if let Some(old) = like.clone().rfind(is_same) {
            return (old.clone(), true);
        }
        let stem = new.id.clone();
        for count in 2.. {
            if like.clone().all(|old| old.id != new.id) {
                break;
            }
            new.id = format!("{stem}_{count}");
        }
        (new, false)
    }

    pub(super) fn target(&self, document: &Document, edit: &DirectEdit, offer: &Offer) -> Target {
        Target::field(
            document.direct_step(&self.solid),
            &format!("{}.{}", edit.id, offer.number.name()),
        )
    }

    /// The plain numbers that an offer would change, whether or not its edit is made yet.
    pub(super) fn slots_to_change(
        &self,
        resolved: &ResolvedModel,
        offer: &Offer,
    ) -> Result<Vec<Slot>, String> {
        let (edit, is_made) = self.edit_for(resolved.document(), offer, &[]);
        let target = self.target(resolved.document(), &edit, offer);
        if is_made {
            handles(resolved, &slots_of(resolved, &target))
        } else {
            Ok(vec![target.slot(0)])
        }
    }
}
