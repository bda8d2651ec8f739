//! `tugcad set`

use crate::changed::Changed;
use crate::output::{Outcome, Output};
use crate::session::Session;
use serde_json::json;
use std::path::PathBuf;
use tugcad_model::Query;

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
    let mut session = Session::open(&args.file, Some(&args.out), output)?;
    let query = Query::quick().without_meshes();
    let before = session.evaluate(query.clone())?;
    let assigned = before.resolved.assigned(&args.assignments);
    let (document, targets) = assigned.map_err(|error| session.error(error))?;
    session.document = document;
    let after = session.evaluate(query)?;
    session.document = after.resolved.settled();
    session.warn_of_problems(&after);
    session.save(&args.out)?;

    let change = |t| Changed::new(t, &before.resolved.values(t), &after.resolved.values(t));
    let changed: Vec<_> = targets.iter().map(change).collect();
    let value = json!({"changed": changed, "problems": after.problems});
    output.report(&value, || changed.iter().map(Changed::to_string).collect())
}
