//! The state machine: its public face, and the order of work in a frame.

mod actions;
mod commands;
mod devices;
mod files;
mod intents;
mod jobs;
mod keys;
mod options;
mod picture;
mod pressing;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Instant;

use tugcad_model::{Document, Evaluator, Id, Slot, Snapshot};

use self::devices::Devices;
pub use self::files::is_document;
use self::intents::Intent;
use self::jobs::Working;
pub use self::options::Options;
use self::pressing::Hold;
use crate::aim::Aim;
use crate::background::FileWork;
use crate::command::Command;
use crate::draw::{Buffers, Marks, panels};
use crate::gestures::{Gesture, Rules};
use crate::journal::{Journal, Orphan};
use crate::model::Model;
use crate::outcome::{Outcome, Stop};
use crate::pick::{Pick, Trail};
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
    model: Model,
    devices: Devices,
    signals: Signals,
    scene: Scene,
    buffers: Buffers,

    waiting: VecDeque<(Option<Aim>, Intent)>,
    /// When the last intent was carried out.
    acted_at: Instant,
    file_work: Option<FileWork>,
    orphan: Option<Orphan>,
    recorder: Option<Recorder>,
    is_replaying: bool,
    save_to: Option<std::path::PathBuf>,

    aim: Option<Aim>,
    hover: Option<Pick>,
    trail: Trail,
    pointed_step: Option<String>,
    selection: Vec<Pick>,
    pins: Vec<Pick>,
    sketch_plane: Option<Pick>,
    rules: Rules,

    tool: Tool,
    working: Option<Working>,
    hold: Option<Hold>,
    /// The value being typed.
    entry: String,
    /// What the last drag changed, for a value that is typed after it.
    last_value: Option<Slot>,
    /// A command that would lose unsaved work, and has been given once.
    unconfirmed: Option<Command>,
    /// A boolean whose contacts are to be recognised once it is evaluated.
    unrecognized: Option<Id>,
    /// A measurement, shown until the next edit.
    kept_marks: Marks,
    /// A gesture that has been let go, and waits for the worker.
    ending: Option<Box<dyn Gesture>>,
    /// A finished gesture, whose last frame is shown until its result is evaluated.
    afterimage: Option<Box<dyn Gesture>>,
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
        let mut editor = Self {
            orphan: options.journal_folder.as_deref().and_then(Orphan::find),
            model: Model::new(evaluator, options.journal_folder.map(Journal::new)),
            devices: Devices::default(),
            signals,
            scene: Scene { palette: palette::resolve(), ..Scene::default() },
            buffers: Buffers::default(),
            waiting: VecDeque::new(),
            acted_at: Instant::now(),
            file_work: None,
            recorder,
            is_replaying: false,
            save_to: options.save_to,
            aim: None,
            hover: None,
            trail: Trail::default(),
            pointed_step: None,
            selection: Vec::new(),
            pins: Vec::new(),
            sketch_plane: None,
            rules: Rules::default(),
            tool: Tool::Drag,
            working: None,
            hold: None,
            entry: String::new(),
            last_value: None,
            unconfirmed: None,
            unrecognized: None,
            kept_marks: Marks::default(),
            ending: None,
            afterimage: None,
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
        if self.hold.as_ref().is_some_and(Hold::counts_time) {
            self.record(&Event::new(time, Input::Wait));
        }
        self.advance_clock(time);
        self.scene.cues.clear();
        self.catch_up(false);
        self.draw();
    }

    /// Waits until all background work is done and the scene is exact: for pictures, replays, and
    /// before quitting.
    pub fn settle(&mut self) {
        self.catch_up(true);
        while self.is_blocked() || !self.waiting.is_empty() {
            self.catch_up(true);
        }
        self.receive(true);
        self.model.journal.iter().for_each(Journal::wait);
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
        &self.model.stage.snapshot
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
        !self.model.is_current() || self.file_work.is_some() || self.ending.is_some()
    }

    fn catch_up(&mut self, wait: bool) {
        if let Some(work) = self.file_work.take_if(|work| wait || work.is_finished()) {
            let outcome = work.wait().map(|done| self.file_done(done));
            self.report(outcome);
        }
        self.receive(wait);
        self.work_off();
        self.follow_devices();
        if let Some(failure) = self.model.journal.as_ref().and_then(Journal::failure) {
            self.signals.error(failure);
        }
    }

    fn receive(&mut self, wait: bool) {
        let outcome = self.end_gesture(wait);
        self.report(outcome);
        // A gesture has the worker to itself.
        if let Some(gesture) =
            self.hold.as_mut().and_then(|hold| hold.gesture.as_mut()).or(self.ending.as_mut())
        {
            if wait {
                gesture.wait(&mut self.model);
            }
            return;
        }
        let before = self.model.stage.snapshot.clone();
        match self.model.receive(wait) {
            Ok(true) => self.stage_changed(&before),
            outcome => self.report(outcome.map(drop)),
        }
    }

    fn stage_changed(&mut self, before: &Snapshot) {
        let stage = &self.model.stage;
        let refresh = |picks: &[Pick]| {
            picks.iter().filter_map(|pick| stage.refreshed(pick)).collect::<Vec<_>>()
        };
        (self.selection, self.pins) = (refresh(&self.selection), refresh(&self.pins));
        self.sketch_plane = refresh(self.sketch_plane.as_slice()).pop();
        (self.aim, self.hover, self.kept_marks, self.afterimage) = Default::default();
        self.scene.panels = panels::list(&stage.snapshot);
        if let Some(problem) =
            stage.snapshot.problems.iter().find(|it| before.problem(&it.node).is_none())
        {
            self.signals.error(format!("`{}` failed: {}", problem.node, problem.message));
        }
        if let Some(boolean) = self.unrecognized.take() {
            let mut document = stage.document.clone();
            if tugcad_assembly::after_combining(&mut document, &stage.snapshot, &boolean).is_ok() {
                self.model.amend(document);
            }
        }
        self.restart_tool();
    }

    fn report(&mut self, outcome: Outcome) {
        if let Err(Stop::Refused(cause)) = outcome {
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
        (self.last_value, self.unconfirmed) = (None, None);
        let changes = self.model.commit(&what, document);
        self.model.end_preview();
        self.signals.info(what);
        changes
    }
}

impl std::fmt::Debug for Editor {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Editor").field("status", &self.scene.status).finish_non_exhaustive()
    }
}
