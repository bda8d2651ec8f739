//! A round hole, square to a flat face.

use tugcad_model::Op;
use tugcad_model::ops::Hole;

use crate::command::Reference;
use crate::command::Size;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::job::{Snap, Spot};
use crate::outcome::Outcome;
use crate::pick::PickFilter;
use crate::words::number;

pub(super) fn drill(
    cx: &mut ToolContext<'_>,
    at: &Reference,
    diameter: Option<&Size>,
    depth: Option<&Size>,
) -> Outcome<String> {
    let pick = cx.pick(
        at,
        PickFilter::HolePlace,
        "<Click> where the hole goes. A round rim gives its centre",
    )?;
    let face =
        PickFilter::FlatFace.of(&pick, cx.scene).ok_or_else(|| PickFilter::FlatFace.refusal())?;
    let mut sketch = cx.sketch_on(&face)?;
    let spot = match pick.geometry().filter(|_| pick.normal().is_none()) {
        Some(rim) => Spot {
            snap: Some(Snap::Landmark(pick.clone().into())),
            ..Spot::exactly(sketch.flat(&rim.origin).map(crate::aim::tidy))
        },
        None => cx.spot(&sketch, &face)?,
    };
    let (origin, normal) = (sketch.world(spot.at), sketch.normal());
    let diameter = cx.size(
        diameter,
        &SizePrompt { name: "diameter", origin, scale: Scale::Diameter(normal), default: 5.0 },
    )?;
    let host = &face.part()?.node;
    let mut hole = Hole {
        centers: vec![cx.point(&mut sketch, &spot)?],
        diameter: diameter.scalar(),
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
                .scalar(),
            )
        }
        None => hole.through = Some(host.clone()),
    }
    let tool = cx.add(Op::Hole(hole))?;
    cx.apply_tool(host, tool, Op::Cut)?;
    Ok(format!("Drilled a hole of Ø{}", number(diameter.value)))
}
