//! A hold on an entity, and the motion of the hand that holds it.

use crate::{Id, Name};
use nalgebra::{Quaternion, UnitQuaternion, Vector3};
use tugcad_reactivity as reactivity;

/// A face, edge or vertex, and the spot at which it is held.
#[derive(Clone, Debug, PartialEq)]
pub struct Grab(pub(crate) reactivity::Grab);

impl Grab {
    /// The part's id.
    pub fn part(&self) -> &Id {
        Id::of(&self.0.part)
    }

    /// The entity's persistent name.
    pub fn name(&self) -> &Name {
        Name::of(&self.0.name)
    }

    /// Where it is held, in the world.
    pub fn spot(&self) -> [f64; 3] {
        self.0.spot.into()
    }
}

/// How the hand has moved in the world since it took hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub(crate) shift: Vector3<f64>,
    /// The axis times the radians, which may be many revolutions.
    pub(crate) turn: Vector3<f64>,
}

impl Motion {
    /// A move with no turn.
    pub fn by(translation: [f64; 3]) -> Self {
        Self { shift: translation.into(), turn: Vector3::zeros() }
    }

    /// The same move, with a right-handed turn.
    pub fn turning(self, axis: [f64; 3], degrees: f64) -> Self {
        let axis = Vector3::from(axis).try_normalize(0.0).unwrap_or_default();
        Self { turn: axis * degrees.to_radians(), ..self }
    }

    /// The same move, with the turn of a quaternion `[x, y, z, w]`, such as a controller gives.
    pub fn rotating(self, quaternion: [f64; 4]) -> Self {
        let turn = UnitQuaternion::try_new(Quaternion::from(quaternion), 0.0);
        Self { turn: turn.map(|turn| turn.scaled_axis()).unwrap_or_default(), ..self }
    }

    pub(crate) fn of_hand(self) -> reactivity::Motion {
        reactivity::Motion {
            translation: self.shift,
            rotation: UnitQuaternion::from_scaled_axis(self.turn),
        }
    }
}
