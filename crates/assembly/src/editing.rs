//! Adding and removing constraints by name.

use tugcad_constraints::rigid::Freedoms;
use tugcad_model::mates::Mate;
use tugcad_model::{Document, Id, ResolvedModel, Snapshot, suggestion};

use crate::Error;
use crate::stage::{Stage, fixed_by, is_within, part_of, shared_level};

/// A mate that is now in the document.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accepted {
    /// What it is called.
    pub name: Id,
    /// `Some` if it takes no freedom away: the names of the mates that imply it.
    pub redundant_with: Option<Vec<Id>>,
}

/// Adds a mate and meets it, by moving the part of its `b` if that is enough.
///
/// # Errors
/// If it names what is not there, makes no sense, or conflicts with other mates.
pub fn constrain(
    document: &mut Document,
    snapshot: &Snapshot,
    mate: &Mate,
) -> Result<Accepted, Error> {
    if let Some(id) =
        mate.id.as_ref().filter(|_| document.mates().iter().any(|other| other.id == mate.id))
    {
        return Err(Error::Invalid(format!("there is a constraint `{id}` already")));
    }
    let mut stage = stage_for(snapshot, mate)?;
    let (_, redundant_with) = stage.add(mate)?;
    stage.write(document)?;
    Ok(Accepted { name: mate.name(document.mates().len() - 1), redundant_with })
}

/// The stage with the level open at which a mate's parts meet.
pub(crate) fn stage_for(snapshot: &Snapshot, mate: &Mate) -> Result<Stage, Error> {
    let (a, b) =
        (part_of(&snapshot.resolved, &mate.a.part)?, part_of(&snapshot.resolved, &mate.b.part)?);
    Ok(Stage::new(snapshot, shared_level(&snapshot.resolved, &a, &b)))
}

/// Removes the mate with this name: its `id`, or `#1`, `#2`… by its place. Nothing moves.
///
/// # Errors
/// If there is none.
pub fn unconstrain(
    document: &mut Document,
    snapshot: &Snapshot,
    name: &str,
) -> Result<Mate, Error> {
    let names: Vec<_> =
        document.mates().iter().enumerate().map(|(index, mate)| mate.name(index)).collect();
    let index = names.iter().position(|other| *other == name).ok_or_else(|| {
        Error::NotFound(format!(
            "there is no constraint `{name}`{}",
            suggestion(name, names.iter().map(Id::as_str))
        ))
    })?;
    keep_places(document, snapshot)?;
    Ok(document.mates_mut().remove(index))
}

/// Removes every mate between a part and the rest, and says how many there were. Nothing moves.
///
/// # Errors
/// If there is no such part.
pub fn detach(document: &mut Document, snapshot: &Snapshot, part: &str) -> Result<usize, Error> {
    let gone = mates_on(document, &snapshot.resolved, part)?;
    keep_places(document, snapshot)?;
    for index in gone.iter().rev() {
        document.mates_mut().remove(*index);
    }
    Ok(gone.len())
}

/// The places, in the document's list, of the mates between a part and the rest.
///
/// # Errors
/// If there is no such part.
pub fn mates_on(
    document: &Document,
    resolved: &ResolvedModel,
    part: &str,
) -> Result<Vec<usize>, Error> {
    let part = part_of(resolved, part)?;
    let own_node = part.rsplit('/').next().unwrap_or_default();
    let is_on = |named: &Id| {
        part_of(resolved, named).map_or(*named == own_node, |id| is_within(&id, &part))
    };
    let crosses = |mate: &Mate| {
        mate.ends().any(|end| is_on(&end.part)) && !mate.ends().all(|end| is_on(&end.part))
    };
    Ok(document
        .mates()
        .iter()
        .enumerate()
        .filter(|(_, mate)| crosses(mate))
        .map(|(index, _)| index)
        .collect())
}

/// Fixes a part where it is, or frees it.
///
/// # Errors
/// If there is no such part, or it is to be freed and its sub-assembly is fixed.
pub fn set_fixed(
    document: &mut Document,
    snapshot: &Snapshot,
    part: &str,
    fixed: bool,
) -> Result<(), Error> {
    let part = part_of(&snapshot.resolved, part)?;
    let mut others = document.fixed().to_vec();
    others
        .retain(|other| !part_of(&snapshot.resolved, other).is_ok_and(|id| is_within(&id, &part)));
    if let Some(outer) = fixed_by(&snapshot.resolved, &others, &part).filter(|_| !fixed) {
        return Err(Error::Fixed(outer));
    }
    keep_places(document, snapshot)?;
    *document.fixed_mut() = others.into_iter().chain(fixed.then_some(part)).collect();
    Ok(())
}

/// What a part may still do. Where nothing in its mechanism is fixed, that is measured against the
/// part that it was first placed on.
///
/// # Errors
/// If there is no such part.
pub fn freedoms(snapshot: &Snapshot, part: &str) -> Result<Freedoms, Error> {
    let (stage, part) = Stage::around(snapshot, part)?;
    Ok(stage.scene.freedoms(stage.body(&part)?))
}

/// Writes down where the mates have put things, so that they stay there when the mates change.
pub(crate) fn keep_places(document: &mut Document, snapshot: &Snapshot) -> Result<(), Error> {
    for placed in snapshot.document().nodes() {
        if document.node(&placed.id).is_some_and(|node| node.location != placed.location) {
            document.edit_node(&placed.id, |node| node.location = placed.location.clone())?;
        }
    }
    Ok(())
}
