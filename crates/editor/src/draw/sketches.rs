//! Draws sketches: what is still free in one colour and what is held in another, with the
//! dimensions and constraints in place.

use std::collections::HashSet;

use tugcad_model::{Id, ResolvedModel};

use super::Annotations;
use crate::dimensions::{self, Dimension, Glyph};
use crate::scene::Style;
use crate::sketches::SketchView;

/// Sketches as they are drawn, with the labels that can be pointed at.
#[derive(Clone, Debug, Default)]
pub(crate) struct DrawnSketches {
    pub views: Vec<SketchView>,
    pub marks: Annotations,
    pub dimensions: Vec<Dimension>,
    pub glyphs: Vec<Glyph>,
    /// Whether anything in the last view can still move.
    pub has_freedom: bool,
}

impl DrawnSketches {
    /// Only the last one, which is being worked on, shows its dimensions and constraints.
    pub fn new(resolved: &ResolvedModel, views: Vec<SketchView>) -> Self {
        let mut drawn = Self::default();
        for view in &views {
            let free = view.free_members(resolved);
            draw_curves(&mut drawn.marks, view, &free);
            drawn.has_freedom = !free.is_empty();
        }
        if let Some(view) = views.last() {
            (drawn.dimensions, drawn.glyphs) = dimensions::of_sketch(resolved, view);
        }
        Self { views, ..drawn }
    }
}

fn draw_curves(marks: &mut Annotations, view: &SketchView, free: &HashSet<Id>) {
    let style = |id: &Id| if free.contains(id) { Style::Free } else { Style::Sketch };
    for curve in &view.curves {
        let is_guide = view.construction.contains(&curve.id);
        marks.line(if is_guide { Style::Datum } else { style(&curve.id) }, view.polyline(curve));
    }
    for (id, at) in &view.points {
        marks.dot(style(id), view.world(*at));
    }
}
