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
/// A stored shape meets its constraints far more closely than this. Millimetres.
const CHANGED: f64 = 1e-4;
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
    let constraint = |id: &Id| match &members.iter().find(|node| node.id == *id)?.op {
        op if op.is_constraint() => Some(op),
        _ => None,
    };
    let curves = |wanted: &[solver::CurveId]| -> Vec<_> {
        let is_wanted =
            |member: &Member| matches!(member, Member::Curve(it) if wanted.contains(it));
        system.members.iter().filter(|(_, member)| is_wanted(member)).map(|(id, _)| id).collect()
    };
    let (mut named, mut cause) = (Vec::new(), error.to_string());
    if let SketchError::Conflict { constraints, arcs, collapsed } = error {
        named.extend(constraints.iter().map(|constraint| &system.constraints[constraint]));
        named.extend(curves(arcs));
        named.dedup();
        // The dimensions that the stored shape does not meet are those that were just changed.
        let unmet = system.sketch.unmet(CHANGED).unwrap_or_default();
        let mut changed: Vec<_> = unmet.iter().map(|it| &system.constraints[it]).collect();
        changed.retain(|id| {
            matches!(constraint(id), Some(Op::Constraint(it)) if it.value.is_some() || it.degrees.is_some())
        });
        let shrunk = curves(collapsed);
        if changed.is_empty() || shrunk.is_empty() || !changed.iter().all(|id| named.contains(id)) {
            let verb = if named.len() > 1 {
                "conflict"
            } else {
                "cannot hold with the rest of the sketch"
            };
            cause = format!("{} {verb}", listed(&named));
        } else {
            cause = format!("{} would shrink {} to nothing", listed(&changed), listed(&shrunk));
            named = changed;
        }
    }
    named.retain(|id| constraint(id).is_some());
    if named.is_empty() {
        named.extend(members.iter().map(|node| &node.id).find(|id| constraint(id).is_some()));
    }
    let fault = Fault::new(
        ProblemKind::SketchConflict,
        format!("{cause}, so the sketch keeps its last shape"),
    );
    faults.extend(named.into_iter().map(|id| (id.clone(), fault.clone())));
}

fn listed(ids: &[&Id]) -> String {
    let list: Vec<_> = ids.iter().take(MAX_LISTED).map(|id| format!("`{id}`")).collect();
    match ids.len().saturating_sub(MAX_LISTED) {
        0 => list.join(", "),
        more => format!("{} and {more} more", list.join(", ")),
    }
}
