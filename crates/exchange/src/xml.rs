//! Writing XML by hand.

/// Text as it may stand in a quoted attribute. Characters that XML forbids are left out.
pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for sign in text.chars() {
        match sign {
            '<' | '>' | '&' | '"' | '\'' | '\n' | '\r' | '\t' => {
                escaped += &format!("&#{};", u32::from(sign))
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {}
            _ => escaped.push(sign),
        }
    }
    escaped
}
