//! Steps that move a solid's faces: thickness, offset and draft.

use tugcad_model::ops::{Draft, Frame, Offset, Shell, Spot};
use tugcad_model::{EdgeCurve, Id, Op};

use super::Outcome;
use super::dress_up::subject;
use crate::freecad::build::{Ambiguity, Builder, EntityShape, PlacedEntity};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;

fn is_round(object: &Object) -> bool {
    object.choice("Join") == 0
}

pub fn thickness<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let is_feature = object.has("Base");
    let (solid, stored) = subject(builder, object, if is_feature { "Base" } else { "Faces" })?;
    let faces = builder.names_like(&solid, &stored)?;
    let mut fields =
        if is_feature { builder.fields(object) } else { builder.fields(object).placed() };
    let sign = fields.stored("Value").signum();
    let thickness = fields.scaled("thickness", "Value", sign)?;
    let outward = (sign > 0.0) != object.flag("Reversed");
    let round = is_round(object) != builder.is_flipped(Ambiguity::Version);
    Ok(builder
        .add(fields, "", Op::Shell(Shell { solid, faces, thickness, outward, round }))?
        .into())
}

pub fn offset<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let solid = builder.solid(object, "Source")?;
    let mut fields = builder.fields(object).placed();
    let offset =
        Offset { solid, distance: fields.take("distance", "Value")?, round: is_round(object) };
    Ok(builder.add(fields, "", Op::Offset(offset))?.into())
}

pub fn draft<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let (solid, stored) = subject(builder, object, "Base")?;
    let plane = match object.link("NeutralPlane") {
        Some(link) => builder.axis(object, link)?.id,
        None => neutral_plane(builder, object, &solid, stored.first().ok_or("it names no face")?)?,
    };
    let mut fields = builder.fields(object);
    let draft = Draft {
        faces: builder.names_like(&solid, &stored)?,
        solid,
        plane,
        angle: fields.take("angle", "Angle")?,
        pull: object
            .link("PullDirection")
            .map(|link| builder.axis(object, link))
            .transpose()?
            .map(|axis| axis.id),
        // FreeCAD pulls along the surface's own normal, which may point into the solid.
        reverse: object.flag("Reversed") != builder.is_flipped(Ambiguity::Direction),
    };
    Ok(builder.add(fields, "", Op::Draft(draft))?.into())
}

/// The plane that FreeCAD takes when none is given: through the face's first edge that is straight
/// or a whole circle, and square to the face.
fn neutral_plane<'a>(
    builder: &mut Builder<'a, '_>,
    object: &'a Object<'a>,
    solid: &Id,
    face: &PlacedEntity,
) -> Result<Id, Reason> {
    let pivot = |edge: PlacedEntity| {
        let (_, along) = edge.axis()?;
        match (edge.form, face.form) {
            (EntityShape::Edge(EdgeCurve::Circle { .. }), _) if edge.corners().len() == 1 => {
                Some((edge, along))
            }
            (
                EntityShape::Edge(EdgeCurve::Line { .. }),
                EntityShape::Face(tugcad_model::Surface::Plane { .. }),
            ) => Some((edge, along.cross(&face.measure.normal?))),
            _ => None,
        }
    };
    let found = face.neighbours().into_iter().find_map(pivot);
    let (edge, normal) = found.ok_or("it has no neutral plane, and no edge to take one from")?;
    let name = builder.names_like(solid, std::slice::from_ref(&edge))?.into_iter().next();
    let spot = vec![Spot { of: solid.clone(), name, along: None }];
    let frame = Frame { origin: spot.clone(), normal: spot, ..Frame::default() };
    let on_edge = builder.framed(object, "pivot", Op::Frame(frame))?;
    Ok(builder.square_to(object, &on_edge, (edge.measure.center.coords, normal))?.id)
}
