//! Changes a mate that is there.

use crate::command::{MateChange, MateChoice};
use crate::job::{Effect, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::{mate_field_title, mate_title};

pub(super) fn change(
    cx: &mut ToolContext<'_>,
    which: &MateChoice,
    change: &MateChange,
) -> Outcome<String> {
    let index = chosen(cx, which)?;
    let (scene, name) = (cx.scene, format!("#{}", index + 1));
    let mate = &scene.document.mates()[index];
    let said = |verb: &str| format!("{verb} mate {} ({})", index + 1, mate_title(scene, mate));
    cx.effect = Effect::Verify;
    let (field, text) = match change {
        MateChange::Select => {
            cx.effect = Effect::SelectMate(index);
            return Ok(said("Selected"));
        }
        MateChange::Flip => {
            tugcad_assembly::flip(&mut cx.document, &scene.snapshot, &name)?;
            return Ok(said("Flipped"));
        }
        MateChange::Suppress(on) => {
            cx.document.mates_mut()[index].suppressed = *on;
            return Ok(said(if *on { "Suppressed" } else { "Brought back" }));
        }
        MateChange::Remove => {
            tugcad_assembly::unconstrain(&mut cx.document, &scene.snapshot, &name)?;
            return Ok(said("Removed"));
        }
        MateChange::Value(size) => {
            let field =
                mate.number_fields().first().filter(|field| matches!(**field, "value" | "offset"));
            let field = *field.ok_or_else(|| said("There is no value or offset in"))?;
            let now = mate.numbers(field).first().and_then(|it| scene.snapshot.resolved.number(it));
            let prompt = format!("<Type> the {}", mate_field_title(mate, field).to_lowercase());
            (field, cx.number(size.as_ref(), &prompt, now.unwrap_or(0.0))?.scalar().to_string())
        }
        MateChange::Limit { turn, range: [low, high] } => {
            (if *turn { "turn" } else { "slide" }, format!("{low}, {high}"))
        }
        MateChange::Field { field, text } => (field.as_str(), text.trim().to_owned()),
    };
    let what =
        format!("the {} of mate {}", mate_field_title(mate, field).to_lowercase(), index + 1);
    let assignment = format!("{name}.{field}={}", if text.is_empty() { "none" } else { &text });
    cx.document = scene.snapshot.resolved.with(&cx.document).assigned(&[assignment])?.0;
    Ok(if text.is_empty() { format!("Cleared {what}") } else { format!("Set {what} to {text}") })
}

/// The place in the list of the mate that is meant.
fn chosen(cx: &mut ToolContext<'_>, which: &MateChoice) -> Outcome<usize> {
    let scene = cx.scene;
    let last = scene.document.mates().len().checked_sub(1).ok_or("There is no mate yet")?;
    let at = match which {
        MateChoice::Current => return Ok(scene.assembly.selected.unwrap_or(last)),
        MateChoice::Number(place) => {
            let index = (*place as usize).checked_sub(1).filter(|index| *index <= last);
            return index.ok_or_else(|| {
                format!("There is no mate {place}; the last is {}", last + 1).into()
            });
        }
        MateChoice::At(at) => at,
    };
    let pick = cx.pick(at, PickFilter::Something, "Pick the mate, or a face that it holds")?;
    if let Some(index) = scene.mate_picked(&pick) {
        return Ok(index);
    }
    let part = scene.part_of(&pick).ok_or_else(|| PickFilter::Part.refusal())?;
    let ranked =
        scene.contacts().filter(|(_, contact)| contact.is_on(part)).map(|(index, contact)| {
            let is_elsewhere = !contact.ends.iter().any(|end| end.is_same(&pick));
            (index, is_elsewhere, (contact.at - pick.spot).norm())
        });
    let nearest = ranked.min_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)));
    Ok(nearest.ok_or_else(|| format!("{} has no mates", scene.part_title(part)))?.0)
}
