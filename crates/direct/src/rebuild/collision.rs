//! Whether faces have run into each other, which a check of each face alone does not see.
//!
//! Two faces cross where a curve of one passes through the other. The curves are the edges, and on
//! a curved face some lines of constant parameter too, for a bulge that no edge takes part in.

use super::region::{LINES, Region};
use crate::brep::Aabb;
use crate::recognize::{flood, uv_bounds};
use crate::{Brep, Failure, Point, Surface, Uv, Vector};
use std::cell::OnceCell;

/// Faces that come nearer than this many millimetres touch.
const TOUCH: f64 = 2e-5;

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
