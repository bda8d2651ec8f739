//! Turns the editor's state into the frame's scene.

use nalgebra::{Point3, Vector3};

use super::Editor;
use super::state::State;
use crate::Tool;
use crate::draw::{GIZMO_SIZE, Overlay, paint, panels};
use crate::pick::{Pick, PickFilter, Picked};
use crate::scene::Style;

impl Editor {
    pub(super) fn draw(&mut self) {
        let (mut scene, mut buffers) =
            (std::mem::take(&mut self.scene), std::mem::take(&mut self.buffers));
        let mut overlay = self.overlay();
        self.draw_dimensions(&mut overlay);
        self.draw_assembly(&mut overlay);
        let lit = overlay.marks.picks.iter().filter(|(style, _)| *style != Style::Locked);
        scene.panels.lit = lit
            .flat_map(|(_, pick)| panels::steps_behind(pick))
            .chain(overlay.lit.iter().cloned())
            .collect();

        scene.pointed = overlay.held.or(self
            .pointer
            .hover
            .as_ref()
            .filter(|hover| !hover.is_nothing())
            .map(|hover| hover.spot));
        scene.bounds = self.bounds();
        scene.model_to_room = self.devices.room.model_to_room;
        paint(&mut scene, &mut buffers, &self.model, overlay);
        (self.scene, self.buffers) = (scene, buffers);
        self.follow_guide();
        self.draw_status();
        self.draw_room();
        self.draw_expectation();
        self.scene.cues.append(&mut self.signals.cues);
    }

    fn overlay(&self) -> Overlay<'_> {
        let mut overlay = Overlay::default();
        if let Some(gesture) = self.state.released() {
            gesture.show(&mut overlay, &self.model);
        }
        overlay = overlay.shapes_only();
        overlay.marks = self.selection.measurement.clone();
        self.selection.pins.iter().for_each(|pin| overlay.marks.pick(Style::Locked, pin));
        if let Some(gesture) = self.state.held() {
            gesture.show(&mut overlay, &self.model);
            return overlay;
        }
        if self.state.pending().is_none_or(|pending| pending.preview.is_none()) {
            overlay.marks.extend(&self.model.scene.trouble);
        }
        if let Some(plane) =
            self.selection.sketch_plane.as_ref().filter(|_| self.model.scene.open.is_none())
        {
            self.show_sketch_plane(&mut overlay, plane);
        }
        if let Some(id) = &self.pointer.step {
            let picks = self.model.scene.named(id).unwrap_or_default();
            picks.iter().for_each(|pick| overlay.marks.pick(Style::Hover, pick));
        }
        if let Some(pending) = self.state.pending() {
            overlay.marks.extend(&pending.marks);
            let shown = &self.model.shown;
            overlay.sketches = pending.preview.as_ref().map(|preview| {
                self.model.scene.draw_sketches(&shown.resolved.with(preview), &shown.parts)
            });
            return overlay;
        }
        self.selection.picks.iter().for_each(|pick| overlay.marks.pick(Style::Selected, pick));
        if let Some(hover) = self.pointer.hover.as_ref().filter(|_| self.model.is_current()) {
            let part =
                PickFilter::Part.of(hover, &self.model.scene).filter(|_| self.tool == Tool::Move);
            if !self
                .selection
                .picks
                .iter()
                .any(|selected| selected.is_same(part.as_ref().unwrap_or(hover)))
            {
                overlay.marks.pick(Style::Hover, part.as_ref().unwrap_or(hover));
            }
        }
        overlay
    }

    fn show_sketch_plane(&self, overlay: &mut Overlay<'_>, plane: &Pick) {
        match &plane.thing {
            Picked::Node(id) => {
                let frame = self.model.scene.plane_frame(id).unwrap_or_default();
                let size =
                    self.bounds().map_or(5.0 * GIZMO_SIZE, |[low, high]| (high - low).norm());
                overlay.marks.square(
                    Style::Datum,
                    frame * Point3::origin(),
                    frame * Vector3::z() * size,
                );
            }
            _ => overlay.marks.pick(Style::Datum, plane),
        }
    }

    /// The box around the parts that are shown and the loose sketches.
    pub(super) fn bounds(&self) -> Option<[Point3<f64>; 2]> {
        let parts = self.model.shown.parts.iter().filter(|part| !part.hidden);
        let sketched = self
            .model
            .scene
            .drawn
            .views
            .iter()
            .flat_map(|sketch| sketch.curves.iter().flat_map(|curve| sketch.polyline(curve)));
        let corners = parts
            .map(|part| part.bounds)
            .chain(self.exploded_bounds())
            .flat_map(|it| [it.min, it.max])
            .chain(sketched);
        tugcad_model::Bounds::around(corners).map(|bounds| [bounds.min, bounds.max])
    }

    fn draw_status(&mut self) {
        let gesture = self.state.held();
        let hint = match (gesture, self.state.pending()) {
            (Some(gesture), _) => gesture.hint(),
            (None, Some(pending)) => pending.question.prompt.clone(),
            _ if let State::Editing(dimension) = &self.state => format!(
                "<Type> the {}: a number, a parameter or an expression",
                dimension.name.to_lowercase()
            ),
            _ if self.tool == Tool::Move => {
                "Drag a part. Hold still near a fit to accept it".into()
            }
            _ if self.selection.last_drag.is_some() => {
                "<Type> a number to make that drag exact, or drag something else".into()
            }
            _ if self.model.scene.open.is_some() => {
                "<Click> a dimension to change it, drag what is blue, or draw more".into()
            }
            _ if !self.selection.dimensions.is_empty() => {
                "<Click> a dimension, or <type> a number for the first one".into()
            }
            _ if self.document().nodes().len() == 0 => {
                "Draw a rectangle, place a block, or open a file".into()
            }
            _ if self.model.shown.parts.is_empty() => {
                "Close an outline, then extrude or revolve it".into()
            }
            _ => "Drag a face, an edge or a vertex. <Press> to select".into(),
        };
        let controls = self.devices.controls();
        let hint = controls.fill(&hint);
        let is_blocked = self.is_blocked();
        let (takes_letters, takes_labels, sketch) =
            (self.takes_letters(), self.takes_labels(), self.sketch_status());
        let asking = match &self.state {
            State::Asking { pending, .. } => {
                Some(pending.question.optional || !self.entry.is_empty())
            }
            State::Editing(_) => Some(true),
            _ => None,
        };
        let status = &mut self.scene.status;
        (status.takes_letters, status.takes_labels, status.asking, status.sketch) =
            (takes_letters, takes_labels, asking, sketch);
        status.is_sketching = self.selection.sketch_plane.is_some();
        status.is_own_recovery = self.files.is_recovery_of(self.model.design.path());
        status.recent.clone_from(&self.files.recent.paths);
        status.transparent = self.model.scene.all_transparent;
        status.rolled_back = self.scene.panels.is_rolled_back();
        let (status, history) = (&mut self.scene.status, self.model.history());
        status.path = self.model.design.path().map(Into::into);
        status.modified = self.model.is_modified();
        (status.tool, status.hint) = (self.tool, hint);
        status.entry = Some(self.entry.clone()).filter(|entry| !entry.is_empty());
        status.dragging = gesture.is_some();
        status.evaluating =
            is_blocked || self.model.design.is_busy() || !self.queue.intents.is_empty();
        status.progress = self.files.work.as_ref().map(|work| work.progress());
        (status.can_undo, status.can_redo) =
            (history.next_undo().is_some(), history.next_redo().is_some());
        status.recovery = self.files.recovery_offer();
        self.signals.show(status, controls);
    }
}
