//! The plans: how to make each sort of solid, with every expression evaluated.

use super::Lookup;
use crate::{Carrier, Id, Label};
use serde::Serialize;

/// What a plan knows without being built.
///
/// Results are cached by its serialised form and its inputs, so it holds all that its builder needs.
pub(crate) trait SolidPlan: Serialize {
    /// The solids that the builder looks at without consuming them.
    fn reads(&self) -> Vec<&Id> {
        Vec::new()
    }

    /// The surface of a face that this step made, in its own frame, where that is cheap to know.
    fn carrier(&self, _label: &Label, _lookup: &dyn Lookup) -> Option<Carrier> {
        None
    }
}

macro_rules! plans {
    ($($type:ident),* $(,)?) => {
        /// How to make a solid, with every expression evaluated.
        #[derive(Serialize)]
        #[allow(missing_docs, reason = "each variant is named after the type that it holds")]
        pub enum Plan {
            $($type(super::$type),)*
        }

        $(impl From<super::$type> for Plan {
            fn from(plan: super::$type) -> Self {
                Self::$type(plan)
            }
        })*

        /// `with_plan!(plan, it => it.method())` calls a method that every sort of plan must have.
        #[macro_export]
        macro_rules! with_plan {
            ($plan:expr, $it:ident => $call:expr) => {
                match $plan { $($crate::ops::Plan::$type($it) => $call,)* }
            };
        }
    };
}

plans! {
    BoxPlan,
    ChamferPlan,
    Combination,
    DirectPlan,
    DraftPlan,
    ExtrudePlan,
    FilletPlan,
    VariableFilletPlan,
    GroupPlan,
    HelixPlan,
    HolePlan,
    ImportedPlan,
    LoftPlan,
    OffsetPlan,
    PatternPlan,
    RevolvePlan,
    RoundPlan,
    SweepPlan,
    TorusPlan,
}

impl Plan {
    /// The solids that its builder looks at without consuming them.
    pub fn reads(&self) -> Vec<&Id> {
        with_plan!(self, plan => plan.reads())
    }

    pub(crate) fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        with_plan!(self, plan => plan.carrier(label, lookup))
    }
}
