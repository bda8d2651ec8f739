//! How the faces at an edge meet.

use crate::{Analytic, Brep, EdgeForm, Profile, Surface};

/// Analytic faces are tangent within this many radians, which is below the least draft of 0.5°.
const TANGENT: f64 = 0.006;
/// Modellers fit a free-form blend to its supports to a degree or two.
const ROUGHLY_TANGENT: f64 = 0.035;
/// Lengths and directions that agree this well were meant to be equal.
pub(super) const EQUAL: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Joint {
    /// One surface lies on both sides, as at a seam, or there is only one side.
    Flush,
    Tangent,
    Convex,
    Concave,
}

impl Joint {
    pub(super) fn of(brep: &Brep, edge: usize) -> Self {
        let edge = &brep.edges[edge];
        let [one, other] = edge.coedges[..] else {
            return if edge.coedges.len() < 2 { Self::Flush } else { Self::Convex };
        };
        let faces = [one, other].map(|coedge| brep.coedges[coedge].face);
        if faces[0] == faces[1] || edge.form == EdgeForm::Degenerate {
            return Self::Flush;
        }
        let [a, b] = faces.map(|face| &brep.faces[face].surface);
        let normals = |sample| [one, other].map(|coedge| brep.probe(coedge, sample).normal);
        let last = edge.points.len() - 1;
        let mut samples = [edge.middle(), last.div_ceil(8), last - last.div_ceil(8)].into_iter();
        let limit = Self::tangent_angle(a, b);
        let crease = samples.find_map(|sample| {
            let [left, right] = normals(sample);
            ((left - right).norm() > limit).then(|| left.cross(&right).dot(&edge.tangent(sample)))
        });
        match crease {
            Some(turn) if (turn > 0.0) != brep.coedges[one].reversed => Self::Convex,
            Some(_) => Self::Concave,
            None if a.analytic().zip(b.analytic()).is_some_and(|(a, b)| coincide(a, b)) => {
                Self::Flush
            }
            None => Self::Tangent,
        }
    }

    /// The angle within which two surfaces count as tangent.
    pub(crate) fn tangent_angle(a: &Surface, b: &Surface) -> f64 {
        if a.analytic().and(b.analytic()).is_some() { TANGENT } else { ROUGHLY_TANGENT }
    }
}

pub(super) fn are_parallel(a: &Analytic, b: &Analytic) -> bool {
    a.axes[2].cross(&b.axes[2]).norm() < 0.1 * EQUAL
}

pub(crate) fn are_coaxial(a: &Analytic, b: &Analytic) -> bool {
    are_parallel(a, b) && a.off_axis(&b.origin).norm() < 10.0 * EQUAL
}

/// Whether two surfaces that are tangent somewhere are one.
fn coincide(a: &Analytic, b: &Analytic) -> bool {
    let is_concentric = (a.origin - b.origin).norm() < EQUAL;
    match (a.profile, b.profile) {
        (Profile::Plane, Profile::Plane) => are_parallel(a, b),
        (Profile::Line { .. }, Profile::Line { .. }) => are_coaxial(a, b),
        (Profile::Circle { major: 0.0, .. }, Profile::Circle { major: 0.0, .. }) => is_concentric,
        (Profile::Circle { major: one, .. }, Profile::Circle { major: other, .. }) => {
            is_concentric && are_parallel(a, b) && (one - other).abs() < EQUAL
        }
        _ => false,
    }
}
