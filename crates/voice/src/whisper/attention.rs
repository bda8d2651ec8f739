//! Attention: softmax(q·k/√64 + bias)·v, for each head.

use std::array::from_fn;

use rayon::prelude::*;

use super::layers::{Dense, LayerNorm};
use super::matrix::{Matrix, softmax};
use super::simd::{COLUMNS, ROWS, float_tile, vectorized};
use super::weights::{Loaded, Weights};

/// The features of one head, in a Whisper of any size.
pub(super) const HEAD: usize = 64;

/// What attention looks at.
#[derive(Default)]
pub(super) struct Memory {
    heads: Vec<HeadMemory>,
    positions: usize,
}

/// Keys and values as the columns of tiles.
#[derive(Default)]
struct HeadMemory {
    /// By group of positions, feature, and position in the group.
    keys: Vec<[[f32; COLUMNS]; HEAD]>,
    /// By group of features, position, and feature in the group.
    values: [Vec<[f32; COLUMNS]>; HEAD / COLUMNS],
}

pub(super) struct Attention {
    pub norm: LayerNorm,
    query: Dense,
    key: Dense,
    value: Dense,
    out: Dense,
}

impl Attention {
    pub fn load(width: usize, name: &str, layer: &Weights) -> Loaded<Self> {
        let dense = |part| Dense::load(&[width, width], &layer.under(name).under(part));
        Ok(Self {
            norm: LayerNorm::load(width, &layer.under(format!("{name}_layer_norm")))?,
            query: dense("q_proj")?,
            key: dense("k_proj")?,
            value: dense("v_proj")?,
            out: dense("out_proj")?,
        })
    }

    /// Adds a position to `memory` for each row.
    pub fn remember(&self, rows: &Matrix, memory: &mut Memory) {
        let (keys, values) = (self.key.apply(rows), self.value.apply(rows));
        let first = memory.positions;
        memory.positions += rows.height();
        memory.heads.resize_with(rows.width / HEAD, HeadMemory::default);
        for (head, start) in memory.heads.iter_mut().zip((0..).step_by(HEAD)) {
            head.keys.resize(memory.positions.div_ceil(COLUMNS), [[0.0; COLUMNS]; HEAD]);
            for (position, (key, value)) in (first..).zip(keys.rows().zip(values.rows())) {
                for (feature, key) in head.keys[position / COLUMNS].iter_mut().zip(&key[start..]) {
                    feature[position % COLUMNS] = *key;
                }
                for (group, value) in head.values.iter_mut().zip(value[start..].as_chunks().0) {
                    group.push(*value);
                }
            }
        }
    }

    /// What the rows gather from `memory`, and the weights of the `watched` heads. `bias` is by row
    /// and position; its last row also serves any further ones.
    pub fn attend(
        &self,
        rows: &Matrix,
        memory: &Memory,
        bias: &Matrix,
        watched: &[usize],
    ) -> (Matrix, Vec<Matrix>) {
        let queries = self.query.apply(rows);
        let heads = memory.heads.par_iter().enumerate().map(|(index, head)| {
            vectorized(
                #[inline(always)]
                || head.attend(&queries, index, bias, watched.contains(&index)),
            )
        });
        let (heads, weights): (Vec<_>, Vec<_>) = heads.unzip();
        let mut gathered =
            Matrix { width: rows.width, values: Vec::with_capacity(rows.values.len()) };
        for row in 0..rows.height() {
            heads.iter().for_each(|head| gathered.values.extend(head.row(row)));
        }
        (self.out.apply(&gathered), weights.into_iter().flatten().collect())
    }
}

impl HeadMemory {
    #[inline(always)]
    fn attend(
        &self,
        queries: &Matrix,
        head: usize,
        bias: &Matrix,
        is_watched: bool,
    ) -> (Matrix, Option<Matrix>) {
        let (count, positions) = (queries.height(), bias.width);
        let mut gathered = Matrix::zeros(count.next_multiple_of(ROWS), HEAD);
        let mut weights = Matrix::zeros(ROWS, self.keys.len() * COLUMNS);
        let mut watched = is_watched.then(|| Matrix::zeros(0, positions));
        for (out, first) in gathered.values.chunks_mut(ROWS * HEAD).zip((0..).step_by(ROWS)) {
            let rows =
                from_fn(|row| &queries.row((first + row).min(count - 1))[head * HEAD..][..HEAD]);
            for (keys, start) in self.keys.iter().zip((0..).step_by(COLUMNS)) {
                for (row, products) in weights.rows_mut().zip(&float_tile(rows, keys)) {
                    row[start..][..COLUMNS].copy_from_slice(products);
                }
            }
            for (index, row) in (first..count).zip(weights.rows_mut()) {
                let row = &mut row[..positions];
                for (weight, bias) in row.iter_mut().zip(bias.row(index.min(bias.height() - 1))) {
                    *weight = *weight / (HEAD as f32).sqrt() + bias;
                }
                softmax(row);
                if let Some(watched) = &mut watched {
                    watched.values.extend_from_slice(row);
                }
            }
            let rows = from_fn(|row| &weights.row(row)[..positions]);
            for (values, start) in self.values.iter().zip((0..).step_by(COLUMNS)) {
                for (row, sums) in out.chunks_mut(HEAD).zip(&float_tile(rows, values)) {
                    row[start..][..COLUMNS].copy_from_slice(sums);
                }
            }
        }
        (gathered, watched)
    }
}
