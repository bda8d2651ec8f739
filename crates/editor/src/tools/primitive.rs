//! A block, cylinder, cone or sphere, standing on the ground or on a face.

use std::f64::consts::PI;

use nalgebra::{Isometry3, Vector2, Vector3};
use tugcad_model::mates::{End, Mate, MateKind};
use tugcad_model::ops::{Cone, Cuboid, Cylinder, Sphere};
use tugcad_model::{Label, Op};

use crate::command::Size;
use crate::command::{Primitive, Reference};
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;

pub(super) fn place(
    cx: &mut ToolContext<'_>,
    primitive: &Primitive,
    at: &Reference,
) -> Outcome<String> {
    let (stem, is_sized) = match primitive {
        Primitive::Block { size } => ("block", size.is_some()),
        Primitive::Cylinder { radius, height } => {
            ("cylinder", radius.is_some() && height.is_some())
        }
        Primitive::Cone { radius, height } => ("cone", radius.is_some() && height.is_some()),
        Primitive::Sphere { radius } => ("sphere", radius.is_some()),
    };
    let (sketch, spot, face) = cx.start(at, is_sized, &format!("<Click> where the {stem} goes"))?;
    // A solid is placed by its location and needs no plane.
    cx.document = cx.scene.document.clone();
    let (origin, normal) = (sketch.world(spot.at), sketch.normal());
    let ask_radius = |cx: &mut ToolContext<'_>, given: &Option<Size>| {
        let prompt =
            SizePrompt { name: "diameter", origin, scale: Scale::Diameter(normal), default: 10.0 };
        Outcome::Ok(
            cx.size(given.as_ref().map(|radius| radius.times(2.0)).as_ref(), &prompt)?.times(0.5),
        )
    };
    let ask_height = |cx: &mut ToolContext<'_>, given, origin, default| {
        cx.size(
            given,
            &SizePrompt { name: "height", origin, scale: Scale::Signed(normal), default },
        )
    };
    let mut corner = spot.at;
    let (op, height) = match primitive {
        Primitive::Block { size } => {
            let ([width, depth], opposite) =
                cx.extent(&sketch, &spot, size.as_ref().map(|[x, y, _]| [x, y]))?;
            let extent = opposite.at - spot.at;
            let height = ask_height(
                cx,
                size.as_ref().map(|size| &size[2]),
                sketch.world(opposite.at),
                extent.amin(),
            )?;
            corner += extent.inf(&Vector2::zeros());
            corner.y += if height.value < 0.0 { extent.y.abs() } else { 0.0 };
            let size = [&width, &depth, &height].map(|side| side.abs().scalar());
            (Op::Box(Cuboid { size }), height.value)
        }
        Primitive::Cylinder { radius, height } | Primitive::Cone { radius, height } => {
            let radius = ask_radius(cx, radius)?;
            let signed = ask_height(cx, height.as_ref(), origin, radius.value)?;
            let (radius, height) = (radius.scalar(), signed.abs().scalar());
            match primitive {
                Primitive::Cone { .. } => {
                    (Op::Cone(Cone { radius, height, top_radius: 0.0.into() }), signed.value)
                }
                _ => (Op::Cylinder(Cylinder { radius, height }), signed.value),
            }
        }
        Primitive::Sphere { radius } => {
            (Op::Sphere(Sphere { radius: ask_radius(cx, radius)?.scalar() }), 0.0)
        }
    };
    // One that is pushed into the face hangs from it, ready to be cut out.
    let turn = Vector3::x() * if height < 0.0 { PI } else { 0.0 };
    let id =
        cx.add_as(stem, op, sketch.to_world * Isometry3::new(corner.coords.push(0.0), turn))?;
    if let (Some((part, _)), true) = (face.entity(), height != 0.0) {
        let kind = if height > 0.0 { MateKind::Against } else { MateKind::Aligned };
        let base = End::new(&id, Label::new(*b"FB", [], &id).into());
        cx.document.mates_mut().push(Mate::new(kind, End::new(&part.id, face.name()?), base));
    }
    Ok(format!("Added a {stem}"))
}
