//! A constraint turned into equations: an edge of the relationship graph.

use super::equation::{End, Equation, Row, Winding, Wrench};
use super::formulation::{check_values, equations};
use super::geometry::canonical_direction;
use super::{Body, BodyId, Constraint, Element, Geometry, Kind, Limits, Pose, Refusal};

#[derive(Clone, Debug)]
pub(super) struct Joint {
    pub constraint: Constraint,
    /// Whether the solver keeps it. Every active joint holds.
    pub active: bool,
    /// Whether it joins two pieces of one thing, and so is never offered for breaking.
    pub welded: bool,
    pub winding: Winding,
    /// The two elements, ready to solve with.
    ends: [Geometry; 2],
    /// Each with whether it reads the ends in reverse.
    equations: [Option<(Equation, bool)>; 4],
    lever: f64,
}

impl Joint {
    pub fn new(constraint: Constraint, bodies: &[Body]) -> Result<Self, Refusal> {
        check_values(&constraint).map_err(Refusal::Invalid)?;
        let Constraint { kind, a, b, limits } = constraint;
        let (body_a, body_b) = (&bodies[a.body.0], &bodies[b.body.0]);
        let mut ends = [(a, body_a), (b, body_b)]
            .map(|(end, body)| end.geometry.centred_on(&body.shape.center()));
        // Measuring the smaller body against the larger makes the result the same either way round.
        let b_is_base =
            (body_b.fixed, body_b.shape.radius()) > (body_a.fixed, body_a.shape.radius());
        let relative = body_a.pose.inv_mul(&body_b.pose);
        let (own, reversed) = if kind == Kind::Rigid {
            ends = [relative * body_b.shape.center(), body_b.shape.center()].map(Geometry::point);
            ([Some(Equation::SameOrigin), Some(Equation::Orientation(relative.rotation))], false)
        } else {
            equations(kind, &ends[0], &ends[1], b_is_base).map_err(Refusal::Invalid)?
        };
        let [first, second] = own.map(|equation| Some((equation?, reversed)));
        let axis = a.datum.inverse_transform_vector(&ends[0].direction);
        let sign = canonical_direction(&axis).dot(&axis).signum();
        let [slide, turn] = [limits.slide, limits.turn].map(|span| Some(span?.scaled(sign)));
        let middle = turn.map_or(0.0, |span| (span.min + span.max) / 2.0);
        Ok(Self {
            constraint,
            active: false,
            welded: false,
            winding: Winding {
                angles: [if middle.is_finite() { middle } else { 0.0 }, 0.0],
                phase: 0.0,
            },
            ends,
            equations: [
                first,
                second,
                slide.map(|span| (Equation::Slide(span), false)),
                turn.map(|span| (Equation::Turn(span), false)),
            ],
            lever: body_a.shape.radius().min(body_b.shape.radius()),
        })
    }

    fn mirror(&self) -> Option<Element> {
        match self.constraint.kind {
            Kind::Symmetric(about) => about,
            _ => None,
        }
    }

    /// The bodies of `a`, `b` and the mirror plane, if there is one.
    pub fn bodies(&self) -> impl Iterator<Item = BodyId> + use<> {
        [self.constraint.a, self.constraint.b].into_iter().chain(self.mirror()).map(|end| end.body)
    }

    pub fn is_coupling(&self) -> bool {
        self.equations[0].is_some_and(|(equation, _)| equation.is_coupling())
    }

    pub fn counts_turns(&self) -> bool {
        self.is_coupling() || self.constraint.limits.turn.is_some()
    }

    /// Emits the rows with the bodies at `pose`, and returns the winding there.
    pub fn rows(&self, pose: &dyn Fn(BodyId) -> Pose, emit: &mut dyn FnMut(Row)) -> Winding {
        let mut poses = [pose(self.constraint.a.body), pose(self.constraint.b.body)];
        let placed = [self.ends[0].moved(&poses[0]), self.ends[1].moved(&poses[1])];
        if self.constraint.limits != Limits::default() {
            poses = [poses[0] * self.constraint.a.datum, poses[1] * self.constraint.b.datum];
        }
        let [mut a, b] = [0, 1].map(|i| End { at: placed[i], pose: &poses[i] });
        if let Some(about) = self.mirror() {
            let plane = about.geometry.moved(&pose(about.body));
            a.at.origin -= plane.direction * (2.0 * plane.height(&a.at.origin));
            a.at.direction -= plane.direction * (2.0 * plane.direction.dot(&a.at.direction));
        }
        let mut winding = self.winding;
        for (equation, reversed) in self.equations.iter().flatten() {
            if *reversed {
                let mut emit = |row: Row| emit(Row { wrench: -row.wrench, ..row });
                equation.rows(&b, &a, self.lever, &mut winding, &mut emit);
            } else {
                equation.rows(&a, &b, self.lever, &mut winding, emit);
            }
        }
        winding
    }

    /// A row's derivatives by the motion of each of [`bodies`](Self::bodies).
    pub fn wrenches(&self, row: &Row, pose: &dyn Fn(BodyId) -> Pose) -> [Wrench; 3] {
        let Some(about) = self.mirror() else {
            return [-row.wrench, row.wrench, Wrench::default()];
        };
        let image = row.wrench.mirrored(&about.geometry.moved(&pose(about.body)));
        [-image, row.wrench, image + -row.wrench]
    }

    /// How far it is from holding, in millimetres.
    pub fn error(&self, pose: &dyn Fn(BodyId) -> Pose) -> f64 {
        let mut squares = 0.0;
        self.rows(pose, &mut |row| squares += row.excess().powi(2));
        squares.sqrt()
    }

    /// Makes a coupling hold where its bodies are now.
    pub fn engage(&mut self, pose: &dyn Fn(BodyId) -> Pose) {
        let mut slip = 0.0;
        self.winding = self.rows(pose, &mut |row| slip = row.value);
        if self.is_coupling() {
            self.winding.phase += slip;
        }
    }
}
