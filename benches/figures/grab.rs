//! The time from taking hold of a face of a large model to the first frame that can move.

use crate::growth::stair;
use crate::models::plate;
use crate::support::{Outcome, percentile, worker};
use serde_json::json;
use std::sync::Arc;
use std::time::Instant;
use tugcad_model::{Document, Evaluator, Query};
use tugcad_reactivity::{Drag, Follow, Grab};

pub fn run(_: &[String]) -> Outcome {
    println!("| model | face | grab ms |\n|---|---|--:|");
    let sketch = Document::from_json(&json!({"tugcad": 1, "nodes": stair(1000)}).to_string())?;
    measure(
        "a dimensioned sketch of 1,000 lines",
        &sketch,
        ["FX(l1,e)", "FX(l500,e)", "FX(l999,e)"],
    )?;
    let plate = plate(1000)?;
    measure(&plate.name, &plate.document, plate.handles.each_ref().map(|it| it.face.as_str()))
}

fn measure(name: &str, document: &Document, faces: [&str; 3]) -> Outcome {
    let mut worker = worker()?;
    let start = worker.evaluate(document, Query::quick())?;
    for face in faces {
        let (grab, mut times) = ([Grab::parse(&start, face)?], Vec::new());
        for _ in 0..3 {
            let clock = Instant::now();
            Drag::begin(&start, &grab, &[], Arc::new(Follow))?.wait(&mut worker);
            times.push(clock.elapsed().as_secs_f64() * 1e3);
        }
        println!("| {name} | `{face}` | {:.0} |", percentile(&times, 0.5));
    }
    Ok(())
}
