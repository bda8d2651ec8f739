//! Free-form surfaces: evaluation, the nearest point, and extension.

use crate::bspline::Basis;
use crate::{Point, Uv, Vector};
use nalgebra::{Matrix2, Vector4};

/// A rational B-spline surface with clamped knots. Beyond them its outer spans go on.
#[derive(Clone, Debug)]
pub struct Nurbs {
    /// Along u and along v.
    pub degrees: [usize; 2],
    /// Along u and along v, each knot as often as its multiplicity.
    pub knots: [Vec<f64>; 2],
    /// Homogeneous control points (wx, wy, wz, w), with v running fastest.
    pub poles: Vec<Vector4<f64>>,
    /// Whether it repeats along u and along v.
    pub periodic: [bool; 2],
}

/// A point of a surface with its derivatives.
pub(crate) struct Jet {
    pub point: Point,
    /// By u and by v.
    pub first: [Vector; 2],
    /// By uu, uv and vv.
    pub second: [Vector; 3],
}

impl Jet {
    /// The first fundamental form.
    pub fn metric(&self) -> Matrix2<f64> {
        Matrix2::from_fn(|row, column| self.first[row].dot(&self.first[column]))
    }
}

impl Nurbs {
    /// How many poles there are along u or v.
    pub fn count(&self, axis: usize) -> usize {
        self.knots[axis].len() - self.degrees[axis] - 1
    }

    /// The lowest and the highest parameters.
    pub(crate) fn domain(&self) -> [Uv; 2] {
        [
            Uv::from_fn(|axis, _| self.knots[axis][0]),
            Uv::from_fn(|axis, _| self.knots[axis][self.count(axis)]),
        ]
    }

    pub(crate) fn jet(&self, uv: &Uv) -> Jet {
        let [low, high] = self.domain();
        let [across, along] = [0, 1].map(|axis| {
            let wrapped = || low[axis] + (uv[axis] - low[axis]).rem_euclid(high[axis] - low[axis]);
            let t = if self.periodic[axis] { wrapped() } else { uv[axis] };
            Basis::at(&self.knots[axis], self.degrees[axis], t)
        });
        const ORDERS: [(usize, usize); 6] = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)];
        let mut sums = [Vector4::zeros(); 6];
        for i in 0..=self.degrees[0] {
            let row = &self.poles[(across.first + i) * self.count(1) + along.first..];
            let mut inner = [Vector4::zeros(); 3];
            for (j, pole) in row.iter().enumerate().take(self.degrees[1] + 1) {
                (0..3).for_each(|order| inner[order] += pole * along.values[order][j]);
            }
            for (sum, (by_u, by_v)) in sums.iter_mut().zip(ORDERS) {
                *sum += inner[by_v] * across.values[by_u][i];
            }
        }
        // The quotient rule for S = A / w.
        let (a, w) = (sums.map(|sum| sum.xyz()), sums.map(|sum| sum.w));
        let point = a[0] / w[0];
        let [du, dv] = [1, 2].map(|k| (a[k] - point * w[k]) / w[0]);
        let second = [
            (a[3] - du * (2.0 * w[1]) - point * w[3]) / w[0],
            (a[4] - du * w[2] - dv * w[1] - point * w[4]) / w[0],
            (a[5] - dv * (2.0 * w[2]) - point * w[5]) / w[0],
        ];
        Jet { point: point.into(), first: [du, dv], second }
    }

    /// The foot of a point, by damped Newton steps from `start`.
    pub(crate) fn project(&self, point: &Point, start: &Uv) -> (Uv, Jet) {
        let [low, high] = self.domain();
        let span = high - low;
        let (mut uv, mut jet) = (*start, self.jet(start));
        for _ in 0..24 {
            let gap = point - jet.point;
            let metric = jet.metric();
            let bend = Matrix2::from_fn(|row, column| jet.second[row + column].dot(&gap));
            let full = metric - bend;
            let is_convex = full.m11 > 0.0 && full.determinant() > 0.1 * metric.determinant();
            // The damping holds the parameter that means nothing at a pole.
            let size = metric.m11 * span.x * span.x + metric.m22 * span.y * span.y;
            let damping = Matrix2::from_diagonal(&span.map(|span| 1e-11 * size / (span * span)));
            let Some(inverse) = (if is_convex { full } else { metric } + damping).try_inverse()
            else {
                break;
            };
            let mut step = inverse * Uv::new(jet.first[0].dot(&gap), jet.first[1].dot(&gap));
            if (jet.first[0] * step.x + jet.first[1] * step.y).norm() < 1e-10 {
                break;
            }
            step /= (4.0 * step.component_div(&span).amax()).max(1.0);
            let nearer = (0..5).find_map(|halvings| {
                let next = uv + step / f64::from(1 << halvings);
                let there = self.jet(&next);
                ((point - there.point).norm() <= gap.norm() + 1e-13).then_some((next, there))
            });
            let Some(nearer) = nearer else { break };
            (uv, jet) = nearer;
        }
        (uv, jet)
    }

    /// The same surface over a domain that reaches from `low` to `high` at least. None if its
    /// weights do not stay positive so far out.
    pub(crate) fn extended(&self, low: &Uv, high: &Uv) -> Option<Self> {
        let mut wider = self.clone();
        let [from, to] = self.domain();
        for axis in (0..2).filter(|&axis| !self.periodic[axis]) {
            if low[axis] < from[axis] {
                wider.move_end(axis, false, low[axis]);
            }
            if high[axis] > to[axis] {
                wider.move_end(axis, true, high[axis]);
            }
        }
        wider.poles.iter().all(|pole| pole.w > 1e-6).then_some(wider)
    }

    /// Moves the clamped knot at one end. De Boor's triangle at the new parameter has the new
    /// poles along one of its sides, whether that parameter is inside the end span or beyond it.
    fn move_end(&mut self, axis: usize, is_last: bool, to: f64) {
        let (degree, count, columns) = (self.degrees[axis], self.count(axis), self.count(1));
        let knots = &self.knots[axis];
        let knot = |k: usize| knots[if is_last { knots.len() - 1 - k } else { k }];
        for line in 0..self.count(1 - axis) {
            let place = |k: usize| {
                let k = if is_last { count - 1 - k } else { k };
                if axis == 0 { k * columns + line } else { line * columns + k }
            };
            for level in 1..=degree {
                for k in 0..=degree - level {
                    let (low, high) = (knot(k + level), knot(k + degree + 1));
                    let next = self.poles[place(k + 1)];
                    let pole = &mut self.poles[place(k)];
                    *pole = pole.lerp(&next, (to - low) / (high - low));
                }
            }
        }
        let first = if is_last { count } else { 0 };
        self.knots[axis][first..=first + degree].fill(to);
    }
}
