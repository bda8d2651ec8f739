//! From entities to their names, and back.

use crate::name::Neighbours;
use crate::{Entity, Id, Kind, Label, Name, Tag, ranking};
use std::collections::{BTreeSet, HashMap};

/// More neighbours make a name sturdier, and longer.
const MAX_NEIGHBOURS: usize = 4;
const MAX_CANDIDATES: usize = 3;

/// What naming needs to know of a solid.
pub trait Entities {
    /// How many entities of a kind it has.
    fn count(&self, kind: Kind) -> usize;
    /// An entity's label.
    fn label(&self, entity: Entity) -> &Label;
    /// The edges of a face, the vertices of an edge, and nothing for a vertex.
    fn boundary(&self, entity: Entity) -> &[usize];
    /// The faces of an edge, the edges of a vertex, and nothing for a face.
    fn bounded(&self, entity: Entity) -> &[usize];
    /// An entity's centroid along the axes of the operation that made it, and its area or length.
    fn place(&self, entity: Entity) -> ([f64; 3], f64);

    /// The faces that an entity touches: across a face's edges, along an edge and at its ends, or
    /// around a vertex.
    fn faces_around(&self, entity: Entity) -> Vec<usize> {
        let edges = match entity.kind {
            Kind::Face => self.boundary(entity).to_vec(),
            Kind::Vertex => self.bounded(entity).to_vec(),
            Kind::Edge => {
                let ends = self.boundary(entity).iter();
                ends.flat_map(|&end| self.bounded(Entity::vertex(end))).copied().collect()
            }
        };
        let faces = edges.into_iter().flat_map(|edge| self.bounded(Entity::edge(edge))).copied();
        let mut faces: Vec<_> = faces.filter(|&face| Entity::face(face) != entity).collect();
        faces.sort_unstable();
        faces.dedup();
        faces
    }
}

/// An index of one kind of a solid's entities by label. Pass its methods the solid it was made from.
#[derive(Debug)]
pub struct Directory {
    shelves: HashMap<Shelf, Vec<Entity>>,
}

/// What no weld inside a label can change.
type Shelf = ([u8; 2], Id, Option<Id>);

fn shelf(label: &Label) -> Shelf {
    (*label.tag(), label.operation().clone(), label.word().cloned())
}

impl Directory {
    /// Indexes the entities of one kind.
    pub fn new(solid: &dyn Entities, kind: Kind) -> Self {
        let mut shelves: HashMap<Shelf, Vec<Entity>> = HashMap::new();
        for entity in (0..solid.count(kind)).map(|index| Entity { kind, index }) {
            for label in solid.label(entity).constituents() {
                shelves.entry(shelf(label)).or_default().push(entity);
            }
        }
        Self { shelves }
    }

    /// The name that means this entity and no other.
    pub fn name(&self, solid: &dyn Entities, entity: Entity) -> Name {
        let mut name = Name::from(solid.label(entity).clone());
        let pieces = self.pieces(solid, &name.label);
        if pieces.len() > 1 {
            name.neighbours = telling_neighbours(solid, &pieces, entity);
            name.ranks = ranking::ranks_of(solid, beside(solid, pieces, &name), entity);
        }
        name
    }

    /// The entities that a name means: one, several if it was split, or none if it is gone.
    pub fn resolve(&self, solid: &dyn Entities, name: &Name) -> Vec<Entity> {
        let pieces = beside(solid, self.pieces(solid, &name.label), name);
        if pieces.is_empty() { pieces } else { ranking::apply(solid, pieces, &name.ranks) }
    }

    /// The names most like one that is gone, best first.
    pub fn nearest(&self, solid: &dyn Entities, name: &Name) -> Vec<Name> {
        let wanted = name.label.words();
        let kind = name.kind();
        let mut scored: Vec<_> = (0..solid.count(kind))
            .map(|index| {
                let entity = Entity { kind, index };
                let label = solid.label(entity);
                let theirs = label.words();
                let shared = wanted.intersection(&theirs).count() as f64;
                let likeness = shared / wanted.union(&theirs).count() as f64;
                let same_tag = f64::from(label.tag() == name.label.tag());
                (likeness * (1.0 + 0.5 * same_tag), label, entity)
            })
            .filter(|(score, ..)| *score > 0.0)
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(b.1)));
        scored
            .into_iter()
            .take(MAX_CANDIDATES)
            .map(|(.., entity)| self.name(solid, entity))
            .collect()
    }

    /// Every entity that carries a label, seen through welds.
    fn pieces(&self, solid: &dyn Entities, label: &Label) -> Vec<Entity> {
        let shelves = label.constituents().into_iter().filter_map(|c| self.shelves.get(&shelf(c)));
        let mut pieces: Vec<Entity> = shelves.flatten().copied().collect();
        pieces.sort_unstable();
        pieces.dedup();
        pieces.retain(|&piece| solid.label(piece).overlaps(label));
        if label.is_weld() && pieces.iter().any(|&piece| solid.label(piece).covers(label)) {
            pieces.retain(|&piece| solid.label(piece).covers(label));
        }
        if pieces.is_empty() { edges_between(solid, label) } else { pieces }
    }
}

/// An edge named for its two faces is the same edge when another step comes to make it.
fn edges_between(solid: &dyn Entities, label: &Label) -> Vec<Entity> {
    let (Tag::INTERSECTION | Tag::EDGE_OF_FACES, [one, other]) =
        (Tag::of(label), &label.inner().collect::<Vec<_>>()[..])
    else {
        return Vec::new();
    };
    let is = |face: usize, label: &Label| solid.label(Entity::face(face)).overlaps(label);
    let edges = (0..solid.count(Kind::Edge)).map(Entity::edge);
    edges
        .filter(|&edge| match *solid.bounded(edge) {
            [a, b] => (is(a, one) && is(b, other)) || (is(a, other) && is(b, one)),
            _ => false,
        })
        .collect()
}

fn neighbours(solid: &dyn Entities, entity: Entity) -> BTreeSet<&Label> {
    let faces = solid.faces_around(entity).into_iter();
    faces.flat_map(|face| solid.label(Entity::face(face)).constituents()).collect()
}

fn touches(around: &BTreeSet<&Label>, label: &Label) -> bool {
    around.contains(label) || around.iter().any(|face| face.overlaps(label))
}

fn telling_neighbours(solid: &dyn Entities, pieces: &[Entity], entity: Entity) -> Neighbours {
    let others = pieces.iter().filter(|&&piece| piece != entity);
    let others: Vec<_> = others.map(|&piece| neighbours(solid, piece)).collect();
    let sharers = |label| others.iter().filter(|around| touches(around, label)).count();
    let mut mine: Vec<_> = neighbours(solid, entity).into_iter().map(|l| (sharers(l), l)).collect();
    // All pieces of one edge lie between the same two faces, so those cannot tell them apart.
    mine.retain(|&(sharers, _)| sharers < others.len() || entity.kind == Kind::Face);
    // Prefer faces that a step made directly: their labels survive more edits than derived ones.
    mine.sort_by_key(|&(sharers, label)| (sharers, label.inner().count()));
    let (own, shared) = mine.split_at(mine.partition_point(|(sharers, _)| *sharers == 0));
    let first = |labels: &[(usize, &Label)]| {
        labels.iter().take(MAX_NEIGHBOURS).map(|&(_, label)| label.clone()).collect()
    };
    Neighbours { own: first(own), shared: first(shared) }
}

/// The pieces that have all of a name's neighbours, or failing that, the surest of them.
fn beside(solid: &dyn Entities, pieces: Vec<Entity>, name: &Name) -> Vec<Entity> {
    if name.neighbours.is_empty() {
        return pieces;
    }
    let Neighbours { own, shared } = &name.neighbours;
    let around: Vec<_> = pieces.iter().map(|&piece| neighbours(solid, piece)).collect();
    let is_still_own =
        |label: &&Label| around.iter().filter(|one| touches(one, label)).count() == 1;
    let still_own: Vec<_> = own.iter().filter(is_still_own).collect();
    let fit = |around: &BTreeSet<&Label>| {
        let has_all = |labels: &[Label]| labels.iter().all(|label| touches(around, label));
        let has_all_own = !own.is_empty() && has_all(own);
        // A piece that was split hands its own neighbours out among the new ones.
        let is_heir = has_all_own || still_own.iter().any(|label| touches(around, label));
        if has_all(own) && has_all(shared) { 2 } else { usize::from(is_heir) }
    };
    let fits: Vec<_> = around.iter().map(fit).collect();
    let best = fits.iter().copied().max().unwrap_or(0).max(1);
    pieces.into_iter().zip(fits).filter(|&(_, fit)| fit == best).map(|(piece, _)| piece).collect()
}
