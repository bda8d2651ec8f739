//! Hints for misspelt words.

/// ``; did you mean `x`?`` for the known word most like `word`, or nothing if none is close.
pub fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LONGEST_COMPARED: usize = 200;
    let word = word.to_lowercase();
    let likeness =
        |known: &str| strsim::normalized_damerau_levenshtein(&word, &known.to_lowercase());
    let short = known.into_iter().filter(|known| known.len().max(word.len()) <= LONGEST_COMPARED);
    let best = short.map(|known| (likeness(known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
    match best {
        Some((likeness, known)) if likeness >= 0.5 => format!("; did you mean `{known}`?"),
        _ => String::new(),
    }
}
