//! One vertex of the history graph, resolved.

use super::sketch::Solution;
use super::{GeometrySource, ResolvedModel};
use crate::ops::{Plan, Value};
use crate::{Digest, EntityGeometry, Fault, Id, KnownEntity, Name, Outcome, ProblemKind};
use nalgebra::Isometry3;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

/// One vertex of the history graph, resolved.
pub struct Entry {
    /// From a solid's own frame to the frame of whatever consumes it.
    pub location: Isometry3<f64>,
    /// The faces that it took to be there, without evaluating their solids.
    pub assumed: Vec<(Id, Name)>,
    pub(crate) value: Outcome<Value>,
    /// For the vertex of a sketch.
    pub(super) solution: Option<Arc<Solution>>,
    pub(super) digest: OnceLock<u128>,
    /// The vertices that it read, and is resolved again after.
    pub(super) reads: Vec<usize>,
    pub(super) used_source: bool,
}

impl Entry {
    pub(super) fn unreached() -> Self {
        Self {
            location: Isometry3::identity(),
            assumed: Vec::new(),
            value: Err("it is part of a cycle".into()),
            solution: None,
            digest: OnceLock::new(),
            reads: Vec::new(),
            used_source: false,
        }
    }

    /// How to make its solid; none if it has failed, is suppressed or makes none.
    pub fn plan(&self) -> Option<&Plan> {
        if let Ok(Value::Solid(plan)) = &self.value { Some(plan) } else { None }
    }

    /// Why it cannot be resolved.
    pub fn fault(&self) -> Option<&Fault> {
        self.value.as_ref().err()
    }

    /// A hash of its plan or its fault.
    pub fn digest(&self) -> u128 {
        *self.digest.get_or_init(|| (self.plan(), self.fault()).digest())
    }
}

/// The geometry of entities that an evaluation found, by solid and name.
pub type KnownGeometry = FxHashMap<(Id, Name), Outcome<KnownEntity>>;

impl GeometrySource for &KnownGeometry {
    fn find(
        &mut self,
        resolved: &ResolvedModel,
        solid: &Id,
        name: &Name,
    ) -> Outcome<EntityGeometry> {
        Ok(self.find_known(resolved, solid, name)?.geometry)
    }

    fn find_known(&mut self, _: &ResolvedModel, solid: &Id, name: &Name) -> Outcome<KnownEntity> {
        self.get(&(solid.clone(), name.clone())).cloned().unwrap_or_else(|| {
            Err(Fault::new(ProblemKind::Pending, format!("`{solid}` has not been evaluated yet")))
        })
    }
}
