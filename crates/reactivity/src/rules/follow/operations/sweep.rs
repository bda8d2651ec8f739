//! The end of a sweep moves the far end of its path.

use super::{Attempt, Face, GoalKind, Rank, Source};
use crate::lists::least;
use crate::rules::sketched;
use tugcad_model::{Id, Op, ResolvedModel};

pub(super) fn attempts(face: &Face<'_>) -> Vec<Attempt> {
    let end = far_end(face.resolved, &face.step());
    let attempts = end.into_iter().flat_map(|sketched| {
        let source = Source::Sketch { step: face.step(), sketched };
        [(Rank::Size, GoalKind::Offset), (Rank::Shape, GoalKind::Spot)]
            .map(|(rank, kind)| Attempt { rank, kind, source: source.clone() })
    });
    attempts.collect()
}

/// Of the two points that no second curve of the path ends on, the one further from the profile.
fn far_end(resolved: &ResolvedModel, step: &Id) -> Option<Id> {
    let Op::Sweep(sweep) = &resolved.document().node(step)?.op else { return None };
    let start = *sketched::profiles(resolved, step).first()?.curves[0].polyline().first()?;
    let ends =
        sweep.path.iter().filter_map(|id| resolved.curve(id)).flat_map(|curve| curve.ends.clone());
    let ends: Vec<_> = ends.filter_map(|id| Some((resolved.point(&id)?.position(), id))).collect();
    let loose = ends
        .iter()
        .filter(|(at, _)| ends.iter().filter(|(other, _)| (at - other).norm() < 1e-6).count() == 1);
    least(loose, |(at, _)| -(at - start).norm()).map(|(_, id)| id.clone())
}
