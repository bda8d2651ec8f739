//! The free motions of a sketch, as design variables.

use super::variables::DesignVariable;
use crate::linear::RankDecomposition;
use nalgebra::DMatrix;
use tugcad_model::Slot;

/// A sketch's free motions as unit columns at right angles, over its slots.
pub(super) struct Motions(Vec<Slot>, DMatrix<f64>);

impl Motions {
    pub(super) fn new(motions: &[Vec<(Slot, f64)>]) -> Self {
        let mut slots: Vec<_> = motions.iter().flatten().map(|(slot, _)| slot.clone()).collect();
        slots.sort_unstable();
        slots.dedup();
        let mut columns = DMatrix::zeros(slots.len(), motions.len());
        for (column, motion) in motions.iter().enumerate() {
            for (slot, rate) in motion {
                columns[(slots.binary_search(slot).unwrap_or_default(), column)] = *rate;
            }
        }
        Self(slots, RankDecomposition::new(&columns, 1e-6).range)
    }

    /// Variables that span every way in which the sketch can move these slots.
    pub(super) fn variables(&self, slots: &[&Slot], most: usize) -> Vec<DesignVariable> {
        let Self(all, motions) = self;
        let rows: Vec<_> = slots.iter().filter_map(|slot| all.binary_search(slot).ok()).collect();
        let columns = match motions.ncols() > most {
            true => motions * RankDecomposition::new(&motions.select_rows(&rows), 1e-4).preimages,
            false => motions.clone(),
        };
        let variables = columns.column_iter().map(|column| {
            let rates = all.iter().cloned().zip(column.iter().map(|rate| rate / column.amax()));
            DesignVariable::new(rates.filter(|(_, rate)| rate.abs() > 1e-12).collect(), true)
        });
        variables.collect()
    }
}
