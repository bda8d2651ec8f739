//! The layers that the encoder and the decoder share. Activations are matrices, a row a position.

use candle_core::{CpuStorage, InplaceOp1, Layout, Module, Result, Tensor, bail};
use candle_nn::{LayerNorm, VarBuilder};
use rayon::prelude::*;

/// A matrix and a bias. Candle's own runs its bias and its GELU on one thread, a number at a time,
/// and those then cost as much as the product.
pub(super) struct Dense {
    weights: Tensor,
    bias: Vec<f32>,
}

impl Dense {
    pub fn load(inputs: usize, outputs: usize, weights: VarBuilder) -> Result<Self> {
        Self::new(&weights.get((outputs, inputs), "weight")?, &weights)
    }

    /// `matrix` has a row for each output.
    pub fn new(matrix: &Tensor, weights: &VarBuilder) -> Result<Self> {
        let outputs = matrix.dim(0)?;
        let has_bias = weights.contains_tensor("bias");
        let bias =
            if has_bias { weights.get(outputs, "bias")?.to_vec1()? } else { vec![0.0; outputs] };
        Ok(Self { weights: matrix.clone(), bias })
    }

    pub fn apply(&self, rows: &Tensor) -> Result<Tensor> {
        self.apply_then(rows, |sum| sum)
    }

    pub fn apply_with_gelu(&self, rows: &Tensor) -> Result<Tensor> {
        self.apply_then(rows, gelu)
    }

    fn apply_then(&self, rows: &Tensor, then: impl Fn(f32) -> f32 + Sync) -> Result<Tensor> {
        let product = project(rows, &self.weights)?;
        product.inplace_op1(&EachRow(|row: &mut [f32]| {
            row.iter_mut().zip(&self.bias).for_each(|(value, bias)| *value = then(*value + bias));
        }))?;
        Ok(product)
    }
}

/// Each of `rows` times each row of `weights`.
pub(super) fn project(rows: &Tensor, weights: &Tensor) -> Result<Tensor> {
    const LANES: usize = 8;
    const FEW: usize = 128;
    let count = rows.dim(0)?;
    if !(2..=FEW).contains(&count) {
        return rows.matmul(&weights.t()?);
    }
    // The product copies its right-hand side before it starts. For a few rows that costs several
    // times the arithmetic, unless they, and not the weights, are what is copied.
    let columns = rows.pad_with_zeros(0, 0, count.next_multiple_of(LANES) - count)?.t()?;
    weights.matmul(&columns.contiguous()?)?.narrow(1, 0, count)?.t()?.contiguous()
}

/// Changes each row of a tensor that was just made, in parallel.
struct EachRow<F>(F);

impl<F: Fn(&mut [f32]) + Sync> InplaceOp1 for EachRow<F> {
    fn name(&self) -> &'static str {
        "each-row"
    }

    fn cpu_fwd(&self, storage: &mut CpuStorage, layout: &Layout) -> Result<()> {
        let (CpuStorage::F32(values), Some(&width @ 1..)) = (storage, layout.dims().last()) else {
            bail!("expected rows of f32")
        };
        values.par_chunks_mut(width).with_min_len(16).for_each(&self.0);
        Ok(())
    }
}

/// e^x for x ≤ 0, to a few parts in a million, in steps that the compiler can vectorise.
#[inline]
pub(super) fn exp_negative(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let twos = if x > -80.0 { x } else { -80.0 } * std::f32::consts::LOG2_E;
    let rounded = twos + ROUNDER;
    let r = (twos - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r / 120.0))));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// x·Φ(x), with the normal distribution's tail from Abramowitz and Stegun's formula 26.2.17.
#[inline]
fn gelu(x: f32) -> f32 {
    const SERIES: [f32; 5] = [1.330_274_5, -1.821_256, 1.781_477_9, -0.356_563_78, 0.319_381_53];
    let t = 1.0 / (1.0 + 0.231_641_9 * x.abs());
    let density = 0.398_942_3 * exp_negative(-0.5 * x * x);
    let tail = density * SERIES.iter().fold(0.0, |sum, term| (sum + term) * t);
    x * if x > 0.0 { 1.0 - tail } else { tail }
}

/// Folds eight lanes side by side, which the compiler may not do by itself with floats.
#[inline]
pub(super) fn fold_lanes(values: &[f32], start: f32, join: impl Fn(f32, f32) -> f32) -> f32 {
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes = chunks.iter().fold([start; 8], |a, b| std::array::from_fn(|i| join(a[i], b[i])));
    lanes.iter().chain(rest).fold(start, |a, &b| join(a, b))
}

/// Turns `row` into e^(scale·(x - largest)), and gives the new sum.
pub(super) fn exponentiate(row: &mut [f32], scale: f32) -> f32 {
    let largest = fold_lanes(row, f32::MIN, |a, b| if a > b { a } else { b });
    row.iter_mut().for_each(|value| *value = exp_negative(scale * (*value - largest)));
    fold_lanes(row, 0.0, |a, b| a + b)
}

pub(super) fn norm(width: usize, weights: VarBuilder) -> Result<LayerNorm> {
    candle_nn::layer_norm(width, 1e-5, weights)
}

/// What attention looks at: keys and values, each by head, position and feature.
pub(super) struct Memory {
    keys: Tensor,
    values: Tensor,
}

impl Memory {
    pub fn followed_by(&self, more: &Self) -> Result<Self> {
        let join = |old, new| Tensor::cat(&[old, new], 1);
        Ok(Self { keys: join(&self.keys, &more.keys)?, values: join(&self.values, &more.values)? })
    }
}

pub(super) struct Attention {
    pub norm: LayerNorm,
    query: Dense,
    key: Dense,
    value: Dense,
    out: Dense,
    heads: usize,
}

impl Attention {
    pub fn load(width: usize, heads: usize, name: &str, layer: &VarBuilder) -> Result<Self> {
        let dense = |part| Dense::load(width, width, layer.pp(name).pp(part));
        Ok(Self {
            norm: norm(width, layer.pp(format!("{name}_layer_norm")))?,
            query: dense("q_proj")?,
            key: dense("k_proj")?,
            value: dense("v_proj")?,
            out: dense("out_proj")?,
            heads,
        })
    }

    pub fn memory(&self, rows: &Tensor) -> Result<Memory> {
        let (keys, values) = (self.key.apply(rows)?, self.value.apply(rows)?);
        Ok(Memory { keys: self.by_head(&keys)?, values: self.by_head(&values)? })
    }

    /// What the rows gather from `memory`, and the weights by head, row and position.
    pub fn attend(
        &self,
        rows: &Tensor,
        memory: &Memory,
        mask: Option<&Tensor>,
    ) -> Result<(Tensor, Tensor)> {
        let queries = self.by_head(&self.query.apply(rows)?)?;
        let mut weights = queries.matmul(&memory.keys.t()?)?;
        if let Some(mask) = mask {
            weights = weights.broadcast_add(mask)?;
        }
        let scale = (queries.dim(2)? as f32).sqrt().recip();
        weights.inplace_op1(&EachRow(|row: &mut [f32]| {
            let share = exponentiate(row, scale).recip();
            // Tiny weights would make subnormal products, which are slow.
            row.iter_mut().for_each(|w| *w = if *w > 1e-12 { *w * share } else { 0.0 });
        }))?;
        let gathered = weights.matmul(&memory.values)?.transpose(0, 1)?.reshape(rows.shape())?;
        Ok((self.out.apply(&gathered)?, weights))
    }

    fn by_head(&self, rows: &Tensor) -> Result<Tensor> {
        rows.reshape((rows.dim(0)?, self.heads, ()))?.transpose(0, 1)?.contiguous()
    }
}

pub(super) struct FeedForward {
    norm: LayerNorm,
    widen: Dense,
    narrow: Dense,
}

impl FeedForward {
    pub fn load(width: usize, inner: usize, layer: &VarBuilder) -> Result<Self> {
        Ok(Self {
            norm: norm(width, layer.pp("final_layer_norm"))?,
            widen: Dense::load(width, inner, layer.pp("fc1"))?,
            narrow: Dense::load(inner, width, layer.pp("fc2"))?,
        })
    }

    pub fn add_to(&self, rows: &Tensor) -> Result<Tensor> {
        rows + self.narrow.apply(&self.widen.apply_with_gelu(&self.norm.forward(rows)?)?)?
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_functions_match_the_exact_ones() {
        for x in (-1200..1200).map(|step| step as f32 / 100.0) {
            let exact = 0.5 * x * (1.0 + candle_core::cpu::erf::erf_f32(x / 2f32.sqrt()));
            assert!((gelu(x) - exact).abs() < 1e-5, "gelu({x})");
            let x = -6.0 * x.abs();
            assert!((exp_negative(x) / x.exp() - 1.0).abs() < 2e-5, "exp({x})");
        }
    }
}
