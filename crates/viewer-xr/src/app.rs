//! One frame of the running editor: input from every source, a tick, cues, and the pictures.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use serde_json::json;
use tugcad_editor::command::Expectation;
use tugcad_editor::scene::{BufferId, Fixture, Severity, Status};
use tugcad_editor::{Cue, Editor, Input};
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::driver::Driver;
use crate::gl::{Canvas, Screen};
use crate::report::{self, Reporter};
use crate::sound::Speaker;
use crate::workspace::{Leaving, Workspace, file_name};
use crate::xr::{Connection, Headset, Runtime};
use crate::{Error, Image, Request, ViewOptions};

/// The time between frames while something moves, and between looks at the editor while not.
const BUSY_FRAME: Duration = Duration::from_millis(8);
const IDLE_FRAME: Duration = Duration::from_millis(40);
/// A headset's mirror is painted no more often than this.
const MIRROR_FRAME: Duration = Duration::from_millis(33);

pub struct App<'a> {
    connection: Option<Connection>,
    workspace: Workspace,
    window_input: egui_winit::State,
    screen: Screen,
    driver: Driver<'a>,
    speaker: Option<Speaker>,
    reporter: Option<Reporter>,
    expectation: Expectation,
    expectation_changed: Option<Box<dyn FnMut(Expectation)>>,
    requests: Option<Receiver<Request>>,
    waiting: VecDeque<Request>,
    screenshot: Option<PathBuf>,
    save_to: Option<PathBuf>,
    /// What the window last showed, and when it must be painted even if that is still true.
    shown: (Status, Vec<BufferId>),
    next_paint: Option<Instant>,
    last_paint: Instant,
}

impl<'a> App<'a> {
    pub fn open(
        events: &ActiveEventLoop,
        editor: &'a mut Editor,
        options: ViewOptions,
        runtime: Option<Runtime>,
    ) -> Result<Self, Error> {
        let attributes = Window::default_attributes()
            .with_title("tugcad")
            .with_window_icon(crate::theme::window_icon())
            .with_min_inner_size(LogicalSize::new(200, 150))
            .with_inner_size(LogicalSize::<u32>::from(options.size));
        let screen = Screen::open(events, attributes)?;
        let mut workspace = Workspace::new(&screen.gl)?;
        let mut driver = Driver::new(editor, options.clock, options.replay, options.push_to_talk);
        let start = |(runtime, options)| Connection::start(runtime, &screen, options, &mut driver);
        let connection = runtime.zip(options.headset).map(start).transpose()?;
        screen.wait_for_monitor(connection.is_none());
        workspace.mirroring = connection.is_some();
        let (context, root) = (workspace.context.clone(), egui::ViewportId::ROOT);
        Ok(Self {
            connection,
            workspace,
            window_input: egui_winit::State::new(context, root, events, None, None, None),
            screen,
            driver,
            speaker: options.sound.then(Speaker::default),
            reporter: options.report.map(Reporter::new),
            expectation: Expectation::default(),
            expectation_changed: options.expectation_changed,
            requests: options.requests,
            waiting: VecDeque::new(),
            screenshot: None,
            save_to: options.save_to,
            shown: <_>::default(),
            next_paint: Some(Instant::now()),
            last_paint: Instant::now(),
        })
    }

    pub fn window_event(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.workspace.panels.leave(Leaving::Quit),
            WindowEvent::Resized(_) => self.screen.resize(),
            _ => {}
        }
        let _ = self.window_input.on_window_event(self.screen.window(), event);
        self.paint_soon();
    }

    fn paint_soon(&mut self) {
        self.next_paint = Some(Instant::now());
    }

    /// Returns how long to wait for the next frame; nothing when it is time to quit.
    pub fn frame(&mut self) -> Result<Option<Duration>, Error> {
        let started = Instant::now();
        self.workspace.route(self.window_input.egui_input_mut(), &mut self.driver);
        if !self.serve_requests() || self.workspace.panels.quits(self.save_to.is_some()) {
            return Ok(None);
        }
        self.driver.set_pixel_size(self.workspace.pixel_size(self.driver.scene()));
        if !self.headset_frame() {
            self.driver.tick();
        }
        for cue in self.driver.take_cues() {
            self.handle_cue(cue);
        }
        if self.needs_paint() {
            self.paint()?;
        }
        self.report();
        self.announce_expectation();

        let status = &self.driver.scene().status;
        let busy = status.dragging || status.evaluating || self.driver.is_replaying();
        let period = match self.headset() {
            Some(headset) if headset.is_running() => Duration::ZERO,
            _ if busy || !self.waiting.is_empty() => BUSY_FRAME,
            _ => IDLE_FRAME,
        };
        let paint = self.next_paint.map(|next| next.max(started + BUSY_FRAME));
        let next = paint.unwrap_or(started + period).min(started + period);
        Ok(Some(next.saturating_duration_since(Instant::now())))
    }

    /// Saves where the options said to, and only then ends the session, in which a runtime may hang.
    pub fn close(mut self) -> Result<(), Error> {
        let saved = self.save();
        if let Some(headset) = self.connection.take().and_then(|connection| connection.headset) {
            headset.stop();
        }
        saved
    }

    fn save(&mut self) -> Result<(), Error> {
        self.driver.stop_replaying();
        self.driver.send(Input::Focus { focused: false });
        self.driver.settle();
        let Some(path) = self.save_to.take() else { return Ok(()) };
        // A file that failed to open must not be replaced by an empty document, nor any by the sample.
        let scene = self.driver.scene();
        if scene.panels.history.is_empty() || (scene.room.guide.is_some() && !scene.status.modified)
        {
            return Err(Error::Write { path, cause: "there is nothing to save".into() });
        }
        self.driver.send(Input::Save { path: path.clone() });
        self.driver.settle();
        match self.driver.scene().status.message.clone() {
            Some((Severity::Error, cause)) => Err(Error::Write { path, cause }),
            _ => Ok(()),
        }
    }

    /// Meets the next request, if the editor is ready for it. Returns false on one to quit.
    fn serve_requests(&mut self) -> bool {
        self.waiting.extend(self.requests.iter().flat_map(Receiver::try_iter));
        let status = &self.driver.scene().status;
        let busy = status.progress.is_some() || (status.evaluating && !status.dragging);
        if busy || self.driver.is_replaying() || self.screenshot.is_some() {
            return true;
        }
        match self.waiting.pop_front() {
            Some(Request::Input(input)) => self.driver.send(input),
            Some(Request::Screenshot(path)) => self.screenshot = Some(path),
            Some(Request::Quit) => return false,
            None => return true,
        }
        self.paint_soon();
        true
    }

    /// Returns whether the headset has ticked the editor.
    fn headset_frame(&mut self) -> bool {
        let Some(connection) = &mut self.connection else { return false };
        let read_back = self.screenshot.is_some();
        let (ticked, eyes) =
            connection.frame(&mut self.driver, &mut self.workspace, &self.screen, read_back);
        eyes.inspect(|eyes| self.save_screenshot(eyes));
        ticked
    }

    fn headset(&self) -> Option<&Headset> {
        self.connection.as_ref()?.headset.as_ref()
    }

    fn handle_cue(&mut self, cue: Cue) {
        let opens_panel = matches!(cue, Cue::Show(fixture, true) if fixture != Fixture::Grid);
        if opens_panel && self.workspace.mirroring {
            self.driver.send(Input::Board { shown: true });
        }
        match (cue, self.connection.as_mut().and_then(|connection| connection.headset.as_mut())) {
            (Cue::Sound(feedback), _) => self.speaker.iter_mut().for_each(|it| it.play(feedback)),
            (Cue::Haptic { hand, feedback, amplitude, seconds }, Some(headset)) => {
                headset.vibrate(hand, feedback, amplitude, seconds);
            }
            (Cue::Haptic { .. }, None) => {}
            _ if self.driver.is_replaying() && matches!(cue, Cue::AskPath(_) | Cue::Quit) => {}
            _ => {
                self.workspace.handle_cue(cue, self.driver.scene());
                self.paint_soon();
            }
        }
    }

    fn needs_paint(&mut self) -> bool {
        let scene = self.driver.scene();
        let shown = (scene.status.clone(), scene.parts.iter().map(|part| part.id).collect());
        let moving =
            scene.status.dragging || self.driver.is_replaying() || self.workspace.mirroring;
        if moving || shown != self.shown {
            self.shown = shown;
            self.paint_soon();
        }
        let resting = self.workspace.mirroring && self.last_paint.elapsed() < MIRROR_FRAME;
        let due = self.next_paint.is_some_and(|next| next <= Instant::now());
        due && !resting && !self.screen.size().contains(&0)
    }

    fn paint(&mut self) -> Result<(), Error> {
        let (window, scene) = (self.screen.window(), self.driver.scene());
        let mark = if scene.status.modified { "*" } else { "" };
        let title = format!("{mark}{} - tugcad", file_name(&scene.status));
        if self.workspace.retitle(&title) {
            window.set_title(&title);
        }
        self.workspace.talking = self.driver.is_talking();
        let input = self.window_input.take_egui_input(window);
        let canvas = Canvas::window(&self.screen.gl, self.screen.size());
        let (output, again_in) = self.workspace.paint(input, scene, &canvas)?;
        self.window_input.handle_platform_output(window, output);
        let mirrored = self.headset().is_some_and(Headset::is_running);
        if self.screenshot.is_some() && !mirrored && !self.workspace.animator.is_moving() {
            self.save_screenshot(&canvas.read());
        }
        self.last_paint = Instant::now();
        self.next_paint = self.last_paint.checked_add(again_in);
        self.screen.present()
    }

    fn save_screenshot(&mut self, image: &Image) {
        if let Some(path) = self.screenshot.take() {
            let written = image.save_png(&path).map(|()| format!("Wrote {}", path.display()));
            let text = written.unwrap_or_else(|error| error.to_string());
            self.driver.send(Input::Notice { text });
        }
    }

    fn announce_expectation(&mut self) {
        let expectation = &self.driver.scene().expectation;
        if let Some(announce) = &mut self.expectation_changed
            && *expectation != self.expectation
        {
            self.expectation.clone_from(expectation);
            announce(expectation.clone());
        }
    }

    fn report(&mut self) {
        if let Some(mut reporter) = self.reporter.take() {
            let headset = self.headset().map(Headset::describe);
            let mut state = report::describe(self.driver.scene());
            state["replaying"] = json!(self.driver.is_replaying());
            state["talking"] = json!(self.driver.is_talking());
            state["window"] = self.workspace.describe(self.driver.scene());
            state["headset"] = json!(headset);
            state["board"] = self.workspace.describe_board(self.driver.scene());
            reporter.report(state);
            self.reporter = Some(reporter);
        }
    }
}
