//! The points of one step's surfaces by which a stretch sees whether that step has gone along.

use super::super::reference_faces::planar_ends;
use super::field::Field;
use crate::thresholds::{ALIGNED, MAX_REFERENCE_FACES};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Carrier, Entity, Id, Label, PartSurfaces, ResolvedModel, Site, Surface};

/// A point that is to stay on a surface.
pub(super) struct Mark {
    on: Support,
    /// In the part's own frame, at the start.
    point: Point3<f64>,
    distance: f64,
    /// How it moves for a unit of the hand's motion.
    motion: Vector3<f64>,
}

#[derive(Clone)]
enum Support {
    Face(Label),
    /// The plane that a step with no caps starts from.
    Plane {
        step: Id,
        plane: Id,
    },
}

impl Support {
    fn carrier(&self, resolved: &ResolvedModel, solid: &str) -> Option<Carrier> {
        let (step, own) = match self {
            Self::Face(label) => (label.operation(), resolved.own_carrier(label)?),
            Self::Plane { step, plane } => (step, Carrier::plane(resolved.plane(plane)?)),
        };
        Some(resolved.placements(solid, step).first()?.carry(own))
    }
}

impl Mark {
    /// Of a step's faces, which are given, and of its ends whether they show or not.
    pub(super) fn all(
        surfaces: &PartSurfaces,
        field: &Field,
        (step, planes): (&Id, &[Id]),
        faces: &[(usize, &Label)],
        opens_ahead: bool,
    ) -> Vec<Self> {
        let (solid, resolved, node) = (surfaces.solid(), &surfaces.resolved, &surfaces.part.node);
        let mut marks = Vec::new();
        let is_across = |(face, _): &&(usize, &Label)| {
            solid.faces[*face]
                .mesh
                .normals
                .iter()
                .any(|normal| normal.dot(&field.normal).abs() > 1e-4)
        };
        let across: Vec<_> = faces.iter().filter(is_across).collect();
        for &(face, label) in
            across.iter().copied().step_by(across.len() / (2 * MAX_REFERENCE_FACES) + 1)
        {
            let on = Support::Face(label.clone());
            let Some(carrier) = on.carrier(resolved, node) else { continue };
            let mesh = &solid.faces[face].mesh;
            let corners = mesh
                .positions
                .iter()
                .zip(&mesh.sites)
                .filter(|(_, site)| matches!(site, Site::Vertex { .. }));
            let mut points: Vec<_> = corners.map(|(point, _)| *point).take(3).collect();
            if !matches!(solid.faces[face].surface, Surface::Plane { .. }) {
                points.extend([
                    solid.measure(Entity::face(face)).point,
                    mesh.positions[mesh.positions.len() / 3],
                ]);
            }
            marks.extend(points.into_iter().map(|point| Self {
                on: on.clone(),
                point,
                distance: carrier.distance(&point).0,
                motion: field.motion(&point),
            }));
        }
        let mut ends: Vec<_> =
            planar_ends(resolved.document(), step).into_iter().map(Support::Face).collect();
        if ends.is_empty() {
            ends.extend(
                planes
                    .iter()
                    .map(|plane| Support::Plane { step: step.clone(), plane: plane.clone() }),
            );
        }
        for on in ends {
            let Some(carrier) = on.carrier(resolved, node) else { continue };
            let (distance, normal) = carrier.distance(&Point3::origin());
            if matches!(carrier.surface(), Surface::Plane { .. })
                && normal.dot(&field.normal).abs() > ALIGNED
            {
                let point = Point3::from(-normal * distance);
                let is_hidden =
                    !matches!(&on, Support::Face(label) if surfaces.face_of(label).is_some());
                // A tool that went through the held face goes on doing so.
                let motion = if opens_ahead && is_hidden && field.is_ahead(&point) {
                    field.normal
                } else {
                    field.motion(&point)
                };
                marks.push(Self { on, point, distance: 0.0, motion });
            }
        }
        marks
    }

    /// How far it is off its surface, when the hand has gone `by` and the part's own frame `shift`
    /// of that.
    pub(super) fn error(
        &self,
        resolved: &ResolvedModel,
        solid: &str,
        by: &Vector3<f64>,
        shift: f64,
    ) -> f64 {
        let moved = self.point + self.motion * by.norm() - by * shift;
        self.on
            .carrier(resolved, solid)
            .map_or(by.norm(), |it| it.distance(&moved).0 - self.distance)
    }
}
