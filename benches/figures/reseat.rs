//! Takes each part of the real assemblies out, brings it back 1 mm and 3° off, and seats it.

use crate::support::{Outcome, percentile, worker};
use nalgebra::{Isometry3, UnitQuaternion, Vector3};
use serde::Deserialize;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Instant;
use tugcad_assembly::shape_of;
use tugcad_constraints::rigid::{Body, BodyId, Constraint, Grab, Relation, Scene};
use tugcad_model::{Evaluator, Query, Snapshot};

const TRIALS: usize = 5;
/// A constraint holds in the file's placement if it is off by less than this many millimetres.
const PRECISION: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
struct Tally {
    trials: usize,
    /// One of the first three candidates is a contact that holds in the file.
    offered: usize,
    /// Besides, all that was accepted holds in the file.
    returned: usize,
    /// Besides, no more freedoms are left than the file's contacts leave.
    complete: usize,
}

impl Tally {
    fn print(&self, name: &str) {
        let share = |count: usize| 100.0 * count as f64 / self.trials.max(1) as f64;
        let shares = [self.offered, self.returned, self.complete]
            .map(|count| format!("{:>8.1}%", share(count)));
        println!("{name:<60}{:>7}{}", self.trials, shares.join(""));
    }
}

/// An entry of `freecad-assemblies.json`.
#[derive(Deserialize)]
struct ProjectFile {
    file: String,
    top: bool,
}

/// The STEP files of the parts folder, and the top file of each FreeCAD project.
fn assemblies(parts: &Path) -> Outcome<Vec<PathBuf>> {
    let step = std::fs::read_dir(parts.join("step"))?.map(|entry| Ok(entry?.path()));
    let mut files = step.collect::<Outcome<Vec<_>>>()?;
    files.sort();
    let index = std::fs::read(parts.join("freecad-assemblies.json"))?;
    let tops = serde_json::from_slice::<Vec<ProjectFile>>(&index)?.into_iter().filter(|f| f.top);
    files.extend(tops.map(|top| parts.join("freecad-assemblies").join(top.file)));
    Ok(files)
}

pub fn run(arguments: &[String]) -> Outcome {
    let path = Path::new(arguments.first().ok_or("give the folder of the real parts, or a file")?);
    let filter = arguments.get(1).map_or("", String::as_str);
    let mut files = if path.is_file() { vec![path.to_owned()] } else { assemblies(path)? };
    files.retain(|file| file.to_string_lossy().contains(filter));
    let is_verbose = path.is_file() || !filter.is_empty();
    let (mut worker, mut all, mut times) = (worker()?, Tally::default(), Vec::new());
    println!("{:<60}{:>7}{:>9}{:>9}{:>9}", "file", "trials", "offered", "returned", "complete");
    for file in files {
        let document = tugcad_exchange::open(&file, &mut worker, |_| {})?.document;
        let snapshot = worker.evaluate(&document, Query::quick())?;
        let mut tally = Tally::default();
        for [offered, returned, complete] in trials(&snapshot, is_verbose, &mut times) {
            for tally in [&mut tally, &mut all] {
                tally.trials += 1;
                tally.offered += usize::from(offered);
                tally.returned += usize::from(offered && returned);
                tally.complete += usize::from(offered && returned && complete);
            }
        }
        if tally.trials > 0 {
            tally.print(&file.strip_prefix(path).unwrap_or(&file).to_string_lossy());
        }
    }
    all.print("all");
    println!(
        "recognition and ranking: p50 {:.2} ms, p99 {:.2} ms",
        percentile(&times, 0.5),
        percentile(&times, 0.99)
    );
    Ok(())
}

fn trials(snapshot: &Snapshot, verbose: bool, times: &mut Vec<f64>) -> Vec<[bool; 3]> {
    let (mut seated, mut shapes) = (Scene::new(), HashMap::new());
    for part in &snapshot.parts {
        let shape = shapes.entry(part.solid.id).or_insert_with(|| shape_of(&part.solid));
        seated.add_body(Body::new(shape.clone(), part.placement).fixed());
    }
    let contacts = seated.survey(Relation::is_contact);
    let mut random = fastrand::Rng::with_seed(1);
    let mut results = Vec::new();
    for (body, part) in seated.bodies().zip(&snapshot.parts) {
        let mut free = seated.clone();
        free.set_fixed(body, false);
        let own = contacts
            .iter()
            .map(|contact| contact.constraint)
            .filter(|c| c.a.body == body || c.b.body == body);
        let mut held = free.clone();
        if own.filter(|contact| held.insert(*contact).is_ok()).count() == 0 {
            continue;
        }
        let holds = |constraint: &Constraint| {
            let mut scene = free.clone();
            scene.insert(*constraint).is_ok_and(|id| scene.error(id) < PRECISION)
        };
        for _ in 0..TRIALS {
            let mut scene = free.clone();
            scene.set_pose(body, astray(&free, body, &mut random));
            let (mut grab, start) = (Grab::new(body), Instant::now());
            let candidates = grab.recognize(&scene);
            times.push(start.elapsed().as_secs_f64() * 1e3);
            let offered =
                candidates.iter().take(3).any(|c| c.relation.is_contact() && holds(&c.constraint));
            let accepted = grab.seat(&mut scene);
            let returned =
                !accepted.is_empty() && accepted.iter().all(|(c, _)| holds(&c.constraint));
            if verbose && !(offered && returned) {
                let list: Vec<_> =
                    accepted.iter().map(|(c, _)| (c.relation, holds(&c.constraint))).collect();
                println!("  {}: accepted {list:?}", part.id);
            }
            results.push([
                offered,
                returned,
                scene.freedoms(body).count <= held.freedoms(body).count,
            ]);
        }
    }
    results
}

/// The body's pose with its middle 1 mm off and turned by 3°, both in random directions.
fn astray(scene: &Scene, body: BodyId, random: &mut fastrand::Rng) -> Isometry3<f64> {
    let mut direction = || loop {
        let vector = Vector3::from_fn(|_, _| random.f64() * 2.0 - 1.0);
        if (0.1..1.0).contains(&vector.norm()) {
            break vector.normalize();
        }
    };
    let turn = UnitQuaternion::from_scaled_axis(direction() * 3f64.to_radians());
    Isometry3::from(direction())
        * Isometry3::rotation_wrt_point(turn, scene.body(body).center())
        * scene.pose(body)
}
