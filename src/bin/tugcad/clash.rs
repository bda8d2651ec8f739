//! `tugcad clash`

use crate::input::Input;
use crate::output::{Outcome, Output, significant};
use serde_json::json;
use std::path::PathBuf;
use tugcad::Detail;
use tugcad::inspect::Clash;

/// List the pairs of parts that overlap
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Also list the pairs that are nearer than this
    #[arg(long, value_name = "MM", allow_hyphen_values = true, value_parser = clearance)]
    clearance: Option<f64>,
}

fn clearance(text: &str) -> Result<f64, &'static str> {
    let length = text.parse().ok().filter(|length: &f64| length.is_finite() && *length >= 0.0);
    length.ok_or("a clearance is a number of millimetres, zero or more")
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, None, output)?;
    let model = input.model(Detail::default().estimated())?;
    let result = input.ask(|design| design.clashes(args.clearance))?;
    for ([a, b], why) in &result.unchecked {
        input.warn(format!("`{a}` and `{b}` could not be compared: {why}"));
    }
    let entry = |Clash { parts: [a, b], volume, distance, .. }: &Clash| match distance {
        Some(distance) => json!({"a": a, "b": b, "volume": volume, "distance": distance}),
        None => json!({"a": a, "b": b, "volume": volume}),
    };
    output.report(&result.found.iter().map(entry).collect::<Vec<_>>(), || {
        let line = |Clash { parts: [a, b], volume, distance, .. }: &Clash| match distance {
            Some(distance) if *volume == 0.0 => {
                format!("{a} is {} mm from {b}\n", significant(*distance))
            }
            _ => format!("{a} overlaps {b} by {} mm³\n", significant(*volume)),
        };
        let lines: String = result.found.iter().map(line).collect();
        let unchecked = match result.unchecked.len() {
            0 => String::new(),
            pairs => format!(", and {pairs} not checked"),
        };
        format!(
            "{lines}clashing pairs among {} parts: {}{unchecked}",
            model.parts().len(),
            result.found.len()
        )
    })
}
