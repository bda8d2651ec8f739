//! What laying out a node gives.

use super::{Lookup, PlaneCurve, PlanePoint, Profile};
use crate::evaluate::{Body, Shop};
use crate::fault::Outcome;
use crate::ops::Solution;
use crate::{Axis, Carrier, Id, Label};
use nalgebra::Isometry3;
use serde::Serialize;
use std::sync::Arc;
use xxhash_rust::xxh3::xxh3_128;

#[derive(Clone)]
pub(crate) enum Value {
    Plane(Isometry3<f64>),
    Axis(Axis),
    Point(PlanePoint),
    Curve(Arc<PlaneCurve>),
    Profile(Arc<Profile>),
    Sketch(Arc<Solution>),
    Solid(Arc<dyn Plan>),
    /// The node only holds for its effect on others, or is suppressed.
    Nothing,
}

impl Value {
    pub(crate) fn solid(plan: impl Plan + 'static) -> Outcome<Self> {
        Ok(Self::Solid(Arc::new(plan)))
    }

    /// Whether what was laid out from `other` still holds.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plane(a), Self::Plane(b)) => a == b,
            (Self::Axis(a), Self::Axis(b)) => a == b,
            (Self::Point(a), Self::Point(b)) => a == b,
            _ => false,
        }
    }
}

/// How to make a solid, with every expression evaluated.
///
/// Results are cached by the plan's serialised form and its inputs, so it must hold all that
/// `build` depends on.
pub(crate) trait Plan: Digest + Send + Sync {
    /// Makes the solid in the node's own frame. `inputs` are the solids that the node consumes and
    /// then those that the plan reads, each at its location.
    fn build(&self, id: &Id, inputs: &[Arc<Body>], shop: &Shop<'_>) -> Outcome<Body>;

    /// The solids that `build` looks at without consuming them.
    fn reads(&self) -> Vec<&Id> {
        Vec::new()
    }

    /// The surface of a face that this step made, in its own frame, where that is cheap to know.
    fn carrier(&self, _label: &Label, _lookup: &Lookup<'_>) -> Option<Carrier> {
        None
    }
}

/// A hash of a value's content.
pub(crate) trait Digest {
    fn digest(&self) -> u128;
}

impl<T: Serialize> Digest for T {
    fn digest(&self) -> u128 {
        let mut bytes = postcard::to_stdvec(self).expect("plans hold only plain data");
        bytes.extend(std::any::type_name::<T>().as_bytes());
        xxh3_128(&bytes)
    }
}
