//! The voice of `tugcad view`.

use crate::listen::{ModelArg, bar};
use crate::output::Output;
use tugcad::speech::{self, CommandGrammar};
use tugcad_editor::Input;
use tugcad_voice::{Event, Listener, Options, Source};

/// Listens to the microphone until the result is dropped, and tells the editor all that happens.
/// The grammar is there to be given what the editor expects.
pub fn start_listening(
    model: &ModelArg,
    source: Source,
    push_to_talk: bool,
    clock: std::time::Instant,
    send: impl Fn(Input) + Send + 'static,
) -> (Listener, CommandGrammar) {
    let mut options = Options::default();
    (options.model, options.push_to_talk, options.clock) = (model.model(), push_to_talk, clock);
    options.source = source;
    let voice = |state: &str| Input::Voice { state: state.to_owned(), is_listening: false };
    let listening = |state: &str| Input::Voice { state: state.to_owned(), is_listening: true };
    send(voice("Voice is starting"));
    let grammar = CommandGrammar::default();
    let listener = Listener::start(options, grammar.clone(), move |event| match event {
        Event::Fetching(progress) => {
            send(voice(&format!("Fetching speech model {}", bar(progress))))
        }
        Event::Ready if push_to_talk => send(listening("Hold Space or the thumbstick to talk")),
        Event::Ready => send(listening("Listening")),
        Event::Heard(utterance) => send(speech::input(&utterance)),
        Event::Off(error) => {
            let state = format!("Voice is off: {error}");
            Output { json: false }.warn(&state);
            send(voice(&state));
        }
        _ => {}
    });
    (listener, grammar)
}
