//! What is written on the cards of a headset.

use egui::text::LayoutJob;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, TextFormat, Vec2, vec2};
use nalgebra::Vector2;
use tugcad_editor::Scene;
use tugcad_editor::scene::{Card, Style};

use crate::{icons, theme};

/// Metres to a pixel on a card of buttons.
pub const CARD_PIXEL: f64 = 0.0005;

pub fn size_of(card: &Card) -> Vec2 {
    pixels(card.size)
}

fn pixels(metres: Vector2<f64>) -> Vec2 {
    vec2(metres.x as f32, metres.y as f32) / CARD_PIXEL as f32
}

pub fn buttons(painter: &Painter, card: &Card, area: Rect) {
    painter.rect_filled(area, 14, theme::PANEL);
    let caption = area.center_top() + vec2(0.0, 7.0);
    painter.text(
        caption,
        Align2::CENTER_TOP,
        &card.caption,
        theme::bold(20.0),
        theme::color(Style::Grabbed),
    );
    for (place, button) in card.buttons.iter().enumerate() {
        let center = area.center() + pixels(button.center) * vec2(1.0, -1.0);
        let rect = Rect::from_center_size(center, pixels(button.size));
        let fill = match (button.active, button.is_tab) {
            (true, _) => theme::ACCENT,
            (false, true) => theme::WELL,
            (false, false) => theme::BUTTON,
        };
        let is_hovered = card.pointed.contains(&Some(place));
        let rim = if is_hovered { theme::color(Style::Hover) } else { Color32::TRANSPARENT };
        painter.rect(rect, 8, fill, (3.0, rim), egui::StrokeKind::Inside);
        let font = FontId::proportional((card.letter_size / CARD_PIXEL) as f32);
        let mut job = LayoutJob::simple(button.label.clone(), font, theme::TEXT, rect.width());
        job.halign = egui::Align::Center;
        let text = painter.layout_job(job);
        // The icon has the height that the caption leaves.
        let side = if button.icon.is_empty() {
            0.0
        } else {
            (rect.height() - text.size().y - 10.0).min(36.0)
        };
        let side = if side < 16.0 { 0.0 } else { side };
        let top = rect.center() - vec2(0.0, (side + text.size().y) / 2.0);
        if side > 0.0 {
            let icon = Rect::from_center_size(top + vec2(0.0, side / 2.0), Vec2::splat(side));
            icons::paint(painter, &button.icon, icon, theme::TEXT);
        }
        painter.galley(top + vec2(0.0, side), text, theme::TEXT);
    }
}

/// The guide, what was heard, messages and the hint, each in its colour.
pub fn status_lines(scene: &Scene) -> Vec<(String, Color32)> {
    let status = &scene.status;
    let pointed_at = scene.room.cards.iter().flat_map(Card::hovered).next();
    let help = pointed_at.map(|button| &button.help).filter(|help| !help.is_empty());
    let hint = help.or(Some(&status.hint).filter(|_| scene.room.guide.is_none()));
    let problems = scene.panels.problems.iter().take(2);
    let problems = problems.map(|problem| (problem.message.clone(), theme::color(Style::Problem)));
    let lines = [
        scene.room.guide.clone().map(|step| (step, theme::color(Style::Hover))),
        status.progress.as_ref().map(|progress| (progress.text.clone(), theme::TEXT)),
        status.heard.as_ref().map(|heard| (format!("“{heard}”"), theme::color(Style::Freedom))),
        status.message.clone().map(|(severity, text)| (text, theme::message_color(severity))),
        status
            .recovery
            .as_ref()
            .map(|offer| (format!("{offer} Press Panels to answer."), theme::TEXT)),
        hint.map(|hint| (hint.clone(), theme::TEXT)),
        status.sayable.clone().map(|phrases| (phrases, theme::WEAK_TEXT)),
    ];
    lines.into_iter().flatten().filter(|(text, _)| !text.is_empty()).chain(problems).collect()
}

/// Lines of text on a plate. `place` is given its size, and says where its corner goes.
pub fn plate(
    painter: &Painter,
    lines: Vec<(String, Color32)>,
    width: f32,
    place: impl FnOnce(Vec2) -> Option<Pos2>,
) -> Option<Rect> {
    let padding = vec2(14.0, 9.0);
    let mut job = LayoutJob::default();
    (job.wrap.max_width, job.wrap.max_rows) = (width, 12);
    for (text, color) in lines {
        let text = if job.is_empty() { text } else { format!("\n{text}") };
        job.append(
            &theme::prose(&text),
            0.0,
            TextFormat::simple(FontId::proportional(17.0), color),
        );
    }
    let text = painter.layout_job(Some(job).filter(|job| !job.is_empty())?);
    let size = text.size() + 2.0 * padding;
    let plate = Rect::from_min_size(place(size)?, size);
    painter.rect_filled(plate, 10, theme::PANEL.gamma_multiply(0.94));
    painter.galley(plate.min + padding, text, theme::TEXT);
    Some(plate)
}
