//! `tugcad recognize`

use crate::output::{Outcome, Output};
use crate::session::Session;
use serde_json::json;
use std::path::PathBuf;
use tugcad_model::Query;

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
    let mut session = Session::open(&args.file, args.out.as_deref(), output)?;
    let snapshot = session.evaluate(Query::quick())?;
    session.warn_of_problems(&snapshot);
    let found = tugcad_assembly::recognize(&mut session.document, &snapshot)
        .map_err(|error| session.error(error))?;
    args.out.iter().try_for_each(|out| session.save(out))?;
    output.report(&json!({"constraints": found}), || {
        let lines: String = found.iter().map(|mate| format!("{mate}\n")).collect();
        format!("{lines}{} new constraints", found.len())
    })
}
