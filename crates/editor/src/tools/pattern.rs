//! Repeats a part or one of its features.

use nalgebra::{Isometry3, Point3};
use tugcad_constraints::rigid::Form;
use tugcad_model::is_identity;
use tugcad_model::ops::{CircularPattern, LinearPattern};
use tugcad_model::{Id, Op};

use crate::command::{Given, Reference, Size};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter, PickScene};

/// What is to be repeated.
pub(super) struct Original {
    /// The solid that the new step goes after.
    pub host: Id,
    pub to_world: Isometry3<f64>,
    /// The cut or fuse that made what was picked. With none, the whole part is repeated.
    pub features: Vec<Id>,
    spot: Point3<f64>,
}

impl Original {
    pub fn picked(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<Self> {
        let (scene, resolved) = (cx.scene, &cx.scene.snapshot.resolved);
        let prompt = "Pick a hole, a boss, a pocket or a pattern, or the part itself";
        let pick = cx.pick(what, PickFilter::Something, prompt)?;
        let part = scene.part_of(&pick).ok_or_else(|| PickFilter::Part.refusal())?;
        let mut features = Vec::from_iter(repeatable(scene, &pick));
        if !features.is_empty() {
            // A straight edge among the selection gives the direction, whatever made it.
            let others = cx.take_selected(|pick| {
                repeatable(scene, pick).filter(|_| pick.form() != Some(Form::Line))
            });
            features.extend(others);
        }
        let steps = crate::history::trunk(&scene.document, &part.node);
        features.sort_by_key(|id| (steps.iter().position(|step| step.id == *id), id.clone()));
        features.dedup();
        // A feature's tool is placed for the frame of its own step, so the copies go in before the
        // history leaves that frame.
        let motion = |step: &Id| {
            resolved.placements(&part.node, step).pop().map(|placement| placement.motion)
        };
        let to_part = features.last().and_then(motion).unwrap_or_default();
        let mut trunk = std::iter::successors(Some(&part.node), |id| {
            scene.document.node(id)?.op.consumes().first().copied()
        });
        let host = trunk
            .find(|step| motion(step).is_some_and(|motion| is_identity(&motion.inv_mul(&to_part))));
        let host = host.unwrap_or(&part.node).clone();
        Ok(Self { host, to_world: part.placement * to_part, features, spot: pick.spot })
    }
}

/// The cut, the fuse, or the pattern of such features, that made a thing.
fn repeatable(scene: &PickScene, pick: &Pick) -> Option<Id> {
    let mut op = scene.document.node(&scene.feature_of(pick)?)?.op.clone();
    let repeats_features =
        crate::history::copied_features(&mut op).is_some_and(|features| !features.is_empty());
    scene.feature_of(pick).filter(|_| repeats_features || matches!(op, Op::Cut(_) | Op::Fuse(_)))
}

/// Along something straight. The palette's tool also takes something round, and goes around that.
pub(super) fn along(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    count: Option<&Given<u32>>,
    along: &Reference,
    spacing: Option<&Size>,
) -> Outcome<String> {
    let original = Original::picked(cx, what)?;
    let pick = cx.pick(
        along,
        PickFilter::Axis,
        "Pick a straight edge to go along, or a round one to go around",
    )?;
    if spacing.is_none() && pick.form().is_some_and(|form| form != Form::Line) {
        return ring(cx, original, &pick, count, None);
    }
    let line = cx.scene.axis_of(&pick).ok_or_else(|| PickFilter::Axis.refusal())?;
    // An edge has no front or back: go towards where more of it lies.
    let is_backwards =
        pick.entity().is_some() && line.direction.dot(&(line.origin - original.spot)) < 0.0;
    let way = if is_backwards { -line.direction } else { line.direction };
    let count = cx.count(count, 3)?;
    let spacing = cx.size(
        spacing,
        &SizePrompt {
            name: "spacing",
            origin: original.spot,
            scale: Scale::Signed(way),
            default: 10.0,
        },
    )?;
    let Original { host, to_world, features, .. } = original;
    let axis = Some(cx.axis_node(&pick, way, Some(&host), &to_world)?);
    let (solid, spacing, reverse) =
        (host.clone(), Some(spacing.abs().scalar()), spacing.value < 0.0);
    let pattern = LinearPattern {
        solid,
        features,
        count: count.scalar(),
        axis,
        spacing,
        reverse,
        ..Default::default()
    };
    cx.add_step(&host, Op::LinearPattern(pattern))?;
    Ok(format!("Made a row of {}", count.value))
}

pub(super) fn around(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    count: Option<&Given<u32>>,
    axis: &Reference,
    degrees: Option<&Size>,
) -> Outcome<String> {
    let original = Original::picked(cx, what)?;
    let pick = cx.pick(axis, PickFilter::Axis, "Pick something round, or an edge, to go around")?;
    ring(cx, original, &pick, count, degrees)
}

fn ring(
    cx: &mut ToolContext<'_>,
    original: Original,
    pick: &Pick,
    count: Option<&Given<u32>>,
    degrees: Option<&Size>,
) -> Outcome<String> {
    let way = cx.scene.axis_of(pick).ok_or_else(|| PickFilter::Axis.refusal())?.direction;
    let count = cx.count(count, 4)?;
    let Original { host, to_world, features, .. } = original;
    let axis = cx.axis_node(pick, way, Some(&host), &to_world)?;
    let degrees = degrees.map(|degrees| cx.scene.size(degrees)).transpose()?;
    let (solid, angle) = (host.clone(), degrees.as_ref().map(|degrees| degrees.abs().scalar()));
    let reverse = degrees.is_some_and(|degrees| degrees.value < 0.0);
    let pattern = CircularPattern {
        solid,
        features,
        count: count.scalar(),
        axis,
        angle,
        reverse,
        ..Default::default()
    };
    cx.add_step(&host, Op::CircularPattern(pattern))?;
    Ok(format!("Made a ring of {}", count.value))
}
