//! A recognised constraint as it is shown to the user.

use tugcad_constraints::rigid::{Candidate, Kind, Relation};
use tugcad_model::mates::End;

use crate::Point;
use crate::solver_scene::SolverScene;

/// A constraint that the held part is close to meeting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// What was seen.
    pub relation: Relation,
    /// The same in a few words, with its distance if it has one.
    pub text: String,
    /// The entity on the other part and the one on the held part. Parts go by their ids in the snapshot.
    pub ends: [End; 2],
    /// Where in the world it is.
    pub at: Point,
    /// The distance that it would keep, in millimetres.
    pub distance: Option<f64>,
    /// Whether holding still accepts it. Any other offer must be asked for.
    pub is_automatic: bool,
}

impl Offer {
    pub(crate) fn new(solver: &SolverScene, candidate: &Candidate, is_automatic: bool) -> Self {
        let distance = match candidate.constraint.kind {
            Kind::Distance(span) => Some(span.min.abs()),
            _ => None,
        };
        let words = words(candidate.relation);
        let text = distance.map_or_else(
            || words.to_owned(),
            |distance| format!("{words} {} mm", tugcad_model::rounded(distance, 3)),
        );
        Self {
            relation: candidate.relation,
            text,
            ends: solver.ends(candidate),
            at: candidate.at,
            distance,
            is_automatic,
        }
    }
}

/// What a relation is called.
pub fn words(relation: Relation) -> &'static str {
    match relation {
        Relation::ShaftInHole => "shaft in hole",
        Relation::Against => "against",
        Relation::BallInSocket => "ball in socket",
        Relation::KeyInSlot => "key in slot",
        Relation::Gear => "gear contact",
        Relation::RackAndPinion => "rack and pinion",
        Relation::Tangent => "tangent",
        Relation::CoCircle => "rims together",
        Relation::Collinear => "concentric",
        Relation::Aligned => "flush",
        Relation::CoEdge => "edges in line",
        Relation::Symmetric => "centred",
        Relation::FaceDistance | Relation::LineDistance | Relation::FaceLineDistance => "distance",
        Relation::ParallelFaces | Relation::ParallelLines => "parallel",
        Relation::PerpendicularFaces | Relation::PerpendicularLines => "perpendicular",
        _ => "constraint",
    }
}
