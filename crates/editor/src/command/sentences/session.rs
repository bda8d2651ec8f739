//! Undo, views, settings and files. "Yes", "okay" and "stop" are left out: people say them to
//! each other.

use crate::command::grammar::{Phrase, Reading, Sentence, required};
use crate::command::pattern::{Pattern, Table};
use crate::command::{Command, StandardView, Toggle};

const VIEWS: Table<StandardView> = Table(&[
    ("top|above", StandardView::Top),
    ("bottom|below", StandardView::Bottom),
    ("front", StandardView::Front),
    ("back|rear|behind", StandardView::Back),
    ("left", StandardView::Left),
    ("right|side", StandardView::Right),
    ("isometric|iso|home", StandardView::Isometric),
]);
const TOGGLES: Table<Toggle> = Table(&[
    ("snapping|snap|snaps", Toggle::Snapping),
    ("precision|precision mode", Toggle::Precision),
    ("grid", Toggle::Grid),
    ("history|history panel", Toggle::History),
    ("parameters|parameter panel", Toggle::Parameters),
    ("palette|menu", Toggle::Palette),
    ("transparency", Toggle::Transparency),
]);
const FORMATS: Table<&str> = Table(&[
    ("step", "step"),
    ("stl", "stl"),
    ("three mf", "3mf"),
    ("glb|gltf", "glb"),
    ("freecad|free cad", "FCStd"),
]);

pub(super) fn tables() -> [(&'static str, Pattern); 3] {
    [("view", VIEWS.pattern()), ("toggle", TOGGLES.pattern()), ("format", FORMATS.pattern())]
}

/// How much nearer one "zoom in" brings the model.
const ZOOM_STEP: f64 = 1.5;

pub(super) const SENTENCES: &[Sentence] = &[
    (
        "(undo|redo=redo) [that|it] [twice=twice | [the] last (step|change) \
         | [the last] steps=<whole> [steps|step|times|changes]] | take that back",
        |p| {
            let steps = p.count("steps")?.unwrap_or(if p.has("twice") { 2 } else { 1 });
            Ok(if p.has("redo") { Command::Redo { steps } } else { Command::Undo { steps } })
        },
    ),
    ("close [the|this] sketch", |_| Ok(Command::CloseSketch)),
    (
        "done | finished | (accept|confirm|apply) [that|it] | finish [sketching] \
         | (finish|close|end|exit|leave) [the|this] (sketch|profile)",
        |_| Ok(Command::Finish),
    ),
    ("(cancel|abort) [that|it] | escape", |_| Ok(Command::Cancel)),
    ("next [reading] | another reading", |_| Ok(Command::NextReading)),
    ("previous [reading]", |_| Ok(Command::PreviousReading)),
    ("(drag|select|selection) [tool|mode] | no tool", |_| Ok(Command::Drag)),
    ("deselect [all|everything] | clear [the] selection | select (none|nothing)", |_| {
        Ok(Command::Deselect)
    }),
    ("(show|unhide) (all [[the] parts]|everything)", |_| Ok(Command::ShowAll)),
    (
        "[show [me]|go to|switch to] [the] view=<view> view | view [from] [the] view=<view> \
         | (look [at it] from|show [me]) [the] view=<view> | view=(isometric|iso)",
        |p| Ok(Command::View { view: required(p.look_up("view", &VIEWS))? }),
    ),
    (
        "[zoom [to]] fit [all|everything|[the|to] (view|model|screen|window)] | zoom (all|extents)",
        |_| Ok(Command::Fit),
    ),
    ("zoom in", |_| Ok(Command::Zoom { factor: ZOOM_STEP })),
    ("zoom out", |_| Ok(Command::Zoom { factor: 1.0 / ZOOM_STEP })),
    (
        "[turn|switch] [the] toggle=<toggle> (on|off=off) | toggle=(precision mode) \
         | ((turn|switch) (on|off=off) | enable | show | open | off=(disable|hide|close)) \
         [the] toggle=<toggle>",
        |p| switch(p, required(p.look_up("toggle", &TOGGLES))?),
    ),
    ("[switch to] (left|off=right) handed [mode]", |p| switch(p, Toggle::LeftHanded)),
    ("[use|switch to] [the] (classic|off=follow) rules", |p| switch(p, Toggle::ClassicRules)),
    ("[start|create] [a] new (document|file|model|design)", |_| Ok(Command::New)),
    ("open [a] (file|document)", |_| Ok(Command::Open { path: None })),
    ("save [it | [the|this|my] (file|document|model|work|design) | this]", |_| {
        Ok(Command::Save { path: None })
    }),
    ("export [it|this|the model] [[as|to] [a|an] format=<format> [file]]", |p| {
        let extension = p.look_up("format", &FORMATS).map(str::to_owned);
        Ok(Command::Export { path: None, extension })
    }),
    ("recover [my work]", |_| Ok(Command::Recover)),
    ("discard [the] (recovery|recovered work)", |_| Ok(Command::DiscardRecovery)),
    ("[show] help | what can i say | (show|list) [the] commands", |_| Ok(Command::Help)),
];

fn switch(phrase: Phrase, toggle: Toggle) -> Reading<Command> {
    Ok(Command::Switch { toggle, on: !phrase.has("off") })
}
