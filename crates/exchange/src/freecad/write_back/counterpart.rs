//! Follows an entity of a stored shape through an edit, and says how FreeCAD could find it again.
//!
//! FreeCAD's search takes two entities for one when their vertices agree and they are both straight
//! or flat, or else lie on the same curve or surface *with the same axes*. Of a face it also
//! compares the outer edges. An entity that passes that test before the edit is taken to pass after.

use nalgebra::{Isometry3, UnitQuaternion, Vector3};
use tugcad_model::{EdgeCurve, Entity, Surface};

use crate::freecad::build::{EntityShape, PlacedEntity, PlacedSolid};

/// FreeCAD's tolerances, in millimetres and radians.
const SAME_POINT: f64 = 1e-7;
const SAME_DIRECTION: f64 = 1e-10;

/// The axes that FreeCAD gives some round edges of the edited solid.
pub type Circles = Vec<(usize, UnitQuaternion<f64>)>;

/// An object's shape as it is stored, as we rebuild it, and after the edit.
pub struct Versions {
    pub stored: PlacedSolid,
    pub unedited: PlacedSolid,
    pub edited: PlacedSolid,
}

/// One entity in each of the [`Versions`].
pub struct Counterpart {
    pub stored: PlacedEntity,
    pub unedited: PlacedEntity,
    pub edited: PlacedEntity,
}

impl Versions {
    /// None if either program has it in pieces, or the edit splits or removes it.
    pub fn follow(&self, entity: Entity) -> Option<Counterpart> {
        let stored = self.stored.get(entity)?;
        let [unedited]: [PlacedEntity; 1] = self.unedited.counterparts(&stored).try_into().ok()?;
        let [edited] = self.edited.solid.resolve(&unedited.name())[..] else { return None };
        Some(Counterpart { stored, unedited, edited: self.edited.get(edited)? })
    }

    /// Whether FreeCAD's search would find the edited entity, once these circles are turned.
    pub fn search(&self, entity: &Counterpart) -> Option<Circles> {
        let Counterpart { stored, unedited, edited } = entity;
        match (stored.form, unedited.form) {
            (EntityShape::Face(theirs), EntityShape::Face(ours)) => {
                let edges = outer_edges(stored);
                if !is_same_surface(theirs, ours) || edges.len() != outer_edges(unedited).len() {
                    return None;
                }
                // An edge that the edit has split or removed changes both outlines alike.
                let is_lost = |edge: &PlacedEntity| self.unedited.counterparts(edge).len() == 1;
                let each = edges.iter().map(|edge| match self.follow(edge.entity) {
                    Some(edge) => self.search(&edge),
                    None => is_lost(edge).then(Vec::new),
                });
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            _ if !has_same_corners(stored, unedited) => None,
            (EntityShape::Vertex, _) => Some(Vec::new()),
            (EntityShape::Edge(theirs), EntityShape::Edge(ours)) => match (theirs, ours) {
                (EdgeCurve::Line { .. }, EdgeCurve::Line { .. }) => Some(Vec::new()),
                (EdgeCurve::Circle { frame, .. }, EdgeCurve::Circle { frame: ours, .. }) => {
                    if has_same_axes(&frame, &ours) {
                        return Some(Vec::new());
                    }
                    let is_level = edited.axis().is_some_and(|(_, axis)| {
                        axis.cross(&(frame * Vector3::z())).norm() < SAME_DIRECTION
                    });
                    let is_round =
                        matches!(edited.form, EntityShape::Edge(EdgeCurve::Circle { .. }));
                    (is_round && is_level && edited.is_between_faces())
                        .then(|| vec![(edited.entity.index, frame.rotation)])
                }
                (EdgeCurve::Ellipse { frame, .. }, EdgeCurve::Ellipse { frame: ours, .. }) => {
                    has_same_axes(&frame, &ours).then(Vec::new)
                }
                _ => None,
            },
            _ => None,
        }
    }
}

impl Counterpart {
    /// Whether the edit leaves it as it is.
    pub fn is_unmoved(&self) -> bool {
        let [old, new] = [&self.unedited, &self.edited].map(|entity| entity.measure);
        has_same_corners(&self.unedited, &self.edited)
            && (old.center - new.center).norm() < SAME_POINT
            && (old.size - new.size).abs() < SAME_POINT
    }
}

fn has_same_axes(one: &Isometry3<f64>, other: &Isometry3<f64>) -> bool {
    (one.rotation.inverse() * other.rotation).imag().norm() < SAME_DIRECTION / 2.0
}

fn has_same_corners(one: &PlacedEntity, other: &PlacedEntity) -> bool {
    let [one, other] = [one.corners(), other.corners()];
    let is_shared = |at| other.iter().any(|near| nalgebra::distance(at, near) < SAME_POINT);
    one.len() == other.len() && one.iter().all(is_shared)
}

fn is_same_surface(theirs: Surface, ours: Surface) -> bool {
    match (theirs, ours) {
        (Surface::Plane { .. }, Surface::Plane { .. }) => true,
        (Surface::Cylinder { frame: a, .. }, Surface::Cylinder { frame: b, .. })
        | (Surface::Cone { frame: a, .. }, Surface::Cone { frame: b, .. })
        | (Surface::Sphere { frame: a, .. }, Surface::Sphere { frame: b, .. })
        | (Surface::Torus { frame: a, .. }, Surface::Torus { frame: b, .. }) => {
            has_same_axes(&a, &b)
                && (a.translation.vector - b.translation.vector).norm() < SAME_POINT
        }
        _ => false,
    }
}

/// The loop of a face that reaches furthest from its centre.
fn outer_edges(face: &PlacedEntity) -> Vec<PlacedEntity> {
    let mut rest = face.neighbours();
    let reach = |edge: &PlacedEntity| {
        let points = edge.corners().into_iter().chain([edge.measure.point]);
        points.map(|at| (at - face.measure.center).norm()).fold(0.0, f64::max)
    };
    rest.sort_by(|a, b| reach(a).total_cmp(&reach(b)));
    let (mut outer, mut next) = (Vec::from_iter(rest.pop()), 0);
    while let Some(ends) = outer.get(next).map(PlacedEntity::corners) {
        outer.extend(rest.extract_if(.., |edge| edge.corners().iter().any(|at| ends.contains(at))));
        next += 1;
    }
    outer
}
