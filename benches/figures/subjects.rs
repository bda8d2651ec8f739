//! The models that the drag benchmarks take their faces from.

use crate::support::{Outcome, RealPart};
use std::path::Path;
use tugcad_kernel::Worker;
use tugcad_model::Document;

pub struct Subject {
    pub name: String,
    pub document: Document,
    /// Whether it is no bundled example.
    pub is_real: bool,
}

/// The bundled examples, and then the fully live parts of the folder that the first argument names.
/// The second is a filter on file names, or `core` for the parts so marked.
pub fn subjects(arguments: &[String], worker: &mut Worker) -> Outcome<Vec<Subject>> {
    let filter = arguments.get(1).map_or("", String::as_str);
    let mut all = Vec::new();
    let examples = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"))?;
    let mut examples = examples.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    examples.sort();
    for path in examples {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if name.ends_with(".tug.json") && name.contains(filter) {
            all.push(Subject {
                name,
                is_real: false,
                document: tugcad_exchange::open(&path, worker, |_| {})?.document,
            });
        }
    }
    let Some(folder) = arguments.first() else { return Ok(all) };
    let is_core = filter == "core";
    for part in RealPart::all(folder, if is_core { "" } else { filter })? {
        if part.all_history && (part.core || !is_core) {
            match part.open(worker) {
                Ok(document) if document.frozen().next().is_none() => {
                    all.push(Subject { name: part.file, document, is_real: true })
                }
                Ok(_) => {}
                Err(error) => println!("left out: {error}"),
            }
        }
    }
    Ok(all)
}
