//! What speech is expected to be, and guesses that wait for a yes.

use tugcad_editor::command::SpokenGrammar;
use tugcad_editor::{Input, SpokenWord};

use crate::user::User;

const TOP: [f64; 3] = [20.0, 15.0, 10.0];

fn may_have_said(user: &mut User, sentence: &str) {
    let word = |text: &str| SpokenWord { text: text.into(), start: user.time, end: user.time };
    let words = sentence.split(' ').map(word).collect();
    user.sends(Input::Guess { words });
}

fn grammar(user: &User) -> SpokenGrammar {
    SpokenGrammar::expecting(user.editor.scene().expectation.clone())
}

#[test]
fn a_guess_is_carried_out_on_a_prompt_yes_where_it_was_pointed() {
    let mut user = User::with_block();
    assert_eq!(grammar(&user).meaning("Yes."), None);
    may_have_said(user.points(TOP), "make this 20");
    assert!(user.has(&[12000.0]).message().contains("make this 20"));
    assert!(grammar(&user).can_begin(" Ye") && grammar(&user).meaning(" Yes.").is_some());
    user.says("Yes.", &[]).has(&[24000.0]);
    may_have_said(&mut user, "undo");
    user.says("no", &[]).has(&[24000.0]);
    may_have_said(&mut user, "undo");
    assert_eq!(grammar(user.waits(10.0)).meaning("Yes."), None);
}

#[test]
fn in_mid_drag_a_number_is_likely_and_a_mirror_is_not() {
    let mut user = User::with_block();
    let priors =
        |user: &User| ["four", "done", "mirror this"].map(|text| grammar(user).prior(text));
    assert_eq!(priors(&user), [0.0; 3]);
    let [number, done, mirror] = priors(user.pulls(TOP, [20.0, 15.0, 14.0]));
    assert!(number > done && done > mirror);
}

#[test]
fn features_and_parts_answer_to_their_titles() {
    let mut user = User::with_block();
    user.says("drill a 4 hole here", &[[10.0, 15.0, 10.0]]).says("drill a 2 hole here", &[TOP]);
    user.says("delete hole two", &[]).has(&[12000.0 - 40.0 * std::f64::consts::PI]);
    assert!(user.says("hide the block", &[]).editor.scene().parts.is_empty());
}
