//! Seeded random use of everything at once.

use fastrand::Rng;
use tugcad_editor::command::EXAMPLES;
use tugcad_editor::{Action, Button, Hand, Input, Key};
use tugcad_model::Document;

use crate::user::User;

/// A spot on or near the model, often on an edge or a corner of its box.
fn spot(user: &User, rng: &mut Rng) -> [f64; 3] {
    let [low, high] =
        user.editor.scene().bounds.unwrap_or([[0.0; 3].into(), [40.0, 30.0, 0.0].into()]);
    std::array::from_fn(|axis| {
        let share = [0.0, 1.0, rng.f64(), rng.f64() * 1.4 - 0.2][rng.usize(..4)];
        low[axis] + (high[axis] - low[axis]) * share
    })
}

fn fidget(user: &mut User, rng: &mut Rng) {
    // The last two rows read and write files.
    let phrases: Vec<_> =
        EXAMPLES[..EXAMPLES.len() - 2].iter().flat_map(|(_, phrases)| *phrases).collect();
    let (here, there) = (spot(user, rng), spot(user, rng));
    let buttons = &user.editor.scene().palette.buttons;
    let action = buttons[rng.usize(..buttons.len())].action.clone();
    let hand = [None, Some(Hand::Left), Some(Hand::Right)][rng.usize(..3)];
    match rng.usize(..14) {
        0..=2 => user.clicks(&[here]),
        3 => user.drags(here, there),
        4 => user.pulls(here, there),
        5 | 6 if action != Action::Save => user.does(action),
        7 | 8 => user.points(here).tries(phrases[rng.usize(..phrases.len())]),
        9 => user.enters(["2", "0", "-3", "1e9", "0.0001", "3 by 4", "1/0", "-"][rng.usize(..8)]),
        10 => user
            .hits([Key::Escape, Key::Enter, Key::Tab, Key::Backspace, Key::Delete][rng.usize(..5)]),
        11 => user.button(
            hand,
            [Button::Select, Button::Grip, Button::Primary][rng.usize(..3)],
            rng.bool(),
        ),
        12 if rng.u8(..4) == 0 => user.sends(Input::Lost { hand }),
        _ => user.holds_keys(rng.u8(..4) == 0, false, rng.u8(..4) == 0).releases(),
    };
}

#[test]
fn whatever_is_done_the_document_stays_whole_and_can_be_undone() {
    let mut edits = 0;
    for seed in 0..std::env::var("TUGCAD_SEEDS").map_or(4, |seeds| seeds.parse().unwrap()) {
        eprintln!("seed {seed}");
        let (mut user, mut rng) = (User::with_block(), Rng::with_seed(seed));
        if seed % 2 == 1 {
            user = user.in_headset();
        }
        let mut before = user.document();
        for _ in 0..120 {
            fidget(&mut user, &mut rng);
            let said = user.message() + &user.editor.scene().status.hint;
            assert!(!said.contains('<'), "a control has no name: {said}");
            let now = user.document();
            assert_eq!(Document::from_json(&now.to_json()).unwrap().to_json(), now.to_json());
            edits += usize::from(std::mem::replace(&mut before, now) != before);
        }
        while user.editor.scene().status.can_undo {
            user.does(Action::Undo);
        }
        assert_eq!(user.document(), Document::new());
    }
    assert!(edits > 10, "only {edits} edits were made");
}
