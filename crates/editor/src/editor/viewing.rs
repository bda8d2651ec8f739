//! Opening and closing a sketch, and turning the view to it.

use nalgebra::{Point3, Vector3};
use tugcad_model::Bounds;

use super::Editor;
use crate::command::{Command, StandardView};
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::room::scale;
use crate::scene::{Cue, View};
use crate::sketches::OpenSketch;
use crate::words::title;

impl Editor {
    pub(super) fn open_sketch(&mut self, open: OpenSketch) {
        self.selection.sketch_plane =
            Some(Pick::named(Picked::Node(open.plane.clone()), Point3::origin()));
        self.model.scene.open_sketch(Some(open));
        self.pointer.invalidate();
        let Some(view) = self.model.scene.drawn.views.last() else { return };
        let around = Bounds::around(view.curves.iter().flat_map(|curve| view.polyline(curve)));
        // With room for the dimensions.
        let margin =
            |it: Bounds| [it.min - (it.max - it.min) * 0.1, it.max + (it.max - it.min) * 0.1];
        self.face(view.normal(), around.map(margin).or(self.bounds()));
    }

    pub(super) fn close_sketch(&mut self) {
        self.selection.sketch_plane = None;
        if self.model.scene.open.is_some() {
            self.model.scene.open_sketch(None);
            self.pointer.invalidate();
        }
    }

    /// In a headset the model stays as the user holds it.
    pub(super) fn face(&mut self, normal: Vector3<f64>, bounds: Option<[Point3<f64>; 2]>) {
        let bounds = bounds.unwrap_or([-50.0, 50.0].map(|end| Vector3::repeat(end).into()));
        self.signals.cues.push(Cue::Face(normal, bounds));
    }

    pub(super) fn actual_size(&mut self) -> Outcome {
        let center = self.center();
        let room = &mut self.devices.room;
        if room.head.is_some() {
            room.zoom(scale::ACTUAL / room.model_to_room.scaling(), center);
        }
        self.signals.info("The model is at its actual size");
        self.cue(Cue::ActualSize)
    }

    pub(super) fn sketch_status(&self) -> Option<String> {
        let (scene, document) = (&self.model.scene, &self.model.scene.document);
        if self.selection.sketch_plane.is_none() && scene.drawn.views.is_empty() {
            return None;
        }
        let profile = scene.open.as_ref().and_then(|open| open.profile.as_ref());
        let user =
            document.nodes().find(|node| profile.is_some_and(|id| node.inputs().contains(&id)));
        let of = user.map(|user| format!(" of {}", title(document, &user.id))).unwrap_or_default();
        let state = match scene.drawn.has_freedom {
            _ if scene.drawn.views.is_empty() => "empty",
            true => "what is blue can still move",
            false => "fully constrained",
        };
        Some(format!("Sketch{of}: {state}"))
    }
}

impl From<View> for Command {
    fn from(view: View) -> Self {
        let view = match view {
            View::Fit => return Self::Fit,
            View::Top => StandardView::Top,
            View::Bottom => StandardView::Bottom,
            View::Front => StandardView::Front,
            View::Back => StandardView::Back,
            View::Left => StandardView::Left,
            View::Right => StandardView::Right,
            View::Isometric => StandardView::Isometric,
        };
        Self::View { view }
    }
}
