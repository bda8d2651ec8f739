//! How parts lie to each other.

use crate::error::{OrError, Result};
use crate::{Design, Error, Id};
use tugcad_model::{PartPair, Query};

/// The result of [`Design::clashes`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clashes {
    /// In the order of the parts.
    pub found: Vec<Clash>,
    /// The pairs that could not be compared, each with why.
    pub unchecked: Vec<([Id; 2], String)>,
}

/// Two parts that overlap, or are nearer than the clearance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clash {
    /// The two, in the document's order.
    pub parts: [Id; 2],
    /// The volume that they share; zero if they are only too near.
    pub volume: f64,
    /// The gap between them, if a clearance was given.
    pub distance: Option<f64>,
    /// Polylines to draw, in the world: the edges of the shared volume, or the line across the gap.
    pub outline: Vec<Vec<[f64; 3]>>,
}

impl Design {
    /// Each pair of parts that overlap, or are nearer than `clearance`. Touching is no overlap.
    pub fn clashes(&mut self, clearance: Option<f64>) -> Result<Clashes> {
        if let Some(bad) = clearance.filter(|length| !(0.0..f64::INFINITY).contains(length)) {
            return Err(Error::invalid(format!(
                "the clearance is {bad}, and must be zero or more"
            )));
        }
        let snapshot = self.inner.evaluate(Query::quick()).or_error()?;
        let result = tugcad_assembly::clashes(&snapshot, self.inner.free_evaluator(), clearance)
            .or_error()?;
        let found = result.found.into_iter().map(|clash| Clash {
            parts: clash.parts.map(Id),
            volume: clash.volume,
            distance: clash.distance,
            outline: clash
                .outline
                .into_iter()
                .map(|line| line.into_iter().map(Into::into).collect())
                .collect(),
        });
        let unchecked = result.unchecked.into_iter().map(|(parts, why)| (parts.map(Id), why));
        Ok(Clashes { found: found.collect(), unchecked: unchecked.collect() })
    }

    /// The exact least distance between two parts; zero if they touch or overlap.
    pub fn distance(&mut self, one: &str, other: &str) -> Result<f64> {
        let model = self.model()?;
        let place = |id| {
            let id = model.existing_part(id)?.id();
            Ok::<_, Error>(model.parts().iter().take_while(|part| part.id() != id).count())
        };
        let pair = PartPair {
            parts: [place(one)?, place(other)?],
            may_overlap: true,
            wants_distance: true,
        };
        let answers = self.inner.free_evaluator().compare_parts(model.snapshot.document(), &[pair]);
        let answer = answers.or_error()?.pop().unwrap_or_else(|| Err("there was no answer".into()));
        let failed =
            |why| Error::Worker(format!("`{one}` and `{other}` could not be compared: {why}"));
        Ok(answer.map_err(failed)?.distance.unwrap_or(0.0))
    }
}
