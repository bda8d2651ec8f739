//! Where a sketch's constraints disagree with its stored curves, the curves win.

use rustc_hash::FxHashSet;
use tugcad_model::{Id, Op, ResolvedModel};

use super::STRAY;
use super::builder::SketchBuilder;
use crate::freecad::build::Ambiguity;
use crate::freecad::error::Reason;

/// A point that solving moves by less than this cannot change how a step compares.
const STILL: f64 = 1e-9;

impl SketchBuilder<'_, '_, '_> {
    /// Suppresses as few constraints as it takes for solving to leave the curves where they are.
    /// Returns whether that is none.
    pub fn verify(&mut self) -> Result<bool, Reason> {
        let mut suppressed = Vec::new();
        for round in 0..3 {
            self.rules.retain(|id| self.builder.node(id).is_some_and(|node| !node.suppressed));
            if self.rules.is_empty() {
                break;
            }
            let resolved = self.builder.resolved()?;
            let mut wrong = self.unmet(&resolved);
            if wrong.is_empty() {
                wrong.extend(
                    self.rules
                        .iter()
                        .filter(|id| {
                            resolved.problem(id).is_some() || self.has_strayed(id, &resolved)
                        })
                        .cloned(),
                );
            }
            let drift = self.points.values().map(|id| drift(id, &resolved)).fold(0.0, f64::max);
            if wrong.is_empty()
                && (drift < STILL
                    || (drift < STRAY && !self.builder.is_flipped(Ambiguity::Constraints)))
            {
                break;
            }
            if wrong.is_empty() || round == 2 {
                wrong = self.rules.clone();
            }
            wrong.iter().for_each(|id| self.builder.edit(id, |node| node.suppressed = true));
            suppressed.extend(wrong);
        }
        if let Some(first) = suppressed.first() {
            let which = match suppressed.len() {
                1 => format!("{first} is"),
                count => format!("{first} and {} more are", count - 1),
            };
            let message =
                format!("its constraints disagree with its stored curves, so {which} suppressed");
            self.builder.warn(self.object.name, message);
        }
        Ok(suppressed.is_empty())
    }

    fn unmet(&self, resolved: &ResolvedModel) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let sketches = self.rules.iter().filter_map(|id| resolved.sketch(id));
        let sketches = sketches.filter(|sketch| seen.insert(sketch.members().next()));
        sketches
            .flat_map(|sketch| sketch.unmet(STRAY))
            .filter(|id| self.rules.contains(id))
            .cloned()
            .collect()
    }

    /// Whether this is an external whose source is not where the file has it.
    fn has_strayed(&self, rule: &Id, resolved: &ResolvedModel) -> bool {
        let Some(Op::External(external)) = self.builder.node(rule).map(|node| &node.op) else {
            return false;
        };
        let inputs = self.builder.node(&external.of).map(|node| node.inputs()).unwrap_or_default();
        inputs.into_iter().chain([&external.of]).any(|id| drift(id, resolved) > STRAY)
    }
}

/// How far solving has moved a point.
fn drift(id: &Id, resolved: &ResolvedModel) -> f64 {
    let Some(Op::Point(point)) = resolved.document().node(id).map(|node| &node.op) else {
        return 0.0;
    };
    let stored = point.at.each_ref().map(|scalar| scalar.number().unwrap_or_default());
    resolved.point(id).map_or(0.0, |solved| (solved.at - nalgebra::Point2::from(stored)).norm())
}
