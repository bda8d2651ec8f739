//! A mate as the solver's constraint, and back.

use super::{Mate, MateKind, Side};
use crate::{ResolvedModel, Scalar};
use tugcad_constraints::rigid::{Constraint, Element, Form, Kind, Limits, Scene, Span};

impl Mate {
    /// The constraint that keeps this mate, given the elements of its [`ends`](Self::ends) in a scene.
    ///
    /// # Errors
    /// Why its values make no sense.
    pub fn constraint(
        &self,
        resolved: &ResolvedModel,
        scene: &Scene,
        ends: &[Element],
    ) -> Result<Constraint, String> {
        let number = |scalar: &Scalar| {
            resolved.number(scalar).ok_or_else(|| format!("`{scalar}` cannot be evaluated"))
        };
        let optional = |scalar: &Option<Scalar>| scalar.as_ref().map(number).transpose();
        let limit = |range: &Option<[Scalar; 2]>, unit: f64| match range {
            Some([min, max]) => {
                Ok::<_, String>(Some(Span::new(number(min)? * unit, number(max)? * unit)))
            }
            None => Ok(None),
        };
        let (value, min, max) =
            (optional(&self.value)?, optional(&self.min)?, optional(&self.max)?);
        let span = |unit: f64| {
            let (low, high) = match (value, min.or(max)) {
                (Some(value), None) => (value, value),
                (None, Some(_)) => (min.unwrap_or(f64::NEG_INFINITY), max.unwrap_or(f64::INFINITY)),
                _ => return Err("it needs either a `value`, or a `min` or `max`".to_owned()),
            };
            Ok(if unit < 0.0 {
                Span::new(high * unit, low * unit)
            } else {
                Span::new(low * unit, high * unit)
            })
        };
        let &[a, b, ref about @ ..] = ends else { return Err("it needs two ends".to_owned()) };
        self.check_fields()?;

        let degree = 1f64.to_radians();
        let kind = match self.kind {
            MateKind::Against => Kind::Against,
            MateKind::Aligned => Kind::Aligned,
            MateKind::Coincident => Kind::Coincident,
            MateKind::Concentric | MateKind::Collinear => Kind::Concentric,
            MateKind::CoEdge => Kind::CoEdge,
            MateKind::CoCircle => Kind::CoCircle,
            MateKind::Tangent => Kind::Tangent,
            MateKind::Parallel => Kind::Parallel,
            MateKind::Perpendicular => Kind::Perpendicular,
            MateKind::Angle => Kind::Angle(span(degree)?),
            MateKind::Distance => {
                let nearest = value.is_some_and(|value| value > 0.0) && is_behind(scene, &a, &b);
                let behind = self.side.map_or(nearest, |side| side == Side::Behind);
                Kind::Distance(span(if behind { -1.0 } else { 1.0 })?)
            }
            MateKind::Symmetric => Kind::Symmetric(about.first().copied()),
            MateKind::CylindricalFit => Kind::CylindricalFit,
            MateKind::SphericalFit => Kind::SphericalFit,
            MateKind::Gear => Kind::Gear { ratio: value },
            MateKind::RackAndPinion => Kind::RackAndPinion { radius: value },
            MateKind::Rigid => Kind::Rigid,
        };
        let limits = Limits { slide: limit(&self.slide, 1.0)?, turn: limit(&self.turn, degree)? };
        let mut a = a;
        if let Some(offset) = optional(&self.offset)? {
            if a.geometry.form != Form::Plane {
                return Err("an `offset` is from a flat face".to_owned());
            }
            a.geometry.origin += a.geometry.direction * offset;
        }
        Ok(Constraint::new(kind, a, b).limited(limits))
    }

    /// The mate, between two given ends, that keeps a constraint's relation.
    pub fn keeping(kind: Kind, a: super::End, b: super::End) -> Option<Self> {
        let (kind, value) = match kind {
            Kind::Against => (MateKind::Against, None),
            Kind::Aligned => (MateKind::Aligned, None),
            Kind::Concentric => (MateKind::Concentric, None),
            Kind::CoEdge => (MateKind::CoEdge, None),
            Kind::CoCircle => (MateKind::CoCircle, None),
            Kind::Tangent => (MateKind::Tangent, None),
            Kind::Parallel => (MateKind::Parallel, None),
            Kind::Perpendicular => (MateKind::Perpendicular, None),
            Kind::Symmetric(None) => (MateKind::Symmetric, None),
            Kind::Distance(span) => {
                let side = Some(if span.min < 0.0 { Side::Behind } else { Side::Front });
                return Some(Self {
                    side,
                    ..Self::new(MateKind::Distance, a, b).of(span.min.abs())
                });
            }
            Kind::Gear { ratio } => (MateKind::Gear, ratio),
            Kind::RackAndPinion { radius } => (MateKind::RackAndPinion, radius),
            _ => return None,
        };
        Some(Self { value: value.map(Scalar::from), ..Self::new(kind, a, b) })
    }

    /// A field that its type would ignore is a mistake.
    pub(super) fn check_fields(&self) -> Result<(), String> {
        let measured = matches!(self.kind, MateKind::Angle | MateKind::Distance);
        let valued = measured || matches!(self.kind, MateKind::Gear | MateKind::RackAndPinion);
        let stray = [
            ("`value`", self.value.is_some() && !valued),
            (
                "`min` or `max`; limit it by `slide` or `turn`",
                (self.min.is_some() || self.max.is_some()) && !measured,
            ),
            (
                "`offset`",
                self.offset.is_some()
                    && !matches!(self.kind, MateKind::Against | MateKind::Aligned),
            ),
            ("`side`", self.side.is_some() && self.kind != MateKind::Distance),
            ("`about`", self.about.is_some() && self.kind != MateKind::Symmetric),
        ];
        if let Some((field, _)) = stray.into_iter().find(|(_, stray)| *stray) {
            return Err(format!("this type takes no {field}"));
        }
        if self.kind != MateKind::Rigid
            && self.ends().any(|end| end.name.is_none() && end.frame.is_none())
        {
            return Err("each end needs the `name` of a face, edge or vertex".to_owned());
        }
        Ok(())
    }
}

/// Whether the other element is now on the inner side of the first that is a plane.
fn is_behind(scene: &Scene, a: &Element, b: &Element) -> bool {
    let (plane, other) = if a.geometry.form == Form::Plane { (a, b) } else { (b, a) };
    let [surface, placed] = [plane, other].map(|end| end.geometry.moved(&scene.pose(end.body)));
    let near = scene.body(other.body).center();
    let point = placed.centred_on(&near).origin;
    surface.form == Form::Plane && surface.direction.dot(&(point - surface.origin)) < -1e-9
}
