//! Boxes, cylinders and the other primitives, alone or added to a body or cut from it.

use tugcad_kernel::Op;
use tugcad_kernel::ops::{Cone, Cuboid, Cylinder, Sphere};

use super::{Outcome, adds, apply, shape_of};
use crate::freecad::build::{Builder, Tool};
use crate::freecad::file::Object;

pub fn primitive<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let mut fields = builder.mounted(object)?;
    let op = match shape_of(object) {
        "Box" => {
            let size = [
                fields.take("size.x", "Length")?,
                fields.take("size.y", "Width")?,
                fields.take("size.z", "Height")?,
            ];
            Op::Box(Cuboid { size })
        }
        "Cylinder" => Op::Cylinder(Cylinder {
            radius: fields.take("radius", "Radius")?,
            height: fields.take("height", "Height")?,
        }),
        "Cone" => Op::Cone(Cone {
            radius: fields.take("radius", "Radius1")?,
            top_radius: fields.take("top_radius", "Radius2")?,
            height: fields.take("height", "Height")?,
        }),
        _ => Op::Sphere(Sphere { radius: fields.take("radius", "Radius")? }),
    };
    let solid = builder.add(fields, "", op)?;
    match adds(object) {
        Some(adds) => apply(builder, object, Tool { solid, adds }),
        None => Ok(solid.into()),
    }
}
