//! Which points of a sketch's curves are one.
//!
//! In FreeCAD each curve has its own points, and constraints hold them together. Here such curves
//! share a point, so a corner has one name and one place.

use nalgebra::Point2;
use rustc_hash::FxHashMap;

use crate::freecad::file::{
    Constraint, ConstraintKind as Kind, Figure, Geometry, Handle, Operand, Spot,
};

/// Ends that are this close are one point. FreeCAD's solver leaves gaps of about this size.
pub const JOINT: f64 = 2e-5;

/// A point of the geometry with this number.
pub type Place = (i32, Spot);

#[derive(Default)]
pub struct Joints {
    /// Each place that is merged into another leads towards the one that stands for both.
    towards: FxHashMap<Place, Place>,
}

impl Joints {
    pub fn new(geometry: &[Geometry], constraints: &[Constraint]) -> Self {
        let mut joints = Self::default();
        let locate = |Operand { geometry: number, spot }| {
            let figure = &geometry.get(usize::try_from(number).ok()?)?.figure;
            let spot = usual(figure, spot?);
            Some(((number, spot), position(figure, spot)?))
        };
        for constraint in constraints.iter().filter(|constraint| constraint.is_active) {
            let pair = match (constraint.kind, &constraint.operands[..]) {
                (Kind::Coincident | Kind::Tangent | Kind::Perpendicular, &[a, b]) => [a, b],
                (Kind::Handle(Handle::Pole(index)), &[circle, spline]) => [
                    Operand { spot: Some(Spot::Center), ..circle },
                    Operand { spot: Some(Spot::Pole(index)), ..spline },
                ],
                _ => continue,
            };
            if let [Some((a, at)), Some((b, other))] = pair.map(locate)
                && (at - other).norm() < JOINT
            {
                joints.merge(a, b);
            }
        }

        // An outline that closes by mere position must stay closed under a drag.
        let drawn = (0..).zip(geometry).filter(|(_, item)| item.is_drawn());
        let ends = drawn.flat_map(|(geometry, _)| {
            [Spot::Start, Spot::End].map(|spot| Operand { geometry, spot: Some(spot) })
        });
        let mut ends: Vec<_> = ends.filter_map(locate).collect();
        ends.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        for (index, &(place, at)) in ends.iter().enumerate() {
            let mut near = ends[index + 1..].iter().take_while(|(_, other)| other.x - at.x < JOINT);
            if let Some(&(other, _)) = near.find(|(_, other)| (other - at).norm() < JOINT) {
                joints.merge(place, other);
            }
        }
        joints
    }

    fn merge(&mut self, a: Place, b: Place) {
        let (a, b) = (self.joint(a), self.joint(b));
        if a != b {
            let (kept, merged) = if a.0 <= b.0 { (a, b) } else { (b, a) };
            self.towards.insert(merged, kept);
        }
    }

    /// The same for all places that are one.
    pub fn joint(&self, mut place: Place) -> Place {
        while let Some(&next) = self.towards.get(&place) {
            place = next;
        }
        place
    }
}

/// One name for a point that has two.
pub fn usual(figure: &Figure, spot: Spot) -> Spot {
    match (figure, spot) {
        (Figure::Point(_), _) => Spot::Start,
        (Figure::Spline(spline), Spot::Pole(0)) if spline.is_open() => Spot::Start,
        (Figure::Spline(spline), Spot::Pole(index))
            if spline.is_open() && index + 1 == spline.poles.len() =>
        {
            Spot::End
        }
        _ => spot,
    }
}

/// Where a figure's point is, if it has that one.
pub fn position(figure: &Figure, spot: Spot) -> Option<Point2<f64>> {
    Some(match (figure, spot) {
        (Figure::Point(at), _)
        | (Figure::Line([at, _]), Spot::Start)
        | (Figure::Line([_, at]), Spot::End) => *at,
        (Figure::Conic(conic), Spot::Center) => conic.center,
        (Figure::Conic(conic), Spot::Major) => conic.center + conic.major,
        (Figure::Conic(conic), Spot::Start) => conic.at(conic.range?[0]),
        (Figure::Conic(conic), Spot::End) => conic.at(conic.range?[1]),
        (Figure::Conic(conic), Spot::Middle) => conic.at(conic.range?.iter().sum::<f64>() / 2.0),
        (Figure::Spline(spline), Spot::Start) if spline.is_open() => *spline.poles.first()?,
        (Figure::Spline(spline), Spot::End) if spline.is_open() => *spline.poles.last()?,
        (Figure::Spline(spline), Spot::Pole(index)) => *spline.poles.get(index)?,
        _ => return None,
    })
}
