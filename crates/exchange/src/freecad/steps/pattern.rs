//! Mirrors, patterns and multi-transforms.

use nalgebra::Isometry3;
use tugcad_model::ops::{Boolean, CircularPattern, Instance, LinearPattern, Mirror};
use tugcad_model::{Id, Op};

use super::boolean::{apply_all, apply_to, combine};
use super::{Outcome, adds, base, shape_of};
use crate::freecad::build::{Ambiguity, Builder, Fields, PlaneNode, Tool, required};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

/// One way of copying: a pattern, or one direction of a pattern that has two.
#[derive(Clone, Copy)]
struct Stage<'a> {
    object: &'a Object<'a>,
    is_second: bool,
}

/// What a stage copies.
#[derive(Default)]
struct Subject {
    solid: Id,
    features: Vec<Id>,
    copies_only: bool,
}

pub fn pattern<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let stages = stages(builder, object)?;
    let mut originals = originals(builder, object)?;
    let base = base(builder, object)?.ok_or("it has nothing to repeat")?;
    let is_whole = originals.is_empty() || object.choice("TransformMode") == 1;
    if is_whole || matches!(originals[..], [only] if is_all_of(builder, only, &base)) {
        return whole(builder, object, &stages, base);
    }
    if builder.is_flipped(Ambiguity::Order) {
        originals.sort_by_key(|original| builder.rank(original));
    }
    let is_offset = object.placement("TransformOffset") != Isometry3::identity();
    let features: Option<Vec<_>> =
        originals.iter().map(|original| feature(builder, original)).collect();
    if let ([stage], Some(features), false) =
        (&stages[..], &features, is_offset || builder.is_flipped(Ambiguity::Version))
    {
        let subject = Subject { solid: base, features: features.clone(), copies_only: false };
        return Ok(add(builder, *stage, subject)?.into());
    }
    let mut tools = Vec::new();
    for original in &originals {
        tools.extend(tools_of(builder, original, 0)?);
    }
    if is_offset {
        // In one fork of FreeCAD a pattern can start away from its originals.
        for tool in &mut tools {
            let mut fields = builder.fields(object);
            fields.location = fields.placement("TransformOffset");
            tool.solid =
                builder.add(fields, "start", Op::Instance(Instance { of: tool.solid.clone() }))?;
        }
    } else if let [stage] = stages[..] {
        for tool in &mut tools {
            let subject =
                Subject { solid: tool.solid.clone(), copies_only: true, ..Subject::default() };
            tool.solid = add(builder, stage, subject)?;
        }
        return Ok(apply_all(builder, object, tools)?.solid.into());
    }
    for tool in &mut tools {
        tool.solid = repeat(builder, &stages, tool.solid.clone())?;
    }
    // The tools hold the originals too. Where those were the last steps, the tools replace them.
    let replaced = features.filter(|_| !(is_offset && builder.is_flipped(Ambiguity::Version)));
    let start = replaced.and_then(|features| before(builder, &features, &base)).unwrap_or(base);
    apply_to(builder, object, Some(start), tools)
}

/// All of a solid, repeated. A pattern merges the faces that its copies share, so where FreeCAD
/// leaves them apart, a mirror image is fused by a node of its own.
fn whole<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    stages: &[Stage<'a>],
    solid: Id,
) -> Outcome {
    match *stages {
        [stage] if shape_of(stage.object) == "Mirrored" && !object.flag("Refine") => {
            let subject = Subject { solid: solid.clone(), copies_only: true, ..Subject::default() };
            let image = add(builder, stage, subject)?;
            Ok(combine(builder, builder.fields(object), "fuse", Op::Fuse, [solid, image])?.into())
        }
        _ => Ok(repeat(builder, stages, solid)?.into()),
    }
}

fn stages<'a>(builder: &Builder<'a, '_>, object: &'a Object<'a>) -> Result<Vec<Stage<'a>>, Reason> {
    let listed = object.links("Transformations").into_iter().map(|link| builder.object(link));
    let objects = if object.has("Transformations") {
        listed.collect::<Result<_, _>>()?
    } else {
        vec![object]
    };
    let both = objects
        .into_iter()
        .flat_map(|object| [false, true].map(|is_second| Stage { object, is_second }));
    Ok(both.filter(|stage| !stage.is_second || stage.object.choice("Occurrences2") > 1).collect())
}

fn originals<'a>(
    builder: &Builder<'a, '_>,
    object: &Object<'a>,
) -> Result<Vec<&'a Object<'a>>, Reason> {
    let originals = object.links("Originals").into_iter().map(|link| builder.object(link));
    let mut originals = originals.collect::<Result<Vec<_>, _>>()?;
    originals.retain(|original| !original.flag("Suppressed"));
    Ok(originals)
}

/// Whether a feature is the first of its body, with nothing done since.
fn is_all_of(builder: &Builder, original: &Object, base: &Id) -> bool {
    let step = builder.step(original.name).ok();
    step.is_some_and(|step| matches!(&step.tools[..], [tool] if tool.solid == *base))
}

/// The cut or fuse that applies a feature's one tool.
fn feature(builder: &Builder, original: &Object) -> Option<Id> {
    let step = builder.step(original.name).ok().filter(|step| step.tools.len() == 1)?;
    matches!(builder.node(&step.solid)?.op, Op::Cut(_) | Op::Fuse(_)).then(|| step.solid.clone())
}

/// The solid before some features, if `base` is that solid with just those features.
fn before(builder: &Builder, features: &[Id], base: &Id) -> Option<Id> {
    features.iter().rev().try_fold(base.clone(), |solid, feature| {
        builder.node(feature).filter(|_| solid == *feature)?.op.consumes().first().copied().cloned()
    })
}

/// What a feature added and took away.
fn tools_of<'a>(
    builder: &mut Builder<'a, '_>,
    original: &'a Object<'a>,
    depth: usize,
) -> Result<Vec<Tool>, Reason> {
    let step = builder.step(original.name)?.clone();
    let whole = vec![Tool { solid: step.solid.clone(), adds: true }];
    if !step.tools.is_empty() {
        return Ok(if builder.is_flipped(Ambiguity::Version) { whole } else { step.tools });
    }
    if original.has("Originals") && depth < 8 && !builder.is_flipped(Ambiguity::Version) {
        let (stages, mut tools) = (stages(builder, original)?, Vec::new());
        for inner in originals(builder, original)? {
            for tool in tools_of(builder, inner, depth + 1)? {
                tools.push(Tool { solid: repeat(builder, &stages, tool.solid)?, ..tool });
            }
        }
        return Ok(tools);
    }
    // A fillet or the like is repeated as the difference that it made, perhaps with its support's.
    let tree = builder.file.tree;
    let mut earlier = tree.base(original);
    if original.flag("SupportTransform") {
        let mut chain = std::iter::successors(earlier, |feature| tree.base(feature)).take(100);
        earlier =
            chain.find(|feature| adds(feature).is_some()).and_then(|support| tree.base(support));
    }
    let Some(earlier) = earlier.filter(|_| !builder.is_flipped(Ambiguity::Version)) else {
        return Ok(whole);
    };
    let earlier = builder.step(earlier.name)?.solid.clone();
    let mut tools = Vec::new();
    for (adds, suffix, a, b) in
        [(true, "added", &step.solid, &earlier), (false, "removed", &earlier, &step.solid)]
    {
        let solid = builder.add_plain(original, suffix, Op::Cut(Boolean::new(a, b)))?;
        match builder.evaluate_solid(&solid) {
            Ok(_) => tools.push(Tool { solid, adds }),
            Err(_) => builder.remove(&solid),
        }
    }
    Ok(tools)
}

/// A solid with all its copies, stage after stage.
fn repeat<'a>(
    builder: &mut Builder<'a, '_>,
    stages: &[Stage<'a>],
    solid: Id,
) -> Result<Id, Reason> {
    stages.iter().try_fold(solid, |solid, stage| {
        add(builder, *stage, Subject { solid, ..Subject::default() })
    })
}

fn add<'a>(
    builder: &mut Builder<'a, '_>,
    Stage { object, is_second }: Stage<'a>,
    subject: Subject,
) -> Result<Id, Reason> {
    let Subject { solid, features, copies_only } = subject;
    let property = |name: &str| format!("{name}{}", if is_second { "2" } else { "" });
    let is_stepwise = object.choice(&property("Mode")) == 1;
    let mut fields = builder.fields(object);
    let op = match shape_of(object) {
        "Mirrored" => {
            let plane = builder.mirror_plane(object, required(object, "MirrorPlane")?)?.id;
            Op::Mirror(Mirror { solid, features, copies_only, plane })
        }
        "LinearPattern" => Op::LinearPattern(LinearPattern {
            axis: Some(builder.axis(object, required(object, &property("Direction"))?)?.id),
            count: shared(builder, &mut fields, "count", &property("Occurrences"))?,
            spacing: is_stepwise
                .then(|| shared(builder, &mut fields, "spacing", &property("Offset")))
                .transpose()?,
            length: (!is_stepwise)
                .then(|| shared(builder, &mut fields, "length", &property("Length")))
                .transpose()?,
            reverse: object.flag(&property("Reversed")) != builder.is_flipped(Ambiguity::Direction),
            direction: None,
            solid,
            features,
            copies_only,
        }),
        "PolarPattern" => Op::CircularPattern(CircularPattern {
            axis: builder.axis(object, required(object, "Axis")?)?.id,
            count: shared(builder, &mut fields, "count", "Occurrences")?,
            step_angle: is_stepwise
                .then(|| shared(builder, &mut fields, "step_angle", "Offset"))
                .transpose()?,
            angle: (!is_stepwise)
                .then(|| shared(builder, &mut fields, "angle", "Angle"))
                .transpose()?,
            reverse: object.flag("Reversed") != builder.is_flipped(Ambiguity::Direction),
            solid,
            features,
            copies_only,
        }),
        _ => return Err(format!("it has a stage of the kind {}", object.kind).into()),
    };
    builder.add(fields, if is_second { "second" } else { "" }, op)
}

/// A stage that copies several tools makes several nodes, which share its numbers as parameters.
fn shared<'a>(
    builder: &mut Builder<'a, '_>,
    fields: &mut Fields<'a>,
    field: &'static str,
    property: &str,
) -> Result<tugcad_model::Scalar, Reason> {
    let object = fields.object;
    let first = Id::from(object.name);
    let earlier = builder.node(&first).map(|_| format!("{first}.{field}"));
    let Some(target) = earlier.filter(|_| !property.ends_with('2')) else {
        return fields.take(field, property);
    };
    let parameter = builder.parameter(object, property)?;
    builder.bind(&target, &parameter);
    Ok(parameter)
}

/// The Part workbench's mirror, which gives the image alone.
pub fn mirroring<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let solid = builder.solid(object, "Source")?;
    let stored =
        (object.vector("Base").unwrap_or_default(), object.vector("Normal").unwrap_or_default());
    let plane = match object.link("MirrorPlane").filter(|_| !builder.is_flipped(Ambiguity::Version))
    {
        Some(link) => builder.axis(object, link)?,
        None => builder.square_to(object, &PlaneNode::world(), stored)?,
    };
    let mirror = Mirror { solid, features: Vec::new(), copies_only: true, plane: plane.id };
    Ok(builder.add(builder.fields(object).placed(), "", Op::Mirror(mirror))?.into())
}
