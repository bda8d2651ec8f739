//! Opens real FreeCAD files: whether each has its stored volume, and how many are fully live.

use crate::support::{Outcome, RealPart, freecad, percentile, worker};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;
use tugcad_kernel::Worker;
use tugcad_model::ops::Imported;
use tugcad_model::{Blob, Document, Evaluator, Node, Op, Query, Snapshot, Surface};

const SLOW_SECONDS: f64 = 10.0;
/// How far a volume may be from the stored one, as a share.
const EXACT: f64 = 1e-5;
/// The same with free-form faces, which each version of OpenCASCADE fits in its own way.
const FITTED: f64 = 2e-4;

/// What opening one file gave.
pub struct Reading {
    pub document: Document,
    pub seconds: f64,
    /// Failed steps, and volumes that are not the stored ones.
    pub faults: Vec<String>,
}

impl Reading {
    pub fn of(part: &RealPart, worker: &mut Worker) -> Outcome<Self> {
        let start = Instant::now();
        let document = part.open(worker)?;
        let seconds = start.elapsed().as_secs_f64();
        let snapshot = worker.evaluate(&document, Query::measured().without_meshes())?;
        let mut faults: Vec<_> = snapshot.problems.iter().map(ToString::to_string).collect();
        let ours = volumes(part, &snapshot);
        let strangers = ours.keys().filter(|object| !part.solids.contains_key(*object));
        faults.extend(
            strangers.map(|object| format!("{object} is a part here, and is not in the index")),
        );
        let has_bodies = part.solids.keys().any(|object| object.starts_with("Body"));
        let may_be_gone = !has_bodies && !frozen(&document).is_empty();
        for (object, &indexed) in &part.solids {
            // In a file with no bodies, the index also lists each step that only carries the next
            // one's sketch. That is no part, and is gone when a later step is frozen.
            match ours.get(object).copied().or_else(|| step_volume(&document, object, worker)) {
                Some(volume) if (volume / indexed - 1.0).abs() <= EXACT => {}
                // FreeCAD's figure comes from a fixed rule, which is 0.8% off on one real ellipsoid.
                // So its stored solid is integrated here, and the two solids are compared.
                Some(volume) => {
                    let shape = stored_shape(part, object, worker)?;
                    let (stored, is_fitted) =
                        (shape.volume(), has_free_form(&snapshot) || has_free_form(&shape));
                    let [first, second] = [indexed, stored].map(|theirs| volume / theirs - 1.0);
                    println!(
                        "{}: {object} is {first:.1e} off FreeCAD's figure, and {second:.1e} off its solid",
                        part.file
                    );
                    if second.abs() > if is_fitted { FITTED } else { EXACT } {
                        faults.push(format!("{object} has {volume}, and {stored} is stored"));
                    }
                }
                None if may_be_gone => {}
                None => faults.push(format!("{object} is missing")),
            }
        }
        Ok(Self { document, seconds, faults })
    }
}

/// The volume of our parts, by the outermost FreeCAD object that the index lists.
pub fn volumes(part: &RealPart, snapshot: &Snapshot) -> BTreeMap<String, f64> {
    let mut volumes = BTreeMap::new();
    for ours in &snapshot.parts {
        let mut objects =
            ours.id.split('/').filter_map(|id| snapshot.document().node(id)?.source.as_str());
        let object = objects.find(|object| part.solids.contains_key(*object)).unwrap_or(&ours.id);
        *volumes.entry(object.to_owned()).or_default() += ours.solid.volume;
    }
    volumes
}

fn step_volume(document: &Document, object: &str, worker: &mut Worker) -> Option<f64> {
    let node = document.nodes().rfind(|node| node.source == object && node.op.is_solid())?;
    let query = Query::measured().without_meshes().only([node.id.clone()]);
    Some(worker.evaluate(document, query).ok()?.solid(&node.id)?.solid.volume)
}

fn has_free_form(snapshot: &Snapshot) -> bool {
    let mut faces = snapshot.parts.iter().flat_map(|part| &part.solid.faces);
    faces.any(|face| matches!(face.surface, Surface::Spline | Surface::Other))
}

fn stored_shape(part: &RealPart, object: &str, worker: &mut Worker) -> Outcome<Arc<Snapshot>> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/figures/stored_shape.py");
    let (folder, shape) =
        (part.path.parent().unwrap_or(&part.path), tempfile::NamedTempFile::new_in("/tmp")?);
    let (file, object) = (("TUGCAD_PART", &*part.path), ("TUGCAD_OBJECT", Path::new(object)));
    freecad(&script, folder, &[file, object, ("TUGCAD_OUT", shape.path())])?;
    let read = read_brep(&std::fs::read(shape.path())?, worker).filter(|it| !it.parts.is_empty());
    Ok(read.ok_or_else(|| format!("{}: FreeCAD gave no stored shape", part.file))?)
}

/// A shape that FreeCAD has written, measured.
pub fn read_brep(brep: &[u8], worker: &mut Worker) -> Option<Arc<Snapshot>> {
    let mut document = Document::new();
    let imported = Imported::new(Blob::new(brep), None);
    document.add(Node::new("shape", Op::Imported(imported))).ok()?;
    worker.evaluate(&document, Query::measured().without_meshes()).ok()
}

/// Each frozen node, with its reason.
pub fn frozen(document: &Document) -> Vec<(&str, &str)> {
    document.frozen().map(|(id, why)| (id.as_str(), why.unwrap_or_default())).collect()
}

/// A reason without its particulars, which follow a colon or a comma.
fn kind_of(reason: &str) -> &str {
    reason.split([':', ',']).next().unwrap_or(reason)
}

/// `PARTS [FILTER [FOLDER]]`: the documents are saved in the folder.
pub fn run(arguments: &[String]) -> Outcome {
    let [folder, rest @ ..] = arguments else { return Err("name the folder of real parts".into()) };
    let parts = RealPart::all(folder, rest.first().map_or("", String::as_str))?;
    let (mut right, mut live, mut times) = (0, Vec::new(), Vec::new());
    let mut reasons: BTreeMap<String, usize> = BTreeMap::new();
    for part in &parts {
        let reading = match Reading::of(part, &mut worker()?) {
            Ok(reading) => reading,
            Err(error) => {
                println!("{error}");
                continue;
            }
        };
        reading.faults.iter().for_each(|fault| println!("{}: {fault}", part.file));
        right += usize::from(reading.faults.is_empty());
        times.push(reading.seconds);
        if reading.seconds > SLOW_SECONDS {
            println!("{}: opens in {:.0} s", part.file, reading.seconds);
        }
        match frozen(&reading.document).first() {
            None => live.push(part),
            Some((node, reason)) if part.all_history => {
                println!("{}: {node} is frozen, since {reason}", part.file);
                *reasons.entry(kind_of(reason).to_owned()).or_default() += 1;
            }
            _ => {}
        }
        if let Some(folder) = rest.get(1) {
            std::fs::write(part.document_in(folder), reading.document.to_json())?;
        }
    }
    println!("\n{right} of {} files open with the stored volumes", parts.len());
    for name in ["core", "all_history"] {
        let holds = |part: &RealPart| if name == "core" { part.core } else { part.all_history };
        let (live, all) = (
            live.iter().filter(|part| holds(part)).count(),
            parts.iter().filter(|part| holds(part)).count(),
        );
        println!(
            "{live} of {all} {name} files have nothing frozen ({:.1}%)",
            100.0 * live as f64 / all.max(1) as f64
        );
    }
    let [median, most, longest] = [0.5, 0.9, 1.0].map(|share| percentile(&times, share));
    println!(
        "opening takes {median:.2} s at the median, {most:.2} s at 90% and {longest:.1} s at most"
    );
    let mut reasons: Vec<_> = reasons.into_iter().collect();
    reasons.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    println!("the other all_history files, by the reason of their first frozen step:");
    reasons.iter().for_each(|(reason, count)| println!("{count:4}  {reason}"));
    Ok(())
}
