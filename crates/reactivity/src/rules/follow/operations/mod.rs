//! Where to look for what moves a face, best first.
//!
//! The order follows from the role that the face's operation declares for its label. Whatever has no
//! effect on the face is passed over, so a new operation needs nothing here.

mod loft;
mod sweep;

use super::goal::GoalKind;
use crate::rules::sketched;
use tugcad_model::lineage;
use tugcad_model::{FaceRole, Id, Label, Op, ResolvedModel};

/// A place in the history that holds variables.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Source {
    /// A step's own lengths and angles.
    Own(Id),
    /// What moves a point or curve of a step.
    Sketch { step: Id, sketched: Id },
    /// Likewise, for the curve of a profile that is nearest to the held spot.
    Section { step: Id, profile: Id },
    /// The plane of a step's profile, with what keeps the step's other faces still as that moves.
    Plane { step: Id, with: Box<Source> },
    /// The location of a step, or of a tool that it is part of; likewise.
    Location { step: Id, with: Option<Box<Source>> },
    /// Whatever else a step rides on or refers to.
    Upstream(Id),
}

/// Attempts are made in this order, whichever of a face's steps they come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// Moves a hole or boss by its rim.
    Rim,
    /// The size of what made the face.
    Size,
    /// Its other numbers, which tilt or reshape the face.
    Shape,
    /// Its place.
    Position,
    /// The sketch, with no care for the face's shape.
    Loose,
    /// Only if nothing else moves it.
    Upstream,
}

impl Rank {
    pub(super) fn rationale(self) -> &'static str {
        match self {
            Self::Rim => "the position of the hole or boss whose rim is held",
            Self::Size => "the size of what made the face",
            Self::Shape => "a number that tilts or reshapes the face",
            Self::Position => "the position of what made the face",
            Self::Loose => "its sketch or position, with no care for its shape",
            Self::Upstream => "something that its step rides on",
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) rank: Rank,
    pub(super) kind: GoalKind,
    pub(super) source: Source,
}

/// A face, or one that it was copied, offset or tilted from.
struct Face<'a> {
    resolved: &'a ResolvedModel,
    label: &'a Label,
    is_flat: bool,
}

impl Face<'_> {
    fn step(&self) -> Id {
        self.label.operation().clone()
    }

    fn role(&self) -> Option<FaceRole> {
        Some(self.resolved.document().face_label(self.label)?.role)
    }

    fn is_outside_of_a_shell(&self) -> bool {
        let node = self.resolved.document().node(self.label.operation());
        node.is_some_and(|node| matches!(&node.op, Op::Shell(shell) if shell.outward))
    }

    fn own(&self, rank: Rank, kind: GoalKind) -> Attempt {
        Attempt { rank, kind, source: Source::Own(self.step()) }
    }

    /// For each point or curve that the label names.
    fn sketches(&self, rank: Rank, kind: GoalKind) -> impl Iterator<Item = Attempt> {
        sketched::named_by(self.resolved, self.label).map(move |id| Attempt {
            rank,
            kind,
            source: Source::Sketch { step: self.step(), sketched: id.clone() },
        })
    }

    /// What sets the size of the step across this face.
    fn size(&self) -> Box<Source> {
        let sketch = self.sketches(Rank::Size, GoalKind::Offset).next().map(|first| first.source);
        Box::new(sketch.unwrap_or_else(|| Source::Own(self.step())))
    }

    fn location(&self, rank: Rank, kind: GoalKind) -> Attempt {
        let with = (kind != GoalKind::Translate).then(|| self.size());
        Attempt { rank, kind, source: Source::Location { step: self.step(), with } }
    }
}

pub(super) fn attempts(resolved: &ResolvedModel, label: &Label, is_flat: bool) -> Vec<Attempt> {
    let faces = lineage(label).map(|label| Face { resolved, label, is_flat });
    let mut all: Vec<_> = faces.flat_map(|face| of_label(&face)).collect();
    for kind in [GoalKind::Offset, GoalKind::Spot] {
        let source = |label: &Label| Source::Upstream(label.operation().clone());
        all.extend(lineage(label).map(|l| Attempt {
            rank: Rank::Upstream,
            kind,
            source: source(l),
        }));
    }
    all.sort_by_key(|attempt| attempt.rank);
    all
}

fn of_label(face: &Face<'_>) -> Vec<Attempt> {
    match face.role() {
        // Where a fillet runs into its supports, its radius does not move it at all.
        Some(FaceRole::Blend) => [GoalKind::Offset, GoalKind::Spot, GoalKind::Middle]
            .map(|kind| face.own(Rank::Size, kind))
            .into(),
        // A copy's wall changes its radius before the spacing, as the original's would.
        Some(FaceRole::Copy) if !face.is_flat => vec![face.own(Rank::Shape, GoalKind::Spot)],
        Some(FaceRole::Copy | FaceRole::Drafted) => vec![face.own(Rank::Size, GoalKind::Spot)],
        // The outside of a shell is pulled to make the part larger, and not its wall thicker.
        Some(FaceRole::Offset) if face.is_outside_of_a_shell() => {
            vec![face.own(Rank::Shape, GoalKind::Offset)]
        }
        Some(FaceRole::Lofted) => loft::attempts(face),
        Some(FaceRole::End) => [sweep::attempts(face), usual(face)].concat(),
        _ => usual(face),
    }
}

fn usual(face: &Face<'_>) -> Vec<Attempt> {
    let mut all = vec![face.own(Rank::Size, GoalKind::Offset)];
    all.extend(face.sketches(Rank::Size, GoalKind::Offset).take(1));
    all.push(face.own(Rank::Shape, GoalKind::Spot));
    all.extend(face.sketches(Rank::Shape, GoalKind::Spot).skip(1));
    if face.label.inner().next().is_some() {
        return all;
    }
    if face.is_flat {
        let source = Source::Plane { step: face.step(), with: face.size() };
        all.push(Attempt { rank: Rank::Position, kind: GoalKind::Offset, source });
        all.push(face.location(Rank::Position, GoalKind::Offset));
        all.extend(face.sketches(Rank::Loose, GoalKind::Spot).take(1));
    } else {
        // A rounded corner cannot stand off evenly while its neighbours stay, yet its radius is meant.
        all.extend(face.sketches(Rank::Position, GoalKind::Translate).take(1));
        all.extend(face.sketches(Rank::Position, GoalKind::Spot).take(1));
        all.push(face.location(Rank::Position, GoalKind::Translate));
    }
    all.push(face.location(Rank::Loose, GoalKind::Spot));
    all
}

/// Where to look for what moves a round wall as a whole.
pub(super) fn rim_attempts(resolved: &ResolvedModel, label: &Label) -> Vec<Attempt> {
    let faces = lineage(label).map(|label| Face { resolved, label, is_flat: false });
    let of_face = |face: Face<'_>| match face.label.inner().next() {
        Some(_) => vec![face.own(Rank::Rim, GoalKind::Translate)],
        None => {
            let location = face.location(Rank::Rim, GoalKind::Translate);
            face.sketches(Rank::Rim, GoalKind::Translate).chain([location]).collect()
        }
    };
    faces.flat_map(of_face).collect()
}
