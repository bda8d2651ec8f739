//! The two inner loops of the network, in the widest instructions that this processor has.
//!
//! Every version gives the same bits: whole numbers add exactly, and floats are added in one order.

// The door to the processor: code for an instruction set may be called only once that is detected.
#![allow(unsafe_code)]

use std::array::from_fn;

/// A product is worked out in tiles of this many rows and columns, which fit in registers.
pub(super) const ROWS: usize = 8;
pub(super) const COLUMNS: usize = 32;

pub(super) type Tile<T> = [[T; COLUMNS]; ROWS];
/// The weights of two neighbouring inputs, for each column of a tile.
pub(super) type WeightPairs = [[i8; 2]; COLUMNS];

/// Runs `work` with wide vectors. That holds only for what is inlined into it, so mark the closure
/// and what it calls `#[inline(always)]`.
#[inline(always)]
pub(super) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx512() {
        // SAFETY: its instructions were just detected.
        return unsafe { x86::with_avx512(work) };
    } else if x86::has_avx2() {
        // SAFETY: as above.
        return unsafe { x86::with_avx2(work) };
    }
    work()
}

/// `tile[r][c] = Σ rows[r][k] · weights[k][c]`, where each term is a dot product of two pairs.
pub(super) fn integer_tile(rows: [&[[i16; 2]]; ROWS], weights: &[WeightPairs]) -> Tile<i32> {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx512() {
        // SAFETY: its instructions were just detected.
        return unsafe { x86::integer_tile_avx512(rows, weights) };
    } else if x86::has_avx2() {
        // SAFETY: as above.
        return unsafe { x86::integer_tile_avx2(rows, weights) };
    }
    portable_integer_tile(rows, weights)
}

/// `tile[r][c] = Σ rows[r][k] · columns[k][c]`.
pub(super) fn float_tile(rows: [&[f32]; ROWS], columns: &[[f32; COLUMNS]]) -> Tile<f32> {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx512() {
        // SAFETY: its instructions were just detected.
        return unsafe { x86::float_tile_avx512(rows, columns) };
    }
    vectorized(
        #[inline(always)]
        || portable_float_tile(rows, columns),
    )
}

fn portable_integer_tile(rows: [&[[i16; 2]]; ROWS], weights: &[WeightPairs]) -> Tile<i32> {
    rows.map(|row| {
        row.iter().zip(weights).fold([0; COLUMNS], |sums, (inputs, pairs)| {
            let term = |c: usize, k: usize| i32::from(inputs[k]) * i32::from(pairs[c][k]);
            from_fn(|c| sums[c] + term(c, 0) + term(c, 1))
        })
    })
}

#[inline(always)]
fn portable_float_tile(rows: [&[f32]; ROWS], columns: &[[f32; COLUMNS]]) -> Tile<f32> {
    let mut tile = [[0.0; COLUMNS]; ROWS];
    for (out, row) in tile.iter_mut().zip(rows) {
        let mut sums = [0.0; COLUMNS];
        for (input, column) in row.iter().zip(columns) {
            for (sum, value) in sums.iter_mut().zip(column) {
                *sum += input * value;
            }
        }
        *out = sums;
    }
    tile
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{COLUMNS, ROWS, Tile, WeightPairs};

    pub fn has_avx512() -> bool {
        is_x86_feature_detected!("avx512vnni") && is_x86_feature_detected!("avx512bw")
    }

    pub fn has_avx2() -> bool {
        is_x86_feature_detected!("avx2")
    }

    #[target_feature(enable = "avx512bw")]
    pub fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[target_feature(enable = "avx2")]
    pub fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[target_feature(enable = "avx512bw,avx512vnni")]
    pub fn integer_tile_avx512(rows: [&[[i16; 2]]; ROWS], weights: &[WeightPairs]) -> Tile<i32> {
        assert!(rows.iter().all(|row| row.len() == weights.len()));
        let mut sums = [[_mm512_setzero_si512(); 2]; ROWS];
        for (k, pairs) in weights.iter().enumerate() {
            let [left, right]: [__m256i; 2] = cast(*pairs);
            let (left, right) = (_mm512_cvtepi8_epi16(left), _mm512_cvtepi8_epi16(right));
            for (sum, row) in sums.iter_mut().zip(&rows) {
                let inputs = _mm512_set1_epi32(cast(row[k]));
                sum[0] = _mm512_dpwssd_epi32(sum[0], inputs, left);
                sum[1] = _mm512_dpwssd_epi32(sum[1], inputs, right);
            }
        }
        cast(sums)
    }

    /// Two rows at a time, as there are only 16 registers.
    #[target_feature(enable = "avx2")]
    pub fn integer_tile_avx2(rows: [&[[i16; 2]]; ROWS], weights: &[WeightPairs]) -> Tile<i32> {
        let mut tile = [[[_mm256_setzero_si256(); 4]; 2]; ROWS / 2];
        for (out, [upper, lower]) in tile.iter_mut().zip(rows.as_chunks().0) {
            let mut sums = [[_mm256_setzero_si256(); 4]; 2];
            for (pairs, (upper, lower)) in weights.iter().zip(upper.iter().zip(*lower)) {
                let inputs = [_mm256_set1_epi32(cast(*upper)), _mm256_set1_epi32(cast(*lower))];
                for (quarter, pairs) in cast::<_, [__m128i; 4]>(*pairs).into_iter().enumerate() {
                    let pairs = _mm256_cvtepi8_epi16(pairs);
                    for (sum, inputs) in sums.iter_mut().zip(inputs) {
                        sum[quarter] =
                            _mm256_add_epi32(sum[quarter], _mm256_madd_epi16(inputs, pairs));
                    }
                }
            }
            *out = sums;
        }
        cast(tile)
    }

    #[target_feature(enable = "avx512bw")]
    pub fn float_tile_avx512(rows: [&[f32]; ROWS], columns: &[[f32; COLUMNS]]) -> Tile<f32> {
        assert!(rows.iter().all(|row| row.len() == columns.len()));
        let mut sums = [[_mm512_setzero_ps(); 2]; ROWS];
        for (k, column) in columns.iter().enumerate() {
            let [left, right]: [__m512; 2] = cast(*column);
            for (sum, row) in sums.iter_mut().zip(&rows) {
                let input = _mm512_set1_ps(row[k]);
                sum[0] = _mm512_add_ps(sum[0], _mm512_mul_ps(input, left));
                sum[1] = _mm512_add_ps(sum[1], _mm512_mul_ps(input, right));
            }
        }
        cast(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        let mut random = fastrand::Rng::with_seed(1);
        let inputs: [[[i16; 2]; 50]; ROWS] =
            from_fn(|_| from_fn(|_| from_fn(|_| random.i16(-8191..=8191))));
        let weights: [WeightPairs; 50] = from_fn(|_| from_fn(|_| from_fn(|_| random.i8(..))));
        let rows = inputs.each_ref().map(|row| &row[..]);
        let expected = portable_integer_tile(rows, &weights);
        assert_eq!(integer_tile(rows, &weights), expected);
        #[cfg(target_arch = "x86_64")]
        if x86::has_avx2() {
            // SAFETY: its instructions were just detected.
            assert_eq!(unsafe { x86::integer_tile_avx2(rows, &weights) }, expected);
        }

        let inputs: [[f32; 50]; ROWS] = from_fn(|_| from_fn(|_| random.f32() - 0.5));
        let columns: [[f32; COLUMNS]; 50] = from_fn(|_| from_fn(|_| random.f32() - 0.5));
        let rows = inputs.each_ref().map(|row| &row[..]);
        assert_eq!(float_tile(rows, &columns), portable_float_tile(rows, &columns));
    }
}
