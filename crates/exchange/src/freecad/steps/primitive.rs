//! Boxes, cylinders and the other primitives, alone or added to a body or cut from it.

use tugcad_model::Op;
use tugcad_model::ops::{Cone, Cuboid, Cylinder, Sphere, Torus};

use super::{Outcome, add_shape, drawn, shape_of};
use crate::freecad::build::Builder;
use crate::freecad::file::Object;

pub fn primitive<'a>(builder: &mut Builder<'a, '_>, object: &'a Object<'a>) -> Outcome {
    let mut fields = builder.mounted(object)?;
    let is = |property, usual: f64| {
        object.number(property).is_none_or(|value| (value - usual).abs() < 1e-9)
    };
    let is_whole = is("Angle", 360.0) && is("Angle3", 360.0);
    let spans = |half: f64| is("Angle1", -half) && is("Angle2", half);
    let op = match shape_of(object) {
        "Box" => {
            let length = fields.take("size.x", "Length")?;
            Op::Box(Cuboid {
                size: [length, fields.take("size.y", "Width")?, fields.take("size.z", "Height")?],
            })
        }
        "Cylinder" if is_whole && is("FirstAngle", 0.0) && is("SecondAngle", 0.0) => {
            let radius = fields.take("radius", "Radius")?;
            Op::Cylinder(Cylinder { radius, height: fields.take("height", "Height")? })
        }
        "Cone" if is_whole => Op::Cone(Cone {
            radius: fields.take("radius", "Radius1")?,
            top_radius: fields.take("top_radius", "Radius2")?,
            height: fields.take("height", "Height")?,
        }),
        "Sphere" if is_whole && spans(90.0) => {
            Op::Sphere(Sphere { radius: fields.take("radius", "Radius")? })
        }
        "Torus" if is_whole && spans(180.0) => {
            let radius = fields.take("radius", "Radius1")?;
            Op::Torus(Torus { radius, tube_radius: fields.take("tube_radius", "Radius2")? })
        }
        "Cylinder" if is_whole => drawn::prism(builder, &mut fields)?,
        "Prism" => drawn::prism(builder, &mut fields)?,
        "Wedge" => drawn::wedge(builder, object)?,
        _ => drawn::turned(builder, &mut fields)?,
    };
    add_shape(builder, fields, op)
}
