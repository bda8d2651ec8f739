//! A sketch's nodes in the solver's terms.

use super::external::follow;
use crate::ops::Constraint;
use crate::ops::{Lookup, Scope};
use crate::resolve::NodeScope;
use crate::{Fault, Outcome};
use crate::{Id, Node, Op, Scalar, Slot, Target};
use indexmap::IndexMap;
use nalgebra::{Isometry3, Point2};
use rustc_hash::{FxBuildHasher, FxHashMap};
use tugcad_constraints::sketch::{
    ConstraintId, Curve, Entity as Member, PointId, Relation, Sketch, Variable,
};

#[derive(Debug, Default)]
pub(super) struct SketchSystem {
    pub sketch: Sketch,
    pub members: IndexMap<Id, Member, FxBuildHasher>,
    pub constraints: FxHashMap<ConstraintId, Id>,
    /// The document's numbers that the solver knows: the node, its field, the place in it.
    numbers: Vec<(Id, &'static str, usize, Variable)>,
    /// The plane of its first point.
    plane: Option<(Id, Isometry3<f64>)>,
    /// The plane's origin and axes, once a constraint has asked for them.
    datums: Option<[Member; 3]>,
}

impl SketchSystem {
    /// Constraints that have a fault are left out, and those found to have one are added to `faults`.
    /// A point or curve that fails is left out too, and reports that when it is resolved.
    pub fn new(nodes: &[&Node], scope: &NodeScope<'_>, faults: &mut FxHashMap<Id, Fault>) -> Self {
        let mut system = Self::default();
        let nodes = || nodes.iter().copied().filter(|node| !node.suppressed);
        for node in nodes() {
            let point = system.add_point(node, scope);
            system.members.extend(point.map(|point| (node.id.clone(), point)));
        }
        for node in nodes() {
            let curve = system.add_curve(node, scope);
            system.members.extend(curve.map(|curve| (node.id.clone(), curve)));
        }
        for node in nodes() {
            let added = match &node.op {
                _ if faults.contains_key(&node.id) => continue,
                Op::Constraint(constraint) => system.add_constraint(&node.id, constraint, scope),
                Op::External(external) => system.member(&external.of, scope).and_then(|_| {
                    let (_, frame) = system.plane.clone().ok_or("its sketch has no plane")?;
                    follow(&mut system, &external.of, external.project(&frame, scope), scope)
                }),
                _ => continue,
            };
            faults.extend(added.err().map(|fault| (node.id.clone(), fault)));
        }
        system
    }

    /// The document's slot behind each of the solver's variables.
    pub fn slots(&self) -> impl Iterator<Item = (Slot, Variable)> {
        self.numbers
            .iter()
            .map(|(id, field, index, variable)| (Target::field(id, field).slot(*index), *variable))
    }

    pub fn point(&self, id: &Id) -> Option<PointId> {
        match self.members.get(id)? {
            Member::Point(point) => Some(*point),
            Member::Curve(_) => None,
        }
    }

    fn add_point(&mut self, node: &Node, scope: &NodeScope<'_>) -> Option<Member> {
        let Op::Point(point) = &node.op else { return None };
        let frame = scope.plane(&point.plane).ok()?;
        if self.plane.get_or_insert_with(|| (point.plane.clone(), frame)).1 != frame {
            return None;
        }
        let [u, v] = [0, 1].map(|index| Number::of(node, index, &point.at[index], scope));
        let (u, v) = (u?, v?);
        let point = self.sketch.point(Point2::new(u.stored, v.stored));
        self.bind(node, "at", &[(u, Variable::U(point)), (v, Variable::V(point))]);
        Some(point.into())
    }

    fn add_curve(&mut self, node: &Node, scope: &NodeScope<'_>) -> Option<Member> {
        let point = |id| self.point(id);
        let (mut radius, mut ends) = (None, Vec::new());
        let mut stored = |field, scalar| {
            Some(radius.insert((field, Number::of(node, 0, scalar, scope)?)).1.stored)
        };
        let curve = match &node.op {
            Op::Line(line) => Curve::Line { from: point(&line.from)?, to: point(&line.to)? },
            Op::Arc(arc) => Curve::Arc {
                from: point(&arc.from)?,
                through: point(&arc.through)?,
                to: point(&arc.to)?,
                center: None,
            },
            Op::Circle(circle) => Curve::Circle {
                center: point(&circle.center)?,
                radius: stored("radius", &circle.radius)?,
            },
            Op::Ellipse(ellipse) => {
                ends.extend(ellipse.from.iter().chain(&ellipse.to).filter_map(point));
                let minor_radius = stored("minor_radius", &ellipse.minor_radius)?;
                Curve::Ellipse {
                    center: point(&ellipse.center)?,
                    major: point(&ellipse.major)?,
                    minor_radius,
                }
            }
            Op::Spline(spline) => {
                let (ids, basis) = (spline.points().ok()?, spline.basis());
                let count = basis
                    .as_ref()
                    .map_or(ids.len() + usize::from(spline.closed), |basis| basis.weights.len());
                Curve::Spline {
                    points: ids.iter().cycle().take(count).map(point).collect::<Option<_>>()?,
                    basis,
                }
            }
            _ => return None,
        };
        let curve = self.sketch.curve(curve);
        if let Some((field, number)) = radius {
            self.bind(node, field, &[(number, Variable::Radius(curve))]);
        }
        for end in ends {
            let constraint =
                self.sketch.constrain(Relation::OnCurve, [Member::from(end), curve.into()]);
            self.constraints.insert(constraint, node.id.clone());
        }
        Some(curve.into())
    }

    fn bind(&mut self, node: &Node, field: &'static str, numbers: &[(Number, Variable)]) {
        for (index, &(number, variable)) in numbers.iter().enumerate() {
            match number.driven {
                Some(value) => self.sketch.give(variable, value),
                None => self.numbers.push((node.id.clone(), field, index, variable)),
            }
        }
    }

    fn add_constraint(
        &mut self,
        id: &Id,
        constraint: &Constraint,
        scope: &NodeScope<'_>,
    ) -> Outcome<()> {
        let members =
            constraint.of.iter().map(|id| self.member(id, scope)).collect::<Outcome<Vec<_>>>()?;
        let added = match constraint.size()? {
            Some(size) => self.sketch.dimension(constraint.kind, members, scope.number(size)?),
            None => self.sketch.constrain(constraint.kind, members),
        };
        self.constraints.insert(added, id.clone());
        Ok(())
    }

    fn member(&mut self, id: &Id, scope: &NodeScope<'_>) -> Outcome<Member> {
        if let Some(member) = self.members.get(id) {
            return Ok(*member);
        }
        let node = scope.node(id);
        let datum = match id.as_str() {
            _ if self.plane.as_ref().is_some_and(|(plane, _)| plane == id) => 0,
            "x" if node.is_none() => 1,
            "y" if node.is_none() => 2,
            _ if node.is_some_and(|node| node.op.is_sketched() && !node.suppressed) => {
                return Err(format!("`{id}` has failed, or is not on the plane of the rest").into());
            }
            _ => return Err(scope.wrong_type(id, "a point or curve of this sketch")),
        };
        let sketch = &mut self.sketch;
        Ok(self.datums.get_or_insert_with(|| {
            // An angle's residual is scaled by its shorter line, so make the axes long.
            let [from, x, y] = [[0.0, 0.0], [1e3, 0.0], [0.0, 1e3]]
                .map(|at| sketch.given_point(at.into(), at.into()));
            let [x, y] = [x, y].map(|to| sketch.curve(Curve::Line { from, to }).into());
            [from.into(), x, y]
        })[datum])
    }
}

/// A coordinate or radius.
#[derive(Clone, Copy)]
struct Number {
    stored: f64,
    /// The value of an expression, which the solver must not change.
    driven: Option<f64>,
}

impl Number {
    fn of(node: &Node, index: usize, scalar: &Scalar, scope: &NodeScope<'_>) -> Option<Self> {
        let now = scope.number(scalar).ok()?;
        let driven = scalar.expression().map(|_| now);
        Some(Self { stored: driven.and(node.solved.get(index).copied()).unwrap_or(now), driven })
    }
}
