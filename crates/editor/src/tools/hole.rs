//! A round hole, square to a flat face.

use tugcad_model::Op;
use tugcad_model::ops::Hole;

use crate::command::Reference;
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;
use crate::pick::Want;
use crate::words::millimetres;

pub(super) fn drill(
    bench: &mut Bench<'_>,
    at: &Reference,
    diameter: Option<f64>,
    depth: Option<f64>,
) -> Outcome<String> {
    let face = bench.pick(at, Want::FlatFace, "Click where the hole goes")?;
    let mut sheet = bench.sheet_on(&face)?;
    let spot = bench.spot(&sheet, &face)?;
    let (origin, normal) = (sheet.world(spot.at), sheet.normal());
    let diameter = bench.size(
        diameter,
        &Gauge { name: "diameter", origin, scale: Scale::Diameter(normal), usual: 5.0 },
    )?;
    let host = &face.part()?.node;
    let mut hole = Hole {
        centers: vec![bench.point(&mut sheet, &spot)?],
        diameter: diameter.into(),
        ..Default::default()
    };
    match depth {
        Some(_) => {
            hole.depth = Some(
                bench
                    .size(
                        depth,
                        &Gauge { name: "depth", origin, scale: Scale::Along(-normal), usual: 5.0 },
                    )?
                    .into(),
            )
        }
        None => hole.through = Some(host.clone()),
    }
    let tool = bench.add(Op::Hole(hole))?;
    bench.apply_tool(host, tool, Op::Cut)?;
    Ok(format!("Drilled a hole of {}", millimetres(diameter)))
}
