//! Which layers of a part go with a pulled face, and which stay.

use super::widening::Widening;
use crate::symmetry::{is_outermost, mirror_height};
use crate::thresholds::{FLUSH, MIN_GAP};
use nalgebra::{Point3, Vector3};
use tugcad_model::{Entity, Face, Solid, Surface};

/// How each point of a part moves for a unit of the hand's motion, mostly by its height along `normal`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Field {
    /// The held face's, in the part's own frame.
    pub(super) normal: Vector3<f64>,
    /// Heights from the first to the second go half way, and from there to the third all the way.
    bands: [f64; 3],
    /// It takes the place of the bands.
    pub(super) widening: Option<Widening>,
    pub(super) rationale: &'static str,
}

impl Field {
    pub(super) fn motion(&self, point: &Point3<f64>) -> Vector3<f64> {
        let height = self.normal.dot(&point.coords);
        match (self.widening, self.bands.iter().filter(|&&start| height > start).count()) {
            (Some(widening), _) => widening.motion(point),
            (_, 1) => self.normal / 2.0,
            (_, 2) => self.normal,
            _ => Vector3::zeros(),
        }
    }

    /// Whether a point lies beyond all that goes with the hand.
    pub(super) fn is_ahead(&self, point: &Point3<f64>) -> bool {
        self.normal.dot(&point.coords) > self.bands[2]
    }

    /// Those for a flat face, best first.
    pub(super) fn all(solid: &Solid, face: usize, normal: Vector3<f64>) -> Vec<Self> {
        let height = normal.dot(&solid.measure(Entity::face(face)).point.coords);
        let flush = FLUSH * solid.bounds.diagonal();
        let gaps = gaps(solid, &normal, height);
        let below: Vec<_> = gaps.iter().filter(|gap| gap[1] < height + flush).collect();
        let Some(nearest) = below.last() else { return Vec::new() };
        let field = |bands, rationale| Self { normal, bands, widening: None, rationale };
        // Meshes fall short of round faces, so a cut keeps a little away from where a gap seems to end.
        let margin = MIN_GAP * solid.bounds.diagonal() / 2.0;
        let start = nearest[1] - margin;
        if !is_outermost(solid, &normal, height) {
            let end = gaps
                .iter()
                .find(|gap| gap[0] > height - flush)
                .map_or(f64::MAX, |gap| gap[0] + margin);
            return vec![field([start, start, end], "all that is flush with the face goes along")];
        }
        let widest = |from: f64| {
            let gaps = below.iter().filter(|gap| gap[1] > from + flush);
            gaps.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))
                .map(|gap| (gap[0] + gap[1]) / 2.0)
        };
        let mut all = Vec::new();
        if let Some(middle) = mirror_height(solid, &normal)
            && let Some(cut) = widest(middle)
        {
            let reach = (cut - middle).abs().max(margin);
            all.push(field(
                [middle - reach, middle + reach, f64::MAX],
                "a stretch that keeps the part symmetric",
            ));
        }
        all.push(field(
            [start, start, f64::MAX],
            "all that is flush with the face, or goes through it, goes along",
        ));
        if let Some(cut) = widest(f64::MIN).filter(|&cut| cut < nearest[0]) {
            all.push(field(
                [cut - flush, cut + flush, f64::MAX],
                "a stretch of the part where it is plainest",
            ));
        }
        all.extend(Widening::of(solid, face, &normal).map(|widening| Self {
            widening: Some(widening),
            ..field([f64::MAX; 3], "the round part that it is cut from grows with it")
        }));
        all
    }
}

/// The ranges of height, rising, in which a cut crosses only faces that run along `normal`. Where
/// there is none below `height`, it may cross slanted planes too, and failing that any curved face.
fn gaps(solid: &Solid, normal: &Vector3<f64>, height: f64) -> Vec<[f64; 2]> {
    let min_gap = MIN_GAP * solid.bounds.diagonal();
    let span = |face: &Face| {
        let heights = face.mesh.positions.iter().map(|point| normal.dot(&point.coords));
        heights.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
    };
    let across = solid
        .faces
        .iter()
        .filter(|face| face.mesh.normals.iter().any(|it| it.dot(normal).abs() > 1e-4));
    let mut spans: Vec<_> =
        across.map(|face| (span(face), matches!(face.surface, Surface::Plane { .. }))).collect();
    spans.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let between = |(crosses_planes, crosses_curves): (bool, bool)| {
        let blocks = |&&([low, high], is_flat): &&([f64; 2], bool)| {
            high - low < min_gap || !(if is_flat { crosses_planes } else { crosses_curves })
        };
        let (mut gaps, mut reached) = (Vec::new(), spans.first().map_or(0.0, |first| first.0[0]));
        for ([low, high], _) in spans.iter().filter(blocks) {
            gaps.extend((low - reached > min_gap).then_some([reached, *low]));
            reached = reached.max(*high);
        }
        gaps
    };
    let mut attempts = [(false, false), (true, false), (true, true)].into_iter().map(between);
    attempts
        .find(|gaps| gaps.first().is_some_and(|gap| gap[0] < height - min_gap))
        .unwrap_or_default()
}
