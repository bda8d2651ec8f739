//! Whether every face can be dragged, and whether it then follows the hand.
//!
//! Each face that has a target is dragged a little along its normal, and the exact result is
//! measured: the face of that name must pass through the hand, and the faces of steps that do not
//! depend on what changed must be where they were.

use crate::subjects::{Subject, subjects};
use crate::support::{Outcome, worker};
use nalgebra::{Point3, Vector3};
use std::collections::HashSet;
use std::sync::Arc;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Entity, Evaluator, Id, Label, Part, Query, Snapshot};
use tugcad_reactivity::{Drag, Dragged, Follow, Grab, Motion, RuleSet, distance_to_face};

/// A drag's length, as a share of the part's diagonal and at most of the face's width.
const OF_THE_PART: f64 = 2e-3;
const OF_THE_FACE: f64 = 0.03;

#[derive(Default)]
struct Tally {
    faces: usize,
    with_target: usize,
    dragged: usize,
    followed: usize,
    still: usize,
    valid: usize,
}

/// `PARTS` may be followed by a filter on file names, and by how many faces of each part to drag.
pub fn run(arguments: &[String]) -> Outcome {
    let most = arguments.get(2).map_or(Ok(usize::MAX), |count| count.parse())?;
    let mut worker = worker()?;
    let (mut all, mut worst) = (Tally::default(), 100f64);
    println!(
        "{:44} {:>6} {:>7} {:>8} {:>9} {:>6} {:>6}",
        "", "faces", "target", "dragged", "followed", "still", "valid"
    );
    for Subject { name, document, .. } in subjects(arguments, &mut worker)? {
        let start = worker.evaluate(&document, Query::checked())?;
        let mut tally = Tally::default();
        for part in &start.parts {
            survey(&mut worker, &start, part, most, &mut tally)?;
        }
        print(&name, &tally);
        worst = worst.min(percent(tally.with_target, tally.faces));
        let Tally { faces, with_target, dragged, followed, still, valid } = tally;
        all = Tally {
            faces: all.faces + faces,
            with_target: all.with_target + with_target,
            dragged: all.dragged + dragged,
            followed: all.followed + followed,
            still: all.still + still,
            valid: all.valid + valid,
        };
    }
    print("all", &all);
    println!(
        "faces with a target: {:.1}% (the worst model: {worst:.1}%)",
        percent(all.with_target, all.faces)
    );
    println!("drags that end within 1% of the hand: {:.1}%", percent(all.followed, all.dragged));
    println!("drags that leave independent faces still: {:.1}%", percent(all.still, all.dragged));
    Ok(())
}

fn percent(some: usize, all: usize) -> f64 {
    100.0 * some as f64 / all.max(1) as f64
}

fn print(name: &str, Tally { faces, with_target, dragged, followed, still, valid }: &Tally) {
    println!("{name:44.44} {faces:6} {with_target:7} {dragged:8} {followed:9} {still:6} {valid:6}");
}

fn survey(
    worker: &mut Worker,
    start: &Arc<Snapshot>,
    part: &Part,
    most: usize,
    tally: &mut Tally,
) -> Outcome {
    let faces: Vec<_> = (0..part.solid.faces.len()).map(Entity::face).collect();
    let (mut movable, mut reasons) = (Vec::new(), 0);
    for (&face, targets) in faces.iter().zip(Follow.targets(start, part, &faces)) {
        match targets {
            Ok(_) => movable.push(face),
            Err(reason) if reasons < 3 => {
                reasons += 1;
                println!("    {:.300}", reason.to_string());
            }
            Err(_) => {}
        }
    }
    tally.faces += faces.len();
    tally.with_target += movable.len();
    // The end of the first feature, and then the others in a seeded order.
    fastrand::Rng::with_seed(2).shuffle(&mut movable);
    let order: Vec<_> = start.resolved.order().collect();
    let age = |face: &Entity| {
        let ends = part.solid.label(*face).constituents().into_iter().filter(|l| l.tag() == b"FT");
        ends.filter_map(|label| order.iter().position(|&id| id == label.operation())).min()
    };
    if let Some(first) =
        (0..movable.len()).min_by_key(|&at| age(&movable[at]).unwrap_or(usize::MAX))
    {
        movable.swap(0, first);
    }
    for face in movable.into_iter().take(most) {
        tally.dragged += 1;
        let (spot, by) = small_drag(part, face)?;
        let grab = Grab::new(part, face, spot);
        // A face may be able to go only one way, as a fillet that is as large as it can be, or a
        // sliver that the first way cuts off.
        let mut drag = |by| {
            Ok::<_, Box<dyn std::error::Error + Send + Sync>>((pull(worker, start, &grab, by)?, by))
        };
        let dragged = drag(by).and_then(|first| {
            if first.0.stop.is_some() || first.0.grabbed[0].entities.is_empty() {
                drag(-by)
            } else {
                Ok(first)
            }
        });
        let faults = match dragged {
            Ok((dragged, by)) => judge(start, part, &grab, by, &dragged, tally),
            Err(error) => vec![error.to_string()],
        };
        faults
            .iter()
            .for_each(|fault| println!("    {:.120}: {fault:.300}", grab.name.to_string()));
    }
    Ok(())
}

/// A spot on a face in the world, and a short way along its normal.
pub fn small_drag(part: &Part, face: Entity) -> Outcome<(Point3<f64>, Vector3<f64>)> {
    let measure = part.solid.measure(face);
    let edges = part.solid.topology.edges_of_face(face.index).iter();
    let perimeter: f64 = edges.map(|&edge| part.solid.measure(Entity::edge(edge)).size).sum();
    let length =
        (OF_THE_PART * part.bounds.diagonal()).min(OF_THE_FACE * 2.0 * measure.size / perimeter);
    // A sliver's width is below what a drag resolves.
    let length = length.max(1e-3);
    let normal = measure.normal.ok_or("a face has no normal")?;
    Ok((part.placement * measure.point, part.placement * normal * length))
}

fn pull(
    worker: &mut Worker,
    start: &Arc<Snapshot>,
    grab: &Grab,
    by: Vector3<f64>,
) -> Outcome<Dragged> {
    let mut drag = Drag::begin(start, std::slice::from_ref(grab), &[], Arc::new(Follow))?;
    drag.frame(worker, Motion::by(by));
    Ok(drag.finish(worker, Query::checked())?)
}

/// How far a point of the world is from the nearest of the faces that carry a label.
fn distance(part: &Part, label: &Label, point: &Point3<f64>) -> Option<f64> {
    let point = part.placement.inverse_transform_point(point);
    let faces = part.solid.faces.iter().filter(|face| face.label.overlaps(label));
    faces
        .filter_map(|face| Some(distance_to_face(face, &point)?.0))
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
}

fn judge(
    start: &Snapshot,
    part: &Part,
    grab: &Grab,
    by: Vector3<f64>,
    dragged: &Dragged,
    tally: &mut Tally,
) -> Vec<String> {
    let Some(after) = dragged.snapshot.part(&part.id) else {
        return vec!["its part is gone".into()];
    };
    let changed: Vec<_> =
        dragged.changes.iter().take(3).map(|change| change.target.to_string()).collect();
    let mut faults = Vec::new();
    let mut count = |count: &mut usize, fault: Option<String>| match fault {
        Some(fault) => faults.push(format!("{fault} (by {})", changed.join(", "))),
        None => *count += 1,
    };
    let shift = |label: &Label, from: &Point3<f64>, to: &Point3<f64>| {
        Some((distance(after, label, to)? - distance(part, label, from)?).abs() / by.norm())
    };
    let miss = shift(grab.name.label(), &grab.spot, &(grab.spot + by)).unwrap_or(f64::INFINITY);
    let stop = dragged.stop.as_deref().unwrap_or_default();
    count(
        &mut tally.followed,
        (miss >= 0.01).then(|| format!("misses by {:.1}% {stop}", 100.0 * miss)),
    );

    let dependent = dependents(start, dragged);
    let strays = part.solid.faces.iter().enumerate().find(|(at, face)| {
        let mut seen = HashSet::new();
        let steps = face.label.bottom_up(|label| seen.insert(label.digest()));
        let point = part.placement * part.solid.measure(Entity::face(*at)).point;
        !steps.iter().any(|label| dependent.contains(label.operation()))
            && shift(&face.label, &point, &point).is_some_and(|shift| shift >= 0.01)
    });
    count(&mut tally.still, strays.map(|(_, face)| format!("also moves {}", face.label)));

    let problem = dragged.snapshot.problems.iter().find(|new| start.problem(&new.node).is_none());
    let is_spoilt = after.solid.valid != Some(true) && part.solid.valid == Some(true);
    count(
        &mut tally.valid,
        problem.map(ToString::to_string).or(is_spoilt.then(|| "is not valid".into())),
    );
    faults
}

/// The nodes that read what a drag changed, directly or not.
fn dependents(start: &Snapshot, dragged: &Dragged) -> HashSet<Id> {
    let document: &Document = &dragged.document;
    let differs = |name: &&Id| {
        let value = |snapshot: &Snapshot| {
            snapshot.resolved.slot(&tugcad_model::Target::parameter(*name).slot(0))
        };
        value(start) != value(&dragged.snapshot)
    };
    let mut found: HashSet<Id> =
        dragged.changes.iter().filter_map(|c| c.target.node().cloned()).collect();
    for node in start.resolved.order().filter_map(|id| document.node(id)) {
        if node.parameters().iter().any(differs)
            || node.inputs().iter().any(|&id| found.contains(id))
        {
            found.insert(node.id.clone());
        }
    }
    found
}
