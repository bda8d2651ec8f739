//! How one target takes up the hand's motion.

use crate::Motion;
use crate::lists::distinct;
use crate::rules::placing::Placing;
use crate::rules::sketched;
use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::{Axis, Id, ResolvedModel, Slot, Target};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shift {
    /// A number grows by the hand's translation times `rate`.
    Along { slot: Slot, rate: Vector3<f64> },
    /// An angle grows by `rate` for each degree that the hand goes round an axis.
    Around { slot: Slot, axis: Axis, rate: f64 },
    /// A solid turns as far as the hand goes round an axis.
    Swing(Placing, Axis),
    /// A solid follows the hand in all six freedoms.
    Place(Placing),
}

impl Shift {
    /// Moves a point, or those of a curve. `rates` gives, from its plane's frame in the step's own,
    /// the directions in the world that its two coordinates follow.
    pub(super) fn points(
        resolved: &ResolvedModel,
        step: &Id,
        sketched: &Id,
        rates: impl Fn(&Isometry3<f64>) -> [Vector3<f64>; 2],
    ) -> Vec<Self> {
        let points = sketched::corners(resolved, step, sketched).concat().into_iter();
        let points = points.filter_map(|id| Some((rates(&resolved.point(&id)?.frame), id)));
        let shifts = points.flat_map(|(rates, id)| {
            [0, 1]
                .map(|at| Self::Along { slot: Target::field(&id, "at").slot(at), rate: rates[at] })
        });
        shifts.collect()
    }

    /// Moves a solid by what `follows` makes of the hand's translation. That must be symmetric.
    pub(super) fn position(
        placing: &Placing,
        follows: impl Fn(Vector3<f64>) -> Vector3<f64>,
    ) -> impl Iterator<Item = Self> {
        let axes = placing.axes().into_iter().map(move |(slot, axis)| (slot, follows(axis)));
        axes.filter(|(_, rate)| rate.norm() > 1e-12).map(|(slot, rate)| Self::Along { slot, rate })
    }

    pub(super) fn slots(&self, resolved: &ResolvedModel) -> Vec<Slot> {
        match self {
            Self::Along { slot, .. } | Self::Around { slot, .. } => vec![slot.clone()],
            Self::Swing(placing, _) | Self::Place(placing) => placing.slots(resolved),
        }
    }

    pub(super) fn values(
        &self,
        resolved: &ResolvedModel,
        spot: &Point3<f64>,
        hand: &Motion,
    ) -> Vec<(Slot, f64)> {
        let grown = |slot: &Slot, by: f64| {
            Vec::from_iter(resolved.slot(slot).map(|v| (slot.clone(), v + by)))
        };
        let swept = |Axis { origin, direction }: &Axis| {
            let [from, to] =
                [*spot, spot + hand.translation].map(|at| direction.cross(&(at - origin)));
            direction.dot(&from.cross(&to)).atan2(from.dot(&to))
        };
        match self {
            Self::Along { slot, rate } => grown(slot, rate.dot(&hand.translation)),
            Self::Around { slot, axis, rate } => grown(slot, rate * swept(axis).to_degrees()),
            Self::Swing(placing, axis) => placing.moved(resolved, &axis.turn(swept(axis))),
            Self::Place(placing) => placing.moved(resolved, &hand.about(spot)),
        }
    }
}

/// Two entities that move a number alike move it once. Otherwise their effects add, so that holding
/// both ends of an extrusion keeps its length.
pub(super) fn merged(shifts: Vec<Shift>) -> Vec<Shift> {
    let mut merged: Vec<Shift> = Vec::new();
    for shift in distinct(shifts) {
        let earlier = merged.iter_mut().find_map(|earlier| match (earlier, &shift) {
            (Shift::Along { slot, rate }, Shift::Along { slot: same, rate: more })
                if slot == same =>
            {
                Some((rate, *more))
            }
            _ => None,
        });
        match earlier {
            Some((rate, more)) if rate.dot(&more) < 1e-9 => *rate += more,
            Some(_) => {}
            None => merged.push(shift),
        }
    }
    merged
}
