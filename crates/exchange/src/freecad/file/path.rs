//! The way from an object to one of its numbers, as expressions write it.

use super::{ConstraintKind, Object, number};

/// `Length`, `Dir.x`, `Placement.Base.z`, `Constraints[3]` and the like. Numbers count x, y and z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Path<'p> {
    Constraint(usize),
    Plain(&'p str),
    Component(&'p str, usize),
    Base(&'p str, usize),
    Angle(&'p str),
    Axis(&'p str, usize),
    /// Roll, pitch or yaw.
    Euler(&'p str, usize),
}

impl<'p> Path<'p> {
    pub fn parse(text: &'p str) -> Option<Self> {
        if let Some(index) = text.strip_prefix("Constraints[") {
            return index.strip_suffix(']')?.parse().ok().map(Self::Constraint);
        }
        let place = |names: [&str; 3], name| names.iter().position(|known| *known == name);
        let axis = |name| place(["x", "y", "z"], name);
        Some(match *text.split('.').collect::<Vec<_>>() {
            [property] => Self::Plain(property),
            [property, name] => Self::Component(property, axis(name)?),
            [property, "Base", name] => Self::Base(property, axis(name)?),
            [property, "Rotation", "Angle"] => Self::Angle(property),
            [property, "Rotation", "Axis", name] => Self::Axis(property, axis(name)?),
            [property, "Rotation", name] => {
                Self::Euler(property, place(["Roll", "Pitch", "Yaw"], name)?)
            }
            _ => return None,
        })
    }

    pub fn property(self) -> &'p str {
        match self {
            Self::Constraint(_) => "Constraints",
            Self::Plain(name) | Self::Angle(name) => name,
            Self::Component(name, _)
            | Self::Base(name, _)
            | Self::Axis(name, _)
            | Self::Euler(name, _) => name,
        }
    }

    /// Whether an expression on this path would undo a number that is put at `other`.
    pub fn overrides(self, other: Self) -> bool {
        let turns = matches!((self, other), (Self::Euler(..), Self::Angle(_) | Self::Axis(..)));
        self == other || (turns && self.property() == other.property())
    }

    /// The value that FreeCAD last computed, in millimetres or degrees.
    pub fn stored(self, object: &Object) -> Option<f64> {
        Some(match self {
            Self::Constraint(index) => {
                let constraint = object.constraint(index)?;
                let value = number(constraint.element, "Value")?;
                if constraint.kind == ConstraintKind::Angle { value.to_degrees() } else { value }
            }
            Self::Plain(property) => match object.text(property)? {
                "true" => 1.0,
                "false" => 0.0,
                _ => object.number(property)?,
            },
            Self::Component(property, axis) => object.vector(property)?[axis],
            Self::Base(property, axis) => object.placement(property).translation.vector[axis],
            Self::Angle(property) => object.turn(property).1,
            Self::Axis(property, axis) => object.turn(property).0[axis],
            Self::Euler(property, axis) => {
                <[f64; 3]>::from(object.placement(property).rotation.euler_angles())[axis]
                    .to_degrees()
            }
        })
    }
}
