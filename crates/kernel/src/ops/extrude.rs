//! A profile pushed along a straight line.

use super::prelude::*;
use super::reach::{Stop, Until, past, stock};
use super::swept::{Base, Outline};
use crate::Surface;

/// A profile pushed along its normal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extrude {
    /// The profile, or the solid that has `face`.
    pub profile: Id,
    /// A planar face to use as the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub face: Option<Name>,
    /// How far; negative goes the other way. With `through` or `until` it is not used.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length: Scalar,
    /// Goes right through this solid.
    #[serde(default, skip_serializing_if = "is_default")]
    pub through: Option<Id>,
    /// Ends on a face or a plane.
    #[serde(default, skip_serializing_if = "is_default")]
    pub until: Option<Until>,
    /// Goes against the normal, so that a pocket's length can be positive.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
    /// Puts half of the length on each side of the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub symmetric: bool,
    /// How far it also goes the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub back: Option<Scalar>,
    /// A slanting direction, in the profile's frame. Lengths are still measured along the normal.
    #[serde(default, skip_serializing_if = "is_default")]
    pub direction: Option<[Scalar; 3]>,
    /// The angle by which it widens away from the profile; negative narrows it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub taper: Option<Scalar>,
    /// The same for the other side, where that differs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub back_taper: Option<Scalar>,
}

fields!(Extrude: profile, face, length, through, until, back, direction, taper, back_taper);

impl Operation for Extrude {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let base = Base::new(scope, &self.profile, self.face.as_ref())?;
        let direction = self.direction.as_ref().map(|along| scope.direction("direction", along));
        let direction = direction.transpose()?.unwrap_or_else(Vector3::z);
        if direction.z.abs() < 1e-6 {
            return Err("its direction lies in the profile's plane".into());
        }
        let sense = direction.z.signum() * if self.reverse { -1.0 } else { 1.0 };
        let taper = scope.optional(&self.taper)?.unwrap_or(0.0);
        let tapers = [scope.optional(&self.back_taper)?.unwrap_or(taper), taper];
        if tapers.iter().any(|taper| taper.abs() >= 89.0) {
            return Err("its taper must be between -89 and 89".into());
        }
        let length = scope.number(&self.length)? * sense;
        let mut bottom = -scope.optional(&self.back)?.unwrap_or(0.0) * sense;
        let top = match (&self.through, &self.until) {
            (Some(_), Some(_)) => return Err("it takes `through` or `until`, not both".into()),
            (Some(solid), _) => {
                End::Through { stock: stock(scope, solid)?, both_ways: self.symmetric }
            }
            (_, Some(_)) if self.symmetric => {
                return Err("it cannot be symmetric and end on a face".into());
            }
            (_, Some(until)) => {
                let (stop, offset) = (until.stop(scope)?, scope.number(&until.offset)?);
                match &stop {
                    Stop::Plane(plane)
                        if let Some(height) = level(&base.frame(), plane, offset) =>
                    {
                        End::At(height)
                    }
                    _ => End::On { stop, offset },
                }
            }
            _ if self.symmetric => {
                bottom = -length / 2.0;
                End::At(length / 2.0)
            }
            _ => End::At(length),
        };
        if matches!(top, End::At(top) if (top - bottom).abs() < 1e-7) {
            return Err("its length is zero".into());
        }
        let shear = direction.xy() / direction.z;
        Value::solid(Prism { base, bottom, top, sense, shear, tapers: tapers.map(f64::to_radians) })
    }
}

/// The height at which to stop `offset` past a plane, if it is parallel to the profile.
fn level(profile: &Isometry3<f64>, plane: &Isometry3<f64>, offset: f64) -> Option<f64> {
    let plane = profile.inv_mul(plane);
    let height = plane.translation.z;
    ((plane * Vector3::z()).xy().norm() < 1e-9).then(|| height + offset * height.signum())
}

#[derive(Serialize)]
enum End {
    At(f64),
    Through { stock: Id, both_ways: bool },
    On { stop: Stop, offset: f64 },
}

/// Heights are along the profile's normal, and `sense` is the way that it was asked to go.
#[derive(Serialize)]
struct Prism {
    base: Base,
    bottom: f64,
    top: End,
    sense: f64,
    shear: Vector2<f64>,
    /// Behind the profile and ahead of it.
    tapers: [f64; 2],
}

impl Prism {
    fn along(&self, height: f64) -> Vector3<f64> {
        self.base.frame() * (self.shear.push(1.0) * height)
    }

    fn outline(&self, inputs: &[Arc<Body>], height: f64) -> Outcome<Outline> {
        self.base.outline(inputs, &(self.shear.push(1.0) * height).into())
    }

    fn between(&self, bottom: f64, top: f64, inputs: &[Arc<Body>], id: &Id) -> Outcome<Body> {
        if self.tapers == [0.0; 2] || bottom == 0.0 {
            let outline = self.outline(inputs, bottom)?;
            let made =
                occt::tapered_prism(&outline.shape, &self.along(top - bottom), self.tapers[1])?;
            return Ok(outline.label(&made, *b"BXT", id));
        }
        if bottom * top >= 0.0 {
            return Err("with a taper, its two ends must be on either side of the profile".into());
        }
        let outline = self.outline(inputs, 0.0)?;
        let half = |height, taper, letters| -> Outcome<Body> {
            Ok(outline.label(
                &occt::tapered_prism(&outline.shape, &self.along(height), taper)?,
                letters,
                id,
            ))
        };
        let (back, front) =
            (half(bottom, self.tapers[0], *b"WYB")?, half(top, self.tapers[1], *b"WXT")?);
        let tool = std::slice::from_ref(&back.shape);
        let whole =
            occt::boolean(occt::Operation::Fuse, &front.shape, tool, occt::Options::default())?;
        Ok(Body::labelled(&whole, &[&front, &back], id, |_, _| None))
    }

    fn up_to(&self, stop: &Stop, offset: f64, inputs: &[Arc<Body>], id: &Id) -> Outcome<Body> {
        let ahead = self.along(self.sense).normalize();
        let limit = stop.face(inputs, &self.outline(inputs, 0.0)?.center()?, &ahead)?;
        if let Surface::Plane { frame } = limit.face_geometry(0)
            && let Some(top) = level(&self.base.frame(), &frame, offset)
        {
            return self.between(self.bottom, top, inputs, id);
        }
        if self.tapers != [0.0; 2] {
            return Err(
                "with a taper, it can only end on a face that is parallel to its profile".into()
            );
        }
        let outline = self.outline(inputs, self.bottom)?;
        let towards = |way: Vector3<f64>| {
            occt::prism_until(&outline.shape, &way, &limit.moved(&(way * offset).into()))
        };
        let made = towards(ahead).or_else(|error| towards(-ahead).map_err(|_| error))?;
        Ok(outline.label(&made, *b"BXT", id))
    }

    /// The sign of the heights that it goes towards.
    fn heading(&self) -> f64 {
        if let End::At(top) = self.top { (top - self.bottom).signum() } else { self.sense }
    }

    fn top_carrier(&self, lookup: &Lookup<'_>) -> Option<Carrier> {
        let (carrier, offset) = match &self.top {
            End::At(top) => return Some(self.cap(*top, self.heading())),
            End::On { stop: Stop::Plane(frame), offset } => (Carrier::plane(*frame), offset),
            End::On { stop: Stop::Face { solid, face }, offset } => {
                (lookup.located_carrier(solid, face.label())?, offset)
            }
            _ => return None,
        };
        let carrier = carrier.moved(&(self.along(self.sense).normalize() * *offset).into());
        let Base::Sketch(profile) = &self.base else { return None };
        let start = *profile.curves.first()?.polyline().first()?;
        Some(if carrier.distance(&start).0 < 0.0 { carrier } else { carrier.inverted() })
    }

    fn cap(&self, height: f64, facing: f64) -> Carrier {
        let plane = Carrier::plane(self.base.frame() * Isometry3::translation(0.0, 0.0, height));
        if facing > 0.0 { plane } else { plane.inverted() }
    }
}

impl Plan for Prism {
    fn build(&self, id: &Id, inputs: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        match &self.top {
            End::At(top) => self.between(self.bottom, *top, inputs, id),
            End::On { stop, offset } => self.up_to(stop, *offset, inputs, id),
            End::Through { both_ways, .. } => {
                let [up, down] = past(&inputs[inputs.len() - 1], &self.base.frame())?;
                let [ahead, behind] = if self.sense > 0.0 { [up, -down] } else { [-down, up] };
                self.between(if *both_ways { behind } else { self.bottom }, ahead, inputs, id)
            }
        }
    }

    fn reads(&self) -> Vec<&Id> {
        let end = match &self.top {
            End::At(_) => None,
            End::Through { stock, .. } => Some(stock),
            End::On { stop, .. } => stop.reads(),
        };
        self.base.reads().into_iter().chain(end).collect()
    }

    fn carrier(&self, label: &Label, lookup: &Lookup<'_>) -> Option<Carrier> {
        let slope = match label.tag() {
            b"FB" if matches!(self.top, End::Through { both_ways: true, .. }) => return None,
            b"FB" => return Some(self.cap(self.bottom, -self.heading())),
            b"FT" => return self.top_carrier(lookup),
            b"FY" => -self.tapers[0].tan(),
            _ => self.tapers[1].tan(),
        };
        Some(Carrier::extruded(
            self.base.frame(),
            self.base.section(label)?,
            self.shear,
            slope * self.heading(),
        ))
    }
}
