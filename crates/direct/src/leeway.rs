//! What an edit is allowed besides its own motions, which grows with each failure.

use crate::pinch::pinches;
use crate::solve::Tie;
use crate::{Analysis, Edit, Failure, Pose, SMALL};

/// What may give, or must go along, though no tangent edge or corner demands it.
#[derive(Clone, Default)]
pub(crate) struct Leeway {
    pub ties: Vec<Tie>,
    /// The edges that keep their lengths.
    pub kept: Vec<usize>,
    /// Faces that start with the edit's own translation.
    pub carried: Vec<usize>,
    /// For each face, whether it may bend. It may be empty if none may.
    pub flexible: Vec<bool>,
    /// The edges that have been tied to a face.
    pub anchored: Vec<usize>,
    /// Whether a failure is met by carrying all the faces at it, and not by ties.
    pub carries: bool,
    /// Whether each free-form face at which it fails becomes flexible too.
    pub spreads: bool,
}

impl Leeway {
    /// Adds the ties that would have kept a pose from failing. False if there are none.
    pub fn tie(&mut self, pose: &Pose<'_>, edit: &Edit, failure: Failure) -> bool {
        let analysis = pose.analysis;
        let (known, stride) = (self.ties.len(), pose.stride());
        let may_push = |gap: f64| edit.may_push(analysis, gap);
        let across = |faces: [usize; 2]| {
            let found = pinches(pose, faces, stride).into_iter();
            found.filter(|pinch| !edit.is_gentle && may_push(pinch.gap)).map(|pinch| pinch.tie)
        };
        match failure {
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                let own = &analysis.brep.edges[edge];
                let shrinks =
                    matches!(failure, Failure::EdgeVanishes(_)) && !self.kept.contains(&edge);
                let is_bent =
                    analysis.brep.faces_of(edge).any(|face| pose.fields.contains_key(&face));
                if !may_push(own.length()) || is_bent {
                    return false;
                } else if shrinks && Tie::of_edge(analysis, edge).is_some() {
                    self.kept.push(edge);
                    return true;
                } else if !edit.is_gentle && !self.anchored.contains(&edge) {
                    self.anchored.push(edge);
                    let samples = [1, 2, 3].map(|quarter| (own.points.len() - 1) * quarter / 4);
                    self.ties.extend(
                        samples.into_iter().filter_map(|at| Tie::to_face(analysis, edge, at)),
                    );
                }
            }
            Failure::LoopsCross(face) => self.ties.extend(across([face; 2])),
            Failure::Collides(one, other) => self.ties.extend(across([one, other])),
            _ => {}
        }
        self.ties.len() > known
    }

    /// Has the faces at a failure go along with a small translation. False if they all do already.
    pub fn carry(&mut self, analysis: &Analysis, edit: &Edit, failure: Failure) -> bool {
        let brep = &analysis.brep;
        let Ok(drive) = edit.drive(analysis, self) else { return false };
        let is_new = |face: &usize| !drive.sets(analysis.carrier_of[*face]);
        let around = |face: usize| brep.neighbours(face).map(|(_, other)| other).chain([face]);
        let (own, wider): (Vec<_>, Vec<_>) = match failure {
            Failure::EdgeVanishes(edge) | Failure::EdgeOpens(edge) => {
                let corners = brep.edges[edge].ends.iter().map(|&end| &analysis.sites().all[end]);
                (
                    brep.faces_of(edge).collect(),
                    corners.flat_map(|it| &it.contacts).map(|it| it.face).collect(),
                )
            }
            Failure::Torn(face) | Failure::LoopsCross(face) | Failure::Collapses(face) => {
                (Vec::new(), around(face).collect())
            }
            Failure::Collides(one, other) => {
                (vec![one, other], around(one).chain(around(other)).collect())
            }
            _ => return false,
        };
        let faces = if own.iter().any(is_new) { own } else { wider };
        let known = self.carried.len();
        self.carried.extend(faces.into_iter().filter(is_new));
        let is_small = drive.stride() < SMALL * analysis.size;
        is_small && self.carried.len() > known && edit.translation(&drive, analysis).is_some()
    }
}
