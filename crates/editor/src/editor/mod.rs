//! The state machine: its public face, and the order of work in a frame.

mod actions;
mod assembly;
mod commands;
mod devices;
mod files;
mod focus;
mod guiding;
mod hanging;
mod hearing;
mod intents;
mod jobs;
mod keys;
mod labels;
mod options;
mod picture;
mod pressing;
mod reaching;
mod state;
mod values;
mod viewing;

use std::sync::Arc;

use tugcad_design::{Journal, Orphan};
use tugcad_model::{Document, Evaluator, Snapshot};

use self::devices::Devices;
use self::files::Files;
pub use self::files::is_document;
use self::focus::{Pointer, Selection};
use self::intents::IntentQueue;
pub use self::options::Options;
use self::state::{FollowUp, State};
use crate::draw::{Buffers, panels};
use crate::gestures::Rules;
use crate::model::Model;
use crate::outcome::{Outcome, Stop};

use crate::recording::Recorder;
use crate::signals::Signals;
use crate::{Action, Event, Input, Scene, Tool, palette};

/// The editor. In each frame, give it that frame's events, [`tick`](Self::tick) it, and draw its
/// [`scene`](Self::scene). None of the three waits for the modeller.
///
/// ```
/// use tugcad_editor::{Editor, Event, Input, Options};
///
/// let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
/// for text in ["block 10 by 20 by 30", "block.size = 10, 20, 5"] {
///     editor.handle(Event::new(0.0, Input::Typed { text: text.into() }));
/// }
/// editor.settle();
/// assert!((editor.snapshot().volume() - 1000.0).abs() < 1e-6);
/// assert_eq!(editor.scene().parts[0].faces.len(), 6);
/// ```
pub struct Editor {
    state: State,
    model: Model,
    files: Files,

    devices: Devices,
    queue: IntentQueue,
    recorder: Option<Recorder>,
    is_replaying: bool,

    pointer: Pointer,
    selection: Selection,
    tool: Tool,
    rules: Rules,
    /// The value being typed.
    entry: String,

    guide: Option<guiding::Guide>,
    guess: Option<hearing::Guess>,
    signals: Signals,
    scene: Scene,
    buffers: Buffers,
}

impl Editor {
    /// An editor on an empty document, whose solids `evaluator` builds. [`Input::Open`] opens a file in it.
    pub fn new(evaluator: Box<dyn Evaluator>, options: Options) -> Self {
        let mut signals = Signals::default();
        let recorder = options.record_to.and_then(|path| {
            let complain =
                |cause| signals.error(format!("Cannot record to {}: {cause}", path.display()));
            Recorder::create(&path).map_err(complain).ok()
        });
        let orphan = options.journal_folder.as_deref().and_then(Orphan::find);
        let journal = options.journal_folder.map(Journal::new);
        let mut editor = Self {
            state: State::Idle,
            model: Model::new(evaluator, journal),
            files: Files::new(orphan, options.save_to, options.recent_list),
            devices: Devices::default(),
            queue: IntentQueue::default(),
            recorder,
            is_replaying: false,
            pointer: Pointer::default(),
            selection: Selection::default(),
            tool: Tool::Drag,
            rules: Rules::default(),
            entry: String::new(),
            guide: None,
            guess: None,
            signals,
            scene: Scene { palette: palette::lay_out(), ..Scene::default() },
            buffers: Buffers::default(),
        };
        if options.dominant_hand != editor.devices.room.dominant {
            // As an event, so that a recording has it.
            editor.handle(Event::new(0.0, Input::Action { action: Action::SwapHands }));
        }
        editor.draw();
        editor
    }

    /// Takes one event. What goes wrong is shown in the scene's status.
    pub fn handle(&mut self, event: Event) {
        self.record(&event);
        self.advance_clock(event.time);
        self.take(event.input);
    }

    /// Moves on to `time`, takes in finished background work, and makes the frame's scene.
    pub fn tick(&mut self, time: f64) {
        if self.state.counts_time() {
            self.record(&Event::new(time, Input::Wait));
        }
        self.advance_clock(time);
        self.scene.cues.clear();
        self.catch_up(false);
        self.buffers.smoothing.update(&self.model.scene.snapshot.parts, false);
        self.draw();
    }

    /// Waits until all background work is done and the scene is exact: for pictures, replays, and
    /// before quitting.
    pub fn settle(&mut self) {
        self.catch_up(true);
        while self.is_blocked() || !self.queue.intents.is_empty() {
            self.catch_up(true);
        }
        self.receive(true);
        self.model.design.journal().into_iter().for_each(Journal::wait);
        self.buffers.smoothing.update(&self.model.scene.snapshot.parts, true);
        self.draw();
    }

    /// Plays one event of a recording to its end. The same events always give the same document.
    /// A replay writes no file, whatever the recording asks.
    pub fn replay(&mut self, event: Event) {
        self.is_replaying = true;
        self.scene.cues.clear();
        self.handle(event);
        self.settle();
        self.is_replaying = false;
    }

    /// Tells how many millimetres of the model a pixel covers, so that curves stay smooth close up.
    pub fn set_pixel_size(&mut self, millimetres: f64) {
        self.buffers.smoothing.pixel = Some(millimetres).filter(|size| size.is_normal());
    }

    /// The frame that the last [`tick`](Self::tick) made.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The document, without what a drag or a tool has not finished.
    pub fn document(&self) -> &Document {
        self.model.history().document()
    }

    /// The document as it was last evaluated. After [`settle`](Self::settle) that is the present one.
    pub fn snapshot(&self) -> &Arc<Snapshot> {
        &self.model.scene.snapshot
    }

    fn advance_clock(&mut self, time: f64) {
        if time.is_finite() {
            self.signals.now = time;
        }
    }

    fn record(&mut self, event: &Event) {
        if let Some(Err(cause)) = self.recorder.as_mut().map(|recorder| recorder.write(event)) {
            self.recorder = None;
            self.signals.error(format!("The recording has stopped: {cause}"));
        }
    }

    fn is_blocked(&self) -> bool {
        !self.model.is_current() || self.files.work.is_some() || self.state.is_releasing()
    }

    fn catch_up(&mut self, wait: bool) {
        if let Some(work) = self.files.work.take_if(|work| wait || work.is_finished()) {
            let outcome = work.wait().map(|done| self.file_done(done));
            self.report(outcome);
        }
        self.receive(wait);
        self.run_queue();
        self.follow_devices();
        if let Some(failure) = self.model.design.journal().and_then(Journal::failure) {
            self.signals.error(failure);
        }
    }

    fn receive(&mut self, wait: bool) {
        let outcome = self.end_gesture(wait);
        self.report(outcome);
        // A gesture has the worker to itself.
        if let State::Holding(_, gesture) | State::Releasing(gesture) = &mut self.state {
            if wait {
                gesture.wait(&mut self.model);
            }
            return;
        }
        let before = self.model.scene.snapshot.clone();
        match self.model.receive(wait) {
            Ok(true) => self.model_changed(&before),
            outcome => self.report(outcome.map(drop)),
        }
    }

    fn model_changed(&mut self, before: &Snapshot) {
        let scene = &self.model.scene;
        self.selection.refresh(scene);
        self.pointer.invalidate();
        let failed = scene.snapshot.problems.iter().any(|it| before.problem(&it.node).is_none());
        self.list_panels();
        let mut problems = self.scene.panels.problems.iter();
        let failure = problems
            .find(|it| failed && before.problem(&it.node).is_none())
            .map(|it| it.message.clone());
        let is_fresh = matches!(
            self.state,
            State::Evaluating(FollowUp::Verify | FollowUp::Show(_) | FollowUp::StaysPut)
        );
        if let Some(solid) = is_fresh.then(|| self.sprung_back(before)).flatten() {
            let solid = crate::words::title(self.document(), &solid);
            self.state = State::Idle;
            self.model.undo().ok();
            return self.signals.error(format!(
                "Nothing was changed. Mates hold {solid} there: change their values, or take it off"
            ));
        }
        match (self.state.take(), failure) {
            (State::Evaluating(FollowUp::Verify), Some(failure)) => {
                self.model.undo().ok();
                self.signals.error(format!("Nothing was changed. {failure}"));
            }
            (_, Some(failure)) => self.signals.error(failure),
            (State::Evaluating(FollowUp::Recognize(boolean)), None) => {
                let scene = &self.model.scene;
                let mut document = scene.document.clone();
                if tugcad_assembly::after_combining(&mut document, &scene.snapshot, &boolean)
                    .is_ok()
                {
                    self.model.amend(document);
                }
            }
            _ => {}
        }
        self.restart_tool();
    }

    fn list_panels(&mut self) {
        self.scene.panels = panels::list(&self.model.scene);
        self.list_form();
        self.list_spoken_names();
    }

    fn list_form(&mut self) {
        let step = self.selection.step.as_ref();
        self.scene.panels.form =
            step.and_then(|step| crate::history::form(&self.model.scene, step));
    }

    fn report(&mut self, outcome: Outcome) {
        if let Err(Stop::Refused(cause)) = outcome {
            let cause = crate::words::in_plain_words(self.document(), &cause);
            let mut letters = cause.chars();
            // A path keeps its case.
            let is_sentence =
                cause.split(' ').next().is_some_and(|word| word.chars().all(char::is_alphabetic));
            match letters.next().filter(|_| is_sentence) {
                Some(first) => {
                    self.signals.error(format!("{}{}", first.to_uppercase(), letters.as_str()))
                }
                None => self.signals.error(cause),
            }
        }
    }

    /// Makes `document` the present one, and tells the user what was done.
    fn commit(&mut self, what: String, document: Document) -> bool {
        (self.selection.last_drag, self.files.unconfirmed) = (None, None);
        let changes = self.model.commit(&what, document);
        self.model.end_preview();
        let what = crate::words::in_plain_words(self.document(), &what);
        let changes = changes.inspect(|_| self.signals.info(what));
        changes.map_err(|refusal| self.report(Err(refusal))).unwrap_or(false)
    }
}

impl std::fmt::Debug for Editor {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Editor").field("status", &self.scene.status).finish_non_exhaustive()
    }
}
