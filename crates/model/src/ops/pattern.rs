//! What mirrors and patterns share: copies of a solid or of its features.
//!
//! The original keeps its labels. Copy `i` of a face is `FP(label,i,op)`, and likewise `EP`, `VP`.

use super::prelude::*;
use super::{Combination, Op, Plan};
use crate::Axis;

/// The most copies that one pattern may make.
const MAX_COPIES: f64 = 10_000.0;

pub(super) const LABELS: &[FaceLabel] = &[FaceLabel::new(Tag::COPY, FaceRole::Copy, "copy")];

/// How to get from the original to one copy.
#[derive(Clone, Serialize)]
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
    pub tools: Vec<RepeatedTool>,
    /// Leaves the original out.
    pub copies_only: bool,
    /// Of copy 1 onwards.
    pub transforms: Vec<Transform>,
}

/// The tool of a feature that a pattern repeats.
#[derive(Clone, Serialize)]
pub struct RepeatedTool {
    /// The solid that is cut or fused.
    pub solid: Id,
    /// Which of the two.
    pub combination: Combination,
    /// The patterns that have repeated it already, the first one first. Their copies are copied too.
    pub earlier: Vec<(Id, Vec<Transform>)>,
}

impl RepeatedTool {
    /// How many there are once the earlier patterns have been applied.
    fn instances(&self) -> f64 {
        self.earlier.iter().map(|(_, transforms)| transforms.len() as f64 + 1.0).product()
    }

    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        match self.earlier.iter().find(|(pattern, _)| pattern == label.operation()) {
            Some((_, transforms)) => {
                copied(self.carrier(label.inner().next()?, lookup)?, label, transforms)
            }
            None => {
                let carrier = lookup.located_carrier(&self.solid, label)?;
                Some(if matches!(self.combination, Combination::Cut { .. }) {
                    carrier.inverted()
                } else {
                    carrier
                })
            }
        }
    }
}

/// The surface of the copy that has this label.
fn copied(original: Carrier, label: &Label, transforms: &[Transform]) -> Option<Carrier> {
    Some(match transforms.get(label.word()?.parse::<usize>().ok()?.checked_sub(1)?)? {
        Transform::Move(motion) => original.moved(motion),
        Transform::Mirror(normal) => original.mirrored(&normal.origin, &normal.direction),
    })
}

impl PatternPlan {
    pub(super) fn resolve(
        scope: &dyn Scope,
        solid: &Id,
        features: &[Id],
        copies_only: bool,
        transforms: Vec<Transform>,
    ) -> Outcome<Value> {
        let mut tools = Vec::new();
        for feature in features {
            // Reading the step resolves this again when that changes.
            let (value, op) = (scope.value(feature)?, scope.op(feature));
            match (&value, op, op.and_then(Combination::of)) {
                (Value::Nothing, ..) => {}
                (_, Some(Op::Cut(step) | Op::Fuse(step)), Some(combination)) => {
                    tools.push(RepeatedTool {
                        solid: step.b.clone(),
                        combination,
                        earlier: Vec::new(),
                    });
                }
                (Value::Solid(plan), ..)
                    if let Plan::PatternPlan(inner) = &**plan
                        && !inner.tools.is_empty() =>
                {
                    tools.extend(inner.tools.iter().cloned().map(|mut tool| {
                        tool.earlier.push((feature.clone(), inner.transforms.clone()));
                        tool
                    }));
                }
                _ => return Err(scope.wrong_type(feature, "a cut, a fuse or a pattern of those")),
            }
        }
        if tools.iter().any(|tool| tool.instances() * (transforms.len() + 1) as f64 > MAX_COPIES) {
            return Err(format!(
                "with the pattern that it repeats, it makes more than {MAX_COPIES} copies"
            )
            .into());
        }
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
        self.tools.iter().map(|tool| &tool.solid).collect()
    }

    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        let original = label.inner().next().filter(|_| Tag::of(label) == Tag::COPY)?;
        let carrier = match &self.tools[..] {
            [] => lookup.located_carrier(&self.solid, original)?,
            tools => tools.iter().find_map(|tool| tool.carrier(original, lookup))?,
        };
        copied(carrier, label, &self.transforms)
    }
}
