//! Where each entity of a result came from.

use crate::{Item, Kind, Shape, ffi};
use tugcad_geometry::Table;

/// How an entity of a result stands to one of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// It is that entity: whole, trimmed, split or welded to others.
    Kept,
    /// That entity swept it out, cut it, or gave way to it.
    Generated,
    /// It is that entity's copy at the start of a sweep.
    First,
    /// It is that entity's copy at the end of a sweep.
    Last,
}

/// One entity of one input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    /// Which input, as the operation numbers them.
    pub input: usize,
    /// The entity in that input.
    pub item: Item,
    /// What it has to do with the result's entity.
    pub relation: Relation,
}

impl Origin {
    /// This origin as seen from one step later.
    fn then(self, late: Self) -> Self {
        if late.relation == Relation::Kept {
            self
        } else {
            Self { relation: late.relation, ..self }
        }
    }
}

/// The origins of every entity of a result.
#[derive(Clone, Debug)]
pub struct History([Table<Origin>; 3]);

impl History {
    /// The origins of `item`, sorted and without repeats. There may be none.
    pub fn origins(&self, item: Item) -> &[Origin] {
        self.0[item.kind as usize].row(item.index)
    }
}

/// What an operation gives.
#[derive(Clone, Debug)]
pub struct ShapeWithHistory {
    /// The result.
    pub shape: Shape,
    /// Where its entities came from.
    pub history: History,
}

impl ShapeWithHistory {
    pub(crate) fn new(outcome: ffi::BuildResult) -> Self {
        let links = outcome.links.iter().map(|link| (link.result.into(), link.into()));
        Self::linked(Shape::new(outcome.shape), links.collect())
    }

    pub(crate) fn linked(shape: Shape, links: Vec<(Item, Origin)>) -> Self {
        let tables = Kind::ALL.map(|kind| {
            let of_kind = links.iter().filter(move |(item, _)| item.kind == kind);
            let pairs = of_kind.map(|&(item, origin)| (item.index, origin));
            Table::group(shape.count(kind), pairs).into_sets()
        });
        Self { shape, history: History(tables) }
    }

    /// `shape` as the result of doing nothing to it.
    pub fn unchanged(shape: &Shape) -> Self {
        let items = Kind::ALL.into_iter().flat_map(|kind| shape.items(kind));
        let links = items.map(|item| (item, Origin { input: 0, item, relation: Relation::Kept }));
        Self::linked(shape.clone(), links.collect())
    }

    /// The origins of `item`, sorted and without repeats. There may be none.
    pub fn origins(&self, item: Item) -> &[Origin] {
        self.history.origins(item)
    }

    /// The origins that `item` is a piece or a weld of.
    pub fn kept(&self, item: Item) -> impl Iterator<Item = &Origin> + Clone {
        self.origins(item).iter().filter(|origin| origin.relation == Relation::Kept)
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = (Item, Origin)> {
        Kind::ALL.into_iter().flat_map(|kind| {
            let pairs = self.history.0[kind as usize].pairs();
            pairs.map(move |(index, origin)| (Item { kind, index }, origin))
        })
    }

    /// The same shape, with each origin changed or dropped.
    pub(crate) fn with_origins(&self, change: impl Fn(Origin) -> Option<Origin>) -> Self {
        let links = self.links().filter_map(|(item, origin)| Some((item, change(origin)?)));
        Self::linked(self.shape.clone(), links.collect())
    }

    /// The same shape, with origins for its faces alone.
    pub(crate) fn of_faces_only(&self) -> Self {
        let links = self.links().filter(|(item, _)| item.kind == Kind::Face);
        Self::linked(self.shape.clone(), links.collect())
    }

    /// The result of `next`, whose one input was this shape, traced back to this one's inputs.
    pub fn then(&self, next: &Self) -> Self {
        next.traced(0, self)
    }

    /// Traces `input`, the last one, back through `earlier`, which made it. The inputs of
    /// `earlier` take the numbers from `input` on.
    pub fn traced(&self, input: usize, earlier: &Self) -> Self {
        let mut links = Vec::new();
        for (item, late) in self.links() {
            if late.input != input {
                links.push((item, late));
                continue;
            }
            let origins = earlier.origins(late.item).iter();
            links
                .extend(origins.map(|early| {
                    (item, Origin { input: input + early.input, ..early.then(late) })
                }));
        }
        Self::linked(self.shape.clone(), links)
    }

    /// Traces each input back through the step that made it. Those steps share their inputs.
    pub fn through(&self, earlier: &[&Self]) -> Self {
        let links = self.links().flat_map(|(item, late)| {
            earlier[late.input]
                .origins(late.item)
                .iter()
                .map(move |&early| (item, early.then(late)))
        });
        Self::linked(self.shape.clone(), links.collect())
    }

    /// Makes a boolean's history the same whichever way the work was done.
    ///
    /// What is kept is not generated as well. A new vertex comes from the edges that pierce there
    /// and the faces that they pierce. Failing all else, the faces around it generate an entity.
    pub(crate) fn normalized(self) -> Self {
        let topology = self.shape.topology();
        let mut links = Vec::new();
        for item in Kind::ALL.into_iter().flat_map(|kind| self.shape.items(kind)) {
            let origins = self.origins(item);
            let is_kept = self.kept(item).next().is_some();
            let pierces =
                |input| origins.iter().any(|o| o.input == input && o.item.kind == Kind::Edge);
            let counts = |origin: &&Origin| match origin.relation {
                Relation::Kept => true,
                _ => !is_kept && (origin.item.kind == Kind::Edge || !pierces(origin.input)),
            };
            links.extend(origins.iter().filter(counts).map(|&origin| (item, origin)));
            if item.kind == Kind::Face || !origins.is_empty() {
                continue;
            }
            let faces = topology.faces_at(item);
            let around = faces.iter().flat_map(|&face| self.kept(Item::face(face)));
            links.extend(
                around.map(|&origin| (item, Origin { relation: Relation::Generated, ..origin })),
            );
        }
        Self::linked(self.shape.clone(), links)
    }

    /// Adds the edges and vertices of `input` that OpenCASCADE lost track of, going by the faces
    /// around them.
    pub(crate) fn recover_kept(self, input: &Shape) -> Self {
        let (old, new) = (input.topology(), self.shape.topology());
        let edges = self.recover(
            input,
            Kind::Edge,
            |edge| new.faces_of_edge(edge).to_vec(),
            |face| old.edges_of_face(face).to_vec(),
            |edge| old.faces_of_edge(edge).to_vec(),
        );
        let corners = |face| {
            let edges = old.edges_of_face(face).iter();
            edges.flat_map(|&edge| old.vertices_of_edge(edge)).copied().collect()
        };
        let vertices = self.recover(
            input,
            Kind::Vertex,
            |vertex| new.faces_of_vertex(vertex),
            corners,
            |vertex| old.faces_of_vertex(vertex),
        );
        Self::linked(self.shape.clone(), self.links().chain(edges).chain(vertices).collect())
    }

    /// Pairs each orphan with the nearest old entity that lay between the very same faces.
    fn recover(
        &self,
        input: &Shape,
        kind: Kind,
        new_faces: impl Fn(usize) -> Vec<usize>,
        old_boundary: impl Fn(usize) -> Vec<usize>,
        old_faces: impl Fn(usize) -> Vec<usize>,
    ) -> Vec<(Item, Origin)> {
        let orphans = self.shape.items(kind).filter(|&item| self.origins(item).is_empty());
        let find = |item: Item| {
            let before = |face| Some(self.kept(Item::face(face)).next()?.item.index);
            let mut faces: Vec<_> =
                new_faces(item.index).into_iter().map(before).collect::<Option<_>>()?;
            faces.sort_unstable();
            let mut candidates = old_boundary(*faces.first()?);
            candidates.retain(|&index| old_faces(index) == faces);
            candidates.dedup();
            if candidates.len() > 1 {
                let spot = self.shape.point_on(item).ok()?;
                let gap = |&index: &usize| {
                    input.distance(Item { kind, index }, &spot).unwrap_or(f64::MAX)
                };
                candidates.sort_by_cached_key(|index| gap(index).to_bits());
            }
            let old = Item { kind, index: *candidates.first()? };
            Some((item, Origin { input: 0, item: old, relation: Relation::Kept }))
        };
        orphans.filter_map(find).collect()
    }
}
