//! A sketch on its plane: its curves as stored, its external geometry and its constraints.

mod builder;
mod constraints;
mod external;
mod joints;
mod verify;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use tugcad_model::ops::Profile;
use tugcad_model::{Id, Kind, Op};

use self::builder::SketchBuilder;
use self::joints::Joints;
use super::Builder;
use crate::freecad::error::Reason;
use crate::freecad::file::{ConstraintKind, Figure, Geometry, Handle, Link, Object};
use crate::freecad::tree::is_sketch;

/// Stored geometry that misses a constraint by more than this disagrees with it.
const STRAY: f64 = 1e-4;

/// What a sketch became.
#[derive(Debug, Clone)]
pub struct Sketch {
    pub plane: Id,
    /// One for each item of its `Geometry` list.
    pub items: Vec<Item>,
    /// The external geometry that it uses.
    pub external: Vec<Item>,
    /// Whether all its constraints came across.
    pub is_whole: bool,
}

#[derive(Debug, Clone)]
pub struct Item {
    pub geometry: Geometry,
    /// The curve, or the lone point. A curve has none if it has no length, is a spline's handle, or
    /// is for construction and of a kind that we lack.
    pub id: Option<Id>,
    pub ends: Option<[Id; 2]>,
    pub center: Option<Id>,
}

impl Sketch {
    /// The curves that are not for construction.
    pub fn curves(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().chain(&self.external).filter(|item| item.geometry.is_drawn())
    }
}

impl<'a> Builder<'a, '_> {
    pub fn sketch(&mut self, object: &'a Object<'a>) -> Result<Rc<Sketch>, Reason> {
        if let Some(sketch) = self.built.sketches.get(object.name) {
            return Ok(sketch.clone());
        }
        if !is_sketch(object) {
            return Err(format!("its profile is no sketch, but a {}", object.kind).into());
        }
        let plane = self.plane(object)?.id;
        let sketch = Rc::new(self.following(object, "its external geometry goes", |builder| {
            builder.draw(object, plane)
        })?);
        self.built.sketches.insert(object.name, sketch.clone());
        Ok(sketch)
    }

    fn draw(&mut self, object: &'a Object<'a>, plane: Id) -> Result<Sketch, Reason> {
        let (geometry, constraints) = (object.geometry(), object.constraints());
        let joints = Joints::new(&geometry, &constraints);
        let (items, points, rules) = Default::default();
        let mut sketcher =
            SketchBuilder { builder: self, object, plane, joints, items, points, rules };
        let handles = constraints
            .iter()
            .filter(|c| matches!(c.kind, ConstraintKind::Handle(Handle::Pole(_))));
        let handles: FxHashSet<_> =
            handles.filter_map(|c| Some(c.operands.first()?.geometry)).collect();
        for (number, geometry) in (0..).zip(geometry) {
            sketcher.draw(number, geometry, handles.contains(&number))?;
        }
        sketcher.draw_external(&constraints)?;
        let mut is_whole = true;
        for (index, constraint) in constraints.iter().enumerate() {
            if let Err(Reason { text: reason, .. }) = sketcher.constrain(index, constraint) {
                sketcher.builder.warn(
                    object.name,
                    format!("constraint {} is left out, since {reason}", index + 1),
                );
                is_whole = false;
            }
        }
        is_whole &= sketcher.verify()?;
        let items = sketcher.items.split_off(&0).into_values().collect();
        Ok(Sketch {
            plane: sketcher.plane,
            items,
            external: sketcher.items.into_values().collect(),
            is_whole,
        })
    }

    /// The profile that all of a sketch's curves bound. It has the sketch's own name.
    pub fn sketch_profile(&mut self, object: &'a Object<'a>) -> Result<Id, Reason> {
        let curves = self.sketch(object)?.curves().filter_map(|item| item.id.clone()).collect();
        let profile = Op::Profile(Profile { curves });
        match self.built.document.node(object.name).filter(|node| node.op == profile) {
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
        let resolved = self.resolved()?;
        let gap = |id: &Id| match stored.entity.kind {
            Kind::Vertex => Some((resolved.point(id)?.position() - stored.measure.point).norm()),
            _ => {
                let (_, foot) = tugcad_model::nearest_on(
                    &resolved.curve(id)?.polyline(),
                    &stored.measure.point,
                )?;
                Some((foot - stored.measure.point).norm())
            }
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
