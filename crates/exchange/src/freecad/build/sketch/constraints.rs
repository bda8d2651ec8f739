//! FreeCAD's constraints as ours.

use nalgebra::Point2;
use tugcad_model::ops::{self, Relation};
use tugcad_model::{Id, Op};

use super::builder::{SketchBuilder, stem};
use super::joints::position;
use crate::freecad::error::Reason;
use crate::freecad::file::{Constraint, ConstraintKind as Kind, Figure, Handle, Operand, Spot};

/// A relation with its points and curves.
type Rule = (Relation, Vec<Id>);

impl SketchBuilder<'_, '_, '_> {
    /// Adds what the constraint at `index` asks beyond the points that are already shared.
    pub fn constrain(&mut self, index: usize, constraint: &Constraint) -> Result<(), Reason> {
        let is_void = |operand: &Operand| {
            let item = self.items.get(&operand.geometry).filter(|_| operand.spot.is_none());
            item.is_some_and(|item| {
                item.id.is_none() && !matches!(item.geometry.figure, Figure::Other(_))
            })
        };
        if !constraint.is_driving || constraint.operands.iter().any(is_void) {
            return Ok(());
        }
        for (kind, of) in self.rules_of(constraint)? {
            if kind == Relation::Coincident && of.first() == of.last() {
                continue;
            }
            let mut rule = ops::Constraint::new(kind, of);
            let mut fields = self.builder.fields(self.object);
            fields.origin.constraint = Some(index);
            if kind.is_dimension() {
                // A distance to a circle has a sign for its side, which the geometry tells as well.
                let property = format!("Constraints[{index}]");
                let is_negated = kind == Relation::Distance && fields.stored(&property) < 0.0;
                let size =
                    fields.scaled(rule.field(), &property, if is_negated { -1.0 } else { 1.0 })?;
                rule = rule.measuring(size);
            }
            let id = self.builder.add(
                fields,
                &format!("constraint{}", index + 1),
                Op::Constraint(rule),
            )?;
            self.builder.edit(&id, |node| {
                node.suppressed = !constraint.is_active;
                node.label = Some(constraint.name.to_owned()).filter(|name| !name.is_empty());
            });
            self.rules.push(id);
        }
        Ok(())
    }

    fn rules_of(&mut self, constraint: &Constraint) -> Result<Vec<Rule>, Reason> {
        let operands = &constraint.operands[..];
        let relation = match constraint.kind {
            Kind::Coincident => Relation::Coincident,
            Kind::Horizontal => Relation::Horizontal,
            Kind::Vertical => Relation::Vertical,
            Kind::Parallel => Relation::Parallel,
            Kind::Distance => Relation::Distance,
            Kind::DistanceX => Relation::HorizontalDistance,
            Kind::DistanceY => Relation::VerticalDistance,
            Kind::Radius => Relation::Radius,
            Kind::Diameter => Relation::Diameter,
            Kind::Equal => Relation::Equal,
            Kind::PointOnObject | Kind::Handle(Handle::Knot) => Relation::OnCurve,
            Kind::Symmetric => Relation::Symmetric,
            Kind::Block => Relation::Fixed,
            Kind::Handle(Handle::Focus) => Relation::Focus,
            Kind::Tangent => return self.meeting(Relation::Tangent, operands),
            Kind::Perpendicular => return self.meeting(Relation::Perpendicular, operands),
            Kind::Angle => return Ok(vec![(Relation::SignedAngle, self.legs(operands)?)]),
            Kind::Handle(axis @ (Handle::MajorAxis | Handle::MinorAxis)) => {
                return self.axis(axis, operands);
            }
            Kind::Handle(Handle::Pole(_)) | Kind::Weight => return Ok(Vec::new()),
            Kind::Other => return Err("there is no such constraint here".into()),
        };
        Ok(vec![(relation, self.ids(operands)?)])
    }

    /// Curves that name their ends meet there.
    fn meeting(&mut self, relation: Relation, operands: &[Operand]) -> Result<Vec<Rule>, Reason> {
        Ok(match *operands {
            [a, b] if a.spot.is_some() => {
                let mut rules = vec![(relation, self.ids(&[whole(a), whole(b), a])?)];
                if b.spot.is_some() {
                    rules.push((Relation::Coincident, self.ids(operands)?));
                }
                rules
            }
            _ => vec![(relation, self.ids(operands)?)],
        })
    }

    /// A line that names one of its ends leads away from that end.
    fn legs(&mut self, operands: &[Operand]) -> Result<Vec<Id>, Reason> {
        let &[a, b] = operands else { return self.ids(operands) };
        let is_reversed = |operand: Operand| operand.spot == Some(Spot::End);
        if is_reversed(a) == is_reversed(b) {
            return self.ids(&[whole(a), whole(b)]);
        }
        self.ids(&[at(a, Spot::End), at(a, Spot::Start), at(b, Spot::Start), at(b, Spot::End)])
    }

    /// A line that spans an ellipse.
    fn axis(&mut self, axis: Handle, operands: &[Operand]) -> Result<Vec<Rule>, Reason> {
        let &[line, ellipse] = operands else { return Err("it lacks an operand".into()) };
        let [center, major] = [Spot::Center, Spot::Major].map(|spot| at(ellipse, spot));
        let [start, end] = [Spot::Start, Spot::End].map(|spot| at(line, spot));
        let mut rules = vec![(Relation::Symmetric, self.ids(&[start, end, center])?)];
        if axis == Handle::MajorAxis {
            let place = |point: Operand| {
                position(&self.items.get(&point.geometry)?.geometry.figure, point.spot?)
            };
            let gap = |end| place(end).zip(place(major)).map(|(a, b)| (a - b).norm());
            let nearer = if gap(start) < gap(end) { start } else { end };
            rules.push((Relation::Coincident, self.ids(&[nearer, major])?));
        } else {
            rules.push((Relation::OnCurve, self.ids(&[start, whole(ellipse)])?));
            rules.push((Relation::Perpendicular, self.ids(&[center, major, start, end])?));
        }
        Ok(rules)
    }

    fn ids(&mut self, operands: &[Operand]) -> Result<Vec<Id>, Reason> {
        operands.iter().map(|&operand| self.id(operand)).collect()
    }

    fn id(&mut self, Operand { geometry, spot }: Operand) -> Result<Id, Reason> {
        match (geometry, spot) {
            (-1, None) => Ok("x".into()),
            (-2, None) => Ok("y".into()),
            (-1 | -2, Some(Spot::End)) => {
                let is_new = !self.points.contains_key(&(geometry, Spot::End));
                let at = if geometry == -1 { Point2::new(1.0, 0.0) } else { Point2::new(0.0, 1.0) };
                let end = self.point_at((geometry, Spot::End), "_end", at)?;
                if is_new {
                    self.tie(&format!("{}_fixed", stem(geometry)), Relation::Fixed, &[&end])?;
                }
                Ok(end)
            }
            (-1 | -2, _) => Ok(self.plane.clone()),
            (_, Some(Spot::Center)) => self.center(geometry),
            (_, Some(spot)) => self.point(geometry, spot),
            (_, None) => {
                let id = self.items.get(&geometry).and_then(|item| item.id.clone());
                id.ok_or_else(|| "it refers to geometry that is missing".into())
            }
        }
    }

    /// An arc is made of three points, and gets a centre only when a constraint needs one.
    fn center(&mut self, number: i32) -> Result<Id, Reason> {
        let center = self.point(number, Spot::Center)?;
        if let Some(item) = self.items.get_mut(&number).filter(|item| item.center.is_none()) {
            item.center = Some(center.clone());
            if let Some(arc) = item.id.clone().filter(|id| *id != center) {
                self.tie(
                    &format!("{}_centered", stem(number)),
                    Relation::Concentric,
                    &[&arc, &center],
                )?;
            }
        }
        Ok(center)
    }
}

fn whole(operand: Operand) -> Operand {
    Operand { spot: None, ..operand }
}

fn at(operand: Operand, spot: Spot) -> Operand {
    Operand { spot: Some(spot), ..operand }
}
