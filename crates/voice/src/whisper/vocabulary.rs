//! Text to tokens and back, for ASCII: all that English commands need.

use std::collections::HashMap;

use serde::Deserialize;

/// The parts of `tokenizer.json` that matter here.
#[derive(Deserialize)]
pub(super) struct TokenizerFile {
    added_tokens: Vec<Special>,
    model: Pieces,
}

#[derive(Deserialize)]
struct Special {
    id: u32,
    content: String,
}

#[derive(Deserialize)]
struct Pieces {
    vocab: HashMap<String, u32>,
}

pub(crate) struct Vocabulary {
    tokens: HashMap<String, u32>,
    texts: HashMap<u32, String>,
    before_sample: u32,
    /// Asks for an English transcript with no timestamps.
    task: Vec<u32>,
    pub end: u32,
}

impl Vocabulary {
    pub(super) fn new(
        file: TokenizerFile,
        is_multilingual: bool,
        size: usize,
    ) -> Result<Self, String> {
        let special = |name: &str| {
            let token = file.added_tokens.iter().find(|t| t.content == format!("<|{name}|>"));
            token
                .map(|token| token.id)
                .filter(|id| (*id as usize) < size)
                .ok_or(format!("it lacks Whisper's token <|{name}|>"))
        };
        let language: &[&str] = if is_multilingual { &["en", "transcribe"] } else { &[] };
        let task = [&["startoftranscript"], language, &["notimestamps"]].concat();
        let end = special("endoftext")?;
        // The file writes a space as Ġ.
        let pieces = file.model.vocab.iter().map(|(text, &token)| (text.replace('Ġ', " "), token));
        let tokens: HashMap<_, _> =
            pieces.filter(|(text, id)| text.is_ascii() && *id < end).collect();
        Ok(Self {
            texts: tokens.iter().map(|(text, &token)| (token, text.clone())).collect(),
            tokens,
            before_sample: special("startofprev")?,
            task: task.into_iter().map(special).collect::<Result<_, _>>()?,
            end,
        })
    }

    /// `None` for a control token, or one that is not ASCII.
    pub fn text(&self, token: u32) -> Option<&str> {
        self.texts.get(&token).map(String::as_str)
    }

    /// The tokens that start a transcript, as though `sample` had just been said.
    pub fn prompt(&self, sample: &str) -> Vec<u32> {
        let words = sample.split_whitespace().flat_map(|word| self.encode(&format!(" {word}")));
        let mut prompt: Vec<u32> = words.collect();
        if !prompt.is_empty() {
            prompt.insert(0, self.before_sample);
        }
        prompt.extend(&self.task);
        prompt
    }

    /// Byte-pair encoding. A token's number is also the rank of the merge that makes it.
    fn encode(&self, word: &str) -> Vec<u32> {
        let mut pieces: Vec<String> = word.chars().map(String::from).collect();
        loop {
            let rank = |at: usize| Some((self.tokens.get(&pieces[at..at + 2].concat())?, at));
            let Some((_, at)) = (0..pieces.len() - 1).filter_map(rank).min() else { break };
            let second = pieces.remove(at + 1);
            pieces[at].push_str(&second);
        }
        pieces.iter().filter_map(|piece| self.tokens.get(piece).copied()).collect()
    }
}
