//! What mirrors and patterns share: copies of a solid or of its features.
//!
//! The original keeps its labels. Copy `i` of a face is `FP(label,i,op)`, and likewise `EP`, `VP`.

use super::prelude::*;
use super::{Combination, Op};
use crate::Axis;

/// The most copies that one pattern may make.
const MAX_COPIES: f64 = 10_000.0;

pub(super) const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::COPY, FaceRole::Copy, "copy")];

/// How to get from the original to one copy.
#[derive(Serialize)]
pub enum Transform {
    /// A rigid motion.
    Move(Isometry3<f64>),
    /// In the plane that has this normal.
    Mirror(Axis),
}

/// A whole number of instances, the original among them.
pub(super) fn count(scope: &dyn Scope, count: &Scalar) -> Outcome<usize> {
    match scope.number(count)?.round() {
        count if (1.0..=MAX_COPIES).contains(&count) => Ok(count as usize),
        count => Err(format!("its count must be from 1 to {MAX_COPIES}, not {count}").into()),
    }
}

/// A mirror or a pattern, resolved.
#[derive(Serialize)]
pub struct PatternPlan {
    /// The input.
    pub solid: Id,
    /// The tool of each feature. With none, the solid itself is copied.
    pub tools: Vec<(Id, Combination)>,
    /// Leaves the original out.
    pub copies_only: bool,
    /// Of copy 1 onwards.
    pub transforms: Vec<Transform>,
}

impl PatternPlan {
    pub(super) fn resolve(
        scope: &dyn Scope,
        solid: &Id,
        features: &[Id],
        copies_only: bool,
        transforms: Vec<Transform>,
    ) -> Outcome<Value> {
        let tool = |feature: &Id| {
            // Reading the step resolves this again when that changes.
            let is_suppressed = matches!(scope.value(feature)?, Value::Nothing);
            let op = scope.op(feature);
            match (op, op.and_then(Combination::of)) {
                _ if is_suppressed => Ok(None),
                (Some(Op::Cut(step) | Op::Fuse(step)), Some(combination)) => {
                    Ok(Some((step.b.clone(), combination)))
                }
                _ => Err(scope.wrong_type(feature, "a cut or a fuse")),
            }
        };
        let tools: Vec<_> =
            features.iter().filter_map(|id| tool(id).transpose()).collect::<Outcome<_>>()?;
        if copies_only && (transforms.is_empty() || !features.is_empty()) {
            return Err("with `copies_only` it needs a copy, and takes no `features`".into());
        }
        let transforms =
            if tools.is_empty() && !features.is_empty() { Vec::new() } else { transforms };
        Value::solid(Self { solid: solid.clone(), tools, copies_only, transforms })
    }
}

impl SolidPlan for PatternPlan {
    fn reads(&self) -> Vec<&Id> {
        self.tools.iter().map(|(tool, _)| tool).collect()
    }

    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        let original = label.inner().next().filter(|_| Tag::of(label) == Tag::COPY)?;
        let located = |solid: &Id| lookup.located_carrier(solid, original);
        let carrier = match &self.tools[..] {
            [] => located(&self.solid)?,
            tools => tools.iter().find_map(|(tool, combination)| match combination {
                Combination::Cut { .. } => located(tool).map(Carrier::inverted),
                _ => located(tool),
            })?,
        };
        Some(match self.transforms.get(label.word()?.parse::<usize>().ok()?.checked_sub(1)?)? {
            Transform::Move(motion) => carrier.moved(motion),
            Transform::Mirror(normal) => carrier.mirrored(&normal.origin, &normal.direction),
        })
    }
}
