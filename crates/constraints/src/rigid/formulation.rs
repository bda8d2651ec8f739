//! The equations of each kind of constraint.

use std::f64::consts::{FRAC_PI_2, PI};

use super::equation::{Equation, Sense};
use super::{Constraint, Element, Form, Geometry, Kind, Limits, Span, TOLERANCE};

const ZERO: Span = Span::exactly(0.0);
const PARALLEL: Equation = Equation::Parallel(Sense::Either);
const SQUARE: Equation = Equation::Angle(Span::exactly(FRAC_PI_2));

pub(super) fn check_values(constraint: &Constraint) -> Result<(), &'static str> {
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
pub(super) fn equations(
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
    let fits = a.hollow != b.hollow
        && (a.radius - b.radius) * if a.hollow { 1.0 } else { -1.0 } > -TOLERANCE;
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
            let gap = if gap < TOLERANCE { 0.0 } else { gap };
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
