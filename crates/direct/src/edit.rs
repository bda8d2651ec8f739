//! An edit, and the motions that it asks of its own faces.

use crate::leeway::Leeway;
use crate::solve::{Drive, Hold};
use crate::surface::{Unknowns, unknowns};
use crate::{Analysis, Failure, Profile, Role, Vector};

/// A change to some faces. The rest of the solid follows as far as it must.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    /// The faces: at least one.
    pub faces: Vec<usize>,
    /// What happens to them.
    pub change: Change,
    /// Faces that must stay where they are.
    pub pinned: Vec<usize>,
    /// Whether it fails where it runs into another face, and does not push that along.
    pub is_gentle: bool,
}

/// An edge or a motion is small below this share of the part's diagonal. A small step or land is
/// pushed along by a face that reaches it, and anything larger stops that face.
pub const SMALL: f64 = 0.025;

/// What an [`Edit`] does to its faces.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Change {
    /// Each goes so far out along its own normal.
    Offset(f64),
    /// Each takes this radius: a fillet between its supports, and any other about its own axis.
    Radius(f64),
    /// Each chamfer takes this distance.
    Distance(f64),
    /// They move as one.
    Move(Vector),
    /// The part grows `by` so much towards the first face, a flat one. It is parted at the plane
    /// that is `cut` behind that face, or else where that spoils least.
    Stretch { by: f64, cut: Option<f64> },
}

impl Edit {
    /// An edit with nothing pinned.
    pub fn new(faces: Vec<usize>, change: Change) -> Self {
        Self { faces, change, pinned: Vec::new(), is_gentle: false }
    }

    /// Whether a face is a free-form part of a fillet that it resizes.
    pub(crate) fn rolls_again(&self, analysis: &Analysis, face: usize) -> bool {
        analysis.surface(face).analytic().is_none()
            && self.faces.contains(&face)
            && self.growth(analysis).is_some()
    }

    /// The factor by which it resizes a fillet.
    pub(crate) fn growth(&self, analysis: &Analysis) -> Option<f64> {
        let Change::Radius(radius) = self.change else { return None };
        let mut fillets = self.faces.iter().filter(|&&face| analysis.role(face) == Role::Fillet);
        fillets.find_map(|&face| Some(radius / analysis.surface(face).radius()?))
    }

    /// Whether what lies across a gap that closes is pushed along.
    pub(crate) fn may_push(&self, analysis: &Analysis, gap: f64) -> bool {
        let stride = || self.drive(analysis, &Leeway::default()).map_or(0.0, |it| it.stride());
        let small = SMALL * analysis.size;
        matches!(self.change, Change::Stretch { .. }) || gap < small || stride() < small
    }

    /// The one translation of its faces, if they have one.
    pub(crate) fn translation(&self, drive: &Drive, analysis: &Analysis) -> Option<Unknowns> {
        let mut motions = self.faces.iter().map(|&face| drive.motion(analysis.carrier_of[face]));
        let first = motions.next()?;
        (first[3] == 0.0 && motions.all(|other| (other - first).norm() < 1e-9)).then_some(first)
    }

    /// What it asks of a solid.
    pub(crate) fn drive(&self, analysis: &Analysis, leeway: &Leeway) -> Result<Drive, Failure> {
        let mut drive = Drive::default();
        let shifted = |by: Vector| unknowns(by, 0.0, 0.0);
        let offset = |by: f64| unknowns(Vector::zeros(), by, 0.0);
        for &face in self.faces.iter().filter(|&&face| !self.rolls_again(analysis, face)) {
            let lacks = |what| Failure::NoSuchSize(face, what);
            let surface = analysis.surface(face).analytic();
            let (motion, hold) = match self.change {
                Change::Move(by) => (shifted(by), Hold::Whole),
                Change::Offset(by) => {
                    match surface.ok_or(lacks("offset, since it is free-form"))? {
                        plane if plane.profile == Profile::Plane => {
                            (shifted(plane.axes[2] * (plane.sense * by)), Hold::Whole)
                        }
                        _ => (offset(by), Hold::Whole),
                    }
                }
                Change::Radius(radius) => {
                    let (now, sense) = surface
                        .and_then(|s| Some((s.radius()?, s.sense)))
                        .ok_or(lacks("radius"))?;
                    let rolls = self.faces.iter().any(|&face| analysis.role(face) == Role::Fillet);
                    (offset((radius - now) * sense), if rolls { Hold::Size } else { Hold::Whole })
                }
                Change::Distance(wanted) => {
                    let Role::Chamfer { distance, depth, .. } = analysis.role(face) else {
                        return Err(lacks("chamfer distance"));
                    };
                    if wanted <= 0.0 {
                        return Err(Failure::Collapses(face));
                    }
                    (offset(depth * (distance - wanted) / distance), Hold::Whole)
                }
                Change::Stretch { by, .. } => {
                    let plane = surface.filter(|plane| plane.profile == Profile::Plane);
                    let plane =
                        plane.ok_or(lacks("direction to stretch in, since it is not flat"))?;
                    let along = plane.axes[2] * plane.sense;
                    drive.set(
                        analysis.carrier_of[analysis.farthest(&-along)],
                        offset(0.0),
                        Hold::Whole,
                    );
                    (shifted(along * by), Hold::Whole)
                }
            };
            drive.set(analysis.carrier_of[face], motion, hold);
        }
        if let Some(by) = self.translation(&drive, analysis) {
            for carrier in leeway.carried.iter().map(|&face| analysis.carrier_of[face]) {
                if !drive.sets(carrier) {
                    drive.set(carrier, by, Hold::Loose);
                }
            }
        }
        for &face in &self.pinned {
            if self.faces.iter().any(|&own| analysis.carrier_of[own] == analysis.carrier_of[face]) {
                return Err(Failure::Torn(face));
            }
            drive.set(analysis.carrier_of[face], offset(0.0), Hold::Whole);
        }
        Ok(drive)
    }
}
