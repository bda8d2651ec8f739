//! A round hole, square to a flat face.

use tugcad_model::Op;
use tugcad_model::ops::Hole;

use crate::command::Reference;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::millimetres;

pub(super) fn drill(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    diameter: Option<f64>,
    depth: Option<f64>,
) -> Outcome<String> {
    let face = cx.pick(at, PickFilter::FlatFace, "Click where the hole goes")?;
    let mut sketch = cx.sketch_on(&face)?;
    let spot = cx.spot(&sketch, &face)?;
    let (origin, normal) = (sketch.world(spot.at), sketch.normal());
    let diameter = cx.size(
        diameter,
        &SizePrompt { name: "diameter", origin, scale: Scale::Diameter(normal), default: 5.0 },
    )?;
    let host = &face.part()?.node;
    let mut hole = Hole {
        centers: vec![cx.point(&mut sketch, &spot)?],
        diameter: diameter.into(),
        ..Default::default()
    };
    match depth {
        Some(_) => {
            hole.depth = Some(
                cx.size(
                    depth,
                    &SizePrompt {
                        name: "depth",
                        origin,
                        scale: Scale::Along(-normal),
                        default: 5.0,
                    },
                )?
                .into(),
            )
        }
        None => hole.through = Some(host.clone()),
    }
    let tool = cx.add(Op::Hole(hole))?;
    cx.apply_tool(host, tool, Op::Cut)?;
    Ok(format!("Drilled a hole of {}", millimetres(diameter)))
}
