//! A profile pushed along a straight line.

use super::prelude::*;
use super::swept::Outline;
use crate::Profile;

/// A profile pushed along its normal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extrude {
    /// The profile.
    pub profile: Id,
    /// How far; negative goes the other way.
    pub length: Scalar,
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
}

fields!(Extrude: profile, length, back, direction);

impl Operation for Extrude {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let profile = scope.profile(&self.profile)?;
        let length = scope.number(&self.length)?;
        let back = self.back.as_ref().map_or(Ok(0.0), |back| scope.number(back))?;
        let (bottom, top) =
            if self.symmetric { (-length / 2.0, length / 2.0) } else { (-back, length) };
        if (top - bottom).abs() < 1e-7 {
            return Err("its length is zero".into());
        }
        let direction = self.direction.as_ref().map(|along| scope.direction("direction", along));
        let direction = direction.transpose()?.unwrap_or_else(Vector3::z);
        if direction.z.abs() < 1e-6 {
            return Err("its direction lies in the profile's plane".into());
        }
        let sense = direction.z.signum() * if self.reverse { -1.0 } else { 1.0 };
        let shear = direction.xy() / direction.z;
        Value::solid(Prism { profile, bottom: bottom * sense, top: top * sense, shear })
    }
}

/// The heights of the two ends along the profile's normal.
#[derive(Serialize)]
struct Prism {
    profile: Arc<Profile>,
    bottom: f64,
    top: f64,
    shear: Vector2<f64>,
}

impl Plan for Prism {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let along = self.shear.push(1.0);
        let outline = Outline::new(&self.profile, &(along * self.bottom).into())?;
        let by = self.profile.frame * (along * (self.top - self.bottom));
        Ok(outline.label(&occt::prism(&outline.made.shape, &by)?, b'X', id))
    }

    fn carrier(&self, label: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        let end = |height: f64, other: f64| {
            let plane =
                Carrier::plane(self.profile.frame * Isometry3::translation(0.0, 0.0, height));
            Some(if height > other { plane } else { plane.inverted() })
        };
        match label.tag() {
            b"FB" => end(self.bottom, self.top),
            b"FT" => end(self.top, self.bottom),
            _ => {
                let section = self.profile.section(label.word()?)?;
                Some(Carrier::extruded(self.profile.frame, section, self.shear, 0.0))
            }
        }
    }
}
