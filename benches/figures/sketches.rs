//! How the constraints of real sketches come across, and how they take edits.

use crate::support::{Outcome, RealPart, percentile, worker};
use std::time::Instant;
use tugcad_model::{Evaluator, Op, Query, ResolvedModel, Slot, Target};

const DIMENSIONS_PER_PART: usize = 12;
const FACTORS: [f64; 2] = [1.03, 1.5];

pub fn run(arguments: &[String]) -> Outcome {
    let folder = arguments.first().ok_or("give the folder of real parts")?;
    let (mut constraints, mut suppressed, mut externals) = (0, 0, 0);
    let mut edits = FACTORS.map(|_| Edits::default());
    for part in RealPart::all(folder, arguments.get(1).map_or("", String::as_str))? {
        let mut worker = worker()?;
        let opened = tugcad_exchange::open(&part.path, &mut worker, |_| {})?;
        let concerns_a_sketch =
            |warning: &&String| warning.contains("constraint") || warning.contains("_external");
        opened
            .warnings
            .iter()
            .filter(concerns_a_sketch)
            .for_each(|warning| println!("{}: {warning}", part.file));

        let mut dimensions = Vec::new();
        for node in opened.document.nodes().filter(|node| node.op.is_constraint()) {
            constraints += 1;
            suppressed += usize::from(node.suppressed);
            match &node.op {
                Op::Constraint(constraint)
                    if constraint.kind.is_dimension() && !node.suppressed =>
                {
                    dimensions.push(Target::field(&node.id, constraint.field()).slot(0));
                }
                Op::External(_) => externals += 1,
                _ => {}
            }
        }
        let snapshot =
            worker.evaluate(&opened.document, Query::quick().without_meshes().only([]))?;
        for slot in fastrand::Rng::with_seed(1).choose_multiple(&dimensions, DIMENSIONS_PER_PART) {
            for (edits, factor) in edits.iter_mut().zip(FACTORS) {
                if let Some(problem) = edits.try_one(&snapshot.resolved, slot, factor)? {
                    println!("{}: {} × {factor}: {problem}", part.file, slot.target);
                }
            }
        }
    }
    println!(
        "{constraints} constraints, {externals} of them external geometry; {suppressed} suppressed"
    );
    for (Edits { solved, milliseconds }, factor) in edits.iter().zip(FACTORS) {
        let [median, high, most] = [0.5, 0.95, 1.0].map(|share| percentile(milliseconds, share));
        println!(
            "one dimension × {factor}: {solved} of {} solve; ms to lay out: median {median:.2}, 95% {high:.2}, most {most:.1}",
            milliseconds.len()
        );
    }
    Ok(())
}

#[derive(Default)]
struct Edits {
    solved: usize,
    milliseconds: Vec<f64>,
}

impl Edits {
    /// Returns the problem that scaling a dimension gives its sketch.
    fn try_one(
        &mut self,
        resolved: &ResolvedModel,
        slot: &Slot,
        factor: f64,
    ) -> Outcome<Option<String>> {
        let mut document = resolved.document().clone();
        document
            .set_scalar(slot, resolved.slot(slot).ok_or("a dimension has no value")? * factor)?;
        let start = Instant::now();
        let edited = resolved.with(&document);
        self.milliseconds.push(start.elapsed().as_secs_f64() * 1e3);
        let sketch = slot
            .target
            .node()
            .and_then(|id| edited.sketch(id))
            .ok_or("a dimension has no sketch")?;
        let problem = sketch.members().find_map(|id| edited.problem(id));
        self.solved += usize::from(problem.is_none());
        Ok(problem.map(|problem| problem.message))
    }
}
