//! What to evaluate, and how thoroughly.

use crate::Id;
use serde::{Deserialize, Serialize};

/// How closely meshes follow their surfaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Fineness {
    /// For the screen.
    Display,
    /// For files that will be printed or machined.
    Export,
    /// No further from them than this, whatever the part's size.
    Within {
        /// Whole, so that it can be part of a cache key.
        nanometres: u64,
    },
}

/// What to evaluate, and how thoroughly. Start from one of the constructors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Query {
    /// Whether to evaluate the parts.
    pub parts: bool,
    /// Other solids to evaluate, such as a hidden tool.
    pub solids: Vec<Id>,
    /// Whether to mesh, and how finely.
    pub mesh: Option<Fineness>,
    /// Whether sizes and centres are exact. If not, they are estimated from the meshes.
    pub measure: bool,
    /// Whether to run OpenCASCADE's validity check on each solid.
    pub check: bool,
    /// Whether steps may be batched, reordered and applied locally. The result is the same.
    pub shortcuts: bool,
}

impl Query {
    /// Meshes and labels, as fast as can be: for a drag's frames and for drawing.
    pub fn quick() -> Self {
        let mesh = Some(Fineness::Display);
        Self {
            parts: true,
            solids: Vec::new(),
            mesh,
            measure: false,
            check: false,
            shortcuts: true,
        }
    }

    /// Whether it is worth finishing when a newer request comes, as in a drag.
    pub fn is_quick(&self) -> bool {
        !self.measure
    }

    /// Meshes, labels and exact measures.
    pub fn measured() -> Self {
        Self { measure: true, ..Self::quick() }
    }

    /// All of it, with the validity check.
    pub fn checked() -> Self {
        Self { check: true, ..Self::measured() }
    }

    /// With no meshes.
    pub fn without_meshes(self) -> Self {
        Self { mesh: None, ..self }
    }

    /// With meshes fine enough to export.
    pub fn for_export(self) -> Self {
        Self { mesh: Some(Fineness::Export), ..self }
    }

    /// With these solids besides the parts.
    pub fn with_solids(self, solids: impl IntoIterator<Item = Id>) -> Self {
        Self { solids: solids.into_iter().collect(), ..self }
    }

    /// With these solids in place of the parts.
    pub fn only(self, solids: impl IntoIterator<Item = Id>) -> Self {
        Self { parts: false, ..self.with_solids(solids) }
    }

    /// By a plain replay, step by step.
    pub fn step_by_step(self) -> Self {
        Self { shortcuts: false, ..self }
    }
}

impl Default for Query {
    fn default() -> Self {
        Self::measured()
    }
}
