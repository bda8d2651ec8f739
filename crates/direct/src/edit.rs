//! An edit, and the motions that it asks of its own faces.

use crate::brep::range;
use crate::solve::{Drive, Hold};
use crate::surface::{Unknowns, unknowns};
use crate::{Analysis, Failure, Pose, Profile, Role, Vector};

/// A change to some faces. The rest of the solid follows as far as it must.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    /// The faces: at least one.
    pub faces: Vec<usize>,
    /// What happens to them.
    pub change: Change,
    /// Faces that must stay where they are.
    pub pinned: Vec<usize>,
    /// What [`Edit::ease`] has found that it needs.
    pub leeway: Leeway,
}

/// What goes along with an edit's faces, though no tangent edge or corner demands it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Leeway {
    /// Edges that keep their lengths.
    pub(crate) kept: Vec<usize>,
    /// Faces that start with the edit's own translation.
    carried: Vec<usize>,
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
    /// All that is less than `cut` behind the first face, a flat one, goes `by` along its normal.
    Stretch { by: f64, cut: f64 },
}

impl Edit {
    /// An edit with nothing pinned.
    pub fn new(faces: Vec<usize>, change: Change) -> Self {
        Self { faces, change, pinned: Vec::new(), leeway: Leeway::default() }
    }

    /// Whether an edge that would vanish is pushed along instead.
    pub(crate) fn may_keep(&self, analysis: &Analysis, edge: usize, stride: f64) -> bool {
        matches!(self.change, Change::Stretch { .. })
            || analysis.brep.edges[edge].length().min(stride) < SMALL * analysis.size
    }

    /// The one translation of its faces, if they have one.
    fn translation(&self, drive: &Drive, analysis: &Analysis) -> Option<Unknowns> {
        let mut motions = self.faces.iter().map(|&face| drive.motion(analysis.carrier_of[face]));
        let first = motions.next()?;
        (first[3] == 0.0 && motions.all(|other| (other - first).norm() < 1e-9)).then_some(first)
    }

    /// Lets more go along with it, so that it may succeed where it failed. False if nothing would help.
    pub fn ease(&mut self, pose: &Pose<'_>, failure: Failure) -> bool {
        let (analysis, brep) = (pose.analysis, &pose.analysis.brep);
        let Ok(drive) = self.drive(pose) else { return false };
        let around = |edge: usize| -> Vec<usize> {
            let corners = brep.edges[edge].ends.iter().map(|&end| &analysis.sites().all[end]);
            corners.flat_map(|corner| &corner.contacts).map(|contact| contact.face).collect()
        };
        let may_push =
            matches!(self.change, Change::Stretch { .. }) || drive.stride() < SMALL * analysis.size;
        let mut faces = match failure {
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                let is_free_form =
                    brep.faces_of(edge).any(|face| analysis.surface(face).analytic().is_none());
                if !is_free_form && !self.may_keep(analysis, edge, drive.stride()) {
                    return false;
                }
                let [from, to] = brep.edges[edge].ends;
                let is_open = (brep.vertices[to] - brep.vertices[from]).norm() > 1e-6;
                if is_open && !is_free_form && !self.leeway.kept.contains(&edge) {
                    self.leeway.kept.push(edge);
                    return true;
                }
                let sides: Vec<_> = brep
                    .faces_of(edge)
                    .filter(|&face| !drive.sets(analysis.carrier_of[face]))
                    .collect();
                if sides.is_empty() { around(edge) } else { sides }
            }
            Failure::Torn(face) => {
                brep.neighbours(face).map(|(_, other)| other).chain([face]).collect()
            }
            Failure::LoopsCross(face) if may_push => self.in_the_way(pose, face, drive.stride()),
            Failure::Collides(one, other) if may_push => {
                vec![one, other]
            }
            _ => return false,
        };
        faces.retain(|&face| !drive.sets(analysis.carrier_of[face]));
        self.leeway.carried.extend(&faces);
        !faces.is_empty() && self.translation(&drive, analysis).is_some()
    }

    /// The faces beyond those still edges of a face that its moving edges come within `stride` of.
    /// Where all its edges move, they are all its neighbours.
    fn in_the_way(&self, pose: &Pose<'_>, face: usize, stride: f64) -> Vec<usize> {
        let (brep, Ok(next)) = (&pose.analysis.brep, pose.edited(self)) else { return Vec::new() };
        let has_moved = |face: usize| (next.motions[face] - pose.motions[face]).norm() > 1e-9;
        let (moving, still): (Vec<_>, Vec<_>) =
            brep.neighbours(face).partition(|&(_, other)| has_moved(other));
        let is_near = |&(edge, _): &(usize, usize)| {
            let own = &brep.edges[edge];
            let mut others = moving.iter().map(|&(other, _)| &brep.edges[other]);
            others.any(|other| {
                !own.ends.iter().any(|end| other.ends.contains(end))
                    && own.gap_to(other).min(other.gap_to(own)) < 1.5 * stride
            })
        };
        still
            .into_iter()
            .filter(|side| has_moved(face) || is_near(side))
            .map(|(_, other)| other)
            .collect()
    }

    /// What it asks of a solid that is in some pose already.
    pub(crate) fn drive(&self, pose: &Pose<'_>) -> Result<Drive, Failure> {
        let analysis = pose.analysis;
        let mut drive = Drive::default();
        let shifted = |by: Vector| unknowns(by, 0.0, 0.0);
        let offset = |by: f64| unknowns(Vector::zeros(), by, 0.0);
        for &face in &self.faces {
            let lacks = |what| Failure::NoSuchSize(face, what);
            let surface = pose.surface(face).analytic();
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
                    let carrier = analysis.carrier_of[face];
                    let now = pose.chamfers.get(&carrier).copied().unwrap_or(distance);
                    drive.chamfers.push((carrier, wanted));
                    (offset(depth * (now - wanted) / distance), Hold::Whole)
                }
                Change::Stretch { by, cut } => {
                    let plane = surface.filter(|plane| plane.profile == Profile::Plane);
                    let plane =
                        plane.ok_or(lacks("direction to stretch in, since it is not flat"))?;
                    let along = plane.axes[2] * plane.sense;
                    let level = range(analysis.brep.outline(face), &along)[0];
                    for other in analysis.beyond(&along, level - cut) {
                        drive.set(analysis.carrier_of[other], shifted(along * by), Hold::Loose);
                    }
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
            for carrier in self.leeway.carried.iter().map(|&face| analysis.carrier_of[face]) {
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
