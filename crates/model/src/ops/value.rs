//! What resolving a node gives.

use super::Plan;
use crate::{Axis, Outcome, PlaneCurve, PlanePoint, Profile};
use nalgebra::Isometry3;
use std::sync::Arc;

/// A node with its expressions and references resolved.
#[derive(Clone)]
pub(crate) enum Value {
    Plane(Isometry3<f64>),
    Axis(Axis),
    Point(PlanePoint),
    Curve(Arc<PlaneCurve>),
    Profile(Arc<Profile>),
    Solid(Arc<Plan>),
    /// The node only acts on others, or is suppressed.
    Nothing,
}

impl Value {
    pub(crate) fn solid(plan: impl Into<Plan>) -> Outcome<Self> {
        Ok(Self::Solid(Arc::new(plan.into())))
    }

    /// Whether what was resolved from `other` still holds.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plane(a), Self::Plane(b)) => a == b,
            (Self::Axis(a), Self::Axis(b)) => a == b,
            (Self::Point(a), Self::Point(b)) => a == b,
            _ => false,
        }
    }
}
