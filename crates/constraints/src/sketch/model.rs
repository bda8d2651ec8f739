//! The sketch as its author describes it.

use nalgebra::{Point2, Vector2};

use super::{Relation, SplineBasis};

/// A point of the [`Sketch`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId(pub(super) usize);

/// A curve of the [`Sketch`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CurveId {
    pub(super) index: usize,
    pub(super) radius: usize,
}

/// A constraint of the [`Sketch`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(pub(super) usize);

/// What a constraint can apply to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    /// A point.
    Point(PointId),
    /// A curve.
    Curve(CurveId),
}

impl From<PointId> for Entity {
    fn from(point: PointId) -> Self {
        Self::Point(point)
    }
}

impl From<CurveId> for Entity {
    fn from(curve: CurveId) -> Self {
        Self::Curve(curve)
    }
}

/// One number that the solver may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// A point's first coordinate.
    U(PointId),
    /// A point's second coordinate.
    V(PointId),
    /// The radius of a circle or arc, or an ellipse's radius across its axis.
    Radius(CurveId),
}

impl Variable {
    pub(super) fn index(self) -> usize {
        match self {
            Self::U(point) => point.0,
            Self::V(point) => point.0 + 1,
            Self::Radius(curve) => curve.radius,
        }
    }
}

/// A curve over a sketch's points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Curve {
    /// A straight segment.
    Line {
        /// Its start.
        from: PointId,
        /// Its end.
        to: PointId,
    },
    /// Part of a circle.
    Arc {
        /// Its start.
        from: PointId,
        /// A point between its ends. Unless something else uses it, it keeps its place along the
        /// arc, so its slide is no freedom.
        through: PointId,
        /// Its end.
        to: PointId,
        /// A point that is kept at its centre.
        center: Option<PointId>,
    },
    /// A whole circle.
    Circle {
        /// Its centre.
        center: PointId,
        /// Its stored radius.
        radius: f64,
    },
    /// A whole ellipse.
    Ellipse {
        /// Its centre.
        center: PointId,
        /// An end of its major axis.
        major: PointId,
        /// Its stored radius across that axis.
        minor_radius: f64,
    },
    /// A spline.
    Spline {
        /// Its control points or, with no basis, the points it passes through.
        points: Vec<PointId>,
        /// How the control points blend. With none, only the points can be constrained.
        basis: Option<SplineBasis>,
    },
}

impl Curve {
    pub(super) fn points(&self) -> Vec<PointId> {
        match *self {
            Self::Line { from, to } => vec![from, to],
            Self::Arc { from, through, to, center } => {
                [from, through, to].into_iter().chain(center).collect()
            }
            Self::Circle { center, .. } => vec![center],
            Self::Ellipse { center, major, .. } => vec![center, major],
            Self::Spline { ref points, .. } => points.clone(),
        }
    }

    /// The two points at which it starts and stops.
    pub(super) fn ends(&self) -> Option<[PointId; 2]> {
        match self {
            Self::Line { from, to } | Self::Arc { from, to, .. } => Some([*from, *to]),
            Self::Spline { points, basis }
                if basis.as_ref().is_none_or(SplineBasis::is_clamped) =>
            {
                Some([*points.first()?, *points.last()?])
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct StoredCurve {
    pub id: CurveId,
    pub curve: Curve,
    /// An arc with no centre of its own gets one here, unless it is flat.
    pub center: Option<PointId>,
}

#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub relation: Relation,
    pub points: Vec<PointId>,
    pub curves: Vec<CurveId>,
    pub value: Option<f64>,
}

/// Where a variable's value comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Free,
    /// Follows from other variables, and so gives way before they do.
    Derived,
    Given(f64),
}

/// Stored geometry and the constraints on it.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub(super) stored: Vec<f64>,
    pub(super) roles: Vec<Role>,
    /// The variables that the author knows of.
    pub(super) variables: Vec<Variable>,
    pub(super) curves: Vec<StoredCurve>,
    pub(super) constraints: Vec<Constraint>,
}

impl Sketch {
    /// An empty sketch.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a free point, stored at `at`.
    pub fn point(&mut self, at: Point2<f64>) -> PointId {
        let point = self.push_point(at, Role::Free);
        self.variables.extend([Variable::U(point), Variable::V(point)]);
        point
    }

    /// Adds a point that the solver cannot move, such as one of external geometry. It was at
    /// `stored` when the rest was stored, and is now `at`.
    pub fn given_point(&mut self, stored: Point2<f64>, at: Point2<f64>) -> PointId {
        let point = self.point(stored);
        self.give(Variable::U(point), at.x);
        self.give(Variable::V(point), at.y);
        point
    }

    /// Takes a variable from the solver: it goes from its stored value to `value`.
    pub fn give(&mut self, variable: Variable, value: f64) {
        self.roles[variable.index()] = Role::Given(value);
    }

    /// A variable's stored value.
    pub fn stored(&self, variable: Variable) -> f64 {
        self.stored[variable.index()]
    }

    /// Adds a curve.
    pub fn curve(&mut self, curve: Curve) -> CurveId {
        let (center, radius, role) = match curve {
            Curve::Circle { center, radius }
            | Curve::Ellipse { center, minor_radius: radius, .. } => {
                (Some(center), radius, Role::Free)
            }
            Curve::Arc { from, through, to, center } => {
                let [from, through, to] = [from, through, to].map(|point| point.at(&self.stored));
                let center = center.or_else(|| {
                    Some(self.push_point(circumcenter(from, through, to)?, Role::Derived))
                });
                let radius = center.map_or(0.0, |center| (center.at(&self.stored) - from).norm());
                (center, radius, if center.is_some() { Role::Derived } else { Role::Given(0.0) })
            }
            Curve::Line { .. } | Curve::Spline { .. } => (None, 0.0, Role::Given(0.0)),
        };
        let id = CurveId { index: self.curves.len(), radius: self.push(radius, role) };
        if role == Role::Free {
            self.variables.push(Variable::Radius(id));
        }
        self.curves.push(StoredCurve { id, curve, center });
        id
    }

    /// Adds a constraint that takes no value.
    pub fn constrain(
        &mut self,
        relation: Relation,
        entities: impl IntoIterator<Item = impl Into<Entity>>,
    ) -> ConstraintId {
        self.push_constraint(relation, entities, None)
    }

    /// Adds a constraint that takes a length or an angle.
    pub fn dimension(
        &mut self,
        relation: Relation,
        entities: impl IntoIterator<Item = impl Into<Entity>>,
        value: f64,
    ) -> ConstraintId {
        self.push_constraint(relation, entities, Some(value))
    }

    fn push_constraint(
        &mut self,
        relation: Relation,
        entities: impl IntoIterator<Item = impl Into<Entity>>,
        value: Option<f64>,
    ) -> ConstraintId {
        let mut constraint = Constraint { relation, points: vec![], curves: vec![], value };
        for entity in entities {
            match entity.into() {
                Entity::Point(point) => constraint.points.push(point),
                Entity::Curve(curve) => constraint.curves.push(curve),
            }
        }
        self.constraints.push(constraint);
        ConstraintId(self.constraints.len() - 1)
    }

    fn push(&mut self, value: f64, role: Role) -> usize {
        self.stored.push(value);
        self.roles.push(role);
        self.stored.len() - 1
    }

    fn push_point(&mut self, at: Point2<f64>, role: Role) -> PointId {
        let point = PointId(self.push(at.x, role));
        self.push(at.y, role);
        point
    }
}

impl PointId {
    pub(super) fn at(self, values: &[f64]) -> Point2<f64> {
        Point2::new(values[self.0], values[self.0 + 1])
    }
}

/// The centre of the circle through three points, unless they are in line.
pub fn circumcenter(a: Point2<f64>, b: Point2<f64>, c: Point2<f64>) -> Option<Point2<f64>> {
    let (ab, ac) = (b - a, c - a);
    let area = ab.perp(&ac);
    let sum = ab * ac.norm_squared() - ac * ab.norm_squared();
    (area.abs() > 1e-9 * ab.norm() * ac.norm())
        .then(|| a + Vector2::new(-sum.y, sum.x) / (2.0 * area))
}
