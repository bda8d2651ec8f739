//! Fuse, cut and common.

use super::prelude::*;
use crate::Op;
use crate::evaluate::{Labels, item};
use occt::{Item, Made, Origin};

/// Two solids fused, cut or intersected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Boolean {
    /// The first solid.
    pub a: Id,
    /// The second: for a cut, what is taken away.
    pub b: Id,
    /// Leaves apart the faces that come to lie side by side on one surface.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep_splits: bool,
}

fields!(Boolean: a, b);

impl Boolean {
    /// Of two solids, welding what comes to lie flush.
    pub fn new(a: impl Into<Id>, b: impl Into<Id>) -> Self {
        Self { a: a.into(), b: b.into(), keep_splits: false }
    }
}

impl Operation for Boolean {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        Value::solid(Combination::of(&scope.node().op).ok_or("it is no boolean")?)
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.a, &self.b]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) enum Combination {
    Cut { unify: bool },
    Fuse { unify: bool },
    Common { unify: bool },
}

impl Combination {
    pub(crate) fn of(op: &Op) -> Option<Self> {
        match op {
            Op::Cut(cut) => Some(Self::Cut { unify: !cut.keep_splits }),
            Op::Fuse(fuse) => Some(Self::Fuse { unify: !fuse.keep_splits }),
            Op::Common(common) => Some(Self::Common { unify: !common.keep_splits }),
            _ => None,
        }
    }
}

impl Plan for Combination {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], shop: &Shop<'_>) -> Outcome<Body> {
        combine(*self, &inputs[0], &[(id, &inputs[1])], shop)
    }
}

/// Applies tools to a base at once. What each makes is labelled with the step beside it.
pub(crate) fn combine(
    combination: Combination,
    base: &Body,
    tools: &[(&Id, &Body)],
    shop: &Shop<'_>,
) -> Outcome<Body> {
    let (operation, unify) = match combination {
        Combination::Cut { unify } => (occt::Operation::Cut, unify),
        Combination::Fuse { unify } => (occt::Operation::Fuse, unify),
        Combination::Common { unify } => (occt::Operation::Common, unify),
    };
    let unify = unify && shop.merges;
    let options = occt::Options { unify, local: shop.shortcuts, cancel: Some(shop.cancel) };
    let shapes: Vec<_> = tools.iter().map(|(_, tool)| tool.shape.clone()).collect();
    let made = occt::boolean(operation, &base.shape, &shapes, options)?;
    if made.shape.count(occt::Kind::Face) == 0 {
        return Err("it leaves nothing: the result is empty".into());
    }
    let inputs: Vec<_> = [base].into_iter().chain(tools.iter().map(|(_, tool)| *tool)).collect();
    let steps: Vec<_> = tools.iter().map(|(step, _)| *step).collect();
    let meeting = Meeting { made: &made, inputs: &inputs, steps: &steps };
    let body = Body::from_rule(made.shape.clone(), &inputs, steps[0], |entity, so_far| {
        meeting.label(entity, so_far)
    });
    let added = if operation == occt::Operation::Fuse { inputs.len() } else { 1 };
    Ok(body.within(&inputs[..added]))
}

/// Labels from the result's own topology rather than from what OpenCASCADE says generated what, so
/// that they are the same however many tools are applied at once.
struct Meeting<'a> {
    made: &'a Made,
    inputs: &'a [&'a Body],
    steps: &'a [&'a Id],
}

impl Meeting<'_> {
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
        Some(Label::new(
            *b"EI",
            [first.1.into(), second.1.into()],
            self.step(first.0.max(second.0)),
        ))
    }

    fn piercing(&self, vertex: usize) -> Option<Label> {
        let topology = self.made.shape.topology();
        let edges =
            self.origins(topology.edges_of_vertex(vertex).iter().map(|&edge| Item::edge(edge)));
        let faces = self.origins(topology.faces_of_vertex(vertex).into_iter().map(Item::face));
        edges.iter().find_map(|&(input, edge)| {
            let &(other, face) = faces.iter().find(|(other, _)| *other != input)?;
            let arguments = [edge.into(), face.into(), usize::from(input == 0).into()];
            Some(Label::new(*b"VI", arguments, self.step(input.max(other))))
        })
    }

    /// `VE(E,op)`: where a new edge ends with no old edge there, as when it closes on itself.
    fn end(&self, vertex: usize, so_far: &Labels) -> Option<Label> {
        let edges = self.made.shape.topology().edges_of_vertex(vertex).iter();
        let edge = edges.map(|&edge| so_far.of(Entity::edge(edge))).min()?;
        let step =
            self.steps.iter().find(|&&step| step == edge.operation()).unwrap_or(&self.steps[0]);
        Some(Label::new(*b"VE", [edge.into()], step))
    }
}
