//! The constraints of a sketch, as stored.

use super::{Object, Xml, number};

const UNUSED: i32 = -2000;

/// One item of a sketch's `Constraints` list.
#[derive(Debug, Clone)]
pub struct Constraint<'a> {
    pub kind: Kind,
    pub name: &'a str,
    pub operands: Vec<Operand>,
    /// A dimension that does not drive only measures.
    pub is_driving: bool,
    pub is_active: bool,
    pub element: Xml<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Coincident,
    Horizontal,
    Vertical,
    Parallel,
    Tangent,
    Distance,
    DistanceX,
    DistanceY,
    Angle,
    Perpendicular,
    Radius,
    Equal,
    PointOnObject,
    Symmetric,
    Block,
    Diameter,
    Weight,
    /// The first operand is a handle of the second, an ellipse or a spline.
    Handle(Handle),
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Handle {
    MajorAxis,
    MinorAxis,
    Focus,
    Pole(usize),
    Knot,
}

/// A curve, or one of its points.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand {
    /// From 0 up for the sketch's own geometry, -1 and -2 for its axes, from -3 down for external.
    pub geometry: i32,
    pub spot: Option<Spot>,
}

/// A point of a curve. Constraints name the first three.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    Start,
    End,
    Center,
    Middle,
    Major,
    Pole(usize),
}

impl<'a> Object<'a> {
    /// A sketch's constraints, in the order by which expressions count them.
    pub fn constraints(&self) -> Vec<Constraint<'a>> {
        self.constraint_elements().map(read).collect()
    }

    pub fn constraint(&self, index: usize) -> Option<Constraint<'a>> {
        self.constraint_elements().nth(index).map(read)
    }

    fn constraint_elements(&self) -> impl Iterator<Item = Xml<'a>> + use<'a> {
        self.items("Constraints", "Constrain")
    }
}

fn read(item: Xml) -> Constraint {
    Constraint {
        kind: kind(item).unwrap_or(Kind::Other),
        name: item.attribute("Name").unwrap_or_default(),
        operands: ["First", "Second", "Third"]
            .iter()
            .filter_map(|name| operand(item, name))
            .collect(),
        is_driving: item.attribute("IsDriving") != Some("0"),
        is_active: item.attribute("IsActive") != Some("0"),
        element: item,
    }
}

fn kind(item: Xml) -> Option<Kind> {
    let whole = |name| number(item, name).map(|value| value as usize);
    Some(match whole("Type")? {
        1 => Kind::Coincident,
        2 => Kind::Horizontal,
        3 => Kind::Vertical,
        4 => Kind::Parallel,
        5 => Kind::Tangent,
        6 => Kind::Distance,
        7 => Kind::DistanceX,
        8 => Kind::DistanceY,
        9 => Kind::Angle,
        10 => Kind::Perpendicular,
        11 => Kind::Radius,
        12 => Kind::Equal,
        13 => Kind::PointOnObject,
        14 => Kind::Symmetric,
        15 => Kind::Handle(match whole("InternalAlignmentType")? {
            1 => Handle::MajorAxis,
            2 => Handle::MinorAxis,
            3 | 4 => Handle::Focus,
            9 => Handle::Pole(whole("InternalAlignmentIndex")?),
            10 => Handle::Knot,
            _ => return None,
        }),
        17 => Kind::Block,
        18 => Kind::Diameter,
        19 => Kind::Weight,
        _ => return None,
    })
}

fn operand(item: Xml, name: &str) -> Option<Operand> {
    let geometry = Some(number(item, name)? as i32).filter(|&geometry| geometry != UNUSED)?;
    let spot = match item.attribute(format!("{name}Pos").as_str()) {
        Some("1") => Some(Spot::Start),
        Some("2") => Some(Spot::End),
        Some("3") => Some(Spot::Center),
        _ => None,
    };
    Some(Operand { geometry, spot })
}
