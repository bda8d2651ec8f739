//! A block, cylinder, cone or sphere, standing on the ground or on a face.

use std::f64::consts::PI;

use nalgebra::{Isometry3, Vector2, Vector3};
use tugcad_model::mates::{End, Mate, MateKind};
use tugcad_model::ops::{Cone, Cuboid, Cylinder, Sphere};
use tugcad_model::{Label, Op};

use crate::command::{Primitive, Reference};
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;

pub(super) fn place(
    bench: &mut Bench<'_>,
    primitive: Primitive,
    at: &Reference,
) -> Outcome<String> {
    let (stem, is_sized) = match primitive {
        Primitive::Block { size } => ("block", size.is_some()),
        Primitive::Cylinder { radius, height } => ("cylinder", radius.and(height).is_some()),
        Primitive::Cone { radius, height } => ("cone", radius.and(height).is_some()),
        Primitive::Sphere { radius } => ("sphere", radius.is_some()),
    };
    let (sheet, spot, face) = bench.start(at, is_sized, &format!("Click where the {stem} goes"))?;
    // A solid is placed by its location and needs no plane.
    bench.document = bench.stage.document.clone();
    let (origin, normal) = (sheet.world(spot.at), sheet.normal());
    let ask_radius = |bench: &mut Bench<'_>, given| {
        bench.size(
            given,
            &Gauge { name: "radius", origin, scale: Scale::Radius(normal), usual: 5.0 },
        )
    };
    let ask_height = |bench: &mut Bench<'_>, given, origin, usual| {
        bench.size(given, &Gauge { name: "height", origin, scale: Scale::Signed(normal), usual })
    };

    let mut corner = spot.at;
    let (op, height) = match primitive {
        Primitive::Block { size } => {
            let extent = bench.extent(&sheet, &spot, size.map(|[x, y, _]| [x, y]))?;
            let height = ask_height(
                bench,
                size.map(|size| size[2]),
                sheet.world(spot.at + extent),
                extent.amin(),
            )?;
            corner += extent.inf(&Vector2::zeros());
            corner.y += if height < 0.0 { extent.y.abs() } else { 0.0 };
            (
                Op::Box(Cuboid {
                    size: [extent.x, extent.y, height].map(|side| side.abs().into()),
                }),
                height,
            )
        }
        Primitive::Cylinder { radius, height } | Primitive::Cone { radius, height } => {
            let radius = ask_radius(bench, radius)?;
            let signed = ask_height(bench, height, origin, radius)?;
            let (radius, height) = (radius.into(), signed.abs().into());
            match primitive {
                Primitive::Cone { .. } => {
                    (Op::Cone(Cone { radius, height, top_radius: 0.0.into() }), signed)
                }
                _ => (Op::Cylinder(Cylinder { radius, height }), signed),
            }
        }
        Primitive::Sphere { radius } => {
            (Op::Sphere(Sphere { radius: ask_radius(bench, radius)?.into() }), 0.0)
        }
    };
    // One that is pushed into the face hangs from it, ready to be cut out.
    let turn = Vector3::x() * if height < 0.0 { PI } else { 0.0 };
    let id =
        bench.add_as(stem, op, sheet.to_world * Isometry3::new(corner.coords.push(0.0), turn))?;
    if let (Some((part, _)), true) = (face.entity(), height != 0.0) {
        let kind = if height > 0.0 { MateKind::Against } else { MateKind::Aligned };
        let base = End::new(&id, Label::new(*b"FB", [], &id).into());
        bench.document.mates_mut().push(Mate::new(kind, End::new(&part.id, face.name()?), base));
    }
    Ok(format!("Added {id}"))
}
