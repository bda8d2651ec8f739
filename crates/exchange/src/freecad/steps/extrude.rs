//! Pads, pockets and the Part workbench's extrusions.

use nalgebra::Vector3;
use tugcad_model::ops::{Extrude, Until};
use tugcad_model::{Id, Name, Op};

use super::boolean::apply_all;
use super::profile::{Section, section};
use super::taper::add_extrusion;
use super::{Outcome, base};
use crate::freecad::build::{Ambiguity, Builder, Fields, Tool, vector};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::tree::{is_datum, is_sketch, profile_property};

const LENGTH: usize = 0;
/// Through all for a pocket, and up to the last face for a pad.
const FARTHEST: usize = 1;
const UP_TO_FIRST: usize = 2;
const TWO_LENGTHS: usize = 4;

const TWO_SIDES: usize = 1;
const SYMMETRIC: usize = 2;

/// The properties of one side of a pad or pocket.
struct Side {
    kind: &'static str,
    length: &'static str,
    taper: &'static str,
    offset: &'static str,
    limits: [&'static str; 2],
}

const FRONT: Side = Side {
    kind: "Type",
    length: "Length",
    taper: "TaperAngle",
    offset: "Offset",
    limits: ["UpToFace", "UpToShape"],
};
const BACK: Side = Side {
    kind: "Type2",
    length: "Length2",
    taper: "TaperAngle2",
    offset: "Offset2",
    limits: ["UpToFace2", "UpToShape2"],
};

/// The extrusion of a section along a direction in the model's coordinates, with no extent yet, and
/// the height that it gains over a unit of length.
fn along(section: Section, direction: Vector3<f64>) -> Result<(Extrude, f64), Reason> {
    let local = section.plane.frame.inverse_transform_vector(&direction);
    let local = local.try_normalize(1e-12).ok_or("its direction is zero")?;
    let direction = (local.xy().norm() > 1e-9).then(|| vector(local * local.z.signum()));
    let rise = if direction.is_some() { local.z.abs() } else { 1.0 };
    let Section { profile, face, .. } = section;
    Ok((Extrude { profile, face, reverse: local.z < 0.0, direction, ..Extrude::default() }, rise))
}

pub fn pad<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, profile_property(object))?;
    let adds = object.kind.ends_with("Pad");
    let is_guided = object.flag("UseCustomVector")
        || object.link("ReferenceAxis").is_some_and(|axis| axis.sub != "N_Axis");
    let usual = section.plane.normal() * if adds { 1.0 } else { -1.0 };
    let mut direction = object.vector("Direction").filter(|_| is_guided).unwrap_or(usual);
    // Some versions store the sketch's normal even where an edge gives the direction.
    let edge = object.link("ReferenceAxis").filter(|_| !object.flag("UseCustomVector"));
    if let Some((_, edge)) = edge.and_then(|link| builder.stored_entity(link).ok()?.axis())
        && edge.cross(&direction).norm() > 1e-6
        && !builder.is_flipped(Ambiguity::Version)
    {
        direction = edge * edge.dot(&direction).signum();
    }
    let (mut start, rise) = along(section, direction)?;
    start.reverse ^= object.flag("Reversed") != builder.is_flipped(Ambiguity::Direction);
    let scale = if object.flag("AlongSketchNormal") { 1.0 } else { rise };

    let mut fields = builder.fields(object);
    let mut front = reach(builder, &mut fields, &FRONT, start.clone(), scale)?;
    let mut back = None;
    let sides = object.choice("SideType");
    if object.choice("Type") == TWO_LENGTHS
        || (sides == TWO_SIDES && object.choice("Type2") == LENGTH)
    {
        front.back = Some(fields.scaled("back", "Length2", scale)?);
        let taper = fields
            .optional("back_taper", "TaperAngle2")
            .or_else(|| fields.optional("back_taper", "TaperAngleRev"));
        front.back_taper = taper.or(front.taper.as_ref().map(|_| 0.0.into()));
    } else if sides == TWO_SIDES {
        let mut fields = builder.fields(object);
        let extrude = reach(
            builder,
            &mut fields,
            &BACK,
            Extrude { reverse: !start.reverse, ..start },
            scale,
        )?;
        back = Some(builder.add(fields, "back", Op::Extrude(extrude))?);
    } else {
        front.symmetric = (object.flag("Midplane") || sides == SYMMETRIC) && front.until.is_none();
    }
    let others = other_faces(builder, object, &front)?;
    if !others.is_empty() && front.through.is_none() && front.until.is_none() {
        front.length = builder.parameter(object, "Length")?;
    }
    let beside = others.into_iter().map(|face| {
        builder.add_plain(
            object,
            "face",
            Op::Extrude(Extrude { face: Some(face), ..front.clone() }),
        )
    });
    let beside = beside.collect::<Result<Vec<_>, _>>()?;
    let solids = [add_extrusion(builder, fields, front)?].into_iter().chain(back).chain(beside);
    let tools = solids.map(|solid| Tool { solid, adds }).collect();
    apply_all(builder, object, tools)
}

/// The faces of a profile past its first. Each is extruded by a node of its own.
fn other_faces<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    first: &Extrude,
) -> Result<Vec<Name>, Reason> {
    let links = object.links("Profile").into_iter().skip(1).filter(|_| first.face.is_some());
    let stored = links.map(|link| builder.stored_entity(link)).collect::<Result<Vec<_>, _>>()?;
    let mut faces =
        if stored.is_empty() { Vec::new() } else { builder.names_like(&first.profile, &stored)? };
    faces.retain(|face| Some(face) != first.face.as_ref());
    Ok(faces)
}

/// Gives an extrusion the extent of one side.
fn reach<'a>(
    builder: &mut Builder<'a, '_>,
    fields: &mut Fields<'a>,
    side: &Side,
    mut extrude: Extrude,
    scale: f64,
) -> Result<Extrude, Reason> {
    let object = fields.object;
    let stock = || base(builder, object)?.ok_or(Reason::from("it has no solid to end on"));
    match object.choice(side.kind) {
        LENGTH | TWO_LENGTHS => extrude.length = fields.scaled("length", side.length, scale)?,
        FARTHEST if object.kind.ends_with("Pocket") => extrude.through = Some(stock()?),
        kind @ (FARTHEST | UP_TO_FIRST) => {
            extrude.until =
                Some(Until { solid: Some(stock()?), last: kind == FARTHEST, ..Until::default() });
        }
        _ => extrude.until = Some(limit(builder, object, side, base(builder, object)?)?),
    }
    match &mut extrude.until {
        Some(until) => {
            until.offset = fields.optional("until.offset", side.offset).unwrap_or_default()
        }
        None => extrude.taper = fields.optional("taper", side.taper),
    }
    Ok(extrude)
}

/// The face, plane or whole shape that a side is told to end on.
fn limit<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    side: &Side,
    base: Option<Id>,
) -> Result<Until, Reason> {
    let Some(link) = side.limits.iter().find_map(|property| object.link(property)) else {
        return Ok(Until {
            solid: Some(base.ok_or("it has no face to end on")?),
            ..Until::default()
        });
    };
    let target = builder.object(link)?;
    if is_datum(target) || is_sketch(target) {
        return Ok(Until { plane: Some(builder.plane(target)?.id), ..Until::default() });
    }
    if link.element().is_none() {
        return Ok(Until {
            solid: Some(builder.step(target.name)?.solid.clone()),
            ..Until::default()
        });
    }
    let (solid, face) = match (builder.entity(link), base) {
        (Err(_), Some(base)) => (base.clone(), builder.entity_on(&base, link)?),
        (found, _) => found?,
    };
    Ok(Until { solid: Some(solid), face: Some(face.name()), ..Until::default() })
}

pub fn extrusion<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, "Base")?;
    let direction = object.vector("Dir").ok_or("it has no direction")?;
    let (mut extrude, rise) = along(section, direction)?;
    extrude.reverse ^= object.flag("Reversed");
    extrude.symmetric = object.flag("Symmetric");
    let mut fields = builder.fields(object).placed();
    extrude.taper = fields.optional("taper", "TaperAngle");
    if fields.stored("LengthFwd") == 0.0 && fields.stored("LengthRev") == 0.0 {
        // With no lengths, as in all old files, the direction has the length.
        for axis in (0..3).filter(|&axis| direction[axis].abs() > 1e-9 * direction.amax()) {
            let scale = rise * direction.norm() / direction[axis];
            let length = fields.scaled("length", ["Dir.x", "Dir.y", "Dir.z"][axis], scale)?;
            if axis == direction.iamax() {
                extrude.length = length;
            }
        }
    } else {
        extrude.length = fields.scaled("length", "LengthFwd", rise)?;
        if fields.stored("LengthRev") != 0.0 && !extrude.symmetric {
            extrude.back = Some(fields.scaled("back", "LengthRev", rise)?);
            extrude.back_taper = fields
                .optional("back_taper", "TaperAngleRev")
                .or(extrude.taper.as_ref().map(|_| 0.0.into()));
        }
    }
    Ok(builder.add(fields, "", Op::Extrude(extrude))?.into())
}
