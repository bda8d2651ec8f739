//! Where an assembly file uses its parts.

use nalgebra::Isometry3;
use serde::{Deserialize, Serialize};

/// One use of a part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepInstance {
    /// The place in the file's list of parts.
    pub part: usize,
    /// The name of this use. It may be empty.
    pub name: String,
    /// The sub-assemblies that hold it, outermost first.
    pub path: Vec<StepGroup>,
    /// From the part's frame to the world.
    pub placement: Isometry3<f64>,
    /// The colour that replaces the part's.
    pub color: Option<[f32; 3]>,
}

/// One use of a sub-assembly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepGroup {
    /// Its name.
    pub name: String,
    /// Tells this use from every other in the model.
    pub key: usize,
    /// From its frame to the world.
    pub placement: Isometry3<f64>,
}
