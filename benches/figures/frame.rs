//! Our own time for a frame of the editor while the 100-step plate is dragged.
//!
//! A frame is everything from the mouse's event to the last OpenGL call: the drag, the preview, the
//! scene, the uploads, the draw calls and the window's panels. Mesa's no-op driver takes those calls
//! and rasterises nothing. The exact results come from a worker process, as in the product. A headset
//! has the board and the number pad open, and paints its mirror in every third frame.

use crate::models::{self, Handle};
use crate::support::{Outcome, isolation, percentile};
use nalgebra::{Isometry3, Point3, Vector3};
use std::path::Path;
use std::time::{Duration, Instant};
use tugcad_editor::scene::View;
use tugcad_editor::{Action, Button, Editor, Event, Hand, Input, Options};
use tugcad_reactivity::Grab;
use tugcad_viewer_xr::Offscreen;

const NO_RASTERISER: &str = "GALLIUM_NOOP";
const PERIOD: Duration = Duration::from_micros(11_111);
const WARM_UP_FRAMES: usize = 5;

pub fn run(arguments: &[String]) -> Outcome {
    if std::env::var_os(NO_RASTERISER).is_none() {
        let mut again = std::process::Command::new(std::env::current_exe()?);
        // The no-op driver crashes when Mesa gives it a thread of its own.
        again.env(NO_RASTERISER, "true").env("GALLIUM_THREAD", "0");
        let status = again.arg("frame").args(arguments).status()?;
        return if status.success() { Ok(()) } else { Err(status.to_string().into()) };
    }
    let frames = arguments.first().map_or(Ok(450), |frames| frames.parse())?;
    let model = models::plate(100)?;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plate.tug.json");
    std::fs::write(&path, model.document.to_json())?;
    println!("{}, {frames} frames at 90 Hz\n", model.name);
    println!("| device | step | CPU p50 ms | CPU p99 ms | by the clock, p99 ms |");
    println!("|---|---|--:|--:|--:|");
    for (device, in_headset) in [("window", false), ("headset, panels open", true)] {
        for handle in &model.handles {
            let [busy, passed] = drag(&path, handle, in_headset, frames)?;
            let [p50, p99] = [0.5, 0.99].map(|share| percentile(&busy, share));
            let passed = percentile(&passed, 0.99);
            println!("| {device} | {} | {p50:.2} | {p99:.2} | {passed:.2} |", handle.step);
        }
    }
    Ok(())
}

fn thread_milliseconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

/// The milliseconds of each frame of one drag: those that its thread ran, and those that passed.
fn drag(path: &Path, handle: &Handle, in_headset: bool, frames: usize) -> Outcome<[Vec<f64>; 2]> {
    let mut editor =
        Editor::new(Box::new(tugcad_kernel::Worker::new(isolation()?)), Options::default());
    let head = Isometry3::translation(0.0, 1.6, 0.0);
    editor.replay(Event::new(0.0, Input::Open { path: path.to_owned() }));
    // With snapping off, every frame has a new value to show.
    editor.replay(Event::new(0.0, Input::Action { action: Action::Snapping }));
    if in_headset {
        editor.replay(Event::new(0.0, Input::Head { pose: head }));
        editor.replay(Event::new(0.0, Input::Board { shown: true }));
    }
    let mut offscreen = Offscreen::new([1280, 800], 1.0)?;
    offscreen.show_panels(true);
    let (spot, outward) = grip(&editor, handle)?;
    // Close enough for a millimetre to be a drag and not a click. The whole plate is still drawn.
    let around = [-15.0, 15.0].map(|offset| spot + Vector3::repeat(offset));
    offscreen.look(editor.scene(), View::Isometric, Some(around))?;

    let node = handle.target.split('.').next().unwrap_or_default();
    let hand = in_headset.then_some(Hand::Right);
    let (started, mut times) = (Instant::now(), [Vec::new(), Vec::new()]);
    let mut labels = std::collections::BTreeSet::new();
    for frame in 0..WARM_UP_FRAMES + frames {
        let swing = (frame.saturating_sub(WARM_UP_FRAMES) as f64 / 15.0).sin();
        let (scene, spot) = (editor.scene(), spot + outward * 1.5 * swing);
        let inputs = if in_headset {
            let to_room = scene.model_to_room;
            let tip = to_room * (spot + (outward + Vector3::z()) * 30.0);
            let wand = Isometry3::look_at_rh(&tip, &(to_room * spot), &Vector3::new(0.3, 1.0, 0.1));
            vec![
                Input::Head { pose: head },
                Input::Hand { hand: Hand::Left, pose: Isometry3::translation(-0.25, 1.3, -0.4) },
                Input::Hand { hand: Hand::Right, pose: wand.inverse() },
            ]
        } else {
            vec![offscreen.point_at(scene, spot)]
        };
        let press = Input::Button { hand, button: Button::Select, pressed: true };

        let (begun, busy) = (Instant::now(), thread_milliseconds());
        let time = started.elapsed().as_secs_f64();
        for input in inputs.into_iter().chain((frame == WARM_UP_FRAMES).then_some(press)) {
            editor.handle(Event::new(time, input));
        }
        editor.tick(time);
        if in_headset {
            offscreen.draw_eyes(editor.scene(), &head, &[-0.0315, 0.0315])?;
            if frame % 3 == 0 {
                offscreen.draw_mirror(editor.scene())?;
            }
        } else {
            offscreen.draw(editor.scene())?;
        }
        if frame >= WARM_UP_FRAMES {
            times[0].push(thread_milliseconds() - busy);
            times[1].push(begun.elapsed().as_secs_f64() * 1e3);
        }
        let texts = editor.scene().labels.iter().map(|label| label.text.clone());
        labels.extend(texts.filter(|text| text.contains("(+")));
        std::thread::sleep(PERIOD.saturating_sub(begun.elapsed()));
    }
    if labels.len() < 3 {
        let (labels, status) = (&editor.scene().labels, &editor.scene().status);
        return Err(format!("the drag did not change {node}: {labels:?} {status:?}").into());
    }
    Ok(times)
}

/// A spot of the handle's face that is seen from above, and the face's normal there.
fn grip(editor: &Editor, handle: &Handle) -> Outcome<(Point3<f64>, Vector3<f64>)> {
    let on_face = |near: Point3<f64>| {
        let text = format!("{}@{},{},{}", handle.face, near.x, near.y, near.z);
        Grab::parse(editor.snapshot(), &text).map(|grab| grab.spot)
    };
    if handle.step == "first" {
        return Ok((on_face(Point3::new(60.0, 60.0, 10.0))?, Vector3::z()));
    }
    // The far side of a hole's wall, a little below its rim.
    let away = Vector3::new(-0.6, 0.8, 0.0);
    Ok((on_face(Point3::new(60.0, 60.0, 8.5) + 1e3 * away)?, -away))
}
