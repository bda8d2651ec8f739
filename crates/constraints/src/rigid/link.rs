//! A constraint turned into equations: an edge of the relationship graph.

use std::f64::consts::{FRAC_PI_2, PI};

use super::equation::{End, Equation, Row, Sense, Winding, Wrench};
use super::geometry::upright;
use super::{
    Body, BodyId, Constraint, Element, Form, Geometry, HOLDS, Kind, Limits, Pose, Refusal, Span,
};

const ZERO: Span = Span::exactly(0.0);
const PARALLEL: Equation = Equation::Parallel(Sense::Either);
const SQUARE: Equation = Equation::Angle(Span::exactly(FRAC_PI_2));

#[derive(Clone, Debug)]
pub(super) struct Link {
    pub constraint: Constraint,
    /// Whether the solver keeps it. Every active link holds.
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

impl Link {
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
        let sign = upright(&axis).dot(&axis).signum();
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

fn check_values(constraint: &Constraint) -> Result<(), &'static str> {
    let Constraint { kind, a, b, limits } = *constraint;
    let (span, about, size) = match kind {
        Kind::Angle(span) | Kind::Distance(span) => (Some(span), None, None),
        Kind::Symmetric(about) => (None, about, None),
        Kind::Gear { ratio: size } | Kind::RackAndPinion { radius: size } => (None, None, size),
        _ => (None, None, None),
    };
    let limited = limits != Limits::default();
    let ordered = |span: Span| span.min <= span.max && span.nearest(0.0).is_finite();
    let directed = |end: Element| !matches!(end.geometry.form, Form::Point | Form::Sphere);
    let coupled = matches!(kind, Kind::Gear { .. } | Kind::RackAndPinion { .. } | Kind::Rigid);
    let faults = [
        (a.body == b.body, "both of its ends are on the same body"),
        (
            [a, b].iter().chain(&about).any(|end| !end.geometry.is_finite()),
            "an element is not finite",
        ),
        (
            [span, limits.slide, limits.turn].into_iter().flatten().any(|span| !ordered(span)),
            "its least value is above its greatest, or not a number",
        ),
        (size.is_some_and(|size| !size.is_normal()), "its ratio or radius is zero or not finite"),
        (
            about.is_some_and(|about| about.geometry.form != Form::Plane),
            "its mirror is not a plane",
        ),
        (
            limited && (coupled || !directed(a) || !directed(b)),
            "limits need a constraint between two axes or planes",
        ),
    ];
    faults.into_iter().find(|(found, _)| *found).map_or(Ok(()), |(_, why)| Err(why))
}

/// What an element stands for.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    Point,
    Line,
    Plane,
}

/// The equations of a constraint, and whether they read its ends in reverse.
fn equations(
    kind: Kind,
    a: &Geometry,
    b: &Geometry,
    b_is_base: bool,
) -> Result<([Option<Equation>; 2], bool), &'static str> {
    let role = |end: &Geometry| match end.form {
        Form::Freeform => Err("a free-form face has no plane, axis or centre"),
        Form::Point | Form::Sphere => Ok(Role::Point),
        Form::Plane => Ok(Role::Plane),
        Form::Circle if kind == Kind::Coincident => Ok(Role::Point),
        _ => Ok(Role::Line),
    };
    let roles = (role(a)?, role(b)?);
    let ordered = matches!(kind, Kind::Distance(_) | Kind::Gear { .. } | Kind::Symmetric(Some(_)));
    let reversed = match kind {
        Kind::RackAndPinion { .. } => a.radius == 0.0 && b.radius > 0.0 || roles.0 == Role::Plane,
        _ => roles.1 > roles.0 || (roles.0 == roles.1 && b_is_base && !ordered),
    };
    let (a, b, roles) = if reversed { (b, a, (roles.1, roles.0)) } else { (a, b, roles) };

    let both = |first, second| [Some(first), Some(second)];
    let only = |equation| [Some(equation), None];
    let need = |met: bool, equations, why| if met { Ok(equations) } else { Err(why) };
    let forms = |form| a.form == form && b.form == form;
    let fits =
        a.hollow != b.hollow && (a.radius - b.radius) * if a.hollow { 1.0 } else { -1.0 } > -HOLDS;
    let (directed, alike) = (roles.1 != Role::Point, roles.0 == roles.1);
    let equations = match kind {
        Kind::Against
            if matches!(a.form, Form::Cone { .. }) && matches!(b.form, Form::Cone { .. }) =>
        {
            Ok(both(Equation::Parallel(Sense::Same), Equation::SameOrigin))
        }
        Kind::Against | Kind::Aligned => {
            let sense = if kind == Kind::Against { Sense::Opposite } else { Sense::Same };
            let flat = |end: &Geometry| matches!(end.form, Form::Plane | Form::Circle);
            let sense = if forms(Form::Plane) { sense } else { Sense::Either };
            need(
                flat(a) && flat(b),
                both(Equation::Parallel(sense), Equation::Height(ZERO)),
                "it needs two flat faces",
            )
        }
        Kind::Coincident | Kind::Symmetric(None) => Ok(apart(roles, ZERO)),
        Kind::Symmetric(Some(_)) => {
            need(alike, apart(roles, ZERO), "it needs two elements of one sort")
        }
        Kind::Concentric => need(
            roles.0 != Role::Plane,
            apart(roles, ZERO),
            "it needs axes or centres, and a flat face has neither",
        ),
        Kind::CoEdge => need(forms(Form::Line), apart(roles, ZERO), "it needs two straight edges"),
        Kind::CoCircle => need(
            forms(Form::Circle),
            both(PARALLEL, Equation::SameOrigin),
            "it needs two round edges",
        ),
        Kind::CylindricalFit => need(
            forms(Form::Cylinder) && fits,
            apart(roles, ZERO),
            "it needs a shaft and a hole that is at least as wide",
        ),
        Kind::SphericalFit => need(
            forms(Form::Sphere) && fits,
            apart(roles, ZERO),
            "it needs a ball and a socket that is at least as wide",
        ),
        Kind::Tangent => {
            let round = |end: &Geometry| matches!(end.form, Form::Cylinder | Form::Sphere);
            let gap = if a.hollow || b.hollow {
                (a.radius - b.radius).abs()
            } else {
                a.radius + b.radius
            };
            let met = round(b) && (round(a) || a.form == Form::Plane);
            let gap = if gap < HOLDS { 0.0 } else { gap };
            need(
                met,
                apart(roles, Span::exactly(gap)),
                "it needs a cylinder or a sphere, and a plane, a cylinder or a sphere",
            )
        }
        Kind::Parallel | Kind::Perpendicular => {
            let equation = if (kind == Kind::Parallel) == alike { PARALLEL } else { SQUARE };
            need(directed, only(equation), "it needs two lines or planes")
        }
        Kind::Angle(span) if span.max < 0.0 || span.min > PI + 1e-12 => {
            Err("an angle lies between 0° and 180°")
        }
        Kind::Angle(span) => {
            let equation = match span {
                Span { max, .. } if max < 1e-12 => Equation::Parallel(Sense::Same),
                Span { min, .. } if min > PI - 1e-12 => Equation::Parallel(Sense::Opposite),
                _ => Equation::Angle(span),
            };
            need(directed, only(equation), "it needs two lines or planes")
        }
        Kind::Distance(span) => need(
            roles.0 == Role::Plane || span.max >= 0.0,
            apart(roles, span),
            "only a distance from a plane can be negative",
        ),
        Kind::Gear { ratio } => {
            let ratio = ratio.unwrap_or(a.radius / b.radius);
            let met = roles == (Role::Line, Role::Line) && ratio.is_normal();
            need(
                met,
                only(Equation::Gear { ratio }),
                "it needs two round faces or edges, or two axes and a ratio",
            )
        }
        Kind::RackAndPinion { radius } => {
            let radius = radius.unwrap_or(a.radius);
            let met = roles.0 == Role::Line && directed && radius.is_normal();
            need(
                met,
                only(Equation::Rack { radius }),
                "it needs a round face or edge, and a flat face or a straight edge",
            )
        }
        Kind::Rigid => Ok([None, None]),
    };
    Ok((equations?, reversed))
}

/// The equations that hold two elements `span` apart; the first has the higher role.
fn apart(roles: (Role, Role), span: Span) -> [Option<Equation>; 2] {
    let bearing = match roles {
        (_, Role::Point) => None,
        (Role::Plane, Role::Line) => Some(SQUARE),
        _ => Some(PARALLEL),
    };
    let distance = match (roles.0, span.max == 0.0) {
        (Role::Plane, _) => Equation::Height(span),
        (Role::Line, true) => Equation::OnAxis,
        (Role::Line, false) => Equation::Offset(span),
        (Role::Point, true) => Equation::SameOrigin,
        (Role::Point, false) => Equation::Apart(span),
    };
    [bearing, Some(distance)]
}
