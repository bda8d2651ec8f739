//! `tugcad convert`

use crate::input::Input;
use crate::numbers;
use crate::output::{Outcome, Output};
use serde_json::json;
use std::path::PathBuf;
use tugcad::files::ExportOptions;

/// Write a file in another format
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Its extension chooses the format: .tug.json, .step, .stl, .3mf, .glb or .FCStd
    out: PathBuf,
    /// Write only this part or sub-assembly. May repeat
    #[arg(long, value_name = "ID")]
    part: Vec<String>,
    /// Leave hidden parts out
    #[arg(long)]
    visible: bool,
    /// How far a mesh may be from the true surface
    #[arg(long, value_name = "MM", value_parser = numbers::positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut options = ExportOptions::default();
    options.parts = args.part.iter().map(|id| id.as_str().into()).collect();
    (options.visible_only, options.tolerance) = (args.visible, args.tolerance);
    let (model, warnings) =
        Input::open(&args.file, Some(&args.out), output)?.save(&args.out, &options)?;
    let written = args.out.display().to_string();
    let value = json!({"written": written, "problems": model.problems(), "warnings": warnings});
    output.report(&value, || format!("wrote {written}"))
}
