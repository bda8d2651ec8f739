//! Decides between the grammar's sentences and other talk.
//!
//! Whisper expects everyday English, so it undervalues a command's rare words: "sphere" comes out
//! as "spear". A sentence is therefore given a head start on the free text, provided that the two
//! sound alike. That proviso keeps "good morning" from becoming the least unlikely command.

use crate::search::{Found, Transcript};
use crate::sounds::sounds;
use crate::{Grammar, Utterance, Verdict, Word};

/// A sentence's head start in log probability: so much, and so much more for each sound.
const HEAD_START: f32 = 2.5;
const HEAD_START_PER_SOUND: f32 = 0.25;
/// The score to beat when even the free text is very unlikely, as it is for a mumble or a noise.
const LEAST_SCORE: f32 = -6.0;
/// What a sentence pays for each sound by which it falls short of the free text.
const COST_OF_MISSING_SOUND: f32 = 0.4;
/// The share of its sounds that may differ from the free text's.
const MAX_DIFFERENT: f32 = 0.7;
/// Scores are divided by this. Whisper spreads its odds over spellings, and so seems less sure than it is.
const TEMPERATURE: f32 = 0.8;

/// The confidence at which a sentence is acted on, and that under which it is not worth showing.
const SURE: f32 = 0.65;
const DOUBTFUL: f32 = 0.2;
/// After one look and after more, a confidence this near to 0 or 1 needs no further look.
const CONVINCING: [f32; 2] = [0.05, 0.15];
/// Free text with a lower score than this was heard too badly for one look to prove much.
const GARBLED: f32 = -2.5;

/// A meaning that some look found.
struct Reading {
    meaning: String,
    words: Vec<Word>,
    /// The weighted sum of its probabilities in each look.
    support: f32,
}

#[derive(Default)]
pub(crate) struct Judge {
    readings: Vec<Reading>,
    /// What the first look heard with no grammar.
    free: Vec<Word>,
    was_garbled: bool,
    looks: usize,
    weight: f32,
}

impl Judge {
    /// Takes in what one look at the utterance found.
    pub fn weigh(
        &mut self,
        found: &Found,
        weight: f32,
        grammar: &mut dyn Grammar,
        words: impl Fn(&Transcript) -> Vec<Word>,
    ) {
        self.looks += 1;
        self.weight += weight;
        // Whisper learnt from subtitles, and writes a sound that is no speech as "(bell)".
        if found.free.text.trim_start().starts_with(['(', '[', '*']) {
            return;
        }
        let free = sounds(&found.free.text);
        let head_start = HEAD_START + HEAD_START_PER_SOUND * free.len() as f32;
        let is_sentence = grammar.meaning(&found.free.text).is_some();
        let start = found.free.text.trim_end_matches(['.', ',', '!', '?']).to_lowercase() + " ";
        let mut weighed = Vec::new();
        for (meaning, sentence) in &found.sentences {
            let own = sounds(&sentence.text);
            let different = strsim::generic_levenshtein(&own, &free) as f32;
            if different <= MAX_DIFFERENT * own.len().max(free.len()) as f32 {
                let cost = COST_OF_MISSING_SOUND * free.len().saturating_sub(own.len()) as f32;
                // The head start is for words that were misheard, and not for words left unsaid.
                let is_completion =
                    !is_sentence && sentence.text.to_lowercase().starts_with(&start);
                let cost = if is_completion { head_start } else { cost };
                let score = sentence.score + grammar.prior(&sentence.text) - cost;
                weighed.push((((score - found.free.score) / TEMPERATURE).exp(), meaning, sentence));
            }
        }
        weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_expected = is_sentence && grammar.prior(&found.free.text) >= 0.0;
        let rival = if is_expected { f32::MIN } else { found.free.score - HEAD_START };
        let rival = rival.max(LEAST_SCORE) - HEAD_START_PER_SOUND * free.len() as f32;
        let other = ((rival - found.free.score) / TEMPERATURE).exp();
        let total = other + weighed.iter().map(|(odds, ..)| odds).sum::<f32>();
        for (odds, meaning, sentence) in weighed {
            let support = weight * odds / total;
            match self.readings.iter_mut().find(|reading| reading.meaning == *meaning) {
                Some(reading) => reading.support += support,
                None => {
                    let (meaning, words) = (meaning.clone(), words(sentence));
                    self.readings.push(Reading { meaning, words, support });
                }
            }
        }
        self.readings.sort_by(|a, b| b.support.total_cmp(&a.support));
        if self.looks == 1 {
            self.free = words(&found.free);
            // "Sixty by forty" that is heard as "65 40" is one likely word from a wrong command.
            let has_number = found.free.text.contains(|c: char| c.is_ascii_digit());
            self.was_garbled = !is_sentence && (has_number || found.free.score < GARBLED);
        }
    }

    pub fn is_convinced(&self) -> bool {
        let doubt = self.confidence().min(1.0 - self.confidence());
        if self.looks == 1 {
            !self.was_garbled && doubt < CONVINCING[0]
        } else {
            doubt < CONVINCING[1]
        }
    }

    /// `None` if no words were heard.
    pub fn conclude(mut self, grammar: &mut dyn Grammar) -> Option<Utterance> {
        let confidence = self.confidence();
        let mut utterance = Utterance { words: self.free, verdict: Verdict::Other, confidence };
        if confidence >= DOUBTFUL {
            utterance.words = self.readings.swap_remove(0).words;
            utterance.verdict = if confidence >= SURE { Verdict::Sure } else { Verdict::Unsure };
        } else if grammar.meaning(&utterance.text()).is_some() {
            utterance.verdict = Verdict::Unsure;
        } else if grammar.can_begin(&format!("{} ", utterance.text())) {
            utterance.verdict = Verdict::Unfinished;
        }
        (!utterance.words.is_empty()).then_some(utterance)
    }

    fn confidence(&self) -> f32 {
        self.readings.first().map_or(0.0, |best| (best.support / self.weight).min(1.0))
    }
}
