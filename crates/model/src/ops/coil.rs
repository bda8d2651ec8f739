//! A helix or a spiral, as the path of a sweep.

use super::prelude::*;
use crate::Curve;
use nalgebra::Complex;
use std::f64::consts::TAU;

/// A quintic Hermite span of 15° stays within (π/24)⁶ / 6! = 7e-9 of the unit circle.
const SPANS_IN_A_TURN: f64 = 24.0;
/// A sweep loses precision along one curve of many turns.
const MAX_TURNS_OF_A_CURVE: f64 = 4.0;
const MAX_TURNS: f64 = 1000.0;

/// A path that winds about a plane's normal, from a point of its x axis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Coil {
    /// The plane that it starts in.
    #[field(node(Plane))]
    pub plane: Id,
    /// Its radius at the start.
    #[field(length, role = Radius, initial(10.0))]
    pub radius: Scalar,
    /// How often it turns.
    #[field(ratio, role = Size, initial(2.0))]
    pub turns: Scalar,
    /// How far it rises in one turn.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Spacing, initial(5.0))]
    pub pitch: Scalar,
    /// How much its radius grows in one turn.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Spacing)]
    pub growth: Scalar,
    /// Turns clockwise, seen from above the plane.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left_handed: bool,
}

impl Coil {
    /// Its curves in space, in order.
    pub(super) fn curves(&self, scope: &dyn Scope) -> Outcome<Vec<Curve>> {
        let (frame, turns) = (scope.plane(&self.plane)?, scope.size("turns", &self.turns)?);
        let [radius, pitch, growth] =
            [&self.radius, &self.pitch, &self.growth].map(|it| scope.number(it));
        let (radius, pitch, growth) = (radius?, pitch?, growth?);
        if turns > MAX_TURNS {
            return Err(format!("it must make up to {MAX_TURNS} turns, not {turns}").into());
        }
        if radius < 0.0 || radius + growth * turns < 0.0 {
            return Err("the radius of its coil goes below zero".into());
        }
        if pitch == 0.0 && growth == 0.0 {
            return Err("its coil needs a `pitch` or a `growth`".into());
        }
        // In the plane it is p(t) = (radius + growth t) exp(w t), with t in turns. A pole is the
        // blossom of a quintic at (t, t, t, t + u, t + v): p + p' (u + v) / 5 + p'' u v / 20.
        let w = Complex::new(0.0, if self.left_handed { -TAU } else { TAU });
        let pole = |t: f64, [u, v]: [f64; 2]| {
            let r = radius + growth * t;
            let (first, second) = (w * r + growth, w * (w * r + 2.0 * growth));
            let flat = (first * (u + v) / 5.0 + second * u * v / 20.0 + r) * (w * t).exp();
            frame * Point3::new(flat.re, flat.im, pitch * (t + (u + v) / 5.0))
        };
        let count = (turns / MAX_TURNS_OF_A_CURVE).ceil();
        let spans = (turns / count * SPANS_IN_A_TURN).ceil() as usize;
        let step = turns / count / spans as f64;
        let curve = |index: usize| {
            let knots: Vec<_> = (0..=spans).map(|at| (index * spans + at) as f64 * step).collect();
            let around = |(at, &t): (usize, &f64)| {
                let back = if at == 0 { 0.0 } else { -step };
                let ahead = if at == spans { 0.0 } else { step };
                [[back, back], [back, ahead], [ahead, ahead]].map(|offsets| pole(t, offsets))
            };
            Curve::Nurbs {
                poles: knots.iter().enumerate().flat_map(around).collect(),
                weights: Vec::new(),
                multiplicities: (0..=spans).map(|at| if at % spans == 0 { 6 } else { 3 }).collect(),
                knots,
                degree: 5,
                periodic: false,
            }
        };
        Ok((0..count as usize).map(curve).collect())
    }
}
