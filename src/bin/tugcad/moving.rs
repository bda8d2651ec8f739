//! `tugcad move`

use crate::numbers;
use crate::output::{Outcome, Output, shorts};
use crate::session::Session;
use nalgebra::{Point3, Vector3};
use serde_json::json;
use std::path::PathBuf;
use tugcad_assembly::{Move, Stroke, mates_on, snapshot_for_moving};
use tugcad_model::Query;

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
    let mut session = Session::open(&args.file, Some(&args.out), output)?;
    let snapshot = session.evaluate(Query::measured())?;
    let snapshot = snapshot_for_moving(snapshot, &mut session.worker, &args.part)
        .map_err(|error| session.error(error))?;
    let mut attempt = || {
        let mut moving =
            Move::begin(&snapshot, &args.part, args.at.map(Point3::from).unwrap_or_default())?;
        moving.stop_on_contact(args.stop);
        if args.breaks {
            moving.take_off();
        }
        let (shift, turn) = (args.by.unwrap_or_default(), args.turn.unwrap_or_default());
        moving.make(&if args.at.is_some() {
            Stroke::pull(shift)
        } else {
            Stroke::new(shift, turn)
        })?;
        if args.recognize {
            moving.seat();
        }
        moving.apply(&mut session.document)?;
        let on_part = mates_on(&session.document, &snapshot.resolved, moving.part())?;
        Ok::<_, tugcad_assembly::Error>((moving, on_part))
    };
    let (moving, on_part) = attempt().map_err(|error| session.error(error))?;
    let after = session.evaluate(Query::quick().without_meshes())?;
    session.warn_of_problems(&after);
    session.save(&args.out)?;

    let (freedoms, mates) = (moving.freedoms(), session.document.mates());
    let motions = freedoms
        .matrix
        .rows()
        .map(|row| row.map(|x| tugcad_model::rounded(x.clamp(-NO_LIMIT, NO_LIMIT), 9)));
    let moved: Vec<_> = moving.motions().into_iter().map(|(id, _)| id).collect();
    let axes = [Vector3::x(), Vector3::y(), Vector3::z()].map(|axis| freedoms.frame * axis);
    let value = json!({
        "dof": freedoms.count,
        "constraints": on_part.iter().map(|index| &mates[*index]).collect::<Vec<_>>(),
        "motions": motions,
        "frame": {"origin": freedoms.frame.translation.vector, "axes": axes},
        "moved": moved,
        "problems": after.problems,
    });
    output.report(&value, || {
        let ids: Vec<_> = moved.iter().map(|id| id.as_str()).collect();
        let mut text = format!(
            "moved: {}\n",
            if ids.is_empty() { "nothing".to_owned() } else { ids.join(", ") }
        );
        text.extend(
            on_part.iter().map(|&index| {
                format!("constraint {}: {}\n", mates[index].name(index), mates[index])
            }),
        );
        text += &format!("freedoms left: {}\n", freedoms.count);
        for (motion, axis) in freedoms.matrix.axes.iter().zip(&axes) {
            for (span, words, unit) in [
                (motion.slide, "slides along", 1.0),
                (motion.turn, "turns about", 1f64.to_degrees()),
            ] {
                let room = span.map(|span| [span.min * unit, span.max * unit]);
                text.extend(room.map(|room| match room.iter().any(|end| end.is_finite()) {
                    true => format!(
                        "  {words} {}, between {}\n",
                        shorts(axis),
                        shorts(&room).replace(',', " and")
                    ),
                    false => format!("  {words} {}\n", shorts(axis)),
                }));
            }
        }
        text
    })
}
