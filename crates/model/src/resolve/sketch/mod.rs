//! Solves the points and curves that constraints tie together.
//!
//! A constraint that fails is a problem on its own node. The sketch does without it, or keeps its
//! stored shape where constraints conflict, so the part stays whole.

mod external;
mod sensitivity;
mod solved;
mod system;

pub use solved::SolvedSketch;

use super::NodeScope;
use crate::ops::{Circle, Ellipse};
use crate::{Document, Fault, Id, Node, Op, ProblemKind};
use nalgebra::Point2;
use rustc_hash::FxHashMap;
use system::SketchSystem;
use tugcad_constraints::sketch::{self as solver, Entity as Member, SketchError, Variable};

/// After setting this many senseless constraints aside, the sketch keeps its stored shape.
const MAX_SET_ASIDE: usize = 20;
const MAX_LISTED: usize = 10;
/// A number that the solver moves by less than this keeps its stored digits.
const UNMOVED: f64 = 1e-11;

/// Where the constraints put a sketch's points, and how large they make its circles.
#[derive(Debug, Default)]
pub(crate) struct Solution {
    pub(super) points: FxHashMap<Id, Point2<f64>>,
    pub(super) radii: FxHashMap<Id, f64>,
    pub(super) faults: FxHashMap<Id, Fault>,
    system: SketchSystem,
    /// If not, the sketch has kept its stored shape.
    is_solved: bool,
}

impl Solution {
    fn of(system: &SketchSystem, solved: &solver::Solution) -> Self {
        let mut solution = Self::default();
        for (id, member) in &system.members {
            match *member {
                Member::Point(point) => {
                    solution.points.insert(id.clone(), solved.point(point).map(tidy));
                }
                Member::Curve(curve) => {
                    solution.radii.insert(id.clone(), tidy(solved.value(Variable::Radius(curve))));
                }
            }
        }
        solution
    }

    /// Stores the solved numbers, so that the next solve starts from them.
    pub(crate) fn write_into(&self, document: &mut Document) {
        let points = self.points.iter().map(|(id, at)| (id, vec![at.x, at.y]));
        for (id, values) in points.chain(self.radii.iter().map(|(id, &radius)| (id, vec![radius])))
        {
            let Some(old) = document.node(id) else { continue };
            let mut node = old.clone();
            let scalars = match &mut node.op {
                Op::Point(point) => &mut point.at[..],
                Op::Circle(Circle { radius, .. })
                | Op::Ellipse(Ellipse { minor_radius: radius, .. }) => std::slice::from_mut(radius),
                _ => continue,
            };
            for (scalar, &value) in scalars.iter_mut().zip(&values) {
                if scalar.number().is_some_and(|stored| (stored - value).abs() > UNMOVED) {
                    *scalar = value.into();
                }
            }
            let is_driven = scalars.iter().any(|scalar| scalar.number().is_none());
            node.solved = if is_driven { values } else { Vec::new() };
            if node != *old {
                document.edit_node(id, |old| *old = node).ok();
            }
        }
    }
}

/// Takes the rounding off a solved number that is a short decimal.
fn tidy(value: f64) -> f64 {
    crate::shortened(value, 6, UNMOVED)
}

/// Solves one sketch. Nothing among `members` is resolved yet, but all that they refer to is.
pub(super) fn solve_sketch(members: &[&Node], scope: &NodeScope<'_>) -> Solution {
    let mut faults = FxHashMap::default();
    for _ in 0..MAX_SET_ASIDE {
        let system = SketchSystem::new(members, scope, &mut faults);
        match system.sketch.solve() {
            Ok(solved) => {
                let Solution { points, radii, .. } = Solution::of(&system, &solved);
                return Solution { points, radii, faults, system, is_solved: true };
            }
            Err(SketchError::InvalidConstraint { constraint, reason }) => {
                faults.insert(system.constraints[&constraint].clone(), reason.into());
            }
            Err(error) => {
                blame(&error, &system, members, &mut faults);
                return Solution { faults, system, ..Solution::default() };
            }
        }
    }
    Solution { faults, ..Solution::default() }
}

fn blame(
    error: &SketchError,
    system: &SketchSystem,
    members: &[&Node],
    faults: &mut FxHashMap<Id, Fault>,
) {
    let is_constraint =
        |id: &&Id| members.iter().any(|node| node.id == **id && node.op.is_constraint());
    let (mut named, mut cause) = (Vec::new(), error.to_string());
    if let SketchError::Conflict { constraints, arcs } = error {
        named.extend(constraints.iter().map(|constraint| &system.constraints[constraint]));
        let is_named_arc =
            |member: &Member| matches!(member, Member::Curve(curve) if arcs.contains(curve));
        named.extend(
            system.members.iter().filter(|(_, member)| is_named_arc(member)).map(|(id, _)| id),
        );
        named.dedup();
        let list: Vec<_> = named.iter().take(MAX_LISTED).map(|id| format!("`{id}`")).collect();
        let list = list.join(", ");
        cause = match named.len() {
            0 | 1 => format!("{list} cannot hold with the rest of the sketch"),
            2..=MAX_LISTED => format!("{list} conflict"),
            count => format!("{list} and {} more conflict", count - MAX_LISTED),
        };
    }
    named.retain(is_constraint);
    if named.is_empty() {
        named.extend(members.iter().map(|node| &node.id).find(is_constraint));
    }
    let fault = Fault::new(
        ProblemKind::SketchConflict,
        format!("{cause}, so the sketch keeps its last shape"),
    );
    faults.extend(named.into_iter().map(|id| (id.clone(), fault.clone())));
}
