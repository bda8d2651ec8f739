//! What the user points at, selects or names.

mod assembly;
mod datums;
mod filter;
mod scene;
mod section;
mod solids;
mod trail;
mod trouble;

use std::sync::Arc;

use nalgebra::{Point3, Vector3};
use tugcad_constraints::rigid::{Form, Geometry};
use tugcad_model::mates::geometry_of;
use tugcad_model::{Entity, Id, Name, Part};

pub(crate) use self::filter::PickFilter;
pub(crate) use self::scene::PickScene;
pub(crate) use self::section::{SectionPlane, trapezoids};
pub(crate) use self::solids::centers;
pub(crate) use self::trail::PickLog;
use crate::aim::Aim;
use crate::dimensions::Dimension;
use crate::outcome::Outcome;

#[derive(Clone, Debug)]
pub(crate) struct Pick {
    pub thing: Picked,
    /// Where on it, in the world.
    pub spot: Point3<f64>,
    /// The ray that found it; none if it was named.
    pub aim: Option<Aim>,
}

#[derive(Clone, Debug)]
pub(crate) enum Picked {
    /// Empty space. The spot is on the ground.
    Nothing,
    Entity(Arc<Part>, Entity),
    Part(Arc<Part>),
    /// A point of a sketch.
    Point(Id),
    /// A curve of a sketch.
    Curve(Id),
    /// The curves that bound an area of a sketch.
    Region(Vec<Id>),
    /// Any other node, or one of the world's axes and planes.
    Node(Id),
    /// The label of a dimension.
    Dimension(Arc<Dimension>),
    /// The face that the section plane cuts.
    Section,
}

impl Picked {
    pub fn entity(part: &Part, entity: Entity) -> Self {
        Self::Entity(Arc::new(part.clone()), entity)
    }

    pub fn part(part: &Part) -> Self {
        Self::Part(Arc::new(part.clone()))
    }
}

impl Pick {
    /// Something that was not found by a ray.
    pub fn named(thing: Picked, spot: Point3<f64>) -> Self {
        Self { thing, spot, aim: None }
    }

    /// The origin.
    pub fn nothing() -> Self {
        Self::named(Picked::Nothing, Point3::origin())
    }

    /// An entity, at a spot of its own.
    pub fn of_entity(part: &Part, entity: Entity) -> Self {
        let spot = part.placement * part.solid.measure(entity).point;
        Self::named(Picked::entity(part, entity), spot)
    }

    /// Another thing, meant by the same ray.
    pub fn with(&self, thing: Picked) -> Self {
        Self { thing, spot: self.spot, aim: self.aim }
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self.thing, Picked::Nothing)
    }

    /// Whether both are of one thing, wherever on it.
    pub fn is_same(&self, other: &Self) -> bool {
        match (&self.thing, &other.thing) {
            (Picked::Entity(a, one), Picked::Entity(b, another)) => a.id == b.id && one == another,
            (Picked::Part(a), Picked::Part(b)) => a.id == b.id,
            (Picked::Region(a), Picked::Region(b)) => a == b,
            (Picked::Dimension(a), Picked::Dimension(b)) => a.is_same(b),
            (Picked::Nothing, Picked::Nothing) | (Picked::Section, Picked::Section) => true,
            _ => self.node().is_some() && self.node() == other.node(),
        }
    }

    pub fn part(&self) -> Outcome<&Part> {
        match &self.thing {
            Picked::Entity(part, _) | Picked::Part(part) => Ok(part),
            _ => Err(PickFilter::Part.refusal()),
        }
    }

    pub fn entity(&self) -> Option<(&Part, Entity)> {
        match &self.thing {
            Picked::Entity(part, entity) => Some((part, *entity)),
            _ => None,
        }
    }

    pub fn node(&self) -> Option<&Id> {
        match &self.thing {
            Picked::Point(id) | Picked::Curve(id) | Picked::Node(id) => Some(id),
            _ => None,
        }
    }

    /// The persistent name of a face, edge or vertex.
    pub fn name(&self) -> Outcome<Name> {
        let (part, entity) = self.entity().ok_or_else(|| PickFilter::Entity.refusal())?;
        Ok(part.solid.name(entity))
    }

    /// The faces that meet at an edge or a vertex, or a face itself.
    pub fn faces(&self) -> Vec<Self> {
        let Picked::Entity(part, entity) = &self.thing else { return Vec::new() };
        let face = |face| self.with(Picked::Entity(part.clone(), Entity::face(face)));
        part.solid.faces_at(*entity).into_iter().map(face).collect()
    }

    /// What a face, edge or vertex lies on, in the world.
    pub fn geometry(&self) -> Option<Geometry> {
        let (part, entity) = self.entity()?;
        Some(geometry_of(&part.solid, entity).moved(&part.placement))
    }

    pub fn form(&self) -> Option<Form> {
        self.geometry().map(|geometry| geometry.form)
    }

    /// The outward normal of a flat face.
    pub fn normal(&self) -> Option<Vector3<f64>> {
        self.geometry().filter(|geometry| geometry.form == Form::Plane).map(|plane| plane.direction)
    }

    /// A length that is just visible at the spot.
    pub fn tolerance(&self) -> f64 {
        self.aim.map_or(1.0, |aim| aim.tolerance_at(&self.spot))
    }
}
