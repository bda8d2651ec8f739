//! The card of tools and numbers on the other hand.

use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector2, Vector3};

use crate::room::Room;
use crate::scene::{Palette, PaletteButton};
use crate::{Action, Hand, Key, Tool, toolbox};

/// The distance from one button's centre to the next, in metres.
const PITCH: Vector2<f64> = Vector2::new(0.036, 0.022);
const GAP: f64 = 0.002;
const COLUMNS: usize = 8;

const EDIT: [(&str, Action, &str); 10] = [
    ("Undo", Action::Undo, "Take back the last edit (ctrl+z)"),
    ("Redo", Action::Redo, "Make it again (ctrl+y)"),
    ("Save", Action::Save, "Save the document (ctrl+s)"),
    ("Lock", Action::Lock, "Lock or unlock the values behind the selection (k)"),
    ("Pin", Action::Pin, "Keep the selection in place during drags (p)"),
    ("Snap", Action::Snapping, "Snap to round values and other faces (n)"),
    ("Precise", Action::Precision, "Move a fifth as far as the hand (hold shift)"),
    ("Fit", Action::Fit, "Bring the whole model into view"),
    ("Next", Action::Key(Key::Tab), "Try the drag's next reading (tab)"),
    ("Hands", Action::SwapHands, "Swap the wand to the other hand"),
];

const NUMBER_PAD: [&[&str]; 5] = [
    &["7", "8", "9"],
    &["4", "5", "6"],
    &["1", "2", "3"],
    &["0", ".", "-"],
    &["Back", "Cancel", "OK"],
];

/// The palette, hidden and with nothing active.
pub(crate) fn lay_out() -> Palette {
    let tools = toolbox::tools()
        .map(|entry| (entry.group, entry.label, Action::Tool(entry.tool), entry.help));
    let constraints = toolbox::constraints().map(|(label, command)| {
        let help = format!("Make points or curves of a sketch {}", label.to_lowercase());
        (PaletteButton::CONSTRAINTS, label, Action::Command(command.into()), help)
    });
    let edit = EDIT
        .into_iter()
        .map(|(label, action, help)| ("Edit", label.to_owned(), action, help.to_owned()));
    let mut cells: Vec<([usize; 2], &str, String, Action, String)> = Vec::new();
    for (group, label, action, help) in tools.chain(constraints).chain(edit) {
        // Each group starts a row.
        let place = match cells.last() {
            None => [0, 0],
            Some(&([column, row], last, ..)) if last == group && column + 1 < COLUMNS => {
                [column + 1, row]
            }
            Some(&([_, row], ..)) => [0, row + 1],
        };
        cells.push((place, group, label, action, help));
    }
    for (row, labels) in NUMBER_PAD.iter().enumerate() {
        for (column, &label) in labels.iter().enumerate() {
            let key = match label {
                "Back" => Key::Backspace,
                "Cancel" => Key::Escape,
                "OK" => Key::Enter,
                sign => Key::Character(char::from(sign.as_bytes()[0])),
            };
            cells.push((
                [COLUMNS + column, row],
                PaletteButton::NUMBER_PAD,
                label.into(),
                Action::Key(key),
                label.into(),
            ));
        }
    }
    let count = |axis: usize| cells.iter().map(|cell| cell.0[axis] + 1).max().unwrap_or(0) as f64;
    let size = PITCH.component_mul(&Vector2::new(count(0), count(1)));
    let buttons =
        cells.into_iter().map(|([column, row], group, label, action, help)| PaletteButton {
            icon: match &action {
                Action::Tool(Tool::Operation(it)) => it.type_name().into(),
                _ => label.to_lowercase(),
            },
            label,
            group,
            help,
            action,
            center: Vector2::new(
                (column as f64 + 0.5) * PITCH.x - size.x / 2.0,
                size.y / 2.0 - (row as f64 + 0.5) * PITCH.y,
            ),
            size: PITCH.add_scalar(-GAP),
            hovered: false,
            active: false,
        });
    Palette { pose: None, size: size.add_scalar(2.0 * GAP), buttons: buttons.collect() }
}

/// Above the other hand and out to its side, clear of the model, facing the head.
pub(crate) fn pose(palette: &Palette, room: &Room) -> Option<Isometry3<f64>> {
    let hand = room.pose(room.dominant.other())?.translation.vector;
    let head = room.head?.translation.vector;
    let right = (hand - head).cross(&Vector3::y()).try_normalize(1e-6)?;
    let outward = if room.dominant == Hand::Right { -right } else { right };
    let center =
        hand + outward * palette.size.x * 0.35 + Vector3::y() * (0.04 + palette.size.y / 2.0);
    let to_head = (head - center).try_normalize(1e-6).filter(|to_head| to_head.y.abs() < 0.999)?;
    Some(Isometry3::from_parts(
        center.into(),
        UnitQuaternion::face_towards(&to_head, &Vector3::y()),
    ))
}

/// Where a wand's ray meets the card, and the button that is there.
pub(crate) fn pointed(
    palette: &Palette,
    wand: &Isometry3<f64>,
) -> Option<(Point3<f64>, Option<usize>)> {
    let card = palette.pose?;
    let wand = card.inv_mul(wand);
    let (origin, direction) = (wand * Point3::origin(), wand * -Vector3::z());
    // A tip that has just poked through the card is still on it.
    if origin.z < -0.02 || direction.z > -1e-3 {
        return None;
    }
    let spot = origin - direction * (origin.z / direction.z);
    let within =
        |center: Vector2<f64>, size: Vector2<f64>| (spot.xy().coords - center).abs() * 2.0 <= size;
    let button = palette.buttons.iter().position(|button| within(button.center, PITCH));
    within(Vector2::zeros(), palette.size).then_some((card * spot, button))
}
