//! Adding and removing constraints by name.

use tugcad_constraints::rigid::{Constraint, Form, Freedoms, Kind};
use tugcad_model::mates::{Mate, MateKind, Side};
use tugcad_model::{Document, Id, ResolvedModel, Scalar, Snapshot};

use crate::Error;
use crate::solver_scene::{SolverScene, fixed_by, is_within, part_of, shared_level};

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
    let mut solver = solver_scene_for(snapshot, mate)?;
    let (_, redundant_with) = solver.add(mate)?;
    solver.write(document)?;
    Ok(Accepted { name: mate.name(document.mates().len() - 1), redundant_with })
}

/// The solver scene with the level open at which a mate's parts meet.
pub(crate) fn solver_scene_for(snapshot: &Snapshot, mate: &Mate) -> Result<SolverScene, Error> {
    let (a, b) =
        (part_of(&snapshot.resolved, &mate.a.part)?, part_of(&snapshot.resolved, &mate.b.part)?);
    Ok(SolverScene::new(snapshot, shared_level(&snapshot.resolved, &a, &b)))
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
    let index = mate_index(document, name)?;
    keep_places(document, snapshot)?;
    Ok(document.mates_mut().remove(index))
}

fn mate_index(document: &Document, name: &str) -> Result<usize, Error> {
    document.mate_index(name).map_err(|error| Error::NotFound(error.to_string()))
}

/// Turns a mate round: against becomes aligned and back, a distance changes sides, gears turn the
/// other way, and a part on an axis is turned over.
///
/// # Errors
/// If there is no such mate, it has no other way round, or other mates rule that out.
pub fn flip(document: &mut Document, snapshot: &Snapshot, name: &str) -> Result<(), Error> {
    let index = mate_index(document, name)?;
    let mut mate = document.mates()[index].clone();
    if mate.suppressed {
        return Err(Error::Invalid(format!("`{name}` ({mate}) is suppressed")));
    }
    let mut solver = solver_scene_for(snapshot, &mate)?;
    let Constraint { kind, a, b, .. } = solver.constraint(&mate)?;
    let has_plane = [a, b].iter().any(|end| end.geometry.form == Form::Plane);
    let is_positive =
        mate.value.as_ref().and_then(|value| snapshot.resolved.number(value)) > Some(0.0);
    let negated = |value: Option<Scalar>, default: f64| {
        let value = value.unwrap_or(default.into());
        let text = || format!("-({value})").parse().ok();
        value.number().map(|number| Scalar::from(-number)).or_else(text)
    };
    let mut turns_over = false;
    match kind {
        Kind::Against if has_plane => (mate.kind, turns_over) = (MateKind::Aligned, true),
        Kind::Aligned => (mate.kind, turns_over) = (MateKind::Against, true),
        Kind::Distance(span) if has_plane => {
            let is_behind =
                mate.side.map_or(span.max < 0.0 && is_positive, |side| side == Side::Behind);
            mate.side = Some(if is_behind { Side::Front } else { Side::Behind });
        }
        Kind::Gear { .. } => {
            mate.value = negated(mate.value, a.geometry.radius / b.geometry.radius)
        }
        Kind::RackAndPinion { .. } => {
            mate.value = negated(mate.value, a.geometry.radius.max(b.geometry.radius))
        }
        Kind::Concentric
        | Kind::CoEdge
        | Kind::CoCircle
        | Kind::CylindricalFit
        | Kind::Parallel
        | Kind::Symmetric(None) => turns_over = true,
        _ => return Err(Error::Invalid(format!("`{name}` ({mate}) has no other way round"))),
    }
    solver.replace(index, &mate, turns_over)?;
    keep_places(document, snapshot)?;
    solver.write(document)?;
    document.mates_mut()[index] = mate;
    Ok(())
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
    let (solver, part) = SolverScene::around(snapshot, part)?;
    Ok(solver.scene.freedoms(solver.body(&part)?))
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
