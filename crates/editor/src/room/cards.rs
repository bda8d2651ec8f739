//! The cards of buttons: the menu, the number pad and the keyboard.

use nalgebra::{Isometry3, Vector2};

use crate::scene::{Card, CardButton, Effect, PaletteButton};
use crate::{Action, Key};

const GAP: f64 = 0.002;
const CAPTION_HEIGHT: f64 = 0.018;
const MENU_COLUMNS: usize = 5;
/// The tab of the tools that suit the selection.
pub const FOR_SELECTION: &str = "For this";

pub fn button(label: impl Into<String>, effect: Effect) -> CardButton {
    CardButton {
        label: label.into(),
        icon: String::new(),
        help: String::new(),
        is_tab: matches!(effect, Effect::Tab(_)),
        effect,
        center: Vector2::zeros(),
        size: Vector2::zeros(),
        hovered: false,
        active: false,
    }
}

impl From<&PaletteButton> for CardButton {
    fn from(entry: &PaletteButton) -> Self {
        // The brackets at the end of a tooltip name a key.
        let help = entry.help.split(" (").next().unwrap_or_default().to_owned();
        let effect = Effect::Act(entry.action.clone());
        Self {
            help,
            icon: entry.icon.clone(),
            active: entry.active,
            ..button(entry.label.clone(), effect)
        }
    }
}

/// Rows of buttons, each with its height. A row of `count` columns shares out the whole width.
fn card(width: f64, caption: String, rows: Vec<(f64, usize, Vec<CardButton>)>) -> Card {
    let top = if caption.is_empty() { 0.0 } else { CAPTION_HEIGHT };
    let height = top + rows.iter().map(|(height, ..)| height).sum::<f64>();
    let (mut buttons, mut y) = (Vec::new(), height / 2.0 - top);
    for (row_height, count, row) in rows {
        let cell = Vector2::new(width / count as f64, row_height);
        buttons.extend(row.into_iter().zip(0..).map(|(button, column)| CardButton {
            center: Vector2::new(
                (f64::from(column) + 0.5) * cell.x - width / 2.0,
                y - cell.y / 2.0,
            ),
            size: cell.add_scalar(-GAP),
            ..button
        }));
        y -= row_height;
    }
    let size = Vector2::new(width, height).add_scalar(2.0 * GAP);
    Card {
        pose: Isometry3::identity(),
        size,
        letter_size: 0.009,
        caption,
        buttons,
        takes_both_hands: true,
    }
}

/// One group of tools at a time, over the tabs and the buttons that are always there. Those are at
/// the bottom, nearest the hand, so that they stay put when the group changes.
pub fn menu(caption: String, tools: &[CardButton], fixed: [Vec<CardButton>; 2]) -> Card {
    let rows = |buttons: &[CardButton], height| {
        let rows =
            buttons.chunks(MENU_COLUMNS).map(move |row| (height, MENU_COLUMNS, row.to_vec()));
        rows.collect::<Vec<_>>()
    };
    let rows = [rows(tools, 0.04), rows(&fixed[0], 0.024), rows(&fixed[1], 0.024)].concat();
    Card { takes_both_hands: false, ..card(0.27, caption, rows) }
}

pub fn number_pad(entry: &str) -> Card {
    let key = |label: &str, key| button(label, Effect::Act(Action::Key(key)));
    let row = |signs: &str, (label, last)| {
        let signs = signs.chars().map(|sign| key(&sign.to_string(), Key::Character(sign)));
        (0.036, 4, signs.chain([key(label, last)]).collect())
    };
    let rows = vec![
        row("789", ("Back", Key::Backspace)),
        row("456", ("Next", Key::Tab)),
        row("123", ("Cancel", Key::Escape)),
        row("0.-", ("OK", Key::Enter)),
    ];
    Card { letter_size: 0.0126, ..card(0.184, format!("= {entry}"), rows) }
}

pub fn keyboard(is_shifted: bool) -> Card {
    let key = |label: &str, key| button(label, Effect::Type(key));
    let letters = match is_shifted {
        true => ["1234567890=+", "QWERTYUIOP()", "ASDFGHJKL:\\*", "ZXCVBNM,._~^"],
        false => ["1234567890-+", "qwertyuiop()", "asdfghjkl=/*", "zxcvbnm,._~^"],
    };
    let row = |signs: &str| {
        (
            0.032,
            12,
            signs.chars().map(|sign| key(&sign.to_string(), Key::Character(sign))).collect(),
        )
    };
    let last = vec![
        CardButton { active: is_shifted, ..button("Shift", Effect::Shift) },
        key("Clear", Key::Delete),
        key("Space", Key::Character(' ')),
        key("Rub out", Key::Backspace),
        key("Enter", Key::Enter),
    ];
    card(0.42, String::new(), letters.into_iter().map(row).chain([(0.032, 5, last)]).collect())
}
