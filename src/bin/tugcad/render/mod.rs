//! `tugcad render`

mod film;
mod gestures;

use crate::numbers::{scale, size};
use crate::output::{Outcome, Output};
use crate::recording::recorded;
use crate::worker::isolation;
use film::Film;
use serde_json::json;
use std::path::PathBuf;
use tugcad_editor::scene::{Severity, View};
use tugcad_editor::{Editor, Event, Input, Options};
use tugcad_exchange::FileError;
use tugcad_viewer_xr::Offscreen;

/// Draw a picture or an animation, with no display needed
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    #[arg(required_unless_present = "replay")]
    file: Option<PathBuf>,
    /// A .png for a picture, or a .gif to animate --grab or --replay
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    /// The picture's size in pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = size, default_value = "1200x800")]
    size: [u32; 2],
    /// Enlarge lines and text by this factor
    #[arg(long, value_name = "FACTOR", value_parser = scale, default_value = "1")]
    scale: f32,
    /// The side to look from
    #[arg(long, value_enum, default_value = "corner")]
    view: Side,
    /// Draw the editor's menus and panels too
    #[arg(long)]
    panels: bool,
    /// Show the mouse dragging this face, edge or vertex; repeat it for one drag after another
    #[arg(long, value_name = "NAME[@X,Y,Z]", requires = "by", conflicts_with = "replay")]
    grab: Vec<String>,
    /// How far the mouse takes it: one for each --grab
    #[arg(long, value_name = "X,Y,Z", value_parser = crate::numbers::vector, allow_hyphen_values = true, requires = "grab")]
    by: Vec<nalgebra::Vector3<f64>>,
    /// Show what `tugcad view --record` wrote; a headset's recording is seen from the head
    #[arg(long, value_name = "EVENTS")]
    replay: Option<PathBuf>,
    /// Stop the replay at this time
    #[arg(long, value_name = "SECONDS", requires = "replay")]
    until: Option<f64>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    Corner,
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
}

impl From<Side> for View {
    fn from(side: Side) -> Self {
        match side {
            Side::Corner => Self::Isometric,
            Side::Front => Self::Front,
            Side::Back => Self::Back,
            Side::Left => Self::Left,
            Side::Right => Self::Right,
            Side::Top => Self::Top,
            Side::Bottom => Self::Bottom,
        }
    }
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let animated =
        match args.out.extension().map(|it| it.to_string_lossy().to_lowercase()).as_deref() {
            Some("png") => false,
            Some("gif") => true,
            _ => {
                return Err(
                    FileError::new(&args.out, "a picture's name must end in .png or .gif").into()
                );
            }
        };
    if args.grab.len() != args.by.len() {
        return Err("give one --by for each --grab".into());
    }
    let mut offscreen = Offscreen::new(args.size, args.scale)?;
    offscreen.show_panels(args.panels);
    let mut film = Film::new(offscreen, args.view.into(), animated);
    let mut editor = editor()?;
    if let Some(recording) = &args.replay {
        let mut events = recorded(recording, args.file.as_deref())?;
        events.retain(|event| args.until.is_none_or(|until| event.time <= until));
        if animated {
            // A first run finds how large the model gets, so that the camera can stay still.
            let mut rehearsal = self::editor()?;
            for event in &events {
                play(&mut rehearsal, event.clone())?;
                rehearsal.scene().bounds.into_iter().flatten().for_each(|it| film.take_in(it));
            }
        }
        for event in events {
            film.shoot_until(editor.scene(), event.time)?;
            film.follow(&event.input);
            play(&mut editor, event)?;
        }
    } else if let Some(path) = args.file.clone() {
        play(&mut editor, Event::new(0.0, Input::Open { path }))?;
        let drags: Vec<_> = args.grab.iter().zip(&args.by).collect();
        gestures::drag_each(&mut editor, &mut film, &drags)?;
    }
    film.save(editor.scene(), &args.out)?;

    let problems = &editor.scene().panels.problems;
    problems.iter().for_each(|it| output.warn(format_args!("{}: {}", it.node, it.message)));
    let problems = problems.iter().map(|it| json!({"node": it.node, "message": it.message}));
    let written = args.out.display().to_string();
    let report = json!({"written": written, "problems": problems.collect::<Vec<_>>()});
    output.report(&report, || format!("wrote {written}"))
}

fn editor() -> Outcome<Editor> {
    Ok(Editor::new(Box::new(tugcad_kernel::Worker::new(isolation()?)), Options::default()))
}

/// Plays one event to its end. A file that does not open ends the command.
fn play(editor: &mut Editor, event: Event) -> Outcome {
    let opens = matches!(event.input, Input::Open { .. });
    editor.replay(event);
    let status = &editor.scene().status;
    match &status.message {
        Some((Severity::Error, cause)) if opens && status.path.is_none() => {
            Err(cause.clone().into())
        }
        _ => Ok(()),
    }
}
