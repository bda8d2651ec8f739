//! Going back in the history, and looking into the model.

use crate::command::Command;
use crate::command::grammar::Sentence;

pub(super) const SENTENCES: &[Sentence] = &[
    ("(roll back|rollback) [[to] to=<object>]", |p| {
        Ok(Command::RollBack { to: p.reference("to") })
    }),
    ("roll (forward|forwards) | roll [forward] to the end", |_| Ok(Command::RollForward)),
    ("(move|reorder|put) what=<object> after after=<object>", |p| {
        Ok(Command::Reorder { what: p.reference("what"), after: p.reference("after") })
    }),
    ("repair [what=<object>]", |p| Ok(Command::Repair { what: p.reference("what") })),
    ("[turn] [the] section off | (hide|close|remove|no) [the] section", |_| {
        Ok(Command::SectionOff)
    }),
    ("flip [the] section", |_| Ok(Command::FlipSection)),
    ("section [tool | on | [on|at|through] plane=<thing>]", |p| {
        Ok(Command::Section { plane: p.reference("plane") })
    }),
    ("(actual|real|life|full) size", |_| Ok(Command::ActualSize)),
    ("isolate [what=<object>] | show only what=<object>", |p| {
        Ok(Command::Isolate { what: p.reference("what") })
    }),
    ("make what=<object> (transparent|off=opaque)", |p| {
        Ok(Command::Transparent { what: p.reference("what"), on: !p.has("off") })
    }),
];
