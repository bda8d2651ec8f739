//! Direct edits of real STEP parts, through the real drag loop: how many end well, and how fast.

mod judge;
mod measure;
mod peer;
mod times;

use crate::support::{Outcome, worker};
use nalgebra::Vector3;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tugcad_direct::Analysis;
use tugcad_kernel::Worker;
use tugcad_model::{Entity, Evaluator, Part, Query, Snapshot, Surface};
use tugcad_reactivity::{Drag, Dragged, Follow, Grab, Motion};

const FACES: usize = 10;
const SEED: u64 = 14;

/// Why a trial failed: a cause to count it under, and the details.
type Fault = (&'static str, String);

/// The largest part of one file.
struct Subject {
    name: String,
    start: Arc<Snapshot>,
    part: Part,
    analysis: Analysis,
    worker: Worker,
}

#[derive(Default)]
struct Tally {
    /// By trial and sort of face: how many passed, and of how many.
    rates: BTreeMap<(&'static str, &'static str), [usize; 2]>,
    causes: BTreeMap<(&'static str, &'static str), usize>,
    results: Option<peer::Results>,
}

/// `PARTS [FILTER [TRIALS [FOLDER]]]`. TRIALS is `all`, or some of `faces,stretch,holes,times`. With
/// a FOLDER, each dragged face's result is written there, and FreeCAD reads it.
pub fn run(arguments: &[String]) -> Outcome {
    let folder = arguments.first().ok_or("name the folder of real parts")?;
    let filter = arguments.get(1).map_or("", String::as_str);
    let wants =
        |trial: &str| arguments.get(2).is_none_or(|all| all == "all" || all.contains(trial));
    let files = std::fs::read_dir(Path::new(folder).join("step-parts"))?;
    let mut files = files.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<PathBuf>>>()?;
    files.retain(|path| filter.split(',').any(|word| path.to_string_lossy().contains(word)));
    files.sort();
    let mut tally = Tally {
        results: arguments.get(3).map(peer::Results::new).transpose()?,
        ..Tally::default()
    };
    let mut times = times::Times::default();
    for path in &files {
        let mut subject = Subject::open(path)?;
        if wants("times") {
            times.measure(&mut subject)?;
        }
        if wants("faces") {
            subject.faces(&mut tally)?;
        }
        if wants("stretch") {
            subject.stretches(&mut tally)?;
        }
        if wants("holes") {
            subject.holes(&mut tally);
        }
    }
    println!("\n{} parts", files.len());
    tally.print();
    if wants("times") {
        times.print();
        times::growth()?;
    }
    tally.results.map_or(Ok(()), peer::Results::check)
}

impl Subject {
    fn open(path: &Path) -> Outcome<Self> {
        let mut worker = worker()?;
        let document = tugcad_exchange::open(path, &mut worker, |_| {})?.document;
        let start = worker.evaluate(&document, Query::checked())?;
        let part =
            start.parts.iter().max_by_key(|part| part.solid.faces.len()).ok_or("no part")?.clone();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, analysis: part.solid.analyse(), start, part, worker })
    }

    /// Ten faces at random, and one more of each type of surface that those miss.
    fn seeded_faces(&self) -> Vec<usize> {
        let solid = &self.part.solid;
        let mut all: Vec<_> = (0..solid.faces.len()).collect();
        fastrand::Rng::with_seed(SEED).shuffle(&mut all);
        let mut faces: Vec<usize> = Vec::new();
        for face in all {
            let is_like = |&known: &usize| {
                solid.faces[known].surface.name() == solid.faces[face].surface.name()
            };
            faces.extend((faces.len() < FACES || !faces.iter().any(is_like)).then_some(face));
        }
        faces
    }

    /// The hand's motion for a seeded face, in the part's frame: out for even turns, and in for odd.
    fn seeded_motion(&self, face: usize, turn: usize) -> Vector3<f64> {
        let measure = self.part.solid.measure(Entity::face(face));
        let distance = (0.02 * self.part.solid.bounds.diagonal()).min(0.05 * measure.size.sqrt());
        measure.normal.unwrap_or_default()
            * if turn.is_multiple_of(2) { distance } else { -distance }
    }

    fn hold(&self, face: usize) -> Result<Drag, Fault> {
        let spot = self.part.placement * self.part.solid.measure(Entity::face(face)).point;
        let grab = Grab::new(&self.part, Entity::face(face), spot);
        Drag::begin(&self.start, &[grab], &[], Arc::new(Follow))
            .map_err(|error| judge::cause(error.to_string()))
    }

    fn release(&mut self, mut drag: Drag, by: Vector3<f64>) -> Result<Dragged, Fault> {
        drag.frame(&mut self.worker, Motion::by(self.part.placement * by));
        let dragged = drag.finish(&mut self.worker, Query::checked());
        let dragged = dragged.map_err(|error| judge::cause(error.to_string()))?;
        dragged.stop.clone().map_or(Ok(dragged), |stop| Err(judge::cause(stop)))
    }

    fn faces(&mut self, tally: &mut Tally) -> Outcome {
        for (turn, face) in self.seeded_faces().into_iter().enumerate() {
            let by = self.seeded_motion(face, turn);
            let dragged = self.hold(face).and_then(|drag| self.release(drag, by));
            let verdict = dragged
                .and_then(|dragged| judge::face(self, &dragged, face, &by).map(|()| dragged));
            if let (Ok(dragged), Some(results)) = (&verdict, &mut tally.results) {
                results.add(&format!("{}-{}", self.name, face + 1), dragged, &mut self.worker)?;
            }
            tally.add("faces", self, face, verdict.err());
        }
        Ok(())
    }

    /// Pulls the outermost flat face along each axis by a quarter of the part's length.
    fn stretches(&mut self, tally: &mut Tally) -> Outcome {
        for axis in 0..3 {
            let solid = self.part.solid.clone();
            let outward = (0..solid.faces.len()).filter_map(|face| {
                let Surface::Plane { frame } = solid.faces[face].surface else { return None };
                let (normal, measure) = (frame * Vector3::z(), solid.measure(Entity::face(face)));
                let end = if normal[axis] > 0.0 { solid.bounds.max } else { solid.bounds.min };
                let depth = ((end[axis] - measure.point[axis]).abs() * 1e3).round();
                (normal[axis].abs() > 1.0 - 1e-9).then_some((depth, -measure.size, face, normal))
            });
            let outermost = outward.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let Some((.., face, normal)) = outermost else { continue };
            let by = normal * (0.25 * (solid.bounds.max - solid.bounds.min)[axis]);
            let dragged = self.hold(face).and_then(|drag| self.release(drag, by));
            let verdict = dragged
                .and_then(|dragged| judge::stretch(self, &dragged, face, &by).map(|()| dragged));
            if let (Ok(dragged), Some(results)) = (&verdict, &mut tally.results) {
                results.add(&format!("{}-stretch{axis}", self.name), dragged, &mut self.worker)?;
            }
            tally.add("stretch", self, face, verdict.err());
        }
        Ok(())
    }

    /// Gives every round hole a diameter 10% larger, by number.
    fn holes(&mut self, tally: &mut Tally) {
        for face in 0..self.part.solid.faces.len() {
            let Some(hole) =
                self.analysis.round(face).filter(|round| round.is_hole && round.faces[0] == face)
            else {
                continue;
            };
            let mut document = self.start.document().clone();
            let target =
                format!("{}.face{}.diameter", document.direct_step(&self.part.node), face + 1);
            let set = document
                .assign(&format!("{target}={}", 2.2 * hole.radius))
                .map_err(|error| error.to_string());
            let result = set.and_then(|_| {
                self.worker.evaluate(&document, Query::checked()).map_err(|error| error.to_string())
            });
            let verdict =
                result.map_err(judge::cause).and_then(|result| judge::hole(self, &result, &hole));
            tally.add("holes", self, face, verdict.err());
        }
    }
}

impl Tally {
    fn add(&mut self, trial: &'static str, subject: &Subject, face: usize, fault: Option<Fault>) {
        let face = &subject.part.solid.faces[face];
        let kinds = [""].into_iter().chain((trial == "faces").then_some(face.surface.name()));
        for kind in kinds {
            let [passed, all] = self.rates.entry((trial, kind)).or_default();
            (*passed, *all) = (*passed + usize::from(fault.is_none()), *all + 1);
        }
        if let Some((cause, details)) = fault {
            *self.causes.entry((trial, cause)).or_default() += 1;
            println!(
                "{trial} {} {} {}: {cause}: {details}",
                subject.name,
                face.label,
                face.surface.name()
            );
        }
    }

    fn print(&self) {
        for ((trial, kind), [passed, all]) in &self.rates {
            println!(
                "{trial:8} {kind:10} {passed} of {all} ({:.1}%)",
                100.0 * *passed as f64 / *all as f64
            );
        }
        self.causes
            .iter()
            .for_each(|((trial, cause), count)| println!("{trial:8} {count:4} {cause}"));
        let wrong = self.causes.iter().filter(|((_, cause), _)| cause.starts_with("WRONG"));
        println!("{} results are wrong in silence", wrong.map(|(_, count)| count).sum::<usize>());
    }
}
