//! Builds fuses, cuts and commons, and labels where their solids meet.

use super::Labels;
use super::prelude::*;
use occt::{Item, Origin, ShapeWithHistory};
use tugcad_model::ops::Combination;

impl Build for Combination {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        combine(*self, &inputs[0], &[(id, &inputs[1])], context)
    }
}

/// Applies tools to a base at once. What each makes is labelled with the step beside it.
pub(crate) fn combine(
    combination: Combination,
    base: &Body,
    tools: &[(&Id, &Body)],
    context: &BuildContext<'_>,
) -> BuildResult<Body> {
    let (operation, unify) = match combination {
        Combination::Cut { unify } => (occt::Operation::Cut, unify),
        Combination::Fuse { unify } => (occt::Operation::Fuse, unify),
        Combination::Common { unify } => (occt::Operation::Common, unify),
    };
    let unify = unify && context.merges;
    let options = occt::Options { unify, local: context.shortcuts, cancel: Some(context.cancel) };
    let inputs: Vec<_> = [base].into_iter().chain(tools.iter().map(|(_, tool)| *tool)).collect();
    let steps: Vec<_> = tools.iter().map(|(step, _)| *step).collect();
    let body = context.recalled(&(operation as u8, unify, &steps), &inputs, || {
        let shapes: Vec<_> = inputs.iter().map(|input| input.shape.clone()).collect();
        let made = occt::boolean(operation, &shapes[0], &shapes[1..], options)?;
        if made.shape.count(occt::Kind::Face) == 0 {
            return Err("it leaves nothing: the result is empty".into());
        }
        let labeller = Labeller { made: &made, inputs: &inputs, steps: &steps };
        let mut body = Body::from_rule(made.shape.clone(), &inputs, steps[0], |entity, so_far| {
            labeller.label(entity, so_far)
        });
        if operation == occt::Operation::Cut && body.blends.len() > base.blends.len() {
            // A tool's outer edges become the part's inner ones.
            let of_tools = &mut Arc::make_mut(&mut body.blends)[base.blends.len()..];
            of_tools.iter_mut().for_each(|blend| blend.convex = !blend.convex);
        }
        Ok((occt::Precedent::of_boolean(shapes, made), body))
    })?;
    let added = if operation == occt::Operation::Fuse { inputs.len() } else { 1 };
    Ok(body.within(&inputs[..added]))
}

/// Labels from the result's own topology rather than from what OpenCASCADE says generated what, so
/// that they are the same however many tools are applied at once.
struct Labeller<'a> {
    made: &'a ShapeWithHistory,
    inputs: &'a [&'a Body],
    steps: &'a [&'a Id],
}

impl Labeller<'_> {
    fn old(&self, origin: &Origin) -> &Label {
        self.inputs[origin.input].label_of(origin.item)
    }

    fn step(&self, input: usize) -> &Id {
        self.steps[input.saturating_sub(1)]
    }

    /// What the entities were before: those of the base first.
    fn origins(&self, items: impl IntoIterator<Item = Item>) -> Vec<(usize, &Label)> {
        let origins = items.into_iter().flat_map(|item| self.made.kept(item));
        let mut origins: Vec<_> = origins.map(|origin| (origin.input, self.old(origin))).collect();
        origins.sort_unstable();
        origins.dedup();
        origins
    }

    fn label(&self, entity: Entity, so_far: &Labels) -> Option<Label> {
        Body::kept_label(self.made, self.inputs, item(entity), |input| self.step(input)).or_else(
            || match entity.kind {
                Kind::Face => None,
                Kind::Edge => self.crossing(entity.index),
                Kind::Vertex => {
                    self.piercing(entity.index).or_else(|| self.end(entity.index, so_far))
                }
            },
        )
    }

    fn crossing(&self, edge: usize) -> Option<Label> {
        let faces = self.made.shape.topology().faces_of_edge(edge);
        let sides: Vec<_> = faces.iter().map(|&face| self.origins([Item::face(face)])).collect();
        let (first, second) = match &sides[..] {
            [one, other, ..] => {
                let pairs = [(one.first()?, other.last()?), (other.first()?, one.last()?)];
                pairs.into_iter().min_by_key(|(a, b)| (a.0 >= b.0, a.0, a.1))?
            }
            [only] => (only.first()?, only.last()?),
            [] => return None,
        };
        Some(
            Tag::INTERSECTION
                .label([first.1.into(), second.1.into()], self.step(first.0.max(second.0))),
        )
    }

    fn piercing(&self, vertex: usize) -> Option<Label> {
        let topology = self.made.shape.topology();
        let edges =
            self.origins(topology.edges_of_vertex(vertex).iter().map(|&edge| Item::edge(edge)));
        let faces = self.origins(topology.faces_of_vertex(vertex).into_iter().map(Item::face));
        edges.iter().find_map(|&(input, edge)| {
            let &(other, face) = faces.iter().find(|(other, _)| *other != input)?;
            let arguments = [edge.into(), face.into(), usize::from(input == 0).into()];
            Some(Tag::PIERCING.label(arguments, self.step(input.max(other))))
        })
    }

    /// `VE(E,op)`: where a new edge ends with no old edge there, as when it closes on itself.
    fn end(&self, vertex: usize, so_far: &Labels) -> Option<Label> {
        let edges = self.made.shape.topology().edges_of_vertex(vertex).iter();
        let edge = edges.map(|&edge| so_far.of(Entity::edge(edge))).min()?;
        let step =
            self.steps.iter().find(|&&step| step == edge.operation()).unwrap_or(&self.steps[0]);
        Some(Tag::EDGE_END.label([edge.into()], step))
    }
}
