//! A snapshot's parts and mates as the solver's scene, and the way back into the document.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use tugcad_constraints::rigid::{
    Body, BodyId, Candidate, Constraint, ConstraintId, Element, Kind, Refusal, Scene, Source, Span,
};
use tugcad_model::mates::{End, Mate};
use tugcad_model::{Document, Id, Part, ResolvedModel, Snapshot};

use crate::shape::{entity_at, shape_of};
use crate::{Error, Pose};

/// Each part is a body. One level of the assembly is open: its members can move, a sub-assembly
/// among them as one, and all that is outside it stays.
#[derive(Clone)]
pub(crate) struct SolverScene {
    pub scene: Scene,
    pub resolved: ResolvedModel,
    /// By body.
    pub parts: Vec<Part>,
    /// What the ids of the open level's members start with: nothing, or a path and a slash.
    level: String,
    /// Every part by its id, and each sub-assembly's first.
    by_id: FxHashMap<Id, BodyId>,
    /// The open level's members, by their ids.
    units: BTreeMap<Id, BodyId>,
    /// The document's mates, with their places in its list.
    saved: BTreeMap<ConstraintId, usize>,
    added: Vec<(ConstraintId, Mate)>,
}

/// Whether the part `id` is `outer` or inside it.
pub(crate) fn is_within(id: &str, outer: &str) -> bool {
    id.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The sub-assemblies around a part, outermost first, each with its slash.
fn levels_of(id: &str) -> impl DoubleEndedIterator<Item = &str> {
    id.match_indices('/').map(|(at, _)| &id[..=at])
}

/// The innermost level that holds both parts. A slash in a node's own id is no level.
pub(crate) fn shared_level<'a>(resolved: &ResolvedModel, a: &'a str, b: &str) -> &'a str {
    let are_members = [a, b].iter().all(|id| resolved.document().node(id).is_none());
    levels_of(a).rfind(|level| are_members && b.starts_with(level)).unwrap_or_default()
}

/// The entry of `fixed` that holds a part from outside: the part itself, or a sub-assembly around it.
pub(crate) fn fixed_by(resolved: &ResolvedModel, fixed: &[Id], part: &str) -> Option<Id> {
    fixed.iter().filter_map(|id| part_of(resolved, id).ok()).find(|outer| is_within(part, outer))
}

pub(crate) fn part_of(resolved: &ResolvedModel, solid: &str) -> Result<Id, Error> {
    Ok(resolved.part_of(solid).map_err(Error::NotFound)?.0)
}

impl SolverScene {
    /// Opens the level that `part` is a member of, and returns its id there.
    pub fn around(snapshot: &Snapshot, part: &str) -> Result<(Self, Id), Error> {
        let id = part_of(&snapshot.resolved, part)?;
        let solver = Self::new(snapshot, shared_level(&snapshot.resolved, &id, &id));
        solver.body(&id)?;
        Ok((solver, id))
    }

    pub fn new(snapshot: &Snapshot, level: &str) -> Self {
        let mut solver = Self {
            scene: Scene::new(),
            resolved: snapshot.resolved.clone(),
            parts: snapshot.parts.clone(),
            level: level.to_owned(),
            by_id: FxHashMap::default(),
            units: BTreeMap::new(),
            saved: BTreeMap::new(),
            added: Vec::new(),
        };
        let document = snapshot.document();
        let fixed: Vec<_> =
            document.fixed().iter().filter_map(|id| part_of(&solver.resolved, id).ok()).collect();
        let mut shapes = FxHashMap::default();
        for part in &snapshot.parts {
            let shape = shapes.entry(part.solid.id).or_insert_with(|| shape_of(&part.solid));
            let unit = solver.unit_of(part);
            let mut body = Body::new(shape.clone(), part.placement);
            body.fixed = unit.is_none() || fixed.iter().any(|fixed| is_within(&part.id, fixed));
            let body = solver.scene.add_body(body);
            for id in levels_of(&part.id).map(|level| &level[..level.len() - 1]).chain([&*part.id])
            {
                solver.by_id.entry(id.into()).or_insert(body);
            }
            if let Some(unit) = unit {
                solver.scene.weld(*solver.units.entry(unit).or_insert(body), body);
            }
        }
        for (index, mate) in
            document.mates().iter().enumerate().filter(|(_, mate)| !mate.suppressed)
        {
            // One that cannot be read is a problem in the snapshot, and holds nothing.
            if let Ok(Ok(id)) =
                solver.constraint(mate).map(|constraint| solver.scene.insert(constraint))
            {
                solver.saved.insert(id, index);
            }
        }
        solver
    }

    fn unit_of(&self, part: &Part) -> Option<Id> {
        if self.level.is_empty() {
            return Some(part.root.clone());
        }
        let member = part.id.strip_prefix(&self.level)?.split('/').next()?;
        Some(format!("{}{member}", self.level).into())
    }

    /// The body of a part, or of a sub-assembly's first.
    pub fn body(&self, id: &str) -> Result<BodyId, Error> {
        let failed = || Error::NotFound(format!("`{id}` has no solid, because a step failed"));
        self.by_id.get(id).copied().ok_or_else(failed)
    }

    /// The bodies of a part or sub-assembly.
    pub fn bodies(&self, id: &str) -> impl Iterator<Item = BodyId> {
        let first = self.by_id.get(id).map_or(self.parts.len(), |body| body.index());
        self.scene
            .bodies()
            .skip(first)
            .take_while(move |body| is_within(&self.parts[body.index()].id, id))
    }

    /// A mate inside a sub-assembly that is used many times is read as in the use that is open.
    pub fn constraint(&self, mate: &Mate) -> Result<Constraint, Error> {
        let within = |level: &str| {
            mate.ends().map(|end| self.element(level, end)).collect::<Result<Vec<_>, _>>()
        };
        let ends = within("").or_else(|error| {
            levels_of(&self.level).rev().find_map(|level| within(level).ok()).ok_or(error)
        })?;
        mate.constraint(&self.resolved, &self.scene, &ends)
            .map_err(|why| Error::Invalid(format!("{mate}: {why}")))
    }

    fn element(&self, level: &str, end: &End) -> Result<Element, Error> {
        let named = format!("{level}{}", end.part);
        let (id, datum) = self.resolved.part_of(&named).map_err(Error::NotFound)?;
        let mut error = self.body(&id).err();
        for body in self.bodies(&id) {
            let part = &self.parts[body.index()];
            let datum = match part.id == id {
                true => datum,
                false => part
                    .placement
                    .inv_mul(&self.resolved.world_placement(&named).map_err(Error::NotFound)?),
            };
            match end.geometry(&part.solid) {
                Ok(geometry) => return end.element(body, geometry, datum).map_err(Error::Invalid),
                Err(why) => error = Some(Error::NotFound(why)),
            }
        }
        Err(error.unwrap_or_else(|| Error::NotFound(format!("`{id}` is empty"))))
    }

    /// A candidate's ends, on parts called by their ids in the snapshot.
    pub fn ends(&self, candidate: &Candidate) -> [End; 2] {
        let bodies = [candidate.constraint.a.body, candidate.constraint.b.body];
        [0, 1].map(|side| {
            let part = &self.parts[bodies[side].index()];
            let end = |place| End::on(&self.resolved, part, entity_at(&part.solid, place));
            match candidate.sources[side] {
                Source::Surface(only) => end(only),
                Source::Between(first, second) => {
                    let mut middle = end(first);
                    middle.and = end(second).name;
                    middle
                }
            }
        })
    }

    /// The mate that keeps a candidate, written within the sub-assembly that holds both its parts.
    pub fn mate_for(&self, candidate: &Candidate) -> Option<Mate> {
        let [mut a, mut b] = self.ends(candidate);
        let shared = shared_level(&self.resolved, &a.part, &b.part).len();
        (a.part, b.part) = (a.part[shared..].into(), b.part[shared..].into());
        Mate::keeping(candidate.constraint.kind, a, b)
    }

    /// Meets a mate, moving the part of its `b` if that is enough. Returns the names of the mates
    /// that imply it, if it is redundant.
    pub fn add(&mut self, mate: &Mate) -> Result<(ConstraintId, Option<Vec<Id>>), Error> {
        let constraint = self.constraint(mate)?;
        let added = self.scene.add(constraint).map_err(|refusal| self.refused(mate, &refusal))?;
        let mut mate = mate.clone();
        if mate.value.is_some()
            && mate.side.is_none()
            && mate.value.as_ref().and_then(|value| self.resolved.number(value)) > Some(0.0)
        {
            mate.side = Mate::keeping(constraint.kind, mate.a.clone(), mate.b.clone())
                .and_then(|kept| kept.side);
        }
        self.record(added.id, mate);
        Ok((added.id, added.redundant_with.map(|others| self.names(&others))))
    }

    /// Meets `mate` in place of the saved one at `index`. With `turns_over`, its two ends must come to
    /// point the other way to each other. The caller writes the mate itself.
    pub fn replace(&mut self, index: usize, mate: &Mate, turns_over: bool) -> Result<(), Error> {
        let old = self.saved.iter().find(|(_, at)| **at == index).map(|(id, _)| *id);
        if let Some(old) = old {
            self.saved.remove(&old);
            self.scene.remove(old);
        }
        let constraint = self.constraint(mate)?;
        let Constraint { a, b, .. } = constraint;
        let direction = |end: &Element| self.scene.pose(end.body) * end.geometry.direction;
        let angle =
            if direction(&a).dot(&direction(&b)) > 0.0 { std::f64::consts::PI } else { 0.0 };
        let reversal = turns_over.then(|| Constraint::new(Kind::Angle(Span::exactly(angle)), a, b));
        for next in reversal.into_iter().chain([constraint]) {
            self.scene.add(next).map_err(|refusal| self.refused(mate, &refusal))?;
        }
        Ok(())
    }

    pub fn record(&mut self, id: ConstraintId, mate: Mate) {
        self.added.push((id, mate));
    }

    /// Forgets the mates that were recorded, so that their ids may come to mean others.
    pub fn discard_added(&mut self) {
        self.added.clear();
    }

    pub fn refused(&self, mate: &Mate, refusal: &Refusal) -> Error {
        let name = |id: &ConstraintId| {
            self.mate(*id)
                .map_or("a sub-assembly".to_owned(), |(name, mate)| format!("`{name}` ({mate})"))
        };
        let message = format!("{mate}: {}", refusal.naming(name));
        match refusal {
            Refusal::Conflict(others) => Error::Conflict { with: self.names(others), message },
            _ => Error::Invalid(message),
        }
    }

    fn names(&self, ids: &[ConstraintId]) -> Vec<Id> {
        ids.iter().filter_map(|id| Some(self.mate(*id)?.0)).collect()
    }

    /// The name and mate behind a constraint, even one that has been broken.
    pub fn mate(&self, id: ConstraintId) -> Option<(Id, &Mate)> {
        let all = self.resolved.document().mates();
        let saved = self.saved.get(&id).map(|index| (*index, &all[*index]));
        let added = || {
            (all.len()..)
                .zip(&self.added)
                .find(|(_, added)| added.0 == id)
                .map(|(index, added)| (index, &added.1))
        };
        saved.or_else(added).map(|(index, mate)| (mate.name(index), mate))
    }

    /// How a body has moved in the world since the snapshot, if it has.
    pub fn motion(&self, body: BodyId) -> Option<Pose> {
        let (now, before) = (self.scene.pose(body), self.parts[body.index()].placement);
        (now != before).then(|| now * before.inverse())
    }

    /// Writes the locations, the mates that were added and the loss of those that broke.
    pub fn write(&self, document: &mut Document) -> Result<(), Error> {
        let mut changed = document.clone();
        for (unit, body) in &self.units {
            let node = &unit[self.level.len()..];
            let location = match (self.motion(*body), self.resolved.location(node)) {
                (Some(motion), Some(location)) => {
                    let world = self.resolved.world_placement(unit).map_err(Error::NotFound)?;
                    let moved = location * world.inv_mul(&(motion * world));
                    Some(
                        self.resolved
                            .relocated(node, &moved)
                            .ok_or_else(|| Error::Expression(node.into()))?,
                    )
                }
                _ => self.resolved.document().node(node).map(|node| node.location.clone()),
            };
            if let Some(location) = location.filter(|location| {
                changed.node(node).is_some_and(|node| node.location != *location)
            }) {
                changed.edit_node(node, |node| node.location = location)?;
            }
        }
        let is_kept = |id: &ConstraintId| self.scene.constraint(*id).is_some();
        let all = self.resolved.document().mates();
        let broken: Vec<_> = self
            .saved
            .iter()
            .filter(|(id, _)| !is_kept(id))
            .map(|(_, index)| &all[*index])
            .collect();
        let added: Vec<_> =
            self.added.iter().filter(|(id, _)| is_kept(id)).map(|(_, mate)| mate.clone()).collect();
        if !broken.is_empty() || !added.is_empty() {
            changed.mates_mut().retain(|mate| !broken.contains(&mate));
            changed.mates_mut().extend(added);
        }
        *document = changed;
        Ok(())
    }
}
