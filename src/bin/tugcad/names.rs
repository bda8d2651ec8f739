//! `tugcad names`

use crate::drag::Rules;
use crate::output::{Outcome, Output, short, shorts};
use crate::session::Session;
use nalgebra::{Point3, Vector3};
use serde::Serialize;
use std::path::PathBuf;
use tugcad_model::{Id, Kind, Label, Name, Query, Target};
use tugcad_reactivity::DragError;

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
    label: &'a Label,
    geometry: &'static str,
    point: Point3<f64>,
    center: Point3<f64>,
    size: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    normal: Option<Vector3<f64>>,
    targets: Vec<Target>,
    /// Why it has no targets.
    #[serde(skip_serializing_if = "Option::is_none")]
    immovable: Option<String>,
}

pub fn run(args: &Args, output: &Output) -> Outcome {
    let mut session = Session::open(&args.file, None, output)?;
    let snapshot = session.evaluate(Query::measured())?;
    session.warn_of_problems(&snapshot);
    let mut rows = Vec::new();
    for part in &snapshot.parts {
        let entities: Vec<_> = part.solid.entities().collect();
        let targets = args.rules.rule_set().targets(&snapshot, part, &entities);
        for (entity, targets) in entities.into_iter().zip(targets) {
            let measure = part.solid.measure(entity);
            rows.push(Row {
                part: &part.id,
                kind: entity.kind,
                name: part.solid.name(entity),
                label: part.solid.label(entity),
                geometry: part.solid.geometry(entity),
                point: part.placement * measure.point,
                center: part.placement * measure.center,
                size: measure.size,
                normal: measure.normal.map(|normal| part.placement * normal),
                immovable: targets.as_ref().err().map(|error| match error {
                    DragError::Immovable { cause, .. } => cause.clone(),
                    other => other.to_string(),
                }),
                targets: targets.unwrap_or_default(),
            });
        }
    }
    output.report(&rows, || rows.chunk_by(|a, b| a.part == b.part).map(text).collect())
}

fn text(rows: &[Row<'_>]) -> String {
    let line = |row: &Row<'_>| {
        let size = match row.kind {
            Kind::Face => format!(" of {} mm²", short(row.size)),
            Kind::Edge => format!(" of {} mm", short(row.size)),
            Kind::Vertex => String::new(),
        };
        let targets: Vec<_> = row.targets.iter().map(Target::to_string).collect();
        let targets = match &row.immovable {
            Some(cause) => format!(": {cause}"),
            None => format!(" -> {}", targets.join(", ")),
        };
        let (name, at) = (row.name.to_string(), shorts(row.point.iter()));
        format!("  {:6} {name:28} {}{size} at ({at}){targets}\n", row.kind, row.geometry)
    };
    format!("part {}\n{}", rows[0].part, rows.iter().map(line).collect::<String>())
}
