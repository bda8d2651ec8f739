//! Faces that belong together without touching: the pieces of a bore, equal holes, coplanar faces
//! and mirror images.

use super::joints::{EQUAL, are_coaxial, are_parallel};
use super::{Analysis, Role};
use crate::brep::{Aabb, range};
use crate::{Analytic, Point, Profile, Vector};
use std::f64::consts::{PI, TAU};

/// The wall of a round hole, boss or shaft.
#[derive(Clone, Debug)]
pub struct Round {
    /// Its pieces, in rising order.
    pub faces: Vec<usize>,
    /// The middle of its axis.
    pub center: Point,
    /// The direction of its axis.
    pub axis: Vector,
    /// Its radius.
    pub radius: f64,
    /// Its length along the axis.
    pub length: f64,
    /// Whether the solid is outside it.
    pub is_hole: bool,
}

/// How equal holes or bosses are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Along one line.
    Row,
    /// At every crossing of some rows and columns.
    Grid,
    /// On one circle.
    Circle,
    /// In no such way.
    Scattered,
}

impl Analysis {
    fn cylinder(&self, face: usize) -> Option<&Analytic> {
        self.surface(face).analytic().filter(|_| self.surface(face).stiffness() == 1)
    }

    /// The hole or boss that a face is a wall of: a cylinder that goes more than half way round.
    pub fn round(&self, face: usize) -> Option<Round> {
        let own = self.cylinder(face).filter(|_| self.role(face) == Role::Wall)?;
        let (radius, axis) = (own.radius()?, own.axes[2]);
        let outline = |faces: &[usize]| -> Vec<Point> {
            faces.iter().flat_map(|&face| self.brep.outline(face)).copied().collect()
        };
        let [low, high] = range(&outline(self.flush_with(face)), &axis);
        let is_piece = |&other: &usize| {
            self.cylinder(other).is_some_and(|theirs| {
                let is_same = theirs.sense == own.sense
                    && theirs.radius().is_some_and(|theirs| (theirs - radius).abs() < EQUAL);
                is_same && are_coaxial(own, theirs) && {
                    let [from, to] = range(self.brep.outline(other), &axis);
                    from < high + EQUAL && to > low - EQUAL
                }
            })
        };
        let faces: Vec<_> = (0..self.brep.faces.len()).filter(is_piece).collect();
        let points = outline(&faces);
        let angle = |point: &Point| {
            let out = own.off_axis(point);
            out.dot(&own.axes[1]).atan2(out.dot(&own.axes[0]))
        };
        let mut angles: Vec<_> = points.iter().map(angle).collect();
        angles.sort_by(f64::total_cmp);
        angles.push(angles.first()? + TAU);
        let widest_gap = angles.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        let center = own.origin + axis * ((low + high) / 2.0 - own.origin.coords.dot(&axis));
        let (length, is_hole) = (high - low, own.sense < 0.0);
        (widest_gap < 0.95 * PI).then_some(Round { faces, center, axis, radius, length, is_hole })
    }

    /// The holes or bosses that are as wide and as long as one, and parallel to it, with itself.
    pub fn equal_rounds(&self, round: &Round) -> (Vec<Round>, Pattern) {
        let mut found = vec![round.clone()];
        for face in 0..self.brep.faces.len() {
            let is_like = |theirs: &Analytic| {
                theirs.axes[2].cross(&round.axis).norm() < EQUAL
                    && theirs.radius().is_some_and(|theirs| (theirs - round.radius).abs() < EQUAL)
            };
            if self.cylinder(face).is_some_and(is_like)
                && !found.iter().any(|known| known.faces.contains(&face))
            {
                found.extend(self.round(face).filter(|other| {
                    other.is_hole == round.is_hole
                        && (other.length - round.length).abs() < 10.0 * EQUAL
                }));
            }
        }
        let flat = |other: &Round| {
            let from = other.center - round.center;
            from - round.axis * from.dot(&round.axis)
        };
        let pattern = Pattern::of(&found.iter().map(flat).collect::<Vec<_>>());
        (found, pattern)
    }

    /// The flat faces that lie in one plane with a face and look the same way, with itself.
    pub fn coplanar(&self, face: usize) -> Vec<usize> {
        let plane =
            |face| self.surface(face).analytic().filter(|own| own.profile == Profile::Plane);
        let Some(own) = plane(face) else { return Vec::new() };
        let is_level = |theirs: &Analytic| {
            are_parallel(own, theirs)
                && own.axes[2].dot(&theirs.axes[2]) * own.sense * theirs.sense > 0.0
                && (theirs.origin - own.origin).dot(&own.axes[2]).abs() < EQUAL
        };
        (0..self.brep.faces.len()).filter(|&other| plane(other).is_some_and(is_level)).collect()
    }

    /// The face that mirrors a flat one in a middle plane of the part, square to it or to an axis.
    pub fn mirror_image(&self, face: usize) -> Option<usize> {
        let area = self.brep.vector_area(face);
        let center = |face| Aabb::around(self.brep.outline(face)).center();
        let mirrors = [area.try_normalize(0.0)?, Vector::x(), Vector::y(), Vector::z()];
        mirrors.into_iter().find_map(|normal| {
            let [low, high] = range(self.brep.edges.iter().flat_map(|edge| &edge.points), &normal);
            let image =
                center(face) + normal * (low + high - 2.0 * center(face).coords.dot(&normal));
            let image_area = area - normal * (2.0 * area.dot(&normal));
            // Polylines are not mirrored exactly, so both tests are loose.
            (0..self.brep.faces.len()).find(|&other| {
                other != face
                    && self.surface(other).stiffness() == 0
                    && (self.boxes[other].center() - image).norm() < 1e-3 * self.size
                    && (self.brep.vector_area(other) - image_area).norm() < 0.01 * area.norm()
            })
        })
    }
}

impl Pattern {
    /// `places` lie in a plane, and the first is the origin.
    fn of(places: &[Vector]) -> Self {
        const NEAR: f64 = 1e-2;
        let nearest = |wanted: &dyn Fn(&Vector) -> bool| {
            places.iter().filter(|place| wanted(place)).min_by(|a, b| a.norm().total_cmp(&b.norm()))
        };
        let Some(a) = nearest(&|place| place.norm() > NEAR) else { return Self::Row };
        let Some(b) = nearest(&|place| place.cross(a).norm() > NEAR * a.norm()) else {
            return Self::Row;
        };
        let normal = a.cross(b);
        let lines = |along: Vector| {
            let mut heights: Vec<_> =
                places.iter().map(|place| place.dot(&along.normalize())).collect();
            heights.sort_by(f64::total_cmp);
            heights.dedup_by(|a, b| (*a - *b).abs() < NEAR);
            heights.len()
        };
        let center = (b * a.norm_squared() - a * b.norm_squared()).cross(&normal)
            / (2.0 * normal.norm_squared());
        if lines(*a) * lines(normal.cross(a)) == places.len() {
            Self::Grid
        } else if places.len() > 3
            && places.iter().all(|place| ((place - center).norm() - center.norm()).abs() < NEAR)
        {
            Self::Circle
        } else {
            Self::Scattered
        }
    }
}
