//! Exact updates of real parts, against FreeCAD's recompute of the same files.

use super::{Frames, peer};
use crate::support::{Outcome, RealPart, worker};
use serde_json::json;
use std::path::Path;
use tugcad_model::{Evaluator, Op, Query, Snapshot, Target};

/// The first, middle and last steps whose size is a plain number, with their FreeCAD objects.
pub(super) fn handles(snapshot: &Snapshot) -> Vec<(Target, String)> {
    let document = snapshot.document();
    let handle = |id: &tugcad_model::Id| {
        let node =
            document.node(id).filter(|node| !node.suppressed && node.source == id.as_str())?;
        let field = match &node.op {
            Op::Extrude(extrude) if extrude.through.is_none() && extrude.until.is_none() => {
                "length"
            }
            Op::Fillet(_) if id.starts_with("Fillet") => "radius",
            Op::Chamfer(_) if id.starts_with("Chamfer") => "distance",
            _ => return None,
        };
        let target = Target::field(id, field);
        document.scalar(&target.slot(0))?.number()?;
        let is_shown = snapshot
            .parts
            .iter()
            .any(|part| !snapshot.resolved.placements(&part.node, id).is_empty());
        is_shown.then(|| (target, id.to_string()))
    };
    let all: Vec<_> = document.nodes().filter_map(|node| handle(&node.id)).collect();
    let mut chosen = vec![0, all.len() / 2, all.len().saturating_sub(1)];
    chosen.dedup();
    chosen.into_iter().filter_map(|at| all.get(at).cloned()).collect()
}

/// `PARTS [FILTER [--alone]]`. With `--alone`, only our own times are listed.
pub fn run(arguments: &[String]) -> Outcome {
    let folder = arguments.first().ok_or("name the parts folder")?;
    let (mut ratios, mut left_out) = (Vec::new(), 0);
    for part in RealPart::all(folder, arguments.get(1).map_or("", String::as_str))? {
        if part.edit_ms.is_none() {
            continue;
        }
        let (mut worker, query) = (worker()?, Query::quick());
        let document = part.open(&mut worker)?;
        let snapshot = worker.evaluate(&document, query.clone())?;
        let handles = handles(&snapshot);
        if snapshot.frozen().next().is_some() || handles.is_empty() {
            continue;
        }
        if arguments.iter().any(|argument| argument == "--alone") {
            for (target, _) in handles {
                let frames = Frames { document: &document, target };
                let ours = frames.time(&mut worker, &query, 5).map_or(f64::NAN, |(ours, _)| ours);
                println!("{ours:8.1} ms  {} {}", part.file, frames.target);
            }
            continue;
        }
        let objects: Vec<_> = handles.iter().map(|(_, object)| object).collect();
        let job = json!({"file": part.path, "edits": objects, "solids": part.solids.keys().collect::<Vec<_>>()});
        let edits = peer::run_jobs(&[job], Path::new(folder))
            .map(|mut edits| edits.remove(0))
            .unwrap_or_default();
        left_out += handles.len() - edits.len();
        for ((target, _), edit) in handles.into_iter().zip(edits) {
            let frames = Frames { document: &document, target };
            // Where either program fails a step, or they make different solids, the work differs.
            match frames.time(&mut worker, &query, 5) {
                Ok((ours, _)) if edit.agrees(frames.volume(&mut worker)?) => {
                    println!(
                        "{:6.1}×  {ours:8.1} ms against {:8.1}  {} {}",
                        edit.ms / ours,
                        edit.ms,
                        part.file,
                        frames.target
                    );
                    ratios.push(edit.ms / ours);
                }
                ours => {
                    let why =
                        ours.err().map_or(format!("FreeCAD has {edit:?}"), |it| it.to_string());
                    println!("left out: {} {}: {why}", part.file, frames.target);
                    left_out += 1;
                }
            }
        }
    }
    if ratios.is_empty() {
        return Ok(());
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let (worst, slower) = (
        ratios.iter().copied().fold(f64::MAX, f64::min),
        ratios.iter().filter(|&&r| r < 1.0).count(),
    );
    println!(
        "\n{} edits: geometric mean {mean:.2}×, worst {worst:.2}×, slower in {slower}",
        ratios.len()
    );
    println!("{left_out} left out, because a step failed in either program or the volumes differ");
    Ok(())
}
