//! A sketch's points and curves, as stored, on its plane.

use std::rc::Rc;

use nalgebra::{Point2, Point3};
use tugcad_kernel::ops::{self, Arc, Circle, Ellipse, Line, Point, Profile};
use tugcad_kernel::{Id, Kind, Op};

use super::Builder;
use crate::freecad::error::Reason;
use crate::freecad::file::{Conic, Figure, Geometry, Link, Object, Spline};
use crate::freecad::tree::is_sketch;

/// Ends that are this close are one point. FreeCAD's solver leaves gaps of about this size.
const JOINT: f64 = 2e-5;

/// What a sketch became.
#[derive(Debug)]
pub struct Sketch {
    pub plane: Id,
    /// One for each item of its `Geometry` list.
    pub items: Vec<Item>,
}

#[derive(Debug)]
pub struct Item {
    pub geometry: Geometry,
    /// The curve, or the lone point. A construction curve of a kind that we lack has none.
    pub id: Option<Id>,
    pub ends: Option<[Id; 2]>,
    pub center: Option<Id>,
}

impl Sketch {
    /// The curves that are not for construction.
    pub fn curves(&self) -> impl Iterator<Item = &Item> {
        let is_drawn = |item: &&Item| {
            !item.geometry.construction && !matches!(item.geometry.figure, Figure::Point(_))
        };
        self.items.iter().filter(is_drawn)
    }
}

impl<'a> Builder<'a, '_> {
    pub fn sketch(&mut self, object: &'a Object<'a>) -> Result<Rc<Sketch>, Reason> {
        if let Some(sketch) = self.draft.sketches.get(object.name) {
            return Ok(sketch.clone());
        }
        if !is_sketch(object) {
            return Err(format!("its profile is no sketch, but a {}", object.kind).into());
        }
        let plane = self.plane(object)?.id;
        let mut pen = Pen { builder: self, object, plane, joints: Vec::new(), index: 0 };
        let items = object.geometry().into_iter().map(|geometry| pen.draw(geometry));
        let items = items.collect::<Result<_, _>>()?;
        let sketch = Rc::new(Sketch { plane: pen.plane, items });
        self.draft.sketches.insert(object.name, sketch.clone());
        Ok(sketch)
    }

    /// The profile that all of a sketch's curves bound. It has the sketch's own name.
    pub fn sketch_profile(&mut self, object: &'a Object<'a>) -> Result<Id, Reason> {
        let curves = self.sketch(object)?.curves().filter_map(|item| item.id.clone()).collect();
        let profile = Op::Profile(Profile { curves });
        match self.draft.document.node(object.name).filter(|node| node.op == profile) {
            Some(node) => Ok(node.id.clone()),
            None => self.add_plain(object, "", profile),
        }
    }

    /// The curve or point that `Sketch.Edge3`, `Sketch.Vertex2` or `Sketch.Axis0` means.
    pub fn sketch_item(&mut self, link: Link<'a>) -> Result<Id, Reason> {
        let sketch = self.sketch(self.object(link)?)?;
        let missing =
            || Reason::from(format!("it refers to {link}, which the sketch does not have"));
        if let Some(index) = link.sub.strip_prefix("Axis").and_then(|index| index.parse().ok()) {
            let is_axis = |item: &&Item| {
                item.geometry.construction && matches!(item.geometry.figure, Figure::Line(_))
            };
            return sketch
                .items
                .iter()
                .filter(is_axis)
                .nth(index)
                .and_then(|item| item.id.clone())
                .ok_or_else(missing);
        }
        let stored = self.stored_entity(link)?;
        let layout = self.probe.layout(&self.draft.document)?;
        let gap = |id: &Id| match stored.entity.kind {
            Kind::Vertex => Some((layout.point(id)?.position() - stored.measure.point).norm()),
            _ => gap_to_path(&layout.curve(id)?.polyline(), &stored.measure.point),
        };
        let is_shown =
            |item: &&Item| !item.geometry.construction || stored.entity.kind == Kind::Vertex;
        let ids = sketch
            .items
            .iter()
            .filter(is_shown)
            .flat_map(|item| item.id.iter().chain(item.ends.iter().flatten()));
        let nearest = ids.filter_map(|id| Some((gap(id)?, id))).min_by(|a, b| a.0.total_cmp(&b.0));
        let reach = 1e-3 * stored.measure.size.max(1.0);
        nearest.filter(|(gap, _)| *gap < reach).map(|(_, id)| id.clone()).ok_or_else(missing)
    }
}

fn gap_to_path(path: &[Point3<f64>], point: &Point3<f64>) -> Option<f64> {
    let gap = |ends: &[Point3<f64>]| {
        let (along, to) = (ends[1] - ends[0], point - ends[0]);
        (to - along * (to.dot(&along) / along.norm_squared()).clamp(0.0, 1.0)).norm()
    };
    path.windows(2).map(gap).min_by(f64::total_cmp)
}

/// Adds the nodes of one item after another.
struct Pen<'p, 'a, 'w> {
    builder: &'p mut Builder<'a, 'w>,
    object: &'a Object<'a>,
    plane: Id,
    joints: Vec<(Point2<f64>, Id)>,
    index: usize,
}

impl Pen<'_, '_, '_> {
    fn draw(&mut self, geometry: Geometry) -> Result<Item, Reason> {
        let mut item = Item { geometry: geometry.clone(), id: None, ends: None, center: None };
        let op = match &geometry.figure {
            Figure::Point(at) => Some(self.point_at(*at)),
            Figure::Line(ends) => {
                self.ends(*ends, &mut item)?.map(|[from, to]| Op::Line(Line { from, to }))
            }
            Figure::Conic(conic) => self.conic(conic, &mut item)?,
            Figure::Spline(spline) => self.spline(spline, &mut item)?,
            Figure::Other(_) if geometry.construction => None,
            Figure::Other(kind) => {
                return Err(format!("its sketch holds a curve of the kind {kind}").into());
            }
        };
        if let Some(op) = op {
            let id = self.add("", op)?;
            self.builder.edit(&id, |node| node.construction = geometry.construction);
            item.id = Some(id);
        }
        self.index += 1;
        Ok(item)
    }

    /// Items are numbered from one, as FreeCAD's list of elements shows them.
    fn add(&mut self, role: &str, op: Op) -> Result<Id, Reason> {
        let mut fields = self.builder.fields(self.object);
        fields.origin.geometry = Some(self.index);
        self.builder.add(fields, &format!("{}{role}", self.index + 1), op)
    }

    fn point_at(&self, at: Point2<f64>) -> Op {
        Op::Point(Point { plane: self.plane.clone(), at: [at.x.into(), at.y.into()] })
    }

    fn point(&mut self, role: &str, at: Point2<f64>) -> Result<Id, Reason> {
        self.add(role, self.point_at(at))
    }

    /// The ends of a curve, shared with the curves that it meets. A curve of no length has none.
    fn ends(
        &mut self,
        [start, end]: [Point2<f64>; 2],
        item: &mut Item,
    ) -> Result<Option<[Id; 2]>, Reason> {
        let mut joint = |role, at: Point2<f64>| {
            if let Some((_, id)) = self.joints.iter().find(|(joint, _)| (joint - at).norm() < JOINT)
            {
                return Ok::<_, Reason>(id.clone());
            }
            let id = self.point(role, at)?;
            self.joints.push((at, id.clone()));
            Ok(id)
        };
        let ends = [joint("_start", start)?, joint("_end", end)?];
        item.ends = Some(ends.clone());
        Ok(Some(ends).filter(|[start, end]| start != end))
    }

    fn conic(&mut self, conic: &Conic, item: &mut Item) -> Result<Option<Op>, Reason> {
        let is_whole = |[start, end]: &[f64; 2]| {
            end - start > 3.0 && (conic.at(*start) - conic.at(*end)).norm() < JOINT
        };
        let range = conic.range.filter(|range| !is_whole(range));
        if let Some(minor_radius) = conic.minor_radius {
            let center = self.point("_center", conic.center)?;
            let major = self.point("_major", conic.center + conic.major)?;
            item.center = Some(center.clone());
            let ends =
                range.map(|range| self.ends(range.map(|at| conic.at(at)), item)).transpose()?;
            let (from, to) = ends.flatten().map(|[from, to]| (from, to)).unzip();
            return Ok(Some(Op::Ellipse(Ellipse {
                center,
                major,
                minor_radius: minor_radius.into(),
                from,
                to,
            })));
        }
        let Some([start, end]) = range else {
            let center = self.point("_center", conic.center)?;
            item.center = Some(center.clone());
            return Ok(Some(Op::Circle(Circle { center, radius: conic.major.norm().into() })));
        };
        let Some([from, to]) = self.ends([conic.at(start), conic.at(end)], item)? else {
            return Ok(None);
        };
        let through = self.point("_middle", conic.at((start + end) / 2.0))?;
        Ok(Some(Op::Arc(Arc { from, through, to })))
    }

    fn spline(&mut self, spline: &Spline, item: &mut Item) -> Result<Option<Op>, Reason> {
        let (Some(first), Some(last)) = (spline.poles.first(), spline.poles.last()) else {
            return Ok(None);
        };
        // The first and last poles of an open spline are its ends.
        let is_open =
            !spline.periodic && spline.multiplicities.first() == Some(&(spline.degree + 1));
        if is_open {
            self.ends([*first, *last], item)?;
        }
        let mut controls = Vec::new();
        for (index, pole) in spline.poles.iter().enumerate() {
            controls.push(match &item.ends {
                Some([start, _]) if index == 0 => start.clone(),
                Some([_, end]) if index + 1 == spline.poles.len() => end.clone(),
                _ => self.point(&format!("_pole{}", index + 1), *pole)?,
            });
        }
        let is_rational = spline.weights.iter().any(|weight| *weight != spline.weights[0]);
        Ok(Some(Op::Spline(ops::Spline {
            controls,
            degree: Some(spline.degree as u32),
            knots: spline.knots.clone(),
            multiplicities: spline.multiplicities.iter().map(|&count| count as u32).collect(),
            weights: if is_rational { spline.weights.clone() } else { Vec::new() },
            closed: spline.periodic,
            ..ops::Spline::default()
        })))
    }
}
