//! Moves a solid by its location, in whatever frame that is given.

use super::Held;
use super::numbers::slots_of;
use nalgebra::{Isometry3, Vector3};
use tugcad_model::{Id, Location, ResolvedModel, Slot, Target};

/// The location of one solid within a held part.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Placing {
    solid: Id,
    /// From the frame that the location is given in to the world.
    frame: Isometry3<f64>,
    /// The location's own motion, in that frame.
    start: Isometry3<f64>,
}

impl Placing {
    pub(super) fn new(resolved: &ResolvedModel, held: &Held, solid: &Id) -> Option<Self> {
        let plane = resolved.document().node(solid)?.location.plane.as_ref();
        let plane = plane.map_or(Some(Isometry3::identity()), |plane| resolved.plane(plane))?;
        let start = plane.inv_mul(&resolved.location(solid)?);
        Some(Self { solid: solid.clone(), frame: held.frame_of(resolved, solid)? / start, start })
    }

    fn target(&self, field: &str) -> Target {
        Target::field(&self.solid, &format!("location.{field}"))
    }

    /// The slots of its translation, each with the direction in the world that it moves along.
    pub(super) fn axes(&self) -> [(Slot, Vector3<f64>); 3] {
        let translation = self.target("translation");
        [0, 1, 2].map(|axis| (translation.slot(axis), self.frame * Vector3::ith(axis, 1.0)))
    }

    /// All its slots.
    pub(super) fn slots(&self, resolved: &ResolvedModel) -> Vec<Slot> {
        let fields = ["translation", "degrees", "axis"].into_iter();
        fields.flat_map(|field| slots_of(resolved, &self.target(field))).collect()
    }

    /// The values that move the solid by a motion of the world.
    pub(super) fn moved(
        &self,
        resolved: &ResolvedModel,
        motion: &Isometry3<f64>,
    ) -> Vec<(Slot, f64)> {
        let location = Location::from(self.frame.inv_mul(&(motion * self.frame)) * self.start);
        let number = |scalar: &tugcad_model::Scalar| scalar.number().unwrap_or_default();
        let three = |field, values: [f64; 3]| {
            let target = self.target(field);
            (0..3).map(move |axis| (target.slot(axis), values[axis]))
        };
        let mut values: Vec<_> =
            three("translation", location.translation.each_ref().map(number)).collect();
        if motion.rotation.angle() < 1e-12 {
            return values;
        }
        let (axis, mut degrees) = (location.axis.each_ref().map(number), number(&location.degrees));
        let stored =
            [0, 1, 2].map(|at| resolved.slot(&self.target("axis").slot(at)).unwrap_or(0.0));
        // The stored axis stays where it can, so that a turn about it changes one number.
        match Vector3::from(stored)
            .try_normalize(0.0)
            .map(|stored| stored.dot(&Vector3::from(axis)))
        {
            Some(along) if along.abs() > 1.0 - 1e-12 => {
                let before = resolved.slot(&self.target("degrees").slot(0)).unwrap_or_default();
                degrees *= along.signum();
                degrees += 360.0 * ((before - degrees) / 360.0).round();
            }
            _ if degrees == 0.0 => {}
            _ => values.extend(three("axis", axis)),
        }
        values.push((self.target("degrees").slot(0), degrees));
        values
    }
}
