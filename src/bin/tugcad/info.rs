//! `tugcad info`

use crate::output::{Outcome, Output, short, shorts};
use crate::session::Session;
use serde_json::json;
use std::path::PathBuf;
use tugcad_model::{Part, Query, Snapshot};

/// Measure the parts, and list failed and frozen steps
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let snapshot =
        Session::open(&args.file, None, output)?.evaluate(Query::checked().without_meshes())?;
    let part = |part: &Part| {
        let solid = &part.solid;
        json!({
            "id": part.id,
            "label": part.label,
            "volume": solid.volume,
            "area": solid.area,
            "bounds": [part.bounds.min, part.bounds.max],
            "faces": solid.faces.len(),
            "edges": solid.edges.len(),
            "vertices": solid.vertices.len(),
            "valid": solid.valid,
        })
    };
    let parameters = snapshot.document().parameters();
    let parameters =
        parameters.map(|(name, value)| (name.to_string(), json!(snapshot.resolved.number(value))));
    let value = json!({
        "parts": snapshot.parts.iter().map(part).collect::<Vec<_>>(),
        "problems": snapshot.problems,
        "frozen": snapshot.frozen().collect::<Vec<_>>(),
        "parameters": parameters.collect::<serde_json::Map<_, _>>(),
    });
    output.report(&value, || text(&snapshot))
}

fn text(snapshot: &Snapshot) -> String {
    let mut lines = Vec::new();
    for part in &snapshot.parts {
        let solid = &part.solid;
        let label =
            if part.id == *part.label { String::new() } else { format!(" ({})", part.label) };
        let verdict = if solid.valid == Some(true) { "valid" } else { "NOT VALID" };
        let (faces, edges, vertices) = (solid.faces.len(), solid.edges.len(), solid.vertices.len());
        lines.extend([
            format!("part {}{label}", part.id),
            format!("  volume  {} mm³", short(solid.volume)),
            format!("  area    {} mm²", short(solid.area)),
            format!(
                "  bounds  ({}) to ({})",
                shorts(part.bounds.min.iter()),
                shorts(part.bounds.max.iter())
            ),
            format!("  {faces} faces, {edges} edges, {vertices} vertices, {verdict}"),
        ]);
    }
    lines.extend(snapshot.parts.is_empty().then(|| "no parts".to_owned()));
    let frozen = snapshot.document().frozen();
    lines.extend(
        frozen.map(|(id, why)| format!("frozen {id}: {}", why.unwrap_or("it was imported"))),
    );
    lines.extend(snapshot.problems.iter().map(|problem| format!("problem in {problem}")));
    lines.join("\n")
}
