//! `tugcad view`

use crate::numbers::{scale, size};
use crate::output::{Outcome, Output};
use crate::recording::recorded;
use crate::worker::isolation;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use tugcad_editor::{Editor, Hand, Input, Options};
use tugcad_exchange::{FileError, Format};
use tugcad_kernel::Worker;
use tugcad_viewer_xr::{HeadsetOptions, Request, ViewOptions, view};

/// Open the editor, in a window or a headset
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file; without one the document is empty
    file: Option<PathBuf>,
    /// Work in a headset, through OpenXR; the window mirrors it
    #[arg(long)]
    xr: bool,
    /// Listen for spoken commands
    #[arg(long)]
    voice: bool,
    /// Listen only while Space or the controller's talk button is held
    #[arg(long, requires = "voice")]
    push_to_talk: bool,
    /// Listen to the microphone whose name holds this [default: the headset's, else the system's]
    #[cfg(feature = "voice")]
    #[arg(long, value_name = "NAME", requires = "voice")]
    microphone: Option<String>,
    #[cfg(feature = "voice")]
    #[command(flatten)]
    model: crate::listen::ModelArg,
    /// Put the wand in the left hand
    #[arg(long)]
    left_handed: bool,
    /// The window's size
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size, default_value = "1280x800")]
    size: [u32; 2],
    /// The size of each eye's picture, as a share of what the runtime recommends
    #[arg(long, value_name = "SHARE", value_parser = scale, default_value = "1", requires = "xr")]
    resolution: f32,
    /// Show the real room behind the model, where the runtime can
    #[arg(long, requires = "xr")]
    passthrough: bool,
    /// Play no sounds
    #[arg(long)]
    mute: bool,
    /// Write every event to this file, for a test or a bug report
    #[arg(long, value_name = "EVENTS")]
    record: Option<PathBuf>,
    /// Play recorded events first, on FILE if that is given
    #[arg(long, value_name = "EVENTS", conflicts_with = "xr")]
    replay: Option<PathBuf>,
    /// Take commands from standard input until it ends, and print the state as lines of JSON
    #[arg(long)]
    control: bool,
    /// Save here on quitting
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    args.out.as_deref().map(Format::of).transpose()?;
    if let Some(file) = &args.file {
        // What takes long to find out is shown in the window, but a slip of the finger need not be.
        std::fs::metadata(file).map_err(|cause| FileError::new(file, cause))?;
    }
    let (sender, requests) = channel();
    let mut options = ViewOptions::default();
    options.size = args.size;
    options.sound = !args.mute;
    options.save_to.clone_from(&args.out);
    options.requests = Some(requests);
    options.headset = args.xr.then(HeadsetOptions::default);
    if let Some(headset) = &mut options.headset {
        (headset.resolution, headset.passthrough) = (args.resolution, args.passthrough);
        headset.guide = args.file.is_none();
    }

    let mut setup = Options::default();
    setup.dominant_hand = if args.left_handed { Hand::Left } else { Hand::Right };
    setup.record_to.clone_from(&args.record);
    setup.journal_folder = Options::default_journal_folder();
    setup.recent_list = setup.journal_folder.as_ref().map(|folder| folder.with_file_name("recent"));
    setup.save_to.clone_from(&args.out);
    if let Some(recording) = &args.replay {
        options.replay = recorded(recording, args.file.as_deref())?;
    } else if let Some(path) = args.file.clone() {
        sender.send(Request::Input(Input::Open { path }))?;
    }
    if args.voice {
        listen(args, &mut options, sender.clone());
    }
    if args.control {
        options.report = Some(Box::new(std::io::stdout()));
        std::thread::spawn(move || read_requests(&sender));
    }
    view(&mut Editor::new(Box::new(Worker::new(isolation()?)), setup), options)?;
    match &args.out {
        Some(out) if !args.control => {
            let written = out.display().to_string();
            output.report(&serde_json::json!({"written": written}), || format!("wrote {written}"))
        }
        _ => Ok(()),
    }
}

#[cfg(feature = "voice")]
fn listen(args: &Args, options: &mut ViewOptions, sender: Sender<Request>) {
    let send = move |input| drop(sender.send(Request::Input(input)));
    use tugcad_voice::Source;
    let usual = if options.headset.is_some() { Source::Headset } else { Source::Default };
    let source = args.microphone.clone().map_or(usual, Source::Named);
    let (listener, grammar) =
        crate::voice::start_listening(&args.model, source, args.push_to_talk, options.clock, send);
    options.push_to_talk = Some(Box::new(move |held| listener.talk(held)));
    options.expectation_changed = Some(Box::new(move |expected| grammar.expect(expected)));
}

#[cfg(not(feature = "voice"))]
fn listen(_: &Args, _: &mut ViewOptions, sender: Sender<Request>) {
    let state = "Voice is off: this tugcad was built without it".into();
    sender.send(Request::Input(Input::Voice { state, is_listening: false })).ok();
}

fn read_requests(sender: &Sender<Request>) {
    for line in std::io::stdin().lines().map_while(Result::ok) {
        let line = line.trim_start_matches('\u{feff}').trim();
        let request = match line.strip_prefix("screenshot ") {
            Some(path) => Request::Screenshot(path.trim().into()),
            None if line.is_empty() || line.starts_with('#') => continue,
            None if line.starts_with('{') => {
                Request::Input(serde_json::from_str(line).unwrap_or_else(|cause| Input::Notice {
                    text: format!("Not an event: {cause}"),
                }))
            }
            None => Request::Input(Input::Typed { text: line.to_owned() }),
        };
        sender.send(request).ok();
    }
    sender.send(Request::Quit).ok();
}
