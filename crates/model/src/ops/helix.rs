//! A profile screwed along an axis, as for a spring or a thread. A side is `FS(curve,op)`.

use super::prelude::*;
use crate::{Axis, Profile};
use std::f64::consts::TAU;

/// A profile that turns about an axis as it moves along it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Fields)]
#[serde(deny_unknown_fields)]
pub struct Helix {
    /// The profile.
    #[field(node(Profile))]
    pub profile: Id,
    /// A line or an axis.
    #[field(node(Axis, Curve))]
    pub axis: Id,
    /// How far it moves in one turn.
    #[field(length, role = Spacing, initial(2.0))]
    pub pitch: Scalar,
    /// How far it moves in all.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(length, role = Size, main, initial(10.0))]
    pub height: Option<Scalar>,
    /// How often it turns, in place of a height.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(ratio, role = Size, instead_of = "height", initial(5.0))]
    pub turns: Option<Scalar>,
    /// The half angle of the cone that it winds on, positive when it widens.
    #[serde(default, skip_serializing_if = "is_default")]
    #[field(angle, role = Slope, initial(5.0), called("cone angle"))]
    pub angle: Option<Scalar>,
    /// Makes a left-handed screw.
    #[serde(default, skip_serializing_if = "is_default")]
    pub left_handed: bool,
    /// Moves against the axis.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reverse: bool,
}

impl Operation for Helix {
    const LABELS: &[FaceLabel] = &[
        FaceLabel::new(Tag::START, FaceRole::Start, "start"),
        FaceLabel::new(Tag::END, FaceRole::End, "end").sized_by("height", 0),
        FaceLabel::new(Tag::SWEPT, FaceRole::Wall, "flank"),
    ];

    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
        let (Axis { origin, direction }, pitch) =
            (scope.axis(&self.axis)?, scope.size("pitch", &self.pitch)?);
        let turns = match (&self.height, &self.turns) {
            (Some(height), None) => scope.size("height", height)? / pitch,
            (None, Some(turns)) => scope.size("turns", turns)?,
            _ => return Err("it takes a `height` or `turns`, and not both".into()),
        };
        Value::solid(HelixPlan {
            profile: scope.profile(&self.profile)?,
            axis: Axis { origin, direction: if self.reverse { -direction } else { direction } },
            pitch,
            turns,
            half_angle: scope.optional(&self.angle)?.unwrap_or(0.0).to_radians(),
            left_handed: self.left_handed,
        })
    }
}

/// A [`Helix`], resolved.
#[derive(Serialize)]
pub struct HelixPlan {
    /// What is screwed along.
    pub profile: Arc<Profile>,
    /// It points the way that the profile goes.
    pub axis: Axis,
    /// The advance in one turn.
    pub pitch: f64,
    /// How often it turns.
    pub turns: f64,
    /// Of the cone that it winds on, in radians.
    pub half_angle: f64,
    /// Whether it is a left-handed screw.
    pub left_handed: bool,
}

impl SolidPlan for HelixPlan {
    fn carrier(&self, label: &Label, _: &dyn Lookup) -> Option<Carrier> {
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
        match Tag::of(label) {
            Tag::START => Some(forward.inverted()),
            Tag::END if self.half_angle == 0.0 => {
                let rise = Isometry3::from(direction * self.pitch * self.turns);
                Some(forward.moved(&(rise * self.axis.turn(spin * self.turns))))
            }
            _ => None,
        }
    }
}
