//! What a drag shows: its freedoms, its sketch, its values and its snaps.

use nalgebra::{Point3, Vector3};
use tugcad_model::{Id, Slot};
use tugcad_reactivity::{Freedom, SnapKind};

use super::Dragging;
use crate::draw::{GIZMO_SIZE, Overlay};
use crate::pick::{Pick, Picked};
use crate::scene::Style;
use crate::words::quantity;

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
        let listed = values
            .iter()
            .enumerate()
            .filter(|(place, value)| *place == 0 || (value.to - value.from).abs() > 1e-9);
        let lines: Vec<_> = listed
            .take(MAX_VALUES)
            .map(|(_, value)| self.describe(&value.slot, value.to))
            .collect();
        let stop = drag.stop().map(str::to_owned);
        let style = if stop.is_some() { Style::Problem } else { Style::Dimension };
        overlay.marks.text(
            style,
            spot,
            lines.into_iter().chain(stop).collect::<Vec<_>>().join("\n"),
        );
        if let Some(snap) = drag.snapped().filter(|snap| snap.kind != SnapKind::Round) {
            overlay.marks.dot(Style::Snap, snap.at);
            overlay.marks.line(Style::Snap, [snap.at, spot]);
        }
    }

    pub(super) fn describe(&self, slot: &Slot, value: f64) -> String {
        let document = self.drag.resolved().document();
        let axis = match document.scalars(&slot.target).len() {
            2 => [" u", " v"].get(slot.index),
            3 => [" x", " y", " z"].get(slot.index),
            _ => None,
        };
        format!(
            "{}{} {}",
            slot.target,
            axis.unwrap_or(&""),
            quantity(value, document.unit(&slot.target))
        )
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
