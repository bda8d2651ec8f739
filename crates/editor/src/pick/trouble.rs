//! Shows on the model where a step has failed.

use tugcad_model::{Kind, Snapshot};

use super::{Pick, PickScene};
use crate::draw::Annotations;
use crate::scene::Style;
use crate::words::{kind_noun, title};

/// More marks than this hide the model.
const MAX_SHOWN: usize = 6;

impl PickScene {
    /// What each failed step still refers to, and where it was in `before`, the last model in which it worked.
    pub(super) fn mark_trouble(&self, before: &Snapshot) -> Annotations {
        let mut marks = Annotations::default();
        let own = self.snapshot.problems.iter().filter(|problem| problem.caused_by.is_none());
        for problem in own.take(MAX_SHOWN) {
            let Some(node) = self.document.node(&problem.node) else { continue };
            let mut at = None;
            for (part, name) in self
                .snapshot
                .parts
                .iter()
                .flat_map(|part| node.references().into_iter().map(move |name| (part, name)))
            {
                for entity in
                    part.solid.resolve(name).into_iter().filter(|it| it.kind != Kind::Face)
                {
                    let pick = Pick::of_entity(part, entity);
                    marks.pick(Style::Problem, &pick);
                    at = Some(pick.spot);
                }
            }
            for part in before.parts.iter().filter(|_| problem.reference.is_some()) {
                // A blend has replaced the lost edge, and is found by the edge within its label.
                let is_lost = |label: &tugcad_model::Label| {
                    problem.reference.iter().any(|gone| {
                        label == gone.label() || label.inner().any(|it| it == gone.label())
                    })
                };
                for (index, _) in
                    part.solid.faces.iter().enumerate().filter(|(_, face)| is_lost(&face.label))
                {
                    for &edge in part.solid.topology.edges_of_face(index) {
                        marks.line(
                            Style::Problem,
                            part.solid.edges[edge]
                                .polyline
                                .points
                                .iter()
                                .map(|at| part.placement * at),
                        );
                    }
                    at = Some(Pick::of_entity(part, tugcad_model::Entity::face(index)).spot);
                }
            }
            let name = title(&self.document, &problem.node);
            let text = match &problem.reference {
                Some(gone) => format!("{name} lost its {}", kind_noun(gone.kind())),
                None => format!("{name} fails here"),
            };
            at.into_iter().for_each(|at| marks.text(Style::Problem, at, text.clone()));
        }
        marks
    }
}
