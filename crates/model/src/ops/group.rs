//! Solids used again and gathered, with no change to their shapes or labels.

use super::prelude::*;

/// One use of a solid or a group, at its own location.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    /// What is used.
    #[field(input)]
    pub of: Id,
}

/// Solids that move together. As a part it is a sub-assembly, and each member is a part of its own.
/// As the input of a step it is one body of separate solids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Group {
    /// The solids.
    #[field(input)]
    pub members: Vec<Id>,
}

impl Operation for Instance {
    fn resolve(&self, _: &dyn Scope) -> Outcome<Value> {
        Value::solid(GroupPlan)
    }
}

impl Operation for Group {
    fn resolve(&self, _: &dyn Scope) -> Outcome<Value> {
        if self.members.is_empty() {
            Err("it has no members".into())
        } else {
            Value::solid(GroupPlan)
        }
    }
}

/// An [`Instance`] or a [`Group`], resolved: its inputs as they are.
#[derive(Serialize)]
pub struct GroupPlan;

impl SolidPlan for GroupPlan {}
