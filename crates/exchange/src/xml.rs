//! Writing XML by hand.

/// Text as it may stand in a quoted attribute. Some readers of 3MF know only the named entities, so
/// control characters become spaces.
pub(crate) fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    let text = text.replace(|sign| matches!(sign, '\0'..' ' | '\u{fffe}' | '\u{ffff}'), " ");
    entities.iter().fold(text, |text, (sign, entity)| text.replace(*sign, entity))
}
