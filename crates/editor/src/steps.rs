//! From a picked thing to the part and the step of the history behind it.

use tugcad_model::{Entity, Id, Op, Part};

use crate::pick::PickScene;
use crate::pick::{Pick, Picked};

impl PickScene {
    /// The part that a thing is on, or that a step went into.
    pub fn part_of<'a>(&'a self, pick: &'a Pick) -> Option<&'a Part> {
        pick.part()
            .ok()
            .or_else(|| self.snapshot.part(&self.snapshot.resolved.part_of(pick.node()?).ok()?.0))
    }

    /// The node that stands for one part alone: in a sub-assembly, its member.
    pub fn own_node(&self, part: &Part) -> Id {
        let member = part.id.rsplit('/').next().filter(|_| part.id != part.root);
        member.map_or_else(|| part.root.clone(), Id::from)
    }

    /// The step that put a thing on its part, such as the cut that made a hole. None for what the
    /// part began with.
    pub fn feature_of(&self, pick: &Pick) -> Option<Id> {
        let maker = match &pick.thing {
            Picked::Entity(part, entity) => *part.solid.label(*entity).constituents().first()?,
            Picked::Node(id) => return self.feature_made_by(id),
            _ => return None,
        };
        self.feature_made_by(maker.operation())
    }

    /// The same, or else the step that the part began with.
    pub fn step_behind(&self, pick: &Pick) -> Option<Id> {
        match &pick.thing {
            Picked::Entity(part, entity) => {
                let face = Entity::face(*part.solid.faces_at(*entity).first()?);
                self.feature_of(pick).or_else(|| {
                    Some(part.solid.label(face).constituents().first()?.operation().clone())
                })
            }
            Picked::Part(part) => Some(part.node.clone()),
            Picked::Node(id) => self
                .document
                .node(id)
                .filter(|node| !node.op.is_constraint())
                .map(|node| node.id.clone()),
            _ => None,
        }
    }

    fn feature_made_by(&self, maker: &Id) -> Option<Id> {
        let inputs = |id: &Id| match self.document.node(id).map(|node| &node.op) {
            None | Some(Op::Group(_) | Op::Instance(_)) => Vec::new(),
            Some(op) => op.consumes(),
        };
        if !inputs(maker).is_empty() {
            return Some(maker.clone());
        }
        let later = |id: &&Id| self.snapshot.resolved.consumers(id).next();
        let way: Vec<_> =
            std::iter::successors(Some(maker), later).take(self.document.nodes().len()).collect();
        way.windows(2)
            .find(|pair| inputs(pair[1]).get(1) == Some(&pair[0]))
            .map(|pair| pair[1].clone())
    }
}
