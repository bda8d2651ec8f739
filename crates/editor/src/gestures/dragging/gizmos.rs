//! What a drag shows: its freedoms, its sketch, its values and its snaps.

use nalgebra::{Point3, Vector3};
use tugcad_model::Id;
use tugcad_reactivity::{Freedom, SnapKind, Value};

use super::Dragging;
use crate::dimensions::Shape;
use crate::draw::{GIZMO_SIZE, Overlay};
use crate::pick::{Pick, Picked};
use crate::scene::Style;

/// No more values are listed beside the hand.
const MAX_VALUES: usize = 4;

impl Dragging {
    pub(super) fn draw<'a>(&'a self, overlay: &mut Overlay<'a>) {
        let (drag, spot) = (&self.drag, self.drag.spot());
        (overlay.parts, overlay.held) = (Some(drag.parts()), Some(spot));
        overlay.ghosts.extend(&self.ghosts);
        for found in drag.grabbed() {
            let Some(shown) = drag.parts().iter().find(|shown| shown.part.id == found.part) else {
                continue;
            };
            let part = &shown.part;
            found.entities.iter().for_each(|entity| {
                overlay
                    .marks
                    .pick(Style::Grabbed, &Pick::named(Picked::entity(part, *entity), spot))
            });
        }
        let frame = drag.sketch_frame();
        for curve in drag.curves().iter().filter_map(|id| drag.resolved().curve(id)) {
            overlay
                .marks
                .line(Style::Sketch, curve.polyline().into_iter().map(|point| frame * point));
        }
        self.show_freedoms(overlay, spot);

        let values = drag.values();
        overlay
            .lit
            .extend(values.iter().filter_map(|value| value.slot.target.node()).map(Id::to_string));
        self.show_sizes(overlay, &values);
        overlay.also_moved.extend(self.also_moved.iter().flat_map(|(_, faces)| faces).cloned());
        if let Some(snap) = drag.snapped().filter(|snap| snap.kind != SnapKind::Round) {
            overlay.marks.dot(Style::Snap, snap.at);
            overlay.marks.line(Style::Snap, [snap.at, spot]);
        }
    }

    /// The main size on its dimension line, and beside the hand the others that change with it.
    fn show_sizes(&self, overlay: &mut Overlay<'_>, values: &[Value]) {
        let (spot, stop) = (self.drag.spot(), self.drag.stop().map(|why| self.why_stopped(why)));
        let style = if stop.is_some() { Style::Problem } else { Style::Dimension };
        let mut lines = Vec::new();
        if let Some(main) = self.main_size() {
            let (now, mut dimension) = (self.size_now(&main), main.dimension);
            let text = dimension.text_at(now);
            let held = self.start.held[0].spot;
            match &mut dimension.shape {
                Shape::Span { from, to, .. }
                    if let Some(along) = (*to - *from).try_normalize(1e-9) =>
                {
                    // The end that is level with the held spot goes with it.
                    let moves_to =
                        along.dot(&(held - *to)).abs() <= along.dot(&(held - *from)).abs();
                    if moves_to {
                        *to = *from + along * now
                    } else {
                        *from = *to - along * now
                    }
                    dimension.draw(&mut overlay.marks, style, text);
                }
                _ => lines.push(text),
            }
        }
        let others = values.iter().skip(1).filter(|value| (value.to - value.from).abs() > 1e-9);
        let others = others.filter_map(|value| {
            self.start.dimension_of(value).map(|it| it.text_at(value.to * it.factor))
        });
        lines.extend(others.take(MAX_VALUES).chain(stop));
        if !lines.is_empty() {
            overlay.marks.text(style, spot, lines.join("\n"));
        }
    }

    fn show_freedoms(&self, overlay: &mut Overlay<'_>, spot: Point3<f64>) {
        let size = GIZMO_SIZE * self.tolerance;
        for freedom in self.drag.freedoms() {
            match freedom {
                Freedom::Line { along, .. } => overlay.marks.arrows(spot, along * size),
                Freedom::Plane { normal, .. } => {
                    overlay.marks.square(Style::Freedom, spot, normal * 0.6 * size)
                }
                Freedom::Turn { center, axis } => {
                    let foot = center + axis * axis.dot(&(spot - center));
                    overlay.marks.ring(
                        Style::Freedom,
                        foot,
                        axis * (spot - foot).norm().max(0.7 * size),
                        1.0,
                    );
                }
                _ => (0..3).for_each(|axis| overlay.marks.arrows(spot, Vector3::ith(axis, size))),
            }
        }
    }
}
