//! Steps that move a solid's faces: thickness, offset and draft.

use tugcad_model::Op;
use tugcad_model::ops::{Draft, Offset, Shell};

use super::Outcome;
use super::dress_up::subject;
use crate::freecad::build::{Ambiguity, Builder, required};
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
    let mut fields = builder.fields(object);
    let draft = Draft {
        faces: builder.names_like(&solid, &stored)?,
        solid,
        plane: builder.axis(object, required(object, "NeutralPlane")?)?.id,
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
