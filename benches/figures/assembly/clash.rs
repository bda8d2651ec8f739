//! Clash detection: against FreeCAD's boolean of every pair of solids, and on 1,000 parts.

use std::path::Path;
use std::time::Instant;

use serde_json::json;
use tugcad_assembly::{Clashes, clashes};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query};

use crate::support::{Outcome, freecad, worker};

/// Two volumes agree if they differ by less than this share, or by less than this many mm³.
const SHARE: f64 = 1e-3;
const LEAST: f64 = 1e-4;

pub fn run(arguments: &[String]) -> Outcome {
    let Some(folder) = arguments.first().map(Path::new) else {
        return [1, 333].into_iter().try_for_each(thousand_parts);
    };
    let filter = arguments.get(1).map_or("", String::as_str);
    let files = std::fs::read_dir(std::path::absolute(folder.join("step"))?)?;
    let mut files = files.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    files.retain(|file| file.to_string_lossy().contains(filter));
    files.sort();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/figures/assembly/clash.py");
    println!("| file | parts | clashes | unchecked | s | FreeCAD's | s | only ours | only its |");
    for file in files {
        let mut worker = worker()?;
        let document = tugcad_exchange::open(&file, &mut worker, |_| {})?.document;
        let (parts, ours, seconds) = check(&document, &mut worker)?;
        if parts < 2 {
            continue;
        }
        let printed = freecad(&script, folder, &[("TUGCAD_PART", &file)])?;
        let record = printed.lines().find_map(|line| line.split_once("RECORD "));
        let (mut theirs, their_seconds): (Vec<f64>, f64) =
            serde_json::from_str(record.ok_or("FreeCAD gave no answer")?.1)?;
        let (count, mut only_ours) = (theirs.len(), Vec::new());
        for clash in &ours.found {
            let agrees = |volume: &f64| (volume - clash.volume).abs() < LEAST.max(SHARE * volume);
            match theirs.iter().position(agrees) {
                Some(place) => _ = theirs.swap_remove(place),
                None => only_ours.push((&clash.parts, clash.volume)),
            }
        }
        println!(
            "| {} | {parts} | {} | {:?} | {seconds:.1} | {count} | {their_seconds:.1} | {only_ours:?} | {theirs:?} |",
            file.file_name().unwrap_or_default().display(),
            ours.found.len(),
            ours.unchecked,
        );
    }
    Ok(())
}

/// The number of parts, their clashes, and the seconds that meshing and checking them took.
fn check(document: &Document, worker: &mut Worker) -> Outcome<(usize, Clashes, f64)> {
    let start = Instant::now();
    let snapshot = worker.evaluate(document, Query::quick())?;
    let found = clashes(&snapshot, worker, None)?;
    Ok((snapshot.parts.len(), found, start.elapsed().as_secs_f64()))
}

/// A row of 334 plates, with a pin that fits in each but the last, and a washer on it. Every
/// tenth washer is sunk 0.5 into its plate. The pins and washers are turned to so many `angles`.
fn thousand_parts(angles: usize) -> Outcome {
    let at = |x: f64, z: f64| json!({"translation": [x, 10, z]});
    let mut nodes = vec![
        json!({"id": "blank", "type": "box", "size": [20, 20, 5]}),
        json!({"id": "drill", "type": "cylinder", "radius": 3, "height": 7, "location": at(10.0, -1.0)}),
        json!({"id": "plate", "type": "cut", "a": "blank", "b": "drill"}),
        json!({"id": "pin", "type": "cylinder", "radius": 3, "height": 9}),
        json!({"id": "disc", "type": "cylinder", "radius": 6, "height": 1}),
        json!({"id": "bore", "type": "cylinder", "radius": 3.2, "height": 1}),
        json!({"id": "washer", "type": "cut", "a": "disc", "b": "bore"}),
    ];
    for i in 0..334 {
        let x = 20.0 * i as f64;
        let turned = |z: f64| json!({"translation": [x + 10.0, 10, z], "axis": [0, 0, 1], "degrees": i % angles});
        let places = [
            ("plate", json!({"translation": [x, 0, 0]})),
            ("pin", turned(0.0)),
            ("washer", turned(if i % 10 == 0 { 4.5 } else { 5.0 })),
        ];
        nodes.extend(places.into_iter().take(if i < 333 { 3 } else { 1 }).map(|(of, location)| {
            json!({"id": format!("{of}{i}"), "type": "instance", "of": of, "location": location})
        }));
    }
    let document = Document::from_json(&json!({"tugcad": 1, "nodes": nodes}).to_string())?;
    let (parts, Clashes { found, .. }, seconds) = check(&document, &mut worker()?)?;
    let expected = std::f64::consts::PI * (6.0 * 6.0 - 3.2 * 3.2) * 0.5;
    if found.len() != 34 || found.iter().any(|clash| (clash.volume - expected).abs() > 1e-6) {
        return Err(format!("the clashes are not the 34 sunk washers: {found:?}").into());
    }
    println!("{parts} parts at {angles} angles: the 34 clashes are found in {seconds:.2} s");
    Ok(())
}
