//! `tugcad recognize`

use crate::input::Input;
use crate::output::{Outcome, Output};
use serde_json::json;
use std::path::PathBuf;
use tugcad::{Design, Detail};

/// Add a constraint for each contact and fit that already holds between the parts
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Where to write the result; without it the constraints are only listed
    #[arg(short, long)]
    out: Option<PathBuf>,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut input = Input::open(&args.file, args.out.as_deref(), output)?;
    if args.out.is_none() {
        input.model(Detail::default().estimated())?;
    }
    let found = input.ask(Design::recognize_mates)?;
    if let Some(out) = &args.out {
        input.save(out, &Default::default())?;
    }
    output.report(&json!({"constraints": found}), || {
        let lines: String = found.iter().map(|mate| format!("{mate}\n")).collect();
        format!("{lines}{} new constraints", found.len())
    })
}
