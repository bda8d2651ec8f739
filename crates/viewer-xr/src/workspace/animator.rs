//! Carries the camera smoothly from one view to the next.

use nalgebra::{Point3, Vector3};
use tugcad_editor::scene::View;

use crate::camera::{Bounds, Camera};

const TRANSITION_SECONDS: f64 = 0.25;

/// A logical pixel is a 96th of an inch.
const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;

#[derive(Default)]
pub struct CameraAnimator {
    pub camera: Camera,
    /// Waits for the next layout, which knows the size of the view.
    pub wanted_view: Option<View>,
    transition: Option<Transition>,
}

struct Transition {
    from: Camera,
    to: Camera,
    started: Option<f64>,
}

impl CameraAnimator {
    pub fn is_moving(&self) -> bool {
        self.transition.is_some() || self.wanted_view.is_some()
    }

    pub fn start_transition(&mut self, bounds: Bounds) {
        if let Some(view) = self.wanted_view.take() {
            // A view along an axis is for comparing sizes, which perspective would spoil.
            if view != View::Fit {
                self.camera.parallel = view != View::Isometric;
            }
            self.transition_to(self.goal().looking(view, bounds));
        }
    }

    pub fn face(&mut self, normal: Vector3<f64>, bounds: [Point3<f64>; 2]) {
        self.camera.parallel = true;
        self.transition_to(self.goal().facing(normal, Some(bounds)));
    }

    pub fn actual_size(&mut self) {
        self.camera.parallel = true;
        self.zoom(self.goal().pixel() / MILLIMETRES_PER_PIXEL);
    }

    pub fn zoom(&mut self, factor: f64) {
        let mut goal = self.goal();
        goal.zoom(factor, goal.size / 2.0);
        self.transition_to(goal);
    }

    fn goal(&self) -> Camera {
        self.transition
            .as_ref()
            .map_or(self.camera, |transition| self.camera.towards(&transition.to, 1.0))
    }

    fn transition_to(&mut self, to: Camera) {
        self.transition = Some(Transition { from: self.camera, to, started: None });
    }

    /// The camera, for the user to move: that ends a transition.
    pub fn by_hand(&mut self) -> &mut Camera {
        self.transition = None;
        &mut self.camera
    }

    /// Moves on to `time`. Returns whether the camera moved.
    pub fn advance(&mut self, time: f64) -> bool {
        let Some(transition) = &mut self.transition else { return false };
        let share =
            ((time - *transition.started.get_or_insert(time)) / TRANSITION_SECONDS).min(1.0);
        let eased = transition.from.towards(&transition.to, share * share * (3.0 - 2.0 * share));
        self.camera = self.camera.towards(&eased, 1.0);
        if share == 1.0 {
            self.transition = None;
        }
        true
    }
}
