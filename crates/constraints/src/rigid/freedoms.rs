//! What a body may still do, from the null space of its constraints' derivatives.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Rotation3, Translation3};

use super::equation::{Wrench, world_axes};
use super::geometry::{perpendicular, reject};
use super::solve::{Basis, Mechanism, RANK_TOLERANCE, Vector6, dot};
use super::{BodyId, Point, Pose, Scene, Span, Vector};

/// What a body may do along and about one axis, measured from where it is now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AxisMotion {
    /// How far it may translate, if at all.
    pub slide: Option<Span>,
    /// How far it may turn, if at all. [`Span::ALL`] is a turn without limit.
    pub turn: Option<Span>,
}

/// The allowable-motion matrix: a row for each axis of some frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MotionMatrix {
    /// For x, y and z.
    pub axes: [AxisMotion; 3],
}

impl MotionMatrix {
    /// The motions that both allow. They must be in one frame.
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        let both = |a: Option<Span>, b: Option<Span>| a?.intersection(b?);
        let axes = std::array::from_fn(|i| {
            let (a, b) = (self.axes[i], other.axes[i]);
            AxisMotion { slide: both(a.slide, b.slide), turn: both(a.turn, b.turn) }
        });
        Self { axes }
    }

    /// Each row as `[translate?, turn?, t_min, t_max, r_min, r_max]`. A turn without limit reads
    /// 0 to 2π.
    pub fn rows(&self) -> [[f64; 6]; 3] {
        self.axes.map(|AxisMotion { slide, turn }| {
            let shown = turn.map(|turn| if turn == Span::ALL { Span::new(0.0, TAU) } else { turn });
            let [t, r] = [slide, shown].map(|span| span.unwrap_or(Span::exactly(0.0)));
            [slide.is_some().into(), turn.is_some().into(), t.min, t.max, r.min, r.max]
        })
    }
}

/// What a body may still do, with the rest of its mechanism free to follow.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Freedoms {
    /// Its degrees of freedom, from 0 to 6.
    pub count: usize,
    /// About how many independent directions it may turn, from 0 to 3.
    pub rotations: usize,
    /// A frame in the world that is fitted to them. Its origin is on the pivot, if there is one,
    /// and each axis is as near to the world's as it can be.
    pub frame: Pose,
    /// The motions in that frame. A freedom that couples a turn to a slide, or lies along none of
    /// the axes, is counted but has no flag.
    pub matrix: MotionMatrix,
    pub(super) allowed: Mobility,
}

/// An orthonormal basis of the Jacobian rows that constrain one body, taken about its `center`.
/// Their null space is what the body may do.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mobility {
    pub rows: Basis,
    pub center: Point,
    pub radius: f64,
}

impl Mobility {
    /// `body` must be the first seed of `mechanism`.
    pub fn new(scene: &Scene, mechanism: &mut Mechanism, body: BodyId) -> Self {
        let rows = mechanism.mobility(scene).1;
        if let Some(node) = mechanism.node(body) {
            return Self { rows, center: node.center, radius: node.radius };
        }
        let rows = Basis::spanning(&Basis::default().null_space(), RANK_TOLERANCE);
        Self { rows, center: scene.body(body).center(), radius: scene.body(body).shape.radius() }
    }

    pub fn row(&self, wrench: &Wrench) -> Vector6 {
        wrench.about(&self.center, self.radius)
    }

    /// The motion in which the point `at` has `velocity` while the body turns by `turn`.
    fn motion(&self, at: &Point, velocity: &Vector, turn: &Vector) -> Vector6 {
        let (shift, arc) = (velocity + turn.cross(&(self.center - at)), turn * self.radius);
        [shift.x, shift.y, shift.z, arc.x, arc.y, arc.z]
    }

    fn admits(&self, motion: &Vector6) -> bool {
        let size = dot(motion, motion).sqrt();
        self.rows.rows().iter().all(|row| dot(row, motion).abs() <= 10.0 * RANK_TOLERANCE * size)
    }

    pub fn slides(&self, direction: &Vector) -> bool {
        self.admits(&self.motion(&self.center, direction, &Vector::zeros()))
    }

    pub fn turns(&self, through: &Point, axis: &Vector) -> bool {
        self.admits(&self.motion(through, &Vector::zeros(), axis))
    }

    /// The frame in which the most freedoms lie along axes.
    fn frame(&self, near: &Point) -> Pose {
        let part = |six: &Vector6, from: usize| {
            std::array::from_fn(|i| if i < 3 { six[from + i] } else { 0.0 })
        };
        let span = |rows: &[Vector6], from| {
            let parts: Vec<Vector6> = rows.iter().map(|six| part(six, from)).collect();
            let basis = Basis::spanning(&parts, 10.0 * RANK_TOLERANCE);
            basis.rows().iter().map(|row| Vector::from_column_slice(&row[..3])).collect::<Vec<_>>()
        };
        let motions = self.rows.null_space();
        let (barred, turns) = (span(self.rows.rows(), 0), span(&motions, 3));
        let special = |directions: &[Vector]| match directions {
            [only] => Some(*only),
            [first, second] => Some(first.cross(second)),
            _ => None,
        };
        let axes = axes_along(special(&turns), special(&barred));

        // The pivot is where no turn moves the body in a direction that it cannot slide in.
        let mut pivot = Basis::default();
        for (motion, direction) in
            motions.iter().flat_map(|motion| barred.iter().map(move |d| (motion, d)))
        {
            let turn = Vector::from_column_slice(&motion[3..]) / self.radius;
            let velocity =
                Vector::from_column_slice(&motion[..3]) + turn.cross(&(near - self.center));
            let lever = direction.cross(&turn);
            pivot.add(
                [lever.x, lever.y, lever.z, 0.0, 0.0, 0.0],
                -direction.dot(&velocity),
                1e-4 / self.radius,
            );
        }
        let origin = near + Vector::from_column_slice(&pivot.motion[..3]);
        let rotation = Rotation3::from_matrix_unchecked(Matrix3::from_columns(&axes));
        Pose::from_parts(Translation3::from(origin), rotation.into())
    }
}

/// Right-handed axes with one along `first` and one toward `second`, each nearest its world axis.
fn axes_along(first: Option<Vector>, second: Option<Vector>) -> [Vector; 3] {
    let mut axes = world_axes();
    let Some(main) = first.or(second) else { return axes };
    let i = main.iamax();
    axes[i] = main * main[i].signum();
    let (j, k) = ((i + 1) % 3, (i + 2) % 3);
    let side =
        second.into_iter().chain([axes[j]]).find_map(|v| reject(&v, &main).try_normalize(1e-4));
    let side = side.unwrap_or_else(|| perpendicular(&main));
    let choices = [side, -side, main.cross(&side), -main.cross(&side)];
    axes[j] = choices.into_iter().max_by(|a, b| a[j].total_cmp(&b[j])).unwrap_or(side);
    axes[k] = axes[i].cross(&axes[j]);
    axes
}

impl Freedoms {
    /// Projects a small motion onto what is allowed, limits aside. The motion, and the result, is
    /// a shift of the point `at` and a turn vector.
    pub fn project(&self, at: &Point, shift: &Vector, turn: &Vector) -> (Vector, Vector) {
        let allowed = &self.allowed;
        let kept = allowed.rows.residual(allowed.motion(at, shift, turn));
        let turn = Vector::from_column_slice(&kept[3..]) / allowed.radius;
        (Vector::from_column_slice(&kept[..3]) + turn.cross(&(at - allowed.center)), turn)
    }

    pub(super) fn new(scene: &Scene, mechanism: &mut Mechanism, body: BodyId) -> Self {
        let allowed = Mobility::new(scene, mechanism, body);
        let frame = allowed.frame(&(scene.pose(body) * Point::origin()));
        let (origin, none) = (frame * Point::origin(), Vector::zeros());
        let mut range =
            |motion: Vector6| allowed.admits(&motion).then(|| range(mechanism, body, &motion));
        let axes = world_axes().map(|axis| AxisMotion {
            slide: range(allowed.motion(&origin, &(frame * axis), &none)),
            turn: range(allowed.motion(&origin, &none, &(frame * axis))),
        });
        let turns =
            allowed.rows.null_space().into_iter().map(|[.., x, y, z]| [x, y, z, 0.0, 0.0, 0.0]);
        let rotations = Basis::spanning(&turns.collect::<Vec<_>>(), 10.0 * RANK_TOLERANCE).rank();
        Self {
            count: 6 - allowed.rows.rank(),
            rotations,
            frame,
            matrix: MotionMatrix { axes },
            allowed,
        }
    }
}

/// How much of `motion` there is room for before some limit of the mechanism, at present rates.
fn range(mechanism: &mut Mechanism, body: BodyId, motion: &Vector6) -> Span {
    if mechanism.rows.iter().all(|row| row.span.is_exact()) {
        return Span::ALL;
    }
    mechanism.drive(body, motion);
    let limits = mechanism.rows.iter().filter(|row| !row.span.is_exact());
    limits.fold(Span::ALL, |room, row| {
        let rate = mechanism.change(row);
        if rate.abs() <= 10.0 * RANK_TOLERANCE * dot(motion, motion).sqrt() {
            return room;
        }
        let value = row.span.nearest(row.value);
        let own = Span::new(row.span.min - value, row.span.max - value).scaled(1.0 / rate);
        room.intersection(own).unwrap_or(Span::exactly(0.0))
    })
}

impl Scene {
    /// What a body may still do. Where nothing in its mechanism is fixed, that is measured
    /// against the body that it was first placed on.
    pub fn freedoms(&self, body: BodyId) -> Freedoms {
        Freedoms::new(self, &mut self.anchored(body), body)
    }

    /// The body that `body` was first placed on, if nothing in their mechanism is fixed.
    pub fn anchor(&self, body: BodyId) -> Option<BodyId> {
        let linked = self.reach(&[body], &|other| !self.body(other).fixed);
        let (floats, pieces) =
            (linked.iter().all(|other| !self.body(*other).fixed), self.pieces(body));
        linked.into_iter().find(|other| floats && !pieces.contains(other))
    }

    /// The mechanism of `body`, with another body held still if none is fixed.
    pub(super) fn anchored(&self, body: BodyId) -> Mechanism {
        Mechanism::around(self, &[body], self.anchor(body).as_slice())
    }
}
