//! Hollows a part.

use tugcad_model::Op;
use tugcad_model::ops::Shell;

use super::blend::one_part;
use crate::command::Reference;
use crate::job::{Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};
use crate::words::millimetres;

pub(super) fn shell(
    cx: &mut ToolContext<'_>,
    faces: &[Reference],
    thickness: Option<f64>,
) -> Outcome<String> {
    let more = "Pick more faces, type the thickness, or press OK to set it by hand";
    let picks = cx.picks(faces, PickFilter::Face, ["Pick a face to leave open", more])?;
    let solid = one_part(&picks)?.node.clone();
    let prompt = SizePrompt {
        name: "thickness",
        origin: picks[picks.len() - 1].spot,
        scale: Scale::Away,
        default: 1.0,
    };
    let thickness = cx.size(thickness, &prompt)?;
    let faces = picks.iter().map(Pick::name).collect::<Outcome<_>>()?;
    let shell =
        Shell { solid: solid.clone(), faces, thickness: thickness.into(), ..Default::default() };
    cx.add_step(&solid, Op::Shell(shell))?;
    Ok(format!("Hollowed it to a wall of {}", millimetres(thickness)))
}
