//! Bringing a target as close as the constraints allow.
//!
//! Each step is a Levenberg-Marquardt move in the constraints' null space,
//! followed by Newton's method back
//! onto the constraints. A step that does not help is undone, so the constraints hold after every
//! step and nothing jumps to a mirror solution.

use nalgebra::UnitQuaternion;

use super::branch::Minor;
use super::mechanism::{LinearRow, Mechanism};
use crate::rigid::equation::{Row, Wrench, world_axes};
use crate::rigid::{BodyId, CONVERGED, ConstraintId, Point, Scene, TOLERANCE};

/// No body turns further than this in one step, in radians.
const MAX_STEP_ANGLE: f64 = 0.4;
/// A loop may pass a singular configuration in a step below this many radians, if the held body
/// moves at least this share of it: that is a parallelogram going flat. At a dead point the held
/// body stands still while the others swing through.
const MAX_CROSSING_ANGLE: f64 = 1e-3;
const MIN_CROSSING_SHARE: f64 = 0.05;
/// Steps that must be shorter than this, in radians, to keep their branch are at a dead point.
const MIN_STEP_ANGLE: f64 = 1e-6;
const MIN_DAMPING: f64 = 1e-9;
/// Below this, in millimetres, a constraint is not worth another Newton step.
const SETTLED: f64 = 10.0 * CONVERGED;

/// What a descent tries to make true.
#[derive(Clone, Copy, Debug)]
pub(in crate::rigid) enum Target {
    /// A joint that is not active yet.
    Joint(ConstraintId),
    /// A body's `grip`, given in its own frame, at a `place`, and its `orientation`.
    Body {
        body: BodyId,
        grip: Point,
        place: Option<Point>,
        orientation: Option<UnitQuaternion<f64>>,
    },
}

/// How many more linear systems may be solved.
#[derive(Clone, Copy, Debug)]
pub(in crate::rigid) struct SolveBudget(pub usize);

#[derive(Clone, Debug, Default)]
pub(in crate::rigid) struct Outcome {
    /// How far the target still is, in millimetres.
    pub miss: f64,
    /// The joints whose limits stopped the last step.
    pub stops: Vec<ConstraintId>,
}

impl Mechanism {
    fn residuals(&self, scene: &Scene, target: &Target) -> Vec<LinearRow> {
        let mut rows = Vec::new();
        match *target {
            Target::Joint(id) => self.linearise_joint(scene, id, &mut rows),
            Target::Body { body, grip, place, orientation } => {
                let (pose, lever) = (scene.pose(body), scene.body(body).shape.radius());
                let grip = pose * grip;
                let shift = place.map(|place| grip - place);
                let turn =
                    orientation.map(|wanted| (pose.rotation * wanted.inverse()).scaled_axis());
                for axis in world_axes() {
                    let along =
                        shift.map(|shift| Row::zero(axis.dot(&shift), Wrench::push(&grip, axis)));
                    let about = turn.map(|turn| {
                        Row::zero(axis.dot(&turn) * lever, Wrench::torque(axis * lever))
                    });
                    rows.extend(along.iter().chain(&about).map(|row| self.linear_on(body, row)));
                }
            }
        }
        rows.retain(|row| row.span.is_exact() || row.excess() != 0.0);
        rows
    }

    /// How far a target is, in millimetres.
    pub fn miss(&self, scene: &Scene, target: &Target) -> f64 {
        squares(&self.residuals(scene, target)).sqrt()
    }

    /// The share of a target's squared distance that could be made up, to first order, while the
    /// limits of `stops` stay where they are.
    pub fn compliance(&mut self, scene: &Scene, target: &Target, stops: &[ConstraintId]) -> f64 {
        self.linearise(scene);
        let residuals = self.residuals(scene, target);
        let at_stop = |row: &LinearRow| {
            let at_bound = (row.value - row.span.min).min(row.span.max - row.value) < TOLERANCE;
            at_bound && row.joint.is_some_and(|joint| stops.contains(&joint))
        };
        let rows = self.rows.iter().enumerate();
        let held: Vec<_> =
            rows.filter(|(_, row)| at_stop(row)).map(|(index, row)| (index, row.value)).collect();
        self.solve_for(&residuals, &held, 1e-3);
        let left: f64 = residuals.iter().map(|row| (row.excess() + self.change(row)).powi(2)).sum();
        1.0 - left / squares(&residuals)
    }

    fn solve_for(&mut self, residuals: &[LinearRow], held: &[(usize, f64)], damping: f64) {
        self.begin(damping);
        self.keep_equations();
        self.hold(held);
        residuals.iter().for_each(|row| self.system.add_residual(row.terms(), row.excess(), 1.0));
        self.system.solve();
    }

    pub fn descend(
        &mut self,
        scene: &mut Scene,
        target: &Target,
        mut budget: SolveBudget,
    ) -> Outcome {
        self.linearise(scene);
        let mut residuals = self.residuals(scene, target);
        let mut cost = squares(&residuals);
        let mut damping = (self.damping / 10.0).clamp(MIN_DAMPING, 1.0);
        let (mut stops, mut idle) = (Vec::new(), 0);
        let mut max_angle = MAX_STEP_ANGLE;
        while cost > SETTLED.powi(2) && budget.0 > 0 && idle < 2 && damping < 1e9 {
            let branch = match target {
                Target::Body { body, .. } if self.has_loop => Some((*body, self.minor(None))),
                _ => None,
            };
            let held = self.step_within_limits(&residuals, damping, &mut budget);
            stops = held.iter().filter_map(|(row, _)| self.rows[*row].joint).collect();
            let (length, turn) = self.step_size();
            if length < CONVERGED {
                break;
            }
            let share = (max_angle / turn).min(1.0);
            let guarded = branch.filter(|(body, _)| {
                share * turn > MAX_CROSSING_ANGLE
                    || self.step_angle_of(*body) < MIN_CROSSING_SHARE * turn
            });
            let gain = |row: &LinearRow| {
                let change = share * self.change(row);
                -change * (2.0 * row.excess() + change)
            };
            let predicted: f64 = residuals.iter().map(gain).sum();
            let before = self.checkpoint(scene);
            self.advance(scene, share);
            let held = if share == 1.0 { held } else { Vec::new() };
            let restored = length.is_finite() && self.restore(scene, held, &mut budget);
            if restored
                && guarded.is_some_and(|(_, old)| self.minor(Some(&old)).is_past_singularity(&old))
            {
                scene.roll_back(&before);
                self.linearise(scene);
                max_angle = share * turn / 2.0;
                if max_angle < MIN_STEP_ANGLE {
                    break;
                }
                continue;
            }
            let next = self.residuals(scene, target);
            let (gained, noise) = (cost - squares(&next), cost * 1e-14 + cost.sqrt() * SETTLED);
            if restored && gained >= -noise {
                idle += usize::from(predicted < noise);
                damping = match gained / predicted {
                    ratio if ratio > 0.7 => (damping / 10.0).max(MIN_DAMPING),
                    ratio if ratio < 0.3 => {
                        (damping * 4.0).max(predicted / (share * length).powi(2) / 2.0)
                    }
                    _ => damping,
                };
                max_angle = (max_angle * 1.5).min(MAX_STEP_ANGLE);
                cost = squares(&next);
                residuals = next;
                if let Target::Joint(id) = target {
                    scene.wind(*id);
                }
            } else {
                scene.roll_back(&before);
                self.linearise(scene);
                let curvature = (predicted.abs() - gained.min(0.0)) / (share * length).powi(2);
                damping = (damping * 4.0).max(curvature.min(1e3));
            }
        }
        self.damping = damping;
        stops.dedup();
        Outcome { miss: cost.sqrt(), stops }
    }

    fn minor(&mut self, like: Option<&Minor>) -> Minor {
        self.system.clear();
        self.keep_equations();
        self.system.minor(like)
    }

    /// Solves for a step along the freedoms. Returns the limits that it had to stop at: each a
    /// row and its bound.
    fn step_within_limits(
        &mut self,
        residuals: &[LinearRow],
        damping: f64,
        budget: &mut SolveBudget,
    ) -> Vec<(usize, f64)> {
        let mut held: Vec<(usize, f64)> = Vec::new();
        loop {
            budget.0 = budget.0.saturating_sub(1);
            self.solve_for(residuals, &held, damping);

            let mut crossed = Vec::new();
            for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.span.is_exact())
            {
                let change = self.change(row);
                let bound = row.span.nearest(row.value + change);
                if (row.value + change - bound).abs() > SETTLED
                    && held.iter().all(|(i, _)| *i != index)
                {
                    crossed.push(((bound - row.value) / change, index, bound));
                }
            }
            if crossed.is_empty() {
                return held;
            }
            // Active set: one limit may relieve the next, so the first three are added singly.
            crossed.sort_by(|a, b| a.0.total_cmp(&b.0));
            let taken = if held.len() < 3 { 1 } else { crossed.len() };
            held.extend(crossed[..taken].iter().map(|(_, index, bound)| (*index, *bound)));
        }
    }

    fn hold(&mut self, held: &[(usize, f64)]) {
        for (index, bound) in held {
            let row = &self.rows[*index];
            self.system.add_equation(row.terms(), row.value - bound);
        }
    }

    /// Makes the least move that brings every joint back to holding, and says whether it got there.
    pub fn restore(
        &mut self,
        scene: &mut Scene,
        mut held: Vec<(usize, f64)>,
        budget: &mut SolveBudget,
    ) -> bool {
        let mut before = f64::INFINITY;
        loop {
            self.linearise(scene);
            let error = squares(&self.rows).sqrt();
            let worst = self.rows.iter().fold(0.0, |worst, row| row.excess().abs().max(worst));
            if worst <= SETTLED || error > 0.7 * before || !error.is_finite() {
                return error.is_finite() && worst <= TOLERANCE;
            }
            before = error;
            budget.0 = budget.0.saturating_sub(1);
            self.begin(1.0);
            for (index, row) in self.rows.iter().enumerate() {
                if row.span.is_exact() {
                    self.system.add_equation(row.terms(), row.excess());
                } else if row.excess().abs() > SETTLED && held.iter().all(|(i, _)| *i != index) {
                    held.push((index, row.span.nearest(row.value)));
                }
            }
            self.hold(&held);
            self.system.solve();
            let (length, turn) = self.step_size();
            // Nearly redundant rows that disagree slightly would otherwise cause a huge step.
            if turn > MAX_STEP_ANGLE
                || !length.is_finite()
                || (worst <= TOLERANCE && length > 1e3 * worst)
            {
                return worst <= TOLERANCE;
            }
            self.advance(scene, 1.0);
        }
    }
}

fn squares(rows: &[LinearRow]) -> f64 {
    rows.iter().map(|row| row.excess().powi(2)).sum()
}
