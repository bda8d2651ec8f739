//! A stretch that is spread smoothly over a length of the part, for shapes that no cut can part.

use crate::bend::Field;
use crate::surface::unknowns;
use crate::{Analysis, Pose, Vector};
use std::sync::Arc;

/// A ramp is at least this share of the stretch long, or the faces in it would fold.
const SHORTEST: f64 = 0.05;
/// So many ramps are tried.
const MAX_RAMPS: usize = 2;
/// A wall that leans from the stretch by less than this many radians keeps its thickness to 1%.
const UPRIGHT: f64 = 0.04;

/// The heights along a unit direction over which a part grows, and by how much.
pub(crate) struct Ramp {
    along: Vector,
    range: [f64; 2],
    by: f64,
}

impl Analysis {
    /// The longest stretches behind a flat face that hold no wall, and no hole or boss across them.
    pub(crate) fn ramps(&self, face: usize, by: f64) -> Vec<Ramp> {
        let Some(along) = self.flat_normal(face) else { return Vec::new() };
        let spans = self.spans(&along);
        let walls = self
            .walls_across(&along)
            .into_iter()
            .filter(|wall| wall.normal.dot(&along).abs() > UPRIGHT);
        let walls = walls.map(|wall| {
            let [a, b] = wall.faces.map(|face| spans[face]);
            [a[0].min(b[0]), a[1].max(b[1])]
        });
        let rounds = (0..spans.len())
            .filter(|&face| !self.slides_along(face, &along) && self.round(face).is_some());
        let mut taken: Vec<_> = walls.chain(rounds.map(|face| spans[face])).collect();
        taken.push([spans[face][0], f64::MAX]);
        taken.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut reached = self.extent(&along)[0];
        let gaps = taken.into_iter().map(|[low, high]| {
            let gap = [reached, low];
            reached = reached.max(high);
            gap
        });
        // The step's steepest slope is 15/8, so a ramp that shortens needs that much room.
        let shortest = (SHORTEST * by).max(-2.5 * by);
        let mut gaps: Vec<_> = gaps.filter(|[low, high]| high - low > shortest).collect();
        gaps.sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        // Its ends keep clear of the small fillets that most often lie there.
        let inner = |[low, high]: [f64; 2]| [0.9 * low + 0.1 * high, 0.1 * low + 0.9 * high];
        gaps.into_iter().take(MAX_RAMPS).map(|gap| Ramp { along, range: inner(gap), by }).collect()
    }
}

impl<'a> Pose<'a> {
    pub(crate) fn ramped(analysis: &'a Analysis, Ramp { along, range, by }: Ramp) -> Self {
        let (mut pose, field) = (Self::new(analysis), Field::Ramp { along, range, by });
        let mut bent = Vec::new();
        for face in 0..analysis.brep.faces.len() {
            let [low, high] = analysis.span(face, &along);
            if low >= range[1] {
                pose.motions[face] = unknowns(along * by, 0.0, 0.0);
                pose.surfaces[face] = analysis.surface(face).moved(&pose.motion(face));
            } else if high > range[0] && !analysis.slides_along(face, &along) {
                match high - low < 1e-6 {
                    true => {
                        pose.motions[face] =
                            unknowns(field.at(&analysis.boxes[face].center()), 0.0, 0.0);
                        pose.surfaces[face] = analysis.surface(face).moved(&pose.motion(face));
                    }
                    false => bent.push(face),
                }
            }
        }
        for (vertex, point) in analysis.brep.vertices.iter().enumerate() {
            pose.place(vertex, point + field.at(point));
        }
        pose.displace(&bent, Arc::new(field));
        pose
    }
}
