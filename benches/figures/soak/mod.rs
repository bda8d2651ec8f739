//! Seeded random edits, drags, moves and undos, with every result checked.

mod definitions;
mod judge;
mod models;
mod soup;

use crate::support::{Outcome, worker};
use fastrand::Rng;
use judge::{Verdict, judge};
use nalgebra::Vector3;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use tugcad_assembly::{Move, Stroke};
use tugcad_kernel::Worker;
use tugcad_model::{
    Document, Evaluator, Id, Node, Problem, ProblemKind, Query, Snapshot, Solid, UndoStack,
};
use tugcad_reactivity::{Classic, Drag, Follow, Grab, Motion, RuleSet};

/// Each design starts afresh after this many actions.
const ACTIONS_FOR_A_DESIGN: u64 = 50;
const UNDO: &str = "undo or redo";

/// `[ACTIONS [FIRST_SEED]]`, or a document to judge.
pub fn run(arguments: &[String]) -> Outcome {
    if let Some(path) = arguments.first().filter(|path| path.ends_with(".json")) {
        let document = Document::from_bytes(&std::fs::read(path)?)?;
        println!("{:?}", judge_steps(&document, &mut HashSet::new(), &mut worker()?)?);
        return Ok(());
    }
    let number = |at: usize, usual: u64| arguments.get(at).map_or(Ok(usual), |text| text.parse());
    let (count, first_seed) = (number(0, 20_000)?, number(1, 0)?);
    let (mut worker, mut tally) = (worker()?, BTreeMap::<&str, u64>::new());
    for seed in first_seed..first_seed + count.div_ceil(ACTIONS_FOR_A_DESIGN) {
        let (mut random, mut history) = (
            Rng::with_seed(seed),
            UndoStack::new(Document::from_json(&models::start(seed).to_string())?),
        );
        let mut snapshot = worker.evaluate(history.document(), Query::checked())?;
        let mut judged = HashSet::new();
        for _ in 0..ACTIONS_FOR_A_DESIGN {
            let before = snapshot.clone();
            let action = act(&mut random, &mut history, &snapshot, &mut worker)?;
            snapshot = worker.evaluate(history.document(), Query::checked())?;
            let steps = judge_steps(history.document(), &mut judged, &mut worker)?;
            for event in [action].into_iter().chain(judge_parts(&snapshot)).chain(steps) {
                if event.starts_with("WRONG") {
                    println!("{event}, seed {seed}:\n{}", history.document().to_json());
                }
                *tally.entry(event).or_default() += 1;
            }
            // As a person would. Each later action would otherwise wait for that step to fail again.
            let has_failed = |it: &Problem| {
                before.problem(&it.node).is_none()
                    && (before.document().node(&it.node).is_none()
                        || it.kind == ProblemKind::Timeout)
            };
            if action != UNDO && snapshot.problems.iter().any(has_failed) {
                _ = history.undo();
                snapshot = before;
            }
        }
        if (seed + 1) % 10 == 0 {
            eprintln!("up to seed {seed}: {tally:?}");
        }
    }
    tally.iter().for_each(|(event, count)| println!("{count:8}  {event}"));
    if tally.keys().any(|event| event.starts_with("WRONG")) {
        Err("a result was wrong".into())
    } else {
        Ok(())
    }
}

/// Does one thing, and says what. Being refused is fine; a broken worker is not.
fn act(
    random: &mut Rng,
    history: &mut UndoStack,
    snapshot: &Arc<Snapshot>,
    worker: &mut Worker,
) -> Outcome<&'static str> {
    let Some(part) = random.choice(&snapshot.parts).filter(|_| random.usize(..5) > 0) else {
        _ = if random.usize(..3) > 0 { history.undo() } else { history.redo() };
        return Ok(UNDO);
    };
    let mut document = history.document().clone();
    let mut vector = |reach: f64| {
        Vector3::from_fn(|_, _| (reach * (2.0 * random.f64() - 1.0) * 2.0).round() / 2.0)
    };
    let (by, turn) = (vector(4.0), vector(0.3));
    let any_node = random.choice(history.document().nodes()).ok_or("no nodes")?.id.clone();
    let action = match random.usize(..10) {
        0 | 1 => {
            let nodes = Node::list_from_json(&models::step(random, &document, part).to_string())?;
            nodes.into_iter().try_for_each(|node| document.add(node).map(drop))?;
            "edit: add a step"
        }
        2 => {
            _ = if random.bool() {
                document.remove(&any_node)
            } else {
                document.reorder(&any_node, &part.node)
            };
            "edit: remove or reorder"
        }
        3 | 4 => {
            if let Some(target) = random.choice(document.targets_of(&any_node)) {
                let slot = target.slot(random.usize(..document.scalars(&target).len()));
                document.set_scalar(&slot, snapshot.resolved.slot(&slot).unwrap_or(1.0) + by.x)?;
            }
            "edit: set a number"
        }
        5..=7 => {
            let entity =
                random.choice(part.solid.entities().collect::<Vec<_>>()).ok_or("no entities")?;
            let grab = Grab::new(part, entity, part.placement * part.solid.measure(entity).point);
            let rules: Arc<dyn RuleSet> =
                if random.usize(..4) == 0 { Arc::new(Classic) } else { Arc::new(Follow) };
            if let Ok(mut drag) = Drag::begin(snapshot, &[grab], &[], rules) {
                drag.frame(worker, Motion::by(by));
                document = drag
                    .finish(worker, Query::checked())
                    .map_or(document, |dragged| dragged.document);
            }
            "drag"
        }
        _ => {
            if let Ok(mut moving) = Move::begin(snapshot, &part.id, Default::default()) {
                _ = moving.make(&Stroke::new(by, turn));
                moving.seat();
                _ = moving.apply(&mut document);
            }
            "move"
        }
    };
    history.commit(action, document);
    Ok(action)
}

/// Judges each step that is new or has changed, and has not failed.
fn judge_steps(
    document: &Document,
    judged: &mut HashSet<u128>,
    worker: &mut Worker,
) -> Outcome<Vec<&'static str>> {
    let solids = || document.nodes().filter(|node| node.op.is_solid() && !node.suppressed);
    let query = Query::checked().only(solids().map(|node| node.id.clone()));
    let snapshot = worker.evaluate(document, query)?;
    let mut events = Vec::new();
    for node in solids().filter(|node| snapshot.problem(&node.id).is_none()) {
        let Some(part) = snapshot.solid(&node.id).filter(|part| judged.insert(part.solid.id))
        else {
            continue;
        };
        let is_valid = |id: &Id| snapshot.solid(id).is_some_and(|it| it.solid.valid == Some(true));
        if !node.op.consumes().into_iter().all(is_valid) {
            continue;
        }
        let verdict = judge(&snapshot, node, &mut Rng::with_seed(part.solid.id as u64));
        events.push(match verdict {
            _ if !is_valid(&node.id) => {
                println!("`{}` is not valid", node.id);
                "WRONG: a step made an invalid solid, and reported no problem"
            }
            Verdict::Right => "judged: a step meets its definition",
            Verdict::Unknown => "judged: a step has no definition here",
            Verdict::Wrong(point, holds) => {
                println!(
                    "`{}` is wrong at {point:?}, where it should be {}",
                    node.id,
                    if holds { "solid" } else { "empty" }
                );
                "WRONG: a step does not meet its definition"
            }
        });
    }
    Ok(events)
}

fn judge_parts(snapshot: &Snapshot) -> Vec<&'static str> {
    let solids = snapshot.parts.iter().filter_map(|part| match part.solid.valid {
        Some(true) if !is_sound(&part.solid) => Some("WRONG: an invalid solid reported as valid"),
        Some(true) => None,
        _ => Some("result: a solid reported as not valid"),
    });
    let problems = snapshot.problems.first().map(|problem| {
        match matches!(problem.kind, ProblemKind::Timeout | ProblemKind::Crash) {
            true => "result: the watchdog stopped a step",
            false => "result: a failed step",
        }
    });
    let internal = snapshot.problems.iter().any(|problem| problem.kind == ProblemKind::Internal);
    solids.chain(problems).chain(internal.then_some("WRONG: a panic in the worker")).collect()
}

/// A second opinion, from the mesh alone: it is closed, and holds about the volume that is claimed.
fn is_sound(solid: &Solid) -> bool {
    let (mut volume, mut open) = (0.0, Vector3::zeros());
    for face in &solid.faces {
        for corners in &face.mesh.triangles {
            let [a, b, c] =
                corners.map(|corner| face.mesh.positions[corner as usize] - solid.bounds.min);
            volume += a.dot(&b.cross(&c)) / 6.0;
            open += (b - a).cross(&(c - a));
        }
    }
    let chord = 1e-3 * solid.bounds.diagonal();
    open.norm() < 1e-6 * solid.area && (volume - solid.volume).abs() < chord * solid.area
}
