//! `tugcad drag`

use crate::changed::Changed;
use crate::numbers;
use crate::output::{Outcome, Output};
use crate::session::Session;
use nalgebra::{UnitQuaternion, Vector3};
use serde_json::json;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;
use tugcad_model::Query;
use tugcad_reactivity::{
    Classic, Drag, Explanation, Follow, Grab, Motion, Picture, RuleSet, Snapping, Timings,
};

/// Take hold of a face, edge or vertex and move it
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// What to hold, as `names` lists it, and optionally where. May repeat
    #[arg(long, required = true, value_name = "NAME[@X,Y,Z]")]
    grab: Vec<String>,
    /// How far the hand moves
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::vector, allow_hyphen_values = true)]
    #[arg(required_unless_present_any = ["turn", "value"])]
    by: Option<Vector3<f64>>,
    /// How the hand turns, about the first spot that it holds
    #[arg(long, value_name = "X,Y,Z,DEGREES", value_parser = numbers::turn, allow_hyphen_values = true)]
    turn: Option<Vector3<f64>>,
    /// Which numbers an entity stands for
    #[arg(long, value_enum, default_value_t)]
    rules: Rules,
    /// In how many even steps, at 90 a second
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// What must stay where it is. May repeat
    #[arg(long, value_name = "NAME[@X,Y,Z]")]
    pin: Vec<String>,
    /// Use this reading, counted from 1, and not the first that can follow the hand
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    reading: Option<u32>,
    /// End with the reading's main number at this value
    #[arg(long, value_parser = numbers::finite, allow_hyphen_values = true)]
    value: Option<f64>,
    /// Snap the held spot to a grid of this size
    #[arg(long, value_name = "MM", value_parser = numbers::positive)]
    grid: Option<f64>,
    /// Snap the main number to multiples of this
    #[arg(long, value_name = "STEP", value_parser = numbers::positive)]
    round: Option<f64>,
    /// Snap to other planes, axes and points from this far
    #[arg(long, value_name = "MM", value_parser = numbers::positive)]
    snap: Option<f64>,
    /// Say of each reading why it won or lost
    #[arg(long)]
    explain: bool,
    /// Where to write the result
    #[arg(short, long)]
    out: PathBuf,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Rules {
    /// The held spot follows the hand, and the design's intent holds
    #[default]
    Follow,
    /// The hand is projected onto the points, lengths and locations that the label names
    Classic,
}

impl Rules {
    pub fn rule_set(self) -> Arc<dyn RuleSet> {
        match self {
            Self::Follow => Arc::new(Follow),
            Self::Classic => Arc::new(Classic),
        }
    }
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut session = Session::open(&args.file, Some(&args.out), output)?;
    // Measured, so that an entity is held at the very point that `names` gives.
    let start = session.evaluate(Query::measured())?;
    let grabs = |texts: &[String]| {
        let grabs = texts.iter().map(|text| Grab::parse(&start, text));
        grabs.collect::<Result<Vec<_>, _>>().map_err(|error| session.error(error))
    };
    let held = grabs(&args.grab)?;
    let (pins, clock) = (grabs(&args.pin)?, Instant::now());
    let drag = Drag::begin(&start, &held, &pins, args.rules.rule_set());
    let mut drag = drag.map_err(|error| session.error(error))?;
    drag.wait(&mut session.worker);
    let (grab_time, readings) = (clock.elapsed(), drag.readings());
    if let Some(reading) = args.reading.map(|reading| reading as usize) {
        if reading > readings.len() && !readings.is_empty() {
            let cause = format!("there is no reading {reading}, only: {}", readings.join("; "));
            return Err(session.error(cause));
        }
        drag.choose(reading - 1);
    }
    drag.set_snapping(Snapping {
        grid: args.grid,
        round: args.round,
        reach: args.snap.unwrap_or(0.0),
    });

    let [by, turn] = [args.by, args.turn].map(Option::unwrap_or_default);
    let hands =
        (1..=args.frames).map(|frame| f64::from(frame) / f64::from(args.frames)).map(|share| {
            Motion {
                translation: by * share,
                rotation: UnitQuaternion::from_scaled_axis(turn * share),
            }
        });
    let mut timings = drag.play(&mut session.worker, hands);
    drag.set_value(args.value);

    let clock = Instant::now();
    let dragged = drag.finish(&mut session.worker, Query::quick());
    let release_time = clock.elapsed();
    let dragged = dragged.map_err(|error| session.error(error))?;
    let readings: Vec<_> = dragged.explanation.iter().map(|it| &it.changes).collect();
    let last = dragged.snapshot.statistics;
    timings.exact.extend((last.steps > 0 || timings.exact.is_empty()).then_some(last.time));

    session.document = dragged.document;
    session.warn_of_problems(&dragged.snapshot);
    match (&dragged.stop, readings.get(dragged.reading)) {
        (Some(stop), _) => output.warn(format!("the drag stopped short: {stop}")),
        (_, Some(targets)) if dragged.changes.is_empty() && by.norm() + turn.norm() > 0.0 => {
            output.warn(format!("nothing changed: {targets} cannot move it that way"));
        }
        _ => {}
    }
    session.save(&args.out)?;

    let changed = dragged.changes.iter().map(|c| Changed::new(&c.target, &c.from, &c.to));
    let changed: Vec<_> = changed.collect();
    let grabbed = held
        .iter()
        .zip(&dragged.grabbed)
        .map(|(grab, found)| json!({"name": grab.name, "found": !found.entities.is_empty()}));
    let spread = |times| json!({"p50": Timings::ms(times, 0.5), "p99": Timings::ms(times, 0.99)});
    let count = |picture| timings.pictures.iter().filter(|&&other| other == picture).count();
    let mut value = json!({
        "changed": changed,
        "grabbed": grabbed.collect::<Vec<_>>(),
        "frame_ms": spread(&timings.frames),
        "exact_ms": spread(&timings.exact),
        "grab_ms": grab_time.as_secs_f64() * 1e3,
        "release_ms": release_time.as_secs_f64() * 1e3,
        "frames": {
            "exact": count(Picture::Exact),
            "previewed": count(Picture::Previewed) + count(Picture::Approximate),
            "approximate": count(Picture::Approximate),
            "held": timings.held,
            "stopped": count(Picture::Held) - timings.held,
        },
        "readings": readings,
        "reading": dragged.reading + 1,
        "stopped": dragged.stop,
        "problems": dragged.snapshot.problems,
    });
    let explanation = if args.explain { &dragged.explanation[..] } else { &[] };
    if args.explain {
        let entry = |it: &Explanation| json!({"changes": it.changes, "rationale": it.rationale, "reach": it.reach, "verdict": it.verdict});
        value["explanation"] = explanation.iter().map(entry).collect();
    }
    let reasons = explanation.iter().zip(1..).map(|(it, number)| {
        format!("reading {number}: {} ({})\n  {}\n", it.changes, it.rationale, it.verdict)
    });
    output.report(&value, || changed.iter().map(Changed::to_string).chain(reasons).collect())
}
