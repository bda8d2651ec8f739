//! Puts a point or curve on the projection that it follows.

use super::system::SketchSystem;
use crate::Outcome;
use crate::Projection;
use crate::resolve::NodeScope;
use crate::{Id, Op};
use nalgebra::Point2;
use tugcad_constraints::sketch::{Entity as Member, Variable};

/// A curve whose source is gone stays where it was last seen, and so does all that hangs on it.
pub(super) fn follow(
    system: &mut SketchSystem,
    id: &Id,
    source: Outcome<Projection>,
    scope: &NodeScope<'_>,
) -> Outcome<()> {
    let Some(node) = scope.node(id) else { return Ok(()) };
    let radius = match system.members.get(id) {
        Some(&Member::Curve(curve)) if matches!(node.op, Op::Circle(_) | Op::Ellipse(_)) => {
            Some(Variable::Radius(curve))
        }
        _ => None,
    };
    let points: Vec<_> =
        [id].into_iter().chain(node.inputs()).filter_map(|id| system.point(id)).collect();
    let variables =
        points.iter().flat_map(|&point| [Variable::U(point), Variable::V(point)]).chain(radius);
    let variables: Vec<_> = variables.collect();
    let stored: Vec<_> = variables.iter().map(|&variable| system.sketch.stored(variable)).collect();
    let corners: Vec<_> = stored.chunks_exact(2).map(Point2::from_slice).collect();

    let placed = source.and_then(|source| {
        let misfit =
            || format!("its source no longer looks like the {} `{id}`", node.op.type_name()).into();
        place(&node.op, &corners, source).ok_or_else(misfit)
    });
    let values = placed.as_ref().map_or(stored, |(points, radius)| {
        points.iter().flat_map(|point| [point.x, point.y]).chain(*radius).collect()
    });
    variables
        .into_iter()
        .zip(values)
        .for_each(|(variable, value)| system.sketch.give(variable, value));
    placed.map(drop)
}

/// The new places of the curve's points, in the order of its fields, and its radius. The source's
/// own direction means nothing, so the curve keeps the one that it is stored with.
fn place(
    op: &Op,
    stored: &[Point2<f64>],
    source: Projection,
) -> Option<(Vec<Point2<f64>>, Option<f64>)> {
    use Projection::{Conic, Point, Segment, Trace};
    Some(match (op, stored, source) {
        (Op::Point(_), _, Point(at) | Conic { center: at, .. }) => (vec![at], None),
        (Op::Line(_), &[from, to], Segment([a, b])) => {
            (if (to - from).dot(&(b - a)) < 0.0 { vec![b, a] } else { vec![a, b] }, None)
        }
        (Op::Line(_), _, Trace { point, direction }) => (
            stored.iter().map(|at| point + direction * direction.dot(&(at - point))).collect(),
            None,
        ),
        (
            Op::Ellipse(_),
            &[old_center, old_major, ref ends @ ..],
            Conic { center, major, minor_radius, arc },
        ) => {
            let mut points =
                vec![center, center + major * major.dot(&(old_major - old_center)).signum()];
            if !ends.is_empty() {
                points.extend([arc?[0], arc?[2]]);
            }
            (points, Some(minor_radius))
        }
        (_, _, Conic { major, minor_radius, .. }) if major.norm() - minor_radius > 1e-7 => {
            return None;
        }
        (Op::Circle(_), _, Conic { center, minor_radius, .. }) => {
            (vec![center], Some(minor_radius))
        }
        (Op::Arc(_), &[from, through, to], Conic { arc: Some([a, middle, b]), .. }) => {
            let is_clockwise = (through - from).perp(&(to - from)) < 0.0;
            (if is_clockwise { vec![b, middle, a] } else { vec![a, middle, b] }, None)
        }
        _ => return None,
    })
}
