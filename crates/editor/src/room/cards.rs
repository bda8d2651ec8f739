//! How a card of buttons is laid out, and the two that never change: the number pad and the keyboard.

use std::sync::LazyLock;

use nalgebra::{Isometry3, Vector2};

use crate::scene::{Card, CardButton, Effect};
use crate::{Action, Key};

const GAP: f64 = 0.002;
const CAPTION_HEIGHT: f64 = 0.018;

pub fn button(label: impl Into<String>, effect: Effect) -> CardButton {
    CardButton {
        label: label.into(),
        icon: String::new(),
        help: String::new(),
        is_tab: matches!(effect, Effect::Tab(_)),
        effect,
        center: Vector2::zeros(),
        size: Vector2::zeros(),
        active: false,
    }
}

/// Rows of buttons, each with its height. A row of `count` columns shares out the whole width.
pub(super) fn card(width: f64, rows: Vec<(f64, usize, Vec<CardButton>)>) -> Card {
    let height = CAPTION_HEIGHT + rows.iter().map(|(height, ..)| height).sum::<f64>();
    let (mut buttons, mut y) = (Vec::new(), height / 2.0 - CAPTION_HEIGHT);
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
        caption: String::new(),
        buttons: buttons.into(),
        pointed: [None; 2],
        takes_both_hands: true,
    }
}

pub static NUMBER_PAD: LazyLock<Card> = LazyLock::new(number_pad);
/// With small letters, and with capitals.
pub static KEYBOARDS: LazyLock<[Card; 2]> = LazyLock::new(|| [false, true].map(keyboard));

fn number_pad() -> Card {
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
    Card { letter_size: 0.0126, ..card(0.184, rows) }
}

fn keyboard(is_shifted: bool) -> Card {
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
    card(0.42, letters.into_iter().map(row).chain([(0.032, 5, last)]).collect())
}
