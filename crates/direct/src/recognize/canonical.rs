//! Free-form surfaces that are really planes, cylinders, cones, spheres or tori.

use crate::brep::{Aabb, across};
use crate::{Analytic, Point, Profile, Surface, Uv, Vector};
use nalgebra::{Matrix2, Matrix3, SMatrix, SVector, Vector2};

/// The surface is sampled on a grid of so many points each way.
const GRID: usize = 7;
/// A fit may miss by this many millimetres, a tenth of the gap that a rebuilt edge may have.
const MISFIT: f64 = 1e-4;
/// And its normals by this many radians, so that a tiny patch is not taken for anything.
const MISLEAN: f64 = 2e-3;

type Sample = (Point, Vector);

/// The analytic surface that a spline is between two corners of its parameters, if it is one. Its
/// parameters run with the spline's handedness, so the face keeps its orientation on it.
pub fn canonical(surface: &Surface, [low, high]: [Uv; 2]) -> Option<Analytic> {
    let Surface::Spline { sense, .. } = surface else { return None };
    let at = |u: f64, v: f64| low + (high - low).component_mul(&Uv::new(u, v));
    let share = |step: usize| (step as f64 + 0.1) / (GRID as f64 - 0.8);
    let sample = |uv: Uv| {
        let point = surface.point(&uv);
        (point, surface.probe(&point, &uv).normal)
    };
    let samples: Vec<_> =
        (0..GRID * GRID).map(|k| sample(at(share(k / GRID), share(k % GRID)))).collect();
    let (middle, normal) = samples[GRID * GRID / 2];
    let sides =
        [[0.0, 0.0, 0.0, 1.0], [1.0, 0.0, 1.0, 1.0], [0.0, 0.0, 1.0, 0.0], [0.0, 1.0, 1.0, 1.0]];
    let pole = sides.into_iter().find_map(|[u0, v0, u1, v1]| {
        let [from, to] =
            [at(u0, v0), at((u0 + u1) / 2.0, (v0 + v1) / 2.0)].map(|uv| surface.point(&uv));
        ((to - from).norm() < MISFIT).then_some(from)
    });
    let size = Aabb::around(samples.iter().map(|(point, _)| point)).diagonal();
    let fits = |(origin, z, profile): (Point, Vector, Profile)| {
        let [x, y] = across(&z);
        let mut found = Analytic { origin, axes: [x, y, z], profile, sense: 1.0, far_side: false }
            .facing(&middle, &normal);
        found.axes[1] *= found.sense * sense * if found.far_side { -1.0 } else { 1.0 };
        let is_on = |(point, normal): &Sample| {
            let probe = Surface::Analytic(found).probe(point, &Uv::zeros());
            probe.distance.abs() < MISFIT && (probe.normal - normal).norm() < MISLEAN
        };
        // A radius far beyond the patch's size is not told by it.
        let is_told = (origin - middle).norm() < 1e3 * size;
        (is_told && samples.iter().all(is_on)).then_some(found)
    };
    fits((middle, normal * *sense, Profile::Plane))
        .or_else(|| fits(sphere(&samples, pole)?))
        .or_else(|| meridians(&samples)?.into_iter().flatten().find_map(fits))
}

/// Fits p = c + r·n, in any dimension. The radius is negative where the normals point inward.
fn ball<const D: usize>(
    samples: impl Iterator<Item = (SVector<f64, D>, SVector<f64, D>)> + Clone,
) -> Option<(SVector<f64, D>, f64)> {
    let count = samples.clone().count() as f64;
    let point = samples.clone().map(|sample| sample.0).sum::<SVector<f64, D>>() / count;
    let normal = samples.clone().map(|sample| sample.1).sum::<SVector<f64, D>>() / count;
    let spread: f64 = samples.clone().map(|(_, n)| (n - normal).norm_squared()).sum();
    let radius = samples.map(|(p, n)| (p - point).dot(&(n - normal))).sum::<f64>() / spread;
    (spread > 1e-8).then(|| (point - normal * radius, radius))
}

/// The axis goes through the patch's own pole, or else keeps clear of the patch.
fn sphere(samples: &[Sample], pole: Option<Point>) -> Option<(Point, Vector, Profile)> {
    let (center, radius) = ball(samples.iter().map(|(point, normal)| (point.coords, *normal)))?;
    let clear = across(&samples[samples.len() / 2].1)[0];
    let axis = pole.map_or(Some(clear), |pole| (pole.coords - center).try_normalize(0.0))?;
    Some((center.into(), axis, Profile::Circle { major: 0.0, minor: radius.abs() }))
}

/// The cylinder, the cone and the torus that fit best about the samples' axis of revolution.
fn meridians(samples: &[Sample]) -> Option<[Option<(Point, Vector, Profile)>; 3]> {
    let (origin, axis) = axis_of_revolution(samples)?;
    let flat = samples.iter().map(|(point, normal)| {
        let height = (point - origin).dot(&axis);
        let out = point - origin - axis * height;
        let outward = normal.dot(&out) / out.norm().max(1e-12);
        (Vector2::new(out.norm(), height), Vector2::new(outward, normal.dot(&axis)))
    });
    let middle = flat.clone().map(|sample| sample.0).sum::<Vector2<f64>>() / samples.len() as f64;
    let spread: Matrix2<f64> =
        flat.clone().map(|(p, _)| (p - middle) * (p - middle).transpose()).sum();
    let line =
        |angle| Some((origin + axis * middle.y, axis, Profile::Line { radius: middle.x, angle }));
    let torus = ball(flat).filter(|(center, _)| center.x > MISFIT).map(|(center, radius)| {
        (origin + axis * center.y, axis, Profile::Circle { major: center.x, minor: radius.abs() })
    });
    Some([line(0.0), line(spread.m12.atan2(spread.m22)), torus])
}

/// Every normal line of a surface of revolution meets its axis. In Plücker coordinates (a, m) of the
/// axis that is a·(p × n) + m·n = 0; m is eliminated, and a is the least eigenvector of the rest.
fn axis_of_revolution(samples: &[Sample]) -> Option<(Point, Vector)> {
    let center = samples[samples.len() / 2].0;
    let line = |(point, normal): &Sample| {
        let moment = (point - center).cross(normal);
        SVector::<f64, 6>::from_iterator(moment.iter().chain(normal).copied())
    };
    let sums: SMatrix<f64, 6, 6> = samples.iter().map(|at| line(at) * line(at).transpose()).sum();
    let block = |row, column| -> Matrix3<f64> { sums.fixed_view::<3, 3>(row, column).into() };
    // A cylinder's normals leave m free along the axis, which the damping settles.
    let moment = -(block(3, 3) + Matrix3::identity() * 1e-7).try_inverse()? * block(3, 0);
    let rest = block(0, 0) + block(0, 3) * moment;
    let inverse = (rest + Matrix3::identity() * (1e-12 * block(0, 0).trace())).try_inverse()?;
    let power = (0..6).fold(inverse, |power, _| (power * power).normalize());
    let axis = power.column(power.diagonal().iamax()).try_normalize(0.0)?;
    Some((center + axis.cross(&(moment * axis)), axis))
}
