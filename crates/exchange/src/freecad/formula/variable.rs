//! The values in a FreeCAD file that expressions can read or drive.

use super::parse::Reference;
use crate::freecad::file::{Model, Object, Path, Xml};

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
                format!(
                    "Constraints[{}]",
                    object.constraints().iter().position(|it| it.name == *name)?
                )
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
        let constraint = || match Path::parse(&self.path)? {
            Path::Constraint(index) => Some(object.constraint(index)?.name),
            _ => None,
        };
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

/// The value that FreeCAD last computed for a path, in millimetres or degrees.
pub fn stored_value(object: &Object, path: &str) -> Option<f64> {
    Path::parse(path)?.stored(object)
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
