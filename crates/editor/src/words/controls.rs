//! The names of the controls in hand. A hint or a message marks the place for one: `<Click> a
//! corner, or press <ok>`.

use crate::Buttons;

/// What the user works with.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Controls {
    Mouse,
    Hand { is_bare: bool, buttons: Buttons, is_heard: bool },
}

impl Controls {
    fn name(self, mark: &str) -> Option<&'static str> {
        let Self::Hand { is_bare, buttons, is_heard } = self else {
            return Some(match mark {
                "click" | "press" => "click",
                "type" => "type",
                "ok" => "Enter",
                "cancel" => "Escape",
                "next" => "Tab",
                "detach" => "Delete",
                "grip" => "Alt",
                _ => return None,
            });
        };
        // The pad has keys for what the device has no button for.
        let [next, cancel] = buttons.names().unwrap_or(["Next", "Cancel"]);
        Some(match mark {
            "click" | "press" if is_bare => "pinch",
            "click" => "pick",
            "press" => "pull the trigger",
            "type" if is_heard => "say",
            "type" => "key in",
            "ok" => "OK",
            "cancel" => cancel,
            "next" => next,
            "detach" if is_heard => "\"Take this off\"",
            "detach" => "the Detach tool",
            "grip" if is_bare => "the Move tool",
            "grip" => "the grip",
            _ => return None,
        })
    }

    /// `text` with a name in place of each mark. A mark with a capital gives one.
    pub fn fill(self, text: &str) -> String {
        let mut pieces = text.split('<');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let named = piece
                .split_once('>')
                .and_then(|(mark, rest)| Some((self.name(&mark.to_lowercase())?, rest)));
            filled += &match named {
                Some((name, rest)) if piece.starts_with(char::is_uppercase) => {
                    format!("{}{}{rest}", name[..1].to_uppercase(), &name[1..])
                }
                Some((name, rest)) => format!("{name}{rest}"),
                None => format!("<{piece}"),
            };
        }
        filled
    }
}
