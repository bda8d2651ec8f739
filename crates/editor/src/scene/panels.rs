//! The lists and words of a scene.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::{AssemblyState, Feature, Form, Mate, PartRow};
use crate::Tool;

/// The document, as lists to read and edit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Panels {
    /// The parts, each with its features.
    pub parts: Vec<PartRow>,
    /// The planes and axes that nothing is built on yet.
    pub datums: Vec<Feature>,
    /// The form of the feature that was selected or made last.
    pub form: Option<Form>,
    /// Every node, inputs first, for programs and for users who ask for ids.
    pub history: Vec<Step>,
    /// The ids of the steps behind what is pointed at, selected or dragged.
    pub lit: BTreeSet<String>,
    /// The named parameters.
    pub parameters: Vec<Field>,
    /// The constraints between parts, in the document's order.
    pub mates: Vec<Mate>,
    /// How parts are moved and mated.
    pub assembly: AssemblyState,
    /// The steps that failed.
    pub problems: Vec<Problem>,
}

impl Panels {
    pub(crate) fn is_rolled_back(&self) -> bool {
        self.parts.iter().any(|part| part.features.last().is_some_and(|last| last.rolled_back))
    }
}

/// One node of the history.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The node's id.
    pub id: String,
    /// Its type, such as `extrude`.
    pub kind: String,
    /// Whether it makes a solid. Points and curves are many, and a panel may fold them away.
    pub solid: bool,
    /// Whether it is left without effect.
    pub suppressed: bool,
    /// Its values.
    pub fields: Vec<Field>,
    /// Why it failed, if it did.
    pub problem: Option<String>,
}

/// A value that [`Action::Set`](crate::Action::Set) can change.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its address, such as `block.length` or `wall`.
    pub target: String,
    /// As the document has it: a number or an expression, or several with commas between.
    pub text: String,
    /// What that comes to, if it is one number and not in error.
    pub value: Option<f64>,
    /// Whether an expression in it cannot be evaluated.
    pub in_error: bool,
    /// Whether drags leave it alone.
    pub locked: bool,
}

/// A step that failed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The node.
    pub node: String,
    /// The feature that it belongs to.
    pub step: String,
    /// What failed, and what would cure it.
    pub message: String,
    /// The kernel's own words, with ids.
    pub details: String,
    /// Whether another face or edge would cure it.
    pub can_repair: bool,
    /// Whether it is cured in the feature's sketch.
    pub is_in_sketch: bool,
}

/// The state of the editor, in words.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The file that was opened or last saved.
    pub path: Option<PathBuf>,
    /// Whether there are edits that are not saved.
    pub modified: bool,
    /// The tool in hand.
    pub tool: Tool,
    /// What the user can do next.
    pub hint: String,
    /// The outcome of the last request, while it is fresh.
    pub message: Option<(Severity, String)>,
    /// The last utterance, while it is fresh.
    pub heard: Option<String>,
    /// The state of speech recognition.
    pub voice: Option<String>,
    /// Some of what can be said now, while speech is heard.
    pub sayable: Option<String>,
    /// The value being typed.
    pub entry: Option<String>,
    /// Whether letters go to that value, and are no shortcuts.
    pub takes_letters: bool,
    /// Whether a label that is pointed at would be picked.
    pub takes_labels: bool,
    /// Whether a tool or a dimension waits for the user, with whether Enter would go on.
    pub asking: Option<bool>,
    /// The state of the sketch that is being worked on.
    pub sketch: Option<String>,
    /// Whether a plane has been chosen to draw on, or a sketch opened.
    pub is_sketching: bool,
    /// Whether a part is shown as it was before its last steps.
    pub rolled_back: bool,
    /// Whether all parts are seen through.
    pub transparent: bool,
    /// Whether a drag or a move is going on. Leave the camera's own keys to the editor meanwhile.
    pub dragging: bool,
    /// Whether what is drawn still waits for an exact result.
    pub evaluating: bool,
    /// A file that is being opened or written.
    pub progress: Option<Progress>,
    /// Whether there is an edit to take back.
    pub can_undo: bool,
    /// Whether there is an edit to make again.
    pub can_redo: bool,
    /// The offer of a crashed session's work, to be answered with
    /// [`Action::Recover`](crate::Action::Recover) or its opposite.
    pub recovery: Option<String>,
    /// Whether that work was on the file that is open now.
    pub is_own_recovery: bool,
    /// The files that were opened or saved last, the latest first.
    pub recent: Vec<PathBuf>,
}

/// How a request went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// As asked.
    Info,
    /// It was refused, or it failed.
    Error,
}

/// Long work in the background.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub text: String,
    /// How long it has taken so far.
    pub seconds: f64,
    /// The share that is done, from 0 to 1, when that is known.
    pub fraction: Option<f32>,
}
