//! `tugcad move`

use crate::input::Input;
use crate::numbers;
use crate::output::{Outcome, Output, shorts};
use nalgebra::Vector3;
use serde_json::json;
use std::path::PathBuf;
use tugcad::inspect::Travel;
use tugcad::interact::{MoveOptions, Moved};

/// JSON has no infinity, so a slide without limit reads as this many millimetres.
const NO_LIMIT: f64 = 1e9;

/// Move a part, or a feature of one, within its constraints
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("motion").required(true).multiple(true))]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// A part, a sub-assembly, a member as GROUP/MEMBER, or the tool of a boolean
    #[arg(long, value_name = "ID")]
    part: String,
    /// How far, in the world
    #[arg(long, value_name = "X,Y,Z", group = "motion", allow_hyphen_values = true, value_parser = numbers::vector)]
    by: Option<Vector3<f64>>,
    /// A turn about the part's own origin
    #[arg(long, value_name = "X,Y,Z,DEGREES", group = "motion", allow_hyphen_values = true, value_parser = numbers::turn)]
    turn: Option<Vector3<f64>>,
    /// Pull this point of the part, and let it turn as it must
    #[arg(long, value_name = "X,Y,Z", conflicts_with = "turn", allow_hyphen_values = true, value_parser = numbers::vector)]
    at: Option<Vector3<f64>>,
    /// Accept the contacts and fits found where it ends
    #[arg(long)]
    recognize: bool,
    /// Let the constraints that are pulled too far break
    #[arg(long = "break")]
    breaks: bool,
    /// Stop where the part runs into another
    #[arg(long)]
    stop: bool,
    /// Where to write the result
    #[arg(short, long)]
    out: PathBuf,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, Some(&args.out), output)?;
    let [by, turn, grip] = [args.by, args.turn, args.at].map(Option::unwrap_or_default);
    let mut options = MoveOptions::default();
    (options.grip, options.may_break, options.stops_on_contact) =
        (grip.into(), args.breaks, args.stop);
    let moved = input.ask(|design| {
        design.begin_move(&args.part, &options)?;
        match args.at {
            Some(_) => design.pull_by(by.into())?,
            None => design.move_by(numbers::motion(by, turn))?,
        }
        if args.recognize {
            design.seat()?;
        }
        design.end_move()
    })?;
    let (model, _) = input.save(&args.out, &Default::default())?;

    let freedoms = &moved.freedoms;
    let value = json!({
        "dof": freedoms.count,
        "constraints": moved.mates,
        "motions": freedoms.axes.map(row),
        "frame": {"origin": freedoms.origin, "axes": freedoms.axes.map(|axis| axis.direction)},
        "moved": moved.moved,
        "problems": model.problems(),
    });
    output.report(&value, || text(&moved))
}

/// `[translate?, turn?, t_min, t_max, r_min, r_max]`, in radians. A turn without limit reads 0 to 2π.
fn row(Travel { slide, turn, .. }: Travel) -> [f64; 6] {
    let bounded =
        |ends: [f64; 2]| if ends.iter().any(|end| end.is_finite()) { ends } else { [0.0, 360.0] };
    let [t_min, t_max] = slide.unwrap_or_default();
    let [r_min, r_max] = turn.map(bounded).unwrap_or_default().map(f64::to_radians);
    let row = [slide.is_some().into(), turn.is_some().into(), t_min, t_max, r_min, r_max];
    row.map(|number: f64| (number.clamp(-NO_LIMIT, NO_LIMIT) * 1e9).round() / 1e9 + 0.0)
}

fn text(moved: &Moved) -> String {
    let ids: Vec<_> = moved.moved.iter().map(|id| id.as_str()).collect();
    let mut text =
        format!("moved: {}\n", if ids.is_empty() { "nothing".into() } else { ids.join(", ") });
    text.extend(moved.mates.iter().map(|mate| format!("constraint {}: {mate}\n", mate.name)));
    text += &format!("freedoms left: {}\n", moved.freedoms.count);
    for axis in &moved.freedoms.axes {
        let direction = shorts(&axis.direction);
        for (ends, words) in [(axis.slide, "slides along"), (axis.turn, "turns about")] {
            text.extend(ends.map(|ends| match ends.iter().any(|end| end.is_finite()) {
                true => format!(
                    "  {words} {direction}, between {}\n",
                    shorts(&ends).replace(',', " and")
                ),
                false => format!("  {words} {direction}\n"),
            }));
        }
    }
    text
}
