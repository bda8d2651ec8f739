//! A made-up mouse that drags named entities in the real editor.

use super::film::{FRAME_SECONDS, Film};
use crate::output::Outcome;
use nalgebra::{Point3, Vector3};
use tugcad_editor::scene::Severity;
use tugcad_editor::{Button, Editor, Event, Input};
use tugcad_reactivity::Grab;

const FRAMES_TO_REACH: u32 = 9;
const FRAMES_TO_DRAG: u32 = 20;
const PAUSE_SECONDS: f64 = 0.3;

struct Mouse<'a> {
    editor: &'a mut Editor,
    film: &'a mut Film,
    time: f64,
    spot: Option<Point3<f64>>,
}

/// Drags each entity by its offset. A still picture ends with the last one held, to show its gizmos.
pub fn drag_each(
    editor: &mut Editor,
    film: &mut Film,
    drags: &[(&String, &Vector3<f64>)],
) -> Outcome {
    // An entity that only an earlier drag brings about cannot be found yet.
    for (spot, by) in drags.iter().filter_map(|(name, by)| Some((locate(editor, name).ok()?, by))) {
        film.take_in(spot + *by);
    }
    let mut mouse = Mouse { editor, film, time: 0.0, spot: None };
    for (done, (name, by)) in drags.iter().enumerate() {
        let spot = locate(mouse.editor, name)?;
        mouse.glide_to(spot, FRAMES_TO_REACH)?;
        mouse.check_that_it_reaches(name, spot)?;
        mouse.button(true)?;
        mouse.glide_to(spot + *by, FRAMES_TO_DRAG)?;
        let status = &mouse.editor.scene().status;
        if let Some((Severity::Error, cause)) = status.message.as_ref().filter(|_| !status.dragging)
        {
            return Err(format!("cannot drag {name}: {cause}").into());
        }
        if mouse.film.is_animated() || done + 1 < drags.len() {
            mouse.button(false)?;
        }
    }
    Ok(())
}

fn locate(editor: &Editor, name: &str) -> Outcome<Point3<f64>> {
    Ok(Grab::parse(editor.snapshot(), name)?.spot)
}

impl Mouse<'_> {
    fn send(&mut self, input: Input, after: f64) -> Outcome {
        self.time += after;
        self.film.shoot_until(self.editor.scene(), self.time)?;
        self.editor.replay(Event::new(self.time, input));
        Ok(())
    }

    fn button(&mut self, pressed: bool) -> Outcome {
        self.send(Input::Button { hand: None, button: Button::Select, pressed }, PAUSE_SECONDS)
    }

    fn glide_to(&mut self, goal: Point3<f64>, frames: u32) -> Outcome {
        let start = self.spot.replace(goal).unwrap_or(goal);
        let frames = if self.film.is_animated() { frames } else { 2 };
        for frame in 1..=frames {
            let share = f64::from(frame) / f64::from(frames);
            let spot = start.lerp(&goal, share * share * (3.0 - 2.0 * share));
            self.time += FRAME_SECONDS;
            let scene = self.editor.scene();
            self.film.shoot_until(scene, self.time)?;
            let pointer = self.film.aimed(scene)?.point_at(scene, spot);
            self.send(pointer, 0.0)?;
        }
        Ok(())
    }

    /// A mouse takes what is in front, which need not be what was asked for.
    fn check_that_it_reaches(&self, name: &str, spot: Point3<f64>) -> Outcome {
        let scene = self.editor.scene();
        let slack = scene.bounds.map_or(0.0, |[low, high]| 0.01 * (high - low).norm());
        if scene.pointed.is_some_and(|pointed| (pointed - spot).norm() <= slack) {
            return Ok(());
        }
        Err(format!("{name} is hidden from this side: try another --view, or NAME@X,Y,Z").into())
    }
}
