//! Tries a step, checks it against its stored shape, and freezes it when nothing agrees.
//!
//! Some things are not in the file, or differ between FreeCAD's versions: which way an edge points,
//! or whether faces were merged. A translator names each such ambiguity, and when the step comes out
//! wrong it is tried again with some of them flipped.

use std::collections::VecDeque;

use tugcad_model::ops::Imported;
use tugcad_model::{Id, Op};

use super::placed_solid::PlacedSolid;
use super::{Builder, Step, Tool};
use crate::freecad::error::Reason;
use crate::freecad::file::Object;
use crate::freecad::steps;
use crate::freecad::tree::{is_part_container, makes_solid};

const MAX_ATTEMPTS: usize = 10;
/// Each attempt that hangs costs all the time that the watchdog allows.
const MAX_HANGS: usize = 2;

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
    /// The sketch's constraints do not hold in its stored geometry.
    Constraints,
}

#[derive(Default)]
pub struct Ambiguities {
    raised: Vec<Ambiguity>,
    reversed: Vec<Ambiguity>,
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

    /// The first translation that agrees with the stored shape, or why the likeliest does not.
    fn attempt(
        &mut self,
        object: &'a Object<'a>,
        translate: impl Fn(&mut Self) -> Result<Step, Reason>,
    ) -> Result<Step, Reason> {
        let before = self.built.clone();
        let mut queue = VecDeque::from([Vec::new()]);
        let (mut first_reason, mut hangs) = (None, 0);
        for _ in 0..MAX_ATTEMPTS {
            let Some(reversed) = queue.pop_front().filter(|_| hangs < MAX_HANGS) else { break };
            self.ambiguities = Ambiguities { raised: Vec::new(), reversed };
            match translate(self).and_then(|step| self.check(object, &step.solid).map(|()| step)) {
                Ok(step) => return Ok(step),
                Err(reason) => {
                    hangs += usize::from(reason.kind == Some(tugcad_model::ProblemKind::Timeout));
                    first_reason.get_or_insert(reason);
                }
            }
            self.built = before.clone();
            let Ambiguities { mut raised, reversed } = std::mem::take(&mut self.ambiguities);
            raised.sort_unstable();
            raised.dedup();
            let further = raised.into_iter().filter(|ambiguity| Some(ambiguity) > reversed.last());
            queue.extend(further.map(|ambiguity| [&reversed[..], &[ambiguity]].concat()));
        }
        Err(first_reason.unwrap_or_else(|| "it was not tried".into()))
    }

    fn check(&mut self, object: &'a Object<'a>, solid: &Id) -> Result<(), Reason> {
        let ours = self.evaluate_solid(solid)?;
        match self.stored_solid(object) {
            Some(stored) => compare(&ours, &stored),
            None if ours.solid.volume == 0.0 => Err("it makes no solid".into()),
            None => Ok(()),
        }
    }

    fn freeze(&mut self, object: &'a Object<'a>, reason: Reason) -> Result<Step, Reason> {
        let base = self.file.tree.base(object).and_then(|base| self.steps.get(base.name));
        let base = base.map(|step| step.solid.clone());
        if self.holds_solid(object) != Some(true) {
            self.require_entry(object);
            // FreeCAD itself could not compute it, so what came before goes on.
            let base = base.ok_or_else(|| format!("it has no stored solid and {}", reason.text))?;
            self.warn(
                object.name,
                format!("skipped, since it has no stored solid and {}", reason.text),
            );
            return Ok(base.into());
        }
        if base.is_some() {
            let only_tool = |builder: &mut Self| {
                let tool = builder.stored_tool(object, "", &reason)?;
                steps::apply(builder, object, tool)
            };
            if let Ok(step) = self.attempt(object, only_tool) {
                return Ok(step);
            }
        }
        let solid = self.add_stored(object, "Shape", "", &reason)?;
        let tools = self.stored_tool(object, "tool", &reason).into_iter().collect();
        self.supersede(object);
        Ok(Step { solid, tools })
    }

    /// What a feature added or took away, as stored. Freezing only that keeps earlier steps live.
    fn stored_tool(
        &mut self,
        object: &'a Object<'a>,
        suffix: &str,
        reason: &Reason,
    ) -> Result<Tool, Reason> {
        let property =
            ["AddSubShape", "AddShape", "SubShape"].into_iter().find(|name| object.has(name));
        let (property, adds) = property.zip(steps::adds(object)).ok_or("it has no tool")?;
        let solid = self.add_stored(object, property, suffix, reason)?;
        self.edit(&solid, |node| node.location = object.placement("Placement").into());
        Ok(Tool { solid, adds })
    }

    fn add_stored(
        &mut self,
        object: &'a Object<'a>,
        property: &str,
        suffix: &str,
        reason: &Reason,
    ) -> Result<Id, Reason> {
        let brep = self.stored_shape(object, property).ok_or("it has no stored shape")?;
        self.add_plain(
            object,
            suffix,
            Op::Imported(Imported { reason: Some(reason.text.clone()), brep }),
        )
    }

    fn supersede(&mut self, frozen: &Object<'a>) {
        let mut earlier = self.file.tree.consumed(frozen);
        while let Some(object) = earlier.pop() {
            if makes_solid(object) && self.superseded.insert(object.name) {
                earlier.extend(self.file.tree.consumed(object));
            }
        }
    }
}

/// Volume alone would pass a step that is mirrored or out of place, so area and centre count too.
fn compare(ours: &PlacedSolid, stored: &PlacedSolid) -> Result<(), Reason> {
    let differs = |what: &str, ours: f64, stored: f64, tolerance: f64| {
        if (ours - stored).abs() <= tolerance * stored.abs() {
            return Ok(());
        }
        Err(format!("it rebuilds to another {what}: {ours:.8e}, and {stored:.8e} is stored"))
    };
    differs("volume", ours.solid.volume, stored.solid.volume, 1e-5)?;
    differs("area", ours.solid.area, stored.solid.area, 1e-4)?;
    let gap = (ours.center() - stored.center()).norm();
    if gap > 1e-5 * stored.solid.area.sqrt() {
        return Err(format!("it rebuilds in another place: its centre is {gap:.3e} mm off").into());
    }
    Ok(())
}
