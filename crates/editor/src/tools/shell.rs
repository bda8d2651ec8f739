//! Hollows a part.

use tugcad_model::Op;
use tugcad_model::ops::Shell;

use super::blend::one_part;
use crate::command::Reference;
use crate::job::{Bench, Gauge, Scale};
use crate::outcome::Outcome;
use crate::pick::{Pick, Want};
use crate::words::millimetres;

pub(super) fn shell(
    bench: &mut Bench<'_>,
    faces: &[Reference],
    thickness: Option<f64>,
) -> Outcome<String> {
    let more = "Pick more faces, type the thickness, or press OK to set it by hand";
    let picks = bench.picks(faces, Want::Face, ["Pick a face to leave open", more])?;
    let solid = one_part(&picks)?.node.clone();
    let gauge = Gauge {
        name: "thickness",
        origin: picks[picks.len() - 1].spot,
        scale: Scale::Away,
        usual: 1.0,
    };
    let thickness = bench.size(thickness, &gauge)?;
    let faces = picks.iter().map(Pick::name).collect::<Outcome<_>>()?;
    let shell =
        Shell { solid: solid.clone(), faces, thickness: thickness.into(), ..Default::default() };
    bench.add_step(&solid, Op::Shell(shell))?;
    Ok(format!("Hollowed it to a wall of {}", millimetres(thickness)))
}
