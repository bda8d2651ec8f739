//! Pads, pockets and the Part workbench's extrusions.

use nalgebra::Vector3;
use tugcad_kernel::Op;
use tugcad_kernel::ops::Extrude;

use super::profile::{Section, section};
use super::{Outcome, adds, apply};
use crate::freecad::build::{Builder, Doubt, Tool, vector};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::tree::profile_property;

/// The extrusion of a section along a direction in the model's coordinates, with no extent yet, and
/// the height that it gains over a unit of length.
fn along(section: Section, direction: Vector3<f64>) -> Result<(Extrude, f64), Reason> {
    let local = section.plane.frame.inverse_transform_vector(&direction);
    let local = local.try_normalize(1e-12).ok_or("its direction is zero")?;
    let direction = (local.xy().norm() > 1e-9).then(|| vector(local * local.z.signum()));
    let rise = if direction.is_some() { local.z.abs() } else { 1.0 };
    Ok((
        Extrude {
            profile: section.profile,
            reverse: local.z < 0.0,
            direction,
            ..Extrude::default()
        },
        rise,
    ))
}

pub fn pad<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, profile_property(object))?;
    let adds = adds(object) == Some(true);
    let is_guided = object.flag("UseCustomVector")
        || object.link("ReferenceAxis").is_some_and(|axis| axis.sub != "N_Axis");
    let direction = match object.vector("Direction").filter(|_| is_guided) {
        Some(direction) => direction,
        None => section.plane.normal() * if object.kind.ends_with("Pad") { 1.0 } else { -1.0 },
    };
    let (mut extrude, rise) = along(section, direction)?;
    extrude.reverse ^= object.flag("Reversed") != builder.doubt(Doubt::Direction);
    let scale = if object.flag("AlongSketchNormal") { 1.0 } else { rise };
    let mut fields = builder.fields(object);
    extrude.symmetric = object.flag("Midplane") || object.choice("SideType") == 2;
    match object.choice("Type") {
        0 => extrude.length = fields.scaled("length", "Length", scale)?,
        1 if !adds => extrude.length = 2e4.into(),
        4 => {
            extrude.length = fields.scaled("length", "Length", scale)?;
            extrude.back = Some(fields.scaled("back", "Length2", scale)?);
            extrude.symmetric = false;
        }
        _ => return Err("it goes up to a face".into()),
    }
    let solid = builder.add(fields, "", Op::Extrude(extrude))?;
    apply(builder, object, Tool { solid, adds })
}

pub fn extrusion<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, "Base")?;
    let direction = object.vector("Dir").ok_or("it has no direction")?;
    let (mut extrude, rise) = along(section, direction)?;
    extrude.reverse ^= object.flag("Reversed");
    extrude.symmetric = object.flag("Symmetric");
    let mut fields = builder.fields(object).placed();
    if fields.stored("LengthFwd") == 0.0 && fields.stored("LengthRev") == 0.0 {
        // With no lengths, as in all old files, the direction has the length.
        let axis = direction.iamax();
        let scale = rise * direction.norm() / direction[axis];
        extrude.length = fields.scaled("length", ["Dir.x", "Dir.y", "Dir.z"][axis], scale)?;
    } else {
        extrude.length = fields.scaled("length", "LengthFwd", rise)?;
        if fields.stored("LengthRev") != 0.0 && !extrude.symmetric {
            extrude.back = Some(fields.scaled("back", "LengthRev", rise)?);
        }
    }
    Ok(builder.add(fields, "", Op::Extrude(extrude))?.into())
}
