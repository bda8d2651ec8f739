//! Where to look for what moves a face, best first.
//!
//! The usual order suits most operations, since whatever has no effect on the face is passed over.
//! One that needs another order gets a file here, and a line in [`of_label`].

mod blend;
mod copy;
mod draft;
mod loft;
mod sweep;

use super::goal::Manner;
use crate::rules::sketched;
use crate::surface::lineage;
use tugcad_model::{Id, Label, ResolvedModel};

/// A place in the history that holds levers.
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

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) rank: Rank,
    pub(super) manner: Manner,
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

    fn own(&self, rank: Rank, manner: Manner) -> Attempt {
        Attempt { rank, manner, source: Source::Own(self.step()) }
    }

    /// For each point or curve that the label names.
    fn sketches(&self, rank: Rank, manner: Manner) -> impl Iterator<Item = Attempt> {
        sketched::named_by(self.resolved, self.label).map(move |id| Attempt {
            rank,
            manner,
            source: Source::Sketch { step: self.step(), sketched: id.clone() },
        })
    }

    /// What sets the size of the step across this face.
    fn size(&self) -> Box<Source> {
        let sketch = self.sketches(Rank::Size, Manner::Offset).next().map(|first| first.source);
        Box::new(sketch.unwrap_or_else(|| Source::Own(self.step())))
    }

    fn location(&self, rank: Rank, manner: Manner) -> Attempt {
        let with = (manner != Manner::Translate).then(|| self.size());
        Attempt { rank, manner, source: Source::Location { step: self.step(), with } }
    }
}

pub(super) fn attempts(resolved: &ResolvedModel, label: &Label, is_flat: bool) -> Vec<Attempt> {
    let faces = lineage(label).map(|label| Face { resolved, label, is_flat });
    let mut all: Vec<_> = faces.flat_map(|face| of_label(&face)).collect();
    for manner in [Manner::Offset, Manner::Spot] {
        let source = |label: &Label| Source::Upstream(label.operation().clone());
        all.extend(lineage(label).map(|l| Attempt {
            rank: Rank::Upstream,
            manner,
            source: source(l),
        }));
    }
    all.sort_by_key(|attempt| attempt.rank);
    all
}

fn of_label(face: &Face<'_>) -> Vec<Attempt> {
    match face.label.tag() {
        b"FF" | b"FC" => blend::attempts(face),
        b"FP" => copy::attempts(face),
        b"FD" => draft::attempts(face),
        b"FL" => loft::attempts(face),
        b"FB" | b"FT" => [sweep::attempts(face), usual(face)].concat(),
        _ => usual(face),
    }
}

fn usual(face: &Face<'_>) -> Vec<Attempt> {
    let mut all = vec![face.own(Rank::Size, Manner::Offset)];
    all.extend(face.sketches(Rank::Size, Manner::Offset).take(1));
    all.push(face.own(Rank::Shape, Manner::Spot));
    all.extend(face.sketches(Rank::Shape, Manner::Spot).skip(1));
    if face.label.inner().next().is_some() {
        return all;
    }
    if face.is_flat {
        let source = Source::Plane { step: face.step(), with: face.size() };
        all.push(Attempt { rank: Rank::Position, manner: Manner::Offset, source });
        all.push(face.location(Rank::Position, Manner::Offset));
        all.extend(face.sketches(Rank::Loose, Manner::Spot).take(1));
    } else {
        // A rounded corner cannot stand off evenly while its neighbours stay, yet its radius is meant.
        all.extend(face.sketches(Rank::Position, Manner::Translate).take(1));
        all.extend(face.sketches(Rank::Position, Manner::Spot).take(1));
        all.push(face.location(Rank::Position, Manner::Translate));
    }
    all.push(face.location(Rank::Loose, Manner::Spot));
    all
}

/// Where to look for what moves a round wall as a whole.
pub(super) fn rim_attempts(resolved: &ResolvedModel, label: &Label) -> Vec<Attempt> {
    let faces = lineage(label).map(|label| Face { resolved, label, is_flat: false });
    let of_face = |face: Face<'_>| match face.label.inner().next() {
        Some(_) => vec![face.own(Rank::Rim, Manner::Translate)],
        None => {
            let location = face.location(Rank::Rim, Manner::Translate);
            face.sketches(Rank::Rim, Manner::Translate).chain([location]).collect()
        }
    };
    faces.flat_map(of_face).collect()
}
