//! Roughly how English text sounds.

/// Its runs of vowels, and of consonants that are easily confused.
pub(crate) fn sounds(text: &str) -> Vec<usize> {
    const KINDS: [&str; 8] = ["aeiouy", "bp", "fv", "cgkq", "jsxz", "dt", "lrw", "mn"];
    const RESPELLINGS: [(&str, &str); 9] = [
        (" mm", " millimetres"),
        (" cm", " centimetres"),
        ("igh", "i"),
        ("ph", "f"),
        ("two", "tu"),
        ("one ", "wun "),
        ("ck", "k"),
        ("ce", "se"),
        ("x", "ks"),
    ];
    let spelled = without_digits(&text.to_lowercase()).replace(['.', ',', '!', '?'], " ") + " ";
    let spelled =
        RESPELLINGS.iter().fold(spelled, |text, (written, said)| text.replace(written, said));
    let kinds = spelled.chars().filter_map(|c| KINDS.iter().position(|kind| kind.contains(c)));
    let mut sounds: Vec<_> = kinds.collect();
    sounds.dedup();
    sounds
}

/// With each numeral as it is said.
fn without_digits(text: &str) -> String {
    let (mut spelled, characters) = (String::new(), text.chars().collect::<Vec<_>>());
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let written: String = run.iter().collect();
        let digits = || run.iter().filter_map(|c| Some(in_words(c.to_digit(10)? as usize)));
        match written.parse() {
            _ if !run[0].is_ascii_digit() => spelled += &written,
            _ if spelled.ends_with('.') => {
                spelled += &format!(" point{} ", String::from_iter(digits()))
            }
            Ok(number @ ..1_000_000) => spelled += &(in_words(number) + " "),
            _ => spelled.extend(digits()),
        }
    }
    spelled
}

/// Each word has a space before it.
fn in_words(number: usize) -> String {
    const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve \
        thirteen fourteen fifteen sixteen seventeen eighteen nineteen";
    const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
    let word = |list: &str, index| format!(" {}", list.split(' ').nth(index).unwrap_or_default());
    let (head, rest) = match number {
        ..20 => (word(SMALL, number), 0),
        20..100 => (word(TENS, number / 10 - 2), number % 10),
        100..1000 => (in_words(number / 100) + " hundred", number % 100),
        _ => (in_words(number / 1000) + " thousand", number % 1000),
    };
    if rest == 0 { head } else { head + &in_words(rest) }
}

#[cfg(test)]
mod tests {
    use super::sounds;

    #[test]
    fn a_numeral_sounds_like_its_words() {
        for (written, said) in [
            ("Move 115mm.", "move one hundred fifteen millimetres"),
            ("0.25", "zero point two five"),
            ("2040 by 1", "two thousand forty by one"),
        ] {
            assert_eq!(sounds(written), sounds(said), "{written}");
        }
        assert_ne!(sounds("15"), sounds("50"));
    }
}
