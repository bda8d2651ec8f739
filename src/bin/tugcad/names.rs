//! `tugcad names`

use crate::drag::Rules;
use crate::input::Input;
use crate::output::{Outcome, Output, shorts, significant};
use serde::Serialize;
use std::path::PathBuf;
use tugcad::{Detail, Id, Kind, Label, Name};

/// List the faces, edges and vertices that can be grabbed
#[derive(clap::Args)]
pub struct Args {
    /// A document, FreeCAD file or STEP file
    file: PathBuf,
    /// Whose targets to list
    #[arg(long, value_enum, default_value_t)]
    rules: Rules,
}

#[derive(Serialize)]
struct Row<'a> {
    part: &'a Id,
    kind: Kind,
    name: Name,
    label: Label,
    geometry: &'static str,
    point: [f64; 3],
    center: [f64; 3],
    size: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    normal: Option<[f64; 3]>,
    targets: Vec<String>,
    /// Why it has no targets.
    #[serde(skip_serializing_if = "Option::is_none")]
    immovable: Option<String>,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let model = Input::open(&args.file, None, output)?.model(Detail::default())?;
    let rules = args.rules.rule_set();
    let mut rows = Vec::new();
    for part in model.parts() {
        let entities = Kind::ALL.map(|kind| part.entities(kind)).concat();
        for (entity, targets) in entities.iter().zip(part.targets(&entities, &rules)) {
            rows.push(Row {
                part: part.id(),
                kind: entity.kind(),
                name: entity.name(),
                label: entity.label().clone(),
                geometry: entity.geometry_name(),
                point: entity.point(),
                center: entity.center(),
                size: entity.size(),
                normal: entity.normal(),
                immovable: targets.as_ref().err().map(ToString::to_string),
                targets: targets.unwrap_or_default(),
            });
        }
    }
    output.report(&rows, || rows.chunk_by(|a, b| a.part == b.part).map(text).collect())
}

fn text(rows: &[Row<'_>]) -> String {
    let line = |row: &Row<'_>| {
        let size = match row.kind {
            Kind::Face => format!(" of {} mm²", significant(row.size)),
            Kind::Edge => format!(" of {} mm", significant(row.size)),
            Kind::Vertex => String::new(),
        };
        let targets = match &row.immovable {
            Some(cause) => format!(": {cause}"),
            None => format!(" -> {}", row.targets.join(", ")),
        };
        let (name, at) = (row.name.to_string(), shorts(row.point.iter()));
        format!("  {:6} {name:28} {}{size} at ({at}){targets}\n", row.kind, row.geometry)
    };
    format!("part {}\n{}", rows[0].part, rows.iter().map(line).collect::<String>())
}
