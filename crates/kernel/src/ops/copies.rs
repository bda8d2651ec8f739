//! What mirrors and patterns share: making copies of a solid or of features, and labelling them.
//!
//! The original keeps its labels. Copy `i` of a face is `FP(label,i,op)`, and likewise `EP`, `VP`.

use super::boolean::{Combination, combine};
use super::prelude::*;
use crate::{Axis, Blend, Op};

/// The most copies that one pattern may make.
const MOST_COPIES: f64 = 10_000.0;

/// How to get from the original to one copy.
#[derive(Serialize)]
pub(super) enum Change {
    Move(Isometry3<f64>),
    /// In the plane that has this normal.
    Mirror(Axis),
}

/// A whole number of instances, the original among them.
pub(super) fn count(scope: &Scope<'_>, count: &Scalar) -> Outcome<usize> {
    match scope.number(count)?.round() {
        count if (1.0..=MOST_COPIES).contains(&count) => Ok(count as usize),
        count => Err(format!("its count must be from 1 to {MOST_COPIES}, not {count}").into()),
    }
}

#[derive(Serialize)]
pub(super) struct Copies {
    solid: Id,
    /// The tool of each feature. With none, the solid itself is copied.
    tools: Vec<(Id, Combination)>,
    copies_only: bool,
    /// Of copy 1 onwards.
    changes: Vec<Change>,
}

impl Copies {
    pub(super) fn lay_out(
        scope: &Scope<'_>,
        solid: &Id,
        features: &[Id],
        copies_only: bool,
        changes: Vec<Change>,
    ) -> Outcome<Value> {
        let tool = |feature: &Id| {
            // Reading the step lays this out again when it changes.
            let is_suppressed = matches!(scope.value(feature)?, Value::Nothing);
            let op = scope.layout.document.node(feature).map(|node| &node.op);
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
        if copies_only && (changes.is_empty() || !features.is_empty()) {
            return Err("with `copies_only` it needs a copy, and takes no `features`".into());
        }
        let changes = if tools.is_empty() && !features.is_empty() { Vec::new() } else { changes };
        Value::solid(Self { solid: solid.clone(), tools, copies_only, changes })
    }

    fn of(&self, original: &Body, id: &Id) -> Outcome<Vec<Body>> {
        let copy = |(number, change): (usize, &Change)| {
            let shape = match change {
                Change::Move(motion) => original.shape.moved(motion),
                Change::Mirror(normal) => {
                    original.shape.mirrored(&normal.origin, &normal.direction)?
                }
            };
            let copied = |label: &Label| {
                Label::new([label.kind().letter(), b'P'], [label.into(), number.into()], id)
            };
            let blends = original.blends.iter().map(|blend| Blend {
                face: copied(&blend.face),
                sides: blend.sides.iter().map(copied).collect(),
            });
            let body =
                Body::from_rule(shape, &[], id, |entity, _| Some(copied(original.label(entity))));
            Ok(body.with_blends(blends.collect()))
        };
        (1..).zip(&self.changes).map(copy).collect()
    }
}

impl Plan for Copies {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], shop: &Shop<'_>) -> Outcome<Body> {
        let mut body = Body::clone(&inputs[0]);
        if self.tools.is_empty() {
            let copies = self.of(&body, id)?;
            let all: Vec<_> =
                (!self.copies_only).then_some(body).into_iter().chain(copies).collect();
            return united(&all, id, shop);
        }
        for ((_, combination), tool) in
            self.tools.iter().zip(&inputs[1..]).filter(|_| !self.changes.is_empty())
        {
            let copies = self.of(tool, id)?;
            body = combine(
                *combination,
                &body,
                &copies.iter().map(|copy| (id, copy)).collect::<Vec<_>>(),
                shop,
            )?;
        }
        Ok(body)
    }

    fn reads(&self) -> Vec<&Id> {
        self.tools.iter().map(|(tool, _)| tool).collect()
    }

    fn carrier(&self, label: &Label, lookup: &Lookup<'_>) -> Option<Carrier> {
        let original = label.inner().next().filter(|_| label.tag() == b"FP")?;
        let located = |solid: &Id| lookup.located_carrier(solid, original);
        let carrier = match &self.tools[..] {
            [] => located(&self.solid)?,
            tools => tools.iter().find_map(|(tool, combination)| match combination {
                Combination::Cut { .. } => located(tool).map(Carrier::inverted),
                _ => located(tool),
            })?,
        };
        Some(match self.changes.get(label.word()?.parse::<usize>().ok()?.checked_sub(1)?)? {
            Change::Move(motion) => carrier.moved(motion),
            Change::Mirror(normal) => carrier.mirrored(&normal.origin, &normal.direction),
        })
    }
}

/// One body of several, fused if any may touch.
pub(super) fn united(bodies: &[Body], id: &Id, shop: &Shop<'_>) -> Outcome<Body> {
    let (first, rest) = bodies.split_first().ok_or("it makes nothing")?;
    if rest.is_empty() {
        return Ok(first.clone());
    }
    let boxes: Vec<_> = bodies.iter().filter_map(Body::extent).collect();
    if (1..boxes.len()).any(|at| boxes[..at].iter().any(|earlier| earlier.meets(&boxes[at]))) {
        let tools: Vec<_> = rest.iter().map(|body| (id, body)).collect();
        return combine(Combination::Fuse { unify: true }, first, &tools, shop);
    }
    let shapes: Vec<_> = bodies.iter().map(|body| body.shape.clone()).collect();
    let bodies: Vec<_> = bodies.iter().collect();
    Ok(Body::labelled(&occt::Shape::compound(&shapes), &bodies, id, |_, _| None).within(&bodies))
}
