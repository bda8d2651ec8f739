//! A solid or its features, and their mirror image.

use super::copies::{Change, Copies};
use super::prelude::*;

/// A solid fused with its mirror image, or with the images of some of its features.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mirror {
    /// The solid.
    pub solid: Id,
    /// Cuts and fuses to do again on the solid, in place of copying all of it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub features: Vec<Id>,
    /// Leaves the original out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub copies_only: bool,
    /// The mirror.
    pub plane: Id,
}

fields!(Mirror: solid, features, plane);

impl Operation for Mirror {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        scope.plane(&self.plane)?;
        let changes = vec![Change::Mirror(scope.axis(&self.plane)?)];
        Copies::lay_out(scope, &self.solid, &self.features, self.copies_only, changes)
    }

    fn consumes(&self) -> Vec<&Id> {
        vec![&self.solid]
    }
}
