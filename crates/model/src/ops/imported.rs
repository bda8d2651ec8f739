//! A solid that has no history. Its entities are `FN(number,id)`, `EN(…)` and `VN(…)`, numbered from
//! one as in the stored shape, which never changes.

use super::prelude::*;
use crate::Blob;

/// A frozen solid that travels inside the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Imported {
    /// Why it has no history.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: Option<String>,
    /// The shape in OpenCASCADE's text format.
    pub brep: Blob,
}

impl Operation for Imported {
    const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::IMPORTED, FaceRole::Imported, "face")];

    fn resolve(&self, _: &dyn Scope) -> Outcome<Value> {
        Value::solid(ImportedPlan { digest: self.brep.digest(), brep: self.brep.clone() })
    }
}

/// An [`Imported`], resolved.
#[derive(Serialize)]
pub struct ImportedPlan {
    /// Stands for the shape in the hash of the plan.
    digest: u128,
    /// The stored shape.
    #[serde(skip)]
    pub brep: Blob,
}

impl SolidPlan for ImportedPlan {}
