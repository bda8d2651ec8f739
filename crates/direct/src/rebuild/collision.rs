//! Whether faces have run into each other, which a check of each face alone does not see.
//!
//! Two faces cross where a curve of one passes through the other. The curves are the edges, and on
//! a curved face some lines of constant parameter too, for a bulge that no edge takes part in.

use crate::brep::Aabb;
use crate::recognize::{flood, uv_bounds};
use crate::{Brep, Failure, Point, Surface, Uv, Vector};
use std::cell::OnceCell;

/// Faces that come nearer than this many millimetres touch.
const TOUCH: f64 = 2e-5;
/// A curved face is crossed by so many lines each way.
const LINES: usize = 12;

/// What is worked out of a face, when it first comes near another.
struct Region {
    /// Millimetres for each unit of the parameters, roughly.
    scale: Uv,
    /// The boundary in scaled parameters, each segment with how far the true edge may be from it.
    segments: Vec<(Uv, Uv, f64)>,
    /// Points of the surface on a grid, with whether each is in the face.
    grid: Vec<(Point, Uv, bool)>,
}

struct Scene<'a> {
    brep: &'a Brep,
    boxes: Vec<Aabb>,
    regions: Vec<OnceCell<Region>>,
}

/// `rigid` and `slides` give the translation of each face and edge that has kept its shape.
pub(super) fn check(
    old: &Brep,
    new: &Brep,
    rigid: &[Option<Vector>],
    slides: &[Option<Vector>],
) -> Result<(), Failure> {
    let (scene, before) = (Scene::new(new), OnceCell::new());
    let mut shells = vec![usize::MAX; new.faces.len()];
    for face in 0..shells.len() {
        if shells[face] == usize::MAX {
            flood(new, face, |_, _| true).into_iter().for_each(|other| shells[other] = face);
        }
    }
    let are_locked = |a: Option<Vector>, b: Option<Vector>| {
        a.zip(b).is_some_and(|(a, b)| (a - b).norm() < TOUCH)
    };
    let moved: Vec<_> =
        (0..rigid.len()).filter(|&face| rigid[face] != Some(Vector::zeros())).collect();
    let all: Vec<_> = (0..rigid.len()).collect();
    let near = |own: usize, motion: Option<Vector>, bounds: Aabb| {
        let others = if motion == Some(Vector::zeros()) { &moved } else { &all };
        let (scene, shells) = (&scene, &shells);
        others.iter().copied().filter(move |&face| {
            scene.boxes[face].meets(&bounds)
                && shells[face] == shells[own]
                && !are_locked(motion, rigid[face])
        })
    };
    // What touched or crossed in the file is not this edit's doing.
    let before = || before.get_or_init(|| Scene::new(old));
    for (index, edge) in new.edges.iter().enumerate() {
        let Some(own) = new.faces_of(index).next() else { continue };
        for face in near(own, slides[index], Aabb::around(&edge.points)) {
            if new.faces_of(index).all(|side| side != face)
                && scene.is_pierced(face, &edge.points, true)
                && !before().is_pierced(face, &old.edges[index].points, true)
            {
                return Err(Failure::Collides(own, face));
            }
        }
    }
    for own in (0..rigid.len()).filter(|&face| new.faces[face].surface.stiffness() > 0) {
        // A ruled face that reaches a plane does so with its edges first.
        let bulges = |&face: &usize| {
            let [mine, theirs] = [own, face].map(|face| new.faces[face].surface.stiffness());
            face != own
                && (mine, own) > (theirs, face)
                && (mine > 2 || theirs > 0)
                && new.neighbours(own).all(|(_, next)| next != face)
        };
        for face in near(own, rigid[own], scene.boxes[own]).filter(bulges) {
            if scene.bulges_into(own, face) && !before().bulges_into(own, face) {
                return Err(Failure::Collides(own, face));
            }
        }
    }
    Ok(())
}

impl<'a> Scene<'a> {
    fn new(brep: &'a Brep) -> Self {
        let of_face = |face: usize| {
            let rim = Aabb::around(brep.outline(face));
            let surface = &brep.faces[face].surface;
            if surface.stiffness() < 3 {
                return rim.grown(
                    TOUCH + if surface.stiffness() > 0 { 0.005 * rim.diagonal() } else { 0.0 },
                );
            }
            let [low, high] = uv_bounds(brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
            let inner = (0..9).map(|k| Uv::new((k / 3) as f64 + 1.0, (k % 3) as f64 + 1.0) / 4.0);
            let inner: Vec<_> = inner
                .map(|share| surface.point(&(low + (high - low).component_mul(&share))))
                .collect();
            let all = Aabb::around(inner.iter().chain([&rim.min, &rim.max]));
            all.grown(0.03 * all.diagonal())
        };
        let faces = 0..brep.faces.len();
        Self {
            brep,
            boxes: faces.clone().map(of_face).collect(),
            regions: faces.map(|_| OnceCell::new()).collect(),
        }
    }

    fn region(&self, face: usize) -> &Region {
        self.regions[face].get_or_init(|| Region::new(self.brep, face))
    }

    fn bulges_into(&self, own: usize, face: usize) -> bool {
        let grid = &self.region(own).grid;
        let lines = (0..=LINES).flat_map(|line| [(line * (LINES + 1), 1), (line, LINES + 1)]);
        let mut segments = lines.flat_map(|(start, step)| {
            (0..LINES).map(move |k| [start + k * step, start + (k + 1) * step])
        });
        segments.any(|[a, b]| {
            grid[a].2 && grid[b].2 && self.is_pierced(face, &[grid[a].0, grid[b].0], false)
        })
    }

    /// Whether a curve through these points crosses or touches the inside of a face. Only an edge's
    /// chords are near enough to the curve to be divided.
    fn is_pierced(&self, face: usize, points: &[Point], is_edge: bool) -> bool {
        let surface = &self.brep.faces[face].surface;
        let is_straight = is_edge && points.len() <= 5;
        let pieces = if is_straight && surface.stiffness() > 0 { 8 } else { 1 };
        let probe = |point: &Point| {
            let seed = match surface {
                Surface::Analytic(_) => Uv::zeros(),
                _ => self.region(face).seed(point),
            };
            surface.probe(point, &seed)
        };
        let is_inside = |point: &Point, reach: f64| {
            let region = self.region(face);
            let uv = surface.probe(point, &region.seed(point)).uv;
            (surface.point(&uv) - point).norm() < reach && region.holds(&uv, reach)
        };
        let mut known: Option<(Point, f64)> = None;
        for (at, ends) in points.windows(2).enumerate() {
            // The sag of a chord is an eighth of the second difference.
            let sag = points
                .get(at.max(1) - 1..at.max(1) + 2)
                .map_or(0.05 * (ends[1] - ends[0]).norm(), |p| {
                    (p[0] - p[1] + (p[2] - p[1])).cross(&(p[2] - p[0]).normalize()).norm() / 6.0
                });
            for piece in 0..pieces {
                let [from, to] = [piece, piece + 1]
                    .map(|k| ends[0].lerp(&ends[1], f64::from(k) / f64::from(pieces)));
                if !Aabb::around([&from, &to]).meets(&self.boxes[face]) {
                    continue;
                }
                let a = known
                    .filter(|known| known.0 == from)
                    .map_or_else(|| probe(&from).distance, |known| known.1);
                let b = probe(&to).distance;
                known = Some((to, b));
                let hit = if a.abs().min(b.abs()) < TOUCH {
                    let point = if a.abs() < b.abs() { from } else { to };
                    is_inside(&point, 50.0 * TOUCH)
                } else if a * b < 0.0 {
                    let root = (0..12).fold([from, to], |[near, far], _| {
                        let middle = nalgebra::center(&near, &far);
                        if probe(&middle).distance * a > 0.0 {
                            [middle, far]
                        } else {
                            [near, middle]
                        }
                    });
                    // At a glancing angle, a small sag moves the crossing far.
                    let slope = (a - b).abs() / (to - from).norm();
                    is_inside(
                        &root[0],
                        50.0 * TOUCH + (root[1] - root[0]).norm() + sag / slope.max(0.05),
                    )
                } else {
                    false
                };
                if hit {
                    return true;
                }
            }
        }
        false
    }
}

impl Region {
    fn new(brep: &Brep, face: usize) -> Self {
        let surface = &brep.faces[face].surface;
        let [low, high] = uv_bounds(brep.coedges_of(face).iter().flat_map(|coedge| &coedge.uv));
        let (middle, span) = ((low + high) / 2.0, (high - low).map(|side| side.max(1e-9)));
        let rate = |axis| {
            let step = Uv::ith(axis, 0.01 * span[axis]);
            (surface.point(&(middle + step)) - surface.point(&middle)).norm() / step[axis]
        };
        let scale = Uv::new(rate(0), rate(1));
        let mut segments = Vec::new();
        for coedge in brep.coedges_of(face) {
            let points: Vec<_> = coedge.uv.iter().map(|uv| uv.component_mul(&scale)).collect();
            let sag = |p: &[Uv]| {
                (p[1] - p[0]).perp(&(p[2] - p[1])).abs() / (p[2] - p[0]).norm().max(1e-12) / 3.0
            };
            let sag = points.windows(3).map(sag).fold(0.0, f64::max)
                + 2.0 * brep.edges[coedge.edge].tolerance;
            segments.extend(points.windows(2).map(|ends| (ends[0], ends[1], sag)));
        }
        let mut region = Self { scale, segments, grid: Vec::new() };
        if surface.stiffness() > 0 {
            let share = |k: usize| (k as f64 + 0.2) / (LINES as f64 + 0.4);
            let uv = (0..(LINES + 1).pow(2)).map(|k| {
                low + span.component_mul(&Uv::new(share(k / (LINES + 1)), share(k % (LINES + 1))))
            });
            region.grid = uv.map(|uv| (surface.point(&uv), uv, region.holds(&uv, 0.0))).collect();
        }
        region
    }

    /// The parameters of the grid's nearest point.
    fn seed(&self, point: &Point) -> Uv {
        let gap = |node: &(Point, Uv, bool)| (node.0 - point).norm_squared();
        self.grid
            .iter()
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .map(|node| node.1)
            .unwrap_or_default()
    }

    /// Whether parameters are in the face, and more than `margin` millimetres from its edges.
    fn holds(&self, uv: &Uv, margin: f64) -> bool {
        let at = uv.component_mul(&self.scale);
        // The ray is askew, so that it runs along no edge and through no corner.
        let ray = Uv::new(0.8713, 0.4907);
        let crosses = |(a, b, _): &&(Uv, Uv, f64)| {
            let (from, to) = (ray.perp(&(a - at)), ray.perp(&(b - at)));
            (from > 0.0) != (to > 0.0) && (a.lerp(b, from / (from - to)) - at).dot(&ray) > 0.0
        };
        let is_clear = |(a, b, sag): &(Uv, Uv, f64)| {
            let share =
                ((at - a).dot(&(b - a)) / (b - a).norm_squared().max(1e-24)).clamp(0.0, 1.0);
            (a.lerp(b, share) - at).norm() > margin + sag
        };
        self.segments.iter().filter(crosses).count() % 2 == 1 && self.segments.iter().all(is_clear)
    }
}
