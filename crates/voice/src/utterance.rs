//! What goes into recognition besides sound, and what comes out.

/// The sentences to listen for.
pub trait Grammar: Send {
    /// A few sentences with the grammar's style and rarer words, which bias the recogniser.
    fn sample(&self) -> &str;

    /// The same for speech of a word or two, which has no context of its own to go by.
    fn brief_sample(&self) -> &str {
        self.sample()
    }

    /// The logarithm of how much likelier than usual the sentence `text` is just now.
    fn prior(&mut self, _text: &str) -> f32 {
        0.0
    }

    /// Whether some sentence begins with `text`, whose last word may be cut short. Text comes as
    /// people write it: with capitals, punctuation and digits.
    fn can_begin(&mut self, text: &str) -> bool;

    /// If `text` is a whole sentence, any key that it shares with just those that mean the same.
    /// Doubt between two spellings of one meaning is no doubt.
    fn meaning(&mut self, text: &str) -> Option<String>;
}

/// Something that was said.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Utterance {
    /// Its words, in order; there is one at least.
    pub words: Vec<Word>,
    /// What to make of them.
    pub verdict: Verdict,
    /// From 0 to 1: how far the likeliest sentence of the grammar outweighs the others and all
    /// other talk.
    pub confidence: f32,
}

impl Utterance {
    /// The words, with spaces between.
    pub fn text(&self) -> String {
        self.words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}

/// A word and when it was said, in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// With any punctuation that follows it.
    pub text: String,
    /// When it began.
    pub start: f64,
    /// When it ended.
    pub end: f64,
}

/// Whether an utterance can be acted on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is a sentence of the grammar.
    Sure,
    /// It may be a sentence of the grammar, but another reading is too likely.
    Unsure,
    /// It is only the beginning of one.
    Unfinished,
    /// It is other talk.
    Other,
}
