//! From the encoder's output and some tokens to the odds of the next token.

use candle_core::{Device, IndexOp, Module, Result, Tensor};
use candle_nn::{LayerNorm, VarBuilder};
use rayon::prelude::*;

use super::Config;
use super::layers::{Attention, FeedForward, Memory, exponentiate, norm, project};

struct Layer {
    to_text: Attention,
    to_sound: Attention,
    feed_forward: FeedForward,
}

pub(super) struct Decoder {
    embeddings: Tensor,
    positions: Tensor,
    layers: Vec<Layer>,
    norm: LayerNorm,
    alignment_heads: Vec<(usize, usize)>,
}

impl Decoder {
    pub fn load(
        config: &Config,
        alignment_heads: Vec<(usize, usize)>,
        weights: VarBuilder,
    ) -> Result<Self> {
        let (width, heads) = (config.d_model, config.decoder_attention_heads.get());
        let layer = |index| {
            let layer = weights.pp("layers").pp(index);
            Ok(Layer {
                to_text: Attention::load(width, heads, "self_attn", &layer)?,
                to_sound: Attention::load(width, heads, "encoder_attn", &layer)?,
                feed_forward: FeedForward::load(width, config.decoder_ffn_dim, &layer)?,
            })
        };
        Ok(Self {
            embeddings: weights.get((config.vocab_size, width), "embed_tokens.weight")?,
            positions: weights
                .get((config.max_target_positions, width), "embed_positions.weight")?,
            layers: (0..config.decoder_layers).map(layer).collect::<Result<_>>()?,
            norm: norm(width, weights.pp("layer_norm"))?,
            alignment_heads,
        })
    }

    pub fn start(&self, sound: &Tensor) -> Result<Tree<'_>> {
        let sound = self.layers.iter().map(|layer| layer.to_sound.memory(sound));
        let sound = sound.collect::<Result<_>>()?;
        Ok(Tree { decoder: self, sound, text: Vec::new(), parents: Vec::new(), gazes: Vec::new() })
    }
}

/// A token's place in a [`Tree`]. They are numbered in the order they were added.
pub(crate) type Node = usize;

/// Every token tried for one utterance. Each sees only those on its way back to the root.
pub(crate) struct Tree<'a> {
    decoder: &'a Decoder,
    /// For each layer.
    sound: Vec<Memory>,
    text: Vec<Memory>,
    /// For each node.
    parents: Vec<Option<Node>>,
    gazes: Vec<Vec<Vec<f32>>>,
}

impl Tree<'_> {
    pub fn next_node(&self) -> Node {
        self.parents.len()
    }

    /// Adds tokens, each after its parent. For the last `wanted` of them, gives the probability of
    /// every token that may follow.
    pub fn grow(&mut self, new: &[(Option<Node>, u32)], wanted: usize) -> Result<Vec<Vec<f32>>> {
        let decoder = self.decoder;
        let first = self.next_node();
        self.parents.extend(new.iter().map(|&(parent, _)| parent));
        self.gazes.resize(self.parents.len(), Vec::new());
        let (mask, depths) = self.ancestry(first)?;
        let tokens = Tensor::from_iter(new.iter().map(|&(_, token)| token), &Device::Cpu)?;
        let positions = decoder.positions.index_select(&depths, 0)?;
        let mut rows = (decoder.embeddings.index_select(&tokens, 0)? + positions)?;
        for (index, layer) in decoder.layers.iter().enumerate() {
            let normed = layer.to_text.norm.forward(&rows)?;
            let memory = layer.to_text.memory(&normed)?;
            match self.text.get_mut(index) {
                Some(earlier) => *earlier = earlier.followed_by(&memory)?,
                None => self.text.push(memory),
            }
            rows = (rows + layer.to_text.attend(&normed, &self.text[index], Some(&mask))?.0)?;
            let normed = layer.to_sound.norm.forward(&rows)?;
            let (gathered, weights) = layer.to_sound.attend(&normed, &self.sound[index], None)?;
            rows = layer.feed_forward.add_to(&(rows + gathered)?)?;
            for &(_, head) in decoder.alignment_heads.iter().filter(|(at, _)| *at == index) {
                for (gaze, row) in self.gazes[first..].iter_mut().zip(weights.i(head)?.to_vec2()?) {
                    gaze.push(row);
                }
            }
        }
        let rows = decoder.norm.forward(&rows.narrow(0, new.len() - wanted, wanted)?)?;
        let mut odds = project(&rows, &decoder.embeddings)?.to_vec2::<f32>()?;
        odds.par_iter_mut().for_each(|row| {
            let share = exponentiate(row, 1.0).recip();
            row.iter_mut().for_each(|odds| *odds *= share);
        });
        Ok(odds)
    }

    /// Where in the sound each alignment head looked to choose the token after `node`.
    pub fn gaze(&self, node: Node) -> &[Vec<f32>] {
        &self.gazes[node]
    }

    /// For the nodes from `first` on: a mask that hides all but their ancestors, and their depths.
    fn ancestry(&self, first: Node) -> Result<(Tensor, Tensor)> {
        let count = self.parents.len();
        let mut mask = vec![-1e9_f32; (count - first) * count];
        let mut depths = Vec::new();
        for (node, row) in (first..).zip(mask.chunks_mut(count)) {
            let line = std::iter::successors(Some(node), |&node| self.parents[node]);
            depths.push(line.map(|ancestor| row[ancestor] = 0.0).fold(0_u32, |n, ()| n + 1) - 1);
        }
        let mask = Tensor::from_vec(mask, (count - first, count), &Device::Cpu)?;
        Ok((mask, Tensor::new(depths, &Device::Cpu)?))
    }
}
