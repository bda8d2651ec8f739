//! Turns references such as `Pad.Edge12` into our names.
//!
//! The number counts the entities of the object's stored shape. That entity's geometry then finds
//! the same one on our solid.

use tugcad_model::{Id, Name};

use super::Builder;
use super::placed_solid::PlacedEntity;
use crate::freecad::error::Reason;
use crate::freecad::file::Link;

impl<'a> Builder<'a, '_> {
    /// The entity of a stored shape that a link means.
    pub fn stored_entity(&mut self, link: Link<'a>) -> Result<PlacedEntity, Reason> {
        let owner = self.stored(self.object(link)?);
        let found = owner.zip(link.element()).and_then(|(owner, entity)| owner.get(entity));
        found.ok_or_else(|| {
            format!("it refers to {link}, which the stored shape does not have").into()
        })
    }

    /// The names of the entities of one of our solids that lie where some stored ones do.
    pub fn names_like(&mut self, solid: &Id, stored: &[PlacedEntity]) -> Result<Vec<Name>, Reason> {
        let ours = self.evaluate_solid(solid)?;
        let mut names = Vec::new();
        for stored in stored {
            let found = ours.counterparts(stored);
            if found.is_empty() {
                return Err(no_counterpart(stored, solid));
            }
            for name in found.iter().map(PlacedEntity::name) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }
        Ok(names)
    }

    /// The entity of one of our solids that lies where a linked one does.
    pub fn entity_on(&mut self, solid: &Id, link: Link<'a>) -> Result<PlacedEntity, Reason> {
        let stored = self.stored_entity(link)?;
        let found = self.evaluate_solid(solid)?.counterparts(&stored).into_iter().next();
        found.ok_or_else(|| no_counterpart(&stored, solid))
    }

    /// The solid and the entity that a link means, for something to ride on.
    pub fn entity(&mut self, link: Link<'a>) -> Result<(Id, PlacedEntity), Reason> {
        if self.superseded.contains(link.object) {
            return Err(format!("{} only leads up to a frozen step", link.object).into());
        }
        let solid = self.step(link.object)?.solid.clone();
        let found = self.entity_on(&solid, link)?;
        Ok((solid, found))
    }
}

fn no_counterpart(stored: &PlacedEntity, solid: &Id) -> Reason {
    let (kind, number) = (stored.entity.kind, stored.entity.index + 1);
    format!("a reference has no counterpart on the rebuilt solid: {kind} {number}, on {solid}")
        .into()
}
