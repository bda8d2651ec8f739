//! Drags three faces of each real part in turn, writes each edit back, and has real FreeCAD
//! recompute the file.

use crate::freecad::{frozen, volumes};
use crate::support::{Outcome, RealPart, freecad, worker};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Entity, Evaluator, Op, Query, Snapshot};
use tugcad_reactivity::{Drag, Dragged, Follow, Grab, Motion};

const DRAGS: usize = 3;
/// A face that cannot be dragged, or whose drag changes no volume, gives its turn to another.
const FACES_TRIED: usize = 8;
/// Of the square root of the face's area.
const REACH: f64 = 0.02;
const AGREEMENT: f64 = 1e-4;

/// What `recompute.py` found.
#[derive(Deserialize)]
struct Theirs {
    volume: f64,
    valid: bool,
    failed: Vec<String>,
}

/// One edit, written.
struct Trip {
    path: String,
    changed: String,
    omitted: Vec<String>,
    volume: f64,
    valid: bool,
}

/// `PARTS [FILTER [FOLDER]]`. The written files are kept in `FOLDER`.
pub fn run(arguments: &[String]) -> Outcome {
    let [parts, rest @ ..] = arguments else { return Err("name the folder of real parts".into()) };
    let temporary = tempfile::tempdir()?;
    let folder = std::path::absolute(rest.get(1).map_or(temporary.path(), Path::new))?;
    let (mut live, mut made, mut agreed) = (0, 0, 0);
    for part in RealPart::all(parts, rest.first().map_or("", String::as_str))? {
        if !part.rebuilds || !part.all_history {
            continue;
        }
        let Some(trips) = drag_and_write(&part, &folder)? else { continue };
        (live, made) = (live + 1, made + trips.len());
        if trips.len() < DRAGS {
            println!("{}: only {} faces could be dragged", part.file, trips.len());
        }
        let results = recompute(&trips, &part, &folder)?;
        for trip in &trips {
            match disagreement(trip, results.get(&trip.path)) {
                Some(verdict) => println!("{}, after {}: {verdict}", part.file, trip.changed),
                None => agreed += 1,
            }
        }
    }
    let share = 100.0 * f64::from(agreed) / made as f64;
    println!("{live} fully live parts that FreeCAD rebuilds, {made} edits written back");
    println!("FreeCAD reaches our volume to {AGREEMENT:e} in {agreed} of them: {share:.1}%");
    Ok(())
}

/// None if the part is not fully live.
fn drag_and_write(part: &RealPart, folder: &Path) -> Outcome<Option<Vec<Trip>>> {
    let mut worker = worker()?;
    let document = part.open(&mut worker)?;
    if !frozen(&document).is_empty() {
        return Ok(None);
    }
    let mut snapshot = worker.evaluate(&document, Query::checked())?;
    let (mut random, mut trips) = (fastrand::Rng::with_seed(8), Vec::new());
    for turn in 0..DRAGS {
        let Some(dragged) = drag_one(&snapshot, turn == 0, &mut random, &mut worker) else {
            continue;
        };
        snapshot = dragged.snapshot;
        let path = folder.join(format!("{turn}-{}", part.file));
        let changed: Vec<_> =
            dragged.changes.iter().take(2).map(|change| change.target.to_string()).collect();
        trips.push(Trip {
            omitted: tugcad_exchange::save(&dragged.document, &path, &mut worker)?,
            path: path.to_string_lossy().into_owned(),
            changed: format!("drag {} ({})", turn + 1, changed.join(", ")),
            volume: volumes(part, &snapshot).into_values().sum(),
            valid: snapshot.parts.iter().all(|part| part.solid.valid == Some(true)),
        });
    }
    Ok(Some(trips))
}

fn drag_one(
    snapshot: &Arc<Snapshot>,
    of_first_feature: bool,
    random: &mut fastrand::Rng,
    worker: &mut Worker,
) -> Option<Dragged> {
    let mut faces = Vec::new();
    for part in &snapshot.parts {
        faces.extend((0..part.solid.faces.len()).map(|index| (part, Entity::face(index))));
    }
    random.shuffle(&mut faces);
    if of_first_feature {
        // Later steps may have left nothing of the very first, so the earliest that shows counts.
        let steps = snapshot
            .document()
            .nodes()
            .filter(|node| node.op.is_solid() && !matches!(node.op, Op::Instance(_)));
        let steps: Vec<_> = steps.map(|node| &node.id).collect();
        faces.sort_by_cached_key(|(part, face)| {
            let made = part.solid.label(*face).constituents();
            steps
                .iter()
                .position(|&step| made.iter().any(|label| label.operation() == step))
                .unwrap_or(usize::MAX)
        });
    }
    faces.into_iter().take(FACES_TRIED).find_map(|(part, face)| {
        let measure = part.solid.measure(face);
        let grab = Grab::new(part, face, part.placement * measure.point);
        let mut drag = Drag::begin(snapshot, &[grab], &[], Arc::new(Follow)).ok()?;
        drag.frame(
            worker,
            Motion::by(part.placement * measure.normal? * REACH * measure.size.sqrt()),
        );
        let dragged = drag.finish(worker, Query::checked()).ok()?;
        // An edit within the tolerance would pass even if FreeCAD ignored it.
        let has_changed =
            (dragged.snapshot.volume() / snapshot.volume() - 1.0).abs() > 2.0 * AGREEMENT;
        (has_changed && dragged.snapshot.problems.is_empty()).then_some(dragged)
    })
}

/// Nothing if FreeCAD crashes.
fn recompute(trips: &[Trip], part: &RealPart, folder: &Path) -> Outcome<BTreeMap<String, Theirs>> {
    let solids: Vec<_> = part.solids.keys().collect();
    let jobs: BTreeMap<_, _> = trips.iter().map(|trip| (&trip.path, &solids)).collect();
    let (list, script) = (
        folder.join("jobs.json"),
        Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/recompute.py"),
    );
    std::fs::write(&list, json!(jobs).to_string())?;
    if let Err(error) = freecad(&script, folder, &[("TUGCAD_JOBS", &list)]) {
        println!("{}: {error}", part.file);
    }
    Ok(serde_json::from_slice(&std::fs::read(list)?).unwrap_or_default())
}

fn disagreement(trip: &Trip, theirs: Option<&Theirs>) -> Option<String> {
    let Some(theirs) = theirs else { return Some("FreeCAD gave no answer".into()) };
    if (theirs.volume / trip.volume - 1.0).abs() <= AGREEMENT {
        return None;
    }
    let verdict = match (trip.omitted.first(), theirs.failed.first()) {
        (Some(omitted), _) => format!("the edit was not written whole ({omitted})"),
        _ if !trip.valid => "FreeCAD is right: our solid is invalid".into(),
        (_, Some(failed)) => format!("tugcad is right: in FreeCAD a step fails ({failed})"),
        _ if !theirs.valid => "tugcad is right: FreeCAD's solid is invalid".into(),
        _ => "both solids are valid; compare them by eye".into(),
    };
    Some(format!("{:.4} here and {:.4} in FreeCAD; {verdict}", trip.volume, theirs.volume))
}
