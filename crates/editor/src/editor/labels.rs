//! The dimensions that are in view, as things to draw and to point at.

use std::sync::Arc;

use tugcad_model::Kind;

use super::Editor;
use super::state::State;
use crate::Tool;
use crate::aim::Aim;
use crate::dimensions::{self, Dimension};
use crate::draw::Overlay;
use crate::pick::{Pick, Picked};
use crate::scene::Style;

/// How many pick tolerances from its middle a label is still hit.
const DIMENSION_REACH: f64 = 2.5;
const GLYPH_REACH: f64 = 1.2;
/// A sketch with more dimensions shows only the names that its author gave.
const MAX_NAMED: usize = 5;

impl Editor {
    /// Labels are drawn over all else, and so are picked first, unless the ray is nearer to an edge
    /// or a curve. A drawing tool sees through them.
    pub(super) fn pick_at(&self, aim: &Aim) -> Pick {
        let model = self.model.scene.pick(aim);
        let is_thin = matches!(model.thing, Picked::Point(_) | Picked::Curve(_))
            || model.entity().is_some_and(|(_, it)| it.kind != Kind::Face);
        let label = self
            .label_at(aim)
            .filter(|label| !is_thin || aim.miss(&label.spot) <= aim.miss(&model.spot) + 0.1);
        label.unwrap_or(model)
    }

    fn label_at(&self, aim: &Aim) -> Option<Pick> {
        if !self.takes_labels() {
            return None;
        }
        let drawn = &self.model.scene.drawn;
        let dimensions =
            self.selection.dimensions.iter().chain(&drawn.dimensions).map(|it| (it, it.anchor()));
        let dimension = aim
            .nearest(dimensions, DIMENSION_REACH)
            .map(|(it, at)| (Picked::Dimension(Arc::new(it.clone())), at));
        let glyph = || {
            aim.nearest(
                drawn.glyphs.iter().map(|it| (Picked::Node(it.node.clone()), it.at)),
                GLYPH_REACH,
            )
        };
        dimension.or_else(glyph).or_else(|| self.mate_sign_at(aim)).map(|(thing, spot)| Pick {
            thing,
            spot,
            aim: Some(*aim),
        })
    }

    pub(super) fn takes_labels(&self) -> bool {
        match self.state.pending() {
            Some(pending) => {
                matches!(self.tool, Tool::Delete | Tool::Dimension) && !pending.is_begun()
            }
            None => self.tool == Tool::Drag,
        }
    }

    /// Finds the dimensions of what is pointed at, and what else the first of them would move.
    pub(super) fn dimension_hover(&mut self) {
        let (scene, is_idle) =
            (&self.model.scene, self.tool == Tool::Drag && self.state.pending().is_none());
        let hover = self.pointer.hover.as_ref().filter(|_| is_idle && scene.open.is_none());
        self.pointer.dimensions =
            hover.map(|hover| dimensions::of_pick(scene, hover)).unwrap_or_default();
        let main = match self.pointer.hover.as_ref().map(|hover| &hover.thing) {
            Some(Picked::Dimension(dimension)) => Some(&**dimension),
            _ => self.pointer.dimensions.first().filter(|first| first.face.is_some()),
        };
        let shared = main.and_then(Dimension::parameter);
        self.pointer.also_moved =
            shared.map(|slot| dimensions::faces_moved_by(scene, &slot)).unwrap_or_default();
    }

    pub(super) fn draw_dimensions(&self, overlay: &mut Overlay<'_>) {
        let drawn = overlay.sketches.take();
        let sketches = drawn.as_ref().unwrap_or(&self.model.scene.drawn);
        let is_idle = self.state.pending().is_none()
            && self.state.held().is_none()
            && self.model.is_current();
        let on_model = match &self.selection.dimensions {
            _ if !is_idle => &[][..],
            selected if selected.is_empty() => &self.pointer.dimensions,
            selected => selected,
        };
        let editing =
            if let State::Editing(dimension) = &self.state { Some(dimension) } else { None };
        let hover = self.pointer.hover.as_ref().map(|hover| &hover.thing);
        for (place, dimension) in on_model.iter().chain(&sketches.dimensions).enumerate() {
            let is_it = |other: &Dimension| other.is_same(dimension);
            let (style, text) = match hover {
                _ if editing.is_some_and(|it| is_it(it)) && !self.entry.is_empty() => {
                    (Style::Selected, format!("{} {}", dimension.name, self.entry))
                }
                _ if editing.is_some_and(|it| is_it(it)) => (Style::Selected, dimension.text()),
                Some(Picked::Dimension(other)) if is_it(other) => (Style::Hover, dimension.text()),
                _ if (1..on_model.len()).contains(&place) => (Style::Guide, dimension.text()),
                _ => (Style::Dimension, dimension.text()),
            };
            // In a full sketch, where a dimension lies says more than "Width" would.
            let is_crowded = place >= on_model.len() && sketches.dimensions.len() > MAX_NAMED;
            let node = dimension.node().and_then(|id| self.model.scene.document.node(id));
            let bare = text.strip_prefix(&format!("{} ", dimension.name)).map(str::to_owned);
            let bare = bare.filter(|_| is_crowded && node.is_some_and(|node| node.label.is_none()));
            dimension.draw(&mut overlay.marks, style, bare.unwrap_or(text));
        }
        for glyph in &sketches.glyphs {
            let is_it = |pick: &Pick| pick.node() == Some(&glyph.node);
            let style = match () {
                _ if self.selection.picks.iter().any(is_it) => Style::Selected,
                _ if self.pointer.hover.iter().any(is_it) => Style::Hover,
                _ if self.model.shown.problem(&glyph.node).is_some() => Style::Problem,
                _ => Style::Constraint,
            };
            overlay.marks.sign(style, glyph.at, glyph.text);
        }
        if is_idle {
            overlay.also_moved.extend(self.pointer.also_moved.iter().cloned());
        }
        overlay.sketches = drawn;
    }
}
