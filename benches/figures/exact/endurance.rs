//! Whether memory stays flat over a long drag.

use super::Frames;
use crate::models::plate;
use crate::support::{Outcome, memory, worker};
use tugcad_model::{Evaluator, Query};

/// Drags a hole for 10,000 exact frames, and prints the memory of both processes along the way.
pub fn run(_: &[String]) -> Outcome {
    let (model, mut worker) = (plate(10)?, worker()?);
    let frames = Frames {
        document: &model.document,
        target: model.document.target(&model.handles[1].target)?,
    };
    for frame in 1..=10_000 {
        worker.evaluate(&frames.grown(1.0 + 0.5 * fastrand::f64())?, Query::quick())?;
        if frame % 2000 == 0 || frame == 500 {
            let (theirs, ours) =
                (memory(worker.process_id(), "VmRSS")?, memory(Some(std::process::id()), "VmRSS")?);
            println!("frame {frame}: worker {theirs:.1} MiB, caller {ours:.1} MiB");
        }
    }
    Ok(())
}
