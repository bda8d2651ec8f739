//! Mirrors a part or one of its features.

use tugcad_model::Op;
use tugcad_model::ops::Mirror;

use super::pattern::Original;
use crate::command::Reference;
use crate::job::Bench;
use crate::outcome::Outcome;
use crate::pick::Want;

pub(super) fn mirror(
    bench: &mut Bench<'_>,
    what: &Reference,
    across: &Reference,
) -> Outcome<String> {
    let Original { host, to_world, features, .. } = Original::picked(bench, what)?;
    let pick = bench.pick(across, Want::Plane, "Pick the flat face to mirror in")?;
    let plane = bench.plane_node(&pick, &host, &to_world)?;
    let said = format!("Mirrored {}", features.first().unwrap_or(&host));
    bench.add_step(
        &host,
        Op::Mirror(Mirror { solid: host.clone(), features, plane, ..Default::default() }),
    )?;
    Ok(said)
}
