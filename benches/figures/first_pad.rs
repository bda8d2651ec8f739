//! Lengthens each real part's first pad by 3%, here and in real FreeCAD.
//!
//! Where FreeCAD's steps all survive that, the volumes must agree. Where one of them breaks, none
//! of ours should.

use crate::freecad::{frozen, volumes};
use crate::support::{Outcome, RealPart, freecad, worker};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, Scalar, Snapshot, Target};

const GROWTH: f64 = 1.03;

/// What `first_pad.py` did and found.
#[derive(Deserialize)]
struct Theirs {
    pad: String,
    length: f64,
    /// Of every solid after the change, by object.
    volumes: BTreeMap<String, f64>,
    /// The steps that failed, each with FreeCAD's message.
    failed: BTreeMap<String, String>,
}

/// How many parts had each outcome.
type Tally = BTreeMap<(&'static str, &'static str), usize>;

/// `PARTS [FILTER]`
pub fn run(arguments: &[String]) -> Outcome {
    let [folder, rest @ ..] = arguments else { return Err("name the folder of real parts".into()) };
    let mut tally = Tally::new();
    for part in RealPart::all(folder, rest.first().map_or("", String::as_str))? {
        let Some(survives) = part.edit_ok.filter(|_| part.rebuilds && part.all_history) else {
            continue;
        };
        let group = match (survives, part.core) {
            (true, true) => "core parts that FreeCAD can change",
            (true, false) => "other parts that FreeCAD can change",
            (false, _) => "parts that the change breaks in FreeCAD",
        };
        let (outcome, detail) = compare(&part, Path::new(folder), survives)?;
        if !detail.is_empty() {
            println!("{}: {outcome}: {detail}", part.file);
        }
        *tally.entry((group, outcome)).or_default() += 1;
    }
    println!();
    tally.iter().for_each(|((group, outcome), count)| println!("{count:4}  {group}: {outcome}"));
    Ok(())
}

fn compare(part: &RealPart, folder: &Path, survives: bool) -> Outcome<(&'static str, String)> {
    let mut worker = worker()?;
    let document = part.open(&mut worker)?;
    if let Some((node, _)) = frozen(&document).first() {
        return Ok(("not fully live here", format!("{node} is frozen")));
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/figures/first_pad.py");
    let printed = freecad(&script, folder, &[("TUGCAD_PART", &part.path)]).unwrap_or_default();
    let Some(record) = printed.lines().find_map(|line| line.split_once("RECORD ")) else {
        return Ok(("FreeCAD gave no answer", "it crashed or hung".into()));
    };
    let theirs: Theirs = serde_json::from_str(record.1)?;
    let ours = grown(&document, &theirs, GROWTH, &mut worker)?;
    if let Some(problem) = ours.problems.first() {
        let object = document.node(&problem.node).and_then(|node| node.source.as_str());
        let there = object.and_then(|object| theirs.failed.get(object));
        let there =
            there.map_or("does not fail".into(), |message| format!("fails too ({message})"));
        let limit = 100.0 * (largest_growth(&document, &theirs, &mut worker)? - 1.0);
        let detail = format!("{problem}. It works up to {limit:.2}%. In FreeCAD that step {there}");
        return Ok(("a step fails here", detail));
    }
    if !survives {
        return Ok(("every step works here", String::new()));
    }
    let differences = volumes(part, &ours).into_iter().filter_map(|(object, ours)| {
        let (theirs, before) =
            (*theirs.volumes.get(&object).unwrap_or(&0.0), part.solids.get(&object)?);
        let text =
            format!("{object} goes from {before:.3} to {ours:.3}, and in FreeCAD to {theirs:.3}");
        ((ours / theirs - 1.0).abs() > 1e-5).then_some(text)
    });
    let detail = differences.collect::<Vec<_>>().join("; ");
    Ok((if detail.is_empty() { "the same volume to 1e-5" } else { "another volume" }, detail))
}

/// A pad that ends on a face has no length to change, in either program.
fn grown(
    document: &Document,
    theirs: &Theirs,
    growth: f64,
    worker: &mut Worker,
) -> Outcome<Arc<Snapshot>> {
    let mut document = document.clone();
    // Where expressions read the length, it is a parameter.
    let shared = format!("{}_Length", theirs.pad);
    let target =
        document.target(&shared).unwrap_or_else(|_| Target::field(theirs.pad.as_str(), "length"));
    if document.node(&theirs.pad).is_some() {
        let now = document
            .scalars(&target)
            .first()
            .and_then(|now| tugcad_model::ResolvedModel::new(&document).number(now));
        document.set(&target, &[Scalar::from(now.unwrap_or(theirs.length) * growth)])?;
    }
    Ok(worker.evaluate(&document, Query::measured().without_meshes())?)
}

/// Where a step starts to fail: a limit that geometry sets is approached without a failure.
fn largest_growth(document: &Document, theirs: &Theirs, worker: &mut Worker) -> Outcome<f64> {
    let (mut good, mut bad) = (1.0, GROWTH);
    for _ in 0..7 {
        let middle = (good + bad) / 2.0;
        *if grown(document, theirs, middle, worker)?.problems.is_empty() {
            &mut good
        } else {
            &mut bad
        } = middle;
    }
    Ok(good)
}
