//! The camera over an editor that is being played: one last picture, or one at each tick.

use crate::output::Outcome;
use nalgebra::{Isometry3, Point3};
use std::path::Path;
use tugcad_editor::scene::View;
use tugcad_editor::{Input, Scene};
use tugcad_viewer_xr::{Animation, Image, Offscreen};

pub const FRAME_SECONDS: f64 = 0.05;
/// A pause in a recording is cut to this length.
const LONGEST_PAUSE: f64 = 1.5;
/// Frames are held in memory until the last, three bytes to a pixel.
const MAX_PIXELS: usize = 700_000_000;

pub struct Film {
    offscreen: Offscreen,
    view: View,
    /// What the camera must take in, besides the model as it first sees it.
    bounds: Option<[Point3<f64>; 2]>,
    aimed: bool,
    head: Option<Isometry3<f64>>,
    animation: Option<Animation>,
    time: f64,
    pixels: usize,
}

impl Film {
    pub fn new(offscreen: Offscreen, view: View, animated: bool) -> Self {
        let animation = animated.then(Animation::default);
        Self {
            offscreen,
            view,
            bounds: None,
            aimed: false,
            head: None,
            animation,
            time: 0.0,
            pixels: 0,
        }
    }

    /// Makes room for `point`, if the camera has not been set up yet.
    pub fn take_in(&mut self, point: Point3<f64>) {
        let [low, high] = self.bounds.unwrap_or([point; 2]);
        self.bounds = Some([low.inf(&point), high.sup(&point)]);
    }

    /// Goes with the head, if `input` moves one.
    pub fn follow(&mut self, input: &Input) {
        if let Input::Head { pose } = input {
            self.head = Some(*pose);
        }
    }

    /// The camera, set up for good at the first call.
    pub fn aimed(&mut self, scene: &Scene) -> Outcome<&mut Offscreen> {
        if !std::mem::replace(&mut self.aimed, true) {
            scene.bounds.into_iter().flatten().for_each(|corner| self.take_in(corner));
            self.offscreen.look(scene, self.view, self.bounds)?;
        }
        Ok(&mut self.offscreen)
    }

    fn picture(&mut self, scene: &Scene) -> Outcome<Image> {
        match self.head {
            Some(head) => self.offscreen.draw_from(scene, &head)?,
            None => self.aimed(scene)?.draw(scene)?,
        }
        Ok(self.offscreen.image()?)
    }

    /// In an animation, shows `scene` from the last frame's end until `time`.
    pub fn shoot_until(&mut self, scene: &Scene, time: f64) -> Outcome {
        let seconds = ((time - self.time) / FRAME_SECONDS + 1e-6).floor() * FRAME_SECONDS;
        if self.animation.is_some() && seconds > 0.0 {
            let picture = self.picture(scene)?;
            self.time += seconds;
            self.pixels += picture.pixels().len();
            if self.pixels > MAX_PIXELS {
                return Err(
                    "the animation is too large: choose a smaller --size, or --until".into()
                );
            }
            self.animation.get_or_insert_default().push(picture, seconds.min(LONGEST_PAUSE));
        }
        Ok(())
    }

    /// Ends on `scene`, and writes the file.
    pub fn save(mut self, scene: &Scene, path: &Path) -> Outcome {
        self.shoot_until(scene, self.time + LONGEST_PAUSE)?;
        match &self.animation {
            Some(animation) => Ok(animation.save_gif(path)?),
            None => Ok(self.picture(scene)?.save_png(path)?),
        }
    }

    pub fn is_animated(&self) -> bool {
        self.animation.is_some()
    }
}
