//! When each word of a transcript was said.

use std::ops::Range;

use crate::Word;
use crate::audio::seconds;
use crate::search::Transcript;
use crate::segmenter::Segment;
use crate::whisper::{FRAME, Tree, token_starts};

/// `frame` is the length in samples of the frames that the tree listens to.
pub(crate) fn timed_words(
    transcript: &Transcript,
    tree: &Tree,
    frame: usize,
    segment: &Segment,
) -> Vec<Word> {
    let frames = segment.is_speech.len();
    let gazes: Vec<_> = transcript.tokens.iter().map(|&(node, _)| tree.gaze(node)).collect();
    let starts = token_starts(&gazes, segment.samples.len() / frame);
    // The frame at which the first token from this place in the text on starts.
    let frame_at = |place: usize| {
        let token = transcript.tokens.iter().position(|&(_, start)| start >= place);
        token.map_or(frames, |token| starts[token] * frame / FRAME)
    };
    let mut words = Vec::new();
    let mut place: usize = 0;
    for text in transcript.text.split(' ') {
        if text.contains(char::is_alphanumeric) {
            // A word's first token holds the space before it.
            let span = frame_at(place.saturating_sub(1))..frame_at(place + text.len());
            let is_punctuated = !text.ends_with(char::is_alphanumeric);
            let span = spoken_part(span, is_punctuated, &segment.is_speech);
            let [start, end] =
                [span.start, span.end].map(|at| seconds((segment.start + at) * FRAME));
            words.push(Word { text: text.to_owned(), start, end });
        }
        place += text.len() + 1;
    }
    words
}

/// The speech in a word's share of the frames. The network counts a pause to the token after it,
/// along with the tail of the word before. So a word lies after any pause in its share, unless the
/// pause went to its own comma or full stop.
fn spoken_part(span: Range<usize>, is_punctuated: bool, is_speech: &[bool]) -> Range<usize> {
    /// More silent frames than the gap before a "t" inside a word.
    const PAUSE: usize = 8;
    let spoken: Vec<usize> = span.clone().filter(|&frame| is_speech[frame]).collect();
    let mut runs = spoken.chunk_by(|a, b| b - a <= PAUSE).filter(|run| run.len() > 1);
    let run = if is_punctuated { runs.max_by_key(|run| run.len()) } else { runs.next_back() };
    run.map_or(span, |run| run[0]..run[run.len() - 1] + 1)
}
