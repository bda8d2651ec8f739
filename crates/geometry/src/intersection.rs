//! The solver that puts a point on several surfaces at once.
//!
//! Each surface is a signed distance `dᵢ(p)` with its unit gradient `nᵢ`. Gauss-Newton solves
//! `dᵢ(p) = levelᵢ` by the shortest steps, so the point keeps whatever freedom the surfaces leave.

use crate::across;
use nalgebra::{Matrix3, Point3, Vector3};

/// More surfaces than this at one point add nothing, and are left out.
pub const MAX_SURFACES: usize = 8;
/// Newton's method needs about five rounds. The rest are for a point that slides along a curve.
const MAX_ROUNDS: usize = 24;
/// Normals that differ by less than this many radians belong to surfaces that touch. It is just
/// over a degree: above the error of a meshed spline's normals, and below any draft that is meant.
const TANGENT: f64 = 0.02;
/// Keeps the normal equations regular where the surfaces leave the point a line or a plane.
const DAMPING: f64 = 1e-7;

/// A signed distance from a surface, and the unit vector along which it grows.
pub type Sample = (f64, Vector3<f64>);

/// Some surfaces, and where a point is to lie with respect to each.
pub struct Intersection<F> {
    count: usize,
    sample: F,
    tolerance: f64,
    levels: [f64; MAX_SURFACES],
    tangencies: [Option<Tangency>; MAX_SURFACES],
    is_nearest: bool,
}

/// A surface touches an earlier one. Their distances then say the same, and it is their normals
/// that place the point: `n − sense·n_other = difference`.
#[derive(Clone, Copy)]
struct Tangency {
    other: usize,
    sense: f64,
    difference: Vector3<f64>,
}

/// The best point that an [`Intersection`] has.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Intersected {
    /// Where it is.
    pub point: Point3<f64>,
    /// How far it is from the surface that it misses most.
    pub residual: f64,
    /// Each surface's normal there.
    pub normals: [Vector3<f64>; MAX_SURFACES],
}

impl<F: Fn(usize, &Point3<f64>) -> Sample> Intersection<F> {
    /// Of `count` surfaces, which `sample` measures by their number. The solve ends within
    /// `tolerance`.
    pub fn new(count: usize, tolerance: f64, sample: F) -> Self {
        let (levels, tangencies) = Default::default();
        let count = count.min(MAX_SURFACES);
        Self { count, sample, tolerance, levels, tangencies, is_nearest: false }
    }

    /// Asks for a point this far outside every surface, such as the centre of a rolling ball.
    #[must_use]
    pub fn offset(self, distance: f64) -> Self {
        Self { levels: [distance; MAX_SURFACES], ..self }
    }

    /// Asks for a point that stands to the surfaces as another did to their earlier forms, which
    /// `before` samples there. Surfaces that touched there touch at the new point.
    #[must_use]
    pub fn as_before(mut self, before: &[Sample]) -> Self {
        for (at, &(level, normal)) in before.iter().enumerate().take(self.count) {
            self.levels[at] = level;
            let other =
                before[..at].iter().position(|(_, its)| its.cross(&normal).norm() < TANGENT);
            self.tangencies[at] = other.map(|other| {
                let sense = normal.dot(&before[other].1).signum();
                Tangency { other, sense, difference: normal - before[other].1 * sense }
            });
        }
        self
    }

    /// Where two surfaces meet in a curve, asks for its very nearest point to the guess.
    #[must_use]
    pub fn nearest(self) -> Self {
        Self { is_nearest: self.count == 2, ..self }
    }

    /// The point near `guess`. Where the surfaces do not meet it is the least-squares point, with a
    /// residual. None if a surface cannot be sampled on the way.
    pub fn solve(&self, guess: &Point3<f64>) -> Option<Intersected> {
        let normals = [Vector3::z(); MAX_SURFACES];
        let mut found = Intersected { point: *guess, residual: 0.0, normals };
        for round in 1..=MAX_ROUNDS {
            let Some(equations) = self.linearize(&mut found, guess)? else { break };
            let step = equations.step();
            if step.norm() < 0.5 * self.tolerance || round == MAX_ROUNDS {
                break;
            }
            found.point += step;
        }
        Some(found)
    }

    /// Samples the surfaces at a point. There are no equations if it is a solution.
    fn linearize(
        &self,
        found: &mut Intersected,
        guess: &Point3<f64>,
    ) -> Option<Option<NormalEquations>> {
        let (mut equations, mut is_met) = (NormalEquations::default(), true);
        found.residual = 0.0;
        for at in 0..self.count {
            let (distance, normal) = (self.sample)(at, &found.point);
            let error = Some(distance - self.levels[at]).filter(|error| error.is_finite())?;
            (found.normals[at], found.residual) = (normal, found.residual.max(error.abs()));
            match &self.tangencies[at] {
                Some(tangency) => is_met &= !self.add_tangency(&mut equations, found, at, tangency),
                None => {
                    equations.add(error, &normal);
                    is_met &= error.abs() < self.tolerance;
                }
            }
        }
        if self.is_nearest {
            let tangent = found.normals[0].cross(&found.normals[1]).try_normalize(1e-4)?;
            let slip = tangent.dot(&(found.point - guess));
            equations.add(slip, &tangent);
            // A slip along the curve changes the distance to it only to second order.
            is_met &= slip.abs() < 1e6 * self.tolerance;
        }
        Some((!is_met).then_some(equations))
    }

    /// Adds the equations that move a point to where two surfaces have one normal. False if it is
    /// there, or if they curve alike and so touch all over.
    fn add_tangency(
        &self,
        equations: &mut NormalEquations,
        found: &Intersected,
        at: usize,
        &Tangency { other, sense, difference }: &Tangency,
    ) -> bool {
        let here = found.normals[at] - found.normals[other] * sense;
        let error = here - difference;
        if error.norm() <= 1e-5 {
            return false;
        }
        // The difference of the surfaces' shape operators, by forward differences.
        let (step, ways) = (10.0 * self.tolerance, across(&found.normals[at]));
        let rates = ways.map(|way| {
            let point = found.point + way * step;
            ((self.sample)(at, &point).1 - (self.sample)(other, &point).1 * sense - here) / step
        });
        let curvature = rates[0].norm().hypot(rates[1].norm());
        if curvature * self.tolerance <= 1e-8 {
            return false;
        }
        for way in &ways {
            let gradient = ways[0] * rates[0].dot(way) + ways[1] * rates[1].dot(way);
            // Along the line on which they touch, the gradient is only noise.
            if gradient.norm() > 0.3 * curvature {
                equations.add(error.dot(way) / curvature, &(gradient / curvature));
            }
        }
        true
    }
}

/// The shortest step that takes a point onto some planes, or nearest to them all. Each is given by
/// the point's distance from it, and its gradient.
pub fn step_onto_planes(planes: &[Sample]) -> Vector3<f64> {
    let sample = |at: usize, to: &Point3<f64>| {
        let (distance, gradient) = planes[at];
        (distance + gradient.dot(&to.coords), gradient)
    };
    let found = Intersection::new(planes.len(), 1e-12, sample).solve(&Point3::origin());
    found.map_or_else(Vector3::zeros, |found| found.point.coords)
}

/// `(Σ g gᵀ) step = −Σ g e`, for equations `g · step = −e`.
#[derive(Default)]
struct NormalEquations {
    matrix: Matrix3<f64>,
    right: Vector3<f64>,
}

impl NormalEquations {
    fn add(&mut self, error: f64, gradient: &Vector3<f64>) {
        self.matrix += gradient * gradient.transpose();
        self.right -= gradient * error;
    }

    fn step(&self) -> Vector3<f64> {
        let damped = self.matrix + Matrix3::from_diagonal_element(DAMPING);
        let Some(factors) = damped.cholesky() else { return Vector3::zeros() };
        let step = factors.solve(&self.right);
        // A second pass takes back what the damping withheld from the constrained directions.
        step + factors.solve(&(step * DAMPING))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ball(center: [f64; 3], radius: f64, at: &Point3<f64>) -> Sample {
        let away = at - Point3::from(center);
        (away.norm() - radius, away.normalize())
    }

    #[test]
    fn a_plane_and_a_ball_meet_in_the_nearest_point_of_their_circle() {
        let sample = |which, at: &Point3<f64>| match which {
            0 => (at.z - 3.0, Vector3::z()),
            _ => ball([0.0; 3], 5.0, at),
        };
        let found = Intersection::new(2, 1e-11, sample).nearest();
        let found = found.solve(&Point3::new(6.0, 8.0, 1.0)).unwrap();
        assert!((found.point - Point3::new(2.4, 3.2, 3.0)).norm() < 1e-6);
    }

    #[test]
    fn a_point_of_contact_goes_with_the_ball_that_touches() {
        let sample = |which, at: &Point3<f64>| match which {
            0 => (at.z, Vector3::z()),
            _ => ball([0.5, 0.2, -2.0], 2.0, at),
        };
        let touching = Intersection::new(2, 1e-5, sample).as_before(&[(0.0, Vector3::z()); 2]);
        let found = touching.solve(&Point3::origin()).unwrap();
        assert!((found.point - Point3::new(0.5, 0.2, 0.0)).norm() < 1e-4);
    }

    #[test]
    fn parallel_planes_leave_a_residual() {
        let sample = |which: usize, at: &Point3<f64>| (at.z - 2.0 * which as f64, Vector3::z());
        let found = Intersection::new(2, 1e-9, sample).solve(&Point3::origin()).unwrap();
        assert!((found.residual - 1.0).abs() < 1e-9);
    }
}
