//! A profile screwed along an axis, as for a spring or a thread. A side is `FS(curve,op)`.

use super::prelude::*;
use super::swept::{Outline, label_skin};
use crate::frame;
use crate::{Axis, Profile};
use std::f64::consts::TAU;

/// A profile that turns about an axis as it moves along it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Helix {
    /// The profile.
    pub profile: Id,
    /// A line or an axis.
    pub axis: Id,
    /// How far it moves in one turn.
    pub pitch: Scalar,
    /// How far it moves in all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub height: Option<Scalar>,
    /// How often it turns, in place of a height.
    #[serde(default, skip_serializing_if = "is_default")]
    pub turns: Option<Scalar>,
    /// The half angle of the cone that it winds on, positive when it widens.
    #[serde(default, skip_serializing_if = "is_default")]
    pub angle: Option<Scalar>,
    /// Makes a left-handed screw.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left_handed: bool,
    /// Moves against the axis.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

fields!(Helix: profile, axis, pitch, height, turns, angle);

impl Operation for Helix {
    fn lay_out(&self, scope: &Scope<'_>) -> Outcome<Value> {
        let (Axis { origin, direction }, pitch) =
            (scope.axis(&self.axis)?, scope.size("pitch", &self.pitch)?);
        let turns = match (&self.height, &self.turns) {
            (Some(height), None) => scope.size("height", height)? / pitch,
            (None, Some(turns)) => scope.size("turns", turns)?,
            _ => return Err("it takes a `height` or `turns`, and not both".into()),
        };
        Value::solid(Coil {
            profile: scope.profile(&self.profile)?,
            axis: Axis { origin, direction: if self.reverse { -direction } else { direction } },
            pitch,
            turns,
            half_angle: scope.optional(&self.angle)?.unwrap_or(0.0).to_radians(),
            left_handed: self.left_handed,
        })
    }
}

#[derive(Serialize)]
struct Coil {
    profile: Arc<Profile>,
    axis: Axis,
    pitch: f64,
    turns: f64,
    half_angle: f64,
    left_handed: bool,
}

impl Coil {
    /// Refuses a profile that the next turn would run into.
    fn require_room(&self, outline: &Outline, start: &Isometry3<f64>) -> Outcome<()> {
        let next = Vector3::new(self.half_angle.tan(), 0.0, 1.0) * self.pitch;
        let slab = occt::prism(&outline.shape, &(self.profile.frame * Vector3::z() * 1e-2))?.shape;
        let later = [slab.moved(&(start * next).into())];
        let overlap =
            occt::boolean(occt::Operation::Common, &slab, &later, occt::Options::default())?;
        match overlap.shape.solid_count() {
            0 => Ok(()),
            _ => Err(format!("its pitch of {} is less than its profile needs", self.pitch).into()),
        }
    }
}

impl Plan for Coil {
    fn build(&self, id: &Id, _: &[Arc<Body>], _: &Shop<'_>) -> Outcome<Body> {
        let Self { axis, pitch, turns, half_angle, left_handed, .. } = *self;
        let outline = Outline::new(&self.profile, &Isometry3::identity())?;
        let center = outline.center()?;
        let foot = axis.foot(&center);
        let out = Some(center - foot).filter(|out| out.norm() > 1e-6);
        let start = frame(foot, axis.direction, out).ok_or("its axis has no direction")?;
        if turns > 1.0 {
            self.require_room(&outline, &start)?;
        }
        // Every helix about the axis makes the same screw motion, so a centred profile takes any.
        let radius = out.map_or(pitch / TAU, |out| out.norm());
        let path =
            occt::Helix { radius, pitch, turns, half_angle, left_handed }.wire()?.moved(&start);
        let made =
            occt::sweep(&outline.shape, &path, occt::Orientation::Frenet, occt::Corner::Shear)?;
        Ok(label_skin(&made, b'S', id, |origins| {
            Some(vec![outline.source(origins.iter().find(|origin| origin.input == 0)?.item)?])
        }))
    }

    fn carrier(&self, label: &Label, _: &Lookup<'_>) -> Option<Carrier> {
        let Axis { origin, direction } = self.axis;
        let spin = if self.left_handed { -TAU } else { TAU };
        let start = *self.profile.curves.first()?.polyline().first()?;
        let heading = direction.cross(&(start - origin)) * spin + direction * self.pitch;
        let forward = Carrier::plane(self.profile.frame);
        let forward = if forward.distance(&start).1.dot(&heading) > 0.0 {
            forward
        } else {
            forward.inverted()
        };
        match label.tag() {
            b"FB" => Some(forward.inverted()),
            b"FT" if self.half_angle == 0.0 => {
                let rise = Isometry3::from(direction * self.pitch * self.turns);
                Some(forward.moved(&(rise * self.axis.turn(spin * self.turns))))
            }
            _ => None,
        }
    }
}
