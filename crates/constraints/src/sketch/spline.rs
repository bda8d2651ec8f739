//! B-spline blending, as far as constraints need it.

use nalgebra::{Point2, Vector2};

/// How a spline's control points blend. A closed spline repeats its first control points.
#[derive(Clone, Debug, PartialEq)]
pub struct SplineBasis {
    /// The degree of its polynomial pieces.
    pub degree: usize,
    /// Ascending, each as often as it is repeated: `degree + 1` more than there are points.
    pub knots: Vec<f64>,
    /// One for each control point.
    pub weights: Vec<f64>,
}

impl SplineBasis {
    /// The highest degree that a spline may have.
    pub const HIGHEST_DEGREE: usize = 25;

    /// Whether it describes a curve over this many control points. The other methods need that.
    pub fn fits(&self, points: usize) -> bool {
        (1..=Self::HIGHEST_DEGREE).contains(&self.degree)
            && points > self.degree
            && self.knots.len() == points + self.degree + 1
            && self.knots.is_sorted()
            && self.knots.iter().all(|knot| knot.is_finite())
            && self.knots[self.degree] < self.knots[points]
            && self.weights.len() == points
            && self.weights.iter().all(|&weight| weight > 0.0 && weight.is_finite())
    }

    /// Whether the curve runs from its first control point to its last.
    pub(super) fn is_clamped(&self) -> bool {
        let last = self.knots.len() - 1;
        self.knots[0] == self.knots[self.degree]
            && self.knots[last] == self.knots[last - self.degree]
    }

    /// The parameters of the curve's start and end.
    pub fn range(&self) -> (f64, f64) {
        (self.knots[self.degree], self.knots[self.weights.len()])
    }

    /// The control points that shape the curve at `t`, each with its share in the point there.
    pub fn shares(&self, t: f64) -> impl Iterator<Item = (usize, f64)> {
        let span = self.span(t);
        let weighted =
            (span - self.degree..=span).map(move |i| (i, self.blend(i, 0, t) * self.weights[i]));
        let total: f64 = weighted.clone().map(|(_, share)| share).sum();
        weighted.map(move |(index, share)| (index, share / total))
    }

    /// The knot at which the polynomial piece for `t` starts.
    fn span(&self, t: f64) -> usize {
        let (start, end) = self.range();
        self.knots.partition_point(|&knot| knot <= t.max(start) && knot < end) - 1
    }

    /// The `order`th derivative at `t` of control point `index`'s blending function, before
    /// weighting. The first and last pieces carry on beyond the curve's ends.
    pub(super) fn blend(&self, index: usize, order: usize, t: f64) -> f64 {
        let (knots, span) = (&self.knots, self.span(t));
        if span < index || span > index + self.degree || order > self.degree {
            return 0.0;
        }
        let mut blends = [0.0; Self::HIGHEST_DEGREE + 1];
        blends[span - index] = 1.0;
        for degree in 1..=self.degree {
            for offset in 0..=self.degree - degree {
                let i = index + offset;
                let share = |blend: f64, width: f64| if width > 0.0 { blend / width } else { 0.0 };
                let left = share(blends[offset], knots[i + degree] - knots[i]);
                let right = share(blends[offset + 1], knots[i + degree + 1] - knots[i + 1]);
                blends[offset] = if degree + order > self.degree {
                    degree as f64 * (left - right)
                } else {
                    (t - knots[i]) * left + (knots[i + degree + 1] - t) * right
                };
            }
        }
        blends[0]
    }

    /// The position and velocity at `t`.
    fn evaluate(&self, points: &[Point2<f64>], t: f64) -> (Point2<f64>, Vector2<f64>) {
        let [sum, rate] = [0, 1].map(|order| {
            (points.iter().zip(&self.weights).enumerate())
                .map(|(i, (point, weight))| {
                    point.to_homogeneous() * *weight * self.blend(i, order, t)
                })
                .sum::<nalgebra::Vector3<f64>>()
        });
        let position = sum.xy() / sum.z;
        (position.into(), (rate.xy() - position * rate.z) / sum.z)
    }

    /// The parameter of the curve's point nearest to `target`, and the curve's speed there.
    pub(super) fn nearest(&self, points: &[Point2<f64>], target: Point2<f64>) -> (f64, f64) {
        let (start, end) = self.range();
        let samples = 8 * points.len();
        let (_, mut t) = (0..=samples)
            .map(|i| start + (end - start) * i as f64 / samples as f64)
            .map(|t| ((self.evaluate(points, t).0 - target).norm(), t))
            .fold((f64::INFINITY, start), |best, next| if next.0 < best.0 { next } else { best });
        let mut speed = 1.0;
        for _ in 0..12 {
            let (position, velocity) = self.evaluate(points, t);
            if velocity.norm() < super::TOLERANCE {
                break;
            }
            speed = velocity.norm();
            t = (t + (target - position).dot(&velocity) / (speed * speed)).clamp(start, end);
        }
        (t, speed)
    }
}
