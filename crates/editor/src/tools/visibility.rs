//! Hides parts, sees through them, cuts the view open and suppresses steps.

use crate::command::Reference;
use crate::job::Effect;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::pick::SectionPlane;

pub(super) fn hide(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to hide")?;
    let part = pick.part()?;
    cx.document.edit_node(&cx.scene.own_node(part), |node| node.hidden = true)?;
    Ok(format!("Hid {}", cx.scene.part_title(part)))
}

pub(super) fn show_all(cx: &mut ToolContext<'_>) -> Outcome<String> {
    for node in cx.scene.document.nodes().filter(|node| node.hidden && node.op.is_solid()) {
        cx.document.edit_node(&node.id, |node| node.hidden = false)?;
    }
    Ok("Showed every part".into())
}

pub(super) fn suppress(cx: &mut ToolContext<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let scene = cx.scene;
    // A suppressed step leaves nothing to point at, so "unsuppress this" means the part's last one.
    let pick = cx.pick(what, PickFilter::Something, "Pick the feature")?;
    let is_in_part = |id: &str| {
        pick.part().is_ok_and(|part| !scene.snapshot.resolved.placements(&part.node, id).is_empty())
    };
    let step = match pick.node() {
        Some(id) => Some(id.clone()),
        None if on => scene.feature_of(&pick),
        None => scene
            .document
            .nodes()
            .rfind(|node| node.suppressed && is_in_part(&node.id))
            .map(|node| node.id.clone()),
    };
    let step = step.ok_or(if on {
        "That is the part itself; pick one of its features"
    } else {
        "Nothing is suppressed there"
    })?;
    cx.document.suppress(&step, on)?;
    Ok(format!(
        "{} {}",
        if on { "Suppressed" } else { "Brought back" },
        crate::words::title(&cx.document, &step)
    ))
}

pub(super) fn isolate(cx: &mut ToolContext<'_>, what: &Reference) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part to show alone")?;
    let alone = pick.part()?;
    for part in &cx.scene.snapshot.parts {
        cx.document.edit_node(&cx.scene.own_node(part), |node| node.hidden = true)?;
    }
    for id in alone.id.split('/') {
        cx.document.edit_node(id, |node| node.hidden = false)?;
    }
    Ok(format!("Showing only {}", cx.scene.part_title(alone)))
}

pub(super) fn transparent(cx: &mut ToolContext<'_>, what: &Reference, on: bool) -> Outcome<String> {
    let pick = cx.pick(what, PickFilter::Part, "Pick the part")?;
    let part = pick.part()?;
    cx.effect = Effect::Transparent(part.clone().into(), on);
    Ok(format!("{} is {}", cx.scene.part_title(part), if on { "transparent" } else { "opaque" }))
}

/// A plane that would cut nothing, such as an outer face, starts in the middle of the model.
pub(super) fn section(cx: &mut ToolContext<'_>, plane: &Reference) -> Outcome<String> {
    let pick =
        cx.pick(plane, PickFilter::Plane, "Pick a flat face or a plane to cut the view along")?;
    let frame = match (pick.node(), pick.normal()) {
        (Some(id), _) => cx.scene.plane_frame(id),
        (_, normal) => normal.and_then(|normal| tugcad_model::frame(pick.spot, normal, None)),
    };
    let mut section = SectionPlane { frame: frame.ok_or_else(|| PickFilter::Plane.refusal())? };
    let bounds = cx.scene.snapshot.bounds().ok_or("There is no part to cut open")?;
    let height = (bounds.center() - section.origin()).dot(&section.normal());
    let half = (bounds.max - bounds.min).dot(&section.normal().abs()) / 2.0;
    if height.abs() > half - 1e-3 || pick.entity().is_some() {
        section = section.moved(height);
    }
    cx.effect = Effect::Section(section);
    Ok("Drag the cut to move it, or drag the faces inside".into())
}
