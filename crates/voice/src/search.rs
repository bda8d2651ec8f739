//! Two searches side by side: for the likeliest sentences of the grammar, and for the likeliest
//! text of any kind. The first alone would find a sentence in anything.

use crate::Grammar;
use crate::whisper::{Node, Tree, Vocabulary};

/// A transcript, whole or in the making.
#[derive(Clone, Default)]
pub(crate) struct Transcript {
    pub text: String,
    /// For each token, the node that it follows and where it starts in the text. The token that
    /// ends a whole transcript is there too.
    pub tokens: Vec<(Node, usize)>,
    /// The logarithm of its probability.
    pub score: f32,
    /// The node that holds its last token.
    tip: Node,
}

impl Transcript {
    fn then(&self, piece: &str, probability: f32) -> Self {
        let mut longer = self.clone();
        longer.tokens.push((self.tip, self.text.len()));
        longer.text.push_str(piece);
        longer.score += probability.ln();
        longer
    }

    /// Whisper is quick to end a sentence, and so "pocket this through all" becomes "pocket this".
    /// But after a true end its attention leaves the sound, the first `frames`, and after a false
    /// one it rests on the words that were left out. So a whole transcript pays for that attention.
    fn pay_for_what_is_left_out(&mut self, tree: &Tree, frames: usize) {
        let end = self.text.trim_end_matches(|c: char| !c.is_alphanumeric()).len();
        let Some(&(node, _)) = self.tokens.iter().find(|(_, start)| *start >= end) else { return };
        let heads = tree.gaze(node);
        let on_sound: f32 = heads.iter().flat_map(|head| head.iter().take(frames)).sum();
        let share = on_sound / heads.len().max(1) as f32;
        self.score -= COST_OF_ATTENTION * (share - USUAL_ATTENTION).max(0.0);
    }
}

pub(crate) struct Found {
    /// Sentences of the grammar, each with its meaning.
    pub sentences: Vec<(String, Transcript)>,
    pub free: Transcript,
}

/// A transcript with one more token, which the decoder has not seen yet.
type Step = (u32, Transcript);

/// With the free text these make eight, which cost the decoder no more than two.
const WIDTH: usize = 7;
/// A transcript is dropped when its score is this far under a whole sentence's, or the free text's.
const BEHIND_SENTENCE: f32 = 6.0;
const BEHIND_FREE: f32 = 14.0;
/// Tokens less likely than this are not tried.
const LEAST_PROBABILITY: f32 = 1e-5;
/// On the tuning voices, the share of attention on the sound is 0.38 at the median after a true end,
/// and 0.74 after a false one. That one pays five.
const USUAL_ATTENTION: f32 = 0.45;
const COST_OF_ATTENTION: f32 = 18.0;

/// The first `frames` that the tree listens to hold the sound.
pub(crate) fn search(
    tree: &mut Tree,
    frames: usize,
    vocabulary: &Vocabulary,
    grammar: &mut dyn Grammar,
    sample: &str,
    most_tokens: usize,
) -> Found {
    let prompt = vocabulary.prompt(sample);
    let chain: Vec<_> = (0_usize..).map(|node| node.checked_sub(1)).zip(prompt).collect();
    let mut odds = tree.grow(&chain, 1);
    let mut first_node = chain.len() - 1;
    let root = Transcript { tip: first_node, ..Transcript::default() };
    let mut found = Found { sentences: Vec::new(), free: root.clone() };
    let mut is_free_going = true;
    let mut beam = vec![root];
    for _ in 0..most_tokens {
        let mut choices = vec![Vec::new(); odds.len()];
        for transcript in beam.iter().chain(is_free_going.then_some(&found.free)) {
            let row = transcript.tip - first_node;
            if choices[row].is_empty() {
                choices[row] = likeliest(&odds[row], &transcript.text, vocabulary);
            }
        }
        let mut free_step = None;
        if is_free_going
            && let Some(&(token, probability)) = choices[found.free.tip - first_node].first()
        {
            found.free = found.free.then(vocabulary.text(token).unwrap_or_default(), probability);
            free_step = Some(token).filter(|&token| token != vocabulary.end);
            if free_step.is_none() {
                found.free.pay_for_what_is_left_out(tree, frames);
            }
        }
        is_free_going = free_step.is_some();

        let mut steps: Vec<Step> = Vec::new();
        let whole = found.sentences.iter().map(|(_, sentence)| sentence.score - BEHIND_SENTENCE);
        // A sentence that ends while the free text goes on may have left words out.
        let floor = whole.filter(|_| !is_free_going).fold(found.free.score - BEHIND_FREE, f32::max);
        for transcript in &beam {
            let mut taken = 0;
            for &(token, probability) in &choices[transcript.tip - first_node] {
                if taken == WIDTH || transcript.score + probability.ln() < floor {
                    break;
                }
                let piece = vocabulary.text(token).unwrap_or_default();
                let mut longer = transcript.then(piece, probability);
                if token == vocabulary.end {
                    if let Some(meaning) = grammar.meaning(&longer.text) {
                        longer.pay_for_what_is_left_out(tree, frames);
                        found.sentences.push((meaning, longer));
                    }
                } else if is_tidy(&transcript.text, piece) && grammar.can_begin(&longer.text) {
                    steps.push((token, longer));
                    taken += 1;
                }
            }
        }
        let mut steps = best_distinct(steps, floor);

        // Transcripts that are the same share a node.
        let mut new = Vec::new();
        first_node = tree.next_node();
        let free = free_step.map(|token| (token, &mut found.free));
        for (token, transcript) in steps.iter_mut().map(|(token, t)| (*token, t)).chain(free) {
            let entry = (Some(transcript.tip), token);
            let index = new.iter().position(|other| *other == entry).unwrap_or_else(|| {
                new.push(entry);
                new.len() - 1
            });
            transcript.tip = first_node + index;
        }
        if new.is_empty() {
            break;
        }
        odds = tree.grow(&new, new.len());
        beam = steps.into_iter().map(|(_, transcript)| transcript).collect();
    }
    if let Some(meaning) = grammar.meaning(&found.free.text).filter(|_| !is_free_going)
        && !found.sentences.iter().any(|(other, _)| *other == meaning)
    {
        found.sentences.push((meaning, found.free.clone()));
    }
    found
}

/// The tokens worth trying after `text`, the likeliest first.
fn likeliest(odds: &[f32], text: &str, vocabulary: &Vocabulary) -> Vec<(u32, f32)> {
    // In a short window the decoder often starts the sentence again in place of ending.
    let opening = text.split_whitespace().next().filter(|_| text.ends_with(['.', '!', '?']));
    let opening = opening.map(|word| format!(" {}", word.to_lowercase()));
    let starts_again = |piece: &str| {
        piece.len() > 1
            && opening.as_ref().is_some_and(|word| word.starts_with(&piece.to_lowercase()))
    };
    let mut tokens = vec![(vocabulary.end, odds[vocabulary.end as usize])];
    for (token, &odds) in (0..).zip(odds).filter(|&(_, &odds)| odds > LEAST_PROBABILITY) {
        match vocabulary.text(token) {
            Some(piece) if starts_again(piece) => tokens[0].1 += odds,
            Some(_) => tokens.push((token, odds)),
            None => {}
        }
    }
    tokens.sort_by(|a, b| b.1.total_cmp(&a.1));
    tokens
}

/// A grammar may ignore punctuation, and the beam would then fill up with runs of it.
fn is_tidy(text: &str, piece: &str) -> bool {
    piece.contains(char::is_alphanumeric)
        || (text.ends_with(char::is_alphanumeric) && piece.len() == 1)
        || piece == " -"
        || piece == " ."
}

/// The best steps above `floor`. Those that differ only in case and punctuation count as one, with
/// their probabilities added.
fn best_distinct(mut steps: Vec<Step>, floor: f32) -> Vec<Step> {
    let key = |text: &str| {
        let words = text.split(' ').map(|word| word.trim_end_matches([',', '.', '!', '?']));
        (words.collect::<Vec<_>>().join(" ").to_lowercase(), text.ends_with(char::is_alphanumeric))
    };
    let by_score = |a: &Step, b: &Step| b.1.score.total_cmp(&a.1.score);
    steps.sort_by(by_score);
    let mut distinct: Vec<Step> = Vec::new();
    for step in steps {
        let own = key(&step.1.text);
        match distinct.iter_mut().find(|(_, kept)| key(&kept.text) == own) {
            Some((_, kept)) => kept.score += (step.1.score - kept.score).exp().ln_1p(),
            None => distinct.push(step),
        }
    }
    distinct.retain(|(_, transcript)| transcript.score >= floor);
    distinct.sort_by(by_score);
    distinct.truncate(WIDTH);
    distinct
}
