//! An assembly as something to point at: its mates, and the sub-assemblies that move as one.

use std::cell::OnceCell;

use nalgebra::{Isometry3, Point3};
use tugcad_assembly::{End, Mate, Settings};
use tugcad_model::{Id, Part};

use super::{Pick, PickScene, Picked};

/// How the assembly is looked at and handled. None of it is saved.
#[derive(Debug, Default)]
pub(crate) struct AssemblyView {
    pub settings: Settings,
    /// Whether Move and Mate take one part, and not its sub-assembly.
    pub takes_single_parts: bool,
    pub shows_mates: bool,
    /// A place in the document's list of mates.
    pub selected: Option<usize>,
    /// The shifts of the exploded view, while that is shown.
    pub exploded: Option<Vec<(Id, Isometry3<f64>)>>,
    /// By mate. Found when first needed, as a document may have thousands.
    contacts: OnceCell<Vec<Option<Contact>>>,
}

/// Where a mate is.
#[derive(Debug)]
pub(crate) struct Contact {
    pub at: Point3<f64>,
    /// The entities that it joins, or their parts where it names none.
    pub ends: Vec<Pick>,
}

impl AssemblyView {
    /// Forgets what was true of the model before. The selected mate stays if the list is as long.
    pub fn model_changed(&mut self, keeps_mates: bool) {
        (self.contacts, self.exploded) = Default::default();
        self.selected = self.selected.filter(|_| keeps_mates);
    }
}

impl Contact {
    pub fn is_on(&self, part: &Part) -> bool {
        self.ends.iter().any(|end| end.part().is_ok_and(|own| own.id == part.id))
    }
}

impl PickScene {
    /// Each mate that can be found on the parts, with its place in the list.
    pub fn contacts(&self) -> impl Iterator<Item = (usize, &Contact)> {
        let find = || self.document.mates().iter().map(|mate| self.contact(mate)).collect();
        let contacts = self.assembly.contacts.get_or_init(find).iter().enumerate();
        contacts.filter_map(|(index, contact)| Some((index, contact.as_ref()?)))
    }

    /// It is shown on the smaller part, where it is beside both.
    fn contact(&self, mate: &Mate) -> Option<Contact> {
        let ends: Vec<_> =
            [&mate.b, &mate.a].into_iter().flat_map(|end| self.picks_of(end)).collect();
        let size = |end: &Pick| end.part().map_or(f64::INFINITY, |part| part.bounds.diagonal());
        let at = ends.iter().min_by(|a, b| size(a).total_cmp(&size(b)))?.spot;
        Some(Contact { at, ends })
    }

    /// What a mate holds a picked entity by.
    pub fn end_of(&self, pick: &Pick) -> crate::outcome::Outcome<End> {
        let (part, entity) = pick.entity().ok_or_else(|| super::PickFilter::Entity.refusal())?;
        Ok(End::on(&self.snapshot.resolved, part, entity))
    }

    /// The entities of a mate's end, or its part if it names none.
    pub fn picks_of(&self, end: &End) -> Vec<Pick> {
        let resolved = &self.snapshot.resolved;
        let Ok((id, _)) = resolved.part_of(&end.part) else { return Vec::new() };
        let parts = || self.parts_in(&id);
        let in_part = |part: &Part| {
            let entities =
                end.name.iter().chain(&end.and).flat_map(|name| part.solid.resolve(name));
            entities.map(|entity| Pick::of_entity(part, entity)).collect::<Vec<_>>()
        };
        parts().map(in_part).find(|picks| !picks.is_empty()).unwrap_or_else(|| {
            let frame = end.frame.zip(resolved.world_placement(&end.part).ok());
            let origin = frame.map(|(frame, placement)| placement * Point3::from(frame.origin));
            let whole = |part: &Part| {
                Pick::named(Picked::part(part), origin.unwrap_or(part.bounds.center()))
            };
            parts().take(1).map(whole).collect()
        })
    }

    /// The part with this id, or the parts of that sub-assembly.
    pub fn parts_in<'a>(&'a self, id: &'a str) -> impl Iterator<Item = &'a Part> {
        let is_within = move |part: &&Part| {
            part.id.strip_prefix(id).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.snapshot.parts.iter().filter(is_within)
    }

    /// What Move and Mate take with a part: its outermost sub-assembly that is not the whole model.
    pub fn unit_of(&self, part: &Part) -> Id {
        if self.assembly.takes_single_parts || part.id == part.root {
            return part.id.clone();
        }
        let mut around = part.id.match_indices('/').map(|(at, _)| &part.id[..at]);
        let is_partial = |id: &&str| self.parts_in(id).count() < self.snapshot.parts.len();
        around.find(is_partial).map_or_else(|| part.id.clone(), Id::from)
    }

    pub fn unit_title(&self, part: &Part) -> String {
        match self.unit_of(part) {
            unit if unit == part.id => self.part_title(part),
            unit => crate::words::title(&self.document, unit.rsplit('/').next().unwrap_or(&unit)),
        }
    }

    /// The place of the mate whose sign was picked.
    pub fn mate_picked(&self, pick: &Pick) -> Option<usize> {
        let name = pick.node().filter(|id| self.document.node(id).is_none())?;
        self.document.mate_index(name).ok()
    }
}
