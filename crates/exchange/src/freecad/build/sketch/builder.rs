//! Adds the points and curves of one sketch.

use std::collections::BTreeMap;

use nalgebra::Point2;
use rustc_hash::FxHashMap;
use tugcad_model::ops::{self, Arc, Circle, Constraint, Ellipse, Line, Point, Relation};
use tugcad_model::{Id, Op};

use super::Item;
use super::joints::{JOINT, Joints, Place, position, usual};
use crate::freecad::build::Builder;
use crate::freecad::error::Reason;
use crate::freecad::file::{Conic, Figure, Geometry, Object, Spline, Spot};

pub struct SketchBuilder<'p, 'a, 'w> {
    pub builder: &'p mut Builder<'a, 'w>,
    pub object: &'a Object<'a>,
    pub plane: Id,
    pub joints: Joints,
    /// By the numbers that constraints use.
    pub items: BTreeMap<i32, Item>,
    pub points: FxHashMap<Place, Id>,
    /// Every constraint and external added so far.
    pub rules: Vec<Id>,
}

/// Items are numbered from one, as FreeCAD's list of elements shows them.
pub fn stem(number: i32) -> String {
    match number {
        0.. => format!("{}", i64::from(number) + 1),
        -1 => "x".into(),
        -2 => "y".into(),
        _ => format!("external{}", -i64::from(number) - 2),
    }
}

impl SketchBuilder<'_, '_, '_> {
    /// A handle stands for a spline's pole: it is a circle whose radius is only a weight.
    pub fn draw(&mut self, number: i32, geometry: Geometry, is_handle: bool) -> Result<(), Reason> {
        let mut item = Item { geometry: geometry.clone(), id: None, ends: None, center: None };
        self.items.insert(number, item.clone());
        let op = match &geometry.figure {
            Figure::Point(_) => {
                item.id = Some(self.point(number, Spot::Start)?);
                None
            }
            Figure::Line(_) => {
                self.ends(number, &mut item)?.map(|[from, to]| Op::Line(Line { from, to }))
            }
            Figure::Conic(_) if is_handle => {
                item.center = Some(self.point(number, Spot::Center)?);
                None
            }
            Figure::Conic(conic) => self.conic(number, conic, &mut item)?,
            Figure::Spline(spline) => Some(self.spline(number, spline, &mut item)?),
            Figure::Other(_) if geometry.construction => None,
            Figure::Other(kind) => {
                return Err(format!("its sketch holds a curve of the kind {kind}").into());
            }
        };
        if let Some(op) = op {
            let id = self.builder.add_plain(self.object, &stem(number), op)?;
            self.builder.edit(&id, |node| node.construction = geometry.construction);
            item.id = Some(id);
        }
        self.items.insert(number, item);
        Ok(())
    }

    /// A point of an item, made when it is first asked for.
    pub fn point(&mut self, number: i32, spot: Spot) -> Result<Id, Reason> {
        let figure = &self
            .items
            .get(&number)
            .ok_or("it refers to geometry that is missing")?
            .geometry
            .figure;
        let spot = usual(figure, spot);
        let at =
            position(figure, spot).ok_or("it refers to a point that its curve does not have")?;
        let role = match spot {
            _ if matches!(figure, Figure::Point(_)) => String::new(),
            Spot::Pole(index) => format!("_pole{}", index + 1),
            _ => format!("_{spot:?}").to_lowercase(),
        };
        self.point_at((number, spot), &role, at)
    }

    pub fn point_at(&mut self, place: Place, role: &str, at: Point2<f64>) -> Result<Id, Reason> {
        let joint = self.joints.joint(place);
        if let Some(id) = self.points.get(&joint) {
            return Ok(id.clone());
        }
        let point = Op::Point(Point { plane: self.plane.clone(), at: [at.x.into(), at.y.into()] });
        let id = self.builder.add_plain(self.object, &format!("{}{role}", stem(place.0)), point)?;
        self.points.insert(joint, id.clone());
        Ok(id)
    }

    /// Adds a constraint that is no item of the sketch's own list.
    pub fn tie(&mut self, suffix: &str, kind: Relation, of: &[&Id]) -> Result<(), Reason> {
        let constraint = Op::Constraint(Constraint::new(kind, of.iter().copied()));
        self.rules.push(self.builder.add_plain(self.object, suffix, constraint)?);
        Ok(())
    }

    /// The ends of a curve, unless they are one.
    fn ends(&mut self, number: i32, item: &mut Item) -> Result<Option<[Id; 2]>, Reason> {
        let ends = [self.point(number, Spot::Start)?, self.point(number, Spot::End)?];
        item.ends = Some(ends.clone());
        let [start, end] =
            [Spot::Start, Spot::End].map(|spot| position(&item.geometry.figure, spot));
        let is_long = start.zip(end).is_some_and(|(start, end)| (end - start).norm() >= JOINT);
        Ok(Some(ends).filter(|[start, end]| is_long && start != end))
    }

    fn conic(&mut self, number: i32, conic: &Conic, item: &mut Item) -> Result<Option<Op>, Reason> {
        let is_whole = |[start, end]: [f64; 2]| {
            end - start > 3.0 && (conic.at(start) - conic.at(end)).norm() < JOINT
        };
        let mut ends = None;
        if !conic.range.is_none_or(is_whole) {
            ends = self.ends(number, item)?;
            match (&ends, conic.minor_radius) {
                (None, _) => return Ok(None),
                (Some([from, to]), None) => {
                    let through = self.point(number, Spot::Middle)?;
                    return Ok(Some(Op::Arc(Arc { from: from.clone(), through, to: to.clone() })));
                }
                _ => {}
            }
        }
        let center = item.center.insert(self.point(number, Spot::Center)?).clone();
        let Some(minor_radius) = conic.minor_radius else {
            return Ok(Some(Op::Circle(Circle { center, radius: conic.major.norm().into() })));
        };
        let (major, (from, to)) =
            (self.point(number, Spot::Major)?, ends.map(|[from, to]| (from, to)).unzip());
        Ok(Some(Op::Ellipse(Ellipse {
            center,
            major,
            minor_radius: minor_radius.into(),
            from,
            to,
        })))
    }

    fn spline(&mut self, number: i32, spline: &Spline, item: &mut Item) -> Result<Op, Reason> {
        if spline.is_open() {
            self.ends(number, item)?;
        }
        let controls = (0..spline.poles.len()).map(|index| self.point(number, Spot::Pole(index)));
        let is_rational = spline.weights.iter().any(|weight| *weight != spline.weights[0]);
        Ok(Op::Spline(ops::Spline {
            controls: controls.collect::<Result<_, _>>()?,
            degree: Some(spline.degree as u32),
            knots: spline.knots.clone(),
            multiplicities: spline.multiplicities.iter().map(|&count| count as u32).collect(),
            weights: if is_rational { spline.weights.clone() } else { Vec::new() },
            closed: spline.periodic,
            ..ops::Spline::default()
        }))
    }
}
