//! Mirrors a part or one of its features.

use tugcad_model::Op;
use tugcad_model::ops::Mirror;

use super::pattern::Original;
use crate::command::Reference;
use crate::job::ToolContext;
use crate::outcome::Outcome;
use crate::pick::PickFilter;

pub(super) fn mirror(
    cx: &mut ToolContext<'_>,
    what: &Reference,
    across: &Reference,
) -> Outcome<String> {
    let Original { host, to_world, features, .. } = Original::picked(cx, what)?;
    let pick =
        cx.pick(across, PickFilter::Plane, "Pick the flat face or the plane to mirror in")?;
    let plane = cx.plane_node(&pick, &host, &to_world)?;
    let said = format!(
        "Mirrored {}",
        crate::words::title(&cx.document, features.first().unwrap_or(&host))
    );
    cx.add_step(
        &host,
        Op::Mirror(Mirror { solid: host.clone(), features, plane, ..Default::default() }),
    )?;
    Ok(said)
}
