//! `tugcad set`

use crate::changed::Changed;
use crate::input::Input;
use crate::output::{Outcome, Output};
use serde_json::json;
use std::path::PathBuf;
use tugcad::{Design, Edit};

/// Edit by number
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Such as block.length=12, a.at=1,2 or wall=4; a value may be an expression
    #[arg(required = true, value_name = "TARGET=VALUE", value_parser = assignment)]
    assignments: Vec<String>,
    /// Where to write the result
    #[arg(short, long)]
    out: PathBuf,
}

fn assignment(text: &str) -> Result<String, &'static str> {
    if text.contains('=') { Ok(text.to_owned()) } else { Err("write it like block.length=12") }
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, Some(&args.out), output)?;
    // What is set to a word, as a mate is flipped or removed, has no number to report.
    let is_word = |value: &str| ["true", "false", "none"].contains(&value.trim());
    let pairs = args.assignments.iter().filter_map(|text| text.split_once('='));
    let targets = pairs.filter(|(_, value)| !is_word(value)).map(|(target, _)| target.trim());
    let values =
        |design: &mut Design| targets.clone().map(|target| design.values(target)).collect();
    let before: Vec<_> = input.ask(values)?;
    input.ask(|design| design.apply("set", &[Edit::set_all(&args.assignments)]))?;
    input.ask(Design::settle)?;
    let after: Vec<_> = input.ask(values)?;
    let (model, _) = input.save(&args.out, &Default::default())?;

    let changes = targets.zip(before.iter().zip(&after));
    let changed: Vec<_> =
        changes.map(|(target, (from, to))| Changed::new(target, from, to)).collect();
    let value = json!({"changed": changed, "problems": model.problems()});
    output.report(&value, || changed.iter().map(Changed::to_string).collect())
}
