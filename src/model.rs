//! A design, evaluated.

use crate::build::Solid;
use crate::error::Result;
use crate::inspect::Entity;
use crate::{Error, Id, Kind, Mesh, Name, Problem, RuleSet};
use std::sync::Arc;
use tugcad_model::Snapshot;
use tugcad_reactivity::{DragError, Shown};

/// The parts of a design at one moment, and the steps that failed. It never changes, and is cheap
/// to clone.
///
/// ```
/// let mut design = tugcad::Design::new();
/// design.add(r#"[
///     {"id": "cube", "type": "box", "size": [2, 2, 2]},
///     {"id": "soft", "type": "fillet", "solid": "cube", "edges": ["FT(cube)"], "radius": 9}
/// ]"#)?;
/// let model = design.model()?;
/// assert_eq!(model.problems()[0].node, "soft");
/// let faces = std::thread::spawn(move || model.parts()[0].names(tugcad::Kind::Face));
/// assert_eq!(faces.join().unwrap().len(), 6);
/// # Ok::<(), tugcad::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    parts: Arc<[Part]>,
    problems: Arc<[Problem]>,
    pub(crate) snapshot: Arc<Snapshot>,
}

/// A solid that no step consumes. It is cheap to clone.
///
/// In a drag's frame that is not [exact](crate::Frame::is_exact), its measures are estimates from an
/// earlier frame.
#[derive(Clone)]
pub struct Part {
    pub(crate) shown: Arc<Shown>,
    snapshot: Arc<Snapshot>,
}

impl Model {
    pub(crate) fn exact(snapshot: &Arc<Snapshot>) -> Self {
        Self::new(snapshot.parts.iter().map(Shown::from), snapshot)
    }

    pub(crate) fn new(parts: impl Iterator<Item = Shown>, snapshot: &Arc<Snapshot>) -> Self {
        Self {
            parts: parts.map(|shown| Part::new(shown, snapshot)).collect(),
            problems: snapshot.problems.iter().map(Problem::of).collect(),
            snapshot: snapshot.clone(),
        }
    }

    /// The parts, in the document's order.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The part with this id or [identity](Part::identity), or that this solid went into.
    pub fn part(&self, id: &str) -> Option<&Part> {
        let with_id = |id: &str| self.parts.iter().find(|part| part.id() == id);
        let consumer = || with_id(&self.snapshot.resolved.part_of(id).ok()?.0);
        let same = || self.parts.iter().find(|part| part.identity() == id);
        with_id(id).or_else(consumer).or_else(same)
    }

    pub(crate) fn existing_part(&self, id: &str) -> Result<&Part> {
        let known = self.parts.iter().map(|part| part.id().as_str());
        self.part(id).ok_or_else(|| Error::not_found("part", id, known))
    }

    /// The steps that failed. Each passes its input on, so the parts are still whole.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl Part {
    pub(crate) fn new(shown: Shown, snapshot: &Arc<Snapshot>) -> Self {
        Self { shown: Arc::new(shown), snapshot: snapshot.clone() }
    }

    /// Its id: that of its last step, after those of the sub-assemblies that hold it, as `arm/jaw`.
    pub fn id(&self) -> &Id {
        Id::of(&self.shown.part.id)
    }

    /// What it is known by while steps are added and removed, which change its id. This is the id of
    /// the solid that its history starts from, and no other part of the model has it.
    pub fn identity(&self) -> Id {
        Id(tugcad_design::identity(&self.snapshot.resolved, &self.shown.part))
    }

    /// The solid that it shows, to select from and build on.
    pub fn solid(&self) -> Solid {
        Solid(Id(self.shown.part.node.clone()))
    }

    /// What the user calls it.
    pub fn label(&self) -> &str {
        &self.shown.part.label
    }

    /// Its colour in sRGB, if it has one.
    pub fn color(&self) -> Option<[f32; 3]> {
        self.shown.part.color
    }

    /// Whether it is to be left out of pictures. It cannot be picked then.
    pub fn is_hidden(&self) -> bool {
        self.shown.part.hidden
    }

    /// Whether it is a closed solid that passes OpenCASCADE's check, in a model that was
    /// [checked](crate::Detail::checked).
    pub fn is_valid(&self) -> Option<bool> {
        self.shown.part.solid.valid
    }

    /// Its volume.
    pub fn volume(&self) -> f64 {
        self.shown.part.solid.volume
    }

    /// Its area.
    pub fn area(&self) -> f64 {
        self.shown.part.solid.area
    }

    /// The lowest and the highest corner of its box in the world.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        [self.shown.part.bounds.min.into(), self.shown.part.bounds.max.into()]
    }

    /// The columns of the matrix that takes its mesh to the world.
    pub fn placement(&self) -> [[f64; 4]; 4] {
        self.shown.placement.to_homogeneous().into()
    }

    /// How many faces, edges or vertices it has.
    pub fn count(&self, kind: Kind) -> usize {
        tugcad_naming::Entities::count(&*self.shown.part.solid, kind.inner())
    }

    /// Its faces, edges or vertices. The edges include seams, and the empty ones at poles.
    pub fn entities(&self, kind: Kind) -> Vec<Entity> {
        let all = self.shown.part.solid.entities().filter(|entity| entity.kind == kind.inner());
        all.map(|entity| Entity::new(self, entity)).collect()
    }

    /// The persistent name of each of those.
    pub fn names(&self, kind: Kind) -> Vec<Name> {
        self.entities(kind).iter().map(Entity::name).collect()
    }

    /// The entities that a name means: one, several if it was split, or none if it is gone.
    pub fn resolve(&self, name: &Name) -> Vec<Entity> {
        let found = self.shown.part.solid.resolve(&name.0).into_iter();
        found.map(|entity| Entity::new(self, entity)).collect()
    }

    /// For each of some of its entities, the targets that a drag would change, or an
    /// [`Error::Drag`] that says why none does. Asking for many at once is faster.
    pub fn targets(&self, entities: &[Entity], rules: &RuleSet) -> Vec<Result<Vec<String>>> {
        if entities.iter().any(|entity| !entity.part().is_same(self)) {
            let foreign = Error::invalid(format!("an entity is not of this `{}`", self.id()));
            return vec![Err(foreign); entities.len()];
        }
        let entities: Vec<_> = entities.iter().map(|entity| entity.inner).collect();
        let found = rules.inner().targets(&self.snapshot, &self.shown.part, &entities).into_iter();
        let public = found.map(|targets| match targets {
            Ok(targets) => Ok(targets.iter().map(ToString::to_string).collect()),
            Err(DragError::Immovable { cause, .. }) => Err(Error::Drag(cause)),
            Err(other) => Err(Error::Drag(other.to_string())),
        });
        public.collect()
    }

    /// Changes when [`Part::mesh`] does, so that a host need upload nothing else.
    pub fn mesh_id(&self) -> u128 {
        self.shown.id()
    }

    /// Copies out its triangles and edges, in its own frame.
    pub fn mesh(&self) -> Mesh {
        let solid = &self.shown.part.solid;
        Mesh::of(&self.shown, 0..solid.faces.len(), 0..solid.edges.len())
    }

    /// Whether the two number their entities alike, and stand in one place.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let key = |part: &Self| (part.shown.part.solid.id, part.shown.placement);
        self.id() == other.id() && key(self) == key(other)
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut model = out.debug_struct("Model");
        model.field("parts", &self.parts).field("problems", &self.problems).finish()
    }
}

impl std::fmt::Debug for Part {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut part = out.debug_struct("Part");
        part.field("id", self.id()).field("volume", &self.volume()).finish_non_exhaustive()
    }
}
