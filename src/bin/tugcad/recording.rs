//! Recorded events, as `view` and `render` play them.

use crate::output::Outcome;
use std::path::Path;
use tugcad_editor::{Event, Input, read_recording};

/// The events of a recording. `file` takes the place of the one that it was made on.
pub fn recorded(recording: &Path, file: Option<&Path>) -> Outcome<Vec<Event>> {
    let mut events = read_recording(recording)?;
    if let Some(path) = file.map(Path::to_owned) {
        // An open that follows a press or a command was the user's own doing, and stays.
        let is_deed = |event: &&mut Event| {
            use Input::{Button, Heard, Key, Open, Typed};
            matches!(
                event.input,
                Open { .. } | Button { .. } | Key { .. } | Typed { .. } | Heard { .. }
            )
        };
        match events.iter_mut().find(is_deed) {
            Some(Event { input: Input::Open { path: first }, .. }) => *first = path,
            _ => events.insert(0, Event::new(0.0, Input::Open { path })),
        }
    }
    Ok(events)
}
