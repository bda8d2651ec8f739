//! The curve of a rebuilt edge, and its curves in the parameters of its faces.

use crate::{EdgeForm, Point, Spline, Surface, Uv, Vector};
use std::f64::consts::TAU;

/// A fitted curve is refined until it strays by less than this, in millimetres.
pub(super) const FITTED: f64 = 2e-6;
/// And no further than to this many points.
pub(super) const MAX_POINTS: usize = 600;

/// The curve of an edge, from its first vertex to its last.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Curve {
    /// A segment, whose parameter is the distance from its start.
    Line { from: Point, to: Point },
    /// `center + axes[0]·cos t + axes[1]·sin t` over `range`, with the longer axis first.
    Conic { center: Point, axes: [Vector; 2], range: [f64; 2] },
    /// A cubic through points of both faces.
    Spline(Spline<3>),
}

impl Curve {
    /// Its first and last parameter.
    pub fn range(&self) -> [f64; 2] {
        match self {
            Self::Line { from, to } => [0.0, (to - from).norm()],
            Self::Conic { range, .. } => *range,
            Self::Spline(spline) => [spline.knots[0], spline.knots[spline.knots.len() - 1]],
        }
    }

    pub(super) fn at(&self, t: f64) -> Point {
        match self {
            Self::Line { from, to } => from + (to - from).normalize() * t,
            Self::Conic { center, axes, .. } => center + axes[0] * t.cos() + axes[1] * t.sin(),
            Self::Spline(spline) => spline.at(t).into(),
        }
    }

    /// The line, circle or ellipse that points lie on in order, with the parameter of each.
    pub(super) fn exact(
        points: &[Point],
        was: EdgeForm,
        tolerance: f64,
    ) -> Option<(Self, Vec<f64>)> {
        let fits = |(curve, parameters): &(Self, Vec<f64>)| {
            parameters.is_sorted_by(|a, b| a < b)
                && parameters
                    .iter()
                    .zip(points)
                    .all(|(&t, point)| (curve.at(t) - point).norm() < tolerance)
        };
        let (from, to) = (points[0], points[points.len() - 1]);
        let line = (to - from).try_normalize(1e-9).map(|along| {
            (
                Self::Line { from, to },
                points.iter().map(|point| (point - from).dot(&along)).collect(),
            )
        });
        line.filter(fits).or_else(|| Self::conic(points, was).filter(fits))
    }

    /// Faces do not turn, so an ellipse keeps its shape, and is a circle once its minor axis is stretched.
    fn conic(points: &[Point], was: EdgeForm) -> Option<(Self, Vec<f64>)> {
        let (minor, ratio) = match was {
            EdgeForm::Ellipse { minor, ratio } => (minor, ratio),
            _ => (Vector::zeros(), 1.0),
        };
        let scaled = |vector: Vector, by: f64| vector + minor * (vector.dot(&minor) * (by - 1.0));
        let round = |at: usize| scaled(points[at] - points[0], 1.0 / ratio);
        let last = points.len() - 1;
        let is_closed = round(last).norm() < 1e-9;
        let wraps = round(last).norm() < round(last / 2).norm();
        let [a, b] = if wraps { [last / 3, 2 * last / 3] } else { [last / 2, last] }.map(round);
        let normal = a.cross(&b);
        let center = (b * a.norm_squared() - a * b.norm_squared()).cross(&normal)
            / (2.0 * normal.norm_squared());
        let (normal, radius) = (normal.try_normalize(0.0)?, center.norm());
        let x = if ratio == 1.0 { -center } else { minor.cross(&normal) }.try_normalize(0.0)?;
        let y = normal.cross(&x);
        let mut parameters: Vec<f64> = Vec::with_capacity(points.len());
        for at in 0..=last {
            let angle = (round(at) - center).dot(&y).atan2((round(at) - center).dot(&x));
            parameters.push(
                parameters.last().map_or(angle, |before| before + (angle - before).rem_euclid(TAU)),
            );
        }
        if is_closed {
            parameters[last] = parameters[0] + TAU;
        }
        let range = [parameters[0], parameters[last]];
        let (center, axes) =
            (points[0] + scaled(center, ratio), [x * radius, y * (radius * ratio)]);
        (range[1] - range[0] < TAU + 1e-9 && radius < 1e6)
            .then_some((Self::Conic { center, axes, range }, parameters))
    }

    /// The curve's image in a surface's parameters, and how far that strays from it. `near` gives
    /// rough parameters for each of `parameters`.
    pub(super) fn on(
        &self,
        surface: &Surface,
        parameters: &[f64],
        near: &[Uv],
    ) -> (Spline<2>, f64) {
        let foot = |t: f64, near: &Uv| surface.probe(&self.at(t), near).uv;
        let mut nodes: Vec<_> =
            parameters.iter().zip(near).map(|(&t, near)| (t, foot(t, near))).collect();
        let gap = |t: f64, uv: &Uv| (surface.point(uv) - self.at(t)).norm();
        let mut worst = nodes.iter().map(|(t, uv)| gap(*t, uv)).fold(0.0, f64::max);
        let (first, last) = (nodes[0], nodes[nodes.len() - 1]);
        let straight = Spline::through(&[first.0, last.0], &[first.1, last.1]);
        let halves = parameters.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
        let stray = halves
            .chain(parameters.iter().copied())
            .map(|t| gap(t, &straight.at(t)))
            .fold(0.0, f64::max);
        if stray < 1.5 * worst + 0.1 * FITTED {
            return (straight, stray);
        }
        loop {
            let (parameters, points): (Vec<_>, Vec<_>) = nodes.iter().copied().unzip();
            let spline = Spline::through(&parameters, &points);
            let (mut finer, mut stray) = (vec![first], worst);
            for pair in nodes.windows(2) {
                let t = (pair[0].0 + pair[1].0) / 2.0;
                let (guess, miss) = (spline.at(t), gap(t, &spline.at(t)));
                stray = stray.max(miss);
                if miss > FITTED + 1.2 * worst {
                    let uv = foot(t, &guess);
                    worst = worst.max(gap(t, &uv));
                    finer.push((t, uv));
                }
                finer.push(pair[1]);
            }
            let is_too_fine =
                finer.windows(2).any(|pair| pair[1].0 - pair[0].0 < 1e-6 * (last.0 - first.0));
            if finer.len() == nodes.len() || finer.len() > MAX_POINTS || is_too_fine {
                return (spline, stray);
            }
            nodes = finer;
        }
    }
}
