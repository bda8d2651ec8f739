//! Detects a sketch that has turned inside out, compared with the stored geometry.
//!
//! The smallest change can turn a loosely constrained figure inside out: push one side of a
//! rectangle past the other, which has no reason to move. The sizes here show when that happens,
//! and holding them carries the loose part along instead.

use nalgebra::{DVector, Vector2};
use rustc_hash::FxHashMap;

use super::equations::{Equation, Equations, Source};
use super::symbolic::SymbolicPoint;
use super::system::System;
use super::tape::Tape;
use super::{PointId, Sketch, TOLERANCE};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Size {
    /// From one end of a curve to the other.
    Chord([PointId; 2]),
    /// The variable that is a curve's radius.
    Radius(usize),
}

impl Size {
    fn vector(self, values: &[f64]) -> Vector2<f64> {
        match self {
            Self::Chord([from, to]) => to.at(values) - from.at(values),
            Self::Radius(variable) => Vector2::new(values[variable], 0.0),
        }
    }

    pub fn length(self, values: &[f64]) -> f64 {
        self.vector(values).norm()
    }

    /// Whether it has turned round, or shrunk below `share` of what it was.
    pub fn is_collapsed(self, before: &[f64], after: &[f64], share: f64) -> bool {
        let before = self.vector(before);
        before.dot(&self.vector(after)) < share * before.norm_squared()
    }

    pub fn has_vanished(self, values: &[f64]) -> bool {
        match self {
            Self::Chord(_) => self.length(values) < TOLERANCE,
            Self::Radius(variable) => values[variable] < TOLERANCE,
        }
    }

    /// The equation that keeps it as stored.
    pub fn hold(self, equations: &Equations) -> Equation {
        let tape = Tape::new(equations.stored.clone());
        let size = match self {
            Self::Chord([from, to]) => {
                (SymbolicPoint::of(to, &tape) - SymbolicPoint::of(from, &tape)).norm()
            }
            Self::Radius(variable) => tape.variable(variable),
        };
        Equation::new(Source::Preference, size - size.stored)
    }

    /// A motion that opens it up again, along neither axis.
    pub fn opening(self, system: &System) -> DVector<f64> {
        let rates = match self {
            Self::Chord([from, to]) => {
                vec![(from.0, -0.6), (from.0 + 1, -0.8), (to.0, 0.6), (to.0 + 1, 0.8)]
            }
            Self::Radius(variable) => vec![(variable, 1.0)],
        };
        system.motion(rates)
    }
}

pub(super) struct InversionGuard {
    pub sizes: Vec<Size>,
    corners: Vec<[Size; 2]>,
}

impl InversionGuard {
    pub fn of(sketch: &Sketch, equations: &Equations) -> Self {
        let mut guard = Self { sizes: vec![], corners: vec![] };
        let mut last_at_joint = FxHashMap::default();
        for stored in &sketch.curves {
            let radius = stored.center.map(|_| Size::Radius(stored.id.radius));
            let chord = stored.curve.ends().map(Size::Chord);
            for size in radius.into_iter().chain(chord) {
                if size.has_vanished(&equations.stored) {
                    continue;
                }
                guard.sizes.push(size);
                let Size::Chord(ends) = size else { continue };
                for end in ends {
                    let other = last_at_joint.insert(equations.incidence.joint(end), size);
                    guard.corners.extend(other.map(|other| [other, size]));
                }
            }
        }
        guard
    }

    /// The sizes that have turned round, or shrunk below `share` of what they were.
    pub fn collapsed(&self, before: &[f64], after: &[f64], share: f64) -> Vec<Size> {
        self.sizes.iter().copied().filter(|size| size.is_collapsed(before, after, share)).collect()
    }

    /// The sizes that are collapsed, or else those at a corner which now bends the other way.
    pub fn inverted(&self, before: &[f64], after: &[f64]) -> Vec<Size> {
        let mut inverted = self.collapsed(before, after, 1e-6);
        if inverted.is_empty() {
            let bend = |[a, b]: [Size; 2], values| {
                a.vector(values).normalize().perp(&b.vector(values).normalize())
            };
            let flipped =
                |&&corner: &&[Size; 2]| bend(corner, before) * bend(corner, after) < -1e-3;
            inverted.extend(self.corners.iter().filter(flipped).flatten());
            inverted.sort_unstable();
            inverted.dedup();
        }
        inverted
    }
}
