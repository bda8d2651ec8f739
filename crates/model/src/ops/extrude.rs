//! A profile pushed along a straight line.

use super::extent::stock;
use super::prelude::*;
use super::{Base, Stop, Until};

/// A profile pushed along its normal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Extrude {
    /// The profile, or the solid that has `face`.
    #[field(node(Profile, Solid))]
    pub profile: Id,
    /// A planar face to use as the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(entity(Face), of = "profile")]
    pub face: Option<Name>,
    /// How far; negative goes the other way. With `through` or `until` it is not used.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size, main, initial(10.0))]
    pub length: Scalar,
    /// Goes right through this solid.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(node(Solid), instead_of = "length")]
    pub through: Option<Id>,
    /// Ends on a face or a plane.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(instead_of = "length", called("up to"))]
    pub until: Option<Until>,
    /// Goes against the normal, so that a pocket's length can be positive.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
    /// Puts half of the length on each side of the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub symmetric: bool,
    /// How far it also goes the other way.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size, initial(10.0), called("back length"))]
    pub back: Option<Scalar>,
    /// A slanting direction, in the profile's frame. Lengths are still measured along the normal.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(direction, initial(0.0, 0.0, 1.0))]
    pub direction: Option<[Scalar; 3]>,
    /// The angle by which it widens away from the profile; negative narrows it.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Slope, initial(3.0))]
    pub taper: Option<Scalar>,
    /// The same for the other side, where that differs.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Slope, initial(3.0))]
    pub back_taper: Option<Scalar>,
}

impl Operation for Extrude {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start").sized_by("back", 0),
        FaceLabel::new(Tag::END, FaceRole::End, "end").sized_by("length", 0),
        FaceLabel::new(Tag::EXTRUDED, FaceRole::Wall, "side"),
        FaceLabel::new(Tag::EXTRUDED_BACK, FaceRole::Wall, "side"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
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
                Extent::Through { stock: stock(scope, solid)?, both_ways: self.symmetric }
            }
            (_, Some(_)) if self.symmetric => {
                return Err("it cannot be symmetric and end on a face".into());
            }
            (_, Some(until)) => {
                let (stop, offset) = (until.stop(scope)?, scope.number(&until.offset)?);
                match &stop {
                    Stop::Plane(plane)
                        if let Some(height) = stop_height(&base.frame(), plane, offset) =>
                    {
                        Extent::At(height)
                    }
                    _ => Extent::On { stop, offset },
                }
            }
            _ if self.symmetric => {
                bottom = -length / 2.0;
                Extent::At(length / 2.0)
            }
            _ => Extent::At(length),
        };
        if matches!(top, Extent::At(top) if (top - bottom).abs() < 1e-7) {
            return Err("its length is zero".into());
        }
        let shear = direction.xy() / direction.z;
        Value::solid(ExtrudePlan {
            base,
            bottom,
            top,
            sense,
            shear,
            tapers: tapers.map(f64::to_radians),
        })
    }
}

/// The height at which to stop `offset` past a plane, if it is parallel to the profile.
pub fn stop_height(profile: &Isometry3<f64>, plane: &Isometry3<f64>, offset: f64) -> Option<f64> {
    let plane = profile.inv_mul(plane);
    let height = plane.translation.z;
    ((plane * Vector3::z()).xy().norm() < 1e-9).then(|| height + offset * height.signum())
}

/// Where an extrusion ends.
#[derive(Serialize)]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Extent {
    /// At a height.
    At(f64),
    /// Past the solid `stock`, and with `both_ways` it starts before that too.
    Through { stock: Id, both_ways: bool },
    /// `offset` past a face that is not parallel to the profile, or not yet known to be.
    On { stop: Stop, offset: f64 },
}

/// An [`Extrude`], resolved. Heights are along the profile's normal.
#[derive(Serialize)]
pub struct ExtrudePlan {
    /// What is pushed.
    pub base: Base,
    /// The height at which it starts.
    pub bottom: f64,
    /// Where it ends.
    pub top: Extent,
    /// The sign of the heights that it was asked to go towards.
    pub sense: f64,
    /// How far it slides in the plane of the profile for each unit of height.
    pub shear: Vector2<f64>,
    /// Behind the profile and ahead of it, in radians.
    pub tapers: [f64; 2],
}

impl ExtrudePlan {
    /// The vector from the profile to a height.
    pub fn along(&self, height: f64) -> Vector3<f64> {
        self.base.frame() * (self.shear.push(1.0) * height)
    }

    /// The sign of the heights that it goes towards.
    fn heading(&self) -> f64 {
        if let Extent::At(top) = self.top { (top - self.bottom).signum() } else { self.sense }
    }

    fn top_carrier(&self, lookup: &dyn Lookup) -> Option<Carrier> {
        let (carrier, offset) = match &self.top {
            Extent::At(top) => return Some(self.cap(*top, self.heading())),
            Extent::On { stop: Stop::Plane(frame), offset } => (Carrier::plane(*frame), offset),
            Extent::On { stop: Stop::Face { solid, face }, offset } => {
                (lookup.located_carrier(solid, face.label())?, offset)
            }
            _ => return None,
        };
        let carrier = carrier.moved(&(self.along(self.sense).normalize() * *offset).into());
        let Base::Sketch(profile) = &self.base else { return None };
        let start = *profile.curves.first()?.polyline().first()?;
        let (height, outward) = carrier.distance(&start);
        // A plane that goes through the profile closes the wedge that lies ahead.
        let mut others = profile.curves.iter().flat_map(|curve| curve.polyline());
        let is_across = others.any(|point| {
            let (other, normal) = carrier.distance(&point);
            normal == outward && other * height <= 0.0
        });
        let faces_away =
            if is_across { outward.dot(&self.along(self.sense)) > 0.0 } else { height < 0.0 };
        Some(if faces_away { carrier } else { carrier.inverted() })
    }

    fn cap(&self, height: f64, facing: f64) -> Carrier {
        let plane = Carrier::plane(self.base.frame() * Isometry3::translation(0.0, 0.0, height));
        if facing > 0.0 { plane } else { plane.inverted() }
    }
}

impl SolidPlan for ExtrudePlan {
    fn reads(&self) -> Vec<&Id> {
        let end = match &self.top {
            Extent::At(_) => None,
            Extent::Through { stock, .. } => Some(stock),
            Extent::On { stop, .. } => stop.solid(),
        };
        self.base.reads().into_iter().chain(end).collect()
    }

    fn carrier(&self, label: &Label, lookup: &dyn Lookup) -> Option<Carrier> {
        let slope = match Tag::of(label) {
            Tag::START if matches!(self.top, Extent::Through { both_ways: true, .. }) => {
                return None;
            }
            Tag::START => return Some(self.cap(self.bottom, -self.heading())),
            Tag::END => return self.top_carrier(lookup),
            Tag::EXTRUDED_BACK => -self.tapers[0].tan(),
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
