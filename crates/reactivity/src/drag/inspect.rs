//! What a viewer may ask about the reading in use.

use super::{Drag, Value, changes, steering};
use crate::Freedom;
use crate::linear::{orthonormal, projected};
use crate::lists::distinct;
use crate::rules::targets;
use nalgebra::{Isometry3, Point3};
use tugcad_model::{Id, Op};

impl Drag {
    /// The held steps that the part does not show whole, since a boolean took them as its tool.
    pub fn tools(&self) -> Vec<Id> {
        let (resolved, document) = (self.resolved(), self.resolved().document());
        let is_tool = |step: &Id| {
            let mut consumers = resolved.consumers(step).filter_map(|id| document.node(id));
            consumers.any(|node| matches!(&node.op, Op::Cut(op) | Op::Fuse(op) | Op::Common(op) if op.b == *step))
        };
        let nodes = self.slots().into_iter().filter_map(|slot| slot.target.node().cloned());
        distinct(self.steps().into_iter().chain(nodes).filter(is_tool))
    }

    /// The curves that the first held step is made from.
    pub fn curves(&self) -> Vec<Id> {
        let step =
            self.steps().into_iter().next().and_then(|id| self.resolved().document().node(&id));
        let inputs = step.map(|step| step.inputs()).unwrap_or_default().into_iter();
        let profiles = inputs.filter_map(|id| self.resolved().profile(id));
        profiles
            .flat_map(|profile| profile.curves.iter().map(|c| c.id.clone()).collect::<Vec<_>>())
            .collect()
    }

    /// From the frame that those curves are resolved in to the world.
    pub fn sketch_frame(&self) -> Isometry3<f64> {
        let part = self.parts().iter().find(|shown| shown.part.id == self.names[0].0);
        let frame = part.zip(self.steps().first()).and_then(|(shown, step)| {
            Some(
                shown.placement
                    * self.resolved().placements(&shown.part.node, step).first()?.motion,
            )
        });
        frame.unwrap_or_default()
    }

    fn steps(&self) -> Vec<Id> {
        self.steering.readings.get(self.reading()).map(|way| way.steps.clone()).unwrap_or_default()
    }

    fn slots(&self) -> Vec<tugcad_model::Slot> {
        self.steering.readings.get(self.reading()).map(|way| way.slots.clone()).unwrap_or_default()
    }

    /// How the held spot may move under the reading in use.
    pub fn freedoms(&self) -> Vec<Freedom> {
        let way = self.steering.readings.get(self.reading());
        way.map(|way| way.reading.freedoms()).unwrap_or_default()
    }

    /// Where the held spot has got to.
    pub fn spot(&self) -> Point3<f64> {
        let freedoms = self.freedoms();
        let free = orthonormal(freedoms.iter().flat_map(Freedom::directions));
        let (start, hand) = (self.steering.hold.held()[0].spot, self.current().hand.translation);
        let hand = self.glided().and_then(|gliding| gliding.hand()).unwrap_or(hand);
        start + if free.is_empty() { hand } else { projected(&free, &hand) }
    }

    /// The numbers that the reading in use changes, the main one first.
    pub fn values(&self) -> Vec<Value> {
        let laid_out =
            || changes::values(self.slots(), self.steering.hold.resolved(), self.resolved());
        self.glided().and_then(|gliding| gliding.values()).unwrap_or_else(laid_out)
    }

    /// What each reading changes, best first. There are none while the rules wait for the worker.
    pub fn readings(&self) -> Vec<String> {
        let describe = |way: &steering::Way| {
            let mut names: Vec<_> = targets(&way.slots).iter().map(ToString::to_string).collect();
            if names.len() > 4 {
                let more = format!("{} more", names.len() - 3);
                names.splice(3.., [more]);
            }
            names.join(", ")
        };
        self.steering.readings.iter().map(describe).collect()
    }

    /// Which reading is in use: the first that can follow the hand, until one is chosen.
    pub fn reading(&self) -> usize {
        self.steering.chosen().unwrap_or(self.current().reading)
    }
}
