//! Revolutions and grooves.

use nalgebra::Vector3;
use tugcad_model::Op;
use tugcad_model::ops::Revolve;

use super::profile::{Section, section};
use super::{Outcome, adds, apply};
use crate::freecad::build::{Ambiguity, Builder, PlaneNode, Tool};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::tree::profile_property;

const ANGLE: usize = 0;
const THROUGH_ALL: usize = 1;
const TWO_ANGLES: usize = 4;

/// The axis that a feature refers to, or else the one it stores, and whether the stored one points
/// the other way.
pub fn axis<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    section: &Section,
) -> Result<(PlaneNode, bool), Reason> {
    let stored = object.vector("Axis").unwrap_or_else(Vector3::z);
    let axis = match object.link("ReferenceAxis").or(object.link("AxisLink")) {
        Some(link) => builder.axis(object, link)?,
        None => {
            let carrier =
                if adds(object).is_some() { section.plane.clone() } else { PlaneNode::world() };
            builder.square_to(
                object,
                &carrier,
                (object.vector("Base").unwrap_or_default(), stored),
            )?
        }
    };
    let is_opposed = axis.normal().dot(&stored) < -0.5 * stored.norm();
    Ok((axis, is_opposed != builder.is_flipped(Ambiguity::Direction)))
}

pub fn feature<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, profile_property(object))?;
    let (axis, is_opposed) = axis(builder, object, &section)?;
    let (mut fields, adds) = (builder.fields(object), adds(object) == Some(true));
    let mut revolve = Revolve {
        profile: section.profile,
        face: section.face,
        axis: axis.id,
        angle: 360.0.into(),
        reverse: object.flag("Reversed") != is_opposed,
        symmetric: object.flag("Midplane"),
        ..Revolve::default()
    };
    match object.choice("Type") {
        ANGLE => revolve.angle = fields.take("angle", "Angle")?,
        THROUGH_ALL if !adds => {}
        TWO_ANGLES => {
            revolve.angle = fields.take("angle", "Angle")?;
            revolve.back_angle = Some(fields.take("back_angle", "Angle2")?);
            revolve.symmetric = false;
        }
        _ => return Err("it revolves up to a face".into()),
    }
    let solid = builder.add(fields, "", Op::Revolve(revolve))?;
    apply(builder, object, Tool { solid, adds })
}

pub fn revolution<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let section = section(builder, object, "Source")?;
    let (axis, reverse) = axis(builder, object, &section)?;
    let mut fields = builder.fields(object).placed();
    let angle = fields.take("angle", "Angle")?;
    let symmetric = object.flag("Symmetric");
    let revolve = Revolve {
        profile: section.profile,
        axis: axis.id,
        angle,
        reverse,
        symmetric,
        ..Revolve::default()
    };
    Ok(builder.add(fields, "", Op::Revolve(revolve))?.into())
}
