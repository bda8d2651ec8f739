//! The same edits in real FreeCAD.

use super::CHECKED_GROWTH;
use crate::models::Model;
use crate::support::{Outcome, freecad};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::Path;
use tugcad_kernel::Worker;
use tugcad_model::{Evaluator, Op, Query};

/// FreeCAD's recompute after one number grew.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Edit {
    pub ms: f64,
    pub volume: f64,
    pub ok: bool,
}

impl Edit {
    pub fn agrees(&self, volume: f64) -> bool {
        self.ok && (self.volume - volume).abs() <= 1e-6 * volume
    }
}

/// Each job is a file or a model to build, and the objects to edit in it. `folder` holds the files.
pub fn run_jobs(jobs: &[Value], folder: &Path) -> Outcome<Vec<Vec<Edit>>> {
    let scratch = tempfile::tempdir()?;
    let (asked, answered) = (scratch.path().join("jobs.json"), scratch.path().join("edits.json"));
    std::fs::write(&asked, json!({"growth": CHECKED_GROWTH, "jobs": jobs}).to_string())?;
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/figures/exact/recompute.py");
    let said = freecad(&script, folder, &[("JOBS", &asked), ("EDITS", &answered)])?;
    Ok(serde_json::from_slice(
        &std::fs::read(answered).map_err(|_| format!("FreeCAD said: {said}"))?,
    )?)
}

/// Has FreeCAD build the model as a PartDesign body, and edit each of its handles.
pub fn rebuild_and_edit(model: &Model, worker: &mut Worker) -> Outcome<Vec<Edit>> {
    // FreeCAD knows edges and faces by number, so the script is told where each one is.
    let mut spots = serde_json::Map::new();
    for node in model.document.nodes() {
        let (solid, names) = match &node.op {
            Op::Plane(plane) => {
                plane.on.as_ref().map(|on| (&on.solid, vec![&on.face])).ok_or("a free plane")?
            }
            Op::Fillet(_) | Op::Chamfer(_) => (node.op.consumes()[0], node.references()),
            _ => continue,
        };
        let snapshot = worker
            .evaluate(&model.document, Query::measured().without_meshes().only([solid.clone()]))?;
        let solid = &snapshot.solids.first().ok_or("a step failed")?.solid;
        let entities = names.into_iter().flat_map(|name| solid.resolve(name));
        spots.insert(
            node.id.to_string(),
            json!(entities.map(|entity| solid.measure(entity).point).collect::<Vec<_>>()),
        );
    }
    let job = json!({
        "nodes": model.document.nodes().collect::<Vec<_>>(),
        "spots": spots,
        "edits": model.handles.iter().map(|handle| &handle.target).collect::<Vec<_>>(),
    });
    Ok(run_jobs(&[job], &std::env::temp_dir())?.remove(0))
}
