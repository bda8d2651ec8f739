//! The end of a sweep changes its path.

use super::{Attempt, Face, Manner, Rank, Source};
use tugcad_kernel::Op;

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    let op = face.layout.document().node(face.label.operation()).map(|node| &node.op);
    let (Some(Op::Sweep(sweep)), b"FT") = (op, face.label.tag()) else { return Vec::new() };
    // A path's curves come in any order, but usually from one end to the other.
    let ends = sweep.path.last().into_iter().chain(sweep.path.first());
    let attempts =
        ends.flat_map(|curve| {
            let source = Source::Sketch { step: face.step(), sketched: curve.clone() };
            [(Rank::Size, Manner::Offset), (Rank::Shape, Manner::Spot)]
                .map(|(rank, manner)| Attempt { rank, manner, source: source.clone() })
        });
    attempts.collect()
}
