//! The constraints on the surfaces, linearised at one pose, and the few faces that can meet them.
//!
//! This is orthogonal matching pursuit with priorities. While a residual is left, it frees the
//! faces that could lessen it: all the blends that can, or else the one wall that helps most.

use super::constraints::Constraints;
use super::freedom::{Block, Tier};
use super::least_squares::{Column, LeastSquares};
use super::{Drive, Pose};
use crate::surface::Unknowns;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// No edit frees more unknowns than this, since the cost grows with their cube.
const MAX_UNKNOWNS: usize = 1200;
/// A block is worth freeing if it could take this share of the residual away.
const HELPS: f64 = 1e-3;

pub(super) struct System<'p, 'a> {
    pose: &'p mut Pose<'a>,
    drive: &'p Drive,
    constraints: FxHashMap<usize, Constraints>,
    residual: Vec<f64>,
    /// The site of each row.
    owners: Vec<usize>,
}

/// A step for some carriers, and the largest residual before and after it.
pub(super) struct Step {
    pub motions: BTreeMap<usize, Unknowns>,
    pub before: f64,
    pub after: f64,
    /// A face at the largest residual after it.
    pub worst: usize,
}

fn largest(residual: &[f64]) -> f64 {
    residual
        .iter()
        .fold(0.0, |most, value| if value.is_nan() { f64::MAX } else { value.abs().max(most) })
}

impl<'p, 'a> System<'p, 'a> {
    pub fn new(pose: &'p mut Pose<'a>, drive: &'p Drive) -> Self {
        Self {
            pose,
            drive,
            constraints: FxHashMap::default(),
            residual: Vec::new(),
            owners: Vec::new(),
        }
    }

    fn include(&mut self, carrier: usize) {
        for &site in &self.pose.layout.clone().of_carrier[carrier] {
            if !self.constraints.contains_key(&site) && !self.drive.slack.contains(&site) {
                let constraints = Constraints::of_site(self.pose, site);
                self.add(site, constraints);
            }
        }
    }

    fn add(&mut self, key: usize, mut constraints: Constraints) {
        constraints.first_row = self.residual.len();
        self.owners.extend(std::iter::repeat_n(key, constraints.values.len()));
        self.residual.extend(&constraints.values);
        self.constraints.insert(key, constraints);
    }

    /// The keys of the ties' constraints, which come after those of the sites.
    fn tie_keys(&self) -> std::ops::Range<usize> {
        let sites = self.pose.layout.all.len();
        sites..sites + self.drive.ties.len()
    }

    /// How the rows that are included change as a carrier moves one way.
    fn column(&self, carrier: usize, way: &Unknowns) -> Column {
        let keys = self.pose.layout.of_carrier[carrier].iter().copied().chain(self.tie_keys());
        let mut column = Vec::new();
        for constraints in keys.filter_map(|key| self.constraints.get(&key)) {
            let own = constraints.partials.iter().filter(|partials| partials.0 == carrier);
            let entries =
                (constraints.first_row..).zip(own.flat_map(|own| &own.1).map(|p| p.dot(way)));
            column.extend(entries.filter(|(_, entry)| entry.abs() > 1e-12));
        }
        column
    }

    fn free(&mut self, block: &Block, solver: &mut LeastSquares) {
        self.include(block.carrier);
        for way in &block.ways {
            solver.push(self.column(block.carrier, way), self.residual.len(), block.tier.damping());
        }
    }

    /// The step that takes the driven faces `share` of their way, and meets the constraints to
    /// `tolerance` of what they then miss by. It adds to `free` the blocks that this takes.
    pub fn solve(
        mut self,
        share: f64,
        free: &mut Vec<Block>,
        tolerance: impl Fn(f64) -> f64,
    ) -> Step {
        let mut motions = BTreeMap::new();
        for (key, tie) in self.tie_keys().zip(&self.drive.ties) {
            let constraints = Constraints::of_tie(self.pose, tie);
            self.add(key, constraints);
        }
        self.drive.motions.keys().for_each(|&carrier| self.include(carrier));
        for (&carrier, (motion, _)) in self.drive.motions.iter().filter(|_| share != 0.0) {
            motions.insert(carrier, motion * share);
            for (row, change) in self.column(carrier, &(motion * share)) {
                self.residual[row] += change;
            }
        }
        let mut solver = LeastSquares::default();
        free.iter().for_each(|block| self.free(block, &mut solver));
        let (before, known) = (largest(&self.residual), free.len());
        let tolerance = tolerance(before);
        let (mut amounts, mut left);
        loop {
            left = self.residual.clone();
            amounts = solver.solve(&mut left);
            if largest(&left) <= tolerance || solver.len() > MAX_UNKNOWNS {
                break;
            }
            let helpers = self.helpers(&left, free);
            if helpers.is_empty() {
                break;
            }
            helpers.iter().for_each(|block| self.free(block, &mut solver));
            free.extend(helpers);
        }
        if largest(&left) <= tolerance
            && let Some(fewer) = self.pruned(free, known, tolerance)
        {
            (amounts, left) = fewer;
        }
        let ways = free.iter().flat_map(|block| block.ways.iter().map(|way| (block.carrier, way)));
        for ((carrier, way), amount) in ways.zip(amounts).filter(|(_, amount)| amount.abs() > 1e-13)
        {
            *motions.entry(carrier).or_default() += way * amount;
        }
        let after = largest(&left);
        let worst = left.iter().position(|value| value.abs() >= after).map(|row| self.owners[row]);
        let carriers =
            worst.into_iter().flat_map(|key| &self.constraints[&key].partials).map(|own| own.0);
        let worst = carriers.max_by_key(|&carrier| self.pose.surface(carrier).stiffness());
        Step { motions, before, after, worst: worst.unwrap_or(0) }
    }

    /// The blocks to free next.
    fn helpers(&self, left: &[f64], free: &[Block]) -> Vec<Block> {
        let (most, norm) = (largest(left), left.iter().map(|value| value * value).sum::<f64>());
        let mut sites: Vec<_> = (0..left.len())
            .filter(|&row| left[row].abs() > 0.02 * most)
            .map(|row| self.owners[row])
            .collect();
        sites.dedup();
        let partials = sites.iter().flat_map(|site| &self.constraints[site].partials);
        let mut carriers: Vec<_> = partials.map(|(carrier, _)| *carrier).collect();
        carriers.sort_unstable();
        carriers.dedup();
        let blocks =
            carriers.into_iter().flat_map(|carrier| Block::all(self.pose, self.drive, carrier));
        let rated =
            blocks.filter(|block| !free.iter().any(|known| known.is(block))).filter_map(|block| {
                let (mut pull, mut size) = (0.0, 0.0);
                for way in &block.ways {
                    let column = self.column(block.carrier, way);
                    pull +=
                        column.iter().map(|&(row, entry)| entry * left[row]).sum::<f64>().powi(2);
                    size += column.iter().map(|(_, entry)| entry * entry).sum::<f64>();
                }
                // A face that bears on the residual only at a glancing angle would have to go far.
                let help = pull / (size + 0.05) / norm;
                (help > HELPS * HELPS).then_some((help, block))
            });
        let mut rated: Vec<_> = rated.collect();
        let best = rated.iter().map(|(help, _)| *help).fold(0.0, f64::max);
        rated.retain(|(help, _)| *help > HELPS * best);
        let Some(tier) = rated.iter().map(|(_, block)| block.tier).min() else { return Vec::new() };
        rated.retain(|(_, block)| block.tier == tier);
        if tier != Tier::Blend {
            // Of walls that help alike, the smaller moves.
            let worth = |(help, block): &(f64, Block)| {
                help / self.pose.analysis.boxes[block.carrier].diagonal().max(1e-6).sqrt()
            };
            rated.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
            rated.truncate(1 + free.len() / 40);
        }
        rated.into_iter().map(|(_, block)| block).collect()
    }

    /// Takes out of `free`, after its first `known`, the walls that turn out not to be needed.
    fn pruned(
        &mut self,
        free: &mut Vec<Block>,
        known: usize,
        tolerance: f64,
    ) -> Option<(Vec<f64>, Vec<f64>)> {
        /// Each try costs a factorisation, so large sets are left as they are.
        const MAX_WORK: usize = 600;
        let walls: Vec<_> =
            (known..free.len()).filter(|&at| free[at].tier != Tier::Blend).collect();
        if walls.len() < 2 || walls.len() * free.len() > MAX_WORK {
            return None;
        }
        let mut best = None;
        for at in walls.into_iter().rev() {
            let spare = free.remove(at);
            let mut solver = LeastSquares::default();
            free.iter().for_each(|block| self.free(block, &mut solver));
            let mut left = self.residual.clone();
            let amounts = solver.solve(&mut left);
            match largest(&left) <= tolerance {
                true => best = Some((amounts, left)),
                false => free.insert(at, spare),
            }
        }
        best
    }
}
