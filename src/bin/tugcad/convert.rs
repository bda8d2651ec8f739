//! `tugcad convert`

use crate::output::{Outcome, Output};
use crate::session::Session;
use serde_json::json;
use std::path::PathBuf;
use tugcad_model::Query;

/// Write a file in another format
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Its extension chooses the format: .tug.json, .step, .stl, .3mf, .glb or .FCStd
    out: PathBuf,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut session = Session::open(&args.file, Some(&args.out), output)?;
    let snapshot = session.evaluate(Query::quick().without_meshes())?;
    session.warn_of_problems(&snapshot);
    session.save(&args.out)?;
    let written = args.out.display().to_string();
    output.report(&json!({"written": written, "problems": snapshot.problems}), || {
        format!("wrote {written}")
    })
}
