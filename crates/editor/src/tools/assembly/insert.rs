//! Pushes a part that stands on a face into it: to a depth, or until faces are flush.

use tugcad_assembly::{Depth, MateKind, Step};
use tugcad_model::Entity;

use crate::command::{Reference, Size};
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::millimetres;

pub(super) fn push_in(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    depth: Option<&Size>,
    flush_with: Option<&Reference>,
) -> Outcome<String> {
    let scene = cx.scene;
    let pick = cx.pick(what, PickFilter::Something, "Pick the part to push in")?;
    let part = scene.part_of(&pick).ok_or_else(|| PickFilter::Part.refusal())?;
    let title = scene.part_title(part);
    let mut mates = scene.document.mates().iter();
    let placed = mates
        .rfind(|mate| mate.kind == MateKind::Against && !mate.suppressed && mate.b.part == part.id);
    let stands_on = placed.and_then(|mate| scene.picks_of(&mate.a).pop());
    let face = match flush_with {
        Some(with) => {
            cx.pick(with, PickFilter::FlatFace, "Pick the face that it is to be flush with")?
        }
        None => stands_on.ok_or_else(|| {
            format!("Put {title} on a face first, or say which face it is to be flush with")
        })?,
    };
    let (step, said) = match depth.map(|depth| scene.size(depth)).transpose()? {
        Some(depth) => {
            (Step::Insert(Depth::Of(depth.scalar())), format!("{} deep", millimetres(depth.value)))
        }
        None => {
            let own = facing_like(&pick, part, &face)
                .ok_or_else(|| format!("{title} has no flat face that looks that way"))?;
            let (own, with) = (own.name()?, face.name()?);
            let step = if placed.is_some() {
                Step::Insert(Depth::Flush { own, with })
            } else {
                Step::Align { own, with }
            };
            (step, "until flush".to_owned())
        }
    };
    tugcad_assembly::locate(
        &mut cx.document,
        &scene.snapshot,
        &part.id,
        &face.part()?.id,
        &[step],
    )?;
    Ok(format!("Inserted {title} {said}"))
}

/// The picked face if it looks the way that `face` does, or else the part's outermost such face.
fn facing_like(pick: &Pick, part: &tugcad_model::Part, face: &Pick) -> Option<Pick> {
    let normal = face.normal()?;
    let is_alike = |own: &Pick| own.normal().is_some_and(|own| own.dot(&normal) > 1.0 - 1e-6);
    let height = |own: &Pick| own.spot.coords.dot(&normal);
    let faces = (0..part.solid.faces.len()).map(|face| Pick::of_entity(part, Entity::face(face)));
    let outermost = || faces.filter(is_alike).max_by(|a, b| height(a).total_cmp(&height(b)));
    Some(pick.clone()).filter(is_alike).or_else(outermost)
}
