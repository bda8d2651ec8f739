//! Builds our document from a file's objects, one checked step at a time.

mod attachment;
mod attachment_modes;
mod attempt;
mod fields;
mod finish;
mod frames;
mod freeze;
mod matching;
mod parameters;
mod placed_solid;
mod shapes;
mod sketch;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::{Document, Evaluator, Id, Node, Op};

pub(super) use self::attempt::Ambiguity;
pub(super) use self::fields::{Fields, formula, vector};
pub(super) use self::frames::PlaneNode;
pub(super) use self::placed_solid::{EntityShape, PlacedEntity, PlacedSolid};
use self::shapes::ShapeCache;
pub(super) use self::sketch::{Item, Sketch};
use super::error::Reason;
use super::file::{Appearances, Archive, Link, Model, Object};
use super::formula::Formulas;
use super::origin::Origins;
use super::project::Linking;
use super::tree::{Tree, is_link, is_part_container, makes_solid};
use super::{ReadError, Translation, steps};
use crate::Progress;

/// Everything that was read from the archive.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub model: &'a Model<'a>,
    pub archive: &'a Archive<'a>,
    pub tree: &'a Tree<'a>,
    pub formulas: &'a Formulas<'a>,
    pub appearances: &'a Appearances,
    pub linking: &'a Linking<'a>,
}

/// What a solid object became.
#[derive(Debug, Clone)]
pub struct Step {
    /// The node that has the object's shape.
    pub solid: Id,
    /// What the step added or took away, for a pattern to repeat.
    pub tools: Vec<Tool>,
}

#[derive(Debug, Clone)]
pub struct Tool {
    pub solid: Id,
    pub adds: bool,
}

impl From<Id> for Step {
    fn from(solid: Id) -> Self {
        Self { solid, tools: Vec::new() }
    }
}

/// What has been built so far. A failed attempt at a step restores a copy of it.
#[derive(Clone, Default)]
struct Checkpoint<'a> {
    document: Document,
    planes: FxHashMap<&'a str, Id>,
    sketches: FxHashMap<&'a str, Rc<Sketch>>,
    warnings: Vec<String>,
}

pub struct Builder<'a, 'w> {
    pub file: File<'a>,
    shapes: ShapeCache<'a, 'w>,
    built: Checkpoint<'a>,
    origins: Origins,
    steps: FxHashMap<&'a str, Step>,
    /// Solids that only led up to a frozen step. Nothing may be attached to them, as they are dropped.
    superseded: FxHashSet<&'a str>,
    /// The finished solids, wherever they are held.
    parts: Vec<&'a Object<'a>>,
    ambiguities: attempt::Ambiguities,
    /// The objects whose attachments are being followed.
    attaching: Vec<&'a str>,
}

impl<'a, 'w> Builder<'a, 'w> {
    pub fn new(file: File<'a>, worker: &'w mut dyn Evaluator) -> Self {
        Self {
            file,
            shapes: ShapeCache::new(worker),
            built: Checkpoint { document: file.linking.library.clone(), ..Checkpoint::default() },
            origins: Origins::default(),
            steps: FxHashMap::default(),
            superseded: FxHashSet::default(),
            parts: Vec::new(),
            ambiguities: attempt::Ambiguities::default(),
            attaching: Vec::new(),
        }
    }

    pub fn run(mut self, progress: &mut dyn FnMut(Progress<'_>)) -> Result<Translation, ReadError> {
        for (name, value, variable) in self.file.formulas.parameters() {
            self.built.document.set_parameter(name, value);
            let place = (variable.object.to_owned(), variable.path.clone());
            self.origins.parameters.insert(name.clone(), place);
        }
        self.parts = self.find_parts();
        let opens = |object: &Object<'a>| !makes_solid(object) || steps::is_known(object);
        let mut order = self
            .file
            .tree
            .in_order(self.file.linking.wanted.as_ref().unwrap_or(&self.parts), opens);
        let stages = order.iter().flat_map(|object| object.links("Transformations"));
        let stages: FxHashSet<_> = stages.map(|link| link.object).collect();
        order.retain(|object| makes_solid(object) && !stages.contains(object.name));
        for (done, object) in order.iter().enumerate() {
            progress(Progress { done, total: order.len(), step: object.label() });
            self.build(object);
            self.shapes.take_failure()?;
        }
        self.shapes.take_failure()?;
        Ok(self.finish())
    }

    /// The objects that hold a solid which no other uses up.
    fn find_parts(&mut self) -> Vec<&'a Object<'a>> {
        let File { model, tree, .. } = self.file;
        let mut solids: Vec<_> =
            model.objects.iter().filter(|object| makes_solid(object)).collect();
        solids.retain(|object| self.may_hold_solid(object));
        // A binder that only looks at a body leaves it a part, unless the user has hidden it.
        let binders = solids.iter().filter(|object| object.kind.ends_with("ShapeBinder"));
        let bound = binders
            .flat_map(|binder| binder.links("Support"))
            .filter_map(|link| model.get(link.object));
        let put_away = bound.filter(|source| self.file.appearances.is_hidden(source));
        let inputs = solids.iter().flat_map(|object| tree.consumed(object)).chain(put_away);
        let consumed: FxHashSet<_> = inputs.map(|object| object.name).collect();
        solids.retain(|object| !consumed.contains(object.name) && !tree.is_in_body(object));
        solids
    }

    fn may_hold_solid(&mut self, object: &'a Object<'a>) -> bool {
        if is_link(object) || is_part_container(object) {
            return true;
        }
        // A file can be saved before its steps were ever computed.
        self.holds_solid(object).unwrap_or_else(|| {
            steps::is_known(object)
                || object.file("Shape").is_some_and(|entry| !self.file.archive.has(entry))
        })
    }

    pub fn object(&self, link: Link<'_>) -> Result<&'a Object<'a>, Reason> {
        let gone = || format!("it refers to {}, which is not in the file", link.object).into();
        self.file.model.get(link.object).ok_or_else(gone)
    }

    /// What an earlier solid object became.
    pub fn step(&self, object: &str) -> Result<&Step, Reason> {
        self.steps
            .get(object)
            .ok_or_else(|| format!("it needs {object}, which holds no solid").into())
    }

    /// The node of the solid that a link property points at.
    pub fn solid(&self, object: &Object<'a>, property: &str) -> Result<Id, Reason> {
        Ok(self.step(required(object, property)?.object)?.solid.clone())
    }

    /// The finished solids that a part container holds directly.
    pub fn parts_in(&self, container: Option<&Object>) -> Vec<&'a Object<'a>> {
        let inside = |part: &&'a Object<'a>| {
            self.file.tree.container(part).map(|outer| outer.name) == container.map(|own| own.name)
        };
        self.parts.iter().copied().filter(inside).collect()
    }

    pub fn fields(&self, object: &'a Object<'a>) -> Fields<'a> {
        Fields::new(object, self.file.formulas)
    }

    /// Adds a node whose id is its object's name, with `suffix` after an underscore if not empty.
    pub fn add(&mut self, fields: Fields<'a>, suffix: &str, op: Op) -> Result<Id, Reason> {
        let object = fields.object;
        let mut id = if suffix.is_empty() {
            object.name.into()
        } else {
            format!("{}_{suffix}", object.name)
        };
        while tugcad_model::is_built_in(&id)
            || (id != object.name && self.file.model.get(&id).is_some())
        {
            id.push('_');
        }
        let mut node = Node::new(self.built.document.fresh_id(&id), op).at(fields.location);
        node.source = object.name.into();
        if suffix.is_empty() {
            node.label = Some(object.label().to_owned()).filter(|label| label != object.name);
        }
        let id = self.built.document.add(node).map_err(|error| error.to_string())?;
        self.origins.nodes.insert(id.clone(), fields.origin);
        Ok(id)
    }

    /// Adds a node none of whose numbers is a property of its object.
    pub fn add_plain(
        &mut self,
        object: &'a Object<'a>,
        suffix: &str,
        op: Op,
    ) -> Result<Id, Reason> {
        self.add(self.fields(object), suffix, op)
    }

    pub fn node(&self, id: &Id) -> Option<&Node> {
        self.built.document.node(id)
    }

    pub fn edit(&mut self, id: &Id, change: impl FnOnce(&mut Node)) {
        // Every id here was returned by `add`, so the node is there.
        let _ = self.built.document.edit_node(id, change);
    }

    /// Orders solid objects as they were built.
    pub fn rank(&self, object: &Object) -> Option<usize> {
        let solid = &self.steps.get(object.name)?.solid;
        self.built.document.nodes().position(|node| node.id == *solid)
    }

    pub fn remove(&mut self, id: &Id) {
        self.built.document.retain(|node| node.id != *id);
    }

    pub fn warn(&mut self, object: &str, message: impl Into<String>) {
        self.built.warnings.push(format!("{object}: {}", message.into()));
    }
}

/// The reference in a property that the step cannot do without.
pub fn required<'a>(object: &Object<'a>, property: &str) -> Result<Link<'a>, Reason> {
    object.link(property).ok_or_else(|| format!("its {property} is not set").into())
}
