//! A B-rep with a label on every entity.

use super::alias::{Alias, respellings};
use crate::stopwatch::naming;
use nalgebra::{Isometry3, Point3, UnitQuaternion};
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};
use tugcad_model::{
    Blend, Bounds, Entity, Fault, Id, Kind, Label, Name, Outcome, Surface, Tag, Topology, Turns,
    along_own_axes, boundary, bounded, item, surface_of,
};
use tugcad_naming::{Directory, Entities};
use tugcad_occt::{self as occt, Item, Shape, ShapeWithHistory};

/// A shape whose every face, edge and vertex is labelled.
#[derive(Clone)]
pub(crate) struct Body {
    pub(crate) shape: Shape,
    pub(crate) labels: Arc<Labels>,
    pub(crate) blends: Arc<Vec<Blend>>,
    pub(crate) turns: Arc<Turns>,
    aliases: Arc<Vec<Alias>>,
    extent: OnceLock<Option<Bounds>>,
}

#[derive(Default)]
pub(crate) struct Labels {
    by_kind: [Vec<Label>; 3],
    directories: [OnceLock<Directory>; 3],
}

impl Labels {
    pub(crate) fn of(&self, entity: Entity) -> &Label {
        &self.by_kind[entity.kind as usize][entity.index]
    }

    pub(crate) fn all(&self, kind: Kind) -> &[Label] {
        &self.by_kind[kind as usize]
    }
}

impl Body {
    /// Labels a shape that `step` made of `inputs`: faces, then edges, then vertices.
    ///
    /// `rule` sees the labels given so far. Where it has none, a face is `FU(step)`, and an edge or
    /// vertex is `EF` or `VF` of the faces around it.
    pub(crate) fn from_rule(
        shape: Shape,
        inputs: &[&Body],
        step: &Id,
        mut rule: impl FnMut(Entity, &Labels) -> Option<Label>,
    ) -> Self {
        let mut labels = Labels::default();
        naming(|| {
            for kind in Kind::ALL {
                let count = shape.count(occt::Kind::ALL[kind as usize]);
                labels.by_kind[kind as usize].reserve_exact(count);
                for entity in (0..count).map(|index| Entity { kind, index }) {
                    let label = rule(entity, &labels).unwrap_or_else(|| {
                        by_faces_around(shape.topology(), &labels, entity, step)
                    });
                    labels.by_kind[kind as usize].push(label);
                }
            }
        });
        let blends = gather(inputs.iter().map(|input| &input.blends), Vec::is_empty);
        let turns = gather(inputs.iter().map(|input| &input.turns), Turns::is_empty);
        let aliases = gather(inputs.iter().map(|input| &input.aliases), Vec::is_empty);
        Self { shape, labels: Arc::new(labels), blends, turns, aliases, extent: OnceLock::new() }
    }

    /// As [`Body::from_rule`], but what was kept from `inputs` keeps its label, or is a weld of them.
    pub(crate) fn labelled(
        made: &ShapeWithHistory,
        inputs: &[&Body],
        step: &Id,
        mut rule: impl FnMut(Entity, &Labels) -> Option<Label>,
    ) -> Self {
        Self::from_rule(made.shape.clone(), inputs, step, |entity, so_far| {
            Self::kept_label(made, inputs, item(entity), |_| step).or_else(|| rule(entity, so_far))
        })
    }

    /// Labels a primitive by the mean of each entity's vertices.
    pub(crate) fn by_corners(
        shape: Shape,
        step: &Id,
        rule: impl Fn(Kind, Point3<f64>) -> Label,
    ) -> Self {
        Self::from_rule(shape.clone(), &[], step, |entity, _| {
            let topology = shape.topology();
            let ends = |&edge: &usize| topology.vertices_of_edge(edge).iter().copied();
            let corners: FxHashSet<usize> = match entity.kind {
                Kind::Face => topology.edges_of_face(entity.index).iter().flat_map(ends).collect(),
                Kind::Edge => ends(&entity.index).collect(),
                Kind::Vertex => [entity.index].into_iter().collect(),
            };
            let points = corners.iter().map(|&corner| shape.vertex_point(corner).coords);
            let sum: nalgebra::Vector3<f64> = points.sum();
            Some(rule(entity.kind, (sum / corners.len() as f64).into()))
        })
    }

    /// The label of what an item was before, or the weld of several. `step` gives the step that
    /// brought in an input.
    pub(crate) fn kept_label<'a>(
        made: &ShapeWithHistory,
        inputs: &[&Body],
        item: Item,
        step: impl Fn(usize) -> &'a Id,
    ) -> Option<Label> {
        let mut kept = made.kept(item).filter_map(|origin| {
            Some((origin.input, inputs.get(origin.input)?.label_of(origin.item)))
        });
        let first = kept.next()?;
        let Some(second) = kept.next() else { return Some(first.1.clone()) };
        let mut parts: Vec<_> = [first, second].into_iter().chain(kept).collect();
        parts.sort_unstable();
        let step = step(parts.last()?.0);
        parts.into_iter().map(|(_, label)| label.clone()).reduce(|weld, next| {
            match weld.constituents().contains(&&next) || weld == next {
                true => weld,
                false => Tag::WELD.on(weld.kind()).label([(&weld).into(), (&next).into()], step),
            }
        })
    }

    pub(crate) fn label(&self, entity: Entity) -> &Label {
        self.labels.of(entity)
    }

    pub(crate) fn label_of(&self, item: Item) -> &Label {
        &self.labels.by_kind[item.kind as usize][item.index]
    }

    /// The entities that a name means. `solid` is this body's id, for the complaint when none is.
    pub(crate) fn resolve(&self, solid: &Id, name: &Name) -> Outcome<Vec<Entity>> {
        let directory = naming(|| self.directory(name.kind()));
        let found = naming(|| self.find(name));
        if found.is_empty() {
            Err(Fault::gone(name, solid, directory.nearest(self, name)))
        } else {
            Ok(found)
        }
    }

    /// The numbers of the entities that some names mean, in an order that does not rest on them.
    pub(crate) fn resolve_all(
        &self,
        solid: &Id,
        names: &[Name],
        kind: Kind,
    ) -> Outcome<Vec<usize>> {
        let mut found = Vec::new();
        for name in names {
            if name.kind() != kind {
                return Err(format!("{name} is no {kind}").into());
            }
            found.extend(self.resolve(solid, name)?);
        }
        found.sort_by_key(|&entity| (self.label(entity), entity));
        found.dedup();
        Ok(found.into_iter().map(|entity| entity.index).collect())
    }

    pub(crate) fn has(&self, name: &Name) -> bool {
        !self.find(name).is_empty()
    }

    fn find(&self, name: &Name) -> Vec<Entity> {
        let directory = self.directory(name.kind());
        let mut found = directory.resolve(self, name);
        if found.is_empty() {
            let others = respellings(name, &self.aliases);
            found.extend(others.iter().flat_map(|other| directory.resolve(self, other)));
            found.sort_unstable();
            found.dedup();
        }
        found
    }

    fn directory(&self, kind: Kind) -> &Directory {
        self.labels.directories[kind as usize].get_or_init(|| Directory::new(self, kind))
    }

    /// A box that holds it, which may be loose.
    pub(crate) fn extent(&self) -> Option<Bounds> {
        *self.extent.get_or_init(|| self.shape.bounds())
    }

    /// Notes that it lies within some other bodies, which saves finding its box.
    pub(crate) fn within(self, others: &[&Body]) -> Self {
        let extent = others.iter().filter_map(|other| other.extent()).reduce(|a, b| a.union(&b));
        Self { extent: extent.into(), ..self }
    }

    pub(crate) fn with_blends(mut self, blends: Vec<Blend>) -> Self {
        Arc::make_mut(&mut self.blends).extend(blends);
        self
    }

    pub(super) fn with_aliases(self, aliases: Vec<Alias>) -> Self {
        Self { aliases: Arc::new(aliases), ..self }
    }

    /// What a face lies on. An imported spline that is really analytic counts as that.
    pub(crate) fn surface(&self, face: usize) -> Surface {
        let stored = self.shape.face_geometry(face);
        if stored != Surface::Spline || Tag::of(self.label(Entity::face(face))) != Tag::IMPORTED {
            return stored;
        }
        self.shape.canonical_surface(face).as_ref().and_then(surface_of).unwrap_or(stored)
    }

    /// The same body on other geometry, whose entities have the same numbers.
    pub(crate) fn reshaped(&self, shape: Shape) -> Self {
        // The labels' directories rank pieces by their places, so they are not shared.
        let labels = Labels { by_kind: self.labels.by_kind.clone(), ..Labels::default() };
        Self { shape, labels: Arc::new(labels), extent: OnceLock::new(), ..self.clone() }
    }

    /// The same body in another place.
    pub(crate) fn moved(&self, motion: &Isometry3<f64>) -> Self {
        let mut turns = self.turns.clone();
        if motion.rotation != UnitQuaternion::identity() {
            let steps: FxHashSet<_> =
                self.labels.by_kind.iter().flatten().map(Label::operation).collect();
            let turn =
                |step: &Id| motion.rotation * self.turns.get(step).copied().unwrap_or_default();
            turns = Arc::new(steps.into_iter().map(|step| (step.clone(), turn(step))).collect());
        }
        Self { shape: self.shape.moved(motion), turns, extent: OnceLock::new(), ..self.clone() }
    }

    /// A rough count of the bytes that it keeps alive.
    pub(crate) fn weight(&self) -> usize {
        const BYTES_FOR_AN_ENTITY: usize = 400;
        BYTES_FOR_AN_ENTITY * self.labels.by_kind.iter().map(Vec::len).sum::<usize>()
    }
}

pub(super) fn by_faces_around(
    topology: &Topology,
    labels: &Labels,
    entity: Entity,
    step: &Id,
) -> Label {
    if entity.kind == Kind::Face {
        return Tag::UNKNOWN.label([], step);
    }
    let faces = topology.faces_at(item(entity));
    let faces: Vec<_> =
        faces.into_iter().map(|face| labels.of(Entity::face(face)).into()).collect();
    Tag::EDGE_OF_FACES.on(entity.kind).label(faces, step)
}

/// Joins collections, sharing one where the rest are empty.
fn gather<'a, C>(all: impl Iterator<Item = &'a Arc<C>>, is_empty: fn(&C) -> bool) -> Arc<C>
where
    C: 'a + Clone + Default + IntoIterator + Extend<C::Item>,
{
    let joined = all.filter(|one| !is_empty(one)).cloned().reduce(|mut joined, one| {
        Arc::make_mut(&mut joined).extend(C::clone(&one));
        joined
    });
    joined.unwrap_or_default()
}

impl Entities for Body {
    fn count(&self, kind: Kind) -> usize {
        self.labels.all(kind).len()
    }

    fn label(&self, entity: Entity) -> &Label {
        self.labels.of(entity)
    }

    fn boundary(&self, entity: Entity) -> &[usize] {
        boundary(self.shape.topology(), entity)
    }

    fn bounded(&self, entity: Entity) -> &[usize] {
        bounded(self.shape.topology(), entity)
    }

    fn place(&self, entity: Entity) -> ([f64; 3], f64) {
        self.shape.mass(item(entity)).map_or(([0.0; 3], 0.0), |mass| {
            (along_own_axes(&self.turns, self.label(entity), mass.center), mass.size)
        })
    }
}
