//! What a drag's frames cost while the worker is busy, and how near the preview is to the truth.

use crate::models::{housing, plate};
use crate::reach::small_drag;
use crate::subjects::subjects;
use crate::support::{Outcome, worker};
use nalgebra::Vector3;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tugcad_kernel::Worker;
use tugcad_model::{Document, Entity, Evaluator, Label, Part, Query, Snapshot};
use tugcad_reactivity::{
    Drag, Follow, Grab, Motion, Picture, RuleSet, Shown, Timings, distance_to_face,
};

/// Frames of each drag of a made-up model, and of a real part.
const FRAMES: [u32; 2] = [300, 45];
/// How far the hand goes on a made-up model, and on a real part as a multiple of a small drag.
const MILLIMETRES: f64 = 0.3;
const SMALL_DRAGS: f64 = 5.0;

#[derive(Default)]
struct Figures {
    begin: Duration,
    frames: Vec<Duration>,
    pictures: Vec<Picture>,
    /// The worst distance of a preview from the exact surface, as a share of the diagonal.
    errors: Vec<f64>,
}

/// With no argument, the made-up models; `-` and a filter choose among them. With `PARTS` and
/// perhaps a filter, the examples and the real parts.
pub fn run(arguments: &[String]) -> Outcome {
    let mut worker = worker()?;
    println!(
        "{:36} {:>8} {:>7} {:>7} {:>7} {:>9} {:>6} {:>8}",
        "", "begin ms", "p50 ms", "p99 ms", "exact %", "preview %", "held %", "error %"
    );
    if arguments.first().is_none_or(|folder| folder == "-") {
        let filter = arguments.get(1).map_or("", String::as_str);
        let models = [plate(10)?, plate(100)?, plate(1000)?, housing()?];
        for model in models.iter().filter(|model| model.name.ends_with(filter)) {
            let start = worker.evaluate(&model.document, Query::quick())?;
            for handle in &model.handles {
                let grab = Grab::parse(&start, &handle.face)?;
                let face = start.parts[0].solid.resolve(&grab.name)[0];
                let by = small_drag(&start.parts[0], face)?.1.normalize() * -MILLIMETRES;
                let figures = measure(&mut worker, &start, &grab, by, FRAMES[0])?;
                print(&format!("{} {}", model.name, handle.step), &figures.unwrap_or_default());
            }
        }
        return Ok(());
    }
    let mut all = Figures::default();
    for subject in subjects(arguments, &mut worker)? {
        let figures = of_a_part(&mut worker, &subject.document)?;
        print(&subject.name, &figures);
        all.add(figures);
    }
    print("all", &all);
    let near = all.errors.iter().filter(|&&error| error <= 1e-3).count();
    println!("previews within 0.1% of the diagonal: {near} of {}", all.errors.len());
    Ok(())
}

impl Figures {
    fn add(&mut self, other: Self) {
        self.begin = self.begin.max(other.begin);
        self.frames.extend(other.frames);
        self.pictures.extend(other.pictures);
        self.errors.extend(other.errors);
    }
}

fn print(name: &str, figures: &Figures) {
    let Figures { begin, frames, pictures, errors } = figures;
    let share = |picture| {
        100.0 * pictures.iter().filter(|&&other| other == picture).count() as f64
            / pictures.len() as f64
    };
    println!(
        "{name:36.36} {:8.1} {:7.2} {:7.2} {:7.1} {:9.1} {:6.1} {:8.4}",
        begin.as_secs_f64() * 1e3,
        Timings::ms(frames, 0.5),
        Timings::ms(frames, 0.99),
        share(Picture::Exact),
        share(Picture::Previewed),
        share(Picture::Held),
        100.0 * errors.iter().copied().fold(0.0, f64::max),
    );
}

/// Drags a face of the first step, of a middle one and of the last.
fn of_a_part(worker: &mut Worker, document: &Document) -> Outcome<Figures> {
    let start = worker.evaluate(document, Query::measured())?;
    let part =
        start.parts.iter().max_by_key(|part| part.solid.faces.len()).ok_or("it has no part")?;
    let order: Vec<_> = start.resolved.order().collect();
    let mut faces: Vec<_> = (0..part.solid.faces.len()).map(Entity::face).collect();
    faces.sort_by_cached_key(|&face| {
        let label = part.solid.label(face).constituents()[0];
        (order.iter().position(|&id| id == label.operation()), label.tag() != b"FT", label.clone())
    });
    let mut all = Figures::default();
    for face in [0, faces.len() / 2, faces.len() - 1].map(|at| faces[at]) {
        if Follow.targets(&start, part, &[face])[0].is_ok() {
            let (spot, by) = small_drag(part, face)?;
            let figures =
                measure(worker, &start, &Grab::new(part, face, spot), by * SMALL_DRAGS, FRAMES[1]);
            let figures = figures.inspect_err(|error| println!("    left out: {error}"));
            all.add(figures.ok().flatten().unwrap_or_default());
        }
    }
    Ok(all)
}

/// None if the topology does not hold to the end of the drag.
fn measure(
    worker: &mut Worker,
    start: &Arc<Snapshot>,
    grab: &Grab,
    by: Vector3<f64>,
    frames: u32,
) -> Outcome<Option<Figures>> {
    let begin = || Drag::begin(start, std::slice::from_ref(grab), &[], Arc::new(Follow));
    // The worst case for the preview: the whole way at once, from the first exact result.
    let clock = Instant::now();
    let (mut leap, time) = (begin()?, clock.elapsed());
    leap.wait(worker);
    let picture = leap.frame(worker, Motion::by(by));
    let shown = leap.parts().to_vec();
    leap.wait(worker);
    let exact = &leap.snapshot().parts;
    let labels = |parts: &[Part]| {
        let all = parts
            .iter()
            .flat_map(|part| part.solid.entities().map(|e| part.solid.label(e).clone()));
        let mut all: Vec<Label> = all.collect();
        all.sort();
        all
    };
    if leap.stop().is_some() || labels(exact) != labels(&start.parts) {
        return Ok(None);
    }
    let errors = shown.iter().zip(exact).map(|(shown, exact)| error(shown, exact));
    let errors =
        Vec::from_iter((picture == Picture::Previewed).then(|| errors.fold(0.0, f64::max)));

    let mut drag = begin()?;
    drag.wait(worker);
    let hands =
        (1..=frames).map(|frame| Motion::by(by * (f64::from(frame) / f64::from(frames + 1))));
    let Timings { frames, pictures, .. } = drag.play(worker, hands);
    drag.wait(worker);
    Ok(Some(Figures { begin: time, frames, pictures, errors }))
}

/// How far the points of a preview's meshes are from the exact faces of the same labels.
fn error(shown: &Shown, exact: &Part) -> f64 {
    let mut by_label = std::collections::HashMap::<_, Vec<_>>::new();
    exact.solid.faces.iter().for_each(|face| by_label.entry(&face.label).or_default().push(face));
    let to_exact = exact.placement.inv_mul(&shown.placement);
    let gaps = shown.part.solid.faces.iter().enumerate().flat_map(|(at, face)| {
        let (points, pieces) = (&shown.face(at).1.positions, &by_label[&face.label]);
        points.iter().step_by(points.len() / 64 + 1).map(move |point| {
            let gaps =
                pieces.iter().filter_map(|piece| distance_to_face(piece, &(to_exact * point)));
            gaps.map(|(gap, _)| gap.abs()).fold(f64::INFINITY, f64::min)
        })
    });
    gaps.fold(0.0, f64::max) / exact.solid.bounds.diagonal()
}
