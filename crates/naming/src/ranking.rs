//! Tells apart, by where they lie, pieces that have the same label and neighbours.
//!
//! A rank is an order along an axis and not a position, so it survives changes of size. Pieces that
//! touch are first ranked together as a cluster, because a seam splits a closed curve at whim.

use crate::{Entities, Entity};
use std::collections::HashMap;
use std::fmt;

/// Three directions in the making operation's frame, then size, then the last resort: list order.
pub(crate) const AXES: [char; 5] = ['X', 'Y', 'Z', 'S', 'N'];
const SIZE: usize = 3;
const LIST_ORDER: usize = 4;

/// A rank is trusted while its axis spreads the pieces by this share of the best axis's spread.
const TRUSTED_SPREAD: f64 = 0.25;
/// Centres closer than this share of the pieces' size are one place: meshes give them roughly.
const SAME_PLACE: f64 = 0.02;

/// `#X2/3`: the second of three bands along x. The letter is small within a cluster.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Rank {
    pub(crate) of_clusters: bool,
    pub(crate) axis: usize,
    pub(crate) place: usize,
    pub(crate) count: usize,
}

impl fmt::Display for Rank {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let axis = AXES[self.axis];
        let axis = if self.of_clusters { axis } else { axis.to_ascii_lowercase() };
        write!(out, "#{axis}{}/{}", self.place + 1, self.count)
    }
}

struct Unit {
    pieces: Vec<Entity>,
    along: [f64; 5],
}

/// The ranks that single out `wanted` among `pieces`.
pub(crate) fn ranks_of(solid: &dyn Entities, mut pieces: Vec<Entity>, wanted: Entity) -> Vec<Rank> {
    let mut ranks = Vec::new();
    while pieces.len() > 1 {
        let mut units = units_of(solid, clusters(solid, &pieces));
        let of_clusters = units.len() > 1;
        if !of_clusters {
            units = units_of(solid, singly(&pieces));
        }
        let axis = best_axis(&units);
        let mut bands = bands(units, axis);
        let count = bands.len();
        let Some(place) = bands.iter().position(|band| band.contains(&wanted)) else { break };
        pieces = bands.swap_remove(place);
        ranks.push(Rank { of_clusters, axis, place, count });
    }
    ranks
}

/// The pieces that `ranks` mean now, or none when the order has lost its meaning.
pub(crate) fn apply(solid: &dyn Entities, mut pieces: Vec<Entity>, ranks: &[Rank]) -> Vec<Entity> {
    for rank in ranks {
        let clusters = clusters(solid, &pieces);
        let is_one_cluster = clusters.len() == 1;
        let units = units_of(solid, if rank.of_clusters { clusters } else { singly(&pieces) });
        let best = best_axis(&units);
        let trusted = best == rank.axis
            || (best.max(rank.axis) < SIZE
                && spread(&units, rank.axis) >= TRUSTED_SPREAD * spread(&units, best));
        let mut bands = bands(units, rank.axis);
        if trusted && bands.len() == rank.count {
            pieces = bands.swap_remove(rank.place);
        } else if !rank.of_clusters && is_one_cluster {
            // The seams fell elsewhere, so what was named is spread over this cluster.
            return pieces;
        } else {
            return Vec::new();
        }
    }
    pieces
}

fn singly(pieces: &[Entity]) -> Vec<Vec<Entity>> {
    pieces.iter().map(|&piece| vec![piece]).collect()
}

fn clusters(solid: &dyn Entities, pieces: &[Entity]) -> Vec<Vec<Entity>> {
    let mut touching: HashMap<usize, Vec<usize>> = HashMap::new();
    for (index, &piece) in pieces.iter().enumerate() {
        for &border in solid.boundary(piece) {
            touching.entry(border).or_default().push(index);
        }
    }
    let mut taken = vec![false; pieces.len()];
    let mut clusters = Vec::new();
    for start in 0..pieces.len() {
        let (mut cluster, mut stack) = (Vec::new(), vec![start]);
        while let Some(index) = stack.pop() {
            if !std::mem::replace(&mut taken[index], true) {
                cluster.push(pieces[index]);
                let borders = solid.boundary(pieces[index]);
                stack.extend(borders.iter().filter_map(|b| touching.remove(b)).flatten());
            }
        }
        if !cluster.is_empty() {
            clusters.push(cluster);
        }
    }
    clusters
}

fn units_of(solid: &dyn Entities, groups: Vec<Vec<Entity>>) -> Vec<Unit> {
    let unit = |pieces: Vec<Entity>| {
        let (mut along, mut total) = ([0.0; 5], 0.0);
        for &piece in &pieces {
            let (center, size) = solid.place(piece);
            let weight = size.max(1e-12);
            (0..3).for_each(|axis| along[axis] += center[axis] * weight);
            total += weight;
        }
        along.iter_mut().for_each(|sum| *sum /= total);
        along[SIZE] = if pieces[0].kind == crate::Kind::Face { total.sqrt() } else { total };
        along[LIST_ORDER] = pieces[0].index as f64;
        Unit { pieces, along }
    };
    groups.into_iter().map(unit).collect()
}

fn spread(units: &[Unit], axis: usize) -> f64 {
    let values = || units.iter().map(|unit| unit.along[axis]);
    values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
}

fn best_axis(units: &[Unit]) -> usize {
    let smallest = units.iter().map(|unit| unit.along[SIZE]).fold(f64::MAX, f64::min);
    let noise = SAME_PLACE * smallest / std::f64::consts::TAU + 1e-7;
    // The small bias keeps the choice from flipping where two axes are equally good.
    let widest =
        (1..3).fold(
            0,
            |best, axis| {
                if spread(units, axis) > 1.13 * spread(units, best) { axis } else { best }
            },
        );
    [widest, SIZE].into_iter().find(|&axis| spread(units, axis) > noise).unwrap_or(LIST_ORDER)
}

/// Sorts units along an axis, and parts them at every clear gap.
fn bands(mut units: Vec<Unit>, axis: usize) -> Vec<Vec<Entity>> {
    let clear_gap = 0.11 * spread(&units, axis) / units.len() as f64;
    units.sort_by(|a, b| a.along[axis].total_cmp(&b.along[axis]));
    let mut bands: Vec<Vec<Entity>> = Vec::new();
    let mut last = f64::MIN;
    for unit in units {
        match bands.last_mut() {
            Some(band) if unit.along[axis] - last < clear_gap => band.extend(unit.pieces),
            _ => bands.push(unit.pieces),
        }
        last = unit.along[axis];
    }
    bands
}
