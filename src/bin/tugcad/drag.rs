//! `tugcad drag`

use crate::changed::Changed;
use crate::input::Input;
use crate::numbers;
use crate::output::{Outcome, Output};
use nalgebra::Vector3;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use tugcad::{Design, Detail, DragOptions, Grab, RuleSet};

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
    /// Any face is edited by its own surface, in a step after its history
    Direct,
}

impl Rules {
    pub fn rule_set(self) -> RuleSet {
        match self {
            Self::Follow => RuleSet::Follow,
            Self::Classic => RuleSet::Classic,
            Self::Direct => RuleSet::Direct,
        }
    }
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, Some(&args.out), output)?;
    let mut grabs =
        |names: &[String]| input.ask(|design| names.iter().map(|name| design.grab(name)).collect());
    let (held, mut options): (Vec<Grab>, _) = (grabs(&args.grab)?, DragOptions::default());
    (options.pins, options.rules) = (grabs(&args.pin)?, args.rules.rule_set());
    (options.grid, options.round, options.snap_within) = (args.grid, args.round, args.snap);

    let clock = Instant::now();
    input.ask(|design| design.begin_drag_with(&held, &options))?;
    input.ask(Design::wait_for_drag)?;
    let grab_time = clock.elapsed();
    if let Some(reading) = args.reading {
        input.ask(|design| design.choose_reading(reading as usize - 1))?;
    }
    let [by, turn] = [args.by, args.turn].map(Option::unwrap_or_default);
    let shares = (1..=args.frames).map(|frame| f64::from(frame) / f64::from(args.frames));
    let hands = shares.map(|share| numbers::motion(by * share, turn * share));
    let mut frames = input.ask(|design| design.play_drag(hands))?;
    input.ask(|design| design.set_drag_value(args.value))?;

    let clock = Instant::now();
    let dragged = input.ask(|design| design.finish_drag(Detail::default().estimated()))?;
    let release_time = clock.elapsed();
    if !dragged.was_cached || frames.exact_times.is_empty() {
        frames.exact_times.push(dragged.evaluation_time);
    }
    let readings: Vec<_> = dragged.readings.iter().map(|it| &it.changes).collect();
    match (&dragged.stop, readings.get(dragged.reading)) {
        (Some(stop), _) => output.warn(format!("the drag stopped short: {stop}")),
        (_, Some(targets)) if dragged.changes.is_empty() && by.norm() + turn.norm() > 0.0 => {
            output.warn(format!("nothing changed: {targets} cannot move it that way"));
        }
        _ => {}
    }
    input.save(&args.out, &Default::default())?;

    let changed = dragged.changes.iter().map(|c| Changed::new(&c.target, &c.from, &c.to));
    let changed: Vec<_> = changed.collect();
    let grabbed = held.iter().zip(&dragged.held);
    let grabbed =
        grabbed.map(|(grab, found)| json!({"name": grab.name(), "found": !found.is_empty()}));
    let mut value = json!({
        "changed": changed,
        "grabbed": grabbed.collect::<Vec<_>>(),
        "frame_ms": percentiles(frames.frame_times),
        "exact_ms": percentiles(frames.exact_times),
        "grab_ms": milliseconds(grab_time),
        "release_ms": milliseconds(release_time),
        "frames": {
            "exact": frames.exact,
            "previewed": frames.previewed,
            "approximate": frames.approximate,
            "held": frames.held,
            "stopped": frames.stopped,
        },
        "readings": readings,
        "reading": dragged.reading + 1,
        "stopped": dragged.stop,
        "problems": dragged.model.problems(),
    });
    let explanation = if args.explain { &dragged.readings[..] } else { &[] };
    if args.explain {
        value["explanation"] = json!(explanation);
    }
    let reasons = explanation.iter().zip(1..).map(|(it, number)| {
        format!("reading {number}: {} ({})\n  {}\n", it.changes, it.rationale, it.verdict)
    });
    output.report(&value, || changed.iter().map(Changed::to_string).chain(reasons).collect())
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The times that half, and that 99 in 100, of some do not exceed. There is at least one.
fn percentiles(mut times: Vec<Duration>) -> Value {
    times.sort();
    let [p50, p99] =
        [50, 99].map(|share| milliseconds(times[(times.len() * share).div_ceil(100) - 1]));
    json!({"p50": p50, "p99": p99})
}
