//! Where lines, arcs and circles cross.

use std::f64::consts::TAU;

use nalgebra::{Point2, Vector2};
use tugcad_model::{Curve, PlaneCurve};

/// A line or a round curve, with a parameter that runs from 0 at its start to 1 at its end.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Segment {
    Line([Point2<f64>; 2]),
    /// From the angle `start` through the signed `sweep`.
    Round {
        center: Point2<f64>,
        radius: f64,
        start: f64,
        sweep: f64,
    },
}

/// Parameters nearer than this to an end are at that end.
pub(crate) const END: f64 = 1e-7;

impl Segment {
    pub fn of(curve: &PlaneCurve) -> Option<Self> {
        if let Curve::Line { from, to } = curve.curve {
            return Some(Self::Line([from.xy(), to.xy()]));
        }
        let ((center, radius), [start, end]) = curve.circle().zip(curve.angles())?;
        Some(Self::Round { center, radius, start, sweep: end - start })
    }

    pub fn is_closed(self) -> bool {
        matches!(self, Self::Round { sweep, .. } if sweep.abs() > TAU - END)
    }

    pub fn at(self, t: f64) -> Point2<f64> {
        match self {
            Self::Line([from, to]) => from.lerp(&to, t),
            Self::Round { center, radius, start, sweep } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                center + Vector2::new(cos, sin) * radius
            }
        }
    }

    /// The unit direction of travel.
    pub fn tangent(self, t: f64) -> Vector2<f64> {
        match self {
            Self::Line([from, to]) => (to - from).normalize(),
            Self::Round { start, sweep, .. } => {
                let (sin, cos) = (start + sweep * t).sin_cos();
                Vector2::new(-sin, cos) * sweep.signum()
            }
        }
    }

    pub fn parameter(self, near: Point2<f64>) -> f64 {
        match self {
            Self::Line([from, to]) => (near - from).dot(&(to - from)) / (to - from).norm_squared(),
            Self::Round { center, start, sweep, .. } => {
                let turn = ((near.y - center.y).atan2(near.x - center.x) - start) * sweep.signum();
                ((turn + END).rem_euclid(TAU) - END) / sweep.abs()
            }
        }
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Line([from, to]) => Self::Line([to, from]),
            Self::Round { center, radius, start, sweep } => {
                Self::Round { center, radius, start: start + sweep, sweep: -sweep }
            }
        }
    }

    /// Moved to the right of its direction. None if a round curve would shrink to nothing.
    pub fn offset(self, by: f64) -> Option<Self> {
        match self {
            Self::Line(ends) => {
                let along = self.tangent(0.0);
                Some(Self::Line(ends.map(|end| end + Vector2::new(along.y, -along.x) * by)))
            }
            Self::Round { center, radius, start, sweep } => {
                let radius = radius + by * sweep.signum();
                (radius > 1e-6).then_some(Self::Round { center, radius, start, sweep })
            }
        }
    }

    /// Where the two cross, taken as endless lines and whole circles.
    pub fn crossings(self, other: Self) -> Vec<Point2<f64>> {
        // A chord is at ±sqrt(r² - d²) from the foot of the centre.
        let chord = |foot: Point2<f64>, along: Vector2<f64>, squared: f64| {
            let half = along * squared.max(0.0).sqrt();
            if squared < -1e-9 { Vec::new() } else { vec![foot - half, foot + half] }
        };
        match (self, other) {
            (Self::Line([a, b]), Self::Line([c, d])) => {
                let across = (b - a).perp(&(d - c));
                let is_parallel = across.abs() < 1e-9 * (b - a).norm() * (d - c).norm();
                Vec::from_iter((!is_parallel).then(|| self.at((c - a).perp(&(d - c)) / across)))
            }
            (Self::Line(_), Self::Round { center, radius, .. }) => {
                let foot = self.at(self.parameter(center));
                chord(foot, self.tangent(0.0), radius * radius - (foot - center).norm_squared())
            }
            (Self::Round { .. }, Self::Line(_)) => other.crossings(self),
            (
                Self::Round { center: a, radius: r, .. },
                Self::Round { center: b, radius: s, .. },
            ) => {
                let Some(way) = (b - a).try_normalize(1e-9) else { return Vec::new() };
                let along = ((b - a).norm_squared() + r * r - s * s) / (2.0 * (b - a).norm());
                chord(a + way * along, Vector2::new(-way.y, way.x), r * r - along * along)
            }
        }
    }
}
