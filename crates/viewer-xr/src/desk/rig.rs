//! Carries the camera smoothly from one view to the next.

use tugcad_editor::scene::View;

use crate::camera::{Bounds, Camera};

const GLIDE_SECONDS: f64 = 0.25;

#[derive(Default)]
pub struct Rig {
    pub camera: Camera,
    /// Waits for the next layout, which knows the size of the view.
    pub wanted_view: Option<View>,
    glide: Option<Glide>,
}

struct Glide {
    from: Camera,
    to: Camera,
    started: Option<f64>,
}

impl Rig {
    pub fn is_gliding(&self) -> bool {
        self.glide.is_some() || self.wanted_view.is_some()
    }

    pub fn start_glide(&mut self, bounds: Bounds) {
        if let Some(view) = self.wanted_view.take() {
            self.glide_to(self.goal().looking(view, bounds));
        }
    }

    pub fn zoom(&mut self, factor: f64) {
        let mut goal = self.goal();
        goal.zoom(factor, goal.size / 2.0);
        self.glide_to(goal);
    }

    fn goal(&self) -> Camera {
        self.glide.as_ref().map_or(self.camera, |glide| self.camera.towards(&glide.to, 1.0))
    }

    fn glide_to(&mut self, to: Camera) {
        self.glide = Some(Glide { from: self.camera, to, started: None });
    }

    /// The camera, for the user to move: that ends a glide.
    pub fn by_hand(&mut self) -> &mut Camera {
        self.glide = None;
        &mut self.camera
    }

    /// Moves on to `time`. Returns whether the camera moved.
    pub fn glide(&mut self, time: f64) -> bool {
        let Some(glide) = &mut self.glide else { return false };
        let share = ((time - *glide.started.get_or_insert(time)) / GLIDE_SECONDS).min(1.0);
        let eased = glide.from.towards(&glide.to, share * share * (3.0 - 2.0 * share));
        self.camera = self.camera.towards(&eased, 1.0);
        if share == 1.0 {
            self.glide = None;
        }
        true
    }
}
