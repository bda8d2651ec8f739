//! Shows on the model where a step has failed, and what could take a lost entity's place.

use nalgebra::Point3;
use tugcad_model::{Entity, Id, Kind, Label, Name, Part, Problem, Snapshot};

use super::{Pick, PickScene};
use crate::draw::Annotations;
use crate::scene::Style;
use crate::words::{kind_noun, title};

/// More marks than this hide the model.
const MAX_SHOWN: usize = 6;
const MAX_CANDIDATES: usize = 3;

/// An entity that a step has lost, as it was in the last model that had it.
#[derive(Debug)]
pub(super) struct Lost {
    name: Name,
    outline: Vec<Vec<Point3<f64>>>,
    center: Point3<f64>,
    spot: Point3<f64>,
}

impl Lost {
    fn find(name: &Name, before: &Snapshot) -> Option<Self> {
        // A blend has replaced the lost edge, and is found by the edge within its label.
        let replaces = |label: &Label| label.inner().any(|inner| inner == name.label());
        let (part, entity) = before.parts.iter().find_map(|part| {
            let blend = || part.solid.faces.iter().position(|face| replaces(&face.label));
            Some((part, part.solid.resolve(name).pop().or_else(|| blend().map(Entity::face))?))
        })?;
        let edges = match entity.kind {
            Kind::Face => part.solid.topology.edges_of_face(entity.index),
            Kind::Edge => std::slice::from_ref(&entity.index),
            Kind::Vertex => &[],
        };
        let line = |&edge: &usize| {
            part.solid.edges[edge].polyline.points.iter().map(|at| part.placement * at).collect()
        };
        Some(Self {
            name: name.clone(),
            outline: edges.iter().map(line).collect(),
            center: center(part, entity),
            spot: Pick::of_entity(part, entity).spot,
        })
    }
}

fn center(part: &Part, entity: Entity) -> Point3<f64> {
    part.placement * part.solid.measure(entity).center
}

impl PickScene {
    /// Notes where the entities that are newly lost were in `before`, and marks every failed step.
    pub(super) fn find_trouble(&mut self, before: &Snapshot) {
        let snapshot = self.snapshot.clone();
        let own = || snapshot.problems.iter().filter(|it| it.caused_by.is_none()).take(MAX_SHOWN);
        let gone = || own().filter_map(|problem| problem.reference.as_ref());
        self.lost.retain(|lost| gone().any(|name| *name == lost.name));
        for name in gone() {
            if self.lost(name).is_none() {
                self.lost.extend(Lost::find(name, before));
            }
        }
        let mut marks = Annotations::default();
        own().for_each(|problem| self.mark(problem, &mut marks));
        self.trouble = marks;
    }

    fn lost(&self, name: &Name) -> Option<&Lost> {
        self.lost.iter().find(|lost| lost.name == *name)
    }

    /// The entities of a name, on any part.
    fn pieces<'a>(&'a self, name: &'a Name) -> impl Iterator<Item = (&'a Part, Entity)> {
        let parts = self.snapshot.parts.iter();
        parts.flat_map(|part| part.solid.resolve(name).into_iter().map(move |it| (part, it)))
    }

    /// What a failed step still refers to, and where its lost entity was.
    fn mark(&self, problem: &Problem, marks: &mut Annotations) {
        let Some(node) = self.document.node(&problem.node) else { return };
        let mut at = None;
        let kept = node.references().into_iter().flat_map(|name| self.pieces(name));
        for (part, entity) in kept.filter(|(_, entity)| entity.kind != Kind::Face) {
            let pick = Pick::of_entity(part, entity);
            marks.pick(
                if problem.reference.is_some() { Style::Guide } else { Style::Problem },
                &pick,
            );
            at = Some(pick.spot);
        }
        if let Some(lost) = problem.reference.as_ref().and_then(|name| self.lost(name)) {
            lost.outline.iter().for_each(|line| marks.line(Style::Problem, line.iter().copied()));
            at = Some(lost.spot);
        }
        let row = crate::history::row_using(&self.document, node).unwrap_or(node);
        let name = title(&self.document, &row.id);
        let text = match &problem.reference {
            Some(gone) => format!("{name} lost its {}", kind_noun(gone.kind())),
            None => format!("{name} fails here"),
        };
        at.into_iter().for_each(|at| marks.text(Style::Problem, at, text.clone()));
    }

    /// What could take a lost entity's place: those nearest to it, or if its place was never seen,
    /// those of a like name first.
    pub fn candidates(&self, problem: &Problem) -> Annotations {
        let is_unseen = problem.reference.as_ref().and_then(|name| self.lost(name)).is_none();
        let alike =
            problem.candidates.iter().filter(|_| is_unseen).flat_map(|name| self.pieces(name));
        let alike = alike.map(|piece| (piece, ["Most alike", "Alike"]));
        let near = self.nearest(problem).into_iter().map(|piece| (piece, ["Nearest", "Near"]));
        let mut marks = Annotations::default();
        for ((part, entity), texts) in alike.chain(near) {
            let pick = Pick::of_entity(part, entity);
            let is_new = marks.picks.iter().all(|(_, known)| !known.is_same(&pick));
            if is_new && marks.picks.len() < MAX_CANDIDATES {
                marks.text(Style::Candidate, pick.spot, texts[marks.picks.len().min(1)]);
                marks.pick(Style::Candidate, &pick);
            }
        }
        marks
    }

    /// The entities that the failed step could use, by their distance from the lost one. In a file
    /// that was opened broken, a face that it bounded stands in for it.
    fn nearest(&self, problem: &Problem) -> Vec<(&Part, Entity)> {
        let (Some(gone), Some(node)) = (&problem.reference, self.document.node(&problem.node))
        else {
            return Vec::new();
        };
        let beside = |label: &Label| {
            self.pieces(&label.clone().into()).next().map(|(part, entity)| center(part, entity))
        };
        let place = self.lost(gone).map(|lost| lost.center);
        let Some(place) = place.or_else(|| gone.label().inner().find_map(beside)) else {
            return Vec::new();
        };
        let earlier = self.document.ancestors(node);
        let is_earlier = |step: &Id| earlier.contains(step) || self.document.node(step).is_none();
        let kept: Vec<_> = node.references().into_iter().map(Name::label).collect();
        let mut found: Vec<(&Part, Entity)> = Vec::new();
        for part in self.snapshot.parts.iter().filter(|part| !part.hidden) {
            let (solid, kind) = (&part.solid, gone.kind());
            let count = match kind {
                Kind::Face => solid.faces.len(),
                Kind::Edge => solid.edges.len(),
                Kind::Vertex => solid.vertices.len(),
            };
            let usable = (0..count).map(|index| Entity { kind, index }).filter(|entity| {
                (kind != Kind::Edge || solid.topology.is_border(entity.index))
                    && is_earlier(solid.label(*entity).operation())
                    && !kept.contains(&solid.label(*entity))
            });
            found.extend(usable.map(|entity| (part, entity)));
        }
        found.sort_by_cached_key(|&(part, entity)| (center(part, entity) - place).norm().to_bits());
        found.truncate(MAX_CANDIDATES);
        found
    }
}
