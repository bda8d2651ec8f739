//! Tries a step, checks it against its stored shape, and freezes it when nothing agrees.
//!
//! Some things are not in the file, or differ between FreeCAD's versions: which way an edge points,
//! or whether faces were merged. A translator names each such ambiguity, and when the step comes out
//! wrong it is tried again with some of them flipped.

use std::collections::VecDeque;

use tugcad_model::{Id, ProblemKind, Surface};

use super::placed_solid::PlacedSolid;
use super::{Builder, Step};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::steps;
use crate::freecad::tree::is_part_container;

const MAX_ATTEMPTS: usize = 10;
/// Each attempt that hangs costs all the time that the watchdog allows.
const MAX_HANGS: usize = 2;
/// For solids with free-form faces. It is 2e-4 of the volume; right rebuilds of real files reach 1.3e-4.
const MAX_MISFIT: f64 = 20.0;

/// Something that the file leaves open, with a likely and a less likely reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ambiguity {
    /// The step goes the other way, or its sides are swapped.
    Direction,
    /// The version that saved the file meant something else by the same properties.
    Version,
    /// Features are repeated in the order of the history, and not as listed.
    Order,
    /// Faces are merged where the file says not, or the reverse.
    Refinement,
    /// Edges of different radii are rounded at once, and not one radius after another.
    Together,
    /// The sketch's constraints do not hold in its stored geometry.
    Constraints,
}

#[derive(Default)]
pub struct Ambiguities {
    raised: Vec<Ambiguity>,
    reversed: Vec<Ambiguity>,
    /// The misfit of the last step that only nearly agreed.
    drift: f64,
}

impl<'a> Builder<'a, '_> {
    /// Notes an ambiguity, and says whether this attempt takes its less likely reading.
    pub fn is_flipped(&mut self, ambiguity: Ambiguity) -> bool {
        self.ambiguities.raised.push(ambiguity);
        self.ambiguities.reversed.contains(&ambiguity)
    }

    /// Runs `act`, and rolls back its nodes if it fails.
    pub(super) fn transaction<T>(
        &mut self,
        act: impl FnOnce(&mut Self) -> Result<T, Reason>,
    ) -> Result<T, Reason> {
        let before = self.built.clone();
        act(self).inspect_err(|_| self.built = before)
    }

    pub(super) fn build(&mut self, object: &'a Object<'a>) {
        let step = self.attempt(object, |builder| steps::translate(builder, object));
        match step.or_else(|reason| self.freeze(object, reason)) {
            Ok(step) => _ = self.steps.insert(object.name, step),
            Err(Reason { text: reason, .. }) if self.is_missed(object) => {
                self.warn(object.name, format!("left out, since {reason}"));
            }
            Err(_) => {}
        }
    }

    /// Whether the user would look for an object that gave no solid.
    fn is_missed(&self, object: &Object) -> bool {
        !is_part_container(object) && self.parts.iter().any(|part| part.name == object.name)
    }

    /// The first translation that agrees with the stored shape, or else the one that nearly does, or
    /// why the likeliest does not.
    pub(super) fn attempt(
        &mut self,
        object: &'a Object<'a>,
        translate: impl Fn(&mut Self) -> Result<Step, Reason>,
    ) -> Result<Step, Reason> {
        let before = self.built.clone();
        let mut queue = VecDeque::from([Vec::new()]);
        let (mut first_reason, mut hangs) = (None, 0);
        let mut nearest = (MAX_MISFIT, None);
        for _ in 0..MAX_ATTEMPTS {
            let Some(reversed) = queue.pop_front().filter(|_| hangs < MAX_HANGS) else { break };
            (self.ambiguities.raised, self.ambiguities.reversed) = (Vec::new(), reversed.clone());
            let tried =
                translate(self).and_then(|step| Ok((self.misfit(object, &step.solid)?, step)));
            let reason = match tried {
                // A step inherits the misfit of those before it.
                Ok((misfit, step)) if misfit.size <= 1.0 + 1.5 * self.ambiguities.drift => {
                    return Ok(step);
                }
                Ok((misfit, _)) => {
                    if misfit.is_approximate && misfit.size < nearest.0 {
                        nearest = (misfit.size, Some(reversed.clone()));
                    }
                    misfit.reason
                }
                Err(reason) => reason,
            };
            hangs += usize::from(reason.kind == Some(ProblemKind::Timeout));
            let mut raised = std::mem::take(&mut self.ambiguities.raised);
            // Faces are merged after a boolean, so that cannot be why a step's only boolean fails.
            let booleans = raised.iter().filter(|&&it| it == Ambiguity::Refinement).count();
            if booleans == 1 && reason.kind == Some(ProblemKind::Geometry) {
                raised.retain(|&ambiguity| ambiguity != Ambiguity::Refinement);
            }
            first_reason.get_or_insert(reason);
            self.built = before.clone();
            raised.sort_unstable();
            raised.dedup();
            let further = raised.into_iter().filter(|ambiguity| Some(ambiguity) > reversed.last());
            queue.extend(further.map(|ambiguity| [&reversed[..], &[ambiguity]].concat()));
        }
        if let (drift, Some(reversed)) = nearest {
            self.ambiguities = Ambiguities { raised: Vec::new(), reversed, drift };
            return self.transaction(translate);
        }
        Err(first_reason.unwrap_or_else(|| "it was not tried".into()))
    }

    fn misfit(&mut self, object: &'a Object<'a>, solid: &Id) -> Result<Misfit, Reason> {
        let ours = self.evaluate_solid(solid)?;
        match self.stored_solid(object) {
            Some(stored) => Ok(Misfit::between(&ours, &stored)),
            None if ours.solid.volume == 0.0 => Err("it makes no solid".into()),
            None => Ok(Misfit { size: 0.0, is_approximate: false, reason: "".into() }),
        }
    }
}

/// How a rebuilt solid differs from the stored one.
struct Misfit {
    /// The largest difference, as a multiple of what is allowed between exact solids.
    size: f64,
    /// Whether either has free-form faces, which each version of a kernel fits in its own way.
    is_approximate: bool,
    reason: Reason,
}

impl Misfit {
    /// Volume alone would pass a step that is mirrored or out of place, so area and centre count too.
    fn between(ours: &PlacedSolid, stored: &PlacedSolid) -> Self {
        let differs = |what: &str, ours: f64, stored: f64, tolerance: f64| {
            let text =
                format!("it rebuilds to another {what}: {ours:.8e}, and {stored:.8e} is stored");
            ((ours / stored - 1.0).abs() / tolerance, text)
        };
        let gap = (ours.center() - stored.center()).norm();
        let moved = format!("it rebuilds in another place: its centre is {gap:.3e} mm off");
        let all = [
            differs("volume", ours.solid.volume, stored.solid.volume, 1e-5),
            differs("area", ours.solid.area, stored.solid.area, 1e-4),
            (gap / (1e-5 * stored.solid.area.sqrt()), moved),
        ];
        let mut faces = ours.solid.faces.iter().chain(&stored.solid.faces);
        Self {
            size: all.iter().map(|(size, _)| size.abs()).max_by(f64::total_cmp).unwrap_or(0.0),
            is_approximate: faces
                .any(|face| matches!(face.surface, Surface::Spline | Surface::Other)),
            reason: all.iter().find(|(size, _)| *size > 1.0).unwrap_or(&all[0]).1.as_str().into(),
        }
    }
}
