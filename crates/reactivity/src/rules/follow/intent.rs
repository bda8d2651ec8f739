//! The relations that a reading breaks with any motion at all, which need no exact result to see.

use super::reference_faces::planar_ends;
use super::sensitivities::Sensitivities;
use super::solve::Following;
use super::stretch;
use crate::Motion;
use crate::lists::distinct;
use crate::rules::{Held, Reading, sketched};
use crate::symmetry::{is_outermost, mirror_height};
use crate::thresholds::{ALIGNED, FLUSH, STRETCH_TRIAL};
use nalgebra::{Point3, Vector3};
use tugcad_model::{
    Axis, Entity, FaceRole, ImplicitSurface, Label, Makes, PartSurfaces, ResolvedModel, Role, Slot,
    Surface, SurfaceSource,
};

/// What the geometry shows about a flat face.
struct Relations<'a> {
    surfaces: &'a PartSurfaces,
    /// In the part's own frame.
    point: Point3<f64>,
    normal: Vector3<f64>,
    /// The hidden faces of neighbouring steps that lie in its plane: the open side of a notch, say.
    contacts: Vec<SurfaceSource>,
    is_outermost: bool,
    is_symmetric: bool,
}

/// The stretch to put before a face's first reading, if that breaks a relation which the stretch keeps.
pub(super) fn better_than(
    sensitivities: &Sensitivities<'_>,
    held: &Held,
    first: &Following,
) -> Option<Following> {
    if !first.offsets_a_plane() {
        return None;
    }
    let (surfaces, slots) = (sensitivities.surfaces(&held.part), first.slots());
    let relations = Relations::of(&surfaces, held.entity)?;
    let broken = relations.broken_by(first).filter(|&broken| broken > 0)?;
    // A cut that had to cross a round face swells it, which is worse than what the stretch mends.
    let is_radius = |slot: &Slot| {
        matches!(surfaces.resolved.document().role(&slot.target), Role::Radius | Role::Diameter)
    };
    let swells = |stretch: &Following| {
        stretch.slots().iter().any(|slot| is_radius(slot) && !slots.contains(slot))
    };
    let mut stretches =
        stretch::readings(sensitivities, held, &slots).take(1).filter(|it| !swells(it));
    stretches.find(|stretch| relations.broken_by(stretch).is_some_and(|its| its < broken))
}

impl<'a> Relations<'a> {
    fn of(surfaces: &'a PartSurfaces, face: Entity) -> Option<Self> {
        let (solid, resolved) = (surfaces.solid(), &surfaces.resolved);
        let (point, normal) = (solid.measure(face).point, solid.measure(face).normal?);
        let beside = surfaces.neighbours(face.index).into_iter();
        let steps = distinct(
            beside.flat_map(|at| solid.faces[at].label.constituents()).map(Label::operation),
        );
        let labels = steps.into_iter().flat_map(|step| {
            let declared =
                resolved.document().node(step).map_or(&[][..], |node| node.op.description().labels);
            let wall = declared.iter().find(|it| it.role == FaceRole::Wall && it.word.is_none());
            let profiles = sketched::profiles(resolved, step);
            let curves = profiles.iter().flat_map(|profile| &profile.curves);
            let walls =
                curves.filter_map(|curve| Some(wall?.tag.label([(&curve.id).into()], step)));
            walls.chain(planar_ends(resolved.document(), step)).collect::<Vec<_>>()
        });
        let is_flush = |source: &SurfaceSource| {
            source.surface(resolved, &surfaces.part.node).is_some_and(|surface| {
                let (distance, its) = surface.distance(&point);
                matches!(surface.surface(), Surface::Plane { .. })
                    && distance.abs() < FLUSH * solid.bounds.diagonal()
                    && its.cross(&normal).norm() < FLUSH
            })
        };
        let hidden = labels.filter(|label| surfaces.face_of(label).is_none());
        let contacts =
            hidden.filter_map(|label| surfaces.planned(&label, &point)).filter(is_flush).collect();
        let is_outermost = is_outermost(solid, &normal, normal.dot(&point.coords));
        let is_symmetric = is_outermost && mirror_height(solid, &normal).is_some();
        Some(Self { surfaces, point, normal, contacts, is_outermost, is_symmetric })
    }

    /// How many of them a reading breaks, a torn contact counting most. None if it cannot move.
    fn broken_by(&self, reading: &Following) -> Option<usize> {
        let slides =
            self.is_outermost && reading.slots().iter().any(|slot| self.slides_a_plane(slot));
        if self.contacts.is_empty() && !self.is_symmetric {
            return Some(usize::from(slides));
        }
        let (part, length) =
            (&self.surfaces.part, STRETCH_TRIAL * self.surfaces.solid().bounds.diagonal());
        let moved = reading.apply(&Motion::by(part.placement * self.normal * length)).ok()?;
        let spot = part.placement * (self.point + self.normal * length);
        let spot = self.surfaces.placement(&moved).inverse_transform_point(&spot);
        let is_torn = |source: &&SurfaceSource| {
            source
                .surface(&moved, &part.node)
                .is_none_or(|it| it.distance(&spot).0.abs() > 0.01 * length)
        };
        let is_lopsided = self.is_symmetric && self.lopsidedness(&moved) > 1e-3 * length;
        Some(
            4 * self.contacts.iter().filter(is_torn).count()
                + 2 * usize::from(is_lopsided)
                + usize::from(slides),
        )
    }

    /// Whether a number shifts a sketch's plane within itself, which moves all that is drawn there.
    fn slides_a_plane(&self, slot: &Slot) -> bool {
        let (resolved, part) = (&self.surfaces.resolved, &self.surfaces.part);
        let Some(plane) = slot.target.node().and_then(|id| resolved.document().node(id)) else {
            return false;
        };
        let frame =
            resolved.plane(&plane.id).filter(|_| plane.op.description().makes == Makes::Plane);
        let step =
            self.surfaces.solid().faces.iter().map(|face| face.label.operation()).find(|step| {
                sketched::profiles(resolved, step)
                    .iter()
                    .any(|profile| profile.curves[0].plane == plane.id)
            });
        let placement =
            step.and_then(|step| resolved.placements(&part.node, step).first().copied());
        resolved.document().role(&slot.target) == Role::Position
            && frame.zip(placement).is_some_and(|(frame, it)| {
                (it.motion * frame * Vector3::z()).dot(&self.normal).abs() < ALIGNED
            })
    }

    /// How far the mean motion of the planes and axes across the pull is from that of the two ends.
    /// Each has a mirror image, so the two are equal while the part stays symmetric.
    fn lopsidedness(&self, moved: &ResolvedModel) -> f64 {
        let height = |surface: ImplicitSurface| match surface.surface() {
            Surface::Plane { frame }
                if (frame * Vector3::z()).dot(&self.normal).abs() > ALIGNED =>
            {
                Some(self.normal.dot(&frame.translation.vector))
            }
            other => {
                let axis = Axis::of_surface(&other)
                    .filter(|it| it.direction.dot(&self.normal).abs() < 1e-6)?;
                Some(self.normal.dot(&axis.origin.coords))
            }
        };
        let motion = |face: usize| {
            let source = self.surfaces.sources(face).iter().find(|source| source.is_cheap())?;
            let [before, after] = [&self.surfaces.resolved, moved]
                .map(|it| height(source.surface(it, &self.surfaces.part.node)?));
            Some((before?, after? - before?))
        };
        let mut motions: Vec<_> =
            (0..self.surfaces.solid().faces.len()).filter_map(motion).collect();
        motions.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (Some(low), Some(high)) = (motions.first(), motions.last()) else { return 0.0 };
        let mean = motions.iter().map(|(_, motion)| motion).sum::<f64>() / motions.len() as f64;
        (mean - (low.1 + high.1) / 2.0).abs()
    }
}
