//! Reads laid-out nodes, and remembers which, so that only what read a change is laid out again.

use super::{Axis, Carrier, Entry, Layout, PlaneCurve, PlanePoint, Profile, Value, datums};
use crate::fault::{Fault, Outcome};
use crate::{Curve, Label};
use nalgebra::Isometry3;
use std::cell::RefCell;
use std::sync::Arc;

/// No more ways from a step to a solid are followed, however often the history forks and joins.
const MOST_PLACEMENTS: usize = 8;

/// Where a step's own frame is in a later solid's own frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// From the step's frame, before its location, to the solid's, before its.
    pub motion: Isometry3<f64>,
    /// Whether the step's inside is the solid's outside, as for a cut's tool.
    pub inverted: bool,
}

impl Placement {
    /// One of the step's surfaces as it is in the solid.
    pub fn carry(&self, carrier: Carrier) -> Carrier {
        let carrier = carrier.moved(&self.motion);
        if self.inverted { carrier.inverted() } else { carrier }
    }
}

pub(crate) struct Lookup<'a> {
    pub(crate) layout: &'a Layout,
    reads: RefCell<Vec<usize>>,
}

macro_rules! getter {
    ($($name:ident: $variant:ident -> $type:ty;)*) => {$(
        pub(crate) fn $name(&self, id: &str) -> Outcome<$type> {
            match self.value(id)? {
                Value::$variant(value) => Ok(value),
                _ => Err(self.wrong_type(id, concat!("a ", stringify!($name)))),
            }
        }
    )*};
}

impl<'a> Lookup<'a> {
    pub(crate) fn new(layout: &'a Layout) -> Self {
        Self { layout, reads: RefCell::default() }
    }

    pub(super) fn into_reads(self) -> Vec<usize> {
        self.reads.into_inner()
    }

    pub(super) fn entry(&self, at: usize) -> &'a Entry {
        self.reads.borrow_mut().push(at);
        &self.layout.entries[at]
    }

    pub(crate) fn value(&self, id: &str) -> Outcome<Value> {
        let Some(at) = self.layout.position(id) else {
            return datums::built_in(id).ok_or_else(|| format!("there is no node `{id}`").into());
        };
        let id = &self.layout.document.nodes[at].id;
        self.entry(at).value.clone().map_err(|fault| fault.inherited_from(id))
    }

    pub(crate) fn wrong_type(&self, id: &str, wanted: &str) -> Fault {
        match self.layout.document.node(id) {
            Some(node) if node.suppressed => format!("`{id}` is suppressed"),
            Some(node) => format!("`{id}` is of type {}, not {wanted}", node.op.type_name()),
            None => format!("`{id}` is not {wanted}"),
        }
        .into()
    }

    getter! {
        plane: Plane -> Isometry3<f64>;
        point: Point -> PlanePoint;
        curve: Curve -> Arc<PlaneCurve>;
        profile: Profile -> Arc<Profile>;
    }

    /// An axis, a line taken as one, or a plane's normal through its origin.
    pub(crate) fn axis(&self, id: &str) -> Outcome<Axis> {
        match self.value(id)? {
            Value::Axis(axis) => return Ok(axis),
            Value::Plane(frame) => {
                let origin = frame.translation.vector.into();
                return Ok(Axis { origin, direction: frame * nalgebra::Vector3::z() });
            }
            Value::Curve(line) => {
                if let Curve::Line { from, to } = line.curve {
                    let direction = line.frame * (to - from).normalize();
                    return Ok(Axis { origin: line.frame * from, direction });
                }
            }
            _ => {}
        }
        Err(self.wrong_type(id, "a line or an axis"))
    }

    /// The position of a node that must be a solid. Its value is not read.
    pub(crate) fn solid(&self, id: &str) -> Outcome<usize> {
        let is_solid = |&at: &usize| self.layout.document.nodes[at].op.is_solid();
        self.layout.position(id).filter(is_solid).ok_or_else(|| self.wrong_type(id, "a solid"))
    }

    /// From a solid's own frame to the frame of whatever consumes it.
    pub(crate) fn location(&self, solid: &str) -> Outcome<Isometry3<f64>> {
        Ok(self.entry(self.solid(solid)?).location)
    }

    /// Each way in which `step` went into `solid`: usually one.
    pub(crate) fn placements(&self, solid: &str, step: &str) -> Vec<Placement> {
        let layout = self.layout;
        let (Some(goal), Some(start)) = (layout.position(solid), layout.position(step)) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        let mut stack = vec![(start, Placement { motion: Isometry3::identity(), inverted: false })];
        let mut patience = MOST_PLACEMENTS * layout.entries.len();
        while let Some((at, placement)) = stack.pop().filter(|_| found.len() < MOST_PLACEMENTS) {
            let (trunk, height) = layout.trunks[at];
            if trunk == layout.trunks[goal].0 {
                found.extend((height <= layout.trunks[goal].1).then_some(placement));
                continue;
            }
            let Some(left) = patience.checked_sub(1) else { break };
            patience = left;
            for &consumer in layout.graph.consumers[at].iter().rev() {
                let inverts =
                    layout.document.nodes[consumer].op.inverts(&layout.document.nodes[at].id);
                let motion = self.entry(at).location * placement.motion;
                stack.push((
                    consumer,
                    Placement { motion, inverted: placement.inverted != inverts },
                ));
            }
        }
        found
    }

    /// The surface behind a label in the frame of the step that made it.
    pub(crate) fn own_carrier(&self, label: &Label) -> Option<Carrier> {
        match &self.entry(self.layout.position(label.operation())?).value {
            Ok(Value::Solid(plan)) => plan.carrier(label, self),
            _ => None,
        }
    }

    /// As [`Lookup::carrier`], but in the frame of whatever consumes the solid.
    pub(crate) fn located_carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        Some(self.carrier(solid, label)?.moved(&self.location(solid).ok()?))
    }

    /// The surface behind a face's label in the solid's own frame, where it is cheap and certain.
    pub(crate) fn carrier(&self, solid: &str, label: &Label) -> Option<Carrier> {
        label.constituents().into_iter().find_map(|label| {
            let [placement] = self.placements(solid, label.operation())[..] else { return None };
            Some(placement.carry(self.own_carrier(label)?))
        })
    }
}
