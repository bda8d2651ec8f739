//! A quick proof that a reshaped plane or cylinder is still bounded properly. It may fail on a sound
//! face, which the modelling kernel then checks at many times the cost.

use crate::recognize::uv_bounds;
use crate::{Brep, Uv};

/// Edges keep so many millimetres apart, besides the sag of their chords.
const CLEAR: f64 = 2e-3;
/// The ends of two edges at a vertex agree to this many millimetres.
const JOINED: f64 = 1e-5;
/// They leave it at an angle whose cosine is below this: 25°, twice the turn of one chord.
const SHARPEST: f64 = 0.9;

/// A coedge in its face's parameters, scaled to millimetres.
struct Chain {
    points: Vec<Uv>,
    bounds: [Uv; 2],
    /// How far the edge may be from its chords.
    sag: f64,
}

/// Whether no edges of a face have come to cross, and each still has the face on the same side.
pub(super) fn is_surely_sound(old: &Brep, new: &Brep, face: usize) -> bool {
    let surface = &new.faces[face].surface;
    if surface.stiffness() > 1 {
        return false;
    }
    let scale = Uv::new(surface.radius().unwrap_or(1.0), 1.0);
    let [before, after] = [old, new].map(|brep| -> Vec<_> {
        brep.coedges_of(face).iter().map(|coedge| Chain::new(&coedge.uv, &scale)).collect()
    });
    let all: Vec<_> = (0..after.len()).collect();
    let changed: Vec<_> =
        (0..after.len()).filter(|&at| before[at].points != after[at].points).collect();
    let is_clear = |&at: &usize| {
        let others = || all.iter().filter(move |&&other| other != at).map(|&other| &after[other]);
        let [from, to] = after[at].ends();
        let is_joined =
            |end: Uv| others().flat_map(Chain::ends).any(|theirs| (theirs - end).norm() < JOINED);
        ((from - to).norm() < JOINED || (is_joined(from) && is_joined(to)))
            && others().all(|other| after[at].is_clear_of(other))
    };
    let keeps_side = |&at: &usize| {
        // What has not changed is crossed as often as before.
        let among = if changed.binary_search(&at).is_ok() { &all } else { &changed };
        let [was, is] = [&before, &after].map(|chains| {
            let point = chains[at].beside();
            among.iter().map(|&other| chains[other].crossings(&point)).sum::<usize>() % 2
        });
        was == is
    };
    changed.iter().all(is_clear) && all.iter().all(keeps_side)
}

impl Chain {
    fn new(uv: &[Uv], scale: &Uv) -> Self {
        let points: Vec<_> = uv.iter().map(|uv| uv.component_mul(scale)).collect();
        // A chord sags by a quarter of the middle point's height over two chords. This is twice that.
        let sag = |three: &[Uv]| 0.5 * gap(&three[1], [three[0], three[2]]);
        let sag = points.windows(3).map(sag).fold(0.0, f64::max);
        Self { bounds: uv_bounds(&points), points, sag }
    }

    fn ends(&self) -> [Uv; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    /// A point just to the left of its first chord.
    fn beside(&self) -> Uv {
        let along = self.points[1] - self.points[0];
        self.points[0] + along * 0.4871 + Uv::new(-along.y, along.x) * 1e-6
    }

    /// How often it crosses the ray from a point along u.
    fn crossings(&self, at: &Uv) -> usize {
        if at.y < self.bounds[0].y || at.y > self.bounds[1].y {
            return 0;
        }
        let crosses = |ends: &&[Uv]| {
            let [a, b] = [ends[0], ends[1]];
            (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y)
        };
        self.points.windows(2).filter(crosses).count()
    }

    fn is_clear_of(&self, other: &Self) -> bool {
        let margin = CLEAR + self.sag + other.sag;
        if (self.bounds[1].inf(&other.bounds[1]) - self.bounds[0].sup(&other.bounds[0])).min()
            < -margin
        {
            return true;
        }
        let are_clear = |[a, b]: [Uv; 2], [c, d]: [Uv; 2]| {
            let pairs = [[a, b, c, d], [a, b, d, c], [b, a, c, d], [b, a, d, c]];
            let is_corner = |ends: &&[Uv; 4]| {
                (ends[0] - ends[2]).norm() < JOINED
                    && self.ends().contains(&ends[0])
                    && other.ends().contains(&ends[2])
            };
            if let Some([corner, ours, _, theirs]) = pairs.iter().find(is_corner) {
                return (ours - corner).normalize().dot(&(theirs - corner).normalize()) < SHARPEST;
            }
            let parts = |[from, to]: [Uv; 2], p: Uv, q: Uv| {
                (to - from).perp(&(p - from)) * (to - from).perp(&(q - from)) < 0.0
            };
            !(parts([a, b], c, d) && parts([c, d], a, b))
                && [gap(&a, [c, d]), gap(&b, [c, d]), gap(&c, [a, b]), gap(&d, [a, b])]
                    .iter()
                    .all(|&gap| gap > margin)
        };
        self.points.windows(2).all(|ours| {
            other
                .points
                .windows(2)
                .all(|theirs| are_clear([ours[0], ours[1]], [theirs[0], theirs[1]]))
        })
    }
}

/// From a point to a segment.
fn gap(point: &Uv, [from, to]: [Uv; 2]) -> f64 {
    let share =
        ((point - from).dot(&(to - from)) / (to - from).norm_squared().max(1e-24)).clamp(0.0, 1.0);
    (from.lerp(&to, share) - point).norm()
}
