//! Solves the points and curves that constraints tie together.
//!
//! A constraint that fails is a problem on its own node. The sketch does without it, or keeps its
//! stored shape where constraints conflict, so the part stays whole.

mod draft;
mod following;
mod solved;

pub use solved::SolvedSketch;

use super::prelude::*;
use crate::fault::Fault;
use crate::{Document, Node, Op};
use draft::Draft;
use rustc_hash::FxHashMap;
use tugcad_constraints::sketch::{self as solver, Entity as Member, SketchError, Variable};

/// After setting this many senseless constraints aside, the sketch keeps its stored shape.
const MOST_SET_ASIDE: usize = 20;
const MOST_LISTED: usize = 10;
/// A number that the solver moves by less than this keeps its stored digits.
const UNMOVED: f64 = 1e-11;

/// Where the constraints put a sketch's points, and how large they make its circles.
#[derive(Debug, Default)]
pub(crate) struct Solution {
    pub(super) points: FxHashMap<Id, Point2<f64>>,
    pub(super) radii: FxHashMap<Id, f64>,
    faults: FxHashMap<Id, Fault>,
    draft: Draft,
    /// If not, the sketch has kept its stored shape.
    is_solved: bool,
}

impl Solution {
    fn of(draft: &Draft, solved: &solver::Solution) -> Self {
        let mut solution = Self::default();
        for (id, member) in &draft.members {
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
                Op::Circle(super::Circle { radius, .. })
                | Op::Ellipse(super::Ellipse { minor_radius: radius, .. }) => {
                    std::slice::from_mut(radius)
                }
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

/// Solves one sketch. Nothing among `members` is laid out yet, but all that they refer to is.
pub(crate) fn solve_sketch(members: &[&Node], scope: &Scope<'_>) -> Outcome<Solution> {
    let mut faults = FxHashMap::default();
    for _ in 0..MOST_SET_ASIDE {
        let draft = Draft::new(members, scope, &mut faults);
        match draft.sketch.solve() {
            Ok(solved) => {
                let Solution { points, radii, .. } = Solution::of(&draft, &solved);
                return Ok(Solution { points, radii, faults, draft, is_solved: true });
            }
            Err(SketchError::InvalidConstraint { constraint, reason }) => {
                faults.insert(draft.constraints[&constraint].clone(), reason.into());
            }
            Err(error) => {
                blame(&error, &draft, members, &mut faults);
                return Ok(Solution { faults, draft, ..Solution::default() });
            }
        }
    }
    Ok(Solution { faults, ..Solution::default() })
}

fn blame(error: &SketchError, draft: &Draft, members: &[&Node], faults: &mut FxHashMap<Id, Fault>) {
    let is_constraint =
        |id: &&Id| members.iter().any(|node| node.id == **id && node.op.is_constraint());
    let (mut named, mut cause) = (Vec::new(), error.to_string());
    if let SketchError::Conflict { constraints, arcs } = error {
        named.extend(constraints.iter().map(|constraint| &draft.constraints[constraint]));
        let is_named_arc =
            |member: &Member| matches!(member, Member::Curve(curve) if arcs.contains(curve));
        named.extend(
            draft.members.iter().filter(|(_, member)| is_named_arc(member)).map(|(id, _)| id),
        );
        named.dedup();
        let list: Vec<_> = named.iter().take(MOST_LISTED).map(|id| format!("`{id}`")).collect();
        let list = list.join(", ");
        cause = match named.len() {
            0 | 1 => format!("{list} cannot hold with the rest of the sketch"),
            2..=MOST_LISTED => format!("{list} conflict"),
            count => format!("{list} and {} more conflict", count - MOST_LISTED),
        };
    }
    named.retain(is_constraint);
    if named.is_empty() {
        named.extend(members.iter().map(|node| &node.id).find(is_constraint));
    }
    let fault = Fault::from(format!("{cause}, so the sketch keeps its last shape"));
    faults.extend(named.into_iter().map(|id| (id.clone(), fault.clone())));
}

/// What laying out a constraint comes to: nothing, or the problem that solving found with it.
pub(super) fn verdict(scope: &Scope<'_>) -> Outcome<Value> {
    let fault =
        scope.solution()?.and_then(|solution| solution.faults.get(&scope.node().id).cloned());
    fault.map_or(Ok(Value::Nothing), Err)
}
