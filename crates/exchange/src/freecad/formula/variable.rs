//! The values in a FreeCAD file that expressions can read or drive.

use super::parse::Reference;
use crate::freecad::file::{Model, Object, Xml, number};

const ANGLE_CONSTRAINT: &str = "9";

/// One number of one object.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Variable<'a> {
    pub object: &'a str,
    /// `Length`, `Placement.Base.z`, `Constraints[3]`, or a cell's address such as `B2`.
    pub path: String,
}

impl<'a> Variable<'a> {
    /// What a reference in one of `owner`'s expressions means.
    pub fn find(model: &Model<'a>, owner: &Object<'a>, reference: &Reference) -> Option<Self> {
        let in_owner = || Self::within(owner, &reference.steps, reference.index);
        let in_other = || {
            let (first, rest) = reference.steps.split_first()?;
            let named = model.get(first).filter(|_| !reference.labelled);
            Self::within(named.or_else(|| model.labelled(first))?, rest, reference.index)
        };
        if reference.own { in_owner() } else { in_other().or_else(in_owner) }
    }

    pub fn within(object: &Object<'a>, steps: &[&str], index: Option<usize>) -> Option<Self> {
        let path = match (steps, index) {
            (["Constraints"], Some(index)) => format!("Constraints[{index}]"),
            (["Constraints", name], None) => {
                let named = |constraint: Xml| constraint.attribute("Name") == Some(name);
                format!("Constraints[{}]", constraints(object).position(named)?)
            }
            ([name], None) if object.has("cells") => {
                let address = name.replace('$', "");
                let meant = |cell: &Xml| {
                    cell.attribute("alias") == Some(name)
                        || cell.attribute("address") == Some(&address)
                };
                cells(object).find(meant)?.attribute("address")?.into()
            }
            ([first, ..], None) if object.has(first) => {
                steps.strip_suffix(&["Value"]).unwrap_or(steps).join(".")
            }
            _ => return None,
        };
        Some(Self { object: object.name, path })
    }

    /// The spreadsheet cell that this is.
    pub fn cell(&self, object: &Object<'a>) -> Option<Xml<'a>> {
        cells(object).find(|cell| cell.attribute("address") == Some(&self.path))
    }

    /// The name that the user gave to this value, if any.
    pub fn given_name(&self, object: &Object<'a>) -> Option<&str> {
        let alias = || self.cell(object)?.attribute("alias");
        let constraint = || constraint(object, &self.path)?.attribute("Name");
        let added = || added_properties(object).find(|name| *name == self.path);
        alias().or_else(constraint).or_else(added).filter(|name| !name.is_empty())
    }
}

pub fn cells<'a>(object: &Object<'a>) -> impl Iterator<Item = Xml<'a>> + use<'a> {
    object.items("cells", "Cell")
}

/// The properties that a user added to an object, as all those of a variable set are.
pub fn added_properties<'a>(object: &Object<'a>) -> impl Iterator<Item = &'a str> {
    let added = object.properties.iter().filter(|(_, element)| element.has_attribute("group"));
    added.map(|(name, _)| *name)
}

fn constraints<'a>(object: &Object<'a>) -> impl Iterator<Item = Xml<'a>> + use<'a> {
    object.items("Constraints", "Constrain")
}

fn constraint<'a>(object: &Object<'a>, path: &str) -> Option<Xml<'a>> {
    constraints(object).nth(path.strip_prefix("Constraints[")?.strip_suffix(']')?.parse().ok()?)
}

/// The value that FreeCAD last computed for a path, in millimetres or degrees.
pub fn stored_value(object: &Object, path: &str) -> Option<f64> {
    if let Some(constraint) = constraint(object, path) {
        let value = number(constraint, "Value")?;
        let is_angle = constraint.attribute("Type") == Some(ANGLE_CONSTRAINT);
        return Some(if is_angle { value.to_degrees() } else { value });
    }
    let axis = |name: &str| ["x", "y", "z"].iter().position(|axis| *axis == name);
    match *path.split('.').collect::<Vec<_>>() {
        [property] => match object.text(property)? {
            "true" => Some(1.0),
            "false" => Some(0.0),
            _ => object.number(property),
        },
        [property, name] => Some(object.vector(property)?[axis(name)?]),
        [property, "Base", name] => {
            Some(object.placement(property).translation.vector[axis(name)?])
        }
        [property, "Rotation", "Angle"] => Some(object.turn(property).1),
        [property, "Rotation", "Axis", name] => Some(object.turn(property).0[axis(name)?]),
        [property, "Rotation", name] => {
            let (roll, pitch, yaw) = object.placement(property).rotation.euler_angles();
            let angles = [("Roll", roll), ("Pitch", pitch), ("Yaw", yaw)];
            Some(angles.into_iter().find(|(angle, _)| *angle == name)?.1.to_degrees())
        }
        _ => None,
    }
}

/// The addresses in a rectangle of cells.
pub fn in_range(address: &str, from: &str, to: &str) -> bool {
    let place = |address: &str| {
        let address = address.replace('$', "");
        let (column, row) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
        Some(((column.len(), column.to_owned()), row.parse::<u32>().ok()?))
    };
    let (Some(cell), Some(from), Some(to)) = (place(address), place(from), place(to)) else {
        return false;
    };
    between(&cell.0, &from.0, &to.0) && between(&cell.1, &from.1, &to.1)
}

fn between<T: Ord>(value: &T, a: &T, b: &T) -> bool {
    (a.min(b)..=a.max(b)).contains(&value)
}
