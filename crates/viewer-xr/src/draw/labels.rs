//! Text that belongs to a spot of the model, laid out so that no label hides another.

use std::sync::Arc;

use egui::{Galley, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};
use nalgebra::Point3;
use tugcad_editor::scene::{Label, LabelKind};

use crate::theme;

const PADDING: Vec2 = vec2(7.0, 3.0);
/// From the spot to the label's bottom left corner: clear of the cursor and of an upright arrow.
const OFFSET: Vec2 = vec2(20.0, -12.0);
const WIDEST: f32 = 320.0;
const MAX_LABELS: usize = 96;

pub struct Placed<'a> {
    pub label: &'a Label,
    /// Where the label's spot is seen.
    pub spot: Pos2,
    pub rect: Rect,
    text: Arc<Galley>,
}

impl Placed<'_> {
    /// Paints it with its top left at `corner`.
    pub fn paint(&self, painter: &Painter, corner: Pos2) {
        let color = theme::color(self.label.style);
        let rect = Rect::from_min_size(corner, self.rect.size());
        let outline = Stroke::new(1.0, color.gamma_multiply(0.55));
        painter.rect(rect, 5, theme::WELL.gamma_multiply(0.92), outline, StrokeKind::Inside);
        painter.galley(rect.center() - self.text.size() / 2.0, self.text.clone(), color);
    }
}

/// Places the labels whose spots `project` puts within `view`.
pub fn lay_out<'a>(
    painter: &Painter,
    labels: &'a [Label],
    view: Rect,
    min_font: f32,
    project: impl Fn(&Point3<f64>) -> Option<Pos2>,
) -> Vec<Placed<'a>> {
    let mut placed: Vec<Placed> = Vec::new();
    let seen = labels.iter().filter_map(|label| Some((label, project(&label.at)?)));
    for (label, spot) in seen.filter(|(_, spot)| view.contains(*spot)).take(MAX_LABELS) {
        let color = theme::color(label.style);
        let (font, padding) = match label.kind {
            LabelKind::Note => (14.0, PADDING),
            LabelKind::Value => (13.0, 0.7 * PADDING),
            LabelKind::Sign => (9.5, 0.35 * PADDING),
        };
        let text = painter.layout(
            theme::prose(&label.text),
            theme::bold(min_font.max(font)),
            color,
            WIDEST,
        );
        let size = (text.size() + 2.0 * padding).ceil();
        let corner = if label.kind == LabelKind::Note {
            spot + OFFSET - vec2(0.0, size.y)
        } else {
            spot - size / 2.0
        };
        let mut rect = Rect::from_min_size(corner.min(view.max - size).max(view.min).round(), size);
        // A sign says nothing away from its curve, and waits for a closer look.
        if label.kind == LabelKind::Sign && placed.iter().any(|other| other.rect.intersects(rect)) {
            continue;
        }
        while let Some(other) = placed.iter().find(|other| other.rect.intersects(rect)) {
            rect = rect.translate(vec2(0.0, other.rect.bottom() + 3.0 - rect.top()));
        }
        placed.push(Placed { label, spot, rect, text });
    }
    placed
}
