//! A solid or its features, and their mirror image.

use super::pattern::{PatternPlan, Transform};
use super::prelude::*;

/// A solid fused with its mirror image, or with the images of some of its features.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Mirror {
    /// The solid.
    #[field(input)]
    pub solid: Id,
    /// Cuts, fuses and patterns of them to do again on the solid, in place of copying all of it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Solid), role = Repeated)]
    pub features: Vec<Id>,
    /// Leaves the original out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub copies_only: bool,
    /// The mirror.
    #[field(node(Plane))]
    pub plane: Id,
}

impl Operation for Mirror {
    const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::COPY, FaceRole::Copy, "mirror image")];

    fn merges_faces(&self) -> bool {
        true
    }

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        scope.plane(&self.plane)?;
        let transforms = vec![Transform::Mirror(scope.axis(&self.plane)?)];
        PatternPlan::resolve(scope, &self.solid, &self.features, self.copies_only, transforms)
    }
}
