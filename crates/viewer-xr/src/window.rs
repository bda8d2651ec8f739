//! The event loop of the editor's window, which a headset shares.

use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use tugcad_editor::command::Expectation;
use tugcad_editor::{Editor, Event, Input};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use crate::app::App;
use crate::xr::Runtime;
use crate::{Error, HeadsetOptions};

/// How [`view`] runs.
#[non_exhaustive]
pub struct ViewOptions {
    /// The window's width and height, in logical pixels.
    pub size: [u32; 2],
    /// Runs in a headset, with the window as its mirror.
    pub headset: Option<HeadsetOptions>,
    /// Whether snaps, limits and collisions are heard.
    pub sound: bool,
    /// The moment from which the times of events are counted.
    pub clock: Instant,
    /// What other threads ask for, such as words that were heard.
    pub requests: Option<Receiver<Request>>,
    /// Called when the push-to-talk key or button goes down, and when it comes up.
    pub push_to_talk: Option<Box<dyn FnMut(bool)>>,
    /// Called with what the editor is ready to hear, whenever that changes.
    pub expectation_changed: Option<Box<dyn FnMut(Expectation)>>,
    /// Events to play at their own pace before the user takes over.
    pub replay: Vec<Event>,
    /// Takes a line of JSON whenever the state changes.
    pub report: Option<Box<dyn Write>>,
    /// Where the document is saved on quitting, in place of a question about unsaved work.
    pub save_to: Option<PathBuf>,
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self {
            size: [1280, 800],
            headset: None,
            sound: true,
            clock: Instant::now(),
            requests: None,
            push_to_talk: None,
            expectation_changed: None,
            replay: Vec::new(),
            report: None,
            save_to: None,
        }
    }
}

/// What another thread asks of a running [`view`]. Requests are met in order, each once the one
/// before it has had its effect.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Hands this to the editor.
    Input(Input),
    /// Writes the next frame as a PNG file: the window, or a headset's two eyes side by side.
    Screenshot(PathBuf),
    /// Quits with no question. Unsaved work stays in the editor's journal.
    Quit,
}

/// Runs `editor` until the user quits. Call it once, on the main thread.
pub fn view(editor: &mut Editor, options: ViewOptions) -> Result<(), Error> {
    let runtime = options.headset.as_ref().map(|_| Runtime::connect()).transpose()?;
    let events = EventLoop::new().map_err(|error| {
        // winit puts its own source file and line before the cause.
        Error::Display(error.to_string().rsplit(": ").next().unwrap_or_default().to_owned())
    })?;
    let mut shell = Shell { start: Some((editor, options, runtime)), app: None, outcome: Ok(()) };
    events.run_app(&mut shell).map_err(|error| Error::Display(error.to_string()))?;
    shell.outcome
}

struct Shell<'a> {
    start: Option<(&'a mut Editor, ViewOptions, Option<Runtime>)>,
    app: Option<App<'a>>,
    outcome: Result<(), Error>,
}

impl ApplicationHandler for Shell<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some((editor, options, runtime)) = self.start.take() {
            self.outcome =
                App::open(events, editor, options, runtime).map(|app| self.app = Some(app));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(app) = &mut self.app {
            app.window_event(&event);
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let pause: Result<Option<Duration>, Error> = self.app.as_mut().map_or(Ok(None), App::frame);
        match pause {
            Ok(Some(pause)) => events.set_control_flow(ControlFlow::wait_duration(pause)),
            ended => {
                // The window's OpenGL objects must go before its connection to the display does.
                let closed = self.app.take().map_or(Ok(()), App::close);
                if self.outcome.is_ok() {
                    self.outcome = ended.and(closed);
                }
                events.exit();
            }
        }
    }
}
