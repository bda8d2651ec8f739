//! From the encoder's output and some tokens to the odds of the next token.

use super::Config;
use super::attention::{Attention, Memory};
use super::encoder::Sound;
use super::layers::{Dense, FeedForward, LayerNorm};
use super::matrix::{Matrix, softmax};
use super::simd::vectorized;
use super::weights::{Loaded, Weights};

struct Layer {
    to_text: Attention,
    to_sound: Attention,
    feed_forward: FeedForward,
    /// The heads of `to_sound` that follow the speech in time.
    alignment_heads: Vec<usize>,
}

pub(super) struct Decoder {
    embeddings: Dense,
    positions: Matrix,
    layers: Vec<Layer>,
    norm: LayerNorm,
}

impl Decoder {
    pub fn load(
        config: &Config,
        alignment_heads: &[(usize, usize)],
        weights: &Weights,
    ) -> Loaded<Self> {
        let (width, tokens) = (config.d_model, config.max_target_positions);
        let layer = |index| {
            let layer = weights.under("layers").under(index);
            let own_heads = alignment_heads.iter().filter(|(layer, _)| *layer == index);
            Ok(Layer {
                to_text: Attention::load(width, "self_attn", &layer)?,
                to_sound: Attention::load(width, "encoder_attn", &layer)?,
                feed_forward: FeedForward::load(width, config.decoder_ffn_dim, &layer)?,
                alignment_heads: own_heads.map(|(_, head)| *head).collect(),
            })
        };
        Ok(Self {
            embeddings: Dense::load(&[config.vocab_size, width], &weights.under("embed_tokens"))?,
            positions: weights.open("embed_positions.weight", &[tokens, width])?.read(tokens)?,
            layers: (0..config.decoder_layers).map(layer).collect::<Loaded<_>>()?,
            norm: LayerNorm::load(width, &weights.under("layer_norm"))?,
        })
    }

    pub fn start(&self, sound: Sound) -> Tree<'_> {
        let memories = self.layers.iter().map(|layer| {
            let mut memory = Memory::default();
            layer.to_sound.remember(&sound.rows, &mut memory);
            (Memory::default(), memory)
        });
        let memories = memories.collect();
        Tree { decoder: self, memories, bias: sound.bias, parents: Vec::new(), gazes: Vec::new() }
    }
}

/// A token's place in a [`Tree`]. They are numbered in the order they were added.
pub(crate) type Node = usize;

/// Every token tried for one utterance. Each sees only those on its way back to the root.
pub(crate) struct Tree<'a> {
    decoder: &'a Decoder,
    /// For each layer, of the text and of the sound.
    memories: Vec<(Memory, Memory)>,
    /// That of the [`Sound`].
    bias: Matrix,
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
    pub fn grow(&mut self, new: &[(Option<Node>, u32)], wanted: usize) -> Vec<Vec<f32>> {
        let Decoder { embeddings, positions, layers, norm } = self.decoder;
        let first = self.next_node();
        self.parents.extend(new.iter().map(|&(parent, _)| parent));
        self.gazes.resize(self.parents.len(), Vec::new());
        let (mask, depths) = self.ancestry(first);
        let mut rows = Matrix::zeros(0, positions.width);
        for (&(_, token), depth) in new.iter().zip(depths) {
            let position = positions.row(depth.min(positions.height() - 1));
            rows.values.extend(embeddings.row(token as usize).zip(position).map(|(a, b)| a + b));
        }
        for (layer, (text, sound)) in layers.iter().zip(&mut self.memories) {
            let normed = layer.to_text.norm.apply(&rows);
            layer.to_text.remember(&normed, text);
            rows.add(&layer.to_text.attend(&normed, text, &mask, &[]).0);
            let normed = layer.to_sound.norm.apply(&rows);
            let (gathered, heads) =
                layer.to_sound.attend(&normed, sound, &self.bias, &layer.alignment_heads);
            rows.add(&gathered);
            layer.feed_forward.add_to(&mut rows);
            for head in heads {
                for (gaze, row) in self.gazes[first..].iter_mut().zip(head.rows()) {
                    gaze.push(row.to_vec());
                }
            }
        }
        rows.values.drain(..(new.len() - wanted) * rows.width);
        let logits = embeddings.apply(&norm.apply(&rows));
        let mut odds: Vec<_> = logits.rows().map(<[f32]>::to_vec).collect();
        for row in &mut odds {
            vectorized(
                #[inline(always)]
                || softmax(row),
            );
        }
        odds
    }

    /// Where in the sound each alignment head looked to choose the token after `node`.
    pub fn gaze(&self, node: Node) -> &[Vec<f32>] {
        &self.gazes[node]
    }

    /// For the nodes from `first` on: a mask that hides all but their ancestors, and their depths.
    fn ancestry(&self, first: Node) -> (Matrix, Vec<usize>) {
        let count = self.parents.len();
        let mut mask = Matrix { width: count, values: vec![-1e9; (count - first) * count] };
        let mut depths = Vec::new();
        for (node, row) in (first..).zip(mask.rows_mut()) {
            let line = std::iter::successors(Some(node), |&node| self.parents[node]);
            depths.push(line.map(|ancestor| row[ancestor] = 0.0).fold(0, |n, ()| n + 1) - 1);
        }
        (mask, depths)
    }
}
